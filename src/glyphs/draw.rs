//! A font's glyphs to pixels.

use super::font::Font;
use super::sources::WantedField;
use super::store::{Key, Store};
use crate::error::{Result, ensure};
use crate::field::{ExactField, Field};
use crate::font::HintTarget;
use crate::hint::ANALYSIS_SIZE;
use crate::image::{Canvas, Image, Paint, PixelBox};
use crate::limits::MAX_EFFECT_EMS;
use crate::render::{
    Drawing, FieldDrawing, FieldSource, Fill, FillScratch, Hinting, Method, Pen, PixelMode, RenderOptions,
    choose, wanted_range,
};
use crate::shape::{FillRule, Path, Point, Rect, Shape};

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
        let size = options.size * options.transform.xx;
        let designed = self.ink_bounds(glyph, None)?;
        let fitted = match self.warp(self.store(), glyph, options)? {
            Some([across, _]) => {
                Rect { x_min: across.fit(designed.x_min), x_max: across.fit(designed.x_max), ..designed }
            }
            None => self.ink_bounds(glyph, own_hints(options))?,
        };
        let left = fitted.x_min - designed.x_min;
        let right = fitted.x_max - designed.x_max;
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
        let size = options.size * options.transform.yy;
        self.typeface_for("hints of the font's own")?.hinted_outline(glyph, size, hint_target(options.mode))
    }

    /// The box round a glyph's ink in ems, after the font's own hints if `hinted` names their size.
    pub(super) fn ink_bounds(&self, glyph: u32, hinted: Option<(f32, HintTarget)>) -> Result<Rect> {
        if self.typeface().is_none() {
            return Ok(self.adf(self.store(), glyph, WantedField::default())?.info().bounds);
        }
        FillScratch::lend(|scratch| {
            self.load_polygon(self.store(), glyph, ANALYSIS_SIZE, hinted, scratch)?;
            Ok(scratch.polygon.bounds())
        })
    }

    /// Calls `finish` with a glyph's drawing. What it is made from is kept in `store`, or else in the font's own.
    #[inline(always)]
    pub(super) fn with_drawing<T>(
        &self,
        store: Option<&Store>,
        glyph: u32,
        options: &RenderOptions,
        position: Point,
        finish: impl FnOnce(Drawing<'_>) -> Result<T>,
    ) -> Result<T> {
        options.check()?;
        Pen::check(position)?;
        let pen = Pen::new(position, options);
        let store = store.unwrap_or_else(|| self.store());
        let warp = self.warp(store, glyph, options)?;
        let warp = warp.as_ref();
        let method = if self.typeface().is_some() { choose(options) } else { Method::AdaptiveField };
        if method != Method::Coverage {
            return self.with_field(store, glyph, options, method, |field| {
                FieldDrawing { field, warp, options, pen }.pass_to(finish)
            });
        }
        FillScratch::lend(
            #[inline(always)]
            |scratch| {
                self.load_polygon(store, glyph, options.detailed_size(), own_hints(options), scratch)?;
                finish(Drawing::Fill(Fill::new(scratch, warp, options, pen)?))
            },
        )
    }

    #[inline]
    fn with_field<T>(
        &self,
        store: &Store,
        glyph: u32,
        options: &RenderOptions,
        method: Method,
        finish: impl FnOnce(&dyn Field) -> Result<T>,
    ) -> Result<T> {
        let range = wanted_range(options);
        ensure!(
            range <= MAX_EFFECT_EMS,
            LimitExceeded,
            "the effect reaches {range} ems; the limit is {MAX_EFFECT_EMS}"
        );
        let (_, size) = options.pixels_per_em();
        if own_hints(options).is_some() {
            // An outline that is fitted to one size is not worth an adaptive field.
            let (outline, _) = self.hinted_outline(glyph, options)?;
            finish(&ExactField::new(Shape::new(&outline, FillRule::NonZero)?))
        } else if method == Method::ExactField {
            let rough = ExactField::may_be_rough(size);
            let make = || Ok(ExactField::prepared(self.shape(glyph)?, rough));
            match options.source {
                FieldSource::Exact => finish(&make()?),
                // Cleaning an intricate outline takes far longer than drawing it.
                _ => finish(&*store.get_or_make(Key::Exact(self.id(), glyph, rough), make)?),
            }
        } else {
            let is_effect = options.effect_reach() > 0.0 || options.embolden != 0.0;
            finish(&*self.adf(store, glyph, WantedField { size, range, is_effect })?)
        }
    }
}

/// The size and the kind of pixel that the font's own hints run for, if the options ask for them.
#[inline]
fn own_hints(options: &RenderOptions) -> Option<(f32, HintTarget)> {
    let is_fitted = options.hinting == Hinting::Font && options.fitted_axes()[1];
    is_fitted.then(|| (options.size * options.transform.yy, hint_target(options.mode)))
}

fn hint_target(mode: PixelMode) -> HintTarget {
    match mode {
        PixelMode::Grey => HintTarget::Grey,
        PixelMode::Mono => HintTarget::Mono,
        PixelMode::Rgb | PixelMode::Bgr => HintTarget::Lcd,
        PixelMode::VerticalRgb | PixelMode::VerticalBgr => HintTarget::VerticalLcd,
    }
}
