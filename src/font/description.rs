//! What a font says about itself: its metrics, names, axes and named instances.
//!
//! A metric that the font leaves out is measured from a letter, or given a usual value.

use super::Typeface;
use read_fonts::TableProvider;
use read_fonts::types::{NameId, Tag};

/// A font's measurements, in ems with y up. What the font leaves out is measured or given a usual value.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FontMetrics {
    /// The grid that the font was designed on.
    pub units_per_em: u32,
    /// The top of a line.
    pub ascender: f32,
    /// The bottom of a line, usually negative.
    pub descender: f32,
    /// Space to add between lines.
    pub line_gap: f32,
    /// The height of a lower-case x.
    pub x_height: f32,
    /// The height of a capital H.
    pub cap_height: f32,
    /// The top of an underline.
    pub underline_position: f32,
    /// The thickness of an underline.
    pub underline_thickness: f32,
    /// The top of a strike-through.
    pub strike_position: f32,
    /// The thickness of a strike-through.
    pub strike_thickness: f32,
    /// Degrees anticlockwise from upright, so italics are negative.
    pub italic_angle: f32,
    /// Whether the font says that all its glyphs are equally wide.
    pub is_monospaced: bool,
}

impl FontMetrics {
    /// The distance from one baseline to the next.
    pub fn line_height(&self) -> f32 {
        self.ascender - self.descender + self.line_gap
    }
}

/// The whole rows of pixels that a line of text takes.
pub(crate) struct LineRows {
    pub above_baseline: f32,
    pub height: f32,
}

impl LineRows {
    /// The lengths are in pixels, and `spacing` multiplies their sum. What is spare goes half above and half below.
    pub fn new(ascent: f32, descent: f32, gap: f32, spacing: f32) -> Self {
        let height = ((ascent + descent + gap) * spacing).round();
        Self { above_baseline: (ascent + 0.5 * (height - ascent - descent)).round(), height }
    }
}

/// A way in which a variable font varies.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Axis {
    /// Up to four letters, such as `wght`.
    pub tag: String,
    /// Its name for people, or the empty string.
    pub name: String,
    /// The least value.
    pub min: f32,
    /// The value if none is set.
    pub default: f32,
    /// The greatest value.
    pub max: f32,
}

/// An instance that a variable font's designer named.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedInstance {
    /// Such as "Semibold".
    pub name: String,
    /// Its value on each axis.
    pub coords: Vec<f32>,
}

impl Typeface {
    pub fn metrics(&self) -> FontMetrics {
        let metrics = self.font.metrics().scaled_f32(1.0);
        let style = self.font.style_metrics().scaled_f32(1.0);
        let line = metrics.h_line().filter(|line| line.ascender > line.descender);
        let x_height = self.letter_height(metrics.x_height(), 'x').unwrap_or(0.5);
        let underline = style.underline().filter(|line| line.thickness > 0.0);
        let strike = style.strike_through().filter(|line| line.thickness > 0.0);
        let underline_thickness = underline.map_or(0.05, |line| line.thickness);
        let stated_angle = style.italic_angle().map(|angle| angle.to_f32());
        FontMetrics {
            units_per_em: self.font.units_per_em().into(),
            ascender: line.map_or(0.8, |line| line.ascender),
            descender: line.map_or(-0.2, |line| line.descender),
            line_gap: line.map_or(0.0, |line| line.line_gap),
            x_height,
            cap_height: self.letter_height(metrics.cap_height(), 'H').unwrap_or(0.7),
            underline_position: underline.map_or(-0.1, |line| line.position),
            underline_thickness,
            strike_position: strike.map_or(0.5 * (x_height + underline_thickness), |line| line.position),
            strike_thickness: strike.map_or(underline_thickness, |line| line.thickness),
            italic_angle: self.slant().filter(|&slant| slant != 0.0).or(stated_angle).unwrap_or(0.0),
            is_monospaced: style.is_fixed_pitch().unwrap_or(false),
        }
    }

    /// The height that the font states, or else the top of a letter that has it.
    fn letter_height(&self, stated: Option<f32>, letter: char) -> Option<f32> {
        if let Some(height) = stated.filter(|&height| height > 0.0) {
            return Some(height);
        }
        let path = self.outline(self.glyph_for(letter)?).ok()?;
        path.commands().iter().flat_map(|command| command.points()).map(|point| point.y).reduce(f32::max)
    }

    /// This instance's value on the `slnt` axis, in degrees.
    fn slant(&self) -> Option<f32> {
        let axes = self.font.axes();
        let (index, axis) = axes.iter().enumerate().find(|(_, axis)| axis.tag() == Tag::new(b"slnt"))?;
        let coord = self.font.normalized_coords().get(index)?.to_f32();
        let coord = self.before_avar(index, coord).unwrap_or(coord);
        let end = if coord < 0.0 { axis.min_value() } else { axis.max_value() };
        Some(axis.default_value() + (end - axis.default_value()) * coord.abs())
    }

    /// Takes a coordinate back through an axis's map in `avar`, to where it is linear in the user's value.
    fn before_avar(&self, axis: usize, coord: f32) -> Option<f32> {
        let map = self.font.tables().avar().ok()?.axis_segment_maps().get(axis)?.ok()?;
        map.axis_value_maps().array_windows().find_map(|ends| {
            let [from_low, from_high] = ends.map(|end| end.from_coordinate().to_f32());
            let [low, high] = ends.map(|end| end.to_coordinate().to_f32());
            (low < high && (low..=high).contains(&coord))
                .then(|| from_low + (from_high - from_low) * (coord - low) / (high - low))
        })
    }

    /// Whether the style flags say so. Some italics state no angle.
    pub fn is_flagged_italic(&self) -> bool {
        const ITALIC_OR_OBLIQUE: u16 = 0x201;
        self.font.tables().os2().is_ok_and(|os2| os2.fs_selection().bits() & ITALIC_OR_OBLIQUE != 0)
    }

    pub fn name(&self, id: u16) -> Option<String> {
        Some(self.font.names().get(NameId::new(id))?.english_or_first()?.name().to_string())
    }

    pub fn axes(&self) -> impl Iterator<Item = Axis> {
        self.font.axes().iter().map(|axis| Axis {
            tag: axis.tag().to_string().trim_end().to_owned(),
            name: self.name(axis.name().to_u16()).unwrap_or_default(),
            min: axis.min_value(),
            default: axis.default_value(),
            max: axis.max_value(),
        })
    }

    pub fn named_instances(&self) -> impl Iterator<Item = NamedInstance> {
        self.font.named_instances().iter().map(|instance| NamedInstance {
            name: self.name(instance.subfamily_name().to_u16()).unwrap_or_default(),
            coords: instance.user_coords().collect(),
        })
    }
}
