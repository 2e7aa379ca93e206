//! An outline's lines and curves as they are read, laid out for vector code.

use super::spread::{Column, MAX_ITEMS};
use crate::shape::{Command, Point, QuadraticOutline};
use crate::simd::{EIGHT, vectorised, widen_bytes};
use fearless_simd::{f32x8, i32x8, prelude::*};

/// A page is full once eight more segments might not fit.
const FULL_PAGE: usize = MAX_ITEMS - EIGHT;

/// Segments that are flattened together. Each starts where the one before it ends.
#[derive(Clone, Default)]
pub(super) struct Page {
    /// The x and the y of the first segment's start, and then of each segment's end.
    pub joints: [Column; 2],
    /// The x and the y of each segment's first control point. A line's may be any point of the outline.
    pub first_controls: [Column; 2],
    /// The same for the second, if the outline has cubics. A quadratic repeats its first.
    pub second_controls: [Column; 2],
    /// 1 for a line, 2 for a quadratic and 3 for a cubic. The move to a contour's start counts as a line.
    pub degrees: Column,
    pub count: u8,
}

/// The contours of one outline.
#[derive(Default)]
pub(crate) struct Segments {
    full_pages: Vec<Page>,
    page: Box<Page>,
    /// For each contour that is closed, its last segment's page and its number there.
    contour_ends: Vec<(u32, u8)>,
    /// The start of the contour that is still open.
    start: Option<Point>,
    has_cubics: bool,
}

impl Segments {
    #[inline]
    pub fn clear(&mut self) {
        self.full_pages.clear();
        self.contour_ends.clear();
        self.start = None;
        self.has_cubics = false;
        self.page.start_at(Point::ZERO);
    }

    /// The segments that there is memory for.
    pub fn capacity(&self) -> usize {
        self.full_pages.capacity() * MAX_ITEMS
    }

    #[inline(always)]
    pub(super) fn pages(&self) -> impl Iterator<Item = &Page> {
        (0..self.full_pages.len() + 1).map(|number| self.full_pages.get(number).unwrap_or(&self.page))
    }

    #[inline(always)]
    pub(super) fn contour_ends(&self) -> &[(u32, u8)] {
        &self.contour_ends
    }

    #[inline(always)]
    pub(super) fn has_cubics(&self) -> bool {
        self.has_cubics
    }

    /// Each contour starts with a move, as in every font and shape. The next move closes it.
    #[inline(always)]
    pub fn add(&mut self, command: Command) {
        match command {
            Command::Move(to) => {
                self.close();
                self.start = Some(to);
                self.push(1.0, [to; 3]);
            }
            Command::Line(to) if self.page.is_at(to) => {}
            Command::Line(to) => self.push(1.0, [to; 3]),
            Command::Quad(control, to) => self.push(2.0, [control, control, to]),
            Command::Cubic(first, second, to) => {
                self.has_cubics = true;
                self.push(3.0, [first, second, to]);
            }
            Command::Close => {}
        }
    }

    /// Joins the open contour to its start, if there is one.
    #[inline]
    pub(super) fn close(&mut self) {
        let Some(start) = self.start.take() else { return };
        if !self.page.is_at(start) {
            self.push(1.0, [start; 3]);
        }
        self.end_contour();
    }

    #[inline(always)]
    fn end_contour(&mut self) {
        self.contour_ends.push((self.full_pages.len() as u32, self.page.count - 1));
    }

    #[inline(always)]
    fn push(&mut self, degree: f32, [first, second, end]: [Point; 3]) {
        self.make_room();
        let page = &mut *self.page;
        let slot = usize::from(page.count);
        set(&mut page.first_controls, slot, first);
        set(&mut page.second_controls, slot, second);
        set(&mut page.joints, slot + 1, end);
        page.degrees.0[slot] = degree;
        page.count += 1;
    }

    #[inline(always)]
    fn make_room(&mut self) {
        if usize::from(self.page.count) > FULL_PAGE {
            self.turn_page();
        }
    }

    #[cold]
    fn turn_page(&mut self) {
        self.full_pages.extend_from_slice(std::slice::from_ref(&self.page));
        self.page.start_at(self.page.pen());
    }

    /// Replaces the segments by those of a TrueType outline.
    #[inline]
    pub fn set_quadratic(&mut self, outline: &QuadraticOutline) {
        self.clear();
        vectorised!(eight simd => {
            for contour in outline.contours() {
                self.add_quadratic_contour(simd, outline, contour);
            }
        });
    }

    /// Takes each point with the next. Two on the curve give a line. One off the curve gives a quadratic, which ends at
    /// the next if that is on the curve, and else halfway there.
    #[inline(always)]
    fn add_quadratic_contour<S: Simd>(
        &mut self,
        simd: S,
        outline: &QuadraticOutline,
        contour: std::ops::Range<usize>,
    ) {
        self.push(1.0, [outline.start_of(contour.clone()); 3]);
        let [first_x, first_y] = [outline.xs[contour.start], outline.ys[contour.start]];
        let first_flag = i32::from(outline.flags[contour.start]);
        let mut later_points = i32x8::from_fn(simd, |lane| -(lane as i32)) + (contour.len() as i32 - 1);
        let mut first = contour.start;
        while first < contour.end {
            let (xs, ys, flags) = outline.window(first);
            let is_last = later_points.simd_eq(0);
            let with_next = |values: [i32x8<S>; 2], wrapped: i32| {
                [values[0], is_last.select(i32x8::splat(simd, wrapped), values[1])]
            };
            let both = |values: &[i32; EIGHT + 1]| {
                [i32x8::from_slice(simd, &values[..EIGHT]), i32x8::from_slice(simd, &values[1..])]
            };
            let word =
                |bytes: &[u8]| widen_bytes(simd, u64::from_le_bytes(std::array::from_fn(|i| bytes[i])));
            let [flag, next_flag] = with_next([word(flags), word(&flags[1..])], first_flag);
            let [x, next_x] = with_next(both(xs), first_x);
            let [y, next_y] = with_next(both(ys), first_y);
            let [flag, next_flag] = [flag & 1, next_flag & 1];
            let is_on_curve = flag.simd_eq(1);
            let ends_halfway = next_flag.simd_eq(0);
            let gives_nothing = is_on_curve & (ends_halfway | (x.simd_eq(next_x) & y.simd_eq(next_y)));
            let is_kept = later_points.simd_gt(-1) & !gives_nothing;

            self.make_room();
            let page = &mut *self.page;
            for (axis, [own, next]) in [[x, next_x], [y, next_y]].into_iter().enumerate() {
                let [own, next] = [own.to_float::<f32x8<S>>(), next.to_float::<f32x8<S>>()];
                let end = ends_halfway.select((own + next) * 0.5, next);
                page.first_controls[axis].store(page.count, own.compress(is_kept));
                page.joints[axis].store(page.count + 1, end.compress(is_kept));
            }
            page.degrees.store(page.count, (2 - flag).to_float::<f32x8<S>>().compress(is_kept));
            page.count += is_kept.to_bitmask().count_ones() as u8;
            later_points -= EIGHT as i32;
            first += EIGHT;
        }
        if self.page.count == 0 {
            // The page was turned for points that gave nothing.
            let last_page = self.full_pages.len() - 1;
            self.contour_ends.push((last_page as u32, self.full_pages[last_page].count - 1));
        } else {
            self.end_contour();
        }
    }
}

impl Page {
    #[inline(always)]
    fn start_at(&mut self, pen: Point) {
        self.count = 0;
        set(&mut self.joints, 0, pen);
    }

    /// The bits are compared as whole numbers, which keeps both coordinates out of one vector load that would stall.
    #[inline(always)]
    fn is_at(&self, point: Point) -> bool {
        let pen = self.pen();
        pen.x.to_bits() == point.x.to_bits() && pen.y.to_bits() == point.y.to_bits()
    }

    /// Where the last segment ends.
    #[inline(always)]
    fn pen(&self) -> Point {
        let [xs, ys] = &self.joints;
        Point::new(xs.0[usize::from(self.count)], ys.0[usize::from(self.count)])
    }
}

#[inline(always)]
fn set([xs, ys]: &mut [Column; 2], slot: usize, point: Point) {
    xs.0[slot] = point.x;
    ys.0[slot] = point.y;
}
