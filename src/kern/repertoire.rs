//! Decides which of a font's glyphs are kerned.
//!
//! A glyph is kerned if its character is, or if `GSUB` can put it in the place of such a glyph. Letters and figures
//! that all have the same advance are meant to line up, and are left out.

use crate::error::Result;
use crate::font::{Substitute, Typeface};
use crate::memory;
use crate::profile::{Kind, Script};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A script is monospaced if this share of its letters have one advance. Ligatures and digraphs may differ.
const MONOSPACED_SHARE: f32 = 0.8;
/// Fewer letters than this may share an advance by chance.
const LEAST_MONOSPACED: usize = 8;
/// Figures are tabular if this many digits have one advance. Some fonts narrow the 1 alone.
const LEAST_TABULAR: usize = 9;
/// In ems. Punctuation this wide belongs to the grid of an East Asian font.
const FULL_WIDTH: f32 = 0.995;
/// Advances are compared in steps of one over this many ems.
const ADVANCE_STEPS: f32 = 1000.0;

/// How a glyph takes part in kerning.
#[derive(Clone, Copy, Debug)]
pub(super) struct Role {
    pub kind: Kind,
    pub script: Option<Script>,
    /// The character that it stands for, or is an alternate of.
    pub character: char,
    pub is_alternate: bool,
}

impl Role {
    /// For a glyph that is kerned only because the caller gave its sectors.
    pub const SYMBOL: Self = Self {
        kind: Kind::Punctuation,
        script: None,
        character: char::REPLACEMENT_CHARACTER,
        is_alternate: false,
    };

    /// Shapers split text where the script changes, so such pairs are never kerned.
    pub fn meets(&self, next: &Self) -> bool {
        self.script.zip(next.script).is_none_or(|(first, second)| first == second)
    }
}

/// The most that a glyph takes in the maps here and in the kerner's own.
const BYTES_PER_GLYPH: usize = 96;

/// The role of each glyph that stands for a kerned character and is not set on a grid.
pub(super) fn roles(face: &Typeface) -> Result<BTreeMap<u32, Role>> {
    let characters = face.try_characters()?;
    let substitutes = face.substitutes();
    memory::check_room(face.glyph_count() as usize, BYTES_PER_GLYPH)?;
    let mut roles = BTreeMap::new();
    let mut others = BTreeSet::new();
    for (character, glyph) in characters {
        match Kind::of(character) {
            Some((kind, script)) => {
                let role =
                    roles.entry(glyph).or_insert(Role { kind, script, character, is_alternate: false });
                // One glyph may serve as both a Latin and a Greek A.
                role.script = role.script.filter(|&own| Some(own) == script);
            }
            None if ('\u{E000}'..='\u{F8FF}').contains(&character) => {}
            None => drop(others.insert(glyph)),
        }
    }
    let gridded = monospaced_scripts(face, &roles);
    // Twice, for alternates of alternates such as the small capital of a local form.
    for &Substitute { from, to, .. } in
        substitutes.iter().chain(&substitutes).filter(|found| !others.contains(&found.to))
    {
        if let Some(&role) = roles.get(&from) {
            roles.entry(to).or_insert(Role { is_alternate: true, ..role });
        }
    }
    let is_monospaced = |role: &Role| role.script.is_some_and(|script| gridded.contains(&script));
    roles.retain(|&glyph, role| glyph != 0 && face.advance(glyph) > 0.0 && !is_monospaced(role));
    if gridded.contains(&Script::Latin) {
        roles.retain(|_, role| role.script.is_some());
    }

    let mut digits: HashMap<i32, BTreeSet<char>> = HashMap::new();
    for (&glyph, role) in roles.iter().filter(|(_, role)| role.kind == Kind::Figure) {
        digits.entry(advance_steps(face, glyph)).or_default().insert(role.character);
    }
    roles.retain(|&glyph, role| match role.kind {
        Kind::Figure => digits[&advance_steps(face, glyph)].len() < LEAST_TABULAR,
        Kind::Punctuation => face.advance(glyph) < FULL_WIDTH,
        Kind::Capital | Kind::Small => true,
    });
    Ok(roles)
}

fn advance_steps(face: &Typeface, glyph: u32) -> i32 {
    (face.advance(glyph) * ADVANCE_STEPS).round() as i32
}

fn monospaced_scripts(face: &Typeface, roles: &BTreeMap<u32, Role>) -> Vec<Script> {
    // A coding font may draw its rarer letters twice as wide, so the basic ones decide for all.
    let basic = roles.iter().filter(|(_, role)| role.character.is_ascii_alphabetic());
    let advances: Vec<i32> = basic.map(|(&glyph, _)| advance_steps(face, glyph)).collect();
    if advances.len() >= LEAST_MONOSPACED && advances.iter().all(|&advance| advance == advances[0]) {
        return Script::ALL.to_vec();
    }
    let is_monospaced = |script: &Script| {
        let mut counts: HashMap<i32, usize> = HashMap::new();
        for (&glyph, _) in roles.iter().filter(|(_, role)| role.script == Some(*script)) {
            *counts.entry(advance_steps(face, glyph)).or_default() += 1;
        }
        let commonest = counts.values().copied().max().unwrap_or(0);
        let letters: usize = counts.values().sum();
        commonest >= LEAST_MONOSPACED && commonest as f32 >= MONOSPACED_SHARE * letters as f32
    };
    Script::ALL.iter().copied().filter(is_monospaced).collect()
}
