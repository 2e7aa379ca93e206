//! What the glyphs of one group share: alignment zones and standard stem widths.
//!
//! Latin, Greek and Cyrillic are measured from a few typical letters, which is quicker than finding their
//! [heights](super::heights) from a sample, and tells the x-height for certain. A zone lies at the median height of
//! its flat letters, and its overshoot is how far the round ones pass that. A standard width is that of a letter's main
//! stem.

use super::{Cell, Extent, GlyphHints, quantise};
use crate::error::{Result, check_range, ensure};
use crate::font::FontMetrics;
use crate::limits::{MAX_FACE_HINTS, MAX_HINT_LENGTH, MAX_ZONE_POSITION};
use crate::shape::Rect;
use std::ops::RangeInclusive;

/// Zones on the same side whose heights are this near, in ems, are one.
pub(super) const SAME_ZONE: f32 = 0.012;
/// Round letters that pass the flat ones by more than this are of another height.
const MAX_OVERSHOOT: f32 = 0.04;
/// Letters may pass the x-height or the cap height that the font states by this much. An italic's have curls.
const MAX_CURL: f32 = 0.02;

/// A script whose zones and stem widths can be asked for by name. [`Font::glyph_face_hints`](crate::Font::glyph_face_hints)
/// gives those of any other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Script {
    /// Latin letters, figures, punctuation, and glyphs that have no character.
    #[default]
    Latin,
    /// Greek letters.
    Greek,
    /// Cyrillic letters.
    Cyrillic,
    /// Everything else. It has no zones in common.
    Other,
}

/// The blocks of Unicode whose glyphs are fitted to the zones of those scripts, ascending.
const ZONED: [(RangeInclusive<char>, Script); 11] = [
    ('\0'..='\u{36F}', Script::Latin),
    ('\u{370}'..='\u{3FF}', Script::Greek),
    ('\u{400}'..='\u{52F}', Script::Cyrillic),
    ('\u{1C80}'..='\u{1C8F}', Script::Cyrillic),
    ('\u{1D00}'..='\u{1EFF}', Script::Latin),
    ('\u{1F00}'..='\u{1FFF}', Script::Greek),
    ('\u{2000}'..='\u{218F}', Script::Latin),
    ('\u{2C60}'..='\u{2C7F}', Script::Latin),
    ('\u{A640}'..='\u{A69F}', Script::Cyrillic),
    ('\u{A720}'..='\u{A7FF}', Script::Latin),
    ('\u{FB00}'..='\u{FB06}', Script::Latin),
];

/// The letters from which one zone is measured.
struct ZoneLetters {
    flat: &'static str,
    round: &'static str,
    /// Whether their tops are measured, or their bottoms.
    is_top: bool,
}

impl ZoneLetters {
    /// The zone, unless the face has none of the letters.
    ///
    /// It lies at the height that the font has `stated`, if the letters bear that out. A roman and its italic state the
    /// same, and so get the same pixels.
    fn measure(&self, stated: Option<f32>, bounds_of: &impl Fn(char) -> Option<Rect>) -> Option<Zone> {
        let round = self.median_reach(self.round, bounds_of);
        let flat = self.median_reach(self.flat, bounds_of).or(round)?;
        let is_borne_out = |stated: &f32| {
            (-0.5 * SAME_ZONE..=MAX_CURL).contains(&(flat.min(round.unwrap_or(flat)) - stated))
        };
        let measured = flat;
        let flat = stated.map(quantise).filter(is_borne_out).unwrap_or(measured);
        let overshoot = round.map(|round| round - flat).filter(|past| (0.0..=MAX_OVERSHOOT).contains(past));
        let position = if self.is_top { flat } else { -flat };
        // Adding zero turns -0 into 0.
        let zone = Zone::new(position + 0.0, overshoot.unwrap_or(0.0), self.is_top);
        Some(Zone { slack: (measured - flat - zone.overshoot).max(0.0), ..zone })
    }

    /// How far the median of some letters reaches: upwards for a top zone, and downwards for a bottom one.
    fn median_reach(&self, letters: &str, bounds_of: &impl Fn(char) -> Option<Rect>) -> Option<f32> {
        let mut reaches: Vec<f32> = letters
            .chars()
            .filter_map(bounds_of)
            .filter(|bounds| !bounds.is_empty())
            .map(|bounds| if self.is_top { bounds.y_max } else { -bounds.y_min })
            .collect();
        reaches.sort_by(f32::total_cmp);
        reaches.get(reaches.len().saturating_sub(1) / 2).copied().map(quantise)
    }
}

impl Script {
    pub(crate) const ALL: [Self; 4] = [Self::Latin, Self::Greek, Self::Cyrillic, Self::Other];

    pub(crate) fn of(character: char) -> Self {
        ZONED.iter().find(|(range, _)| range.contains(&character)).map_or(Self::Other, |&(_, script)| script)
    }

    /// The letters for each zone: the baseline, the x-height, the cap height, then the rest.
    fn zone_letters(self) -> &'static [ZoneLetters] {
        match self {
            Self::Latin => &[
                ZoneLetters { flat: "HELZx", round: "OCoe", is_top: false },
                ZoneLetters { flat: "xzvwy", round: "oesc", is_top: true },
                ZoneLetters { flat: "HEFLZ", round: "OCG", is_top: true },
                ZoneLetters { flat: "bdhkl", round: "f", is_top: true },
                ZoneLetters { flat: "pq", round: "gjy", is_top: false },
                ZoneLetters { flat: "7", round: "0238", is_top: true },
            ],
            Self::Greek => &[
                ZoneLetters { flat: "ΒΔΖΞΕ", round: "ΘΟοσ", is_top: false },
                ZoneLetters { flat: "ιπτνκ", round: "αεο", is_top: true },
                ZoneLetters { flat: "ΓΒΕΖΗ", round: "ΘΟΩ", is_top: true },
                ZoneLetters { flat: "βθδζλ", round: "", is_top: true },
                ZoneLetters { flat: "βημρφ", round: "", is_top: false },
            ],
            Self::Cyrillic => &[
                ZoneLetters { flat: "БВЕШп", round: "ОСЭое", is_top: false },
                ZoneLetters { flat: "хпншг", round: "есоэ", is_top: true },
                ZoneLetters { flat: "БВЕПН", round: "ОСЭ", is_top: true },
                ZoneLetters { flat: "бф", round: "", is_top: true },
                ZoneLetters { flat: "рф", round: "у", is_top: false },
            ],
            Self::Other => &[],
        }
    }

    /// The letters whose main stems give the standard widths.
    fn stem_letters(self) -> &'static str {
        match self {
            Self::Latin => "noHE",
            Self::Greek => "ηοΗΕ",
            Self::Cyrillic => "поНЕ",
            Self::Other => "田日ㅁםهनก",
        }
    }
}

/// A height that many glyphs share, in ems.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Zone {
    /// Where flat letters end.
    pub position: f32,
    /// How far round letters go past that. Never negative.
    pub overshoot: f32,
    /// Letters end here at their tops, not their bottoms.
    pub is_top: bool,
    /// How much further from it, either way, the end of a letter's body may lie.
    pub(crate) slack: f32,
}

impl Zone {
    /// A zone from its parts.
    pub const fn new(position: f32, overshoot: f32, is_top: bool) -> Self {
        Self { position, overshoot, is_top, slack: 0.0 }
    }
}

/// How the glyphs of a group are fitted in y.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum FaceKind {
    /// Each zone is rounded by itself.
    #[default]
    Letters,
    /// The same, but dots and other accents go to a zone too if they end in one, and stay clear of the body there.
    Sampled,
    /// Zones are rounded from the first, which is the foot, so that raised and lowered forms are equally tall.
    Small,
    /// The same, but only a glyph's outermost edges go to zones, and none of its parts is an accent.
    Ideographs,
    /// As letters, but a bar that lies where this one does always gets the same pixels.
    Operators(Extent),
    Cell(Box<Cell>),
}

/// What auto-hinting found in one script of a face, or in another group of its glyphs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FaceHints {
    pub(crate) zones: Vec<Zone>,
    /// For upright stems, then for bars.
    pub(crate) widths: [Vec<f32>; 2],
    pub(crate) kind: FaceKind,
}

impl FaceHints {
    /// Zones and standard widths of the caller's own, in ems. The first top zone is taken for the x-height.
    pub fn new(zones: &[Zone], stem_widths: &[f32], bar_widths: &[f32]) -> Result<Self> {
        ensure!(
            zones.len().max(stem_widths.len()).max(bar_widths.len()) <= MAX_FACE_HINTS,
            LimitExceeded,
            "there are more than {MAX_FACE_HINTS} zones or standard widths"
        );
        for zone in zones {
            check_range("a zone's position", zone.position, -MAX_ZONE_POSITION, MAX_ZONE_POSITION)?;
            check_range("a zone's overshoot", zone.overshoot, 0.0, MAX_HINT_LENGTH)?;
        }
        for &width in stem_widths.iter().chain(bar_widths) {
            check_range("a standard width", width, 0.0, MAX_HINT_LENGTH)?;
        }
        Ok(Self {
            zones: zones.to_vec(),
            widths: [stem_widths.to_vec(), bar_widths.to_vec()],
            kind: FaceKind::Letters,
        })
    }

    /// No zones and no standard widths.
    pub(crate) const NONE: &Self =
        &Self { zones: Vec::new(), widths: [Vec::new(), Vec::new()], kind: FaceKind::Letters };

    /// Hints for outlines of which only the baseline is known. It has a usual overshoot.
    pub(crate) fn baseline() -> Self {
        Self { zones: vec![Zone::new(0.0, 0.015, false)], ..Self::default() }
    }

    /// Measures a script's usual letters. The two functions give nothing for a letter that the face lacks.
    pub(crate) fn measure(
        script: Script,
        metrics: &FontMetrics,
        bounds_of: impl Fn(char) -> Option<Rect>,
        hints_of: impl Fn(char) -> Option<GlyphHints>,
    ) -> Self {
        let mut hints = Self::default();
        let stated = [None, Some(metrics.x_height), Some(metrics.cap_height)]
            .into_iter()
            .chain(std::iter::repeat(None));
        let letters = script.zone_letters().iter().zip(stated);
        for zone in letters.filter_map(|(letters, stated)| letters.measure(stated, &bounds_of)) {
            let is_same = |other: &Zone| {
                other.is_top == zone.is_top && (other.position - zone.position).abs() <= SAME_ZONE
            };
            if !hints.zones.iter().any(is_same) {
                hints.zones.push(zone);
            }
        }
        for letter in script.stem_letters().chars().filter_map(&hints_of) {
            for (widths, axis) in hints.widths.iter_mut().zip(letter.axes) {
                widths.extend(axis.main_width().filter(|width| !widths.contains(width)));
            }
        }
        hints
    }

    /// The alignment zones.
    pub fn zones(&self) -> &[Zone] {
        &self.zones
    }

    /// The standard widths of upright stems, the commonest first.
    pub fn stem_widths(&self) -> &[f32] {
        &self.widths[0]
    }

    /// The standard thicknesses of bars, the commonest first.
    pub fn bar_widths(&self) -> &[f32] {
        &self.widths[1]
    }
}
