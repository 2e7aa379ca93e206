//! Brush marks. Each has a fixed place on a jittered lattice, and takes its size, direction and bend from the distances
//! round that place.
//!
//! The gradient turns about on the ridge of every stroke, so directions are averaged with their angles doubled (the
//! structure tensor). That leaves no way to tell a mark's two ends apart, and so each looks the same after half a turn.
//! Where the directions disagree a mark would spin, and it shrinks to nothing instead.

use super::marks::Style;
use super::nearest::load;
use super::relief::Relief;
use super::sheet::{Sheet, lane_numbers, levels, line_coverage, share};
use crate::error::Result;
use crate::image::Canvas;
use crate::memory;
use crate::random::Random;
use crate::render::{ceil_to_int, floor_to_int};
use crate::shape::{Point, Rect, greater, lesser};
use crate::simd::{LANES, Lanes, nearest, vectorised};
use fearless_simd::prelude::*;

/// Distances along each side of the square that a mark takes its direction from.
const PROBES: usize = 5;
/// Each of those has this weight along a side, for the cells between them.
const PROBE_WEIGHTS: [f32; PROBES - 1] = [0.18, 0.32, 0.32, 0.18];
/// A mark has its full size where the directions agree at least this well.
const FULL_AGREEMENT: f32 = 0.4;
/// Places along each half of a mark where it checks that it is still in its band.
const END_PROBES: usize = 4;
/// The most that a mark's ends leave its axis, as a share of half its length.
const MAX_SAG: f32 = 0.4;
/// In pixels: the closest that bristles' streaks can be and still be drawn smoothly.
const MIN_STREAK_SPACING: f32 = 3.0;

/// Lengths are in pixels.
struct Mark {
    centre: Point,
    /// The unit vector along it.
    axis: Point,
    half_length: f32,
    width: f32,
    /// It leaves its axis by this times the square of the way along it.
    bend: f32,
    /// How obliquely its ends are cut.
    slant: f32,
    /// The streaks in a pixel, for two sets of bristles.
    streaks: [f32; 2],
    opacity: f32,
}

/// The coverage of the rows that marks can still reach. It is a ring, which stays in the processor's cache.
struct Window {
    covered: Vec<f32>,
    levels: Vec<[u8; LANES]>,
    stride: usize,
    /// A power of two.
    rows: usize,
    /// The sheet's lowest row that is not yet painted.
    first: usize,
}

/// How the level lines run near a place.
struct Grain {
    /// The unit vector along them, either way.
    tangent: Point,
    /// How fast their angle changes in x and in y.
    turning: Point,
    /// From 0 to 1.
    agreement: f32,
    /// The mean gradient.
    slope: Point,
}

fn unit_share(value: f32) -> f32 {
    lesser(greater(value, 0.0), 1.0)
}

impl Grain {
    fn at(relief: &Relief, centre: Point, pitch: f32) -> Self {
        let offset = |column: f32, row: f32| Point::new(column - 2.0, row - 2.0) * pitch;
        let distances: [[f32; PROBES]; PROBES] = std::array::from_fn(|row| {
            std::array::from_fn(|column| relief.distance(centre + offset(column as f32, row as f32)))
        });
        let mut slope = Point::ZERO;
        let mut doubled = Point::ZERO;
        let mut doubled_by_x = Point::ZERO;
        let mut doubled_by_y = Point::ZERO;
        let mut spread = 0.0;
        for (row, row_weight) in PROBE_WEIGHTS.into_iter().enumerate() {
            for (column, column_weight) in PROBE_WEIGHTS.into_iter().enumerate() {
                let rising = distances[row + 1][column + 1] - distances[row][column];
                let falling = distances[row][column + 1] - distances[row + 1][column];
                let gradient = Point::new(rising + falling, rising - falling) * (0.5 / pitch);
                let weight = row_weight * column_weight;
                let own = Point::new(
                    gradient.x * gradient.x - gradient.y * gradient.y,
                    2.0 * gradient.x * gradient.y,
                );
                let place = offset(column as f32 + 0.5, row as f32 + 0.5);
                slope += gradient * weight;
                doubled += own * weight;
                doubled_by_x += own * (weight * place.x);
                doubled_by_y += own * (weight * place.y);
                spread += weight * place.x * place.x;
            }
        }
        let agreement = doubled.length();
        let mean = doubled.unit();
        // Either sum halves the angle, and the longer of them is the more exact.
        let normal =
            if mean.x >= 0.0 { Point::new(1.0 + mean.x, mean.y) } else { Point::new(mean.y, 1.0 - mean.x) };
        let turning = Point::new(mean.cross(doubled_by_x), mean.cross(doubled_by_y)) * (0.5 / spread);
        Self { tangent: normal.unit().left(), turning, agreement, slope }
    }
}

impl Mark {
    /// The mark that belongs to a cell of the lattice, if it shows and lies within `centres`.
    fn of_cell(style: &Style, relief: &Relief, centres: &Rect, column: i32, row: i32) -> Option<Self> {
        let cell = u64::from(column.cast_unsigned()) << 32 | u64::from(row.cast_unsigned());
        let mut random = Random(cell ^ u64::from(style.seed).wrapping_mul(0xD1B5_4A32_D192_ED03));
        let centre = Point::new(column as f32 + random.share(), row as f32 + random.share()) * style.spacing;
        if !centres.touches(&Rect::spanning(centre, centre)) {
            return None;
        }
        // Marks always fade in, over their own width at least, or a moving edge would switch them on.
        let depth_in_band = |place: Point, slack: f32| {
            let distance = relief.distance(place);
            let outer = (distance - style.outer + slack) / style.outer_fade.max(style.width);
            let inner = (style.inner - distance + slack) / style.inner_fade.max(style.width);
            unit_share(outer) * unit_share(inner)
        };
        let depth = depth_in_band(centre, 0.0);
        if depth <= 0.0 {
            return None;
        }
        let length = style.length.max(style.width);
        let grain = Grain::at(relief, centre, length / 6.0);
        let sureness = unit_share(grain.agreement / FULL_AGREEMENT);
        let lit = unit_share(0.5 - 0.5 * grain.slope.dot(style.light));
        let full_width = style.width * (1.0 + 0.3 * random.signed());
        let width = full_width * depth * sureness * (1.0 - style.shading * lit);

        let askew = (style.direction + style.direction.left() * (0.12 * random.signed())).unit();
        let axis = grain.tangent * askew.x + grain.tangent.left() * askew.y;
        let longest = 0.5 * length * (1.0 + 0.3 * random.signed()) * (0.3 + 0.7 * sureness);
        let most_bend = MAX_SAG / longest;
        let bend = greater(lesser(0.5 * grain.turning.dot(axis), most_bend), -most_bend);
        // Each end stops about where it would leave the band.
        let [behind, ahead] = [-1.0, 1.0].map(|side| {
            let mut open = 1.0;
            let mut reached = 1.0;
            for probe in 1..=END_PROBES {
                let along = side * longest * probe as f32 / END_PROBES as f32;
                let place = centre + axis * along + axis.left() * (bend * along * along);
                open = lesser(open, depth_in_band(place, 0.75 * style.width));
                reached += open;
            }
            longest * reached / (END_PROBES + 1) as f32
        });
        let shift = 0.5 * (ahead - behind);
        let streaks = [4.0, 1.7].map(|count| count * (1.0 + 0.3 * random.signed()) / full_width);
        (width > 0.0).then(|| Self {
            centre: centre + axis * shift + axis.left() * (bend * shift * shift),
            axis: (axis + axis.left() * (2.0 * bend * shift)).unit(),
            half_length: greater(0.5 * (ahead + behind), 0.5),
            width,
            bend,
            streaks: streaks.map(|streaks| lesser(streaks, 1.0 / MIN_STREAK_SPACING)),
            slant: 0.8 * random.signed(),
            opacity: 0.8 + 0.2 * random.signed(),
        })
    }

    /// Its coverage at places that are `along` its axis and `across` it.
    #[inline(always)]
    fn coverage<S: Simd>(&self, along: Lanes<S>, across: Lanes<S>) -> Lanes<S> {
        let across = across - along * along * self.bend;
        // One in the middle, and zero at the ends.
        let to_end = (along + across * self.slant) * (1.0 / self.half_length);
        let load = -(to_end * to_end) + 1.0;
        let body = line_coverage(across.abs(), (share(load) * 0.55 + 0.45) * self.width);
        let fine = across * self.streaks[0];
        let coarse = across * self.streaks[1];
        let dryness = (fine - nearest(fine)).abs() + (coarse - nearest(coarse)).abs();
        // The driest bristles give out first. No end is steeper than a pixel.
        let wetness = share((load - dryness * 0.55) * lesser(3.0, 0.5 * self.half_length));
        body * wetness * (dryness * -0.25 + 1.0) * self.opacity
    }

    #[inline(always)]
    fn lay<S: Simd>(&self, simd: S, sheet: &Sheet, window: &mut Window) {
        let Point { x: cosine, y: sine } = self.axis;
        // It lies in this box along and across its axis.
        let half_width = 0.5 * self.width + 0.5;
        let half_length = self.half_length + self.slant.abs() * half_width;
        let sag = 0.5 * self.bend * half_length * half_length;
        let half_width = half_width + sag.abs();
        let centre = self.centre - sheet.corner();
        let middle = centre + self.axis.left() * sag;
        let half_height = half_length * sine.abs() + half_width * cosine.abs();
        let last_row = (window.first + window.rows).min(sheet.rows) as i32 - 1;
        let rows = ceil_to_int(middle.y - half_height).max(window.first as i32)
            ..floor_to_int(middle.y + half_height).min(last_row) + 1;

        let steep = |value: f32| 1.0 / greater(value.abs(), 1e-4).copysign(value);
        let per_cosine = steep(cosine);
        let per_sine = steep(sine);
        let last_column = sheet.columns as f32 - 1.0;
        for row in rows {
            // The row meets the box where it is between both pairs of sides.
            let above_middle = row as f32 - middle.y;
            let on_ends = -above_middle * sine * per_cosine;
            let on_sides = above_middle * cosine * per_sine;
            let between_ends = half_length * per_cosine.abs();
            let between_sides = half_width * per_sine.abs();
            let from = middle.x + greater(on_ends - between_ends, on_sides - between_sides);
            let to = middle.x + lesser(on_ends + between_ends, on_sides + between_sides);
            let end = (floor_to_int(greater(lesser(to, last_column), -1.0)) + 1) as usize;
            let up = row as f32 - centre.y;
            let covered = window.row(row as usize);
            let mut first = ceil_to_int(lesser(greater(from, 0.0), last_column)) as usize;
            while first < end {
                let right = lane_numbers(simd) + (first as f32 - centre.x);
                let own = self.coverage(right * cosine + up * sine, right * -sine + up * cosine);
                let before = load(simd, covered, first);
                (before + own - before * own).store_slice(&mut covered[first..first + LANES]);
                first += LANES;
            }
        }
    }
}

impl Window {
    fn new(sheet: &Sheet, rows: usize) -> Result<Self> {
        let stride = sheet.columns.next_multiple_of(LANES) + LANES;
        let rows = rows.min(sheet.rows).next_power_of_two();
        Ok(Self {
            covered: memory::zeros(stride * rows)?,
            levels: memory::zeros(stride / LANES)?,
            stride,
            rows,
            first: 0,
        })
    }

    #[inline(always)]
    fn row(&mut self, row: usize) -> &mut [f32] {
        &mut self.covered[(row & (self.rows - 1)) * self.stride..][..self.stride]
    }

    /// Paints the rows below `end`, and clears them for those that come next.
    fn paint_up_to(&mut self, end: usize, style: &Style, sheet: &Sheet, canvas: &mut Canvas<'_>) {
        let mut row_levels = std::mem::take(&mut self.levels);
        while self.first < end.min(sheet.rows) {
            let covered = self.row(self.first).as_chunks_mut().0;
            vectorised!(simd => {
                for (group, covered) in row_levels.iter_mut().zip(covered) {
                    let shares = Lanes::load_array_ref(simd, covered);
                    *group = [0; LANES];
                    if shares.reduce_max() > 0.0 {
                        *group = levels(shares);
                        *covered = [0.0; LANES];
                    }
                }
            });
            sheet.paint_row(self.first, &row_levels, &style.paint, canvas);
            self.first += 1;
        }
        self.levels = row_levels;
    }
}

pub(super) fn draw(style: &Style, relief: &Relief, sheet: &Sheet, canvas: &mut Canvas<'_>) -> Result<()> {
    let mut window = Window::new(sheet, (2.0 * style.overhang() + style.spacing + 3.0) as usize)?;
    let centres = sheet.area().grown(style.overhang());
    let cells = |from: f32, to: f32| floor_to_int(from / style.spacing)..=floor_to_int(to / style.spacing);
    let mut marks = Vec::new();
    for row in cells(centres.y_min, centres.y_max) {
        let lowest = row as f32 * style.spacing - style.overhang() - sheet.corner().y;
        window.paint_up_to(lowest as usize, style, sheet, canvas);
        marks.clear();
        let columns = cells(centres.x_min, centres.x_max);
        memory::extend(
            &mut marks,
            columns.filter_map(|column| Mark::of_cell(style, relief, &centres, column, row)),
        )?;
        vectorised!(simd => {
            for mark in &marks {
                mark.lay(simd, sheet, &mut window);
            }
        });
    }
    window.paint_up_to(sheet.rows, style, sheet, canvas);
    Ok(())
}
