//! A glyph's profile: the measurements of its two sides that kerning needs, with and without its accents.
//!
//! They are taken once from its [`Silhouette`], so kerning a pair reads no outline.

use super::accents;
use super::clearance::Clearance;
use super::features::Views;
use super::model::{self, Summary};
use super::options::GlyphSectors;
use super::proportions::Proportions;
use super::repertoire::Role;
use super::sectors::{self, SECTORS};
use super::taste::{Affinity, Taste};
use crate::error::Result;
use crate::profile::{Kind, Silhouette};

pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;

/// In cap heights. A contour that starts this near the top of the letters, or above, is an accent.
const ACCENT_MARGIN: f32 = 0.04;
/// In cap heights above the x-height. An alternate of a capital that ends below this is a small capital.
const SMALL_CAPITAL_RISE: f32 = 0.15;

/// One side of a glyph that is kerned.
pub(super) struct Side {
    pub views: Views,
    pub summary: Summary,
    pub sectors: [f32; SECTORS],
    /// It is empty unless the kerner has examples.
    pub affinity: Affinity,
}

impl Side {
    /// What the model takes.
    pub fn inputs(&self) -> (&Views, &Summary) {
        (&self.views, &self.summary)
    }
}

/// The sides of a glyph that is kerned, indexed by [`LEFT`] and [`RIGHT`].
pub(super) struct Sides {
    pub role: Role,
    pub has_given_sectors: bool,
    pub whole: [Side; 2],
    /// The sides without accents, if the glyph has any.
    pub body: Option<Box<[Views; 2]>>,
}

pub(super) struct Profile {
    pub advance: f32,
    pub clearance: [Clearance; 2],
    pub sides: Option<Sides>,
}

impl Profile {
    /// Profiles an upright glyph. One without a role is only kept clear of. `plain` is as in [`accents::body`].
    pub fn new(
        glyph: &Silhouette,
        plain: Option<Silhouette>,
        role: Option<Role>,
        given: Option<&GlyphSectors>,
        font: &Proportions,
    ) -> Self {
        let role = role.filter(|_| !glyph.is_empty() || given.is_some());
        let sides = role.map(|role| Sides::new(glyph, role, given, font));
        let body = sides.as_ref().and_then(|sides| accents::body(glyph, plain, &sides.role, font));
        Self { advance: glyph.advance(), clearance: Clearance::of(glyph, body.as_ref(), font.unit), sides }
    }

    /// Relates both sides to a designer's examples.
    pub fn follow(&mut self, taste: &Taste) -> Result<()> {
        for (index, side) in self.sides.iter_mut().flat_map(|sides| &mut sides.whole).enumerate() {
            side.affinity = taste.affinity(&side.summary.shape, index == RIGHT)?;
        }
        Ok(())
    }
}

impl Sides {
    fn new(glyph: &Silhouette, mut role: Role, given: Option<&GlyphSectors>, font: &Proportions) -> Self {
        let margin = ACCENT_MARGIN * font.unit;
        let above_small = glyph.without_accents(margin, font.x_height - margin);
        let top = above_small.as_ref().unwrap_or(glyph).top();
        if role.is_alternate
            && role.kind == Kind::Capital
            && top < font.x_height + SMALL_CAPITAL_RISE * font.unit
        {
            role.kind = Kind::Small;
        }
        let body = match role.kind {
            Kind::Small if !role.character.is_ascii() || role.is_alternate => above_small,
            Kind::Capital => glyph.without_accents(margin, font.unit - margin),
            _ => None,
        };
        let [left, right] = Views::of(glyph, role.kind, font);
        let sectors =
            given.map_or_else(|| sectors::penetrations(glyph, font), |given| [given.left, given.right]);
        let side = |views: Views, side: usize| Side {
            summary: model::summarise(&views.side_inputs(role.kind, font), side == RIGHT),
            sectors: sectors[side],
            affinity: Affinity::default(),
            views,
        };
        Self {
            role,
            has_given_sectors: given.is_some(),
            whole: [side(left, LEFT), side(right, RIGHT)],
            body: body.map(|body| Box::new(Views::of(&body, role.kind, font))),
        }
    }
}
