//! The library's enums and colours as they are written on the command line.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use glyphfield::glyphs::KerningSource;
use glyphfield::render::Hinting;

pub const HINTINGS: &[(&str, Hinting)] =
    &[("none", Hinting::None), ("light", Hinting::Light), ("full", Hinting::Full), ("font", Hinting::Font)];

pub const KERNINGS: &[(&str, KerningSource)] = &[
    ("font", KerningSource::Font),
    ("none", KerningSource::None),
    ("optical", KerningSource::Optical),
    ("fallback", KerningSource::Fallback),
];

/// A parser for one of some named values.
pub fn one_of<T: Copy + Send + Sync>(choices: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(choices.iter().map(|choice| choice.0));
    names.try_map(|name| {
        choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or("unknown choice")
    })
}

/// Reads `#RGB`, `#RRGGBB`, `#RRGGBBAA`, `black`, `white` or `none`. The `#` may be left out.
pub fn color(text: &str) -> Result<[u8; 4], String> {
    let digits: Option<Vec<u8>> = text
        .trim_start_matches('#')
        .chars()
        .map(|digit| digit.to_digit(16).map(|value| value as u8))
        .collect();
    match (text, digits.as_deref()) {
        ("black", _) => Ok([0, 0, 0, 255]),
        ("white", _) => Ok([255; 4]),
        ("none", _) => Ok([0; 4]),
        (_, Some(&[red, green, blue])) => Ok([17 * red, 17 * green, 17 * blue, 255]),
        (_, Some(digits)) if matches!(digits.len(), 6 | 8) => {
            Ok([0, 2, 4, 6].map(|at| digits.get(at..at + 2).map_or(255, |pair| 16 * pair[0] + pair[1])))
        }
        _ => Err("give #RGB, #RRGGBB, #RRGGBBAA, black, white or none".into()),
    }
}
