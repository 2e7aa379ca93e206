//! A box that is sure to hold some text or an image, whatever the font.

use super::{Writer, own_elements};
use crate::formats::svg::css::{self, DEFAULT_FONT_SIZE, Style};
use crate::formats::xml::Node;
use kurbo::Rect;

/// How far a letter may advance, or reach from its origin, in ems.
const LETTER_REACH: f64 = 2.0;

/// What is known of the letters of one `<text>`.
#[derive(Default)]
struct Letters {
    xs: Vec<f64>,
    ys: Vec<f64>,
    /// The most that they can move the pen along the line, and across it.
    advance: f64,
    shift: f64,
    /// The most that one of them can reach from the pen.
    reach: f64,
}

impl Writer<'_, '_> {
    /// The box in the element's own coordinates, or `None` if it could be anywhere.
    pub(super) fn extent(&self, node: Node, style: &Style) -> Option<Rect> {
        if !node.has_tag_name("text") {
            let is_boxed = !node.has_tag_name("flowRoot") && style.get("overflow").is_none();
            let length = |name: &str, default: &str| {
                css::pixels(style.get(name).or(node.attribute(name)).unwrap_or(default))
            };
            let origin = (length("x", "0")?, length("y", "0")?);
            let size = (length("width", "auto")?, length("height", "auto")?);
            return is_boxed.then(|| Rect::from_origin_size(origin, size));
        }
        let mut letters = Letters::default();
        for (name, places) in [("x", &mut letters.xs), ("y", &mut letters.ys)] {
            places.extend(lengths(node.attribute(name))?.is_empty().then_some(0.0));
        }
        self.add_letters(node, style, &mut letters)?;
        let least = |places: &[f64]| places.iter().copied().reduce(f64::min);
        let most = |places: &[f64]| places.iter().copied().reduce(f64::max);
        let Letters { xs, ys, advance, shift, reach } = letters;
        let origins = Rect::new(least(&xs)?, least(&ys)?, most(&xs)?, most(&ys)?);
        Some(origins.inflate(advance + reach, shift + reach))
    }

    fn add_letters(&self, span: Node, style: &Style, letters: &mut Letters) -> Option<()> {
        let is_plain = matches!(span.tag_name().name(), "text" | "tspan" | "a")
            && !span.has_attribute("textLength")
            && !style.is_undecided
            && style.get("vector-effect").is_none_or(|effect| effect == "none")
            && style.get("writing-mode").is_none_or(|mode| mode.starts_with("lr") || mode == "horizontal-tb");
        is_plain.then_some(())?;
        let length = |name: &str, default: f64| match style.get(name) {
            None | Some("normal" | "medium" | "baseline") => Some(default),
            Some(value) => css::pixels(value).map(f64::abs),
        };
        let total = |name: &str| Some(lengths(span.attribute(name))?.into_iter().map(f64::abs).sum::<f64>());
        let size = LETTER_REACH * length("font-size", DEFAULT_FONT_SIZE)?;
        let step = size + length("letter-spacing", 0.0)? + length("word-spacing", 0.0)?;
        let texts = span.children().filter(Node::is_text).filter_map(|child| child.text());
        letters.advance += step * texts.flat_map(str::chars).count() as f64 + total("dx")?;
        letters.shift += length("baseline-shift", 0.0)? + total("dy")?;
        let is_stroked = style.get("stroke").is_some_and(|paint| paint != "none");
        let mitre = length("stroke-width", 1.0)? * length("stroke-miterlimit", 4.0)?;
        letters.reach = letters.reach.max(if is_stroked { size + mitre } else { size });
        letters.xs.extend(lengths(span.attribute("x"))?);
        letters.ys.extend(lengths(span.attribute("y"))?);
        own_elements(span).filter(|inner| !matches!(inner.tag_name().name(), "title" | "desc")).try_for_each(
            |inner| self.add_letters(inner, &Style::of(inner, &self.sheet, &style.inherited), letters),
        )
    }
}

fn lengths(list: Option<&str>) -> Option<Vec<f64>> {
    css::words(list.unwrap_or_default()).map(css::pixels).collect()
}
