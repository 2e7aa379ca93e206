//! Moves TrueType outlines. Points keep their numbers and flags, so instructions and variations still apply.

use super::{Move, moved};
use crate::sfnt::glyf::Record;
use crate::sfnt::{Component, FontFile};
use anyhow::{Context, Result};
use read_fonts::tables::glyf::{Glyph, SimpleGlyph, SimpleGlyphFlags as Flags};
use std::collections::BTreeMap;

impl FontFile<'_> {
    pub(super) fn move_truetype_outlines(
        &mut self,
        moves: &[Move],
        components: &BTreeMap<usize, Vec<Component>>,
    ) -> Result<()> {
        let mut records = Vec::new();
        for (id, (record, change)) in self.glyph_records()?.into_iter().zip(moves).enumerate() {
            let record = moved_record(record, change.shift, components.get(&id).map(Vec::as_slice));
            records.push(record.with_context(|| format!("cannot move glyph {id}"))?);
        }
        self.set_glyph_records(&records)
    }
}

fn moved_record(record: Record, shift: i16, components: Option<&[Component]>) -> Result<Vec<u8>> {
    let Some(glyph) = record.parse()?.filter(|_| shift != 0 || components.is_some()) else {
        return Ok(record.0.to_vec());
    };
    let mut bytes = match &glyph {
        Glyph::Simple(simple) => with_first_point_moved(record.0, simple, shift).context("it is damaged")?,
        Glyph::Composite(composite) => {
            record.with_instructions(composite.instructions().unwrap_or_default(), components)?
        }
    };
    // Both kinds of glyph begin with a count of contours and the box.
    bytes[2..4].copy_from_slice(&moved(glyph.x_min(), shift)?.to_be_bytes());
    bytes[6..8].copy_from_slice(&moved(glyph.x_max(), shift)?.to_be_bytes());
    Ok(bytes)
}

/// The flag at the start of `bytes`, the number of points that share it, and the bytes after them.
fn split_flag(bytes: &[u8]) -> Option<(Flags, usize, &[u8])> {
    let (&bits, rest) = bytes.split_first()?;
    let flag = Flags::from_bits_truncate(bits);
    if !flag.contains(Flags::REPEAT_FLAG) {
        return Some((flag, 1, rest));
    }
    rest.split_first().map(|(&repeats, rest)| (flag, 1 + usize::from(repeats), rest))
}

/// Each point is stored as a step from the one before, so moving the first moves them all.
fn with_first_point_moved(record: &[u8], glyph: &SimpleGlyph, shift: i16) -> Option<Vec<u8>> {
    let (header, data) = record.split_at_checked(glyph.instructions_byte_range().end)?;
    let (flag, sharing, later_flags) = split_flag(data)?;
    let mut steps = later_flags;
    let mut flagged = sharing;
    while flagged < glyph.num_points() {
        let (_, count, rest) = split_flag(steps)?;
        flagged += count;
        steps = rest;
    }
    let is_same_or_positive = flag.contains(Flags::X_IS_SAME_OR_POSITIVE_X_SHORT_VECTOR);
    let (x, later_steps) = match (flag.contains(Flags::X_SHORT_VECTOR), is_same_or_positive) {
        (true, true) => steps.split_first().map(|(&step, rest)| (step.into(), rest))?,
        (true, false) => steps.split_first().map(|(&step, rest)| (-i16::from(step), rest))?,
        (false, true) => (0, steps),
        (false, false) => steps.split_first_chunk().map(|(&step, rest)| (i16::from_be_bytes(step), rest))?,
    };
    let shortcuts = Flags::X_SHORT_VECTOR | Flags::X_IS_SAME_OR_POSITIVE_X_SHORT_VECTOR | Flags::REPEAT_FLAG;
    let mut bytes = header.to_vec();
    bytes.push((flag - shortcuts).bits());
    // Only a glyph's first flag may say that its contours overlap.
    let shared = flag - Flags::OVERLAP_SIMPLE;
    match sharing - 1 {
        0 => {}
        1 => bytes.push((shared - Flags::REPEAT_FLAG).bits()),
        others => bytes.extend([shared.bits(), (others - 1) as u8]),
    }
    bytes.extend(&later_flags[..later_flags.len() - steps.len()]);
    bytes.extend(x.checked_add(shift)?.to_be_bytes());
    bytes.extend(later_steps);
    Some(bytes)
}
