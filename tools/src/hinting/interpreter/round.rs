//! The rounding modes.

use super::fixed::PIXEL;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Rounding {
    Grid,
    HalfGrid,
    DoubleGrid,
    Down,
    Up,
    Off,
    /// To `phase` plus a multiple of `period`, all in 1/64 pixel.
    Super {
        period: i32,
        phase: i32,
        threshold: i32,
    },
}

impl Rounding {
    /// Decodes the argument of SROUND or S45ROUND. `grid` is in 2.14 pixels.
    pub(super) fn from_selector(selector: i32, grid: i32) -> Self {
        let period = match selector >> 6 & 3 {
            0 => grid / 2,
            2 => grid * 2,
            _ => grid,
        };
        let phase = period * (selector >> 4 & 3) / 4;
        let threshold = match selector & 15 {
            0 => period - 1,
            eighths => (eighths - 4) * period / 8,
        };
        Self::Super { period: period >> 8, phase: phase >> 8, threshold: threshold >> 8 }
    }

    /// Rounds a distance in 1/64 pixel. The sign never changes.
    #[inline]
    pub fn apply(self, distance: i32) -> i32 {
        const WHOLE: i64 = PIXEL as i64;
        let size = i64::from(distance).abs();
        let rounded = match self {
            Self::Grid => (size + WHOLE / 2) & -WHOLE,
            Self::HalfGrid => (size & -WHOLE) + WHOLE / 2,
            Self::DoubleGrid => (size + WHOLE / 4) & -(WHOLE / 2),
            Self::Down => size & -WHOLE,
            Self::Up => (size + WHOLE - 1) & -WHOLE,
            Self::Off => size,
            Self::Super { period, phase, threshold } => {
                let periods = (size + i64::from(threshold - phase)) / i64::from(period.max(1));
                periods.max(0) * i64::from(period) + i64::from(phase)
            }
        };
        (if distance < 0 { -rounded } else { rounded }) as i32
    }
}
