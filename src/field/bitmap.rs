//! Finds the edges of the ink in a scan or a bitmap.
//!
//! The image is reduced to grey levels and thresholded, and each [ring](super::boundary) of the result is walked once.
//! The levels on both sides of a crossing then place the edge between the two pixels' centres.

use super::boundary::{Crossing, WalkedRings, enclosed_nodes};
use super::ink::{Ink, Rise};
use crate::error::{Result, check_range, ensure};
use crate::image::{Image, PixelFormat, luma, mix};
use crate::limits::{MAX_BITMAP_PIXELS, MAX_BOUNDARY_POINTS};
use crate::memory;
use crate::shape::Point;
use std::borrow::Cow;

/// The levels of pure ink beside pure paper.
const SOLID: [u8; 2] = [u8::MAX, 0];
/// About this many crossings are read to measure the blur.
const BLUR_SAMPLES: usize = 128;
/// The deviation of the blur that a sharp image's pixels amount to.
const PIXEL_BLUR: f32 = 0.42;
/// The least ratio of a gentle edge's slope to a steep one's.
const LEAST_EVENNESS: f32 = 0.7;
/// Thin strokes make a sharp drawing seem to have up to this much.
const DRAWING_BLUR: f32 = 0.75;

/// What counts as ink in an image. Colours count by their luma, and what is transparent is never ink.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BitmapOptions {
    /// The level of the edge, from 0 for black to 1 for white. The default is 0.5.
    pub threshold: f32,
    /// Ink is what is lighter than the threshold, as in coverage. By default it is what is darker.
    pub invert: bool,
    /// Specks and pinholes of up to this many pixels are removed. The default is 2.
    pub speck_area: u32,
}

setters!(BitmapOptions {
    with_threshold(threshold: f32),
    with_invert(invert: bool),
    with_speck_area(speck_area: u32),
});

impl Default for BitmapOptions {
    fn default() -> Self {
        Self { threshold: 0.5, invert: false, speck_area: 2 }
    }
}

/// The boundary of an image's ink, with the centre of the bottom left pixel at the origin and y up.
pub(crate) struct BitmapEdges<'a> {
    /// Where the edge passes between pixel centres, with the ink on the left.
    pub rings: Vec<Vec<Point>>,
    /// Whether most of the edge lies between the same two levels, and so is known only to half a pixel.
    pub is_bilevel: bool,
    /// The deviation of the blur across the edge, in pixels.
    pub blur: f32,
    /// Whether the image has shades of its own, so that its soft edges are not those of a blurred shape.
    pub is_shaded: bool,
    /// How far the grain of the paper would move the edge, in pixels.
    pub grain: f32,
    /// The rise in level from the paper to the ink.
    contrast: f32,
    ink: Ink<'a>,
}

/// An image's luma, as it looks on paper of the given level.
fn grey_levels(image: &Image, paper: u8) -> Cow<'_, [u8]> {
    let on_paper = |luma: u8, alpha: u8| luma.min(alpha) + (!alpha & paper);
    let pixels = image.pixels();
    match image.format() {
        PixelFormat::Grey8 => pixels.into(),
        PixelFormat::Rgb8 => pixels.as_chunks().0.iter().map(|&[r, g, b]| luma(r, g, b)).collect(),
        PixelFormat::Rgba8 => {
            pixels.as_chunks().0.iter().map(|&[r, g, b, a]| on_paper(luma(r, g, b), a)).collect()
        }
        PixelFormat::Bgra8 => {
            pixels.as_chunks().0.iter().map(|&[b, g, r, a]| on_paper(luma(r, g, b), a)).collect()
        }
        PixelFormat::Rgba8Straight => {
            pixels.as_chunks().0.iter().map(|&[r, g, b, a]| mix(paper, luma(r, g, b), a)).collect()
        }
        PixelFormat::Mono1 => (pixels.chunks(image.stride().max(1)))
            .flat_map(|row| (0..image.width() as usize).map(|x| (row[x / 8] >> (7 - x % 8) & 1) * u8::MAX))
            .collect(),
    }
}

/// The rise across the usual edge.
fn usual(rises: &mut [Rise]) -> Rise {
    if rises.is_empty() {
        return Rise { whole: 255.0, steepest: 255.0, grain: 0.0 };
    }
    // Thin strokes never reach the level of the ink, so the whole rise is taken from among the highest.
    let high = 3 * rises.len() / 4;
    let whole = rises.select_nth_unstable_by(high, |a, b| a.whole.total_cmp(&b.whole)).1.whole;
    let middle = rises.len() / 2;
    let steepest = rises.select_nth_unstable_by(middle, |a, b| a.steepest.total_cmp(&b.steepest)).1.steepest;
    let grain = rises.select_nth_unstable_by(middle, |a, b| a.grain.total_cmp(&b.grain)).1.grain;
    Rise { whole: whole.max(1.0), steepest: steepest.max(1.0), grain }
}

/// Whether the edges are about equally steep, as they are where ink of one level was blurred.
fn is_even(rises: &mut [Rise]) -> bool {
    rises.sort_unstable_by(|a, b| a.steepest.total_cmp(&b.steepest));
    let quartile = |which: usize| rises.get(which * rises.len() / 4).map_or(0.0, |rise| rise.steepest);
    quartile(1) >= LEAST_EVENNESS * quartile(3)
}

/// The deviation of the Gaussian blur that would make an edge so steep.
fn blur(rise: &Rise) -> f32 {
    let deviation = rise.whole / (rise.steepest * std::f32::consts::TAU.sqrt());
    // Slopes are measured between pixels, which adds a little blur of its own.
    (deviation * deviation - 0.1).max(PIXEL_BLUR * PIXEL_BLUR).sqrt()
}

impl<'a> BitmapEdges<'a> {
    /// How strong the ink is at any point: about 0 on the paper and 1 in a thick stroke, and 0.5 on the edge.
    pub fn strength(&self, point: Point) -> f32 {
        0.5 + self.ink.above_edge(point) / self.contrast
    }

    pub fn new(image: &'a Image, options: &BitmapOptions) -> Result<Self> {
        Self::smoothed(image, options, 0)
    }

    /// The edges after some `passes` of a filter that blurs by 0.7 pixels.
    pub fn smoothed(image: &'a Image, options: &BitmapOptions, passes: usize) -> Result<Self> {
        check_range("the threshold", options.threshold, 0.0, 1.0)?;
        let width = image.width() as usize;
        let height = image.height() as usize;
        ensure!(
            width * height <= MAX_BITMAP_PIXELS,
            LimitExceeded,
            "the image has {width} x {height} pixels; the limit is {MAX_BITMAP_PIXELS} in all"
        );
        let flip = if options.invert { 0 } else { u8::MAX };
        let edge = if options.invert { options.threshold } else { 1.0 - options.threshold };
        let edge = (edge * 255.0).clamp(0.5, 254.5);
        // Any other format is made grey, in a buffer that may grow by doubling.
        let is_copied = image.format() != PixelFormat::Grey8 || passes > 0;
        memory::check_room(width * height, if is_copied { 2 } else { 0 })?;
        let mut ink = Ink::new(grey_levels(image, flip), width, height, flip, edge);
        if passes > 0 {
            ink.smooth(passes);
        }

        let mut walked = WalkedRings::new(width, height)?;
        let mut ring = Vec::with_capacity(4096);
        let mut rings = Vec::new();
        let mut points = 0;
        let mut solid = 0;
        let mut rises = Vec::new();
        ink.left_edges(|start| {
            let is_new = walked.walk_new(start, &ink, &mut ring)?;
            if is_new && enclosed_nodes(&ring) > options.speck_area.into() {
                points += ring.len();
                ensure!(
                    points <= MAX_BOUNDARY_POINTS,
                    LimitExceeded,
                    "the image has more than {MAX_BOUNDARY_POINTS} pixels of edge; remove its specks or noise"
                );
                let first = ink.levels(&ring[0]);
                let place = |crossing: &Crossing| {
                    let levels = ink.levels(crossing);
                    solid += usize::from(levels == SOLID || levels == first);
                    crossing.point(if levels == SOLID { 0.5 } else { ink.share(crossing) })
                };
                let sampled =
                    ring.iter().step_by(1 + points / BLUR_SAMPLES).take(ring.len() * BLUR_SAMPLES / points);
                memory::extend(
                    &mut rises,
                    sampled
                        .filter(|crossing| ink.levels(crossing) != SOLID)
                        .map(|crossing| ink.rise(crossing)),
                )?;
                memory::push(&mut rings, memory::collect(ring.iter().map(place))?)?;
            }
            Ok(())
        })?;
        let rise = usual(&mut rises);
        let blur = blur(&rise);
        // In a crowded drawing, what seems to be grain is the next stroke.
        let grain = if blur < DRAWING_BLUR && ink.is_flat() { 0.0 } else { rise.grain / rise.steepest };
        Ok(Self {
            rings,
            is_bilevel: 10 * solid > 9 * points,
            blur,
            is_shaded: !is_even(&mut rises),
            grain,
            contrast: rise.whole,
            ink,
        })
    }
}
