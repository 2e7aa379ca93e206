//! Makes one shape of the glyphs of a line that touch, for effects that would show where each of them ends.
//!
//! An outline round each letter of an Arabic word draws a bar across every join, and thinner letters come apart.

#[cfg(feature = "text")]
use super::scripts::starts_in_joined_script;
use super::{Layout, LayoutGlyph};
use crate::error::{Result, optional};
use crate::field::ExactField;
use crate::limits::MAX_JOINED_GLYPHS;
use crate::memory;
use crate::render::Effect;
use crate::shape::{FillRule, Path, Point, Rect, Shape, Transform};
use std::ops::Range;

/// A build without `text` makes no layout.
#[cfg(not(feature = "text"))]
fn starts_in_joined_script(_: &str) -> bool {
    false
}

/// Glyphs whose boxes are nearer than this may touch, in ems.
const TOUCHING: f32 = 1.0 / 256.0;

/// Glyphs that are drawn as one shape.
#[derive(Clone, Debug)]
pub(super) struct Joined {
    pub glyphs: Range<usize>,
    /// In the layout's own ems, with y up.
    pub field: ExactField,
    /// Where the field's origin lies in the layout.
    pub origin: Point,
}

/// Glyphs that have been found to touch so far.
struct Group {
    glyphs: Range<usize>,
    origin: Point,
    outlines: Path,
    bounds: Rect,
}

impl Layout {
    /// A line's groups of two or more glyphs, in order. There are none unless the effect needs them.
    pub(super) fn joined(&self, line: usize) -> Result<&[Joined]> {
        if self.render.effect != Effect::Outline && self.render.embolden >= 0.0 {
            return Ok(&[]);
        }
        let kept = &self.details[line].joined;
        Ok(match kept.get() {
            Some(joined) => joined,
            None => self.join(self.lines[line].glyphs.clone()).map(|joined| kept.get_or_init(|| joined))?,
        })
    }

    fn join(&self, glyphs: Range<usize>) -> Result<Vec<Joined>> {
        let mut joined = Vec::new();
        let mut open: Option<Group> = None;
        for index in glyphs {
            let glyph = &self.glyphs[index];
            let shape = self.shape_of(glyph)?;
            if let (Some(group), Some(shape)) = (&mut open, &shape)
                && self.add_if_touching(group, glyph, shape)?
            {
                continue;
            }
            memory::extend(&mut joined, open.take().map(finish).transpose()?.flatten())?;
            if let Some(shape) = shape.filter(|shape| !shape.is_empty()) {
                let origin = self.drawn_at(glyph);
                let mut group =
                    Group { glyphs: index..index, origin, outlines: Path::new(), bounds: Rect::NOTHING };
                self.add(&mut group, glyph, &shape)?;
                open = Some(group);
            }
        }
        memory::extend(&mut joined, open.map(finish).transpose()?.flatten())?;
        Ok(joined)
    }

    /// A picture has none, and nor has a glyph of a saved cache.
    fn shape_of(&self, glyph: &LayoutGlyph) -> Result<Option<Shape>> {
        if glyph.is_hidden || glyph.is_picture {
            return Ok(None);
        }
        let options = self.styles.setting(glyph.style as usize).render_options(&self.render, glyph.direction);
        optional(self.styles.fonts[glyph.font as usize].fitted_shape(glyph.glyph, &options))
    }

    /// The cache puts a level glyph on a whole row.
    fn drawn_at(&self, glyph: &LayoutGlyph) -> Point {
        let is_level = glyph.direction.y == 0.0 && self.render.transform == Transform::IDENTITY;
        Point::new(glyph.position.x, if is_level { glyph.position.y.round() } else { glyph.position.y })
    }

    /// From a glyph's own ems to its group's.
    fn to_group(&self, group: &Group, glyph: &LayoutGlyph) -> Transform {
        let setting = self.styles.setting(glyph.style as usize);
        let scale = setting.size / self.render.size;
        let Point { x, y } = (self.drawn_at(glyph) - group.origin) * (1.0 / self.render.size);
        setting.transform(glyph.direction).then(&Transform {
            dx: x,
            dy: -y,
            ..Transform::scale(scale, scale)
        })
    }

    /// A mark always joins the group, since the letters on both sides of it may touch.
    fn add_if_touching(&self, group: &mut Group, glyph: &LayoutGlyph, shape: &Shape) -> Result<bool> {
        let thickening = |glyph: &LayoutGlyph| self.styles.setting(glyph.style as usize).thickening();
        let margin = TOUCHING + 2.0 * (thickening(glyph) + self.render.embolden).max(0.0) / self.render.size;
        let bounds = self.to_group(group, glyph).apply_to_rect(shape.bounds()).grown(margin);
        let touches = (glyph.advance == 0.0 || (!shape.is_empty() && bounds.touches(&group.bounds)))
            && thickening(glyph) == thickening(&self.glyphs[group.glyphs.start])
            && self.can_share_shape(&self.glyphs[group.glyphs.end - 1], glyph)
            && group.glyphs.len() < MAX_JOINED_GLYPHS;
        if touches {
            self.add(group, glyph, shape)?;
        }
        Ok(touches)
    }

    /// One shape takes several colours only in upright slices, which suit the joins of a joined script and nothing else.
    fn can_share_shape(&self, before: &LayoutGlyph, glyph: &LayoutGlyph) -> bool {
        let color = |glyph: &LayoutGlyph| self.styles.all[glyph.style as usize].color;
        color(before) == color(glyph)
            || (self.is_level() && starts_in_joined_script(&self.text[glyph.cluster as usize..]))
    }

    fn add(&self, group: &mut Group, glyph: &LayoutGlyph, shape: &Shape) -> Result<()> {
        let outline = shape.to_path().transformed(&self.to_group(group, glyph));
        if !shape.is_empty() {
            group.bounds = group.bounds.union(outline.bounds());
        }
        group.glyphs.end += 1;
        group.outlines.try_extend(outline.commands().iter().copied())
    }
}

/// One glyph is left to the cache, and so are glyphs that cross too often to be joined.
fn finish(Group { glyphs, origin, outlines, .. }: Group) -> Result<Option<Joined>> {
    if glyphs.len() < 2 {
        return Ok(None);
    }
    let field = optional(Shape::new(&outlines, FillRule::NonZero).and_then(ExactField::try_new))?;
    Ok(field.map(|field| Joined { glyphs, field, origin }))
}
