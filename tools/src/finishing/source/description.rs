//! The tables that tell a system what a font is called, how it is styled, and which scripts it has.

use super::FontInfo;
use kurbo::Rect;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use write_fonts::OtRound;
use write_fonts::tables::head::MacStyle;
use write_fonts::tables::name::{Name, NameRecord};
use write_fonts::tables::os2::{Os2, SelectionFlags};
use write_fonts::types::{NameId, Tag};

/// In ems: the thickness of an underline and of a strike-through.
pub(super) const RULE_THICKNESS: f64 = 0.05;
const MAX_POSTSCRIPT_NAME_BYTES: usize = 63;

/// The bits of `ulUnicodeRange` for the blocks that people draw by hand.
const UNICODE_RANGES: [(u32, RangeInclusive<u32>); 28] = [
    (0, 0x20..=0x7E),
    (1, 0xA0..=0xFF),
    (2, 0x100..=0x17F),
    (3, 0x180..=0x24F),
    (4, 0x250..=0x2AF),
    (5, 0x2B0..=0x2FF),
    (6, 0x300..=0x36F),
    (7, 0x370..=0x3FF),
    (9, 0x400..=0x52F),
    (10, 0x530..=0x58F),
    (11, 0x590..=0x5FF),
    (13, 0x600..=0x6FF),
    (15, 0x900..=0x97F),
    (24, 0xE00..=0xE7F),
    (26, 0x10A0..=0x10FF),
    (29, 0x1E00..=0x1EFF),
    (30, 0x1F00..=0x1FFF),
    (31, 0x2000..=0x206F),
    (33, 0x20A0..=0x20CF),
    (37, 0x2190..=0x21FF),
    (38, 0x2200..=0x22FF),
    (48, 0x3000..=0x303F),
    (49, 0x3040..=0x309F),
    (50, 0x30A0..=0x30FF),
    (56, 0xAC00..=0xD7AF),
    (57, 0x1_0000..=0x10_FFFF),
    (59, 0x4E00..=0x9FFF),
    (60, 0xE000..=0xF8FF),
];
/// The bits of `ulCodePageRange`, each with letters that show that a font is meant for the code page.
const CODE_PAGES: [(u32, &str); 9] =
    [(0, "Aa"), (1, "Łł"), (2, "Бб"), (3, "Ωω"), (4, "Ğğ"), (5, "א"), (6, "ر"), (7, "Ūū"), (16, "ก")];

/// A style's name, taken apart as menus with only bold and italic buttons need it.
struct StyleLink {
    /// The words that make it a family of its own in such a menu, such as `Light`.
    distinction: String,
    is_bold: bool,
    is_italic: bool,
}

impl StyleLink {
    fn of(info: &FontInfo) -> Self {
        let is_bold = info.weight_class() == 700;
        let is_slope = |word: &str| ["italic", "oblique"].contains(&&*word.to_lowercase());
        let is_linked = |word: &str| {
            is_slope(word)
                || word.eq_ignore_ascii_case("regular")
                || is_bold && word.eq_ignore_ascii_case("bold")
        };
        let others: Vec<&str> = info.style.split_whitespace().filter(|word| !is_linked(word)).collect();
        Self {
            distinction: others.join(" "),
            is_bold,
            is_italic: info.style.split_whitespace().any(is_slope),
        }
    }

    fn name(&self) -> &'static str {
        match (self.is_bold, self.is_italic) {
            (false, false) => "Regular",
            (true, false) => "Bold",
            (false, true) => "Italic",
            (true, true) => "Bold Italic",
        }
    }
}

/// The name in printable ASCII. A name in another script leaves nothing of itself, so its checksum keeps it distinct.
fn postscript_name(info: &FontInfo) -> String {
    let plain = |name: &str| match name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "") {
        kept if name.is_ascii() && !kept.is_empty() => kept,
        kept => format!("{kept}X{:08X}", crc32fast::hash(name.as_bytes())),
    };
    let mut name = format!("{}-{}", plain(&info.family), plain(&info.style));
    if name.len() > MAX_POSTSCRIPT_NAME_BYTES {
        let checksum = format!("{:08X}", crc32fast::hash(name.as_bytes()));
        name.replace_range(MAX_POSTSCRIPT_NAME_BYTES - checksum.len().., &checksum);
    }
    name
}

pub(super) fn name_table(info: &FontInfo) -> Name {
    const WINDOWS: u16 = 3;
    const UNICODE: u16 = 1;
    const ENGLISH: u16 = 0x409;
    let link = StyleLink::of(info);
    let postscript = postscript_name(info);
    let mut names = BTreeMap::from([
        (NameId::COPYRIGHT_NOTICE, info.copyright.clone()),
        (NameId::FAMILY_NAME, format!("{} {}", info.family, link.distinction).trim_end().to_owned()),
        (NameId::SUBFAMILY_NAME, link.name().to_owned()),
        (NameId::UNIQUE_ID, format!("1.000;{postscript}")),
        (NameId::FULL_NAME, format!("{} {}", info.family, info.style)),
        (NameId::VERSION_STRING, "Version 1.000".to_owned()),
        (NameId::POSTSCRIPT_NAME, postscript),
        (NameId::DESIGNER, info.designer.clone()),
        (NameId::LICENSE_DESCRIPTION, info.license.clone()),
    ]);
    if !link.distinction.is_empty() {
        names.insert(NameId::TYPOGRAPHIC_FAMILY_NAME, info.family.clone());
        names.insert(NameId::TYPOGRAPHIC_SUBFAMILY_NAME, info.style.clone());
    }
    let record = |(id, text): (NameId, String)| NameRecord::new(WINDOWS, UNICODE, ENGLISH, id, text.into());
    Name::new(names.into_iter().filter(|(_, text)| !text.is_empty()).map(record).collect())
}

pub(super) fn mac_style(info: &FontInfo) -> MacStyle {
    let link = StyleLink::of(info);
    let flag = |is_set, flag| if is_set { flag } else { MacStyle::empty() };
    flag(link.is_bold, MacStyle::BOLD) | flag(link.is_italic, MacStyle::ITALIC)
}

/// `characters` ascend, and `ink` is the box round all glyphs. The mean width is left to the horizontal metrics.
pub(super) fn os2_table(info: &FontInfo, characters: &[char], ink: Rect) -> Os2 {
    const MEDIUM_WIDTH: u16 = 5;
    let link = StyleLink::of(info);
    let flag = |is_set, flag| if is_set { flag } else { SelectionFlags::empty() };
    let ems = |share: f64| (share * f64::from(info.units_per_em)).ot_round();
    let code = |character: Option<&char>| character.map_or(0, |&last| u32::from(last).min(0xFFFF) as u16);
    let has_any = |block: &RangeInclusive<u32>| characters.iter().any(|&each| block.contains(&each.into()));
    let ranges: u64 =
        UNICODE_RANGES.iter().filter(|(_, block)| has_any(block)).map(|(bit, _)| 1 << bit).sum();
    let has_letter = |letters: &str| letters.chars().any(|letter| characters.binary_search(&letter).is_ok());
    let pages: u32 =
        CODE_PAGES.iter().filter(|(_, letters)| has_letter(letters)).map(|(bit, _)| 1 << bit).sum();
    Os2 {
        us_weight_class: info.weight_class(),
        us_width_class: MEDIUM_WIDTH,
        y_subscript_x_size: ems(0.65),
        y_subscript_y_size: ems(0.6),
        y_subscript_y_offset: ems(0.075),
        y_superscript_x_size: ems(0.65),
        y_superscript_y_size: ems(0.6),
        y_superscript_y_offset: ems(0.35),
        y_strikeout_size: ems(RULE_THICKNESS),
        y_strikeout_position: (0.6 * info.x_height).ot_round(),
        ul_unicode_range_1: ranges as u32,
        ul_unicode_range_2: (ranges >> 32) as u32,
        ach_vend_id: Tag::new(b"NONE"),
        fs_selection: SelectionFlags::USE_TYPO_METRICS
            | flag(link.is_bold, SelectionFlags::BOLD)
            | flag(link.is_italic, SelectionFlags::ITALIC)
            | flag(!link.is_bold && !link.is_italic, SelectionFlags::REGULAR),
        us_first_char_index: code(characters.first()),
        us_last_char_index: code(characters.last()),
        s_typo_ascender: info.ascender.ot_round(),
        s_typo_descender: info.descender.ot_round(),
        s_typo_line_gap: info.line_gap.ot_round(),
        // Windows clips what lies beyond these.
        us_win_ascent: ink.y1.max(info.ascender).ot_round(),
        us_win_descent: (-ink.y0.min(info.descender)).ot_round(),
        // Windows does not offer a font that has no code page.
        ul_code_page_range_1: Some(pages.max(1)),
        ul_code_page_range_2: Some(0),
        sx_height: Some(info.x_height.ot_round()),
        s_cap_height: Some(info.cap_height.ot_round()),
        us_default_char: Some(0),
        us_break_char: Some(b' '.into()),
        us_max_context: Some(0),
        ..Os2::default()
    }
}
