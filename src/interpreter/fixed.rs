//! Fixed-point arithmetic. Programs choose the operands, so everything wraps instead of overflowing.

use crate::interpreter::Point;

/// One pixel, in the 26.6 format of all scaled distances.
pub const PIXEL: i32 = 64;
/// One, in the 16.16 format of scales.
pub const UNIT_SCALE: i32 = 0x1_0000;
/// One, in the 2.14 format of unit vectors.
pub const UNIT_LENGTH: i32 = 0x4000;

impl Point {
    pub(super) const X_AXIS: Self = Self::new(UNIT_LENGTH, 0);
    pub(super) const Y_AXIS: Self = Self::new(0, UNIT_LENGTH);

    /// The length of this vector along a unit vector.
    #[inline]
    pub(super) fn along(self, unit: Self) -> i32 {
        if unit.x == UNIT_LENGTH {
            self.x
        } else if unit.y == UNIT_LENGTH {
            self.y
        } else {
            let dot = i64::from(self.x) * i64::from(unit.x) + i64::from(self.y) * i64::from(unit.y);
            shift_rounded(dot, 14)
        }
    }

    /// This unit vector, stretched to a length.
    pub(super) fn with_length(self, length: i32) -> Self {
        self.map(|part| shift_rounded(i64::from(part) * i64::from(length), 14))
    }

    /// The unit vector in this direction, if there is one.
    pub(super) fn normalized(self) -> Option<Self> {
        let x = f64::from(self.x);
        let y = f64::from(self.y);
        let length = (x * x + y * y).sqrt();
        if length == 0.0 {
            return None;
        }
        // FreeType normalises in 16.16, and then truncates to 2.14.
        let precise = self.map(|part| (f64::from(part) / length * f64::from(UNIT_SCALE)).round() as i32);
        Some(precise.map(|part| part / (UNIT_SCALE / UNIT_LENGTH)))
    }

    /// This vector after a quarter turn anticlockwise.
    pub(super) fn perpendicular(self) -> Self {
        Self::new(self.y.wrapping_neg(), self.x)
    }
}

/// Drops fraction bits, with halves rounded away from zero.
#[inline]
fn shift_rounded(value: i64, bits: u32) -> i32 {
    let half = 1 << (bits - 1);
    // The shift rounds down, so a negative value needs a little less than half.
    let bias = half - i64::from(value < 0);
    ((value + bias) >> bits) as i32
}

/// Applies a 16.16 scale.
#[inline]
pub fn scaled(value: i32, scale: i32) -> i32 {
    shift_rounded(i64::from(value) * i64::from(scale), 16)
}

/// `a * b / divisor`, with halves rounded away from zero. Division by zero saturates.
#[inline]
pub fn mul_div(a: i32, b: i32, divisor: i32) -> i32 {
    let product = i64::from(a) * i64::from(b);
    let denominator = u64::from(divisor.unsigned_abs());
    let numerator = product.unsigned_abs() + denominator / 2;
    let magnitude = numerator.checked_div(denominator).map_or(i32::MAX, |quotient| quotient as i32);
    if (product < 0) == (divisor < 0) { magnitude } else { magnitude.wrapping_neg() }
}

/// The nearest whole pixel, with halves rounded up.
#[inline]
pub fn nearest_pixel(value: i32) -> i32 {
    value.wrapping_add(PIXEL / 2) & -PIXEL
}
