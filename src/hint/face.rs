//! What the glyphs of one script share: alignment zones and standard stem widths.

use super::{GlyphHints, quantise};
use crate::error::{Result, check_range, ensure};
use crate::limits::{MAX_FACE_HINTS, MAX_HINT_LENGTH, MAX_ZONE_POSITION};
use crate::shape::Rect;
use std::ops::RangeInclusive;

/// Zones on the same side whose heights are this near, in ems, are one.
const SAME_ZONE: f32 = 0.012;
/// Round letters that pass the flat ones by more than this are of another height.
const MAX_OVERSHOOT: f32 = 0.04;

/// A group of glyphs that share zones and stem widths.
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
    /// Everything else, which is fitted by its stems alone.
    Other,
}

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

/// The letters that show one zone: flat ones, round ones, and whether it is their tops that do.
type ZoneLetters = (&'static str, &'static str, bool);

impl Script {
    pub(crate) const ALL: [Self; 4] = [Self::Latin, Self::Greek, Self::Cyrillic, Self::Other];

    pub(crate) fn of(character: char) -> Self {
        ZONED.iter().find(|(range, _)| range.contains(&character)).map_or(Self::Other, |&(_, script)| script)
    }

    /// The characters of the scripts that have zones, ascending.
    pub(crate) fn zoned_characters() -> impl Iterator<Item = char> {
        ZONED.into_iter().flat_map(|(range, _)| range)
    }

    /// The baseline, the x-height, then the rest.
    fn zone_letters(self) -> &'static [ZoneLetters] {
        match self {
            Self::Latin => &[
                ("HELZx", "OCoe", false),
                ("xzvwy", "oesc", true),
                ("HEFLZ", "OCG", true),
                ("bdhkl", "f", true),
                ("pq", "gjy", false),
                ("7", "0238", true),
            ],
            Self::Greek => &[
                ("ΒΔΖΞΕ", "ΘΟοσ", false),
                ("ιπτνκ", "αεο", true),
                ("ΓΒΕΖΗ", "ΘΟΩ", true),
                ("βθδζλ", "", true),
                ("βημρφ", "", false),
            ],
            Self::Cyrillic => &[
                ("БВЕШп", "ОСЭое", false),
                ("хпншг", "есоэ", true),
                ("БВЕПН", "ОСЭ", true),
                ("бф", "", true),
                ("рф", "у", false),
            ],
            Self::Other => &[],
        }
    }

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
}

impl Zone {
    /// A zone from its parts.
    pub const fn new(position: f32, overshoot: f32, is_top: bool) -> Self {
        Self { position, overshoot, is_top }
    }
}

/// What auto-hinting found in one script of a face.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FaceHints {
    pub(crate) zones: Vec<Zone>,
    /// For upright stems, then for bars.
    pub(crate) widths: [Vec<f32>; 2],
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
        stem_widths
            .iter()
            .chain(bar_widths)
            .try_for_each(|&width| check_range("a standard width", width, 0.0, MAX_HINT_LENGTH))?;
        Ok(Self { zones: zones.to_vec(), widths: [stem_widths.to_vec(), bar_widths.to_vec()] })
    }

    /// For outlines of which only the baseline is known.
    pub(crate) fn baseline() -> Self {
        Self { zones: vec![Zone::new(0.0, 0.015, false)], ..Self::default() }
    }

    /// Measures a script's usual letters. The two functions give nothing for a letter that the face lacks.
    pub(crate) fn measure(
        script: Script,
        bounds_of: impl Fn(char) -> Option<Rect>,
        hints_of: impl Fn(char) -> Option<GlyphHints>,
    ) -> Self {
        let mut hints = Self::default();
        for &(flat, round, is_top) in script.zone_letters() {
            let outwards = if is_top { 1.0 } else { -1.0 };
            let height = |letters: &str| {
                let bounds = letters.chars().filter_map(&bounds_of).filter(|bounds| !bounds.is_empty());
                let mut heights: Vec<f32> =
                    bounds.map(|bounds| if is_top { bounds.y_max } else { -bounds.y_min }).collect();
                heights.sort_by(f32::total_cmp);
                heights.get(heights.len().saturating_sub(1) / 2).copied().map(quantise)
            };
            let round = height(round);
            let Some(flat) = height(flat).or(round) else { continue };
            let overshoot = round
                .map(|round| round - flat)
                .filter(|past| (0.0..=MAX_OVERSHOOT).contains(past))
                .unwrap_or(0.0);
            let position = flat * outwards + 0.0;
            if !hints
                .zones
                .iter()
                .any(|zone| zone.is_top == is_top && (zone.position - position).abs() <= SAME_ZONE)
            {
                hints.zones.push(Zone { position, overshoot, is_top });
            }
        }
        for letter in script.stem_letters().chars().filter_map(&hints_of) {
            for (widths, axis) in hints.widths.iter_mut().zip(letter.axes) {
                let main = axis.stems.first().filter(|stem| !stem.is_serif);
                let width =
                    main.map(|stem| axis.edges[stem.upper].position - axis.edges[stem.lower].position);
                widths.extend(width.filter(|width| !widths.contains(width)));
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
