//! How composites nest, and the fields that follow from their components.

use super::{FontFile, Glyph};
use anyhow::{Result, ensure};

/// Nested composites. Real fonts stay under five, and a glyph that contains itself ends here.
pub const MAX_COMPONENT_DEPTH: usize = 16;
/// Components of a glyph at all depths together, so that nesting cannot multiply the work.
pub const MAX_COMPONENTS: usize = 1024;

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
            let parts = glyph.components.iter().filter_map(|part| all.get(usize::from(part.glyph)));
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
            is_settled &= std::mem::replace(&mut all[id], whole) == whole;
        }
        if is_settled {
            return Ok(all);
        }
    }
}

impl FontFile<'_> {
    /// Gives composites new boxes (left, bottom, right, top) and keeps their origins, after their components changed.
    pub fn resize_composites(&mut self, boxes: &[(usize, [i16; 4])]) -> Result<()> {
        const BOX_IN_HEAD: usize = 36;
        let glyphs = self.glyphs()?;
        let lengths = self.glyph_records()?.into_iter().map(<[u8]>::len);
        let starts: Vec<usize> =
            lengths.scan(0, |end, length| Some(std::mem::replace(end, *end + length))).collect();
        let long_metrics = usize::from(self.field(b"hhea", 34)?);
        for &(id, sides) in boxes {
            for (index, side) in sides.into_iter().enumerate() {
                self.set_field(b"glyf", starts[id] + 2 + 2 * index, side as u16)?;
                let whole = self.field(b"head", BOX_IN_HEAD + 2 * index)? as i16;
                let whole = if index < 2 { whole.min(side) } else { whole.max(side) };
                self.set_field(b"head", BOX_IN_HEAD + 2 * index, whole as u16)?;
            }
            let bearing = i32::from(sides[0]) - glyphs[id].sides[0];
            self.set_field(b"hmtx", 2 * id + 2 * long_metrics.min(id + 1), bearing as u16)?;
        }
        for (glyph, whole) in glyphs.iter().zip(nesting(&glyphs)?).filter(|pair| pair.0.is_composite()) {
            let needs =
                [(10, whole.points), (12, whole.contours), (28, glyph.components.len()), (30, whole.depth)];
            for (offset, needed) in needs {
                let most = self.field(b"maxp", offset)?.max(needed.try_into().unwrap_or(u16::MAX));
                self.set_field(b"maxp", offset, most)?;
            }
        }
        Ok(())
    }
}
