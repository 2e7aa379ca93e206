//! Writes an SVG file again, with only what it shows and with no CSS.
//!
//! The walk starts at the root and follows references, so what is hidden or unused is never looked at, and is no reason
//! to refuse the file. Whatever is referred to is written in `<defs>` under a new id. The target of a `<use>` is written
//! once for each style that it inherits, since its variables may differ.

mod attributes;
mod extent;
mod frame;
mod outlineless;
mod page;

pub use attributes::NON_SCALING;
pub use outlineless::NO_OUTLINE;

use super::check::line_of;
use super::css::{self, Inherited, Sheet, Style};
use super::paint::Rgba;
use super::stand_in;
use crate::formats::xml::{self, Document, Node};
use crate::limits::MAX_PLAIN_SVG_BYTES;
use anyhow::{Context, Result, bail, ensure};
use outlineless::Outlineless;
use std::collections::HashMap;
use std::fmt::Write;

const SHAPES: &[&str] = &["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];
const ANIMATIONS: &[&str] = &["animate", "animateMotion", "animateTransform", "animateColor", "set"];

pub struct Plain {
    pub text: String,
    /// The size of a unit of the viewBox along each axis, in pixels of the size that the file asks for.
    pub unit: [f32; 2],
    /// What was left out, each with its line.
    pub warnings: Vec<String>,
    pub background: Option<Rgba>,
    /// The text and images that have stand-ins, by number.
    pub outlineless: Vec<Outlineless>,
}

/// What an element's paint is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Purpose {
    Drawing,
    Clip,
    Mask,
}

/// What an element takes from the place where it is drawn.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    inherited: Inherited,
    purpose: Purpose,
    /// No group round it is wholly transparent.
    is_seen: bool,
}

/// An element that another refers to.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Definition<'a, 'text> {
    node: Node<'a, 'text>,
    /// What it inherits from a `<use>`. Any other definition inherits from its own parents.
    from_use: Option<Inherited>,
    purpose: Purpose,
    /// It is a marker that takes its size from a non-scaling stroke.
    is_non_scaling: bool,
}

struct Writer<'a, 'text> {
    sheet: Sheet<'a>,
    by_id: HashMap<&'a str, Node<'a, 'text>>,
    unit: [f32; 2],
    text: String,
    /// More `<use>` elements for `<defs>`.
    relays: String,
    /// The number in each definition's new id.
    numbers: HashMap<Definition<'a, 'text>, usize>,
    /// By number, the definitions that have not been written.
    unwritten: Vec<Option<Definition<'a, 'text>>>,
    /// The numbers of those that something shown refers to.
    wanted: Vec<usize>,
    /// The first element that each warning is about.
    warnings: HashMap<&'static str, (Node<'a, 'text>, String)>,
    outlineless: Vec<Outlineless>,
    /// The drawing's size, or a clip's, comes from the box round some elements, which a stand-in would change.
    depends_on_boxes: bool,
    /// A `<use>` could refer to an inner `<svg>`.
    has_named_viewport: bool,
}

pub fn rewrite(document: &Document) -> Result<Plain> {
    let root = document.root_element();
    let rules = css::rules(document)?;
    let sheet = Sheet::new(&rules);
    let named = document.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node)));
    let style = Style::of(root, &sheet, &Inherited::default());
    let unit = frame::unit(root, &style);
    let is_displayed = style.get("display") != Some("none");
    let background =
        if is_displayed { page::background(&style).with_context(|| line_of(root))? } else { None };
    let is_relative = |node: Node| {
        ["clipPathUnits", "maskContentUnits"]
            .iter()
            .any(|&name| node.attribute(name) == Some("objectBoundingBox"))
    };
    let mut writer = Writer {
        unit,
        outlineless: Vec::new(),
        depends_on_boxes: page::bounds(root, &style, unit).is_none()
            || document.descendants().any(is_relative),
        has_named_viewport: root
            .descendants()
            .skip(1)
            .any(|node| node.has_tag_name("svg") && node.has_attribute("id")),
        sheet,
        by_id: named.collect(),
        text: String::new(),
        relays: String::new(),
        numbers: HashMap::new(),
        unwritten: Vec::new(),
        wanted: Vec::new(),
        warnings: HashMap::new(),
    };
    writer.element(
        root,
        &Place { inherited: Inherited::default(), purpose: Purpose::Drawing, is_seen: true },
        None,
    )?;
    writer.text.truncate(writer.text.len() - "</svg>".len());
    writer.text += "<defs>";
    while let Some(number) = writer.wanted.pop() {
        if let Some(definition) = writer.unwritten[number].take() {
            writer.definition(number, definition)?;
        }
    }
    let mut warnings: Vec<_> = writer.warnings.into_values().collect();
    warnings.sort_by(|one, other| (one.0, &one.1).cmp(&(other.0, &other.1)));
    let warnings = warnings.into_iter().map(|(node, text)| format!("{}: {text}", line_of(node))).collect();
    Ok(Plain {
        text: writer.text + &writer.relays + "</defs></svg>",
        unit,
        warnings,
        background,
        outlineless: writer.outlineless,
    })
}

impl<'a, 'text> Writer<'a, 'text> {
    fn definition(&mut self, number: usize, definition: Definition<'a, 'text>) -> Result<()> {
        let Definition { node, from_use, purpose, is_non_scaling } = definition;
        let is_used = from_use.is_some();
        let inherited = from_use.map_or_else(|| self.inherited_in_place(node), Ok)?;
        if is_used && !is_drawn(node) && !node.has_tag_name("symbol") {
            return Ok(());
        }
        let start = self.text.len();
        self.element(node, &Place { inherited, purpose, is_seen: true }, Some(number))?;
        if is_non_scaling && let Some(tag_end) = self.text[start..].find('>') {
            let [x, y] =
                ["refX", "refY"].map(|name| node.attribute(name).and_then(css::length).unwrap_or_default());
            let anchor =
                stand_in::element(stand_in::ANCHOR, &format!("x='{x}' y='{y}' width='1' height='1'"));
            self.text.insert_str(start + tag_end + 1, &anchor);
        }
        Ok(())
    }

    /// What an element inherits from its own parents.
    fn inherited_in_place(&self, node: Node) -> Result<Inherited> {
        let parents: Vec<_> = node.ancestors().skip(1).filter(Node::is_element).collect();
        parents.into_iter().rev().try_fold(Inherited::default(), |outer, parent| {
            let style = Style::of(parent, &self.sheet, &outer);
            match style.fault {
                Some(fault) if style.is_undecided => bail!("{}: {fault}", line_of(parent)),
                _ => Ok(style.inherited),
            }
        })
    }

    /// Begins a tag, and leaves it open for more attributes.
    fn open(&mut self, tag: &str, number: Option<usize>) {
        let _ = write!(self.text, "<{tag}");
        number.inspect(|number| _ = write!(self.text, " id='d{number}'"));
    }

    /// Opens the elements that go round an element's children, and gives the text that closes them.
    fn wrap_children(&mut self, node: Node, style: &Style) -> Result<String> {
        if node.parent_element().is_none()
            && let Some(outline) = page::rounded_outline(node, style, self.unit)?
        {
            let _ = write!(
                self.text,
                "<clipPath id='page'><path d='{outline}' visibility='visible'/></clipPath><g clip-path='url(#page)'>"
            );
            return Ok("</g>".into());
        }
        let view = node.attribute("viewBox").filter(|_| node.has_tag_name("symbol"));
        let Some(svgtypes::ViewBox { x, y, w, h }) = view.and_then(|text| text.parse().ok()) else {
            return Ok(String::new());
        };
        // usvg takes percentages from the viewBox of an `<svg>`, but not from that of a symbol.
        let viewport =
            format!("x='{x}' y='{y}' width='{w}' height='{h}' viewBox='{x} {y} {w} {h}' overflow='visible'");
        if !self.has_named_viewport {
            let _ = write!(self.text, "<svg {viewport}>");
            return Ok("</svg>".into());
        }
        // It also gives the size of a used `<svg>` to every one within it, until another is used.
        let id = format!("v{}", self.text.len());
        let _ = write!(self.text, "<defs><svg id='{id}' {viewport}>");
        Ok(format!("</svg></defs><use href='#{id}'/>"))
    }

    /// Writes an element and its children, and says whether they may show anything. A definition has a `number`.
    fn element(&mut self, node: Node<'a, 'text>, place: &Place, number: Option<usize>) -> Result<bool> {
        ensure!(
            self.text.len() <= MAX_PLAIN_SVG_BYTES,
            "the drawing is past the limit of {} MiB, once its styles and <use> elements are written out",
            MAX_PLAIN_SVG_BYTES >> 20
        );
        let name = node.tag_name().name();
        let mut style = Style::of(node, &self.sheet, &place.inherited);
        if let Some(fault) = style.fault.as_ref().filter(|_| style.is_undecided && place.is_seen) {
            bail!("{}: {fault}", line_of(node));
        }
        let is_root = node.parent_element().is_none();
        let is_displayed = style.get("display") != Some("none") || !is_drawn(node);
        if !is_displayed && !is_root {
            return Ok(false);
        }
        let is_transparent =
            place.purpose != Purpose::Clip && is_drawn(node) && is_zero(style.get("opacity"));
        let is_seen = place.is_seen && !is_transparent;
        let inner = Place { inherited: style.inherited.clone(), purpose: place.purpose, is_seen };
        if outlineless::ELEMENTS.contains(&name) {
            return self.outlineless(node, &style, &inner, number);
        }
        if !is_drawn(node) && number.is_some() && name != "symbol" {
            style.detach();
        }

        let tag = if matches!(name, "a" | "switch") { "g" } else { name };
        self.open(tag, number);
        if is_root {
            self.text += " xmlns='http://www.w3.org/2000/svg'";
        }
        let written = self.attributes(node, &style, place.purpose);
        self.text.push('>');
        let closing = self.wrap_children(node, &style).with_context(|| line_of(node))?;
        let has_content = is_displayed && self.children(node, &inner)?;
        let _ = write!(self.text, "{closing}</{tag}>");

        let is_shown = match name {
            "g" | "a" | "switch" | "svg" | "symbol" => has_content,
            _ if SHAPES.contains(&name) => is_seen && is_visible(&style),
            _ => is_seen,
        };
        if is_shown {
            written.fault.map_or(Ok(()), |fault| Err(fault.located(node)))?;
            self.wanted.extend(written.links);
            self.warn_of_omissions(node, &style, place.purpose);
        }
        Ok(is_shown)
    }

    fn children(&mut self, parent: Node<'a, 'text>, place: &Place) -> Result<bool> {
        let name = parent.tag_name().name();
        let has_parts = matches!(name, "linearGradient" | "radialGradient" | "filter");
        if SHAPES.contains(&name) || name == "use" {
            return Ok(false);
        }
        let children = own_elements(parent).filter(|&child| has_parts != is_drawn(child));
        let children = children.filter(|child| {
            !has_parts || child.has_tag_name("stop") || child.tag_name().name().starts_with("fe")
        });
        let mut has_content = false;
        // A switch draws the first child whose conditions hold, even if that is hidden.
        for child in children.filter(conditions_hold).take(if name == "switch" { 1 } else { usize::MAX }) {
            has_content |= self.element(child, place, None)?;
        }
        Ok(has_content)
    }

    /// The number in the new id of a definition. It is written only if it is wanted.
    fn number_of(&mut self, definition: Definition<'a, 'text>) -> usize {
        *self.numbers.entry(definition).or_insert_with_key(|definition| {
            self.unwritten.push(Some(definition.clone()));
            self.unwritten.len() - 1
        })
    }

    fn warn_of_omissions(&mut self, node: Node<'a, 'text>, style: &Style, purpose: Purpose) {
        for (property, value) in &style.own {
            let is_applied = property.name == "filter" && purpose != Purpose::Drawing;
            if property.kind == css::Kind::LeftOut && value != property.initial && !is_applied {
                self.warn(property.name, node, || format!("`{}` is left out", property.name));
            }
        }
        if let Some(child) = own_elements(node).find(|child| ANIMATIONS.contains(&child.tag_name().name())) {
            self.warn("animation", child, || format!("<{}> is left out", child.tag_name().name()));
        }
        if let Some(declaration) = &style.mistyped {
            self.warn("mistyped", node, || format!("`{declaration}` is not valid, and is left out"));
        }
        if let Some(name) = &style.undefined {
            self.warn("var", node, || {
                format!("var({name}) has no value, so the style that reads it is left out")
            });
        }
    }

    fn warn(&mut self, topic: &'static str, node: Node<'a, 'text>, text: impl FnOnce() -> String) {
        self.warnings.entry(topic).or_insert_with(|| (node, text()));
    }
}

/// The children that are SVG. Editors keep thumbnails and settings in namespaces of their own.
fn own_elements<'a, 'text>(parent: Node<'a, 'text>) -> impl Iterator<Item = Node<'a, 'text>> {
    xml::elements(parent).filter(move |child| child.tag_name().namespace() == parent.tag_name().namespace())
}

/// Whether an element is drawn where it stands, and not only where something refers to it.
fn is_drawn(node: Node) -> bool {
    let name = node.tag_name().name();
    matches!(name, "g" | "a" | "switch" | "svg" | "use")
        || SHAPES.contains(&name)
        || outlineless::ELEMENTS.contains(&name)
}

/// Whether a browser in English would draw an element.
fn conditions_hold(node: &Node) -> bool {
    let is_english = |language: &str| language.trim().split('-').next() == Some("en");
    !node.has_attribute("requiredExtensions")
        && node.attribute("systemLanguage").is_none_or(|languages| languages.split(',').any(is_english))
}

fn is_visible(style: &Style) -> bool {
    style.get("visibility").is_none_or(|value| value == "visible")
}

fn is_zero(value: Option<&str>) -> bool {
    value.and_then(css::pixels).is_some_and(|number| number <= 0.0)
}
