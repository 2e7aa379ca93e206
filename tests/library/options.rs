//! The `with_*` methods of the option structs.

use crate::reference::{id, sans};
use glyphfield::ErrorKind;
use glyphfield::adf::AdfOptions;
use glyphfield::atlas::{AtlasOptions, DynamicAtlasOptions};
use glyphfield::design::{Nib, NibShape};
use glyphfield::field::{BitmapOptions, Query};
use glyphfield::glyphs::{CacheOptions, KerningSource, PackOptions};
use glyphfield::image::{Blend, Paint};
use glyphfield::kern::KernOptions;
use glyphfield::motion::{BodyOptions, LevelSetOptions, ParticleOptions};
use glyphfield::msdf::{TextureKind, TextureOptions};
use glyphfield::render::{Effect, Hinting, RenderOptions};
use glyphfield::shape::Point;
use glyphfield::spacing::SpacingOptions;
use glyphfield::text::{Decoration, LayoutOptions};
use glyphfield::trace::TraceOptions;

/// Checks that a chain of setters gives what assigning to the fields does, and that each value is a change.
macro_rules! assert_sets {
    ($start:expr, $($setter:ident: $field:ident = $value:expr),+) => {
        let mut assigned = $start;
        $(
            assert_ne!(assigned.$field, $value);
            assigned.$field = $value;
        )+
        assert_eq!($start$(.$setter($value))+, assigned);
    };
}

#[test]
fn a_setter_changes_its_own_field_and_no_other() {
    let single_channel = TextureOptions::default().with_kind(TextureKind::Sdf);
    assert_sets!(AdfOptions::default(), with_error: error = 0.01, with_range: range = 0.5);
    assert_sets!(AtlasOptions::default(), with_texture: texture = single_channel, with_spacing: spacing = 7);
    assert_sets!(BitmapOptions::default(), with_invert: invert = true, with_speck_area: speck_area = 9);
    assert_sets!(BodyOptions::default(), with_spin: spin = 2.0, with_is_fixed: is_fixed = true);
    assert_sets!(CacheOptions::default(), with_budget: budget = 1 << 20, with_phases: phases = 2);
    assert_sets!(Decoration::default(), with_underline: underline = true, with_shadow_blur: shadow_blur = 2.0);
    assert_sets!(DynamicAtlasOptions::default(), with_width: width = 100, with_max_side: max_side = 200);
    assert_sets!(KernOptions::default(), with_tightness: tightness = 1.5, with_min_gap: min_gap = 0.25);
    assert_sets!(LayoutOptions::default(), with_width: width = 300.0, with_language: language = "tr");
    assert_sets!(LevelSetOptions::default(), with_growth: growth = 0.5, with_roughness: roughness = 0.25);
    assert_sets!(Nib::new(NibShape::Round, 1.0), with_thickness: thickness = 0.5);
    assert_sets!(PackOptions::default(), with_hints: hints = false, with_kerning: kerning = KerningSource::None);
    assert_sets!(Paint::default(), with_color: color = [1, 2, 3, 4], with_blend: blend = Blend::Replace);
    assert_sets!(ParticleOptions::default(), with_wind: wind = Point::new(1.0, 2.0), with_drag: drag = 0.125);
    assert_sets!(Query::FULL, with_reach: reach = 2.0, with_detail: detail = 0.5);
    assert_sets!(RenderOptions::new(20.0), with_hinting: hinting = Hinting::Full, with_effect: effect = Effect::Glow);
    assert_sets!(SpacingOptions::default(), with_tightness: tightness = 1.5, with_ignore_widths: ignore_widths = true);
    assert_sets!(TextureOptions::default(), with_range: range = 11.0, with_is_float: is_float = true);
    assert_sets!(TraceOptions::default(), with_tolerance: tolerance = 0.75);
}

#[test]
fn a_value_from_a_setter_is_checked_when_it_is_used() {
    let font = sans();
    let options = RenderOptions::default().with_gamma(0.0);
    let error = font.render(id(&font, 'a'), &options, Point::ZERO).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    assert_eq!(error.to_string(), "gamma is 0; it must be from 0.1 to 10");
}
