//! Sector kerning, after Naiman: how far a neighbour may enter a glyph's box in each of a few bands.

use super::proportions::Proportions;
use crate::profile::{Silhouette, gaps, least};

/// Sectors in a side: one below the baseline, four up to the x-height, two up to the capitals, one above.
pub const SECTORS: usize = 8;
/// The rows of a side profile at which the sectors start.
const FIRST_ROWS: [usize; SECTORS] = [0, 4, 8, 12, 16, 20, 24, 28];
/// In cap heights. Without a bound, a full stop would vanish under a T.
const MAX_PENETRATION: f32 = 0.12;

/// The penetrations of a glyph's left and right side, in ems, from the lowest sector up.
pub(super) fn penetrations(glyph: &Silhouette, font: &Proportions) -> [[f32; SECTORS]; 2] {
    let bearings = glyph.bearings(&FIRST_ROWS.map(|row| font.floors[row]));
    [bearings.left, bearings.right].map(|side| {
        let outermost = least(&side);
        side.map(|bearing| (bearing - outermost).min(MAX_PENETRATION * font.unit))
    })
}

/// The kern that closes up the sector with the least room.
pub(super) fn kern(right: &[f32; SECTORS], left: &[f32; SECTORS]) -> f32 {
    -least(&gaps(right, left))
}
