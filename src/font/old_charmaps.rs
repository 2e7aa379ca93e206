//! Gives Unicode characters to the glyphs of a font whose character map is in an older encoding.
//!
//! Such a map is read whole into a list, which then serves drawing, shaping, atlases and packs alike.

use super::{in_order, mac_encodings};
use crate::limits::MAX_OLD_CHARMAPS;
use read_fonts::tables::cmap::{Cmap2, CmapSubtable, PlatformId};
use read_fonts::{FontData, TableProvider};
use std::ops::RangeInclusive;

/// The characters that a symbol font may show: Latin-1 and Arabic, their punctuation, and its own private codes.
const SYMBOL_RANGES: [RangeInclusive<char>; 3] =
    [' '..='\u{6FF}', '\u{2000}'..='\u{22FF}', '\u{F000}'..='\u{FEFF}'];

/// Every character of a font that has no Unicode map, ascending, with its glyph. It is `None` for any other font.
pub(super) fn read(font: &skrifa::Font) -> Option<Vec<(char, u32)>> {
    let charmap = font.charmap();
    let mut characters = if charmap.unicode_is_symbol() {
        symbols(font)
    } else if charmap.has_unicode() && !charmap.unicode_is_mac_roman() {
        return None;
    } else {
        transcoded(font)?
    };
    characters.retain(|(_, glyph)| (1..font.num_glyphs()).contains(glyph));
    Some(in_order(characters))
}

/// A symbol font keeps its glyphs at private codes. Windows shows them for Latin-1 too, or for Arabic if the font
/// says that it is one of the old Arabic fonts. The shaper knows those fonts' layouts.
fn symbols(font: &skrifa::Font) -> Vec<(char, u32)> {
    #[cfg(feature = "text")]
    let shaper = harfrust::ShaperFont::new(font);
    #[cfg(feature = "text")]
    let glyph_for = |character: char| shaper.nominal_glyph(character.into());
    #[cfg(not(feature = "text"))]
    let glyph_for = |character: char| font.charmap().map_unicode(character);

    let listed = font.charmap().unicodes().take(1 << 16).filter_map(|(code, _)| char::from_u32(code));
    let candidates = SYMBOL_RANGES.into_iter().flatten().chain(listed);
    candidates.filter_map(|character| Some((character, glyph_for(character)?.to_u32()))).collect()
}

/// The characters of the subtables whose encodings are known. Windows' come last in the font and first here, so they
/// win where two have a character.
fn transcoded(font: &skrifa::Font) -> Option<Vec<(char, u32)>> {
    let cmap = font.tables().cmap().ok()?;
    let known = cmap.encoding_records().iter().rev().filter_map(|record| {
        let subtable = record.subtable(cmap.offset_data()).ok()?;
        Some((Encoding::of(record.platform_id(), record.encoding_id(), subtable.language())?, subtable))
    });
    let mut characters = Vec::new();
    for (encoding, subtable) in known.take(MAX_OLD_CHARMAPS) {
        let glyph_for = |code: u16| match &subtable {
            CmapSubtable::Format2(table) => map_mixed_width(table, code),
            _ => subtable.map_codepoint(code).map(|glyph| glyph.to_u32()),
        };
        let entry = |code: u16| {
            let glyph = glyph_for(code).filter(|&glyph| glyph != 0)?;
            Some((encoding.decode(code)?, glyph))
        };
        characters.extend((0..=encoding.last_code()).filter_map(entry));
    }
    Some(characters)
}

/// Looks a code up in a subtable of format 2, whose codes have one byte or two. read-fonts reads only its header.
fn map_mixed_width(table: &Cmap2<'_>, code: u16) -> Option<u32> {
    let data: FontData<'_> = table.offset_data();
    let [high, low] = code.to_be_bytes();
    // A key is the offset of a sub-header. The first sub-header is that of the one-byte codes.
    let key = table.sub_header_keys().get(usize::from(if high == 0 { low } else { high }))?.get();
    if (key == 0) != (high == 0) {
        return None;
    }
    let sub_header = table.sub_header_keys_byte_range().end + usize::from(key);
    let [first_code, count, delta, range_offset] =
        [0, 2, 4, 6].map(|at| data.read_at::<u16>(sub_header + at).ok());
    let index = u16::from(low).checked_sub(first_code?).filter(|&index| Some(index) < count)?;
    // The range's offset counts from the field that holds it.
    let place = sub_header + 6 + usize::from(range_offset?) + 2 * usize::from(index);
    let glyph = data.read_at::<u16>(place).ok().filter(|&glyph| glyph != 0)?;
    Some(glyph.wrapping_add(delta?).into())
}

enum Encoding {
    /// ASCII, and then these characters.
    OneByte(&'static str),
    #[cfg(feature = "cjk-encodings")]
    EastAsian(super::cjk_encodings::Encoding),
}

impl Encoding {
    fn of(platform: PlatformId, id: u16, language: u32) -> Option<Self> {
        #[cfg(feature = "cjk-encodings")]
        if let Some(encoding) = super::cjk_encodings::Encoding::of(platform, id) {
            return Some(Self::EastAsian(encoding));
        }
        mac_encodings::upper_half(id, language)
            .filter(|_| platform == PlatformId::Macintosh)
            .map(Self::OneByte)
    }

    fn last_code(&self) -> u16 {
        if matches!(self, Self::OneByte(_)) { u8::MAX.into() } else { u16::MAX }
    }

    fn decode(&self, code: u16) -> Option<char> {
        let character = match self {
            _ if code < 0x80 => char::from(code as u8),
            Self::OneByte(upper_half) => upper_half.chars().nth(usize::from(code) - 0x80)?,
            #[cfg(feature = "cjk-encodings")]
            Self::EastAsian(encoding) => encoding.decode(code)?,
        };
        (character != char::REPLACEMENT_CHARACTER).then_some(character)
    }
}
