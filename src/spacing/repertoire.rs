//! Decides which of a font's glyphs are spaced, and as what.
//!
//! A glyph is spaced if its character is, or if a feature for running text puts it in the place of such a glyph. Forms
//! that only a context selects are left alone, since many are drawn to touch their neighbours.

use super::accents;
use super::features::Class;
use crate::error::Result;
use crate::font::{Substitute, Typeface};
use crate::memory;
use crate::profile::{Kind, Script};
use std::collections::{BTreeMap, BTreeSet, HashMap};

const PUNCTUATION: &str = ".,:;!?¡¿‼‽-‐‑–—'\"‘’‚‛“”„‟′″«»‹›()[]{}/\\*…·\u{AD}\u{2BC}\u{37E}\u{387}";
const SYMBOLS: &str = "&@%‰§¶†‡•°©®℗™ªº№|¦^½¼¾";
/// Fonts often make these as wide as each other, or as their tabular figures.
pub(super) const OPERATORS: &str = "+−=<>×÷±¬≈≠≤≥~";
pub(super) const CURRENCIES: &str = "#$¢£¤¥€₽₹₺₴₩";
/// Each set may be tabular.
pub(super) const DIGIT_SETS: [&str; 3] = ["0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"];
/// These start with a capital and end in a small letter.
const TITLE_CASE_DIGRAPHS: &str = "ǅǈǋǲ";
const MICRO_SIGN: char = '\u{B5}';
/// An East Asian font has one of these, and sets all that is as wide on its grid.
const FULL_WIDTH_SAMPLES: &str = "一あ가";
/// The most that a glyph takes in the maps of the whole module.
const BYTES_PER_GLYPH: usize = 512;

/// What an alternate makes of the glyph that it replaces.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    SmallCapital,
    /// Raised or lowered, and smaller.
    Reduced,
    Tabular,
    Plain,
}

/// The starts of the features' tags, which also serve as the suffixes of glyph names.
const FORMS: [(Form, &[&[u8]]); 4] = [
    (Form::SmallCapital, &[b"smcp", b"c2sc", b"pcap", b"c2pc", b"sc"]),
    (Form::Reduced, &[b"sups", b"subs", b"sinf", b"numr", b"dnom", b"ordn"]),
    (
        Form::Plain,
        &[
            b"calt", b"case", b"clig", b"dlig", b"hist", b"hlig", b"liga", b"lnum", b"locl", b"onum",
            b"pnum", b"rlig", b"rvrn", b"salt", b"titl", b"zero", b"ss", b"cv", b"alt", b"lf", b"osf",
        ],
    ),
    (Form::Tabular, &[b"tnum", b"tf", b"tosf"]),
];

/// How a glyph takes part in spacing.
#[derive(Clone, Copy)]
pub(super) struct Role {
    /// Of the left and the right side. They differ in a ligature such as Th.
    pub classes: [Class; 2],
    pub script: Option<Script>,
    /// The character that it stands for, or is an alternate of.
    pub character: char,
    /// The letter without its accents, if it has any.
    pub base: Option<char>,
    pub is_alternate: bool,
    pub is_ligature: bool,
    /// Whether only the feature for tabular figures reaches it.
    pub is_tabular: bool,
}

impl Role {
    fn of(character: char, base: Option<char>) -> Option<Self> {
        let kind = Kind::of(base.unwrap_or(character));
        let mut symbols = [SYMBOLS, OPERATORS, CURRENCIES].into_iter().chain(DIGIT_SETS);
        let classes = match kind {
            _ if TITLE_CASE_DIGRAPHS.contains(character) => [Class::Capital, Class::Small],
            Some((Kind::Capital, _)) => [Class::Capital; 2],
            Some((Kind::Small, _)) => [Class::Small; 2],
            Some((Kind::Figure, _)) => [Class::Figure; 2],
            _ if character == MICRO_SIGN => [Class::Small; 2],
            _ if PUNCTUATION.contains(character) => [Class::Punctuation; 2],
            _ if symbols.any(|set| set.contains(character)) => [Class::Symbol; 2],
            _ => return None,
        };
        let script = kind.and_then(|(_, script)| script);
        Some(Self {
            classes,
            script,
            character,
            base,
            is_alternate: false,
            is_ligature: false,
            is_tabular: false,
        })
    }

    pub fn is_letter(&self) -> bool {
        self.script.is_some()
    }

    fn alternate(self, form: Form) -> Self {
        let classes = match form {
            Form::SmallCapital if self.is_letter() => [Class::SmallCapital; 2],
            Form::Reduced => [Class::Symbol; 2],
            _ => self.classes,
        };
        Self { classes, is_alternate: true, is_tabular: self.is_tabular || form == Form::Tabular, ..self }
    }

    /// Only letters count. Ligatures of other signs are arrows, fractions, keycaps and the like.
    fn ligature(self, last: Self) -> Option<Self> {
        let classes = [self.classes[0], last.classes[1]];
        let role = Self { classes, base: None, is_alternate: true, is_ligature: true, ..self };
        (self.is_letter() && last.is_letter()).then_some(role)
    }
}

pub(super) type Roles = BTreeMap<u32, Role>;

/// The role of each glyph that is spaced if it has ink. `has_ink` is asked of encoded ones, since an icon font spells
/// its ligatures with blank letters.
pub(super) fn roles(face: &Typeface, has_ink: impl Fn(u32) -> bool) -> Result<Roles> {
    let characters = face.try_characters()?;
    memory::check_room(face.glyph_count() as usize, BYTES_PER_GLYPH)?;
    let bases = accents::bases();
    let mut roles = Roles::new();
    let mut others = BTreeSet::from([0]);
    for (character, glyph) in characters {
        match Role::of(character, bases.get(&character).copied()) {
            Some(role) if has_ink(glyph) => drop(roles.entry(glyph).or_insert(role)),
            None if ('\u{E000}'..='\u{F8FF}').contains(&character) => {}
            _ => drop(others.insert(glyph)),
        }
    }
    if face.has_substitutions() {
        add_substitutes(face, &others, &mut roles);
    } else {
        add_by_name(face, &others, &mut roles);
    }
    if let Some(sample) = FULL_WIDTH_SAMPLES.chars().find_map(|character| face.glyph_for(character)) {
        roles.retain(|&glyph, role| {
            role.character.is_ascii() && !role.is_alternate || face.advance(glyph) != face.advance(sample)
        });
    }
    Ok(roles)
}

fn add_substitutes(face: &Typeface, others: &BTreeSet<u32>, roles: &mut Roles) {
    // Twice, for alternates of alternates such as the small capital of a local form.
    for &(form, features) in FORMS.iter().chain(&FORMS) {
        face.each_alternate(features, &mut |Substitute { from, to, last }| {
            let role = roles.get(&from).and_then(|role| match last {
                Some(last) => role.ligature(*roles.get(&last)?),
                None => Some(*role),
            });
            // A letter may be split into its base and a mark.
            let is_mark = face.advance(to) == 0.0 && face.advance(from) != 0.0;
            if let Some(role) = role.filter(|_| !others.contains(&to) && !is_mark) {
                roles.entry(to).or_insert(role.alternate(form));
            }
        });
    }
}

/// A font whose features are not written yet shows its alternates by names such as a.sc and f_i.
fn add_by_name(face: &Typeface, others: &BTreeSet<u32>, roles: &mut Roles) {
    let named: HashMap<String, Role> =
        face.glyph_names().filter_map(|(glyph, name)| Some((name, *roles.get(&glyph)?))).collect();
    let role_of = |name: &str| {
        let mut parts = name.split('.');
        let mut components = parts.next()?.split('_');
        let first = *named.get(components.next()?)?;
        let role = components.next_back().map_or(Some(first), |last| first.ligature(*named.get(last)?))?;
        parts.try_fold(role, |role, suffix| {
            let names_it = |tags: &[&[u8]]| tags.iter().any(|tag| suffix.as_bytes().starts_with(tag));
            FORMS.iter().find(|(_, tags)| names_it(tags)).map(|&(form, _)| role.alternate(form))
        })
    };
    for (glyph, name) in face.glyph_names().filter(|(glyph, _)| !others.contains(glyph)) {
        if let Some(role) = role_of(&name) {
            roles.entry(glyph).or_insert(role);
        }
    }
}
