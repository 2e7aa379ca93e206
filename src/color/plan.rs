//! Places a display list on the pixel grid, and finds the pixels that each of its steps can touch.
//!
//! That gives the glyph's box, and lets the painter pass over the steps that miss a tile. A clip box that cuts nothing
//! off, as most do, is dropped here.

use super::painter::Painter;
use super::{NEGLIGIBLE, check_reach, pixels_touched};
use crate::coverage::{TILE_HEIGHT, TILE_WIDTH, fits_one_tile};
use crate::error::{Result, ensure};
use crate::font::display_list::{Boundary, CompositeMode, DisplayList, Region, Step};
use crate::image::{Image, Ink, Paint, PixelBox, PixelFormat};
use crate::limits::{MAX_PAINT_PIXELS, MAX_PAINT_POINTS, MAX_SIZE};
use crate::memory;
use crate::render::FillScratch;
use crate::shape::{Rect, Transform};

/// What a fill without a region covers.
const EVERYWHERE: Rect = Rect::new(f32::MIN, f32::MIN, f32::MAX, f32::MAX);

/// Puts a glyph's polygon, flattened for some pixels per em, in the scratch memory.
pub(crate) trait LoadPolygon: Fn(u32, f32, &mut FillScratch) -> Result<()> {}
impl<F: Fn(u32, f32, &mut FillScratch) -> Result<()>> LoadPolygon for F {}

/// A colour glyph in its place.
pub(crate) struct Painting<'a> {
    pub(super) list: DisplayList,
    /// From ems to pixels.
    pub(super) to_pixels: Transform,
    load: Box<dyn LoadPolygon + 'a>,
    /// The pixels that each step can touch. Both steps of a clip that is dropped have `None`.
    pub(super) areas: Vec<Option<PixelBox>>,
    place: PixelBox,
}

/// A clip or a layer whose pop has not been met yet.
struct Open {
    /// The index of its push.
    step: usize,
    /// The ink that came before it.
    ink: Rect,
    /// What a clip lets through.
    clip: Rect,
}

impl<'a> Painting<'a> {
    pub fn new(list: DisplayList, to_pixels: Transform, load: impl LoadPolygon + 'a) -> Result<Self> {
        let mut painting =
            Self { list, to_pixels, load: Box::new(load), areas: Vec::new(), place: PixelBox::default() };
        let mut areas = memory::filled(painting.list.steps.len(), Some(PixelBox::default()))?;
        let ink = FillScratch::lend(|scratch| painting.measure(&mut areas, scratch))?;
        ensure!(ink != EVERYWHERE, BadFont, "the colour glyph has a fill that nothing bounds");
        painting.place = pixels_touched(ink);
        painting.areas = areas;
        Ok(painting)
    }

    pub fn place(&self) -> PixelBox {
        self.place
    }

    pub fn uses_foreground(&self) -> bool {
        self.list.uses_foreground
    }

    /// Fills in each step's area, and gives the box round all the ink.
    fn measure(&self, areas: &mut [Option<PixelBox>], scratch: &mut FillScratch) -> Result<Rect> {
        let mut points = 0;
        let mut bounds = |region: &Region| {
            let bounds = self.place_region(region, scratch)?;
            points += scratch.polygon.lines.len();
            ensure!(
                points <= MAX_PAINT_POINTS,
                LimitExceeded,
                "the colour glyph's layers need more than {MAX_PAINT_POINTS} points at this size"
            );
            Ok(bounds)
        };
        let mut open: Vec<Open> = Vec::new();
        // The ink since the innermost push.
        let mut ink = Rect::NOTHING;
        for (index, step) in self.list.steps.iter().enumerate() {
            match step {
                Step::Fill(region, _) => {
                    let filled = region.as_ref().map_or(Ok(EVERYWHERE), &mut bounds)?;
                    areas[index] = Some(pixels_touched(filled));
                    ink = ink.union(filled);
                }
                Step::PushClip(region) => {
                    open.push(Open { step: index, ink, clip: bounds(region)? });
                    ink = Rect::NOTHING;
                }
                Step::PushLayer => {
                    open.push(Open { step: index, ink, clip: EVERYWHERE });
                    ink = Rect::NOTHING;
                }
                Step::PopClip => {
                    let Some(outer) = open.pop() else { continue };
                    let cuts_nothing = self.is_upright_box(&self.list.steps[outer.step])
                        && ink.intersection(outer.clip.grown(NEGLIGIBLE)) == ink;
                    let shown = ink.intersection(outer.clip);
                    areas[outer.step] = (!cuts_nothing).then(|| pixels_touched(shown));
                    areas[index] = (!cuts_nothing).then(PixelBox::default);
                    ink = outer.ink.union(shown);
                }
                &Step::PopLayer(mode) => {
                    let Some(outer) = open.pop() else { continue };
                    areas[index] = Some(pixels_touched(ink.union(outer.ink)));
                    ink = composite_bounds(mode, ink, outer.ink);
                }
            }
        }
        Ok(ink)
    }

    fn is_upright_box(&self, step: &Step) -> bool {
        let Step::PushClip(Region { boundary: Boundary::Box(_), transform }) = step else { return false };
        let Transform { xy, yx, .. } = transform.then(&self.to_pixels);
        xy == 0.0 && yx == 0.0
    }

    /// Puts a region's polygon in the scratch memory, in pixels, and gives the box round it.
    pub(super) fn place_region(&self, region: &Region, scratch: &mut FillScratch) -> Result<Rect> {
        let to_pixels = region.transform.then(&self.to_pixels);
        // A transform that is not finite would pass through the box round the points unnoticed.
        let Transform { xx, xy, yx, yy, dx, dy } = to_pixels;
        check_reach(Rect::new(xx.abs() + xy.abs(), yx.abs() + yy.abs(), dx, dy))?;
        match region.boundary {
            Boundary::Glyph(glyph) => {
                (self.load)(glyph, to_pixels.scale_range().most.min(MAX_SIZE), scratch)?
            }
            Boundary::Box(clip) => scratch.polygon.set_box(clip),
        }
        let unit = scratch.polygon.unit;
        let bounds = scratch.polygon.lines.transform(&Transform::scale(unit, unit).then(&to_pixels));
        if scratch.polygon.lines.is_empty() {
            return Ok(Rect::NOTHING);
        }
        check_reach(bounds).map(|()| bounds.intersection(EVERYWHERE))
    }

    /// Paints a part of its place.
    ///
    /// A large glyph goes in tiles that are laid out from its own corner, so that the part does not change a pixel.
    pub fn render(&self, area: PixelBox) -> Result<Image> {
        let work = |(step, touched): (&Step, &Option<PixelBox>)| match step {
            Step::PushLayer => area.area(),
            _ => touched.map_or(0, |touched| touched.intersection(&area).area()),
        };
        ensure!(
            self.list.steps.iter().zip(&self.areas).map(work).sum::<u64>() <= MAX_PAINT_PIXELS,
            LimitExceeded,
            "the colour glyph's layers cover more than {MAX_PAINT_PIXELS} pixels at this size"
        );
        FillScratch::lend(|scratch| {
            let mut painter = Painter::new(self, scratch);
            if area == self.place && fits_one_tile(area.width, area.height) && !area.is_empty() {
                return painter.paint(area);
            }
            let mut image = Image::new(area, PixelFormat::Rgba8)?;
            for tile in self.tiles(area) {
                image.canvas().paint_picture(
                    &painter.paint(tile)?,
                    [0, 0],
                    &Paint::default(),
                    Ink::OwnColors,
                );
            }
            Ok(image)
        })
    }

    /// The tiles that meet `area`.
    fn tiles(&self, area: PixelBox) -> impl Iterator<Item = PixelBox> {
        let place = self.place;
        let is_whole = fits_one_tile(place.width, place.height);
        let [width, height] = if is_whole { [place.width, place.height] } else { [TILE_WIDTH, TILE_HEIGHT] };
        let starts = move |origin: i32, first: i32, end: i64, side: u32| {
            let side = side.max(1);
            let end = if area.is_empty() { i32::MIN } else { end as i32 };
            (first - (first - origin) % side as i32..end).step_by(side as usize)
        };
        starts(place.top, area.top, area.bottom(), height).flat_map(move |top| {
            starts(place.left, area.left, area.right(), width)
                .map(move |left| PixelBox::new(left, top, width, height).intersection(&place))
        })
    }
}

/// The box round what is left when a source is composited with a backdrop.
fn composite_bounds(mode: CompositeMode, source: Rect, backdrop: Rect) -> Rect {
    use CompositeMode::*;
    match mode {
        Clear => Rect::NOTHING,
        Src | SrcOut | DestAtop => source,
        Dest | DestOut | SrcAtop => backdrop,
        SrcIn | DestIn => source.intersection(backdrop),
        _ => source.union(backdrop),
    }
}
