//! Makes combining marks and dotless letters out of what was drawn.

use super::glyphs::{Glyphs, glyph, rounded};
use crate::finishing::drawings::{CAP_HEIGHT, Part, parts};
use crate::finishing::source::AnchorSource;
use kurbo::{Affine, BezPath, Point, Shape};
use unicode_normalization::UnicodeNormalization;

pub const ACUTE: char = '\u{301}';
pub const CARON: char = '\u{30C}';
pub const COMMA_BELOW: char = '\u{326}';
pub const CEDILLA: char = '\u{327}';
/// Letters that lose their dots under an accent, and what they become.
pub const DOTLESS: [(char, char); 4] = [('i', 'ı'), ('j', 'ȷ'), ('і', 'ı'), ('ј', 'ȷ')];

/// The white between a letter and its accent, in font units.
const ACCENT_GAP: f64 = 65.0;
/// How far a cedilla or an ogonek reaches into its letter.
const ATTACHMENT_OVERLAP: f64 = 12.0;
/// An accent is reduced to this size. ASCII's circumflex and tilde are often drawn much larger.
const WIDEST_ACCENT: f64 = 0.55 * CAP_HEIGHT;
const TALLEST_ACCENT: f64 = 0.36 * CAP_HEIGHT;

/// Where a mark goes on its letter.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Above,
    Below,
    /// Hanging from the letter's foot, in the middle or at the right.
    Cedilla,
    Ogonek,
}

impl Place {
    pub const ALL: [Self; 4] = [Self::Above, Self::Below, Self::Cedilla, Self::Ogonek];

    pub fn anchor_name(self) -> &'static str {
        match self {
            Self::Above => "top",
            Self::Below => "bottom",
            Self::Cedilla => "cedilla",
            Self::Ogonek => "ogonek",
        }
    }
}

pub struct Mark {
    pub character: char,
    pub place: Place,
    /// The spacing characters that may stand for it, the best first.
    spacing: &'static str,
}

const fn mark(character: char, place: Place, spacing: &'static str) -> Mark {
    Mark { character, place, spacing }
}

pub const MARKS: [Mark; 15] = [
    mark('\u{300}', Place::Above, "`ˋ"),
    mark(ACUTE, Place::Above, "´ˊ΄"),
    mark('\u{302}', Place::Above, "ˆ^"),
    mark('\u{303}', Place::Above, "˜~"),
    mark('\u{304}', Place::Above, "¯ˉ"),
    mark('\u{306}', Place::Above, "˘"),
    mark('\u{307}', Place::Above, "˙"),
    mark('\u{308}', Place::Above, "¨"),
    mark('\u{30A}', Place::Above, "˚°"),
    mark('\u{30B}', Place::Above, "˝"),
    mark(CARON, Place::Above, "ˇ"),
    mark('\u{323}', Place::Below, "˙"),
    mark(COMMA_BELOW, Place::Below, ","),
    mark(CEDILLA, Place::Cedilla, "¸"),
    mark('\u{328}', Place::Ogonek, "˛"),
];

/// An outline's parts, as those of the letter and those that float above it.
struct Split {
    letter: BezPath,
    accent: BezPath,
}

fn split(outline: &BezPath) -> Option<Split> {
    let parts = parts(outline);
    let top = parts.first()?.bounds.y1;
    let (accent, letter): (Vec<Part>, Vec<Part>) =
        parts.into_iter().partition(|part| part.bounds.center().y > top);
    let joined = |parts: Vec<Part>| parts.into_iter().flat_map(|part| part.outline).collect::<BezPath>();
    (!accent.is_empty()).then(|| Split { letter: joined(letter), accent: joined(accent) })
}

/// The mean x of an outline between two heights, with the slant taken out.
pub fn middle_between(outline: &BezPath, low: f64, high: f64, slant: f64) -> Option<f64> {
    let [left, right] = reach_between(outline, low, high, slant)?;
    Some(left.midpoint(right))
}

/// The least and the greatest x of an outline between two heights, with the slant taken out.
pub fn reach_between(outline: &BezPath, low: f64, high: f64, slant: f64) -> Option<[f64; 2]> {
    use kurbo::ParamCurve;
    const STEPS: u32 = 16;
    let points = outline
        .segments()
        .flat_map(|segment| (0..STEPS).map(move |step| segment.eval(f64::from(step) / f64::from(STEPS))));
    let upright =
        points.filter(|point| (low..=high).contains(&point.y)).map(|point| [point.x - slant * point.y; 2]);
    upright.reduce(|[left, right], [x, _]| [left.min(x), right.max(x)])
}

impl Mark {
    /// Its shape: as it was drawn, as a spacing accent, or taken from a letter that has it.
    fn drawn_outline(&self, glyphs: &Glyphs) -> Option<BezPath> {
        let drawn = |character| {
            glyphs.get(&character).map(|glyph| glyph.outline.clone()).filter(|outline| !outline.is_empty())
        };
        // The carons of these are apostrophes.
        let has_it = |letter: &char| letter.nfd().skip(1).eq([self.character]) && !"ďľťĽ".contains(*letter);
        let mut letters: Vec<char> =
            glyphs.keys().copied().filter(|_| self.place == Place::Above).filter(has_it).collect();
        letters.sort_by_key(|letter| !letter.is_lowercase());
        letters.extend((self.spacing == "˙").then_some('i'));
        let lifted = || letters.iter().find_map(|&letter| Some(split(&drawn(letter)?)?.accent));
        let mut spacing = self.spacing.chars();
        drawn(self.character)
            .or_else(|| drawn(spacing.next()?))
            .or_else(lifted)
            .or_else(|| spacing.find_map(drawn))
    }

    /// Its outline on a lowercase letter that ends at the origin, and the point that meets that letter's anchor.
    fn placed(&self, outline: &BezPath, x_height: f64, slant: f64) -> Option<(BezPath, Point)> {
        let size = outline.bounding_box().size();
        let outline =
            Affine::scale((WIDEST_ACCENT / size.width).min(TALLEST_ACCENT / size.height).min(1.0)) * outline;
        let bounds = outline.bounding_box();
        let (rise, grip) = match self.place {
            Place::Above => (x_height + ACCENT_GAP - bounds.y0, bounds.height()),
            Place::Below => (-ACCENT_GAP - bounds.y1, bounds.height()),
            Place::Cedilla | Place::Ogonek => (ATTACHMENT_OVERLAP - bounds.y1, 0.15 * bounds.height()),
        };
        let anchor =
            Point::new(-(x_height / 2.0).round(), if self.place == Place::Above { x_height } else { 0.0 });
        let middle =
            middle_between(&outline, bounds.y1 - grip - 1.0, bounds.y1, slant)? + slant * (anchor.y - rise);
        Some((rounded(&(Affine::translate((anchor.x - middle, rise)) * outline)), anchor))
    }
}

/// Adds every mark and dotless letter whose shape was drawn in some form.
pub fn add_marks(glyphs: &mut Glyphs, x_height: f64, slant: f64) {
    let outlines = MARKS.each_ref().map(|mark| mark.placed(&mark.drawn_outline(glyphs)?, x_height, slant));
    for (mark, placed) in MARKS.iter().zip(outlines) {
        let Some((outline, position)) = placed else { continue };
        let mut source = glyph(mark.character, outline, 0.0);
        source.anchors.push(AnchorSource { name: format!("_{}", mark.place.anchor_name()), position });
        glyphs.insert(mark.character, source);
    }
    for (dotted, dotless) in DOTLESS {
        let Some(letter) = glyphs.get(&dotted) else { continue };
        // Some hands leave the dot off anyway.
        let is_short = letter.outline.bounding_box().y1 < 1.15 * x_height;
        let outline =
            split(&letter.outline).map(|split| split.letter).or(is_short.then(|| letter.outline.clone()));
        if let Some(source) = outline.map(|outline| glyph(dotless, outline, letter.advance)) {
            glyphs.entry(dotless).or_insert(source);
        }
    }
}
