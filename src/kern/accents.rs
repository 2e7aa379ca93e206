//! Tells a letter's accents from its body.
//!
//! Most accents are contours of their own, above or below the body. Those that are drawn in one piece with it, such as
//! ogoneks, horns and bars, show as the difference from the plain letter.

use super::proportions::Proportions;
use super::repertoire::Role;
use crate::profile::{Kind, Silhouette};

/// Each plain letter, followed by its forms whose accent may be joined to it.
const JOINED_ACCENTS: [&str; 28] = [
    "AĄ",
    "aą",
    "CÇḈ",
    "cçḉ",
    "DÐĐ",
    "dďđ",
    "EĘȨḜ",
    "eęȩḝ",
    "HĦḨ",
    "hħḩ",
    "IĮƗ",
    "iįɨ",
    "LĽŁĿ",
    "lľłŀ",
    "OØǾǪǬƠỚỜỞỠỢ",
    "oøǿǫǭơớờởỡợ",
    "SŞ",
    "sş",
    "TŢŦ",
    "tťţŧ",
    "UŲƯỨỪỬỮỰ",
    "uųưứừửữự",
    "GǤ",
    "gǥ",
    "ZƵ",
    "zƶ",
    "BɃ",
    "bƀ",
];
/// In cap heights. A contour that ends this near the baseline, or below, is an accent.
const BASELINE_MARGIN: f32 = 0.04;
/// As a share of the letters' height. A contour that starts above this is an accent. The caron of ľ and the tonos of Ά
/// hang beside their letter, well below its top.
const LOWEST_ACCENT: f32 = 0.55;
/// The dots and hooks of these belong to plain letters.
const LIGATURES: std::ops::RangeInclusive<char> = '\u{FB00}'..='\u{FB06}';

/// The plain form of a letter whose accent may be joined to it.
pub(super) fn plain_letter(role: &Role) -> Option<char> {
    // An alternate, such as a small capital, does not have the shape of the plain letter.
    if role.is_alternate || role.character.is_ascii() {
        return None;
    }
    JOINED_ACCENTS.iter().find(|forms| forms.contains(role.character))?.chars().next()
}

/// A glyph without its accents, if it has any. `plain` is the glyph of its [`plain_letter`].
///
/// The basic letters have none, so an f may touch an i if it was drawn to.
pub(super) fn body(
    glyph: &Silhouette,
    plain: Option<Silhouette>,
    role: &Role,
    font: &Proportions,
) -> Option<Silhouette> {
    let height = match role.kind {
        _ if role.character.is_ascii() || LIGATURES.contains(&role.character) => return None,
        Kind::Capital => font.unit,
        Kind::Small => font.x_height,
        Kind::Figure | Kind::Punctuation => return None,
    };
    plain.or_else(|| glyph.without_accents(BASELINE_MARGIN * font.unit, LOWEST_ACCENT * height))
}
