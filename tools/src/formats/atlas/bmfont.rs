//! AngelCode's BMFont, as text and as the JSON that three.js and PixiJS load. Lengths are whole texels.

use super::Description;
use serde_json::{Value, json};

/// A record's keys and values, in the order that loaders which read by position expect.
type Record = Vec<(&'static str, Value)>;

struct Records {
    info: Record,
    common: Record,
    chars: Vec<Record>,
    kernings: Vec<Record>,
}

fn records(description: &Description<'_>) -> Records {
    let page = &description.atlas.pages()[0];
    let metrics = description.font.metrics_at(description.size);
    let texels = |ems: f32| (ems * description.size).round() as i32;
    let base = texels(metrics.ascender);
    let numbers = |fields: &[(&'static str, i32)]| -> Record {
        fields.iter().map(|&(key, value)| (key, value.into())).collect()
    };
    let mut info = vec![("face", description.font.name(4).unwrap_or_default().into())];
    info.extend(numbers(&[("size", texels(1.0)), ("bold", 0), ("italic", 0)]));
    info.push(("charset", "".into()));
    info.extend(numbers(&[
        ("unicode", description.is_by_character.into()),
        ("stretchH", 100),
        ("smooth", 1),
        ("aa", 1),
    ]));
    info.extend([("padding", json!([0, 0, 0, 0])), ("spacing", json!([0, 0]))]);
    let common = numbers(&[
        ("lineHeight", texels(metrics.line_height())),
        ("base", base),
        ("scaleW", page.width() as i32),
        ("scaleH", page.height() as i32),
        ("pages", description.pages.len() as i32),
        ("packed", 0),
    ]);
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
    let pairs = description.kerning_by_code().into_iter().filter(|pair| texels(pair.2) != 0);
    let kernings = pairs.map(|(first, second, ems)| {
        numbers(&[("first", first as i32), ("second", second as i32), ("amount", texels(ems))])
    });
    Records { info, common, chars: chars.collect(), kernings: kernings.collect() }
}

pub fn bmfont_text(description: &Description<'_>) -> Vec<u8> {
    let Records { info, common, chars, kernings } = records(description);
    let mut text = String::new();
    let mut line = |tag: &str, record: &[(&str, Value)]| {
        text += tag;
        for (key, value) in record {
            text += &match value {
                // The format has no escapes, so what would end the value or the line is replaced.
                Value::String(words) => {
                    format!(" {key}=\"{}\"", words.replace('"', "'").replace(char::is_control, " "))
                }
                other => format!(" {key}={}", other.to_string().trim_matches(['[', ']'])),
            };
        }
        text.push('\n');
    };
    line("info", &info);
    line("common", &common);
    for (id, file) in description.pages.iter().enumerate() {
        line("page", &[("id", id.into()), ("file", file.as_str().into())]);
    }
    for (list, item, records) in [("chars", "char", chars), ("kernings", "kerning", kernings)] {
        line(list, &[("count", records.len().into())]);
        records.iter().for_each(|record| line(item, record));
    }
    text.into_bytes()
}

pub fn bmfont_json(description: &Description<'_>) -> Vec<u8> {
    let Records { info, common, mut chars, kernings } = records(description);
    let object = |record: Record| {
        Value::Object(record.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
    };
    let mut charset = Vec::new();
    for (record, (code, glyph)) in chars.iter_mut().zip(description.glyphs()) {
        let character = char::from_u32(code)
            .filter(|_| description.is_by_character)
            .map(String::from)
            .unwrap_or_default();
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
    if description.is_distance() {
        file["distanceField"] = json!({"fieldType": description.kind_name(), "distanceRange": description.atlas.pages()[0].range()});
    }
    file.to_string().into_bytes()
}
