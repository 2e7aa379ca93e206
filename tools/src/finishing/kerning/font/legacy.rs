//! Looks after the pairs in a `kern` or `kerx` table, which shapers read only for a script that `GPOS` does not kern.

use super::layout::{DEFAULT_SCRIPT, Layout};
use super::{HEBREW, ScriptCode, dump, script_tags};
use crate::finishing::kerning::input::Kerning;
use crate::finishing::kerning::pairs::{Pair, distinct, font_pairs};
use crate::sfnt::FontFile;
use anyhow::Result;
use glyphfield::Font;
use std::collections::BTreeSet;
use write_fonts::tables::gpos::{PairPos, PairSet, PairValueRecord, ValueRecord};
use write_fonts::types::GlyphId16;

const TABLES: [&[u8; 4]; 2] = [b"kern", b"kerx"];
/// Pairs in a subtable of `GPOS`. Each takes at most ten bytes, and offsets reach 64 kB.
const PAIRS_PER_GPOS_SUBTABLE: usize = 6000;
/// Pairs in a subtable of `kern`, whose length has 16 bits.
const PAIRS_PER_KERN_SUBTABLE: usize = 10_920;
const KERN_PAIR_BYTES: usize = 6;
const KERN_HEADER_BYTES: usize = 14;
const HORIZONTAL: usize = 1;

fn legacy_pairs(file: &FontFile, kerning: &Kerning) -> Result<Vec<Pair>> {
    if TABLES.iter().all(|tag| file.table(tag).is_none()) {
        return Ok(Vec::new());
    }
    let mut file = file.clone();
    file.remove(b"GPOS");
    font_pairs(&Font::new(file.build_unverified(), 0)?, &kerning.scripts, kerning.table.units_per_em)
}

/// The pairs that the kerned scripts will lose by getting a `kern` feature, as subtables of `GPOS`.
pub fn subtables_to_carry(
    file: &FontFile,
    kerning: &Kerning,
    kerned: &BTreeSet<ScriptCode>,
    layout: &Layout,
) -> Result<Vec<Vec<u8>>> {
    let losing: BTreeSet<ScriptCode> =
        kerned.iter().copied().filter(|&code| !layout.kerns(&script_tags(code))).collect();
    if losing.is_empty() && layout.kerns(&[DEFAULT_SCRIPT]) {
        return Ok(Vec::new());
    }
    let mut pairs = legacy_pairs(file, kerning)?;
    pairs.retain(|pair| pair.script(&kerning.scripts).is_none_or(|script| losing.contains(&script.code)));
    let subtable = |pairs: &[Pair]| {
        let rows = || pairs.chunk_by(|a, b| a.first == b.first);
        let record = |pair: &Pair| {
            PairValueRecord::new(
                GlyphId16::new(pair.second),
                ValueRecord::new().with_x_advance(pair.units),
                ValueRecord::new(),
            )
        };
        let sets = rows().map(|row| PairSet::new(row.iter().map(record).collect()));
        dump(&PairPos::format_1(rows().map(|row| GlyphId16::new(row[0].first)).collect(), sets.collect()))
    };
    pairs.chunks(PAIRS_PER_GPOS_SUBTABLE).map(subtable).collect()
}

/// Leaves only the pairs that shapers will still read there. Without any, the table goes.
pub fn keep_only_live_pairs(
    file: &mut FontFile,
    kerning: &Kerning,
    kerned: &BTreeSet<ScriptCode>,
    layout: &Layout,
) -> Result<()> {
    let is_live = |code: ScriptCode| {
        let tags = script_tags(code);
        !kerned.contains(&code) && (layout.lists(&tags) || code == HEBREW) && !layout.kerns(&tags)
    };
    let mut pairs = legacy_pairs(file, kerning)?;
    pairs.retain(|pair| pair.script(&kerning.scripts).is_some_and(|script| is_live(script.code)));
    // This table has the left glyph first in any script.
    for pair in pairs.iter_mut().filter(|pair| pair.is_right_to_left(&kerning.scripts)) {
        std::mem::swap(&mut pair.first, &mut pair.second);
    }
    TABLES.iter().for_each(|tag| file.remove(tag));
    if !pairs.is_empty() {
        file.set(b"kern", kern_table(&distinct(pairs)));
    }
    Ok(())
}

fn kern_table(pairs: &[Pair]) -> Vec<u8> {
    let mut words = vec![0, pairs.len().div_ceil(PAIRS_PER_KERN_SUBTABLE) as u16];
    for pairs in pairs.chunks(PAIRS_PER_KERN_SUBTABLE) {
        let bytes = KERN_PAIR_BYTES * pairs.len();
        let search_steps = pairs.len().ilog2() as usize;
        let search_range = KERN_PAIR_BYTES << search_steps;
        let header = [
            0,
            KERN_HEADER_BYTES + bytes,
            HORIZONTAL,
            pairs.len(),
            search_range,
            search_steps,
            bytes - search_range,
        ];
        words.extend(header.map(|field| field as u16));
        words.extend(pairs.iter().flat_map(|pair| [pair.first, pair.second, pair.units.cast_unsigned()]));
    }
    words.into_iter().flat_map(u16::to_be_bytes).collect()
}
