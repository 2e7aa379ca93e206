//! The rules of a file's style sheets, and which of them an element matches.

use super::syntax::{self, Declaration, Statement};
use super::{media, properties, reach};
use crate::formats::svg::check::line_of;
use crate::formats::xml::{self, Document, Node};
use crate::limits::MAX_CSS_RULE_DEPTH;
use anyhow::{Context, Result, bail, ensure};
use simplecss::{AttributeOperator, PseudoClass, Selector, SelectorToken, SelectorTokenizer};
use std::collections::HashMap;
use std::rc::Rc;

/// simplecss has no `:root`, so that is written as a test for this attribute, which is just as specific.
const ROOT_ATTRIBUTE: &str = "glyphfield-root";
/// A still picture has no element in these states. simplecss knows only some of their names.
const STATES: &[&str] = &[":focus-visible", ":focus-within", ":target", ":checked", ":disabled", ":host"];
/// At-rules that select no element.
const HARMLESS: &[&str] = &[
    "charset",
    "font-face",
    "keyframes",
    "-webkit-keyframes",
    "-moz-keyframes",
    "-ms-keyframes",
    "-o-keyframes",
    "page",
    "counter-style",
    "font-feature-values",
    "font-palette-values",
    "color-profile",
    "view-transition",
    "viewport",
    "-ms-viewport",
];

/// One selector, and those of its declarations that can change the ink.
pub struct Rule {
    selector: String,
    pub declarations: Rc<[Declaration]>,
    /// An at-rule round it that cannot be decided, such as a query for the screen's width.
    pub condition: Option<Rc<str>>,
    /// It gives a registered variable its initial value, so every other rule is stronger.
    is_default: bool,
}

/// The rules of a file.
pub struct Rules<'a, 'text> {
    document: &'a Document<'text>,
    read: Vec<Rule>,
    /// By an element's index, a selector that cannot be read and may match it.
    unread: HashMap<usize, Rc<str>>,
}

/// The rules of every `<style>`, in order.
pub fn rules<'a, 'text>(document: &'a Document<'text>) -> Result<Rules<'a, 'text>> {
    let mut rules = Rules { document, read: Vec::new(), unread: HashMap::new() };
    for node in document.descendants() {
        let is_linked = node.pi().is_some_and(|instruction| instruction.target == "xml-stylesheet")
            || (node.has_tag_name("link") && node.attribute("rel") == Some("stylesheet"));
        ensure!(
            !is_linked,
            "{}: a linked style sheet is not read; put its rules in a <style>",
            line_of(node)
        );
        let is_css = |kind: &str| kind.is_empty() || kind.eq_ignore_ascii_case("text/css");
        if node.has_tag_name("style") && node.attribute("type").is_none_or(is_css) {
            let text = syntax::without_comments(&xml::text_of(node));
            let prelude = format!("@media {}", node.attribute("media").unwrap_or_default());
            let sheet = Statement { prelude: &prelude, block: Some(&text) };
            add_rules(&sheet, None, 0, &mut rules).with_context(|| line_of(node))?;
        }
    }
    Ok(rules)
}

fn add_rules(
    statement: &Statement,
    condition: Option<Rc<str>>,
    depth: usize,
    rules: &mut Rules,
) -> Result<()> {
    let Statement { prelude, block } = *statement;
    let Some(at_rule) = prelude.strip_prefix('@') else {
        return add_style_rule(prelude, block.unwrap_or_default(), condition, rules);
    };
    let name_end = at_rule.find(|letter: char| !letter.is_ascii_alphabetic() && letter != '-');
    let (name, query) = at_rule.split_at(name_end.unwrap_or(at_rule.len()));
    let holds = match name.to_ascii_lowercase().as_str() {
        "media" => media::holds(query),
        "supports" | "container" | "layer" => None,
        "property" => {
            rules.read.extend(registration(query.trim(), block.unwrap_or_default()));
            return Ok(());
        }
        "namespace" => return Ok(()),
        name if HARMLESS.contains(&name) => return Ok(()),
        _ => bail!(
            "the rule @{name} is not supported; remove it, or put the styles that it gives in its place"
        ),
    };
    ensure!(depth < MAX_CSS_RULE_DEPTH, "rules are nested more than {MAX_CSS_RULE_DEPTH} deep");
    let condition = match holds {
        Some(false) => return Ok(()),
        Some(true) => condition,
        None => Some(prelude.into()),
    };
    syntax::statements(block.unwrap_or_default())
        .try_for_each(|inner| add_rules(&inner, condition.clone(), depth + 1, rules))
}

/// The rule that does what `@property` asks. A variable that is not inherited starts afresh on every element.
fn registration(name: &str, block: &str) -> Option<Rule> {
    let descriptor =
        |wanted: &str| Some(syntax::declarations(block).filter(|one| one.name == wanted).last()?.value);
    descriptor("syntax").filter(|_| syntax::is_custom(name))?;
    let is_inherited = descriptor("inherits")?.eq_ignore_ascii_case("true");
    let value = descriptor("initial-value").unwrap_or_else(|| "initial".into());
    Some(Rule {
        selector: if is_inherited { format!("[{ROOT_ATTRIBUTE}]") } else { "*".into() },
        declarations: [Declaration { name: name.into(), value, is_important: false }].into(),
        condition: None,
        is_default: true,
    })
}

fn add_style_rule(selectors: &str, block: &str, condition: Option<Rc<str>>, rules: &mut Rules) -> Result<()> {
    ensure!(
        syntax::find_outermost(block, b"{").is_none()
            || syntax::split(selectors, b',').all(|one| reach::candidates(one, rules.document).is_empty()),
        "the rule for `{selectors}` has nested rules, which are not supported"
    );
    let declarations: Rc<[Declaration]> = syntax::declarations(block)
        .flat_map(properties::longhands)
        .filter(|declaration| {
            syntax::is_custom(&declaration.name) || properties::find(&declaration.name).is_some()
        })
        .collect();
    // Shapes have no pseudo-elements.
    let selects_elements =
        |selector: &&str| !["::", ":before", ":after"].iter().any(|&part| selector.contains(part));
    for written in
        syntax::split(selectors, b',').filter(selects_elements).filter(|_| !declarations.is_empty())
    {
        let selector = written.replace(":root", &format!("[{ROOT_ATTRIBUTE}]"));
        let selector = STATES.iter().fold(selector, |selector, state| selector.replace(state, ":hover"));
        if Selector::parse(&selector).is_some() {
            let declarations = declarations.clone();
            rules.read.push(Rule { selector, declarations, condition: condition.clone(), is_default: false });
            continue;
        }
        let written: Rc<str> = written.into();
        for node in reach::candidates(&selector, rules.document) {
            if properties::concern(&declarations, node) {
                rules.unread.entry(node.id().get_usize()).or_insert_with(|| written.clone());
            }
        }
    }
    Ok(())
}

/// Rules that are ready to be matched.
pub struct Sheet<'a> {
    /// From the weakest to the strongest.
    rules: Vec<(Selector<'a>, &'a Rule)>,
    /// The rules that need an element to have a class or an id. Pixel art can have a class for every pixel.
    by_name: HashMap<&'a str, Vec<usize>>,
    others: Vec<usize>,
    unread: &'a HashMap<usize, Rc<str>>,
}

impl<'a> Sheet<'a> {
    pub fn new(Rules { read, unread, .. }: &'a Rules) -> Self {
        let mut rules: Vec<_> =
            read.iter().filter_map(|rule| Some((Selector::parse(&rule.selector)?, rule))).collect();
        rules.sort_by_cached_key(|(selector, rule)| (!rule.is_default, selector.specificity()));
        let mut by_name = HashMap::<_, Vec<_>>::new();
        let mut others = Vec::new();
        for (index, (_, rule)) in rules.iter().enumerate() {
            match SelectorTokenizer::from(rule.selector.as_str()).last() {
                Some(Ok(SelectorToken::ClassSelector(name) | SelectorToken::IdSelector(name))) => {
                    by_name.entry(name).or_default().push(index);
                }
                _ => others.push(index),
            }
        }
        Self { rules, by_name, others, unread }
    }

    /// A selector that cannot be read, and may match an element.
    pub fn unread_selector(&self, node: Node) -> Option<&str> {
        self.unread.get(&node.id().get_usize()).map(|selector| &**selector)
    }

    /// The rules that an element matches, from the weakest to the strongest.
    pub fn matching(&self, node: Node) -> Vec<&'a Rule> {
        let names = node.attribute("class").unwrap_or_default().split(' ').chain(node.attribute("id"));
        let named = names.filter_map(|name| self.by_name.get(name)).flatten();
        let mut found: Vec<usize> = named.chain(&self.others).copied().collect();
        found.retain(|&index| self.rules[index].0.matches(&Element(node)));
        found.sort_unstable();
        found.into_iter().map(|index| self.rules[index].1).collect()
    }
}

pub struct Element<'a, 'text>(pub Node<'a, 'text>);

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        if name == ROOT_ATTRIBUTE {
            return self.0.parent_element().is_none();
        }
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        match class {
            PseudoClass::FirstChild => self.0.prev_sibling_element().is_none(),
            PseudoClass::Link => self.0.has_tag_name("a"),
            _ => false,
        }
    }
}
