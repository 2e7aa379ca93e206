//! Which winding numbers are ink.

/// Which parts of a path are ink.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum FillRule {
    /// Wherever the contours wind round a point on balance, as in fonts.
    #[default]
    NonZero,
    /// Wherever a point lies inside an odd number of contours.
    EvenOdd,
}

/// A fill rule, or a rule that combines clean shapes.
#[derive(Clone, Copy)]
pub(super) enum InkRule {
    Fill(FillRule),
    AtLeast(i32),
}

impl InkRule {
    /// Whether a place with this winding number is ink.
    #[inline]
    pub fn fills(self, winding: i32) -> bool {
        match self {
            Self::Fill(FillRule::NonZero) => winding != 0,
            Self::Fill(FillRule::EvenOdd) => winding % 2 != 0,
            Self::AtLeast(least) => winding >= least,
        }
    }

    /// Whether an edge that changes the winding number by `step` can have ink on one side only.
    #[inline]
    pub fn notices(self, step: i32) -> bool {
        if matches!(self, Self::Fill(FillRule::EvenOdd)) { step % 2 != 0 } else { step != 0 }
    }
}
