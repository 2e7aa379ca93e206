//! What the caller asks for, with glyphs given by name.

use anyhow::{Context, Result, bail, ensure};
use glyphfield::kern::{KernOptions, SECTORS, Script};
use std::collections::BTreeSet;
use std::str::FromStr;

#[derive(Clone, Debug)]
pub struct KernSettings {
    /// The method, tightness, gaps and scripts.
    pub options: KernOptions,
    /// Whether the designer's own pairs in the kerned scripts are discarded. Otherwise they keep their values.
    pub replaces: bool,
    /// Whether the computed pairs follow the taste of the designer's, if those are kept.
    pub follows_taste: bool,
    /// Names of glyphs to leave out. One `*` in a name stands for any text.
    pub excluded_names: Vec<String>,
    pub excluded_characters: String,
    /// If a pair is given twice, the later holds.
    pub overrides: Vec<PairOverride>,
    pub sectors: Vec<NamedSectors>,
}

impl Default for KernSettings {
    fn default() -> Self {
        Self {
            options: KernOptions::default(),
            replaces: false,
            follows_taste: true,
            excluded_names: Vec::new(),
            excluded_characters: String::new(),
            overrides: Vec::new(),
            sectors: Vec::new(),
        }
    }
}

/// The ISO 15924 code of a script.
pub(super) type ScriptCode = [u8; 4];

impl KernSettings {
    /// The scripts that are kerned.
    pub fn script_codes(&self) -> BTreeSet<ScriptCode> {
        let code = |script: &Script| match script {
            Script::Latin => Some(*b"Latn"),
            Script::Greek => Some(*b"Grek"),
            Script::Cyrillic => Some(*b"Cyrl"),
            Script::Armenian => Some(*b"Armn"),
            Script::Georgian => Some(*b"Geor"),
            _ => None,
        };
        self.options.scripts.iter().filter_map(code).collect()
    }
}

/// A kern that holds over both the computed one and the designer's. Each glyph is a name or a single character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PairOverride {
    pub first: String,
    pub second: String,
    /// In font units.
    pub units: i16,
}

/// Reads a kern, also as a spreadsheet may show it.
pub(super) fn parse_units(text: &str) -> Result<i16> {
    let plain = text.trim().replace(['\u{2212}', '\u{2013}'], "-");
    // Three zeros could be a thousand.
    let whole = [".0", ".00", ",0", ",00"].iter().find_map(|zeros| plain.strip_suffix(zeros));
    let scientific = || {
        let number: f64 = plain.parse().ok().filter(|_| plain.contains(['e', 'E']))?;
        Some(number as i16).filter(|&units| f64::from(units) == number)
    };
    let units = whole.unwrap_or(&plain).parse().ok().or_else(scientific);
    units.with_context(|| format!("the kern {text:?} is not a whole number of font units, such as -80"))
}

impl FromStr for PairOverride {
    type Err = anyhow::Error;

    /// Reads `FIRST,SECOND=UNITS`. Either glyph may be a comma or an equals sign.
    fn from_str(text: &str) -> Result<Self> {
        const FORM: &str = "give two glyphs and a kern in font units, such as A,V=-80";
        let (glyphs, units) = text.rsplit_once('=').context(FORM)?;
        let (comma, _) = glyphs.char_indices().skip(1).find(|entry| entry.1 == ',').context(FORM)?;
        let [first, second] = [&glyphs[..comma], &glyphs[comma + 1..]].map(|glyph| match glyph.trim() {
            "" => glyph.to_owned(),
            name => name.to_owned(),
        });
        ensure!(!second.is_empty(), FORM);
        Ok(Self { first, second, units: parse_units(units)? })
    }
}

/// How far, in ems, a neighbour may enter a glyph's box in each sector, from the lowest up.
#[derive(Clone, Debug, PartialEq)]
pub struct NamedSectors {
    /// A name or a single character.
    pub glyph: String,
    pub left: [f32; SECTORS],
    pub right: [f32; SECTORS],
}

impl FromStr for NamedSectors {
    type Err = anyhow::Error;

    /// Reads `GLYPH=LEFT/RIGHT`, where a side is a number for each sector, or one for all.
    fn from_str(text: &str) -> Result<Self> {
        const FORM: &str = "give a glyph and its left and right sectors, such as L=0/0,0,0,.2,.2,.2,.2,.2";
        let (glyph, sides) = text.rsplit_once('=').context(FORM)?;
        let (left, right) = sides.split_once('/').context(FORM)?;
        let side = |text: &str| {
            let number =
                |word: &str| word.trim().parse().ok().with_context(|| format!("{word:?} is not a number"));
            let numbers: Vec<f32> = text.split(',').map(number).collect::<Result<_>>()?;
            match numbers[..] {
                [all] => Ok([all; SECTORS]),
                _ if numbers.len() == SECTORS => Ok(std::array::from_fn(|sector| numbers[sector])),
                _ => bail!("a side has {SECTORS} sectors, but {} numbers were given", numbers.len()),
            }
        };
        Ok(Self { glyph: glyph.to_owned(), left: side(left)?, right: side(right)? })
    }
}
