//! Draws and measures a font's glyphs.
//!
//! Unless a glyph is drawn from its [picture](super::pictures), every drawing call goes through [`Font::with_drawing`].
//! That picks the glyph's polygon or field and hands it to [`render`](crate::render).

use super::font::Font;
use super::pictures::{DEFAULT_FOREGROUND, PlacedPicture};
use super::sources::{OWN_HINTS, WantedField};
use super::store::{Key, Store};
use crate::error::Result;
use crate::field::{ExactField, Field, Warp};
use crate::font::{HintTarget, HintedOutline, OwnHints};
use crate::hint::ANALYSIS_SIZE;
use crate::image::{Canvas, Image, Ink, Paint, PixelBox};
use crate::render::{
    Drawing, Effect, FieldDrawing, FieldSource, Fill, FillScratch, Hinting, Method, Pen, PixelMode,
    RenderOptions, check_effect_reach, choose, fit_points, fitted_outline, wanted_range,
};
use crate::shape::{FillRule, Point, Rect, Shape};
use crate::trace::{TraceOptions, trace};

/// Emboldening by this share of a stored field's range leaves nearly as much for smoothing the edge as a plain fill has.
const SLIGHT_SHARE: f32 = 0.2;
/// A small emboldened glyph is traced to within this many ems, which is a tenth of a pixel or less and is quicker.
const ROUGH_TRACING: f32 = 1.0 / 320.0;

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
        if options.asks_for_pictures()
            && let Some(found) =
                self.with_picture(glyph, options, position, DEFAULT_FOREGROUND, PlacedPicture::pixel_box)
        {
            return found;
        }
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
        if options.asks_for_pictures()
            && let Some(outcome) = self.with_picture(glyph, options, position, paint.rgb(), |picture| {
                picture.draw(canvas, paint, Ink::OwnColors)
            })
        {
            return outcome;
        }
        self.with_drawing(None, glyph, options, position, |drawing| drawing.draw(canvas, paint))
    }

    /// A glyph's coverage, in an image that just holds it.
    ///
    /// If the options ask for [pictures](RenderOptions::pictures), a colour glyph gives premultiplied RGBA instead. What
    /// it takes from the text's colour is black.
    pub fn render(&self, glyph: u32, options: &RenderOptions, position: Point) -> Result<Image> {
        if options.asks_for_pictures()
            && let Some(image) =
                self.with_picture(glyph, options, position, DEFAULT_FOREGROUND, PlacedPicture::render)
        {
            return image;
        }
        self.with_drawing(
            None,
            glyph,
            options,
            position,
            #[inline(always)]
            |drawing| drawing.render(),
        )
    }

    /// Passes a glyph's picture to `finish`, if it has one. It stays out of line, so that plain glyphs do not pay for it.
    #[inline(never)]
    fn with_picture<'a, T>(
        &'a self,
        glyph: u32,
        options: &RenderOptions,
        position: Point,
        foreground: [u8; 3],
        finish: impl FnOnce(&PlacedPicture<'a>) -> Result<T>,
    ) -> Option<Result<T>> {
        if !self.may_draw_pictures(options) {
            return None;
        }
        let placed = self.place_picture(self.store(), glyph, options, position, foreground).transpose()?;
        Some(placed.and_then(|picture| finish(&picture)))
    }

    /// Replaces [`Hinting::Fallback`] by the level that it stands for in this font.
    pub(crate) fn chosen_hinting(&self, hinting: Hinting) -> Hinting {
        match hinting {
            Hinting::Fallback if self.has_own_hints() => Hinting::Font,
            Hinting::Fallback => Hinting::Full,
            _ => hinting,
        }
    }

    /// A glyph's advance at a size, and what hinting does to its side bearings.
    pub fn glyph_metrics(&self, glyph: u32, options: &RenderOptions) -> Result<GlyphMetrics> {
        let options = &options.with_hinting(self.chosen_hinting(options.hinting));
        let advance = self.hinted_advance(glyph, options)?;
        let unchanged = GlyphMetrics { advance, ..GlyphMetrics::default() };
        if !options.fitted_axes().x || self.picture_traits(glyph, options).is_some() {
            return Ok(unchanged);
        }
        if let Some(saved) = self.saved_metrics(glyph, options) {
            return Ok(saved);
        }
        if self.fills_cell(glyph, options)? {
            return Ok(unchanged);
        }
        let size = options.size * options.transform.xx;
        let designed = self.ink_bounds(glyph, None)?;
        let fitted = match self.warp(self.store(), glyph, options, 0.0)? {
            Some(warp) => {
                Rect { x_min: warp.x.fit(designed.x_min), x_max: warp.x.fit(designed.x_max), ..designed }
            }
            None => self.ink_bounds(glyph, own_hints(options))?,
        };
        let left_shift = fitted.x_min - designed.x_min;
        let right_shift = fitted.x_max - designed.x_max;
        let right_bearing_change = advance - (self.advance(glyph)? + right_shift) * size;
        Ok(GlyphMetrics { advance, left_bearing_change: left_shift * size, right_bearing_change })
    }

    /// A glyph's advance in pixels, which is rounded if hinting fits x.
    pub(crate) fn hinted_advance(&self, glyph: u32, options: &RenderOptions) -> Result<f32> {
        options.check()?;
        // `hypot` is rounded differently from one platform to another.
        let [xx, yx] = [options.transform.xx, options.transform.yx].map(f64::from);
        let size = options.size * (xx * xx + yx * yx).sqrt() as f32;
        if let Some(picture) = self.picture_traits(glyph, options) {
            let advance = picture.advance.map_or_else(|| self.advance(glyph), Ok)? * size;
            return Ok(if options.fitted_axes().x { advance.round() } else { advance });
        }
        Ok(match (options.fitted_axes().x, self.chosen_hinting(options.hinting)) {
            (false, _) => self.advance(glyph)? * size,
            (true, _) if let Some(saved) = self.saved_metrics(glyph, options) => saved.advance,
            (true, Hinting::Font) => (self.hinted_outline(glyph, options)?.advance * size).round(),
            (true, _) => (self.advance(glyph)? * size).round(),
        })
    }

    fn hinted_outline(&self, glyph: u32, options: &RenderOptions) -> Result<HintedOutline> {
        self.typeface_for(OWN_HINTS)?.hinted_outline(glyph, hints_for(options))
    }

    /// A glyph's edge as these options hint it, in ems and before their transform.
    pub(crate) fn fitted_shape(&self, glyph: u32, options: &RenderOptions) -> Result<Shape> {
        let options = &options.with_hinting(self.chosen_hinting(options.hinting));
        let shape = match own_hints(options) {
            Some(_) if self.typeface().is_some() => {
                Shape::new(&self.hinted_outline(glyph, options)?.path, FillRule::NonZero)?
            }
            _ => self.own_or_traced_shape(glyph, false)?,
        };
        match self.warp(self.store(), glyph, options, 0.0)? {
            Some(warp) => Shape::new(&fitted_outline(&shape, &warp, options)?, FillRule::NonZero),
            None => Ok(shape),
        }
    }

    /// A glyph's clean outline. That of a pack of fields is traced.
    fn own_or_traced_shape(&self, glyph: u32, is_rough: bool) -> Result<Shape> {
        let Some(pack) = self.pack_without_outlines() else { return self.shape(glyph) };
        let field = pack.field(glyph)?;
        // Zero stands for the usual tolerance.
        let tolerance =
            if is_rough { ROUGH_TRACING * field.info().bounds.longer_side().max(1.0) } else { 0.0 };
        Shape::new(&trace(&field, &TraceOptions::default().with_tolerance(tolerance))?, FillRule::NonZero)
    }

    /// The box round a glyph's ink in ems, after the font's own hints if they are given.
    pub(super) fn ink_bounds(&self, glyph: u32, own_hints: Option<OwnHints>) -> Result<Rect> {
        if self.pack_without_outlines().is_some() {
            return Ok(self.adf(self.store(), glyph, WantedField::default())?.info().bounds);
        }
        FillScratch::lend(|scratch| {
            self.load_polygon(self.store(), glyph, ANALYSIS_SIZE, own_hints, scratch)?;
            Ok(scratch.polygon.bounds())
        })
    }

    /// Prepares a glyph's drawing and passes it to `finish`. It cannot be returned, because it borrows scratch memory.
    ///
    /// The polygon, field and hints that it needs are kept in `store`, or else in the font's own.
    #[inline(always)]
    pub(super) fn with_drawing<T>(
        &self,
        store: Option<&Store>,
        glyph: u32,
        options: &RenderOptions,
        position: Point,
        finish: impl FnOnce(Drawing<'_>) -> Result<T>,
    ) -> Result<T> {
        let chosen;
        let options = if options.hinting == Hinting::Fallback {
            chosen = options.with_hinting(self.chosen_hinting(options.hinting));
            &chosen
        } else {
            options
        };
        options.check()?;
        Pen::check(position)?;
        let pen = Pen::new(position, options);
        let store = store.unwrap_or_else(|| self.store());
        let method = match self.pack_without_outlines() {
            None => choose(options),
            Some(_) => self.choose_for_fields(store, glyph, options)?,
        };
        if method != Method::Coverage {
            let warp = self.warp(store, glyph, options, pen.fraction.x)?;
            return self.with_field(store, glyph, options, method, |field| {
                FieldDrawing { field, warp: warp.as_ref(), options, pen }.pass_to(finish)
            });
        }
        let hinter = self.auto_hinter(glyph, options)?;
        FillScratch::lend(
            #[inline(always)]
            |scratch| {
                self.load_polygon(store, glyph, options.flattening_size(), own_hints(options), scratch)?;
                if let Some(hinter) = &hinter {
                    let mut warp = Warp::default();
                    hinter.fit(store, Some(&scratch.polygon), pen.fraction.x, &mut warp)?;
                    fit_points(&mut scratch.polygon, &warp);
                }
                finish(Drawing::Fill(Fill::new(scratch, options, pen)?))
            },
        )
    }

    /// A pack's field is drawn as it is, unless emboldening leaves too little of its range to smooth the edge. Its edge is then traced,
    /// and distances are measured to that. Storing the range instead would make the pack several times larger.
    #[inline(never)]
    fn choose_for_fields(&self, store: &Store, glyph: u32, options: &RenderOptions) -> Result<Method> {
        if options.embolden == 0.0 || options.effect != Effect::Fill {
            return Ok(Method::AdaptiveField);
        }
        let stored = self.adf(store, glyph, WantedField::default())?.info().range;
        let half_pixel = 0.5 / options.pixels_per_em().least;
        let is_beyond = wanted_range(options) > (stored - half_pixel).max(SLIGHT_SHARE * stored);
        Ok(if is_beyond { Method::ExactField } else { Method::AdaptiveField })
    }

    /// Passes `finish` the field that `method` asks for.
    #[inline]
    fn with_field<T>(
        &self,
        store: &Store,
        glyph: u32,
        options: &RenderOptions,
        method: Method,
        finish: impl FnOnce(&dyn Field) -> Result<T>,
    ) -> Result<T> {
        let range = check_effect_reach(options)?;
        let size = options.pixels_per_em().most;
        if own_hints(options).is_some() {
            // An outline that is fitted to one size is not worth an adaptive field.
            let outline = self.hinted_outline(glyph, options)?.path;
            finish(&ExactField::try_new(Shape::new(&outline, FillRule::NonZero)?)?)
        } else if method == Method::ExactField {
            let is_rough = ExactField::may_be_rough(size);
            let make = || ExactField::try_prepared(self.own_or_traced_shape(glyph, is_rough)?, is_rough);
            match options.source {
                // This source promises to keep nothing.
                FieldSource::Exact => finish(&make()?),
                // Otherwise the field is kept, since cleaning an intricate outline takes far longer than drawing it.
                _ => finish(&*store.get_or_make(Key::Exact { font: self.id(), glyph, is_rough }, make)?),
            }
        } else {
            let is_effect = options.effect_reach() > 0.0 || options.embolden != 0.0;
            finish(&*self.adf(store, glyph, WantedField { size, range, is_effect })?)
        }
    }
}

/// How the font's own hints are run, if the options ask for them and the transform allows them.
#[inline]
fn own_hints(options: &RenderOptions) -> Option<OwnHints> {
    (options.hinting == Hinting::Font && options.fitted_axes().y).then(|| hints_for(options))
}

#[inline]
pub(crate) fn hints_for(options: &RenderOptions) -> OwnHints {
    let target = match options.mode {
        PixelMode::Grey => HintTarget::Grey,
        PixelMode::Mono => HintTarget::Mono,
        PixelMode::Rgb | PixelMode::Bgr => HintTarget::Lcd,
        PixelMode::VerticalRgb | PixelMode::VerticalBgr => HintTarget::VerticalLcd,
    };
    OwnHints { size: options.size * options.transform.yy, target }
}
