//! The cascade: an element's style, from its attributes, the style sheets and its parent.
//!
//! usvg reads only some CSS and skips the rest in silence, so it is given none.

mod media;
mod properties;
mod reach;
mod sheet;
mod syntax;
mod values;
mod variables;

pub use properties::{CORNERS, Kind};
pub use sheet::{Sheet, rules};
pub use syntax::words;
pub use values::{DEFAULT_FONT_SIZE, color, is_system_color, length, linked, pixels};

use crate::formats::xml::Node;
use properties::Property;
use std::collections::BTreeMap;
use std::rc::Rc;
use syntax::Declaration;
use variables::{Failure, Variables};

/// What scripts and editors write where they have no value. Browsers pass over these.
const NON_VALUES: &[&str] = &["", "null", "undefined", "NaN"];

/// The values that pass from an element to its children, custom properties among them.
pub type Inherited = Rc<BTreeMap<String, String>>;

/// An element's properties, with their values as usvg reads them.
#[derive(Default)]
pub struct Style {
    /// Those that it sets itself.
    pub own: Vec<(&'static Property, String)>,
    pub inherited: Inherited,
    /// Why it cannot be drawn as it asks.
    pub fault: Option<String>,
    /// A rule that cannot be decided matches it, so it is not even known whether it is shown.
    pub is_undecided: bool,
    /// A variable that it reads, which has no value.
    pub undefined: Option<String>,
    /// A declaration that was passed over because its value means nothing.
    pub mistyped: Option<String>,
}

impl Style {
    pub fn of(node: Node, sheet: &Sheet, parent: &Inherited) -> Self {
        let mut style = Self { inherited: parent.clone(), ..Self::default() };
        let mut declared = style.cascade(node, sheet);
        let pending: BTreeMap<_, _> = declared.extract_if(.., |name, _| syntax::is_custom(name)).collect();
        if !pending.is_empty() {
            let outcome = Variables { values: Rc::make_mut(&mut style.inherited), pending }.resolve_all();
            outcome.unwrap_or_else(|failure| style.note(failure));
        }
        // Colours depend on the scheme, so it comes first.
        let scheme = declared.remove_entry("color-scheme");
        for (name, value) in scheme.into_iter().chain(declared) {
            if let Some(property) = properties::find(&name) {
                let value = style.without_variables(value);
                style.set(property, values::in_scheme(&value, style.is_dark()).trim());
            }
        }
        if node.parent_element().is_none()
            && style.is_dark()
            && style.get("color").is_none()
            && let Some(color) = properties::find("color")
        {
            style.set(color, "white");
        }
        style
    }

    /// The value of a property that the element sets or inherits.
    pub fn get(&self, name: &str) -> Option<&str> {
        let own = self.own.iter().find(|(property, _)| property.name == name).map(|(_, value)| value);
        own.or_else(|| self.inherited.get(name)).map(String::as_str)
    }

    /// A paint, or the colour that it stands for if it is `currentColor`.
    pub fn resolved<'a>(&'a self, paint: &'a str) -> &'a str {
        if paint == "currentColor" { self.get("color").unwrap_or("black") } else { paint }
    }

    /// The screen's theme is light, so an element is dark only if it offers nothing else.
    fn is_dark(&self) -> bool {
        let offers =
            |scheme| self.get("color-scheme").is_some_and(|list| words(list).any(|word| word == scheme));
        offers("dark") && !offers("light")
    }

    /// Makes all that it inherits its own, so that it can be written away from its parents.
    pub fn detach(&mut self) {
        self.own.retain(|(property, _)| !property.is_inherited);
        let inherited = self.inherited.iter();
        self.own.extend(inherited.filter_map(|(name, value)| Some((properties::find(name)?, value.clone()))));
    }

    /// The strongest value of each property.
    fn cascade(&mut self, node: Node, sheet: &Sheet) -> BTreeMap<String, String> {
        let is_property = |name: &str| properties::find(name).is_some_and(|property| property.is_attribute);
        let attributes = node.attributes().filter(|one| one.namespace().is_none() && is_property(one.name()));
        let mut all: Vec<_> = attributes
            .map(|one| Declaration {
                name: one.name().into(),
                value: one.value().trim().into(),
                is_important: false,
            })
            .collect();
        for rule in sheet.matching(node) {
            if let Some(condition) = &rule.condition
                && properties::concern(&rule.declarations, node)
            {
                self.fault = Some(format!(
                    "the style depends on `{condition}`, which cannot be decided for a texture"
                ));
                self.is_undecided = true;
            }
            all.extend(rule.declarations.iter().cloned());
        }
        if let Some(selector) = sheet.unread_selector(node) {
            self.fault = Some(format!("the selector `{selector}` is not supported; use a class"));
            self.is_undecided = true;
        }
        if let Some(text) = node.attribute("style") {
            all.extend(syntax::declarations(&syntax::without_comments(text)).flat_map(properties::longhands));
        }
        all.retain(|one| syntax::is_custom(&one.name) || !NON_VALUES.contains(&one.value.as_str()));
        self.mistyped = all
            .extract_if(.., |one| properties::is_mistyped(one))
            .last()
            .map(|one| format!("{}: {}", one.name, one.value));
        all.sort_by_key(|one| one.is_important);
        all.into_iter().map(|one| (one.name, one.value)).collect()
    }

    /// As in a browser, a property is unset if a variable in it has no value.
    fn without_variables(&mut self, value: String) -> String {
        if variables::find_var(&value).is_none() {
            return value;
        }
        let mut variables = Variables { values: Rc::make_mut(&mut self.inherited), pending: BTreeMap::new() };
        variables.substitute(&value, 0).unwrap_or_else(|failure| {
            self.note(failure);
            "unset".into()
        })
    }

    fn note(&mut self, failure: Failure) {
        match failure {
            Failure::Undefined(name) => self.undefined = Some(name),
            Failure::PastLimit => {
                self.fault = Some("var() is nested too deeply, or its value is too long".into())
            }
        }
    }

    fn set(&mut self, property: &'static Property, value: &str) {
        let name = property.name;
        let value = match value.to_ascii_lowercase().as_str() {
            "inherit" | "unset" | "revert" if property.is_inherited => return,
            // usvg finds the parent's value of these.
            "inherit" if matches!(property.kind, Kind::Number | Kind::Color | Kind::Link) => {
                return self.own.push((property, "inherit".into()));
            }
            "currentcolor" if name == "color" => return,
            "initial" | "unset" | "revert" if name != "all" => property.initial,
            _ => value,
        };
        let Some(value) = property.plain(value) else {
            self.fault.get_or_insert_with(|| format!("the style `{name}: {value}` is not supported"));
            return;
        };
        if property.is_inherited {
            Rc::make_mut(&mut self.inherited).insert(name.into(), value.clone());
        }
        self.own.push((property, value));
    }
}
