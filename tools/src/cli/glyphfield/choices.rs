//! The library's enums as they are written on the command line.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use glyphfield::atlas::Dimensions;
use glyphfield::glyphs::KerningSource;
use glyphfield::render::{Hinting, PixelMode};

pub const HINTINGS: &[(&str, Hinting)] = &[
    ("none", Hinting::None),
    ("light", Hinting::Light),
    ("full", Hinting::Full),
    ("font", Hinting::Font),
    ("fallback", Hinting::Fallback),
];

pub const KERNINGS: &[(&str, KerningSource)] = &[
    ("font", KerningSource::Font),
    ("none", KerningSource::None),
    ("optical", KerningSource::Optical),
    ("fallback", KerningSource::Fallback),
];

pub const CELL_DIMENSIONS: &[(&str, Dimensions)] = &[
    ("none", Dimensions::Smallest),
    ("pots", Dimensions::PowerOfTwoSquare),
    ("potr", Dimensions::PowerOfTwo),
    ("square", Dimensions::AnySquare),
    ("square2", Dimensions::EvenSquare),
    ("square4", Dimensions::Square),
];

pub const MODES: &[(&str, PixelMode)] = &[
    ("grey", PixelMode::Grey),
    ("mono", PixelMode::Mono),
    ("rgb", PixelMode::Rgb),
    ("bgr", PixelMode::Bgr),
    ("vertical-rgb", PixelMode::VerticalRgb),
    ("vertical-bgr", PixelMode::VerticalBgr),
];

/// A parser for one of some named values.
pub fn one_of<T: Copy + Send + Sync>(choices: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(choices.iter().map(|choice| choice.0));
    names.try_map(|name| {
        choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or("unknown choice")
    })
}
