//! Black and white: a pixel is set if its centre lies in the ink, as TrueType's hints expect.
//!
//! Dropout control sets one more pixel wherever a stroke passes between two centres without touching either, and
//! for each dot that would leave none.

use super::Polylines;
use crate::image::PixelBox;
use crate::shape::{Point, Rect};
use crate::simd::grow;

/// Ink that is thinner than this, in pixels, is only a rounding error where two edges coincide.
const MIN_STROKE_WIDTH: f32 = 1.0 / 32.0;
/// An edge that runs more nearly along a scan line than this slope is the peak of a curve, or belongs to a stroke that
/// the other scan lines find. A pixel set there would stick out of the glyph.
const MIN_STROKE_SLOPE: f32 = 0.7;
/// A contour of up to this size, in pixels, can miss every scan line that would find it.
const MAX_DOT_SIDE: f32 = 1.5;
/// A smaller one is a speck of texture, and not a full stop.
const MIN_DOT_SIDE: f32 = 0.15;

/// The ink on the way from one clear centre to the next.
#[derive(Clone, Copy, Default)]
struct Gap {
    /// The ink's width, with the sign of the polygon's direction.
    width: f32,
    /// That width times the distance of the ink's middle from the first centre.
    moment: f32,
    /// Whether it is among the used gaps.
    is_listed: bool,
    /// Whether any edge in it is steep enough to be the side of a stroke.
    has_stroke: bool,
}

/// The working memory for black-and-white pixels.
#[derive(Default)]
pub(crate) struct CentreRasteriser {
    /// One after each pixel. They are all empty between scans.
    gaps: Vec<Gap>,
    /// The indices of the gaps that this scan has found ink in.
    used_gaps: Vec<usize>,
    /// The pixels to set once both scans are done.
    dropouts: Vec<usize>,
}

/// Lines through the centres of a tile's rows or of its columns.
#[derive(Clone, Copy)]
struct ScanLines {
    tile: PixelBox,
    are_columns: bool,
}

/// A place where the polygon crosses a scan line.
struct Crossing {
    scan_line: usize,
    /// In pixels from the scan line's first centre.
    position: f32,
    /// Whether the line runs towards later scan lines.
    is_forwards: bool,
    /// Whether it crosses steeply enough to be the side of a stroke.
    is_steep: bool,
}

/// The first of `count` centres that lies at or after `position`, or else `count`.
///
/// Every scan breaks ties here. If two disagreed, a stroke with its edge on the centres would be lost between them.
#[inline(always)]
fn next_centre(position: f32, count: u32) -> u32 {
    let within = position.clamp(0.0, count as f32);
    within as u32 + u32::from((within as u32 as f32) < within)
}

impl ScanLines {
    #[inline(always)]
    fn each_crossing(self, lines: &Polylines, mut visit: impl FnMut(Crossing)) {
        let first_centre = Point::new(self.tile.left as f32 + 0.5, self.tile.top as f32 + 0.5);
        let count = if self.are_columns { self.tile.width } else { self.tile.height };
        // Here x counts scan lines and y runs along them.
        let local = |point: Point| match point - first_centre {
            local if self.are_columns => local,
            local => Point::new(local.y, local.x),
        };
        lines.lines().for_each(|ends| {
            let [from, to] = ends.map(local);
            let [entered, left] = [from.x, to.x].map(|x| next_centre(x, count));
            if entered == left {
                return;
            }
            let slope = (to.y - from.y) / (to.x - from.x);
            for scan_line in entered.min(left)..entered.max(left) {
                visit(Crossing {
                    scan_line: scan_line as usize,
                    position: from.y + (scan_line as f32 - from.x) * slope,
                    is_forwards: entered < left,
                    is_steep: slope.abs() * MIN_STROKE_SLOPE <= 1.0,
                });
            }
        });
    }
}

impl CentreRasteriser {
    /// Writes 0 or 255 for each pixel of `tile`, in rows without padding. The lines are in pixels with y down.
    ///
    /// Dropouts are only found between two pixels of the tile, so its outermost pixels may lack theirs.
    pub fn fill(&mut self, lines: &Polylines, tile: PixelBox, dropout_control: bool, pixels: &mut [u8]) {
        let width = tile.width as usize;
        let height = tile.height as usize;
        let pixels = &mut pixels[..width * height];
        pixels.fill(0);
        let columns = ScanLines { tile, are_columns: true };
        // Each crossing changes the winding number from the next centre down. Summing the columns gives the numbers.
        columns.each_crossing(lines, |crossing| {
            let row = next_centre(crossing.position, tile.height) as usize;
            if let Some(winding) = pixels.get_mut(row * width + crossing.scan_line) {
                *winding = winding.wrapping_add_signed(if crossing.is_forwards { 1 } else { -1 });
            }
        });
        for row in 1..height {
            let (above, own) = pixels[(row - 1) * width..(row + 1) * width].split_at_mut(width);
            own.iter_mut().zip(above).for_each(|(own, above)| *own = own.wrapping_add(*above));
        }
        pixels.iter_mut().for_each(|pixel| *pixel = if *pixel == 0 { 0 } else { u8::MAX });
        if dropout_control {
            grow(&mut self.gaps, pixels.len());
            self.find_dropouts(lines, columns, pixels);
            self.find_dropouts(lines, ScanLines { tile, are_columns: false }, pixels);
            self.dropouts.drain(..).for_each(|pixel| pixels[pixel] = u8::MAX);
            keep_dots(lines, tile, pixels);
        }
    }

    /// Finds the strokes that pass between two clear centres on a scan line, and notes the nearer pixel of each two.
    fn find_dropouts(&mut self, lines: &Polylines, scan_lines: ScanLines, pixels: &[u8]) {
        let PixelBox { width, height, .. } = scan_lines.tile;
        let row = width as usize;
        let [line_step, centre_step] = if scan_lines.are_columns { [1, row] } else { [row, 1] };
        let centres = if scan_lines.are_columns { height } else { width };
        scan_lines.each_crossing(lines, |crossing| {
            let after = next_centre(crossing.position, centres);
            if !(1..centres).contains(&after) {
                return;
            }
            let centre = after - 1;
            let before = crossing.scan_line * line_step + centre as usize * centre_step;
            if pixels[before] | pixels[before + centre_step] == 0 {
                let gap = &mut self.gaps[before];
                let offset = crossing.position - centre as f32;
                let signed = if crossing.is_forwards { offset } else { -offset };
                gap.width += signed;
                gap.moment += 0.5 * signed * offset;
                gap.has_stroke |= crossing.is_steep;
                if !std::mem::replace(&mut gap.is_listed, true) {
                    self.used_gaps.push(before);
                }
            }
        });
        for before in self.used_gaps.drain(..) {
            let gap = std::mem::take(&mut self.gaps[before]);
            if gap.has_stroke && gap.width.abs() >= MIN_STROKE_WIDTH {
                let is_nearer_next = gap.moment / gap.width > 0.5;
                self.dropouts.push(if is_nearer_next { before + centre_step } else { before });
            }
        }
    }
}

/// Sets the pixel under each dot that touches no set one.
fn keep_dots(lines: &Polylines, tile: PixelBox, pixels: &mut [u8]) {
    let corner = Point::new(tile.left as f32, tile.top as f32);
    let width = tile.width as usize;
    for contour in lines.runs().filter(|run| lines.point(run.start) == lines.point(run.end - 1)) {
        let dot = Rect::around(lines.points(contour).map(|point| point - corner));
        let is_dot = dot.width().min(dot.height()) >= MIN_DOT_SIDE && dot.longer_side() <= MAX_DOT_SIDE;
        let is_in_tile = dot.x_min.min(dot.y_min) >= 0.0
            && dot.x_max < tile.width as f32
            && dot.y_max < tile.height as f32;
        let columns = dot.x_min as usize..=dot.x_max as usize;
        let is_blank = |row: usize| !pixels[row * width..][columns.clone()].contains(&u8::MAX);
        if is_dot && is_in_tile && (dot.y_min as usize..=dot.y_max as usize).all(is_blank) {
            pixels[dot.centre().y as usize * width + dot.centre().x as usize] = u8::MAX;
        }
    }
}
