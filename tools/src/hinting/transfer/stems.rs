//! Measures upright stems directly. Hints that work only in y never do, yet their Control Programs derive
//! the bars from the stems.

use super::estimate::Use;
use crate::hinting::interpreter::Font;
use crate::hinting::typeface::{Typeface, flatten};
use crate::hinting::vtt::Quantity;
use crate::hinting::vtt::{Axis, ControlProgram};
use kurbo::{Line, Point, Shape};

/// For each group, characters whose leftmost stroke is a plain stem at the height that is measured.
const SAMPLES: [(&str, &str); 3] = [("UpperCase", "HILPT"), ("Figure", "1"), ("LowerCase", "ilnr")];
/// In ems: above the serifs and below the bars.
const MEASURED_HEIGHT: f64 = 0.2;

/// The stem of each group, in ems.
pub(super) struct Stems([Option<f32>; 3]);

impl Stems {
    /// `instance` is the typeface's font, or another instance of it.
    pub fn measure(typeface: &Typeface, instance: &Font) -> Self {
        let height = MEASURED_HEIGHT * f64::from(typeface.em());
        let scan = Line::new((f64::from(i16::MIN), height + 0.25), (f64::from(i16::MAX), height + 0.25));
        let stem = |character: char| {
            let glyph = flatten(&instance.outline(typeface.names.glyph_of(character.into())?).ok()?);
            let points: Vec<_> =
                glyph.points.iter().map(|point| Point::new(point.x.into(), point.y.into())).collect();
            let path = glyph.path(&points);
            let mut crossings: Vec<f64> = path
                .path_segments(0.0)
                .flat_map(|segment| segment.intersect_line(scan))
                .map(|hit| hit.line_t)
                .collect();
            crossings.sort_by(f64::total_cmp);
            Some(((crossings.get(1)? - crossings[0]) * f64::from(u16::MAX)) as f32 / typeface.em())
        };
        Self(SAMPLES.map(|(_, characters)| {
            let widths: Vec<f32> = characters.chars().filter_map(stem).collect();
            (!widths.is_empty()).then(|| widths.iter().sum::<f32>() / widths.len() as f32)
        }))
    }

    /// Adds a use for each stem of the Control Program that has none, and no parent to follow.
    pub fn add_uses(&self, after: &Self, control: &ControlProgram, em: f32, uses: &mut Vec<Use>) {
        let quantity = Quantity::Length(Axis::X);
        let used: std::collections::BTreeSet<u16> = uses.iter().map(|each| each.number).collect();
        for entry in
            control.entries().filter(|entry| !used.contains(&entry.number) && entry.inheritance.is_none())
        {
            let group = SAMPLES
                .iter()
                .position(|sample| sample.0 == entry.attributes.group)
                .unwrap_or(SAMPLES.len() - 1);
            if let (["Black", "X"], Some(before), Some(after)) =
                (&entry.attributes.words()[1..3], self.0[group], after.0[group])
            {
                uses.push(Use {
                    number: entry.number,
                    quantity,
                    before: (before * em).round(),
                    after: (after * em).round(),
                });
            }
        }
    }
}
