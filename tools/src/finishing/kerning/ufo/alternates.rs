//! Compiles a UFO for the kerner, which finds alternates and ligatures through `GSUB`.
//!
//! The features are not compiled. Sources name such glyphs after their letters, as in `a.sc` and `f_i`, so a
//! substitution is made up from each name.

use crate::finishing::source::FontSource;
use crate::sfnt::FontFile;
use anyhow::Result;
use glyphfield::Font;
use std::collections::BTreeMap;
use write_fonts::tables::gsub::{Gsub, SingleSubst, SubstitutionLookup};
use write_fonts::tables::layout::{
    Feature, FeatureList, FeatureRecord, Lookup, LookupFlag, LookupList, ScriptList,
};
use write_fonts::types::{GlyphId16, Tag};

/// The suffixes of tabular, raised, lowered and vertical forms, which are not kerned.
const UNKERNED_SUFFIXES: [&str; 20] = [
    "denominator",
    "dnom",
    "full",
    "fwid",
    "inf",
    "inferior",
    "numerator",
    "numr",
    "ordn",
    "sinf",
    "subs",
    "sup",
    "superior",
    "sups",
    "tab",
    "tf",
    "tnum",
    "tosf",
    "vert",
    "vrt2",
];

/// The names of the glyphs that the one of this name may replace, the likeliest first.
fn bases(name: &str) -> Option<[String; 2]> {
    let mut parts = name.split('.');
    let stem = parts.next()?;
    let is_kerned = parts.all(|suffix| !UNKERNED_SUFFIXES.contains(&suffix));
    // In a name such as k_ssa-deva, the script's suffix holds for every part.
    let (letters, script) = stem.split_at(stem.find('-').unwrap_or(stem.len()));
    is_kerned.then_some([stem.to_owned(), format!("{}{script}", letters.split('_').next()?)])
}

pub fn compile_for_kerning(source: &FontSource) -> Result<Font> {
    let ids = source.ids();
    let mut alternates: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (id, glyph) in source.glyphs.iter().enumerate() {
        let mut found = bases(&glyph.name).into_iter().flatten().filter_map(|name| ids.get(&*name));
        if let Some(&base) = found.find(|&&base| base != id) {
            alternates.entry(base).or_default().push(id);
        }
    }
    // A subtable gives each glyph one substitute, so the second has every glyph's second alternate, and so on.
    let most = alternates.values().map(Vec::len).max().unwrap_or(0);
    let subtable = |rank: usize| {
        let pairs = alternates.iter().filter_map(|(&base, ids)| Some([base, *ids.get(rank)?]));
        let (bases, alternates): (Vec<_>, Vec<_>) =
            pairs.map(|ids| ids.map(|id| GlyphId16::new(id as u16)).into()).unzip();
        SingleSubst::format_2(bases.into(), alternates)
    };
    let lookup =
        SubstitutionLookup::Single(Lookup::new(LookupFlag::empty(), (0..most).map(subtable).collect()));
    let features = FeatureList::new(vec![FeatureRecord::new(Tag::new(b"salt"), Feature::new(None, vec![0]))]);
    let bytes = source.to_truetype()?;
    let mut file = FontFile::parse(&bytes)?;
    file.set_table(b"GSUB", &Gsub::new(ScriptList::default(), features, LookupList::new(vec![lookup])))?;
    Ok(Font::new(file.build_unverified(), 0)?)
}
