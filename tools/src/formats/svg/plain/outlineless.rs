//! Refuses text and images, which have no outline, if they are shown.

use super::{Place, Purpose, Writer, is_visible, is_zero, own_elements};
use crate::formats::svg::check::line_of;
use crate::formats::svg::css::Style;
use crate::formats::xml::Node;
use anyhow::{Result, ensure};

pub const ELEMENTS: &[&str] = &["text", "flowRoot", "image", "foreignObject"];

impl<'a, 'text> Writer<'a, 'text> {
    pub(super) fn refuse_if_shown(
        &mut self,
        node: Node<'a, 'text>,
        style: &Style,
        place: &Place,
    ) -> Result<()> {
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
        ensure!(!is_shown, "{}: <{name}> has no outline; convert it to paths", line_of(node));
        // Figma blurs backgrounds with an empty one.
        if name == "foreignObject" && has_box {
            self.warn("foreignObject", node, || "<foreignObject> is left out".into());
        }
        Ok(())
    }

    fn shows_text(&self, node: Node, style: &Style, purpose: Purpose) -> bool {
        let paints = |paint: &str, opacity: &str, default: &str| {
            !matches!(style.get(paint).unwrap_or(default), "none" | "#00000000")
                && !is_zero(style.get(opacity))
        };
        let is_painted = purpose == Purpose::Clip
            || paints("fill", "fill-opacity", "black")
            || paints("stroke", "stroke-opacity", "none");
        let has_letters = node.children().any(is_written) || node.has_tag_name("tref");
        let mut spans = own_elements(node).filter(|span| !matches!(span.tag_name().name(), "title" | "desc"));
        (has_letters && is_painted && is_visible(style))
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
