//! A font's names and vertical metrics, and their place in a UFO.

use crate::formats::ufo::Ufo;
use anyhow::{Context, Result};
use plist::Value;
use serde::{Deserialize, Serialize};

const FONT_INFO: &str = "fontinfo.plist";

/// Lengths are in font units. An empty name is left out of the font. A project file stores these members by name.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct FontInfo {
    pub family: String,
    /// Such as `Regular`, `Light` or `Bold Italic`.
    pub style: String,
    pub designer: String,
    pub copyright: String,
    pub license: String,
    pub units_per_em: u16,
    pub ascender: f64,
    /// Negative below the baseline.
    pub descender: f64,
    pub line_gap: f64,
    pub cap_height: f64,
    pub x_height: f64,
    /// In degrees, and negative for a face that leans forwards.
    pub italic_angle: f64,
}

impl Default for FontInfo {
    fn default() -> Self {
        Self {
            family: "Untitled".into(),
            style: "Regular".into(),
            designer: String::new(),
            copyright: String::new(),
            license: String::new(),
            units_per_em: 1000,
            ascender: 800.0,
            descender: -200.0,
            line_gap: 200.0,
            cap_height: 700.0,
            x_height: 500.0,
            italic_angle: 0.0,
        }
    }
}

/// An integer or a real number, which property lists tell apart.
fn as_number(value: &Value) -> Option<f64> {
    value.as_real().or(value.as_signed_integer().map(|whole| whole as f64))
}

impl FontInfo {
    fn texts(&mut self) -> [(&'static str, &mut String); 5] {
        [
            ("familyName", &mut self.family),
            ("styleName", &mut self.style),
            ("openTypeNameDesigner", &mut self.designer),
            ("copyright", &mut self.copyright),
            ("openTypeNameLicense", &mut self.license),
        ]
    }

    fn numbers(&mut self) -> [(&'static str, &mut f64); 6] {
        [
            ("ascender", &mut self.ascender),
            ("descender", &mut self.descender),
            ("openTypeHheaLineGap", &mut self.line_gap),
            ("capHeight", &mut self.cap_height),
            ("xHeight", &mut self.x_height),
            ("italicAngle", &mut self.italic_angle),
        ]
    }

    pub fn from_ufo(ufo: &Ufo) -> Result<Self> {
        let entries = ufo.dictionary(FONT_INFO)?;
        let fault = |key: &str, wanted: &str| {
            format!("{}: {key} is not {wanted}", ufo.folder().join(FONT_INFO).display())
        };
        let mut info = Self::default();
        if let Some(value) = entries.get("unitsPerEm") {
            let units = as_number(value).filter(|units| (16.0..=16384.0).contains(units));
            let units = units.with_context(|| fault("unitsPerEm", "a number from 16 to 16384"))?;
            let scale = units / f64::from(info.units_per_em);
            info.numbers().into_iter().for_each(|(_, default)| *default *= scale);
            info.units_per_em = units.round() as u16;
        }
        for (key, text) in info.texts() {
            if let Some(value) = entries.get(key) {
                value.as_string().with_context(|| fault(key, "a string"))?.clone_into(text);
            }
        }
        for (key, number) in info.numbers() {
            if let Some(value) = entries.get(key) {
                *number = as_number(value).with_context(|| fault(key, "a number"))?;
            }
        }
        Ok(info)
    }

    pub(super) fn write_ufo(&self, ufo: &mut Ufo) -> Result<()> {
        let mut entries = ufo.dictionary(FONT_INFO)?;
        let mut info = Self { line_gap: self.line_gap.round(), ..self.clone() };
        for (key, text) in info.texts().into_iter().filter(|(_, text)| !text.is_empty()) {
            entries.insert(key.into(), text.as_str().into());
        }
        for (key, &mut number) in info.numbers() {
            entries.insert(
                key.into(),
                if number.fract() == 0.0 { (number as i64).into() } else { number.into() },
            );
        }
        // Compilers derive these in ways of their own, which would give the UFO another line than the TrueType font.
        let line = [
            ("openTypeHheaAscender", self.ascender),
            ("openTypeHheaDescender", self.descender),
            ("openTypeOS2TypoAscender", self.ascender),
            ("openTypeOS2TypoDescender", self.descender),
            ("openTypeOS2TypoLineGap", self.line_gap),
        ];
        for (key, length) in line {
            entries.insert(key.into(), (length.round() as i64).into());
        }
        entries.insert("unitsPerEm".into(), self.units_per_em.into());
        entries.insert("openTypeOS2WeightClass".into(), self.weight_class().into());
        entries.sort_keys();
        ufo.set_property_list(FONT_INFO, entries)
    }

    /// The weight that the style's name stands for, from 100 to 900.
    pub fn weight_class(&self) -> u16 {
        // A name comes before any other that it contains.
        const WEIGHTS: [(&str, u16); 13] = [
            ("hairline", 100),
            ("thin", 100),
            ("extralight", 200),
            ("ultralight", 200),
            ("light", 300),
            ("medium", 500),
            ("semibold", 600),
            ("demibold", 600),
            ("extrabold", 800),
            ("ultrabold", 800),
            ("bold", 700),
            ("black", 900),
            ("heavy", 900),
        ];
        let style = self.style.to_lowercase().replace([' ', '-'], "");
        WEIGHTS.into_iter().find(|(name, _)| style.contains(name)).map_or(400, |(_, class)| class)
    }
}
