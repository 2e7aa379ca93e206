//! A layer's painterly marks: contour lines, hatching and brush strokes.

use super::keyframes::Keyed;
use super::layer::Ink;
use super::reader::{ANY, POSITIVE, Place, SHARE, Table};
use crate::limits::{MAX_SCENE_NUMBER, MIN_MARK_SPACING};
use anyhow::Result;
use glyphfield::painterly::{MarkKind, Marks};

const KINDS: [(&str, MarkKind); 3] =
    [("contours", MarkKind::Contours), ("hatching", MarkKind::Hatching), ("brush", MarkKind::Brush)];

/// A key that takes keyframes, and the field that it sets.
struct Setting {
    keyed: Keyed,
    set: fn(Marks, f32) -> Marks,
}

pub(super) struct KeyedMarks {
    pub place: Place,
    fixed: Marks,
    ink: Ink,
    settings: Vec<Setting>,
}

impl KeyedMarks {
    /// Only the keys that mean something to the kind are known, so that no other is ignored in silence.
    pub fn read(table: &Table) -> Result<Self> {
        let mut fixed = Marks::new(table.required("kind")?.choice(&KINDS)?);
        fixed.spacing = table.number("spacing", MIN_MARK_SPACING..=MAX_SCENE_NUMBER, fixed.spacing)?;
        let mut settings = Vec::new();
        let mut read = |key, range, set| {
            if table.get(key).is_some() {
                settings.push(Setting { keyed: Keyed::read_number(table, key, range, 0.0)?, set });
            }
            anyhow::Ok(())
        };
        read("outer", ANY, Marks::with_outer)?;
        read("inner", ANY, Marks::with_inner)?;
        read("outer_fade", POSITIVE, Marks::with_outer_fade)?;
        read("inner_fade", POSITIVE, Marks::with_inner_fade)?;
        read("width", POSITIVE, Marks::with_width)?;
        read("shading", SHARE, Marks::with_shading)?;
        read("light", ANY, |marks, degrees| marks.with_light(degrees.to_radians()))?;
        if fixed.kind != MarkKind::Contours {
            read("angle", ANY, |marks, degrees| marks.with_angle(degrees.to_radians()))?;
        }
        if fixed.kind == MarkKind::Hatching {
            read("relief", ANY, Marks::with_relief)?;
        }
        if fixed.kind == MarkKind::Brush {
            read("length", POSITIVE, Marks::with_length)?;
        } else {
            read("phase", ANY, Marks::with_phase)?;
        }
        let marks = Self { place: table.whole.place.clone(), fixed, ink: Ink::read(table)?, settings };
        for time in marks.settings.iter().flat_map(|setting| setting.keyed.times()) {
            marks.place.blame(marks.at(time, 0).check())?;
        }
        marks.place.blame(marks.at(0.0, 0).check())?;
        Ok(marks)
    }

    pub fn at(&self, time: f32, seed: u32) -> Marks {
        let fixed = self.fixed.with_color(self.ink.at(time)).with_seed(seed);
        self.settings.iter().fold(fixed, |marks, setting| (setting.set)(marks, setting.keyed.number(time)))
    }
}
