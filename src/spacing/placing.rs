//! Places each glyph in its advance: by the model, or after its base letter if it has accents.

use super::accents::least_bearing;
use super::drawing::Placement;
use super::features::{BODY_ROWS, Class, Side, sides};
use super::model;
use super::repertoire::Role;
use super::style::Style;
use crate::limits::MAX_SPACING_BASES;
use crate::profile::Silhouette;
use std::collections::BTreeMap;

/// In cap heights. A contour that starts this near the top of the letters, or above, is an accent.
const ACCENT_MARGIN: f32 = 0.04;
/// In cap heights. A letter whose body differs by more is drawn in its own way, and does not follow its base.
const MAX_MISMATCH: f32 = 0.04;

/// A placed letter, which accented ones may follow. Pairs are of the left and the right side, in ems.
struct Base {
    class: Class,
    body: [[f32; BODY_ROWS]; 2],
    /// The bearings of its outermost ink, upright and before it is placed.
    outermost: [f32; 2],
    placement: Placement,
}

/// How an accented letter lies against a base, in ems.
struct Match<'a> {
    base: &'a Base,
    /// How far its body lies to the right of the base's.
    offset: f32,
    mismatch: f32,
}

/// Places upright glyphs. A letter must be placed before those that have it as their base.
pub(super) struct Placer<'a> {
    style: &'a Style,
    units_per_em: f32,
    /// In ems: what every bearing gains.
    tracking: f32,
    bases: BTreeMap<char, Vec<Base>>,
}

impl<'a> Placer<'a> {
    pub fn new(style: &'a Style, units_per_em: f32, tracking: f32) -> Self {
        Self { style, units_per_em, tracking, bases: BTreeMap::new() }
    }

    /// `width` is the advance that the glyph must keep, in font units.
    pub fn place(&mut self, glyph: &Silhouette, role: &Role, width: Option<f32>) -> Placement {
        let sides = self.sides(glyph, role);
        let fitted = |placement| width.map_or(placement, |width| centred(placement, width));
        let Some(base) = role.base else {
            let placement = fitted(self.by_model(&sides));
            self.keep_as_base(glyph, role, &sides, placement);
            return placement;
        };
        let found = self.best_match(&sides, base, role.classes[0]);
        let body = self.without_accents(glyph, role.classes[0]);
        let body = body.as_ref().unwrap_or(glyph);
        let placement = match &found {
            Some(found) => self.following(found),
            None => self.by_model(&self.sides(body, role)),
        };
        let Some(least) = least_bearing(role.character, base).filter(|_| width.is_none()) else {
            return fitted(placement);
        };
        // No accent needs more room than the letter itself has.
        let usual = match found {
            Some(Match { base, .. }) => self.bearings(base.outermost, base.placement),
            None => self.bearings(outermost(body), placement),
        };
        let present = self.bearings(outermost(glyph), placement);
        let least = least * self.style.unit + self.tracking;
        let [left, right] = [0, 1].map(|side| self.units((least.min(usual[side]) - present[side]).max(0.0)));
        Placement { origin: placement.origin - left, end: placement.end + right }
    }

    fn units(&self, ems: f32) -> f32 {
        (ems * self.units_per_em).round()
    }

    fn sides(&self, glyph: &Silhouette, role: &Role) -> [Side; 2] {
        let [left, right] = sides(glyph, role.classes[0], self.style);
        if role.classes[0] == role.classes[1] {
            return [left, right];
        }
        let [_, right] = sides(glyph, role.classes[1], self.style);
        [left, right]
    }

    fn by_model(&self, sides: &[Side; 2]) -> Placement {
        let lean = self.style.lean();
        let [left, right] = [0, 1].map(|side| {
            let wanted = model::bearing(&sides[side].inputs) * self.style.unit + self.tracking;
            self.units(wanted - sides[side].edge - lean[side])
        });
        Placement { origin: -left, end: right.max(1.0 - left) }
    }

    /// What the bearings of an unplaced glyph become, as designers see those of an italic.
    fn bearings(&self, unplaced: [f32; 2], placement: Placement) -> [f32; 2] {
        let gains = [-placement.origin, placement.end];
        [0, 1].map(|side| unplaced[side] + self.style.lean()[side] + gains[side] / self.units_per_em)
    }

    fn keep_as_base(&mut self, glyph: &Silhouette, role: &Role, sides: &[Side; 2], placement: Placement) {
        if !role.is_letter() || role.is_ligature {
            return;
        }
        let forms = self.bases.entry(lower_case(role.character)).or_default();
        if forms.len() < MAX_SPACING_BASES {
            let body = sides.each_ref().map(|side| side.body);
            forms.push(Base { class: role.classes[0], body, outermost: outermost(glyph), placement });
        }
    }

    /// The form of the letter that an accented glyph is built on. Of those that fit alike, the first was the encoded one.
    fn best_match(&self, sides: &[Side; 2], letter: char, class: Class) -> Option<Match<'_>> {
        let forms = self.bases.get(&lower_case(letter))?.iter().filter(|base| base.class == class);
        let matches = forms.filter_map(|base| {
            let [left, right] = [0, 1].map(|side| Differences::new(&sides[side].body, &base.body[side]));
            let [left, right] = [left?, right?];
            let mismatch = left.spread + right.spread + (left.offset + right.offset).abs();
            Some(Match { base, offset: (left.offset - right.offset) / 2.0, mismatch })
        });
        let rank = |found: &Match| (found.mismatch * self.units_per_em).round();
        let best = matches.min_by(|a, b| rank(a).total_cmp(&rank(b)))?;
        (best.mismatch <= MAX_MISMATCH * self.style.unit).then_some(best)
    }

    fn following(&self, found: &Match) -> Placement {
        let Placement { origin, end } = found.base.placement;
        let offset = self.units(found.offset);
        Placement { origin: origin + offset, end: end + offset }
    }

    fn without_accents(&self, glyph: &Silhouette, class: Class) -> Option<Silhouette> {
        let margin = ACCENT_MARGIN * self.style.unit;
        match class {
            Class::Capital => glyph.without_accents(margin, self.style.unit - margin),
            Class::Small | Class::SmallCapital => glyph.without_accents(margin, self.style.x_height - margin),
            _ => None,
        }
    }
}

/// How one side of an accented letter differs from its base's, in ems.
struct Differences {
    offset: f32,
    /// How far the rows disagree about the offset.
    spread: f32,
}

impl Differences {
    fn new(accented: &[f32; BODY_ROWS], base: &[f32; BODY_ROWS]) -> Option<Self> {
        let rows = accented.iter().zip(base).map(|(accented, base)| accented - base);
        let mut rows: Vec<f32> = rows.filter(|difference| difference.is_finite()).collect();
        rows.sort_by(f32::total_cmp);
        // A horn or a stroke only takes white away, so the rows that it misses are among the upper ones.
        let offset = *rows.get(rows.len() * 3 / 4)?;
        Some(Self { offset, spread: offset - rows[rows.len() / 2] })
    }
}

/// Small capitals of both cases are often one glyph, which stands for either.
fn lower_case(letter: char) -> char {
    letter.to_lowercase().next().unwrap_or(letter)
}

fn outermost(glyph: &Silhouette) -> [f32; 2] {
    let whole = glyph.bearings(&[0.0]);
    [whole.left[0], whole.right[0]]
}

/// Shares what a fixed width has too much or too little between the two sides.
fn centred(natural: Placement, width: f32) -> Placement {
    let origin = natural.origin - ((width - (natural.end - natural.origin)) / 2.0).trunc();
    Placement { origin, end: origin + width }
}
