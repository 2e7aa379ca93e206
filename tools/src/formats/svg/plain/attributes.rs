//! Writes an element's geometry, style and references as attributes.

use super::{Definition, Purpose, SHAPES, Writer, outlineless};
use crate::formats::markup::escape_markup;
use crate::formats::svg::check::{self, line_of, line_of_attribute};
use crate::formats::svg::css::{self, Kind, Style};
use crate::formats::xml::Node;
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::fmt::Write;

/// usvg has no non-scaling strokes. It does keep `shape-rendering`, which cannot change ink, so this value marks them.
pub const NON_SCALING: usvg::ShapeRendering = usvg::ShapeRendering::CrispEdges;

/// The attributes that are not styles and can change the ink.
const GEOMETRY: &[&str] = &[
    "x",
    "y",
    "width",
    "height",
    "d",
    "points",
    "cx",
    "cy",
    "r",
    "rx",
    "ry",
    "x1",
    "y1",
    "x2",
    "y2",
    "pathLength",
    "viewBox",
    "preserveAspectRatio",
    "clipPathUnits",
    "maskUnits",
    "maskContentUnits",
    "markerUnits",
    "markerWidth",
    "markerHeight",
    "refX",
    "refY",
    "orient",
    "patternUnits",
    "patternContentUnits",
    "patternTransform",
    "gradientUnits",
    "gradientTransform",
    "spreadMethod",
    "fx",
    "fy",
    "fr",
    "offset",
    "filterUnits",
    "primitiveUnits",
    "in",
    "in2",
    "result",
    "mode",
    "type",
    "values",
];
const PAINT_SERVERS: &[&str] = &["linearGradient", "radialGradient", "pattern"];
const MARKERS: [&str; 3] = ["marker-start", "marker-mid", "marker-end"];
const XLINK: &str = "http://www.w3.org/1999/xlink";

/// What matters about an element's attributes only if it proves to be shown.
#[derive(Default)]
pub struct Written {
    /// The numbers of the definitions that they refer to.
    pub links: Vec<usize>,
    pub fault: Option<Fault>,
}

pub struct Fault {
    attribute: &'static str,
    cause: anyhow::Error,
}

impl Fault {
    pub fn located(self, node: Node) -> anyhow::Error {
        self.cause.context(line_of_attribute(node, self.attribute))
    }
}

impl Written {
    fn note(&mut self, attribute: &'static str, outcome: Result<()>) {
        if let Err(cause) = outcome {
            self.fault.get_or_insert(Fault { attribute, cause });
        }
    }
}

impl<'a, 'text> Writer<'a, 'text> {
    pub(super) fn attributes(&mut self, node: Node<'a, 'text>, style: &Style, purpose: Purpose) -> Written {
        let mut written = Written::default();
        written.note("style", style.fault.as_ref().map_or(Ok(()), |fault| Err(anyhow!("{fault}"))));
        let tag = node.tag_name().name();
        let is_non_scaling =
            SHAPES.contains(&tag) && style.get("vector-effect").is_some_and(|value| value != "none");
        for &name in GEOMETRY.iter().filter(|_| !outlineless::ELEMENTS.contains(&tag)) {
            written.note(name, self.geometry(node, style, name));
        }
        written.note("transform", self.transform(node, style));
        let outcome = self.href(node, style, purpose, &mut written.links);
        written.note("href", outcome);
        for (property, value) in &style.own {
            let name = property.name;
            if MARKERS.contains(&name) {
                continue;
            }
            let is_link = match property.kind {
                Kind::Paint | Kind::Link => value.starts_with("url("),
                _ => name == "filter" && purpose == Purpose::Mask && value != "none",
            };
            if is_link && is_viewport(node) && matches!(name, "clip-path" | "mask") {
                // usvg and Chromium apply it in different coordinates.
                written.note(
                    name,
                    Err(anyhow!("`{name}` on an inner <{tag}> is not supported; put it on a <g>")),
                );
            } else if is_link {
                let outcome = self.link(name, value, purpose, false, &mut written.links);
                written.note(name, outcome);
            } else if property.is_attribute
                && !matches!(property.kind, Kind::LeftOut | Kind::TextLayout)
                && !matches!(name, "display" | "vector-effect")
            {
                self.write(name, value);
            }
        }
        if is_non_scaling {
            self.write("shape-rendering", "crispEdges");
        }
        if SHAPES.contains(&tag) {
            self.markers(tag, style, purpose, is_non_scaling, &mut written);
        }
        written
    }

    /// Writes the markers that a shape sets or inherits. Browsers draw none on rectangles and ellipses, and usvg does.
    fn markers(
        &mut self,
        tag: &str,
        style: &Style,
        purpose: Purpose,
        is_non_scaling: bool,
        written: &mut Written,
    ) {
        for name in MARKERS {
            match style.get(name) {
                Some(value) if value != "none" && !matches!(tag, "rect" | "circle" | "ellipse") => {
                    let outcome = self.link(name, value, purpose, is_non_scaling, &mut written.links);
                    written.note(name, outcome);
                }
                Some(_) => self.write(name, "none"),
                None => {}
            }
        }
    }

    fn write(&mut self, name: &str, value: &str) {
        let _ = write!(self.text, " {name}='{}'", escape_markup(value));
    }

    fn geometry(&mut self, node: Node, style: &Style, name: &str) -> Result<()> {
        let is_root = node.parent_element().is_none();
        let is_side = matches!(name, "width" | "height");
        // These would set the viewBox in a frame of another shape.
        if is_root && (matches!(name, "x" | "y") || (is_side && node.has_attribute("viewBox"))) {
            return Ok(());
        }
        let is_styled = match node.tag_name().name() {
            "rect" | "circle" | "ellipse" | "path" => true,
            "use" => matches!(name, "x" | "y"),
            _ => is_root && is_side,
        };
        let styled = style.get(name).filter(|_| is_styled && name != "offset");
        let value = styled.or_else(|| own_attribute(node, None, name));
        if let Some(value) = value.map(|value| check::attribute(name, value)).transpose()?.flatten() {
            let fixed = fixed_percentage(node, name, &value).map(|length| length.to_string());
            self.write(name, fixed.as_deref().unwrap_or(&value));
        }
        Ok(())
    }

    fn transform(&mut self, node: Node, style: &Style) -> Result<()> {
        let attribute = own_attribute(node, None, "transform").filter(|_| style.get("transform").is_none());
        let attribute = check::attribute("transform", attribute.unwrap_or_default())?;
        let parts =
            ["translate", "rotate", "scale", "transform"].into_iter().filter_map(|name| style.get(name));
        let list: String = parts.chain(attribute.as_deref()).collect();
        if list.is_empty() {
            return Ok(());
        }
        let name = node.tag_name().name();
        ensure!(
            !PAINT_SERVERS.contains(&name) || attribute.is_some(),
            "a CSS transform of <{name}> is not supported"
        );
        let svgtypes::Transform { a, b, c, d, .. } = list.parse().unwrap_or_default();
        if let Some(reference) = style.get("transform-box").filter(|&reference| reference != "view-box") {
            let only_moves = [a, b, c, d] == [1.0, 0.0, 0.0, 1.0];
            ensure!(only_moves, "the style `transform-box: {reference}` is not supported");
        }
        if node.parent_element().is_some() {
            self.write("transform", &list);
            return Ok(());
        }
        // The root's transform is in pixels.
        let [x, y] = self.unit;
        self.write("transform", &format!("scale({} {}){list}scale({x} {y})", 1.0 / x, 1.0 / y));
        Ok(())
    }

    /// Writes the target of a `<use>`, or the element that a gradient or a pattern is based on.
    fn href(&mut self, node: Node, style: &Style, purpose: Purpose, links: &mut Vec<usize>) -> Result<()> {
        let name = node.tag_name().name();
        let address = own_attribute(node, None, "href").or(own_attribute(node, Some(XLINK), "href"));
        let Some(address) = address.filter(|_| name == "use" || PAINT_SERVERS.contains(&name)) else {
            return Ok(());
        };
        let id = address.trim().strip_prefix('#');
        let id =
            id.with_context(|| format!("<{name}> refers to another file, {address}, which is not read"))?;
        // A browser draws nothing for a target that is missing, or that holds the `<use>` itself.
        let target = self.target(id).filter(|target| node.ancestors().all(|one| one.id() != target.id()));
        let is_fit = |target: &Node| name == "use" || PAINT_SERVERS.contains(&target.tag_name().name());
        if let Some(target) = target.filter(is_fit) {
            let from_use = (name == "use").then(|| style.inherited.clone());
            let number =
                self.number_of(Definition { node: target, from_use, purpose, is_non_scaling: false });
            links.push(number);
            let is_shaped = ["clip-path", "mask"].iter().any(|name| style.get(name).is_some());
            let id = if is_shaped && target.has_tag_name("symbol") {
                self.relay(node, number)
            } else {
                format!("d{number}")
            };
            self.write("href", &format!("#{id}"));
        }
        Ok(())
    }

    /// The element that the fragment of a URL names.
    fn target(&self, fragment: &str) -> Option<Node<'a, 'text>> {
        let decoded = percent_decoded(fragment).and_then(|id| self.by_id.get(id.as_str()));
        decoded.or(self.by_id.get(fragment)).copied()
    }

    /// The id of a second `<use>` that shows a symbol at the size that `node` asks for.
    ///
    /// usvg does not move the clip or the mask of a `<use>` with it if its target is a symbol, but does for any other.
    fn relay(&mut self, node: Node, symbol: usize) -> String {
        let id = format!("r{}", self.relays.len());
        let _ = write!(self.relays, "<use id='{id}' href='#d{symbol}'");
        for name in ["width", "height"] {
            if let Some(length) = own_attribute(node, None, name).and_then(css::length) {
                let _ = write!(self.relays, " {name}='{length}'");
            }
        }
        self.relays += "/>";
        id
    }

    /// Writes a property whose value begins with a `url()`.
    fn link(
        &mut self,
        name: &str,
        value: &str,
        purpose: Purpose,
        is_non_scaling: bool,
        links: &mut Vec<usize>,
    ) -> Result<()> {
        let (id, fallback) =
            css::linked(value).with_context(|| format!("the style `{name}: {value}` is not supported"))?;
        let (kinds, purpose) = match name {
            "clip-path" => (&["clipPath"][..], Purpose::Clip),
            "mask" => (&["mask"][..], Purpose::Mask),
            "filter" => (&["filter"][..], purpose),
            "fill" | "stroke" => (PAINT_SERVERS, purpose),
            _ => (&["marker"][..], purpose),
        };
        match self.target(id) {
            Some(node) if kinds.contains(&node.tag_name().name()) => {
                let is_non_scaling =
                    is_non_scaling && node.attribute("markerUnits") != Some("userSpaceOnUse");
                let number = self.number_of(Definition { node, from_use: None, purpose, is_non_scaling });
                links.push(number);
                self.write(name, format!("url(#d{number}) {fallback}").trim_end());
            }
            Some(node) if kinds == PAINT_SERVERS && fallback.is_empty() => {
                bail!("painting with <{}>, on {}, is not supported", node.tag_name().name(), line_of(node));
            }
            // As in a browser, a reference to nothing gives the fallback.
            _ => self.write(name, if fallback.is_empty() { "none" } else { fallback }),
        }
        Ok(())
    }
}

/// A percentage in the content of a clip, a mask, a pattern or a marker, as a length.
///
/// It is of the viewBox round that definition. usvg would take the viewBox round whatever refers to it.
fn fixed_percentage(node: Node, name: &str, value: &str) -> Option<f64> {
    let share = value.strip_suffix('%')?.parse::<f64>().ok()? / 100.0;
    let mut parents = node.ancestors().skip(1);
    let is_viewport = |parent: &Node| matches!(parent.tag_name().name(), "svg" | "symbol");
    let is_definition =
        |parent: Node| matches!(parent.tag_name().name(), "clipPath" | "mask" | "pattern" | "marker");
    let is_content = SHAPES.contains(&node.tag_name().name())
        && parents.clone().take_while(|parent| !is_viewport(parent)).any(is_definition);
    let viewport = parents.find(is_viewport).filter(|_| is_content)?;
    let view: svgtypes::ViewBox = viewport.attribute("viewBox")?.parse().ok()?;
    match name {
        "x" | "cx" | "rx" | "x1" | "x2" | "width" => Some(share * view.w),
        "y" | "cy" | "ry" | "y1" | "y2" | "height" => Some(share * view.h),
        "r" => Some(share * ((view.w * view.w + view.h * view.h) / 2.0).sqrt()),
        _ => None,
    }
}

fn percent_decoded(text: &str) -> Option<String> {
    let mut parts = text.split('%');
    let mut bytes = parts.next()?.as_bytes().to_vec();
    for part in parts {
        let (digits, rest) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}

/// Whether an element sets up coordinates of its own within the drawing.
fn is_viewport(node: Node) -> bool {
    matches!(node.tag_name().name(), "svg" | "symbol") && node.parent_element().is_some()
}

/// roxmltree's own lookup would also find an editor's attribute of the same name, such as `sodipodi:cx`.
fn own_attribute<'a>(node: Node<'a, '_>, namespace: Option<&str>, name: &str) -> Option<&'a str> {
    node.attributes().find(|one| one.name() == name && one.namespace() == namespace).map(|one| one.value())
}
