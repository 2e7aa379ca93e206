//! Kerning by classes of glyphs whose sides look alike.
//!
//! Each glyph joins the first class whose leading glyph has nearly the same profile on that side, or else starts a new
//! class. An accented letter's class takes its letter's kerns, except where the accent needs more room.

use super::clearance::Clearance;
use super::exceptions::Split;
use super::features::Views;
use super::profile::{LEFT, Profile, RIGHT, Sides};
use super::{ACCENT_SLACK, Kerner};
use crate::error::{Result, ensure};
use crate::font::KerningPair;
use crate::limits::MAX_KERN_CLASSES;
use crate::memory;

/// In cap heights: how far the white beside two sides of one class may differ, in any row and on average.
const MAX_DIFFERENCE: f32 = 0.1;
const MEAN_DIFFERENCE: f32 = 0.02;
/// The same for accents, as a multiple. Their exact shape matters less, and clearance is kept apart.
const ACCENT_LENIENCE: f32 = 1.25;
/// The basic letters make up most text, so they share a class only with their near twins.
const BASIC_LENIENCE: f32 = 0.25;
/// In ems. An accent gets an exception if it asks for this much more room than its letter.
const LEAST_EXCEPTION: f32 = 0.025;
/// In ems: how far the reach of the accents in one class may differ. The class is opened for the one that reaches
/// farthest.
const ACCENT_REACH_DIFFERENCE: f32 = 0.025;
/// In ems. Accents that stand back this far are seldom hit, and their reach no longer matters.
const SHELTERED_ACCENT: f32 = 0.05;

/// Glyphs that kern alike on one side.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Class {
    /// The members. The first is the one that the class was measured on, unless overrides split the class.
    pub glyphs: Vec<u32>,
    /// For accented glyphs, the index of the class that they follow wherever the accent is not in the way. Glyphs that
    /// overrides split from a class follow it in the same way. Any other class has its own index here.
    pub base: usize,
}

/// The kerning of every first class against every second class.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ClassTable {
    firsts: Vec<Class>,
    seconds: Vec<Class>,
    values: Vec<f32>,
}

/// A class while it is gathered.
struct Gathering<'a> {
    class: Class,
    leader: &'a Sides,
    /// The white beside the leader's accents, if it has any on this side.
    accent_bearing: Option<f32>,
    /// The farthest reach of any member.
    clearance: Clearance,
}

fn look_alike(a: &Views, b: &Views, lenience: f32) -> bool {
    let differences = || a.smoothed().iter().zip(b.smoothed()).map(|(a, b)| (a - b).abs());
    differences().all(|difference| difference <= MAX_DIFFERENCE * lenience)
        && differences().sum::<f32>() <= MEAN_DIFFERENCE * lenience * a.smoothed().len() as f32
}

/// A class is opened wherever the accent of any member needs it, so plain letters must not share one with accents.
fn reach_alike(a: Option<f32>, b: Option<f32>) -> bool {
    match a.zip(b) {
        Some((a, b)) => (a.min(SHELTERED_ACCENT) - b.min(SHELTERED_ACCENT)).abs() <= ACCENT_REACH_DIFFERENCE,
        None => a == b,
    }
}

pub(super) fn check_class_count(count: usize) -> Result<()> {
    ensure!(
        count <= MAX_KERN_CLASSES,
        LimitExceeded,
        "the glyphs need more than {MAX_KERN_CLASSES} kerning classes; kern fewer of them"
    );
    Ok(())
}

/// Puts each glyph in the first class whose leader it resembles. Common letters come first and lead.
fn gather<'a>(glyphs: &[(u32, &'a Profile, &'a Sides)], side: usize) -> Result<Vec<Gathering<'a>>> {
    let mut classes: Vec<Gathering> = Vec::new();
    for &(glyph, profile, sides) in glyphs {
        let lenience =
            if sides.role.character.is_ascii() && !sides.role.is_alternate { BASIC_LENIENCE } else { 1.0 };
        let find = |views: &Views, accent_bearing: Option<f32>, base: Option<usize>, lenience: f32| {
            classes.iter().enumerate().position(|(index, gathering)| {
                let Gathering { class, leader, .. } = gathering;
                (class.base != index).then_some(class.base) == base
                    && (leader.role.kind, leader.role.script) == (sides.role.kind, sides.role.script)
                    && !(leader.has_given_sectors || sides.has_given_sectors)
                    && reach_alike(gathering.accent_bearing, accent_bearing)
                    && look_alike(&leader.whole[side].views, views, lenience)
            })
        };
        let whole = &sides.whole[side].views;
        let accent_bearing = profile.clearance[side].accent_bearing();
        // A letter whose accent is joined to it may still look like a plain one.
        let body = sides.body.as_ref().map(|body| &body[side]).or(accent_bearing.map(|_| whole));
        let base = body.and_then(|body| find(body, None, None, lenience));
        let is_like = |base: usize| look_alike(&classes[base].leader.whole[side].views, whole, lenience);
        let home = match base {
            Some(base) if accent_bearing.is_none() && is_like(base) => Some(base),
            Some(_) => find(whole, accent_bearing, base, ACCENT_LENIENCE),
            None => find(whole, accent_bearing, None, lenience),
        };
        if let Some(home) = home {
            classes[home].class.glyphs.push(glyph);
            classes[home].clearance.include(&profile.clearance[side]);
            continue;
        }
        check_class_count(classes.len() + 1)?;
        let class = Class { glyphs: vec![glyph], base: base.unwrap_or(classes.len()) };
        memory::push(
            &mut classes,
            Gathering { class, leader: sides, accent_bearing, clearance: profile.clearance[side].clone() },
        )?;
    }
    Ok(classes)
}

impl ClassTable {
    pub(super) fn new(kerner: &Kerner, glyphs: &[u32]) -> Result<Self> {
        let mut glyphs = kerner.kerned_among(glyphs)?;
        glyphs.sort_by_key(|(_, _, sides)| {
            (sides.body.is_some(), sides.role.is_alternate, sides.role.character)
        });
        let firsts = gather(&glyphs, RIGHT)?;
        let seconds = gather(&glyphs, LEFT)?;
        let mut values = memory::with_capacity(firsts.len() * seconds.len())?;
        for (row, first) in firsts.iter().enumerate() {
            for (column, second) in seconds.iter().enumerate() {
                let gap = || first.clearance.gap_to(&second.clearance);
                let facing = [&first.clearance, &second.clearance];
                let own = kerner.settle(first.leader, second.leader, facing);
                let bases = (first.class.base, second.class.base);
                if bases == (row, column) {
                    values.push(own);
                    continue;
                }
                // A base class is gathered before its accented ones, so its value is there.
                let inherited = values[bases.0 * seconds.len() + bases.1];
                let is_clear = (inherited >= 0.0 || gap() + inherited >= ACCENT_SLACK * kerner.min_gap)
                    && kerner.opening(facing, inherited).is_none();
                values.push(if is_clear && own - inherited < LEAST_EXCEPTION { inherited } else { own });
            }
        }
        let classes = |side: Vec<Gathering>| side.into_iter().map(|gathering| gathering.class).collect();
        Ok(Self { firsts: classes(firsts), seconds: classes(seconds), values })
    }

    /// The table with these pairs set to their values.
    pub(super) fn overridden(self, overrides: &[KerningPair]) -> Result<Self> {
        if overrides.is_empty() {
            return Ok(self);
        }
        let firsts = Split::new(&self.firsts, overrides, |pair| [pair.left, pair.right])?;
        let seconds = Split::new(&self.seconds, overrides, |pair| [pair.right, pair.left])?;
        let width = seconds.classes.len();
        let mut values = memory::with_capacity(firsts.classes.len() * width)?;
        for &row in &firsts.origins {
            values.extend(seconds.origins.iter().map(|&column| {
                row.zip(column).map_or(0.0, |(row, column)| self.values[row * self.seconds.len() + column])
            }));
        }
        for pair in overrides {
            values[firsts.homes[&pair.left] * width + seconds.homes[&pair.right]] = pair.value;
        }
        Ok(Self { firsts: firsts.classes, seconds: seconds.classes, values })
    }

    /// The classes of glyphs that come first in a pair, by their right sides.
    pub fn firsts(&self) -> &[Class] {
        &self.firsts
    }

    /// The classes of glyphs that come second in a pair, by their left sides.
    pub fn seconds(&self) -> &[Class] {
        &self.seconds
    }

    /// The kerns in ems: a row for each first class, with a value for each second class.
    pub fn values(&self) -> &[f32] {
        &self.values
    }
}
