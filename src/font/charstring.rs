//! Follows a Type 2 charstring, and passes over its hints.
//!
//! It knows the operators that fonts use today. Arithmetic, the old accented characters and anything damaged give `None`.

use super::plain_cff::Index;
use crate::shape::{Command, Point};

/// The specification's limits.
const STACK: usize = 48;
const MOST_NESTED_CALLS: usize = 10;
/// A glyph that reads more bytes than this, with those of its subroutines, is left to the scaler. That bounds its commands.
const MOST_BYTES: usize = 8192;

const HSTEM: u8 = 1;
const VSTEM: u8 = 3;
const VMOVETO: u8 = 4;
const RLINETO: u8 = 5;
const HLINETO: u8 = 6;
const VLINETO: u8 = 7;
const RRCURVETO: u8 = 8;
const CALLSUBR: u8 = 10;
const RETURN: u8 = 11;
const ESCAPE: u8 = 12;
const ENDCHAR: u8 = 14;
const HSTEMHM: u8 = 18;
const HINTMASK: u8 = 19;
const CNTRMASK: u8 = 20;
const RMOVETO: u8 = 21;
const HMOVETO: u8 = 22;
const VSTEMHM: u8 = 23;
const RCURVELINE: u8 = 24;
const RLINECURVE: u8 = 25;
const VVCURVETO: u8 = 26;
const HHCURVETO: u8 = 27;
const SHORT_NUMBER: u8 = 28;
const CALLGSUBR: u8 = 29;
const VHCURVETO: u8 = 30;
const HVCURVETO: u8 = 31;
// These follow an escape.
const HFLEX: u8 = 34;
const FLEX: u8 = 35;
const HFLEX1: u8 = 36;
const FLEX1: u8 = 37;

/// Passes `add` the commands of `code`, in font units. After `None`, those so far are to be thrown away.
#[inline(always)]
pub(super) fn follow<'a>(
    mut code: &'a [u8],
    [local, global]: [Index<'a>; 2],
    add: impl FnMut(Command),
) -> Option<()> {
    let mut pen = Pen { x: 0, y: 0, has_moved: false, add };
    let mut stack = [0; STACK];
    let mut depth = 0;
    let mut callers = [code; MOST_NESTED_CALLS];
    let mut calls = 0;
    let mut bytes_left = MOST_BYTES.checked_sub(code.len())?;
    let mut stems = 0;
    let mut is_first = true;
    loop {
        let &first = code.split_off_first()?;
        if first > HVCURVETO || first == SHORT_NUMBER {
            *stack.get_mut(depth)? = read_number(first, &mut code)?;
            depth += 1;
            continue;
        }
        let operands = stack.get(..depth)?;
        match first {
            CALLSUBR | CALLGSUBR => {
                let number = operands.last().filter(|&number| number & 0xFFFF == 0)? >> 16;
                depth -= 1;
                *callers.get_mut(calls)? = code;
                calls += 1;
                code = if first == CALLSUBR { &local } else { &global }.subroutine(number)?;
                bytes_left = bytes_left.checked_sub(code.len())?;
                continue;
            }
            RETURN => {
                calls = calls.checked_sub(1)?;
                code = callers[calls];
                continue;
            }
            // A glyph's first operator may have its width as one more operand.
            ENDCHAR => return (depth <= 1).then_some(()),
            HSTEM | VSTEM | HSTEMHM | VSTEMHM | HINTMASK | CNTRMASK if depth % 2 == 1 && !is_first => {
                return None;
            }
            HSTEM | VSTEM | HSTEMHM | VSTEMHM => stems += depth / 2,
            HINTMASK | CNTRMASK => {
                stems += depth / 2;
                code = code.get(stems.div_ceil(8)..)?;
            }
            ESCAPE => pen.flex(*code.split_off_first()?, operands)?,
            _ => pen.draw(first, operands)?,
        }
        depth = 0;
        is_first = false;
    }
}

/// The number that starts with the byte `first`, in 16.16.
#[inline(always)]
fn read_number(first: u8, code: &mut &[u8]) -> Option<i32> {
    let mut next = || code.split_off_first().copied();
    let whole = match first {
        32..=246 => i32::from(first) - 139,
        247..=250 => (i32::from(first) - 247) * 256 + i32::from(next()?) + 108,
        251..=254 => (251 - i32::from(first)) * 256 - i32::from(next()?) - 108,
        SHORT_NUMBER => i16::from_be_bytes([next()?, next()?]).into(),
        _ => return Some(i32::from_be_bytes([next()?, next()?, next()?, next()?])),
    };
    Some(whole << 16)
}

/// Draws by steps in 16.16.
struct Pen<F> {
    x: i32,
    y: i32,
    has_moved: bool,
    add: F,
}

impl<F: FnMut(Command)> Pen<F> {
    /// Takes a step, and gives the new place in whole units, rounded as the scaler rounds it.
    #[inline(always)]
    fn step(&mut self, dx: i32, dy: i32) -> Point {
        self.x = self.x.wrapping_add(dx);
        self.y = self.y.wrapping_add(dy);
        let whole = |value: i32| (value.wrapping_add(32) >> 16) as f32;
        Point::new(whole(self.x), whole(self.y))
    }

    #[inline(always)]
    fn line(&mut self, dx: i32, dy: i32) {
        let to = self.step(dx, dy);
        (self.add)(Command::Line(to));
    }

    #[inline(always)]
    fn curve(&mut self, steps: [i32; 6]) {
        let first = self.step(steps[0], steps[1]);
        let second = self.step(steps[2], steps[3]);
        let to = self.step(steps[4], steps[5]);
        (self.add)(Command::Cubic(first, second, to));
    }

    #[inline(always)]
    fn draw(&mut self, operator: u8, operands: &[i32]) -> Option<()> {
        match (operator, operands) {
            (RMOVETO, &([dx, dy] | [_, dx, dy])) => self.start(dx, dy),
            (HMOVETO, &([dx] | [_, dx])) => self.start(dx, 0),
            (VMOVETO, &([dy] | [_, dy])) => self.start(0, dy),
            _ if !self.has_moved => return None,
            (HVCURVETO | VHCURVETO | HHCURVETO | VVCURVETO, [] | [_]) => return None,
            (HLINETO | VLINETO, _) => {
                let mut is_level = operator == HLINETO;
                for &length in operands {
                    self.line(if is_level { length } else { 0 }, if is_level { 0 } else { length });
                    is_level = !is_level;
                }
            }
            (HVCURVETO | VHCURVETO, _) => self.turning_curves(operands, operator == HVCURVETO)?,
            (HHCURVETO | VVCURVETO, _) => self.parallel_curves(operands, operator == HHCURVETO)?,
            (RLINETO, _) => self.lines(operands)?,
            (RRCURVETO, _) => self.curves(operands)?,
            (RCURVELINE, _) => {
                let (curves, line) = operands.split_last_chunk::<2>()?;
                self.curves(curves)?;
                self.lines(line)?;
            }
            (RLINECURVE, _) => {
                let (lines, curve) = operands.split_last_chunk::<6>()?;
                self.lines(lines)?;
                self.curves(curve)?;
            }
            _ => return None,
        }
        Some(())
    }

    fn start(&mut self, dx: i32, dy: i32) {
        let to = self.step(dx, dy);
        self.has_moved = true;
        (self.add)(Command::Move(to));
    }

    fn lines(&mut self, operands: &[i32]) -> Option<()> {
        let (lines, []) = operands.as_chunks() else { return None };
        lines.iter().for_each(|&[dx, dy]| self.line(dx, dy));
        Some(())
    }

    fn curves(&mut self, operands: &[i32]) -> Option<()> {
        let (curves, []) = operands.as_chunks() else { return None };
        curves.iter().for_each(|&steps| self.curve(steps));
        Some(())
    }

    /// Curves that each turn from level to upright or back. One more operand slants the end of the last.
    #[inline(always)]
    fn turning_curves(&mut self, operands: &[i32], mut starts_level: bool) -> Option<()> {
        let (curves, &([] | [_])) = operands.as_chunks::<4>() else { return None };
        let last_slant = operands.get(4 * curves.len()).copied().unwrap_or(0);
        for (number, &[start, dx, dy, end]) in curves.iter().enumerate() {
            let slant = if number + 1 == curves.len() { last_slant } else { 0 };
            self.curve(if starts_level {
                [start, 0, dx, dy, slant, end]
            } else {
                [0, start, dx, dy, end, slant]
            });
            starts_level = !starts_level;
        }
        Some(())
    }

    /// Curves that are level at both ends, or upright. One more operand slants the start of the first.
    #[inline(always)]
    fn parallel_curves(&mut self, operands: &[i32], are_level: bool) -> Option<()> {
        let (mut slant, curves) = match operands.as_rchunks() {
            ([], curves) => (0, curves),
            (&[slant], curves) => (slant, curves),
            _ => return None,
        };
        for &[start, dx, dy, end] in curves {
            self.curve(if are_level {
                [start, slant, dx, dy, end, 0]
            } else {
                [slant, start, dx, dy, 0, end]
            });
            slant = 0;
        }
        Some(())
    }

    /// Two curves that end on the line where they began.
    fn flex(&mut self, operator: u8, operands: &[i32]) -> Option<()> {
        let back = |steps: &[i32]| steps.iter().step_by(2).fold(0i32, |sum, &step| sum.wrapping_sub(step));
        let mut steps = [0; 12];
        match (operator, operands) {
            (FLEX, [both @ .., _]) if both.len() == 12 => steps.copy_from_slice(both),
            (HFLEX, &[x1, x2, y2, x3, x4, x5, x6]) => {
                steps = [x1, 0, x2, y2, x3, 0, x4, 0, x5, y2.wrapping_neg(), x6, 0]
            }
            (HFLEX1, &[x1, y1, x2, y2, x3, x4, x5, y5, x6]) => {
                steps = [x1, y1, x2, y2, x3, 0, x4, 0, x5, y5, x6, 0];
                steps[11] = back(&steps[1..]);
            }
            (FLEX1, &[ref most @ .., last]) if most.len() == 10 => {
                let [x, y] = [back(most), back(&most[1..])];
                steps[..10].copy_from_slice(most);
                steps[10..].copy_from_slice(&if x.unsigned_abs() > y.unsigned_abs() {
                    [last, y]
                } else {
                    [x, last]
                });
            }
            _ => return None,
        }
        self.has_moved.then(|| self.curves(&steps))?
    }
}
