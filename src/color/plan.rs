//! Places a display list on the pixel grid, and finds the pixels that each of its steps can touch.
//!
//! That gives the glyph's box, and lets the painter pass over the steps that miss a tile. A clip box that cuts nothing
//! off, as most do, is dropped here.

use super::painter::Painter;
use super::{check_reach, pixels_touched};
use crate::coverage::{Stash, Stashed, TILE_HEIGHT, TILE_WIDTH, fits_one_tile};
use crate::error::{Result, ensure};
use crate::font::display_list::{Boundary, Brush, CompositeMode, DisplayList, Region, Step};
use crate::image::{Image, Ink, Paint, PixelBox, PixelFormat};
use crate::limits::{MAX_PAINT_PIXELS, MAX_PAINT_POINTS, MAX_SIZE};
use crate::memory;
use crate::render::{FillScratch, NEGLIGIBLE_PIXELS};
use crate::shape::{Rect, Transform};

/// What a fill without a region covers.
const EVERYWHERE: Rect = Rect::new(f32::MIN, f32::MIN, f32::MAX, f32::MAX);
/// What these take, as multiples of the time for a pixel of plain colour.
const GRADIENT_COST: u64 = 2;
const BLEND_COST: u64 = 8;
const POINT_COST: u64 = 16;

/// Puts a glyph's polygon, flattened for some pixels per em, in the scratch memory.
type LoadPolygon<'a> = dyn Fn(u32, f32, &mut FillScratch) -> Result<()> + 'a;

/// A colour glyph in its place.
pub(crate) struct Painting {
    pub(super) list: DisplayList,
    /// From ems to pixels.
    pub(super) to_pixels: Transform,
    /// One for each step of the list.
    pub(super) placements: Vec<Placement>,
    /// The regions' outlines, in pixels.
    pub(super) outlines: Stash,
    place: PixelBox,
}

/// Where one step goes.
#[derive(Clone, Default)]
pub(super) struct Placement {
    /// The pixels that it can touch.
    pub area: PixelBox,
    /// Its region's outline, if it has a region, and the pixels that the whole of that touches.
    pub outline: Option<(Stashed, PixelBox)>,
    /// It is the push or the pop of a clip that cuts nothing off.
    pub is_dropped: bool,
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

impl Painting {
    pub fn new(list: DisplayList, to_pixels: Transform, load: &LoadPolygon<'_>) -> Result<Self> {
        let placements = memory::filled(list.steps.len(), Placement::default())?;
        let mut painting =
            Self { list, to_pixels, placements, outlines: Stash::default(), place: PixelBox::default() };
        let ink = FillScratch::lend(|scratch| painting.place_steps(load, scratch))?;
        ensure!(ink != EVERYWHERE, BadFont, "the colour glyph has a fill that nothing bounds");
        painting.place = pixels_touched(ink);
        Ok(painting)
    }

    pub fn place(&self) -> PixelBox {
        self.place
    }

    pub fn uses_foreground(&self) -> bool {
        self.list.uses_foreground
    }

    /// Fills in each step's placement, and gives the box round all the ink.
    fn place_steps(&mut self, load: &LoadPolygon<'_>, scratch: &mut FillScratch) -> Result<Rect> {
        let mut open: Vec<Open> = Vec::new();
        // The ink since the innermost push.
        let mut ink = Rect::NOTHING;
        for index in 0..self.list.steps.len() {
            match self.list.steps[index] {
                Step::Fill(region, _) => {
                    let filled = region
                        .map_or(Ok(EVERYWHERE), |region| self.place_region(index, region, load, scratch))?;
                    self.placements[index].area = pixels_touched(filled);
                    ink = ink.union(filled);
                }
                Step::PushClip(region) => {
                    open.push(Open {
                        step: index,
                        ink,
                        clip: self.place_region(index, region, load, scratch)?,
                    });
                    ink = Rect::NOTHING;
                }
                Step::PushLayer => {
                    open.push(Open { step: index, ink, clip: EVERYWHERE });
                    ink = Rect::NOTHING;
                }
                Step::PopClip => {
                    let Some(outer) = open.pop() else { continue };
                    let cuts_nothing = self.is_upright_box(&self.list.steps[outer.step])
                        && ink.intersection(outer.clip.grown(NEGLIGIBLE_PIXELS)) == ink;
                    let shown = ink.intersection(outer.clip);
                    self.placements[outer.step].area = pixels_touched(shown);
                    self.placements[outer.step].is_dropped = cuts_nothing;
                    self.placements[index].is_dropped = cuts_nothing;
                    ink = outer.ink.union(shown);
                }
                Step::PopLayer(mode) => {
                    let Some(outer) = open.pop() else { continue };
                    self.placements[index].area = pixels_touched(ink.union(outer.ink));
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

    /// Keeps the outline of a step's region, in pixels, and gives the box round it.
    fn place_region(
        &mut self,
        step: usize,
        region: Region,
        load: &LoadPolygon<'_>,
        scratch: &mut FillScratch,
    ) -> Result<Rect> {
        let to_pixels = region.transform.then(&self.to_pixels);
        // A transform that is not finite would pass through the box round the points unnoticed.
        let Transform { xx, xy, yx, yy, dx, dy } = to_pixels;
        check_reach(Rect::new(xx.abs() + xy.abs(), yx.abs() + yy.abs(), dx, dy))?;
        match region.boundary {
            Boundary::Glyph(glyph) => load(glyph, to_pixels.scale_range().most.min(MAX_SIZE), scratch)?,
            Boundary::Box(clip) => scratch.polygon.set_box(clip),
        }
        let unit = scratch.polygon.unit;
        let lines = &mut scratch.polygon.lines;
        if lines.is_empty() {
            return Ok(Rect::NOTHING);
        }
        let bounds = lines.transform(&Transform::scale(unit, unit).then(&to_pixels));
        check_reach(bounds)?;
        ensure!(
            self.outlines.points() + lines.len() <= MAX_PAINT_POINTS,
            LimitExceeded,
            "the colour glyph's layers need more than {MAX_PAINT_POINTS} points at this size"
        );
        self.placements[step].outline = Some((self.outlines.keep(lines)?, pixels_touched(bounds)));
        Ok(if bounds.is_empty() { Rect::NOTHING } else { bounds })
    }

    /// What painting `area` takes, in pixels of plain colour. Each tile goes through the points of each step that it has.
    fn cost(&self, area: PixelBox) -> u64 {
        let cost = |(step, placement): (&Step, &Placement)| {
            let touched = placement.area.intersection(&area);
            let tiles = u64::from(touched.width.div_ceil(TILE_WIDTH))
                * u64::from(touched.height.div_ceil(TILE_HEIGHT));
            let points = placement.outline.as_ref().map_or(0, |(outline, _)| outline.points() as u64);
            let pixels = match step {
                Step::PushLayer => area.area(),
                Step::Fill(_, Brush::Gradient(_)) => GRADIENT_COST * touched.area(),
                Step::PopLayer(mode) if *mode != CompositeMode::SrcOver => BLEND_COST * touched.area(),
                _ => touched.area(),
            };
            if placement.is_dropped { 0 } else { pixels + POINT_COST * points * tiles }
        };
        self.list.steps.iter().zip(&self.placements).map(cost).fold(0, u64::saturating_add)
    }

    /// Paints a part of its place.
    ///
    /// A large glyph goes in tiles that are laid out from its own corner, so that the part does not change a pixel.
    pub fn render(&self, area: PixelBox) -> Result<Image> {
        ensure!(
            self.cost(area) <= MAX_PAINT_PIXELS,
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
