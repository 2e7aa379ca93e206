//! Draws a font's glyphs from their pictures: layers of colour, and embedded bitmaps.
//!
//! An effect needs distances, which a picture lacks. It is drawn from the field of the picture's silhouette.

use super::font::{Font, Source};
use super::store::Store;
use super::{FontMetrics, Palette, PictureKind};
use crate::color::{Painting, ScaledBitmap};
use crate::error::{Result, ensure, error};
use crate::field::{BitmapOptions, SampledField};
use crate::font::{Colors, Picture};
use crate::image::{Canvas, Image, Ink, Paint, PixelBox, PixelFormat};
use crate::limits::MAX_PICTURE_EMS;
use crate::pack::PictureTraits;
use crate::render::{
    self, Effect, FillScratch, Hinting, Pen, Pictures, PixelMode, RenderOptions, floor_to_int,
};
use crate::shape::{Point, Transform};

/// The text's colour in calls that take no paint.
pub(super) const DEFAULT_FOREGROUND: [u8; 3] = [0; 3];

impl Font {
    /// The kind of picture that the font has for a glyph, at any size. One in SVG does not count.
    pub fn picture_kind(&self, glyph: u32) -> Option<PictureKind> {
        match &self.shared.source {
            Source::File(typeface) => typeface.picture_kind(glyph),
            Source::Pack(saved) => saved.pictures_of(glyph).first().map(|picture| picture.traits.kind),
        }
    }

    /// The number of palettes for the font's colour layers.
    pub fn palette_count(&self) -> u32 {
        self.typeface().map_or(0, |typeface| typeface.palette_count())
    }

    /// One of those palettes.
    pub fn palette(&self, index: u32) -> Result<Palette> {
        let found = self.typeface().and_then(|typeface| typeface.palette(index));
        found.ok_or_else(|| {
            error!(NotFound, "there is no palette {index}; the font has {}", self.palette_count())
        })
    }

    /// The sizes that the font has bitmaps for, in pixels per em, ascending.
    pub fn strike_sizes(&self) -> Vec<u32> {
        self.typeface().map_or_else(Vec::new, |typeface| typeface.strike_sizes())
    }

    /// The [`metrics`](Self::metrics), in ems, when pictures are drawn at a size. Only those of a font without outlines
    /// depend on that: its line is that of the strike that is drawn.
    pub fn metrics_at(&self, size: f32) -> FontMetrics {
        let line = match &self.shared.source {
            Source::File(typeface) => typeface.strike_line(size),
            Source::Pack(saved) => saved.strike_line(size),
        };
        match line {
            Some([ascender, descender]) => {
                FontMetrics { ascender, descender, line_gap: 0.0, ..self.metrics() }
            }
            None => self.metrics(),
        }
    }

    /// Whether these options may draw any of its glyphs from a picture.
    #[inline]
    pub(crate) fn may_draw_pictures(&self, options: &RenderOptions) -> bool {
        options.asks_for_pictures()
            && match &self.shared.source {
                Source::File(typeface) => typeface.has_pictures(),
                Source::Pack(saved) => saved.has_pictures(),
            }
    }

    fn picture(&self, glyph: u32, options: &RenderOptions) -> Option<Picture<'_>> {
        let prefers_masks = options.pictures == Pictures::All && options.transform == Transform::IDENTITY;
        self.typeface()?.picture(glyph, options.pixels_per_em().most, prefers_masks)
    }

    /// What placing a glyph needs to know of its picture, if these options draw one.
    #[inline]
    pub(crate) fn picture_traits(&self, glyph: u32, options: &RenderOptions) -> Option<PictureTraits> {
        if !self.may_draw_pictures(options) {
            return None;
        }
        match &self.shared.source {
            Source::File(_) => self.picture(glyph, options).as_ref().map(traits_of),
            Source::Pack(saved) => saved.picture_traits(glyph, options.size),
        }
    }

    /// Puts a glyph's picture in its place, if these options draw one. Its layers' polygons are kept in `store`.
    pub(super) fn place_picture<'a>(
        &'a self,
        store: &Store,
        glyph: u32,
        options: &RenderOptions,
        position: Point,
        foreground: [u8; 3],
    ) -> Result<Option<PlacedPicture<'a>>> {
        options.check()?;
        Pen::check(position)?;
        let (Some(typeface), Some(picture)) = (self.typeface(), self.picture(glyph, options)) else {
            return Ok(None);
        };
        ensure!(cfg!(feature = "pictures"), Unsupported, "this build leaves out pictures");
        let traits = traits_of(&picture);
        let pen = picture_pen(position, options, traits);
        let to_pixels = render::to_pixels(options, pen).then(&Transform::scale(1.0, -1.0));
        let content = match picture {
            Picture::Layers(layers) => {
                let list =
                    typeface.display_list(&layers, Colors { palette: options.palette.into(), foreground })?;
                let load = |layer, size, scratch: &mut FillScratch| {
                    self.load_polygon(store, layer, size, None, scratch)
                };
                Content::Painting(Painting::new(list, to_pixels, &load)?)
            }
            Picture::Bitmap(bitmap) => Content::Bitmap(ScaledBitmap::new(bitmap, &to_pixels)?),
        };
        let place = content.place()?;
        let ems = place.width.max(place.height).saturating_sub(2) as f32 / options.pixels_per_em().most;
        ensure!(
            ems <= MAX_PICTURE_EMS as f32,
            LimitExceeded,
            "the picture of glyph {glyph} spans {ems:.0} ems; the limit is {MAX_PICTURE_EMS}"
        );
        let picture = PlacedPicture { content, pen, mode: options.mode };
        // Emboldening would smear a colour glyph's colours, so only a mask takes it.
        let needs_field =
            options.effect != Effect::Fill || (options.embolden != 0.0 && traits.kind == PictureKind::Mask);
        if needs_field && !place.is_empty() {
            render::check_effect_reach(options)?;
            return picture.into_silhouette(options).map(Some);
        }
        Ok(Some(picture))
    }
}

fn traits_of(picture: &Picture<'_>) -> PictureTraits {
    match picture {
        Picture::Layers(_) => PictureTraits { kind: picture.kind(), is_bitmap: false, advance: None },
        Picture::Bitmap(bitmap) => {
            PictureTraits { kind: picture.kind(), is_bitmap: true, advance: bitmap.advance }
        }
    }
}

/// An upright bitmap goes on whole pixels, since anywhere else it would only be blurred.
pub(super) fn picture_pen(position: Point, options: &RenderOptions, traits: PictureTraits) -> Pen {
    if traits.is_bitmap && options.transform.is_upright() {
        Pen {
            column: floor_to_int(position.x + 0.5),
            row: floor_to_int(position.y + 0.5),
            fraction: Point::ZERO,
        }
    } else {
        Pen::new(position, options)
    }
}

/// A picture that is ready to be measured or drawn.
pub(super) struct PlacedPicture<'a> {
    content: Content<'a>,
    pen: Pen,
    mode: PixelMode,
}

/// Its positions count from the pen's whole pixel.
enum Content<'a> {
    Painting(Painting),
    Bitmap(ScaledBitmap<'a>),
    /// An effect on a field in pixels, whose origin goes at `corner`.
    Effect {
        field: SampledField,
        options: RenderOptions,
        corner: Point,
    },
}

impl Content<'_> {
    fn place(&self) -> Result<PixelBox> {
        match self {
            Self::Painting(painting) => Ok(painting.place()),
            Self::Bitmap(bitmap) => Ok(bitmap.place()),
            Self::Effect { field, options, corner } => render::pixel_box(field, options, *corner),
        }
    }

    /// A part of its place, as premultiplied RGBA or as grey coverage.
    fn render(&self, area: PixelBox) -> Result<Image> {
        match self {
            Self::Painting(painting) => painting.render(area),
            Self::Bitmap(bitmap) => bitmap.render(area),
            Self::Effect { field, options, corner } => {
                let mut image = Image::new(area, PixelFormat::Grey8)?;
                render::draw(field, options, *corner, &mut image.canvas(), &Paint::COVERAGE).map(|()| image)
            }
        }
    }
}

impl PlacedPicture<'_> {
    fn into_silhouette(self, options: &RenderOptions) -> Result<Self> {
        let place = self.content.place()?;
        let mut silhouette = Image::new(place, PixelFormat::Grey8)?;
        silhouette.canvas().paint_picture(
            &self.content.render(place)?,
            [0, 0],
            &Paint::default(),
            Ink::Silhouette,
        );
        let field = SampledField::from_image(
            &silhouette,
            &BitmapOptions::default().with_invert(true).with_speck_area(0),
        )?;
        let options = RenderOptions {
            size: 1.0,
            transform: Transform::IDENTITY,
            mode: PixelMode::Grey,
            hinting: Hinting::None,
            cutoffs_follow_size: false,
            ..*options
        };
        let corner = Point::new(place.left as f32, place.bottom() as f32);
        Ok(Self { content: Content::Effect { field, options, corner }, ..self })
    }

    /// Whether its pixels depend on the text's colour.
    pub fn uses_foreground(&self) -> bool {
        matches!(&self.content, Content::Painting(painting) if painting.uses_foreground())
    }

    pub fn pixel_box(&self) -> Result<PixelBox> {
        Ok(self.content.place()?.moved(self.pen.column, self.pen.row))
    }

    /// A part of its box on the canvas, as premultiplied RGBA or as grey coverage.
    pub fn pixels(&self, area: PixelBox) -> Result<Image> {
        let Pen { column, row, .. } = self.pen;
        let mut image = self.content.render(area.moved(-column, -row))?.moved(column, row);
        if self.mode == PixelMode::Mono && image.format() == PixelFormat::Grey8 {
            image.pixels_mut().iter_mut().for_each(|level| *level = if *level >= 128 { u8::MAX } else { 0 });
        }
        Ok(image)
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>, paint: &Paint, ink: Ink) -> Result<()> {
        let visible = self.pixel_box()?.intersection(&canvas.clip());
        if !visible.is_empty() {
            canvas.paint_picture(&self.pixels(visible)?, [0, 0], paint, ink);
        }
        Ok(())
    }

    /// Colour as premultiplied RGBA, and anything else as coverage in the format of the pixel mode.
    pub fn render(&self) -> Result<Image> {
        let pixels = self.pixels(self.pixel_box()?)?;
        if pixels.format() == PixelFormat::Rgba8 || self.mode == PixelMode::Grey {
            return Ok(pixels);
        }
        let mut image = Image::new(pixels.place(), self.mode.format())?;
        image.canvas().paint_picture(&pixels, [0, 0], &Paint::COVERAGE, Ink::OwnColors);
        Ok(image)
    }
}
