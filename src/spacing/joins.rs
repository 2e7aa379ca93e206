//! Recognises connected handwriting, whose joins any new bearings would break.

use super::style::Style;
use crate::profile::{Silhouette, gaps, least};

/// Letters that end in an exit stroke, and round ones that a serif or a stem does not reach. Latin comes first.
const ALPHABETS: [[&str; 2]; 2] = [["adhimnu", "acdeo"], ["аилмнпш", "аеос"]];
/// The x-height is measured in this many bands.
const BANDS: usize = 40;
/// The bands in which exit strokes end, above any serif, and one in which only the stem has ink.
const EXIT_BANDS: std::ops::Range<usize> = 6..24;
const STEM_BAND: usize = 27;
/// In x-heights: how far an exit stroke reaches past its stem, at least. An ordinary italic's is shorter.
const LEAST_EXIT: f32 = 0.25;
/// In ems. Ink this near is meant to touch.
const TOUCHING: f32 = 0.003;
/// A hand is connected if this share of the pairs join.
const JOINED_SHARE: f32 = 0.6;

/// Whether exit strokes reach the next letter. `draw` gives an upright letter with its present bearings, if it has any.
pub(super) fn is_connected(draw: impl Fn(char) -> Option<Silhouette>, style: &Style) -> bool {
    let floors: [f32; BANDS] = std::array::from_fn(|band| style.x_height * band as f32 / BANDS as f32);
    let profiles = |letters: &str| -> Vec<_> {
        letters.chars().filter_map(&draw).map(|letter| letter.bearings(&floors)).collect()
    };
    let mut alphabets = ALPHABETS.iter().map(|alphabet| alphabet.map(profiles));
    let Some([firsts, seconds]) = alphabets.find(|sets| sets.iter().all(|set| !set.is_empty())) else {
        return false;
    };
    let exiting = firsts.iter().filter(|first| {
        first.right[STEM_BAND] - least(&first.right[EXIT_BANDS]) >= LEAST_EXIT * style.x_height
    });
    let pairs = exiting.flat_map(|first| seconds.iter().map(|second| gaps(&first.right, &second.left)));
    let joined = pairs.filter(|gaps| least(gaps) <= TOUCHING).count();
    joined as f32 >= JOINED_SHARE * (firsts.len() * seconds.len()) as f32
}
