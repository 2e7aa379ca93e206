//! Picks the source glyph for each glyph of the target, and takes its hints.

use super::hint::Hint;
use super::rewrite::{Pair, rewrite};
use super::{Donor, Draft, Origin};
use crate::hinting::matching::{Correspondence, Figure, pair_glyphs};
use crate::hinting::typeface::Typeface;
use crate::sfnt::Glyph;

/// Below this quality two glyphs are different drawings, and the hints of one say nothing about the other.
const LEAST_QUALITY: f32 = 0.2;

/// For each glyph of the target, the glyph of `source` that stands for it.
pub(super) fn partners(source: &Typeface, target: &Typeface) -> Vec<Option<u16>> {
    let mut partners = pair_glyphs(&source.names, &target.names);
    // A font without glyph names still matches its own outlines.
    for (id, (partner, (own, other))) in
        partners.iter_mut().zip(target.glyphs.iter().zip(&source.glyphs)).enumerate()
    {
        let is_drawn = own.is_composite() || !own.points.is_empty();
        if partner.is_none() && is_drawn && own.points == other.points && own.components == other.components {
            *partner = Some(id as u16);
        }
    }
    partners
}

pub(super) fn is_same_numbering(source: &Glyph, target: &Glyph) -> bool {
    source.points == target.points && source.contour_ends == target.contour_ends
}

/// Whether the target is the source again, but for its numbering and the rounding of another em.
fn is_same_drawing(source: &Glyph, target: &Glyph, correspondence: &Correspondence, scale: f32) -> bool {
    let agree = |a: i32, b: i32| (a as f32 * scale - b as f32).abs() < 1.0;
    let pairs = correspondence.pairs().map(|(a, b)| (source.points[a], target.points[b]));
    source.points.len() == target.points.len()
        && source.sides.iter().zip(target.sides).all(|(&a, b)| agree(a, b))
        && pairs.take_while(|(a, b)| agree(a.x, b.x) && agree(a.y, b.y)).count() == source.points.len()
}

/// The draft of the simple glyph `id`, from the source that matches it best and has hints for it.
pub(super) fn draft(id: usize, target: &Typeface, donors: &[Donor], partners: &[Vec<Option<u16>>]) -> Draft {
    let glyph = &target.glyphs[id];
    let mut figure = None;
    let mut matches = Vec::new();
    for (index, (donor, partners)) in donors.iter().zip(partners).enumerate() {
        let Some((partner, drawing)) =
            partners[id].and_then(|partner| Some((partner, donor.typeface.drawing(partner)?)))
        else {
            continue;
        };
        let correspondence = if is_same_numbering(&drawing, glyph) {
            Correspondence::identity(glyph.points.len())
        } else {
            let figure = figure.get_or_insert_with(|| Figure::new(glyph, target.frame));
            Correspondence::new(&Figure::new(&drawing, donor.typeface.frame), figure)
        };
        if correspondence.quality() >= LEAST_QUALITY {
            matches.push((Origin { donor: index, glyph: partner, correspondence }, drawing));
        }
    }
    matches.sort_by(|a, b| b.0.correspondence.quality().total_cmp(&a.0.correspondence.quality()));
    let count = matches.len();
    for (place, (origin, source)) in matches.into_iter().enumerate() {
        let donor = &donors[origin.donor];
        let scale = target.em() / donor.typeface.em();
        let was_simple = !donor.typeface.glyphs[usize::from(origin.glyph)].is_composite();
        let is_unchanged = was_simple && is_same_drawing(&source, glyph, &origin.correspondence, scale);
        let pair = Pair {
            source: &source,
            target: glyph,
            correspondence: &origin.correspondence,
            scale,
            target_em: target.em(),
            is_unchanged,
            keeps_remarks: donor.is_lifted || is_same_numbering(&source, glyph),
            keeps_code: is_unchanged && donors.len() == 1 && is_same_numbering(&source, glyph),
        };
        let draft = rewrite(&donor.talk(origin.glyph, &source), &pair);
        if place + 1 == count
            || draft.hints.iter().any(|hint: &Hint| hint.is_active() && hint.statement.axis.is_some())
        {
            let is_intact = is_unchanged && !donor.is_lifted;
            return Draft { origin: Some(origin), is_intact, ..draft };
        }
    }
    Draft::default()
}
