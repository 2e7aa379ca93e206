//! Lists a layout's glyphs and rules one by one, for whoever draws them without a canvas.
//!
//! They come in the order that they are painted. Unlike [`pieces`](super::pieces), letters that touch are not joined.

use super::pieces::{Slices, Walk, ligature_at};
use super::rules::{Rules, Strip};
use super::{Decoration, Layout, LayoutGlyph};
use crate::error::Result;
use crate::glyphs::{Font, GlyphCache};
use crate::image::PixelBox;
use crate::render::RenderOptions;
use crate::shape::Point;

/// One glyph or rule of one layer.
pub(crate) struct Part<'a> {
    pub figure: Figure<'a>,
    /// How it is drawn, with its span's size and synthetic styles, its turn, and its layer's effect.
    pub options: RenderOptions,
    /// Its span's or its layer's, unless it takes the text's.
    pub color: Option<[u8; 4]>,
    /// It belongs to the shadow or the stroke, where a colour glyph has only its shape.
    pub is_silhouette: bool,
}

pub(crate) enum Figure<'a> {
    Glyph {
        font: &'a Font,
        glyph: &'a LayoutGlyph,
        /// Its origin on the page.
        position: Point,
        /// The part of the page where it has this colour, if it is a ligature of several.
        window: Option<PixelBox>,
    },
    Rule {
        /// On the page, before emboldening.
        strip: Strip,
        /// How far down it is moved to lie on a whole row, as bitmaps of glyphs do.
        to_row: f32,
    },
}

type Visitor<'a, 'v> = dyn FnMut(Part<'a>) -> Result<()> + 'v;

/// One of the shadow, the stroke and the text.
struct Layer<'a, 'w> {
    layout: &'a Layout,
    walk: Walk<'w>,
    /// The text has none.
    color: Option<[u8; 4]>,
}

impl Layout {
    /// Visits what [`draw`](Self::draw) would paint. The cache finds the descenders that an underline avoids.
    pub(crate) fn visit_parts<'a>(
        &'a self,
        cache: &GlyphCache,
        position: Point,
        decoration: &Decoration,
        visit: &mut Visitor<'a, '_>,
    ) -> Result<()> {
        let layers = self.layers(cache, position, decoration, None)?;
        let layer = |walk, color| Layer { layout: self, walk, color };
        let shadow = layers.shadow.map(|walk| layer(walk, Some(decoration.shadow_color)));
        let stroke = layers.stroke.map(|walk| layer(walk, Some(decoration.stroke_color)));
        for layer in [shadow, stroke, Some(layer(layers.text, None))].into_iter().flatten() {
            layer.walk.origin.checked()?;
            layer.walk.render.check()?;
            for line in 0..self.lines.len() {
                for rules in self.rules(cache, line, decoration)? {
                    layer.visit_rules(rules, visit)?;
                }
                layer.visit_glyphs(line, visit)?;
            }
        }
        Ok(())
    }
}

impl<'a> Layer<'a, '_> {
    fn part(&self, figure: Figure<'a>, options: RenderOptions, style: usize) -> Part<'a> {
        Part {
            figure,
            options,
            color: self.color.or(self.walk.color(style)),
            is_silhouette: self.color.is_some(),
        }
    }

    fn visit_rules(&self, rules: Rules, visit: &mut Visitor<'a, '_>) -> Result<()> {
        let walk = &self.walk;
        let to_row = walk.place_field(rules.origin).y - walk.place(rules.origin).y;
        // The transform's move is in ems, with y up.
        let shift = Point::new(walk.render.transform.dx, -walk.render.transform.dy) * walk.render.size;
        for mut strip in rules.strips {
            for rung in &mut strip {
                *rung = rung.map(|point| walk.place(rules.origin + point) + shift);
            }
            visit(self.part(Figure::Rule { strip, to_row }, walk.render, rules.style))?;
        }
        Ok(())
    }

    fn visit_glyphs(&self, line: usize, visit: &mut Visitor<'a, '_>) -> Result<()> {
        let layout = self.layout;
        let walk = &self.walk;
        let parted = walk.parted_ligatures(line)?;
        let ligature_of = |glyph: &LayoutGlyph| ligature_at(&parted, glyph);
        for run in
            layout.glyphs[layout.lines[line].glyphs.clone()].chunk_by(|a, b| ligature_of(a) == ligature_of(b))
        {
            let slices = ligature_of(&run[0]).map(|_| walk.slices(line, run)).transpose()?;
            for glyph in run.iter().filter(|glyph| walk.shows(glyph)) {
                let own_style = glyph.style as usize;
                let options = layout.styles.setting(own_style).render_options(&walk.render, glyph.direction);
                let font = &layout.styles.fonts[glyph.font as usize];
                let position = walk.place(glyph.position);
                for &(style, window) in slices.as_ref().map_or(&[(own_style, None)][..], Slices::as_slice) {
                    visit(self.part(Figure::Glyph { font, glyph, position, window }, options, style))?;
                }
            }
        }
        Ok(())
    }
}
