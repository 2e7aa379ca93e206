//! AngelCode's BMFont: as text, as the XML that PixiJS needs, and as the JSON that three.js loads. Lengths are whole
//! texels.

use super::{CodePair, Description};
use crate::formats::markup::escape_markup;
use crate::formats::png::write_png;
use anyhow::{Result, bail};
use glyphfield::atlas::AtlasGlyph;
use glyphfield::msdf::{Texels, Texture, TextureKind};
use glyphfield::render::{Pictures, RenderOptions};
use glyphfield::shape::{Point, Rect};
use serde_json::{Value, json};
use std::io::Write;

/// How far a length in texels may be from a whole number through rounding alone.
const ROUNDING: f32 = 0.01;

/// A record's keys and values, in the order that loaders which read by position expect.
type Record = Vec<(&'static str, Value)>;

struct Records {
    info: Record,
    common: Record,
    distance_field: Option<Record>,
    chars: Vec<Record>,
    kernings: Vec<Record>,
}

/// The box round a glyph's ink, in ems from the pen with y up.
fn ink(description: &Description<'_>, glyph: u32) -> Option<Rect> {
    if description.atlas.pages()[0].kind() != TextureKind::Color {
        return Some(description.font.outline(glyph).ok()?.bounds());
    }
    let options = RenderOptions::new(description.size()).with_pictures(Pictures::Color);
    let place = description.font.pixel_box(glyph, &options, Point::ZERO).ok()?;
    let ems = |texels: i32| texels as f32 / description.size();
    let right = place.left + place.width as i32;
    let bottom = place.top + place.height as i32;
    Some(Rect::new(ems(place.left), ems(-bottom), ems(right), ems(-place.top)))
}

/// The whole texels that every box has above its ink, to the right, below and to the left. They are measured, because
/// the distance range and the margin for sampling add to the padding that was asked for.
fn padding(description: &Description<'_>) -> [u32; 4] {
    let margins = |glyph: &AtlasGlyph| {
        let ink = ink(description, glyph.glyph)?;
        let plane = glyph.plane;
        let sides = [
            plane.y_max - ink.y_max,
            plane.x_max - ink.x_max,
            ink.y_min - plane.y_min,
            ink.x_min - plane.x_min,
        ];
        Some(sides.map(|margin| (margin * description.size() + ROUNDING) as u32))
    };
    let inked = description.glyphs().map(|(_, glyph)| glyph).filter(|glyph| !glyph.place.is_empty());
    let least = |a: [u32; 4], b: [u32; 4]| std::array::from_fn(|side| a[side].min(b[side]));
    inked.filter_map(margins).reduce(least).unwrap_or_default()
}

/// The user's name for the font, or else its full name. PixiJS draws with another font if this is empty.
fn face(description: &Description<'_>) -> String {
    let own_names = [4, 1, 6].into_iter().filter_map(|id| description.font.name(id));
    let mut names = description.name.map(str::to_owned).into_iter().chain(own_names);
    names.find(|name| !name.is_empty()).unwrap_or_else(|| "Untitled".to_owned())
}

fn records(description: &Description<'_>) -> Records {
    let page = &description.atlas.pages()[0];
    let metrics = description.font.metrics_at(description.size());
    let texels = |ems: f32| (ems * description.size()).round() as i32;
    let base = texels(metrics.ascender);
    let numbers = |fields: &[(&'static str, i32)]| -> Record {
        fields.iter().map(|&(key, value)| (key, value.into())).collect()
    };
    let mut info = vec![("face", face(description).into())];
    info.extend(numbers(&[("size", texels(1.0)), ("bold", 0), ("italic", 0)]));
    info.push(("charset", "".into()));
    info.extend(numbers(&[
        ("unicode", description.is_by_character.into()),
        ("stretchH", 100),
        ("smooth", 1),
        ("aa", 1),
    ]));
    info.push(("padding", json!(padding(description))));
    info.push(("spacing", json!([description.spacing, description.spacing])));
    let common = numbers(&[
        ("lineHeight", texels(metrics.line_height())),
        ("base", base),
        ("scaleW", page.width() as i32),
        ("scaleH", page.height() as i32),
        ("pages", description.pages.len() as i32),
        ("packed", 0),
    ]);
    let distance_field = description
        .is_distance()
        .then(|| vec![("fieldType", description.kind_name().into()), ("distanceRange", page.range().into())]);
    let chars = description.glyphs().map(|(code, glyph)| {
        numbers(&[
            ("id", code as i32),
            ("x", glyph.place.left),
            ("y", glyph.place.top),
            ("width", glyph.place.width as i32),
            ("height", glyph.place.height as i32),
            ("xoffset", texels(glyph.plane.x_min)),
            ("yoffset", base - texels(glyph.plane.y_max)),
            ("xadvance", texels(glyph.advance)),
            ("page", glyph.page as i32),
            ("chnl", 15),
        ])
    });
    let pairs = description.kerning_by_code().into_iter().filter(|pair| texels(pair.kern) != 0);
    let kernings = pairs.map(|CodePair { first, second, kern }| {
        numbers(&[("first", first as i32), ("second", second as i32), ("amount", texels(kern))])
    });
    Records { info, common, distance_field, chars: chars.collect(), kernings: kernings.collect() }
}

/// The character that a code stands for, unless the codes are glyph ids.
fn character(description: &Description<'_>, code: u32) -> Option<char> {
    char::from_u32(code).filter(|_| description.is_by_character)
}

/// PixiJS cuts an id to 16 bits, so characters past U+FFFF are also given as themselves.
fn records_with_letters(description: &Description<'_>) -> Records {
    let mut records = records(description);
    for (record, (code, _)) in records.chars.iter_mut().zip(description.glyphs()) {
        let letter = character(description, code).filter(|letter| letter.len_utf16() > 1);
        record.extend(letter.map(|letter| ("letter", letter.to_string().into())));
    }
    records
}

/// A value as the text and XML forms spell it.
fn spelled(value: &Value) -> String {
    match value {
        Value::String(words) => words.clone(),
        Value::Array(items) => items.iter().map(spelled).collect::<Vec<_>>().join(","),
        Value::Number(number) if number.is_f64() => (number.as_f64().unwrap_or_default() as f32).to_string(),
        other => other.to_string(),
    }
}

fn text_line(tag: &str, record: &[(&str, Value)]) -> String {
    let pair = |(key, value): &(&str, Value)| match value {
        Value::String(words) if *key != "fieldType" => {
            // The format has no escapes, so what would end the value or the line is replaced. Loaders also split at
            // equals signs, which a name can do without.
            let words = words.replace('"', "'").replace(char::is_control, " ");
            format!(" {key}=\"{}\"", if *key == "face" { words.replace('=', "-") } else { words })
        }
        other => format!(" {key}={}", spelled(other)),
    };
    format!("{tag}{}\n", record.iter().map(pair).collect::<String>())
}

pub fn bmfont_text(description: &Description<'_>) -> Vec<u8> {
    let Records { info, common, distance_field, chars, kernings } = records_with_letters(description);
    let mut text = text_line("info", &info) + &text_line("common", &common);
    for (id, file) in description.pages.iter().enumerate() {
        // PixiJS would take "32px.png" for the number 32, even in quotes.
        let is_like_a_number =
            file.trim_start_matches(['+', '-', '.']).starts_with(|c: char| c.is_ascii_digit());
        let file = if is_like_a_number { format!("./{file}") } else { file.clone() };
        text += &text_line("page", &[("id", id.into()), ("file", file.into())]);
    }
    text.extend(distance_field.map(|record| text_line("distanceField", &record)));
    for (list, item, records) in [("chars", "char", chars), ("kernings", "kerning", kernings)] {
        text += &text_line(list, &[("count", records.len().into())]);
        text.extend(records.iter().map(|record| text_line(item, record)));
    }
    text.into_bytes()
}

fn xml_element(depth: usize, tag: &str, record: &[(&str, Value)]) -> String {
    let attribute = |(key, value): &(&str, Value)| format!(" {key}=\"{}\"", escape_markup(&spelled(value)));
    format!("{}<{tag}{}/>\n", "  ".repeat(depth), record.iter().map(attribute).collect::<String>())
}

/// This is the only form in which PixiJS finds the distance field's record.
pub fn bmfont_xml(description: &Description<'_>) -> Vec<u8> {
    let Records { info, common, distance_field, chars, kernings } = records_with_letters(description);
    let mut xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<font>\n".to_owned();
    xml += &xml_element(1, "info", &info);
    xml += &xml_element(1, "common", &common);
    xml += "  <pages>\n";
    for (id, file) in description.pages.iter().enumerate() {
        xml += &xml_element(2, "page", &[("id", id.into()), ("file", file.as_str().into())]);
    }
    xml += "  </pages>\n";
    xml.extend(distance_field.map(|record| xml_element(1, "distanceField", &record)));
    for (list, item, records) in [("chars", "char", chars), ("kernings", "kerning", kernings)] {
        xml += &format!("  <{list} count=\"{}\">\n", records.len());
        xml.extend(records.iter().map(|record| xml_element(2, item, record)));
        xml += &format!("  </{list}>\n");
    }
    xml += "</font>\n";
    xml.into_bytes()
}

pub fn bmfont_json(description: &Description<'_>) -> Vec<u8> {
    let Records { info, common, distance_field, mut chars, kernings } = records(description);
    let object = |record: Record| {
        Value::Object(record.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
    };
    let mut charset = Vec::new();
    for (record, (code, glyph)) in chars.iter_mut().zip(description.glyphs()) {
        let character = character(description, code).map(String::from).unwrap_or_default();
        record.extend([("index", glyph.glyph.into()), ("char", character.as_str().into())]);
        charset.push(character);
    }
    let mut file = json!({
        "pages": description.pages,
        "info": object(info),
        "common": object(common),
        "chars": chars.into_iter().map(object).collect::<Vec<_>>(),
        "kernings": kernings.into_iter().map(object).collect::<Vec<_>>(),
    });
    file["info"]["charset"] = charset.into();
    if let Some(record) = distance_field {
        file["distanceField"] = object(record);
    }
    file.to_string().into_bytes()
}

/// Writes a mask as a PNG that is white, with the mask as its alpha. Engines tint such a page and blend it; a grey
/// one gives them opaque boxes.
pub fn write_alpha_mask(file: &mut dyn Write, mask: &Texture) -> Result<()> {
    let Texels::Bytes(levels) = mask.texels() else { bail!("only a PNG holds a mask as alpha") };
    let pixels: Vec<u8> = levels.iter().flat_map(|&level| [u8::MAX, level]).collect();
    write_png(file, mask.width(), mask.height(), 2, png::BitDepth::Eight, &pixels)
}

/// Whether two of the fonts have one name, which is all that a loader knows them by.
pub fn bmfont_faces_clash(fonts: &[Description<'_>]) -> bool {
    fonts.iter().map(face).collect::<std::collections::HashSet<_>>().len() < fonts.len()
}

/// What loaders will get wrong about this atlas as a BMFont, each with its remedy.
pub fn bmfont_warnings(description: &Description<'_>, is_grey_mask: bool) -> Vec<String> {
    let is_fraction = |texels: f32| (texels - texels.round()).abs() > ROUNDING;
    let range = description.atlas.pages()[0].range();
    let mut warnings = Vec::new();
    if is_grey_mask {
        warnings.push("BMFont loaders draw a grey mask as black boxes; give --alpha".to_owned());
    }
    if is_fraction(description.size()) {
        warnings.push(format!("BMFont rounds the size of {}; give a whole --size", description.size()));
    }
    if description.is_distance() && is_fraction(range) {
        warnings.push(format!("BMFont loaders round the range of {range} down; give a whole --pxrange"));
    }
    let is_unaligned = |(_, glyph): (u32, &AtlasGlyph)| {
        [glyph.plane.x_min, glyph.plane.y_max].into_iter().any(|side| is_fraction(side * description.size()))
    };
    if description.glyphs().any(is_unaligned) {
        warnings.push("BMFont rounds each glyph's offset; give --pxalign on".to_owned());
    }
    if description.atlas.pages()[0].range_middle() != 0.0 {
        warnings.push("BMFont loaders take the edge to be at the middle value; give --pxrange".to_owned());
    }
    warnings
}
