//! Takes the printed lines out of ruled and squared paper.
//!
//! The picture is cut into tiles that are a few letters wide, in which a line is straight even under perspective. A
//! line is dark all the way across a tile and a letter is not, so a low quantile of the darkness along each line's
//! course shows the ruling alone.

use super::paper::Paper;
use super::plane::Plane;
use crate::finishing::drawings::quantile;
use rayon::prelude::*;
use std::ops::Range;

/// A tile's side, as a multiple of the side of the square that each character has to itself.
const TILE_SHARE: f64 = 1.1;
/// The steepest lines that are found.
const MOST_SLOPE: f64 = 0.45;
/// Places along a tile at which each course is sampled.
const SAMPLES: usize = 32;
/// The share of those that must be dark.
const DARK_SHARE: f64 = 0.8;
/// Courses are this many to a pixel.
const COURSES_PER_PIXEL: f64 = 2.0;
/// Lines that are darker than this share of the darkest ink cannot be told from it.
const DARKEST_RULING: f64 = 0.75;

/// The lines that run across a tile.
struct Tile {
    columns: Range<usize>,
    rows: Range<usize>,
    slope: f64,
    /// The height of the first course, in the tile's middle.
    first: f64,
    /// The darkness of each course.
    profile: Vec<u8>,
}

impl Tile {
    fn middle(&self) -> f64 {
        (self.columns.start + self.columns.end) as f64 / 2.0
    }

    /// The darkness of courses `spacing` apart. Past the picture's edge nothing is known, so nothing counts.
    fn courses(&self, plane: &Plane, slope: f64, heights: Range<f64>, spacing: f64) -> Vec<u8> {
        let mut found = Vec::with_capacity(SAMPLES);
        let course = |index: usize| {
            found.clear();
            for x in self.columns.clone().step_by(self.columns.len().div_ceil(SAMPLES)) {
                let y = heights.start + index as f64 * spacing + slope * (x as f64 - self.middle());
                if y >= 0.0 && y < (plane.height - 1) as f64 {
                    let above = f64::from(plane.at(x, y as usize));
                    let below = f64::from(plane.at(x, y as usize + 1));
                    found.push((above + (below - above) * y.fract()) as u8);
                }
            }
            let rank = ((1.0 - DARK_SHARE) * found.len() as f64) as usize;
            if found.len() < SAMPLES / 4 { 0 } else { *found.select_nth_unstable(rank).1 }
        };
        (0..((heights.end - heights.start) / spacing) as usize).map(course).collect()
    }

    /// The slope along which the darkness, clipped so that ink cannot outweigh the lines, piles up most sharply.
    fn find_slope(&self, plane: &Plane, faintest: u8) -> f64 {
        let mut marks = Vec::new();
        for y in self.rows.clone() {
            let sampled = self.columns.clone().step_by(self.columns.len().div_ceil(SAMPLES));
            let dark = sampled.filter(|&x| plane.at(x, y) >= faintest);
            marks.extend(
                dark.map(|x| kurbo::Point::new(x as f64 - self.middle(), (y - self.rows.start) as f64)),
            );
        }
        let margin = self.columns.len() as f64;
        let sharpness = |slope: f64, bin: f64| {
            let mut counts = vec![0u32; ((self.rows.len() as f64 + 2.0 * margin) / bin) as usize + 1];
            marks.iter().for_each(|mark| counts[((mark.y - slope * mark.x + margin) / bin) as usize] += 1);
            counts.array_windows().map(|[a, b]| u64::from(a + b).pow(2)).sum::<u64>()
        };
        let best = |middle: f64, step: f64, steps: i32| {
            let slopes = (-steps..=steps).map(|index| middle + f64::from(index) * step);
            let bin = (step * margin / 2.0).max(1.0);
            slopes.max_by_key(|&slope| sharpness(slope, bin)).unwrap_or(middle)
        };
        best(best(0.0, MOST_SLOPE / 15.0, 15), MOST_SLOPE / 120.0, 8)
    }

    fn measure(plane: &Plane, columns: Range<usize>, rows: Range<usize>, faintest: u8) -> Self {
        let mut tile = Self { columns, rows, slope: 0.0, first: 0.0, profile: Vec::new() };
        tile.slope = tile.find_slope(plane, faintest);
        let margin = tile.slope.abs() * tile.columns.len() as f64 / 2.0 + 2.0;
        tile.first = tile.rows.start as f64 - margin;
        let heights = tile.first..tile.rows.end as f64 + margin;
        tile.profile = tile.courses(plane, tile.slope, heights, 1.0 / COURSES_PER_PIXEL);
        tile
    }

    /// Ink and ruling both take a share of the light, so the ruling's is divided out.
    fn subtract(&self, plane: &mut Plane, darkest: u8) {
        // The low quantile and a slightly wrong slope both make a line seem thinner than it is.
        let widened: Vec<u8> =
            self.profile.windows(3).map(|near| near[0].max(near[1]).max(near[2])).collect();
        for y in self.rows.clone() {
            for x in self.columns.clone() {
                let height = y as f64 - self.slope * (x as f64 - self.middle()) - self.first;
                let course = (height * COURSES_PER_PIXEL - 0.5) as usize;
                let line = u32::from(widened.get(course).map_or(0, |&line| line.min(darkest)));
                let pixel = &mut plane.values[y * plane.width + x];
                *pixel = (u32::from(*pixel).saturating_sub(line) * 255 / (255 - line).max(1)) as u8;
            }
        }
    }
}

/// Removes the lines that run from left to right, if there are any.
fn remove_level_lines(plane: &mut Plane, side: f64, faintest: u8, darkest_ink: f64) {
    let cuts = |length: usize| {
        let count = ((length as f64 / side) as usize).max(1);
        (0..count).map(move |index| index * length / count..(index + 1) * length / count)
    };
    let places: Vec<_> = cuts(plane.height)
        .flat_map(|rows| cuts(plane.width).map(move |columns| (columns, rows.clone())))
        .collect();
    let tiles: Vec<Tile> =
        places.into_par_iter().map(|(columns, rows)| Tile::measure(plane, columns, rows, faintest)).collect();
    let peaks = tiles.iter().map(|tile| f64::from(tile.profile.iter().copied().max().unwrap_or(0)));
    let ruling = quantile(peaks, 0.75).unwrap_or_default();
    if ruling >= f64::from(faintest) && ruling < DARKEST_RULING * darkest_ink {
        let darkest = (1.5 * ruling).min(DARKEST_RULING * darkest_ink) as u8;
        tiles.iter().for_each(|tile| tile.subtract(plane, darkest));
    }
}

pub fn remove_ruling(paper: &mut Paper, characters: usize) {
    let side =
        (TILE_SHARE * (paper.darkness.values.len() as f64 / characters as f64).sqrt()).max(SAMPLES as f64);
    let faintest = (3.0 * paper.noise()).clamp(12.0, 30.0) as u8;
    let darkest_ink = paper.histogram().quantile(0.999).into();
    for _ in 0..2 {
        remove_level_lines(&mut paper.darkness, side, faintest, darkest_ink);
        paper.darkness = paper.darkness.transposed();
    }
}
