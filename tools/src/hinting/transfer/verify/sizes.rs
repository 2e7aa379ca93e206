//! The sizes at which glyphs are verified.
//!
//! They lie in two bands: text sizes, where rounding distorts, and large sizes, where unsuitable control values do.
//! To save time, a glyph is run at a few sizes of each band, and at the rest only if it comes near a limit there.

use crate::hinting::interpreter::PIXEL;
use crate::hinting::vtt::control::{ControlProgram, Setting};

pub(super) const TEXT_SIZES: [u16; 7] = [9, 11, 12, 13, 15, 17, 22];
const FURTHER_TEXT_SIZES: [u16; 10] = [10, 14, 16, 18, 19, 20, 21, 24, 26, 28];
const LARGE_SIZES: [u16; 2] = [38, 71];
const FURTHER_LARGE_SIZES: [u16; 10] = [32, 44, 50, 56, 64, 75, 84, 96, 110, LARGEST_SIZE];
pub(super) const LARGEST_SIZE: u16 = 127;
/// A composite starts with these alone. Its parts have passed already, and its own hints move them by about a pixel.
pub(super) const COMPOSITE_SIZES: [u16; 3] = [11, 13, 16];
/// Rasterisers that ignore horizontal moves take other branches of the font program, so one size is run as they would.
pub(super) const SUBPIXEL_SIZE: u16 = 14;

/// In pixels: a point that moves this far at one text size may pass the limit at another.
pub(super) const NEAR_LIMIT_AT_TEXT_SIZES: f32 = 1.5;
/// The same at large sizes.
const NEAR_LIMIT_AT_LARGE_SIZES: f32 = 1.1;
/// A cut-in wider than this lets a wrong value move a point past the limit.
const WIDE_CUT_IN: i32 = 2 * PIXEL;

pub(super) struct Band {
    /// Every glyph is run at these.
    pub first_sizes: Vec<u16>,
    pub further_sizes: &'static [u16],
    /// A glyph is run at the further sizes if a point moves more than this many pixels at the first ones.
    pub near_limit: f32,
}

/// The band of text sizes, and then that of large sizes.
pub(super) fn bands(control: &ControlProgram) -> [Band; 2] {
    [
        Band {
            first_sizes: TEXT_SIZES.to_vec(),
            further_sizes: &FURTHER_TEXT_SIZES,
            near_limit: NEAR_LIMIT_AT_TEXT_SIZES,
        },
        Band {
            first_sizes: large_sizes(control),
            further_sizes: &FURTHER_LARGE_SIZES,
            near_limit: NEAR_LIMIT_AT_LARGE_SIZES,
        },
    ]
}

/// A wrong value does the most harm at the last size of a wide cut-in, so that size is run too.
fn large_sizes(control: &ControlProgram) -> Vec<u16> {
    let mut sizes = LARGE_SIZES.to_vec();
    for setting in control.settings() {
        let Setting::CutIn(first_cut_in, changes) = setting else { continue };
        let mut cut_in = *first_cut_in;
        for &(next_cut_in, from_size) in changes {
            let last_size = from_size.saturating_sub(1);
            if cut_in > WIDE_CUT_IN && last_size > LARGE_SIZES[0] && last_size <= LARGEST_SIZE {
                sizes.push(last_size);
            }
            cut_in = next_cut_in;
        }
    }
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}
