//! Finds the glyphs whose advances are equal on purpose: monospaced letters, tabular figures and the signs set with them.

use super::repertoire::{CURRENCIES, DIGIT_SETS, OPERATORS, Role, Roles};
use crate::font::Typeface;
use crate::profile::Script;
use std::collections::BTreeSet;

/// A script is monospaced if this share of its letters have one advance. Digraphs, and in some fonts m and w, differ.
const MONOSPACED_SHARE: f32 = 0.8;
/// Fewer glyphs than this may share an advance by chance.
const LEAST_ALIKE: usize = 3;
const LEAST_OPERATORS: usize = 4;
/// In ems. Advances that are meant to be equal may differ by a rounding.
const TOLERANCE: f32 = 0.0015;
/// Only a grid makes one of these as wide as an ordinary letter or figure.
const NARROW_OR_WIDE: &str = "1¹₁ijlmwIJMWжшщюЖШЩЮιωΙΜաԱლ";

/// A glyph's present width, in ems.
#[derive(Clone, Copy)]
struct Width {
    glyph: u32,
    character: char,
    advance: f32,
}

/// The glyphs that keep their advances.
#[derive(Default)]
pub(super) struct FixedWidths {
    pub glyphs: BTreeSet<u32>,
    pub is_monospaced: bool,
}

impl FixedWidths {
    /// `has_room` says whether a glyph's advance is wider than its ink. If none is, the ink explains any equality.
    pub fn new(face: &Typeface, roles: &Roles, has_room: impl Fn(u32) -> bool) -> Self {
        let widths = |is_wanted: &dyn Fn(&Role) -> bool| {
            let wanted = roles.iter().filter(|(_, role)| is_wanted(role));
            let widths = wanted.map(|(&glyph, role)| Width {
                glyph,
                character: role.character,
                advance: face.advance(glyph),
            });
            let mut widths: Vec<Width> = widths.filter(|width| width.advance > 0.0).collect();
            widths.sort_by(|a, b| a.advance.total_cmp(&b.advance));
            widths
        };
        let is_spaced = |alike: &[Width]| alike.iter().any(|width| has_room(width.glyph));
        let is_grid = |alike: &[Width]| {
            let telling = alike.iter().filter(|width| NARROW_OR_WIDE.contains(width.character)).count();
            alike.len() >= LEAST_ALIKE && (1..alike.len()).contains(&telling) && is_spaced(alike)
        };
        let is_monospaced = |is_wanted: &dyn Fn(&Role) -> bool| {
            let letters = widths(&|role| is_wanted(role) && !role.is_alternate && role.base.is_none());
            let alike = around_median(&letters);
            let is_most = alike.len() as f32 >= MONOSPACED_SHARE * letters.len() as f32;
            (!letters.is_empty()).then(|| is_most && is_grid(alike))
        };

        // A coding font may draw its rarer letters twice as wide, so the basic ones decide for all.
        let basic = is_monospaced(&|role| role.character.is_ascii_alphabetic());
        if basic.or_else(|| is_monospaced(&Role::is_letter)) == Some(true) {
            let glyphs = widths(&|_| true).iter().map(|width| width.glyph).collect();
            return Self { glyphs, is_monospaced: true };
        }
        let mut fixed = widths(&|role| role.is_tabular);
        fixed.retain(|width| has_room(width.glyph));
        for &script in Script::ALL {
            let is_in_script = |role: &Role| role.script == Some(script);
            if is_monospaced(&is_in_script) == Some(true) {
                fixed.extend(widths(&is_in_script));
            }
        }
        let signs = widths(&|role| OPERATORS.contains(role.character) || CURRENCIES.contains(role.character));
        for set in DIGIT_SETS {
            let figures = widths(&|role| set.contains(role.character));
            // Proportional figures may lie next to the tabular ones, and lengthen their run.
            for alike in alike_runs(&figures).map(around_median) {
                if distinct(alike) == distinct(&figures) && is_grid(alike) {
                    fixed.extend(alike);
                    fixed.extend(signs.iter().filter(|sign| is_alike(sign, &alike[alike.len() / 2])));
                }
            }
        }
        let operators = widths(&|role| OPERATORS.contains(role.character));
        let aligned =
            alike_runs(&operators).filter(|alike| distinct(alike) >= LEAST_OPERATORS && is_spaced(alike));
        let glyphs = fixed.iter().chain(aligned.flatten()).map(|width| width.glyph).collect();
        Self { glyphs, is_monospaced: false }
    }
}

fn is_alike(a: &Width, b: &Width) -> bool {
    (a.advance - b.advance).abs() <= TOLERANCE
}

fn alike_runs(ascending: &[Width]) -> impl Iterator<Item = &[Width]> {
    ascending.chunk_by(is_alike)
}

/// The widths that are like the middle one.
fn around_median(ascending: &[Width]) -> &[Width] {
    let Some(median) = ascending.get(ascending.len() / 2) else { return &[] };
    let start = ascending.partition_point(|width| width.advance < median.advance - TOLERANCE);
    let end = ascending.partition_point(|width| width.advance <= median.advance + TOLERANCE);
    &ascending[start..end]
}

/// How many characters the glyphs stand for.
fn distinct(widths: &[Width]) -> usize {
    widths.iter().map(|width| width.character).collect::<BTreeSet<char>>().len()
}
