//! How composites nest, and the fields that follow from their components.

use super::file::describe;
use super::{Bbox, FontFile, Glyph};
use crate::limits::{MAX_COMPONENT_DEPTH, MAX_COMPONENTS};
use anyhow::{Context, Result, ensure};
use read_fonts::TableProvider;
use std::collections::BTreeMap;
use write_fonts::from_obj::ToOwnedTable;
use write_fonts::tables::hmtx::Hmtx;

/// What a glyph holds at all depths together.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Nesting {
    /// Zero for a simple glyph.
    pub depth: usize,
    components: usize,
    points: usize,
    contours: usize,
}

/// Each glyph's nesting. Fails if one passes the limits.
pub fn nesting(glyphs: &[Glyph]) -> Result<Vec<Nesting>> {
    let own = |glyph: &Glyph| Nesting {
        points: glyph.points.len(),
        contours: glyph.contour_ends.len(),
        ..Nesting::default()
    };
    let mut all: Vec<Nesting> = glyphs.iter().map(own).collect();
    // Each pass settles one more level.
    loop {
        let mut is_settled = true;
        for (id, glyph) in glyphs.iter().enumerate().filter(|(_, glyph)| glyph.is_composite()) {
            let parts = glyph.components.iter().filter_map(|part| all.get(part.glyph.to_u32() as usize));
            let whole = parts.fold(Nesting { depth: 1, ..Nesting::default() }, |whole, part| Nesting {
                depth: whole.depth.max(part.depth + 1),
                components: whole.components.saturating_add(part.components + 1),
                points: whole.points.saturating_add(part.points),
                contours: whole.contours.saturating_add(part.contours),
            });
            ensure!(
                whole.depth <= MAX_COMPONENT_DEPTH && whole.components <= MAX_COMPONENTS,
                "glyph {id} contains itself, or has over {MAX_COMPONENTS} components or {MAX_COMPONENT_DEPTH} levels of them"
            );
            is_settled &= all[id] == whole;
            all[id] = whole;
        }
        if is_settled {
            return Ok(all);
        }
    }
}

impl FontFile<'_> {
    /// Gives composites new bounding boxes, by glyph id, after their components changed. Their origins stay in place.
    pub fn resize_composites(&mut self, boxes: &BTreeMap<usize, Bbox>) -> Result<()> {
        let glyphs = self.glyphs()?;
        self.set_boxes(boxes)?;
        self.set_side_bearings(boxes, &glyphs)?;
        self.reserve_for_composites(&glyphs)
    }

    fn set_boxes(&mut self, boxes: &BTreeMap<usize, Bbox>) -> Result<()> {
        let mut records = Vec::new();
        for (id, record) in self.glyph_records()?.into_iter().enumerate() {
            records.push(match boxes.get(&id) {
                Some(&bbox) => record.with_box(bbox)?,
                None => record.0.to_vec(),
            });
        }
        self.set_glyph_records(&records)?;
        self.edit_head(|head| {
            for bbox in boxes.values() {
                head.x_min = head.x_min.min(bbox.x_min);
                head.y_min = head.y_min.min(bbox.y_min);
                head.x_max = head.x_max.max(bbox.x_max);
                head.y_max = head.y_max.max(bbox.y_max);
            }
        })
    }

    /// A rasteriser finds a glyph's origin from its box and its side bearing, so the two must change together.
    fn set_side_bearings(&mut self, boxes: &BTreeMap<usize, Bbox>, glyphs: &[Glyph]) -> Result<()> {
        let mut hmtx: Hmtx = describe((&*self).hmtx(), b"hmtx")?.to_owned_table();
        for (&id, bbox) in boxes {
            let bearing = match id.checked_sub(hmtx.h_metrics.len()) {
                None => &mut hmtx.h_metrics[id].side_bearing,
                Some(index) => hmtx.left_side_bearings.get_mut(index).context("the hmtx table is damaged")?,
            };
            let [origin, _] = glyphs[id].sides;
            *bearing = (i32::from(bbox.x_min) - origin) as i16;
        }
        self.set(b"hmtx", write_fonts::dump_table(&hmtx)?);
        Ok(())
    }

    /// Raises the fields of `maxp` that must cover the composites among the font's `glyphs`.
    pub fn reserve_for_composites(&mut self, glyphs: &[Glyph]) -> Result<()> {
        fn raise(field: &mut Option<u16>, needed: usize) {
            *field = (*field).max(Some(needed.try_into().unwrap_or(u16::MAX)));
        }
        let nesting = nesting(glyphs)?;
        self.edit_maxp(|maxp| {
            for (glyph, whole) in glyphs.iter().zip(nesting).filter(|(glyph, _)| glyph.is_composite()) {
                raise(&mut maxp.max_composite_points, whole.points);
                raise(&mut maxp.max_composite_contours, whole.contours);
                raise(&mut maxp.max_component_elements, glyph.components.len());
                raise(&mut maxp.max_component_depth, whole.depth);
            }
        })
    }
}
