//! Stores the rules that a pack shapes text by. They are decoded when text is first laid out.

use super::compression::{compress, decompress};
use super::kerning::KERNING_STEPS;
use crate::bytes::{Reader, Writer};
use crate::error::{Result, ensure, error};
use crate::font::{GlyphNumbers, KerningPair, LayoutTable, ShapingRules, Variant};
use crate::limits::{MAX_STORED_RULE_BYTES, MAX_STORED_TABLES};
use crate::memory;

/// Stores each number as its difference from the one in the same column of the row before.
fn write_rows<const N: usize>(
    writer: &mut Writer,
    rows: impl ExactSizeIterator<Item = [i32; N]>,
) -> Result<()> {
    writer.reserve_numbers(1 + N * rows.len())?;
    let mut before = [0; N];
    writer.list(rows, |writer, row| {
        row.iter().zip(before).for_each(|(number, before)| writer.signed(number.wrapping_sub(before)));
        before = row;
    });
    Ok(())
}

fn read_rows<const N: usize, T>(
    reader: &mut Reader<'_>,
    item: impl Fn([i32; N]) -> Result<T>,
) -> Result<Vec<T>> {
    let mut row = [0_i32; N];
    reader.list(|reader| {
        for number in &mut row {
            *number = number.wrapping_add(reader.signed()?);
        }
        item(row)
    })
}

fn character(code: i32) -> Result<char> {
    char::from_u32(code as u32)
        .ok_or_else(|| error!(BadData, "the pack's rules name an impossible character"))
}

pub(super) fn write(rules: &ShapingRules) -> Result<Writer> {
    let mut writer = Writer::default();
    writer.byte(rules.kerns.into());
    writer.varint(rules.glyph_count.into());
    writer.varint(rules.tables.len() as u32);
    for LayoutTable { tag, bytes } in &rules.tables {
        writer.reserve_numbers(1)?;
        writer.bytes(tag);
        writer.long_blob(bytes)?;
    }
    write_rows(&mut writer, rules.coords.iter().map(|&coord| [coord]))?;
    write_rows(
        &mut writer,
        rules.unlisted.iter().map(|&(character, glyph)| [character as i32, glyph as i32]),
    )?;
    let variant = |&Variant { selector, character, glyph }| [selector as i32, character as i32, glyph as i32];
    write_rows(&mut writer, rules.variants.iter().map(variant))?;
    let run = |&GlyphNumbers { glyph, numbers: [advance, origin] }| [glyph as i32, advance, origin];
    write_rows(&mut writer, rules.vertical.iter().map(run))?;
    let ink = |&GlyphNumbers { glyph, numbers: [left, top, width, height] }| {
        [glyph as i32, left, top, width, height]
    };
    write_rows(&mut writer, rules.extents.iter().map(ink))?;
    if let Some(pairs) = &rules.computed_kerning {
        let row = |pair: &KerningPair| {
            [pair.left as i32, pair.right as i32, (pair.value * KERNING_STEPS).round() as i32]
        };
        write_rows(&mut writer, pairs.iter().map(row))?;
    }
    ensure!(
        writer.0.len() <= MAX_STORED_RULE_BYTES,
        LimitExceeded,
        "the font's rules for these glyphs take {} bytes; the limit is {MAX_STORED_RULE_BYTES}",
        writer.0.len()
    );
    compress(&writer.0).map(Writer)
}

pub(super) fn read(section: &[u8]) -> Result<ShapingRules> {
    let bytes = decompress(section, MAX_STORED_RULE_BYTES)?;
    let reader = &mut Reader(&bytes);
    let kerns = reader.byte()? & 1 != 0;
    let glyph_count = reader.varint()?.try_into().unwrap_or(0);
    let table_count = reader.count()?;
    ensure!(table_count <= MAX_STORED_TABLES, BadData, "the pack's rules have {table_count} tables");
    let table = |_| Ok(LayoutTable { tag: reader.array()?, bytes: memory::copy(reader.blob()?)? });
    let pair = |[left, right, value]: [i32; 3]| {
        Ok(KerningPair { left: left as u32, right: right as u32, value: value as f32 / KERNING_STEPS })
    };
    let rules = ShapingRules {
        kerns,
        glyph_count,
        tables: memory::try_collect((0..table_count).map(table))?,
        coords: read_rows(reader, |[coord]| Ok(coord))?,
        unlisted: read_rows(reader, |[code, glyph]| Ok((character(code)?, glyph as u32)))?,
        variants: read_rows(reader, |[selector, code, glyph]| {
            Ok(Variant { selector: character(selector)?, character: character(code)?, glyph: glyph as u32 })
        })?,
        vertical: read_rows(reader, |[glyph, numbers @ ..]: [i32; 3]| {
            Ok(GlyphNumbers { glyph: glyph as u32, numbers })
        })?,
        extents: read_rows(reader, |[glyph, numbers @ ..]: [i32; 5]| {
            Ok(GlyphNumbers { glyph: glyph as u32, numbers })
        })?,
        computed_kerning: (!reader.0.is_empty()).then(|| read_rows(reader, pair)).transpose()?,
    };
    let is_length = |number: &i32| number.unsigned_abs() <= u16::MAX.into();
    ensure!(
        glyph_count > 0
            && rules.unlisted.is_sorted_by(|a, b| a.0 < b.0)
            && rules.variants.is_sorted()
            && rules.computed_kerning.iter().flatten().is_sorted_by_key(|pair| (pair.left, pair.right))
            && rules.vertical.is_sorted_by_key(|run| run.glyph)
            && rules.extents.is_sorted_by_key(|ink| ink.glyph)
            && rules.extents.iter().flat_map(|ink| &ink.numbers).all(is_length),
        BadData,
        "the pack's rules contradict each other"
    );
    Ok(rules)
}
