//! Turns contours into symbols, and back. Each function serves both ways, and leaves what a reader gets in its contour.
//!
//! A contour's steps come first, and say which coordinates change. Each such coordinate is then coded in one of three
//! ways: by its distance from the one before, as a correction to where a component has it, or as a correction to the
//! tangent of a smooth join. Arithmetic wraps, since damaged data may hold any numbers.

use super::contour::{Contour, GridPoint, Role, Step};
use super::damaged;
use crate::bytes::{unzigzag, zigzag};
use crate::error::Result;
use crate::memory;
use crate::pack::symbols::{ALPHABET, Family, SymbolCoder};

const COUNTS: Family = Family { first: 0, groups: 1, group_size: 1 };
const SOURCES: Family = COUNTS.next(1, 3);
const STARTS: Family = SOURCES.next(2, 3);
const STEPS: Family = STARTS.next(Step::OUTLINES, Step::OUTLINES);
const DISTANCES: Family = STEPS.next(2 * 2 * 2 * 3 * 6, 2 * SIZES);
const TANGENTS: Family = DISTANCES.next(2, 4);
const FITS: Family = TANGENTS.next(1, 2);
const SCALES: Family = FITS.next(FIT_CLASSES, 2);
const SHIFTS: Family = SCALES.next(FIT_CLASSES, 2 * 2);
const CORRECTIONS: Family = SHIFTS.next((FIT_CLASSES - 1) * 2 * GAPS, 2 * 4);

pub(super) const FAMILIES: [Family; 10] =
    [COUNTS, SOURCES, STARTS, STEPS, DISTANCES, TANGENTS, FITS, SCALES, SHIFTS, CORRECTIONS];
pub(super) const CONTEXTS: usize = CORRECTIONS.end();

/// Classes of the length of a step, and of the gap between a coordinate and its anchor.
const SIZES: usize = 6;
const GAPS: usize = 6;
/// Classes of how well a component fits along an axis. The first needs no corrections.
pub(super) const FIT_CLASSES: usize = 5;
/// A component's own size, as a scale.
pub(super) const FULL_SCALE: i32 = 64;
/// How many earlier coordinates of each axis are remembered.
const RECENT: usize = 16;
/// A distance may be named as one of this many before it.
const ECHOES: usize = 4;
/// The symbol that ends a contour's steps.
const END: u8 = 3;

/// Numbers that share a symbol, and differ in their low bits.
#[derive(Clone, Copy)]
struct Bin {
    first: u32,
    bits: u32,
}

/// Each number below 16 has its own bin. There are then eight to an octave up to 2,048, and one beyond.
static BINS: [Bin; ALPHABET] = {
    let mut bins = [Bin { first: 0, bits: 0 }; _];
    let mut first = 0_u64;
    let mut index = 0;
    while first <= u32::MAX as u64 {
        let bits = match first {
            ..16 => 0,
            16..2048 => first.ilog2() - 3,
            _ => first.ilog2(),
        };
        bins[index] = Bin { first: first as u32, bits };
        first += 1 << bits;
        index += 1;
    }
    bins
};

fn bin_of(value: u32) -> u8 {
    (match value {
        ..16 => value,
        16..2048 => 8 * (value.ilog2() - 3) + (value >> (value.ilog2() - 3)),
        _ => value.ilog2() + 61,
    }) as u8
}

/// A number, or one of the few symbols that come before the numbers' and mean something else.
enum Token {
    Special(u8),
    Number(u32),
}

#[inline(always)]
fn token<C: SymbolCoder>(
    coder: &mut C,
    context: usize,
    specials: u8,
    given: impl FnOnce() -> Token,
) -> Token {
    let mut value = 0;
    let symbol = match if C::READS { Token::Special(0) } else { given() } {
        Token::Special(symbol) => symbol,
        Token::Number(number) => {
            value = number;
            specials + bin_of(number)
        }
    };
    let symbol = coder.symbol(context, symbol);
    if symbol < specials {
        return Token::Special(symbol);
    }
    let Bin { first, bits } = BINS[usize::from(symbol - specials) % ALPHABET];
    Token::Number(first + coder.bits(bits, value.wrapping_sub(first)))
}

#[inline(always)]
fn number<C: SymbolCoder>(coder: &mut C, context: usize, value: u32) -> u32 {
    match token(coder, context, 0, || Token::Number(value)) {
        Token::Number(number) => number,
        Token::Special(_) => 0,
    }
}

/// The multiple of `stride` that is nearest to `value`, in strides.
#[inline(always)]
pub(super) fn strides(value: i32, stride: i32) -> i32 {
    if stride == 1 { value } else { value.wrapping_add(stride / 2).div_euclid(stride) }
}

/// Codes a coordinate as a number of strides from where it is expected.
#[inline(always)]
fn corrected<C: SymbolCoder>(coder: &mut C, context: usize, expected: i32, wanted: i32, stride: i32) -> i32 {
    let correction = if C::READS { 0 } else { zigzag(strides(wanted.wrapping_sub(expected), stride)) };
    expected.wrapping_add(unzigzag(number(coder, context, correction)).wrapping_mul(stride))
}

/// The number of a glyph's contours, or `None` if it has no outline.
#[inline]
pub(super) fn contour_count(coder: &mut impl SymbolCoder, count: Option<u32>) -> Option<u32> {
    number(coder, COUNTS.first, count.map_or(0, |count| count + 1)).checked_sub(1)
}

/// A coordinate that changes, and what is known when it is coded.
struct Move {
    index: usize,
    axis: usize,
    from: i32,
    /// What a writer has for it.
    wanted: i32,
    stride: i32,
    /// The steps before its own, its own, and that after.
    steps: [Step; 3],
    /// The length of this step along x if that is known, or else of the step before.
    nearby_length: u32,
}

/// A way to code the coordinates that nothing else gives away.
trait Predictor {
    /// Whether it leaves nothing to code along an axis.
    fn is_exact(&self, axis: usize) -> bool;

    fn code<C: SymbolCoder>(&mut self, coder: &mut C, change: &Move) -> i32;

    /// Learns a coordinate, however it was coded.
    fn note(&mut self, change: &Move, value: i32);
}

/// How far the coding of a contour's points has come.
struct Walk {
    start: GridPoint,
    /// For each axis, the last step that moves along it. That must lead back to the start, so it is not coded.
    closing: [usize; 2],
    stride: i32,
    index: usize,
    /// The steps before this one, this one, and that after.
    steps: [Step; 3],
    /// The step before this one.
    arm: GridPoint,
    from: GridPoint,
    to: GridPoint,
    nearby_length: u32,
    is_near: bool,
}

impl Walk {
    #[inline(always)]
    fn along<C: SymbolCoder>(
        &mut self,
        coder: &mut C,
        predictor: &mut impl Predictor,
        axis: usize,
        wanted: GridPoint,
        follows_tangent: bool,
    ) {
        let Self { index, steps: steps @ [_, step, next], nearby_length, .. } = *self;
        if step.way(axis) == 0 {
            return;
        }
        if index == self.closing[axis] {
            self.to[axis] = self.start[axis];
            return;
        }
        let stride = if step.is_fine() | (next.way(axis) == 0) { 1 } else { self.stride };
        let change =
            Move { index, axis, from: self.from[axis], wanted: wanted[axis], stride, steps, nearby_length };
        let value = if follows_tangent && !predictor.is_exact(axis) {
            on_tangent(coder, &change, self.arm, self.to[1 - axis].wrapping_sub(self.from[1 - axis]))
        } else {
            predictor.code(coder, &change)
        };
        predictor.note(&change, value);
        self.is_near &= C::READS || value.abs_diff(change.wanted) <= stride as u32 / 2;
        self.nearby_length = value.abs_diff(change.from);
        self.to[axis] = value;
    }
}

/// Codes every point but the last, which is the start. It says whether each came within the slack of its place.
#[inline(always)]
fn walk<C: SymbolCoder>(
    coder: &mut C,
    predictor: &mut impl Predictor,
    steps: &[Step],
    points: &mut [GridPoint],
    stride: i32,
) -> bool {
    let (Some(&start), Some(&last)) = (points.last(), steps.last()) else { return true };
    let closing = [0, 1].map(|axis| steps.iter().rposition(|step| step.way(axis) != 0).unwrap_or(0));
    let mut walk = Walk {
        start,
        closing,
        stride,
        index: 0,
        steps: [last; 3],
        arm: [0; 2],
        from: start,
        to: start,
        nearby_length: 0,
        is_near: true,
    };
    for (point, &[step, next]) in points.iter_mut().zip(steps.array_windows()) {
        walk.steps = [walk.steps[1], step, next];
        let [run, rise] = [walk.arm[0].unsigned_abs(), walk.arm[1].unsigned_abs()];
        walk.nearby_length = run | rise;
        // A smooth step is coded first along the axis that it follows more closely.
        if step.is_smooth() & (rise > run) {
            walk.along(coder, predictor, 1, *point, false);
            walk.along(coder, predictor, 0, *point, true);
        } else {
            walk.along(coder, predictor, 0, *point, false);
            walk.along(coder, predictor, 1, *point, step.is_smooth());
        }
        walk.arm = [walk.to[0].wrapping_sub(walk.from[0]), walk.to[1].wrapping_sub(walk.from[1])];
        walk.from = walk.to;
        walk.index += 1;
        *point = walk.to;
    }
    walk.is_near
}

/// Codes the second coordinate of a smooth step, which has gone `run` along the other axis. `arm` is the step before.
#[inline(always)]
fn on_tangent<C: SymbolCoder>(coder: &mut C, change: &Move, arm: GridPoint, run: i32) -> i32 {
    let arm_run = i64::from(arm[1 - change.axis].unsigned_abs().max(1));
    let run = i64::from(run.unsigned_abs());
    let rise = (i64::from(arm[change.axis].unsigned_abs()) * run + arm_run / 2) / arm_run;
    let rise = if change.steps[1].way(change.axis) == 1 { rise } else { -rise };
    // A short arm says little about where a long one ends.
    let leverage =
        usize::from(2 * run > arm_run) + usize::from(run > arm_run) + usize::from(run > 3 * arm_run);
    let context = TANGENTS.context(usize::from(change.stride > 1), leverage);
    corrected(coder, context, change.from.wrapping_add(rise as i32), change.wanted, change.stride)
}

/// The latest coordinates along each axis, as rings.
#[derive(Clone, Copy, Default)]
struct Recent {
    values: [[i32; RECENT]; 2],
    counts: [usize; 2],
}

impl Recent {
    #[inline(always)]
    fn at(point: GridPoint) -> Self {
        Self { values: point.map(|value| [value; _]), counts: [0; 2] }
    }

    #[inline(always)]
    fn push(&mut self, axis: usize, value: i32) {
        self.counts[axis] += 1;
        self.values[axis][self.counts[axis] % RECENT] = value;
    }

    /// The latest has an age of 0.
    #[inline(always)]
    fn get(&self, axis: usize, age: usize) -> i32 {
        self.values[axis][self.counts[axis].wrapping_sub(age) % RECENT]
    }
}

/// A contour by itself: each coordinate is a distance from the one before, or repeats an earlier coordinate or distance.
impl Predictor for Recent {
    #[inline(always)]
    fn is_exact(&self, _: usize) -> bool {
        false
    }

    #[inline(always)]
    fn code<C: SymbolCoder>(&mut self, coder: &mut C, change: &Move) -> i32 {
        let &Move { axis, from, wanted, stride, steps: [previous, step, next], .. } = change;
        let way = step.way(axis);
        let role = 2 * step.role() as usize + usize::from(previous.role() != Role::OnCurve);
        let onward = usize::from(next.way(axis) != 0) + usize::from(next.way(axis) == way);
        let group =
            ((usize::from(stride > 1) * 2 + usize::from(step.way(1 - axis) == 0)) * 6 + role) * 3 + onward;
        let size = (((change.nearby_length / 8) | 1).ilog2() as usize).min(SIZES - 1);
        let context = DISTANCES.context(group * 2 + axis, 2 * size + (way & 1));

        let sign = if way == 1 { 1 } else { -1 };
        let special = |symbol: usize| match symbol.checked_sub(ECHOES) {
            Some(age) => self.get(axis, age + 1),
            None => {
                let distance = self.get(axis, symbol).abs_diff(self.get(axis, symbol + 1));
                from.wrapping_add((distance as i32).wrapping_mul(sign))
            }
        };
        let specials = ECHOES + RECENT - 1;
        let given = || {
            let mut symbols = (ECHOES..specials).chain(0..ECHOES);
            match symbols.find(|&symbol| special(symbol).abs_diff(wanted) <= stride as u32 / 2) {
                Some(symbol) => Token::Special(symbol as u8),
                None => Token::Number(strides(wanted.wrapping_sub(from).wrapping_mul(sign), stride) as u32),
            }
        };
        match token(coder, context, specials as u8, given) {
            Token::Special(symbol) => special(symbol.into()),
            Token::Number(count) => from.wrapping_add((count as i32).wrapping_mul(sign * stride)),
        }
    }

    #[inline(always)]
    fn note(&mut self, change: &Move, value: i32) {
        self.push(change.axis, value);
    }
}

/// How a glyph uses a component.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Placement {
    pub component: u32,
    /// For each axis, in parts of [`FULL_SCALE`].
    pub scale: [i32; 2],
    /// For each axis, the class of the corrections' size.
    pub fit: [usize; 2],
}

/// A contour that is a component, scaled and corrected.
///
/// Each coordinate is measured from the earlier one that is nearest to it in the component. That is often the stroke's
/// other side, so a correction that moves a stroke is paid for once.
struct Guide<'a> {
    component: &'a [GridPoint],
    placement: Placement,
    in_component: Recent,
    in_glyph: Recent,
    /// The size of the latest corrections along each axis, in quarters of a stride.
    unrest: [u32; 2],
}

impl Guide<'_> {
    #[inline(always)]
    fn scaled(&self, axis: usize, length: i32) -> i32 {
        length.wrapping_mul(self.placement.scale[axis]).wrapping_add(FULL_SCALE / 2) >> FULL_SCALE.ilog2()
    }
}

impl Predictor for Guide<'_> {
    #[inline(always)]
    fn is_exact(&self, axis: usize) -> bool {
        self.placement.fit[axis] == 0
    }

    #[inline(always)]
    fn code<C: SymbolCoder>(&mut self, coder: &mut C, change: &Move) -> i32 {
        let axis = change.axis;
        let own = self.component[change.index][axis];
        let earlier = &self.in_component.values[axis];
        let rank = |slot: usize| (own.abs_diff(earlier[slot]).min(0x7FF) as usize * RECENT + slot) as i16;
        let slot = (0..RECENT).map(rank).min().unwrap_or(0) as usize % RECENT;
        let gap = own.wrapping_sub(earlier[slot]);
        let expected = self.in_glyph.values[axis][slot].wrapping_add(self.scaled(axis, gap));
        if self.is_exact(axis) {
            return expected;
        }
        let gap =
            if gap == 0 { 0 } else { 1 + (((gap.unsigned_abs() / 8) | 1).ilog2() as usize).min(GAPS - 2) };
        let group = ((self.placement.fit[axis] - 1) * 2 + usize::from(change.stride > 1)) * GAPS + gap;
        let unrest = [1, 6, 20].iter().filter(|&&bound| self.unrest[axis] >= bound).count();
        let is_shared = change.steps[2].way(axis) == 0;
        let context = CORRECTIONS.context(group, 2 * unrest + usize::from(is_shared));
        let value = corrected(coder, context, expected, change.wanted, change.stride);
        self.unrest[axis] = self.unrest[axis] / 2 + 2 * value.abs_diff(expected).min(64);
        value
    }

    #[inline(always)]
    fn note(&mut self, change: &Move, value: i32) {
        self.in_component.push(change.axis, self.component[change.index][change.axis]);
        self.in_glyph.push(change.axis, value);
    }
}

/// Codes the points of a contour whose start is known, as corrections to a component that has the same steps.
///
/// It says whether each came within the slack of its place, which is sure unless the fit is said to be exact.
#[inline]
pub(super) fn follow<C: SymbolCoder>(
    coder: &mut C,
    component: &Contour,
    placement: Placement,
    points: &mut [GridPoint],
    stride: i32,
) -> bool {
    let start = points.last().copied().unwrap_or_default();
    let home = component.start();
    if C::READS && placement.fit == [0; 2] && placement.scale == [FULL_SCALE; 2] {
        for (point, own) in points.iter_mut().zip(&component.points) {
            *point = [0, 1].map(|axis| own[axis].wrapping_sub(home[axis]).wrapping_add(start[axis]));
        }
        return true;
    }
    let mut guide = Guide {
        component: &component.points,
        placement,
        in_component: Recent::at(home),
        in_glyph: Recent::at(start),
        unrest: [4; 2],
    };
    walk(coder, &mut guide, &component.steps, points, stride)
}

/// What the earlier contours of a glyph say about the next. A component is coded as if it were a glyph's first.
#[derive(Clone, Copy)]
pub(super) struct GlyphModel {
    stride: i32,
    recent: Recent,
    /// 0 before the first contour, 1 after one of the glyph's own, and 2 after a component.
    latest: usize,
    start: GridPoint,
    component: u32,
    shift: GridPoint,
}

impl GlyphModel {
    #[inline]
    pub fn new(stride: i32) -> Self {
        Self { stride, recent: Recent::default(), latest: 0, start: [0; 2], component: 0, shift: [0; 2] }
    }

    /// Codes which component the next contour is, if any. The strokes of a radical tend to have consecutive numbers.
    #[inline]
    pub fn source(&mut self, coder: &mut impl SymbolCoder, component: Option<u32>) -> Option<u32> {
        let given = || match component.map(|number| (number, number.wrapping_sub(self.component))) {
            None => Token::Special(0),
            Some((_, ahead @ ..3)) => Token::Special(1 + ahead as u8),
            Some((number, _)) => Token::Number(number),
        };
        self.component = match token(coder, SOURCES.context(0, self.latest), 4, given) {
            Token::Special(0) => return None,
            Token::Special(symbol) => self.component.wrapping_add(u32::from(symbol) - 1),
            Token::Number(number) => number,
        };
        Some(self.component)
    }

    /// Codes a contour by itself. A reader refuses more than `most` points.
    #[inline]
    pub fn contour<C: SymbolCoder>(
        &mut self,
        coder: &mut C,
        contour: &mut Contour,
        most: usize,
    ) -> Result<()> {
        code_steps(coder, &mut contour.steps, most)?;
        if C::READS {
            contour.points.clear();
            memory::reserve(&mut contour.points, contour.steps.len())?;
            contour.points.resize(contour.steps.len(), [0; 2]);
        }
        let start = contour.points.last_mut().ok_or_else(damaged)?;
        for (axis, coordinate) in start.iter_mut().enumerate() {
            let context = STARTS.context(axis, self.latest);
            *coordinate = corrected(coder, context, self.start[axis], *coordinate, 1);
            self.recent.push(axis, *coordinate);
        }
        self.start = *start;
        self.latest = 1;
        walk(coder, &mut self.recent, &contour.steps, &mut contour.points, self.stride);
        Ok(())
    }

    /// Codes a contour as a use of `component`. There must be as many `points` as that has.
    #[inline]
    pub fn placed<C: SymbolCoder>(
        &mut self,
        coder: &mut C,
        component: &Contour,
        mut placement: Placement,
        points: &mut [GridPoint],
    ) {
        let fits = (placement.fit[0] * FIT_CLASSES + placement.fit[1]) as u8;
        let fits = usize::from(coder.symbol(FITS.context(0, usize::from(self.latest == 2)), fits));
        placement.fit = [fits / FIT_CLASSES % FIT_CLASSES, fits % FIT_CLASSES];
        let home = component.start();
        let Some(start) = points.last_mut() else { return };
        for axis in 0..2 {
            let fit = placement.fit[axis];
            let scale = corrected(coder, SCALES.context(fit, axis), FULL_SCALE, placement.scale[axis], 1);
            let shift = start[axis].wrapping_sub(home[axis]);
            let given =
                || if shift == self.shift[axis] { Token::Special(0) } else { Token::Number(zigzag(shift)) };
            let context = SHIFTS
                .context(fit, 2 * usize::from(scale == FULL_SCALE) + usize::from(self.shift[axis] == 0));
            if let Token::Number(shift) = token(coder, context, 1, given) {
                self.shift[axis] = unzigzag(shift);
            }
            start[axis] = home[axis].wrapping_add(self.shift[axis]);
            placement.scale[axis] = scale;
        }
        self.start = *start;
        self.latest = 2;
        follow(coder, component, placement, points, self.stride);
    }
}

#[inline(always)]
fn code_steps<C: SymbolCoder>(coder: &mut C, steps: &mut Vec<Step>, most: usize) -> Result<()> {
    if C::READS {
        steps.clear();
    }
    let mut older = Step(0);
    let mut previous = Step(0);
    for index in 0.. {
        let given = if C::READS { END } else { steps.get(index).map_or(END, |step| step.symbol()) };
        let symbol = coder.symbol(STEPS.context(previous.outline(), older.outline()), given);
        if symbol == END {
            break;
        }
        older = previous;
        previous = Step::from_symbol(symbol, previous).filter(|_| index < most).ok_or_else(damaged)?;
        if C::READS {
            memory::push(steps, previous)?;
        }
    }
    Ok(())
}
