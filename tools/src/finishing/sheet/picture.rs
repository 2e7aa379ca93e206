//! The picture of what was found: the levelled sheet, with each glyph boxed and labelled.

use super::Sheet;
use super::page::Shape;
use super::plane::Plane;
use super::row::Step;
use crate::formats::built_in::built_in_font;
use crate::formats::png::encode_image;
use anyhow::Result;
use glyphfield::Font;
use glyphfield::image::{Image, PixelBox, PixelFormat};
use glyphfield::render::RenderOptions;
use kurbo::{Affine, Point, Rect};

/// The cap height in the picture, in pixels, unless that would make a side longer than the most.
const CAP_HEIGHT: f64 = 56.0;
const LONGEST_SIDE: f64 = 2400.0;
const LABEL_SIZE: f32 = 20.0;

type Color = [u8; 3];
/// Neighbours take these in turn.
const GLYPH_COLORS: [Color; 2] = [[0, 90, 200], [0, 135, 60]];
const FAULT_COLOR: Color = [225, 0, 0];
const LEFT_OUT_COLOR: Color = [240, 150, 0];

struct Picture {
    image: Image,
    font: Font,
    from_sheet: Affine,
}

impl Picture {
    fn blend(&mut self, x: i32, y: i32, color: Color, coverage: u8) {
        if (x as u32) < self.image.width() && (y as u32) < self.image.height() {
            let at = y as usize * self.image.stride() + 3 * x as usize;
            for (channel, ink) in self.image.pixels_mut()[at..].iter_mut().zip(color) {
                let mixed = u32::from(*channel) * u32::from(!coverage) + u32::from(ink) * u32::from(coverage);
                *channel = (mixed / 255) as u8;
            }
        }
    }

    fn frame(&mut self, bounds: Rect, color: Color, thickness: i32) {
        let inner = self.from_sheet.transform_rect_bbox(bounds).inflate(2.0, 2.0).expand();
        for y in inner.y0 as i32 - thickness..inner.y1 as i32 + thickness {
            for x in inner.x0 as i32 - thickness..inner.x1 as i32 + thickness {
                if !inner.contains((f64::from(x), f64::from(y))) {
                    self.blend(x, y, color, u8::MAX);
                }
            }
        }
    }

    /// The character, or its code if the labels' font lacks it.
    fn name(&self, character: char) -> String {
        match self.font.glyph_for(character) {
            Some(_) => character.into(),
            None => format!("{:04X}", u32::from(character)),
        }
    }

    /// Writes text that is centred below a point of the sheet.
    fn label(&mut self, text: &str, below: Point, color: Color) -> Result<()> {
        let glyph = |character| self.font.glyph_for(character).unwrap_or(0);
        let glyphs: Vec<u32> = text.chars().map(glyph).collect();
        let advances =
            glyphs.iter().map(|&glyph| self.font.advance(glyph)).collect::<Result<Vec<f32>, _>>()?;
        let place = self.from_sheet * below;
        let mut pen = place.x as f32 - LABEL_SIZE * advances.iter().sum::<f32>() / 2.0;
        for (glyph, advance) in glyphs.into_iter().zip(advances) {
            let position = glyphfield::shape::Point::new(pen, (place.y as f32 + LABEL_SIZE).round());
            let ink = self.font.render(glyph, &RenderOptions::new(LABEL_SIZE), position)?;
            for (at, &coverage) in ink.pixels().iter().enumerate() {
                let x = ink.place().left + (at % ink.stride()) as i32;
                self.blend(x, ink.place().top + (at / ink.stride()) as i32, color, coverage);
            }
            pen += LABEL_SIZE * advance;
        }
        Ok(())
    }
}

fn foot(bounds: Rect) -> Point {
    Point::new(bounds.center().x, bounds.y0)
}

impl Sheet {
    /// The sheet's ink in grey, without any marks of ours.
    fn bare_picture(&self) -> Result<Picture> {
        let all = self.shapes.iter().map(|shape| shape.bounds).reduce(|all, next| all.union(next));
        let frame = all.unwrap_or_default().inflate(2.0 * self.cap_height, self.cap_height);
        let scale = (CAP_HEIGHT / self.cap_height).min(LONGEST_SIDE / frame.size().max_side());
        let from_sheet = Affine::scale_non_uniform(scale, -scale) * Affine::translate((-frame.x0, -frame.y1));
        let to_sheet = from_sheet.inverse();
        let size = (frame.size() * scale).ceil();
        let grey = Plane::from_fn(size.width as usize, size.height as usize, |x, y| {
            let pixel = self.view.pixel(to_sheet * Point::new(x as f64 + 0.5, y as f64 + 0.5)).round();
            !((220.0 * self.paper.darkness.get(pixel.x as isize, pixel.y as isize) / self.inking.darkness)
                as u8)
        });
        let mut image =
            Image::new(PixelBox::new(0, 0, grey.width as u32, grey.height as u32), PixelFormat::Rgb8)?;
        for (pixel, level) in image.pixels_mut().as_chunks_mut().0.iter_mut().zip(grey.values) {
            *pixel = [level; 3];
        }
        Ok(Picture { image, font: Font::new(built_in_font(), 0)?, from_sheet })
    }

    /// A PNG file. Glyphs are blue and green, what is missing or too many is red, and what was left out is orange.
    pub fn picture(&self) -> Result<Vec<u8>> {
        let mut picture = self.bare_picture()?;
        let leave_out = |picture: &mut Picture, shape: &Shape| picture.frame(shape.bounds, LEFT_OUT_COLOR, 1);
        self.matching.strays.iter().for_each(|&shape| leave_out(&mut picture, &self.shapes[shape]));
        for (line, row) in self.matching.rows.iter().enumerate() {
            let Some(row) = row else { continue };
            let Some(first) = row.glyphs().next().map(|(_, group)| self.bounds_of(group)) else { continue };
            let color = if row.missing() + row.extra() > 0 { FAULT_COLOR } else { [0; 3] };
            picture.label(
                &format!("row {}", line + 1),
                Point::new(first.x0 - self.cap_height, first.y1),
                color,
            )?;
            // The labels of missing characters go above the row, each after the last thing that was placed.
            let mut next = Point::new(first.x0 - 0.3 * self.cap_height, first.y1);
            let mut colors = GLYPH_COLORS;
            for step in &row.steps {
                let (bounds, label, color, thickness) = match step {
                    Step::Glyph { character, group, .. } => {
                        (self.bounds_of(group), picture.name(*character), colors[0], 1)
                    }
                    Step::Extra(group) => (self.bounds_of(group), "extra".into(), FAULT_COLOR, 3),
                    Step::Missing(character) => {
                        let above = Point::new(next.x, next.y + 0.5 * self.cap_height);
                        picture.label(&format!("no {}", picture.name(*character)), above, FAULT_COLOR)?;
                        next.x += self.cap_height;
                        continue;
                    }
                    Step::LeftOut(shape) => {
                        leave_out(&mut picture, &self.shapes[*shape]);
                        continue;
                    }
                };
                picture.frame(bounds, color, thickness);
                picture.label(&label, foot(bounds), color)?;
                next = Point::new(bounds.x1 + 0.3 * self.cap_height, row.guide.y(bounds.x1, 1.0));
                colors.reverse();
            }
        }
        encode_image(&picture.image)
    }
}
