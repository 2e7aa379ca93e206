//! A font's glyphs to pixels.

use super::font::{Font, Source};
use super::store::{Key, Store};
use crate::adf::{Adf, AdfOptions};
use crate::error::{Result, ensure};
use crate::field::ExactField;
use crate::font::HintTarget;
use crate::image::{Canvas, Image, Paint, PixelBox};
use crate::limits::MAX_EFFECT_EMS;
use crate::render::{Drawing, FieldSource, Hinting, Pen, PixelMode, RenderOptions, wanted_range};
use crate::shape::{FillRule, Path, Point, Shape};
use std::sync::Arc;

/// The coarsest ADF serves sizes up to this. Each finer class serves four times the size, at 1/16 px or better.
const COARSEST_SIZE: f32 = 64.0;
const FINEST_CLASS: u8 = 3;

/// How a glyph moves the pen when it is drawn with some options, in pixels before the transform's turn or skew.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct GlyphMetrics {
    /// A whole number under full hinting and the font's own hints.
    pub advance: f32,
    /// How much hinting widened the space to the left of the ink.
    pub left_bearing_change: f32,
    /// How much hinting widened the space to the right of the ink.
    pub right_bearing_change: f32,
}

impl Font {
    /// The pixels that [`draw`](Self::draw) can touch. A space's box is empty.
    pub fn pixel_box(&self, glyph: u32, options: &RenderOptions, position: Point) -> Result<PixelBox> {
        self.with_drawing(None, glyph, options, position, |drawing| drawing.pixel_box())
    }

    /// Draws a glyph with its origin at `position`, in pixels from the canvas's top left corner.
    pub fn draw(
        &self,
        glyph: u32,
        options: &RenderOptions,
        position: Point,
        canvas: &mut Canvas<'_>,
        paint: &Paint,
    ) -> Result<()> {
        self.with_drawing(None, glyph, options, position, |drawing| drawing.draw(canvas, paint))
    }

    /// A glyph's coverage, in an image that just holds it.
    pub fn render(&self, glyph: u32, options: &RenderOptions, position: Point) -> Result<Image> {
        self.with_drawing(None, glyph, options, position, |drawing| drawing.render())
    }

    /// A glyph's advance at a size, and what hinting does to its side bearings.
    pub fn glyph_metrics(&self, glyph: u32, options: &RenderOptions) -> Result<GlyphMetrics> {
        let advance = self.hinted_advance(glyph, options)?;
        if !options.fitted_axes()[0] {
            return Ok(GlyphMetrics { advance, ..GlyphMetrics::default() });
        }
        // Auto-hinting draws the designed field, so only the font's own hints need the design fetched.
        let size = options.size * options.transform.xx;
        let unhinted = (options.hinting == Hinting::Font).then(|| self.shape(glyph)).transpose()?;
        let (left, right) = self.with_drawing(None, glyph, options, Point::ZERO, |drawing| {
            let (bounds, fit) =
                (drawing.field.info().bounds, |x: f32| drawing.warp.map_or(x, |warp| warp[0].fit(x)));
            let designed = unhinted.as_ref().map_or(bounds, Shape::bounds);
            Ok((fit(bounds.x_min) - designed.x_min, fit(bounds.x_max) - designed.x_max))
        })?;
        let right_bearing_change = advance - (self.advance(glyph)? + right) * size;
        Ok(GlyphMetrics { advance, left_bearing_change: left * size, right_bearing_change })
    }

    pub(crate) fn hinted_advance(&self, glyph: u32, options: &RenderOptions) -> Result<f32> {
        options.check()?;
        let size = options.size * options.transform.xx.hypot(options.transform.yx);
        Ok(match (options.fitted_axes()[0], options.hinting) {
            (false, _) => self.advance(glyph)? * size,
            (true, Hinting::Font) => (self.hinted_outline(glyph, options)?.1 * size).round(),
            (true, _) => (self.advance(glyph)? * size).round(),
        })
    }

    fn hinted_outline(&self, glyph: u32, options: &RenderOptions) -> Result<(Path, f32)> {
        let target = match options.mode {
            PixelMode::Grey => HintTarget::Grey,
            PixelMode::Mono => HintTarget::Mono,
            PixelMode::Rgb | PixelMode::Bgr => HintTarget::Lcd,
            PixelMode::VerticalRgb | PixelMode::VerticalBgr => HintTarget::VerticalLcd,
        };
        self.typeface_for("hints of the font's own")?.hinted_outline(
            glyph,
            options.size * options.transform.yy,
            target,
        )
    }

    /// Calls `finish` with a glyph's drawing. Fields and hints are kept in `store`, or else in the font's own.
    #[inline]
    pub(super) fn with_drawing<T>(
        &self,
        store: Option<&Store>,
        glyph: u32,
        options: &RenderOptions,
        position: Point,
        finish: impl FnOnce(Drawing<'_>) -> Result<T>,
    ) -> Result<T> {
        options.check()?;
        let (pen, range) = (Pen::new(position, options)?, wanted_range(options));
        ensure!(
            range <= MAX_EFFECT_EMS,
            LimitExceeded,
            "the effect reaches {range} ems; the limit is {MAX_EFFECT_EMS}"
        );
        if options.hinting == Hinting::Font && options.fitted_axes()[1] {
            let field =
                ExactField::new(Shape::new(&self.hinted_outline(glyph, options)?.0, FillRule::NonZero)?);
            return finish(Drawing { field: &field, warp: None, options, pen });
        }
        let store = || store.unwrap_or_else(|| self.store());
        let warp = if options.hinting == Hinting::None { None } else { self.warp(store(), glyph, options)? };
        if options.source == FieldSource::Exact && self.typeface().is_some() {
            return finish(Drawing {
                field: &ExactField::for_drawing(self.shape(glyph)?, options.pixels_per_em().1),
                warp: warp.as_ref(),
                options,
                pen,
            });
        }
        let field = self.adf(store(), glyph, options.pixels_per_em().1, range)?;
        finish(Drawing { field: &*field, warp: warp.as_ref(), options, pen })
    }

    /// The ADF for a size and a range. They alone choose it, so earlier calls never change the pixels.
    #[inline]
    fn adf(&self, store: &Store, glyph: u32, size: f32, range: f32) -> Result<Arc<Adf>> {
        if let Source::Pack(pack) = &self.0.source {
            return store.get_or_make(Key::Field(self.id(), glyph, [0; 2]), || pack.field(glyph));
        }
        let (mut options, mut classes) = (AdfOptions::default(), [0; 2]);
        while classes[0] < FINEST_CLASS && size > COARSEST_SIZE * (1 << (2 * classes[0])) as f32 {
            (options.error, options.range, classes[0]) =
                (options.error / 4.0, options.range / 4.0, classes[0] + 1);
        }
        // The ramp needs its room beyond the effect.
        let needed = range + if range > 0.0 { options.range } else { 0.0 };
        while options.range < needed {
            (options.range, classes[1]) = (2.0 * options.range, classes[1] + 1);
        }
        store.get_or_make(Key::Field(self.id(), glyph, classes), || build_adf(self.shape(glyph)?, options))
    }
}

/// A glyph many ems wide gets the least error that its cells can reach.
pub(super) fn build_adf(shape: Shape, options: AdfOptions) -> Result<Adf> {
    let error = options.error.max(options.least_error(shape.bounds()));
    Adf::new(&ExactField::new(shape), &AdfOptions { error, ..options })
}
