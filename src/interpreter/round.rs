//! The round state, and how each mode rounds a distance: by its magnitude, so that both directions round alike.

use super::fixed::PIXEL;

/// How distances are rounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Rounding {
    /// To the nearest whole pixel.
    Grid,
    /// To the nearest middle of a pixel.
    HalfGrid,
    /// To the nearest half pixel.
    DoubleGrid,
    /// Towards zero, to a whole pixel.
    Down,
    /// Away from zero, to a whole pixel.
    Up,
    Off,
    /// To `phase` plus a multiple of `period`. A distance goes up to the next such position if it is within
    /// `threshold` of it. All three are in 1/64 pixel.
    Super {
        period: i32,
        phase: i32,
        threshold: i32,
    },
}

impl Rounding {
    /// Decodes the argument of SROUND or S45ROUND. `grid` is in 2.14 pixels.
    pub(super) fn from_selector(selector: i32, grid: i32) -> Self {
        let period_code = (selector >> 6) & 3;
        let phase_quarters = (selector >> 4) & 3;
        let threshold_code = selector & 15;
        let period = match period_code {
            0 => grid / 2,
            2 => grid * 2,
            _ => grid,
        };
        let phase = period * phase_quarters / 4;
        let threshold = match threshold_code {
            0 => period - 1,
            _ => (threshold_code - 4) * period / 8,
        };
        // The shifts convert 2.14 to 26.6.
        Self::Super { period: period >> 8, phase: phase >> 8, threshold: threshold >> 8 }
    }

    /// Rounds a distance in 1/64 pixel. The sign never changes.
    #[inline]
    pub fn apply(self, distance: i32) -> i32 {
        const WHOLE: i64 = PIXEL as i64;
        let magnitude = i64::from(distance).abs();
        let rounded = match self {
            Self::Grid => (magnitude + WHOLE / 2) & -WHOLE,
            Self::HalfGrid => (magnitude & -WHOLE) + WHOLE / 2,
            Self::DoubleGrid => (magnitude + WHOLE / 4) & -(WHOLE / 2),
            Self::Down => magnitude & -WHOLE,
            Self::Up => (magnitude + WHOLE - 1) & -WHOLE,
            Self::Off => magnitude,
            Self::Super { period, phase, threshold } => {
                let periods = (magnitude + i64::from(threshold - phase)) / i64::from(period.max(1));
                periods.max(0) * i64::from(period) + i64::from(phase)
            }
        };
        let signed = if distance < 0 { -rounded } else { rounded };
        signed as i32
    }
}
