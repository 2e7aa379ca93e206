//! Refuses text and images, which have no outline, if they are shown.
//!
//! Whether one is on the page, and inside its clips, is known only once usvg has placed it. A stand-in goes in its place.

use super::{Place, Purpose, Writer, is_visible, is_zero, own_elements};
use crate::formats::svg::check::line_of;
use crate::formats::svg::css::Style;
use crate::formats::svg::stand_in;
use crate::formats::xml::Node;
use anyhow::{Result, ensure};
use kurbo::Rect;
use std::fmt::Write;

pub const ELEMENTS: &[&str] = &["text", "flowRoot", "image", "foreignObject"];

pub const NO_OUTLINE: &str = "has no outline; convert it to paths";
/// The box of something that could be anywhere.
const EVERYWHERE: Rect = Rect::new(-1e9, -1e9, 1e9, 1e9);

/// An element that has a stand-in.
pub struct Outlineless {
    name: String,
    /// Where it begins in the file.
    offset: usize,
}

impl Outlineless {
    /// Its line and its name, for a message.
    pub fn described(&self, source: &str) -> String {
        format!("line {}: <{}>", source[..self.offset].matches('\n').count() + 1, self.name)
    }
}

impl<'a, 'text> Writer<'a, 'text> {
    /// Writes a stand-in if the element may be shown, and says whether it did.
    pub(super) fn outlineless(
        &mut self,
        node: Node<'a, 'text>,
        style: &Style,
        place: &Place,
        number: Option<usize>,
    ) -> Result<bool> {
        if !self.is_painted(node, style, place) {
            return Ok(false);
        }
        self.open("g", number);
        let written = self.attributes(node, style, place.purpose);
        let name = node.tag_name().name();
        let can_stand_in =
            place.purpose == Purpose::Drawing && written.fault.is_none() && !self.depends_on_boxes;
        ensure!(can_stand_in, "{}: <{name}> {NO_OUTLINE}", line_of(node));
        self.wanted.extend(written.links);
        let extent = self.extent(node, style).unwrap_or(EVERYWHERE).intersect(EVERYWHERE);
        let geometry = format!(
            "x='{}' y='{}' width='{}' height='{}'",
            extent.x0,
            extent.y0,
            extent.width(),
            extent.height()
        );
        let _ = write!(self.text, ">{}</g>", stand_in::element(self.outlineless.len(), &geometry));
        self.outlineless.push(Outlineless { name: name.into(), offset: node.range().start });
        Ok(true)
    }

    fn is_painted(&mut self, node: Node<'a, 'text>, style: &Style, place: &Place) -> bool {
        let name = node.tag_name().name();
        let has_area = !is_zero(node.attribute("width")) && !is_zero(node.attribute("height"));
        let has_box = place.is_seen && place.purpose != Purpose::Clip && is_visible(style) && has_area;
        let is_shown = match name {
            "image" => has_box,
            "foreignObject" => {
                has_box && node.descendants().any(|part| is_written(part) || part.has_tag_name("img"))
            }
            _ => place.is_seen && self.shows_text(node, style, place.purpose),
        };
        // Figma blurs backgrounds with an empty one.
        if name == "foreignObject" && has_box && !is_shown {
            self.warn("foreignObject", node, || "<foreignObject> is left out".into());
        }
        is_shown
    }

    fn shows_text(&self, node: Node, style: &Style, purpose: Purpose) -> bool {
        let paints = |paint: &str, opacity: &str, default: &str| {
            let paint = style.resolved(style.get(paint).unwrap_or(default));
            let is_clear = paint.parse::<svgtypes::Color>().is_ok_and(|color| color.alpha == 0);
            paint != "none" && !is_clear && !is_zero(style.get(opacity))
        };
        let is_painted = purpose == Purpose::Clip
            || paints("fill", "fill-opacity", "black")
            || paints("stroke", "stroke-opacity", "none");
        let has_letters = node.children().any(is_written) || node.has_tag_name("tref");
        let mut spans = own_elements(node).filter(|span| !matches!(span.tag_name().name(), "title" | "desc"));
        (has_letters && is_painted && is_visible(style) && !is_zero(style.get("font-size")))
            || spans.any(|span| {
                let style = Style::of(span, &self.sheet, &style.inherited);
                let is_hidden = style.get("display") == Some("none") || is_zero(style.get("opacity"));
                style.is_undecided || (!is_hidden && self.shows_text(span, &style, purpose))
            })
    }
}

fn is_written(node: Node) -> bool {
    node.is_text() && node.text().is_some_and(|text| !text.trim().is_empty())
}
