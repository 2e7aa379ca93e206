//! Kerning computed from the glyphs' shapes.
//!
//! A [`Kerner`] first measures the font's slant, heights and spacing from its straight letters. Each glyph is then
//! reduced, once, to a profile of the white beside each side. A pair's kern comes from the two profiles that face each
//! other, through a small fitted network or by Naiman's sectors. It is finally limited, so that it never brings the ink
//! nearer than a least gap.

mod classes;
mod clearance;
mod features;
mod model;
mod profile;
mod proportions;
mod repertoire;
mod sectors;

pub use crate::profile::Script;
pub use classes::{Class, ClassTable};
pub use sectors::SECTORS;

use crate::error::{Result, Shortage, check_range, ensure};
use crate::font::{KerningPair, Typeface};
use crate::limits::{MAX_KERN_LENGTH, MAX_KERN_PAIR_GLYPHS, MAX_KERN_TIGHTNESS};
use crate::memory;
use crate::profile::{Kind, silhouette};
use clearance::{Clearance, tightest_kern};
use profile::{LEFT, Profile, RIGHT, Sides};
use proportions::Proportions;
use repertoire::Role;
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// In a connected handwriting face, all of these pairs touch.
const JOINED_PAIRS: [[char; 2]; 4] = [['a', 'n'], ['e', 'n'], ['n', 'u'], ['u', 'm']];
/// In cap heights: the most that a pair is closed up or opened, whatever the shapes.
const KERN_RANGE: (f32, f32) = (-0.4, 0.3);

/// How a pair's kern is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// From the white between the two sides, by a model fitted to designers' kerning.
    #[default]
    Optical,
    /// By closing up the narrowest of a few sectors. It is crude, above all on serifs, but needs only
    /// [`Kerner::sectors`] to reproduce.
    Sector,
}

/// Settings of a [`Kerner`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct KernOptions {
    /// How a pair's kern is found.
    pub method: Method,
    /// Multiplies every kern that closes a pair up. The default is 1.
    pub tightness: f32,
    /// In ems. Kerning never brings two glyphs nearer than this. The default is 0.012.
    pub min_gap: f32,
    /// In ems. Smaller kerns are dropped. The default is 0.005.
    pub threshold: f32,
    /// The scripts whose letters are kerned. The default is all.
    pub scripts: Vec<Script>,
}

setters!(KernOptions {
    with_method(method: Method),
    with_tightness(tightness: f32),
    with_min_gap(min_gap: f32),
    with_threshold(threshold: f32),
    with_scripts(scripts: Vec<Script>),
});

impl Default for KernOptions {
    fn default() -> Self {
        let scripts = Script::ALL.to_vec();
        Self { method: Method::Optical, tightness: 1.0, min_gap: 0.012, threshold: 0.005, scripts }
    }
}

/// Kerns one font. Each glyph is profiled on first use, and threads may share the kerner.
///
/// Glyphs that are left alone or do not exist have a kern of zero against every other. So has one that there is no
/// memory to profile, in the methods that cannot fail.
pub struct Kerner {
    face: Typeface,
    options: KernOptions,
    /// A font without letters has none, and no kerning.
    proportions: Option<Proportions>,
    roles: BTreeMap<u32, Role>,
    profiles: Vec<OnceLock<Box<Profile>>>,
}

impl Kerner {
    pub(crate) fn new(face: Typeface, options: &KernOptions) -> Result<Self> {
        check_range("the tightness", options.tightness, 0.0, MAX_KERN_TIGHTNESS)?;
        check_range("the least gap", options.min_gap, 0.0, MAX_KERN_LENGTH)?;
        check_range("the threshold", options.threshold, 0.0, MAX_KERN_LENGTH)?;
        let mut roles = repertoire::roles(&face)?;
        let encoded = roles.iter().filter(|(_, role)| !role.is_alternate);
        let glyphs: BTreeMap<char, u32> = encoded.map(|(&glyph, role)| (role.character, glyph)).collect();
        let letters: Vec<char> = glyphs.keys().copied().filter(|letter| letter.is_alphabetic()).collect();
        let shortage = Shortage::default();
        let draw = |character| {
            shortage.note(silhouette(&face, *glyphs.get(&character)?)).filter(|ink| !ink.is_empty())
        };
        let proportions = Proportions::new(draw, &letters);

        let touch = |pair: &[char; 2]| {
            let [first, second] =
                pair.map(|letter| Some(Clearance::of(&draw(letter)?, proportions.as_ref()?.unit)));
            first.zip(second).is_some_and(|(a, b)| a[RIGHT].gap_to(&b[LEFT]) <= 0.0)
        };
        let is_joined = JOINED_PAIRS.iter().all(touch);
        shortage.check()?;
        roles.retain(|_, role| {
            let is_wanted = role.script.is_none_or(|script| options.scripts.contains(&script));
            proportions.is_some() && is_wanted && !(is_joined && role.kind == Kind::Small)
        });
        let slots = if roles.is_empty() { 0 } else { face.glyph_count() };
        let profiles = memory::collect((0..slots).map(|_| OnceLock::new()))?;
        Ok(Self { face, options: options.clone(), proportions, roles, profiles })
    }

    /// The glyphs that are kerned, in ascending order. A monospaced font has none.
    pub fn glyphs(&self) -> Vec<u32> {
        self.roles.keys().copied().collect()
    }

    /// The script of a kerned letter. Figures, punctuation and letters that several scripts share have none.
    pub fn script(&self, glyph: u32) -> Option<Script> {
        self.roles.get(&glyph)?.script
    }

    /// The kern of a pair in ems. `first` is on the left, and a negative kern closes the pair up.
    pub fn pair(&self, first: u32, second: u32) -> f32 {
        let kern = || {
            let first = self.profile(first)?;
            let second = self.profile(second)?;
            let gap = || first.clearance[RIGHT].gap_to(&second.clearance[LEFT]);
            Some(self.settle(first.sides.as_ref()?, second.sides.as_ref()?, gap))
        };
        kern().unwrap_or(0.0)
    }

    /// The room, in ems, to add between the last two of three glyphs so that the outer two stay apart.
    /// `kerns` are those of the two pairs, from any source.
    pub fn triplet(&self, glyphs: [u32; 3], kerns: [f32; 2]) -> f32 {
        let kern = kerns[0] + kerns[1];
        let shortfall = || {
            let [first, middle, last] = glyphs.map(|glyph| self.profile(glyph));
            let gap = first?.clearance[RIGHT].gap_to(&last?.clearance[LEFT]) + middle?.advance;
            Some((tightest_kern(gap, self.options.min_gap) - kern).max(0.0))
        };
        if kern < 0.0 { shortfall().unwrap_or(0.0) } else { 0.0 }
    }

    /// The kern after each glyph of a left-to-right run, with triplets checked. The last is zero.
    pub fn run(&self, glyphs: &[u32]) -> Vec<f32> {
        let mut kerns = vec![0.0; glyphs.len()];
        self.kern_run(glyphs, &mut kerns);
        kerns
    }

    /// The same, but it fails if memory is short.
    pub(crate) fn try_run(&self, glyphs: &[u32]) -> Result<Vec<f32>> {
        self.prepare(glyphs)?;
        let mut kerns = memory::zeros(glyphs.len())?;
        self.kern_run(glyphs, &mut kerns);
        Ok(kerns)
    }

    /// Profiles glyphs, so that a shortage of memory is reported before they are kerned.
    pub(crate) fn prepare(&self, glyphs: &[u32]) -> Result<()> {
        glyphs.iter().try_for_each(|&glyph| self.try_profile(glyph).map(drop))
    }

    fn kern_run(&self, glyphs: &[u32], kerns: &mut [f32]) {
        for at in 1..glyphs.len() {
            kerns[at - 1] = self.pair(glyphs[at - 1], glyphs[at]);
            if at >= 2 {
                let three = [glyphs[at - 2], glyphs[at - 1], glyphs[at]];
                kerns[at - 1] += self.triplet(three, [kerns[at - 2], kerns[at - 1]]);
            }
        }
    }

    /// Every pair among `glyphs` whose kern is not zero, in ascending order.
    pub fn pairs(&self, glyphs: &[u32]) -> Result<Vec<KerningPair>> {
        let kerned = self.kerned_among(glyphs)?;
        ensure!(
            kerned.len() <= MAX_KERN_PAIR_GLYPHS,
            LimitExceeded,
            "{} glyphs are to be kerned pair by pair; the limit is {MAX_KERN_PAIR_GLYPHS}",
            kerned.len()
        );
        let all = kerned.iter().flat_map(|first| kerned.iter().map(|second| (first.0, second.0)));
        let pairs = all.map(|(left, right)| KerningPair { left, right, value: self.pair(left, right) });
        memory::collect(pairs.filter(|pair| pair.value != 0.0))
    }

    /// Sorts `glyphs` into classes and kerns those, in a time that grows with the classes.
    pub fn classes(&self, glyphs: &[u32]) -> Result<ClassTable> {
        ClassTable::new(self, glyphs)
    }

    /// How far, in ems, a neighbour may enter a kerned glyph's box from the left and from the right, in
    /// each sector from the lowest up. A sector kern is minus the least sum of two facing values.
    pub fn sectors(&self, glyph: u32) -> Option<[[f32; SECTORS]; 2]> {
        Some(self.profile(glyph)?.sides.as_ref()?.whole.each_ref().map(|side| side.sectors))
    }

    fn profile(&self, glyph: u32) -> Option<&Profile> {
        self.try_profile(glyph).ok().flatten()
    }

    #[inline]
    fn try_profile(&self, glyph: u32) -> Result<Option<&Profile>> {
        let Some((font, kept)) = self.proportions.as_ref().zip(self.profiles.get(glyph as usize)) else {
            return Ok(None);
        };
        if kept.get().is_none() {
            memory::check_room_to_keep(size_of::<Profile>())?;
            let upright = silhouette(&self.face, glyph)?.unslanted(font.slant);
            // If another thread was quicker, its profile is the same.
            _ = kept.set(Box::new(Profile::new(&upright, self.roles.get(&glyph).copied(), font)));
        }
        Ok(kept.get().map(Box::as_ref))
    }

    /// Those of `glyphs` that are kerned, each once and in ascending order.
    fn kerned_among(&self, glyphs: &[u32]) -> Result<Vec<(u32, &Profile, &Sides)>> {
        let mut glyphs =
            memory::collect(glyphs.iter().copied().filter(|glyph| self.roles.contains_key(glyph)))?;
        glyphs.sort_unstable();
        glyphs.dedup();
        self.prepare(&glyphs)?;
        let profiled =
            |glyph| self.profile(glyph).and_then(|profile| Some((glyph, profile, profile.sides.as_ref()?)));
        memory::collect(glyphs.into_iter().filter_map(profiled))
    }

    /// The kern of two glyphs, or of two classes, whose ink is `gap` apart without it.
    fn settle(&self, first: &Sides, second: &Sides, gap: impl FnOnce() -> f32) -> f32 {
        let Some(font) = self.proportions.as_ref().filter(|_| first.role.meets(&second.role)) else {
            return 0.0;
        };
        let right = &first.whole[RIGHT];
        let left = &second.whole[LEFT];
        let wanted = match self.options.method {
            Method::Optical => {
                font.unit * model::kern((&right.views, &right.summary), (&left.views, &left.summary))
            }
            Method::Sector => sectors::kern(&right.sectors, &left.sectors),
        };
        let mut kern = wanted.clamp(KERN_RANGE.0 * font.unit, KERN_RANGE.1 * font.unit);
        if kern < 0.0 {
            kern = (kern * self.options.tightness).max(tightest_kern(gap(), self.options.min_gap));
        }
        if kern.abs() > self.options.threshold { kern } else { 0.0 }
    }
}
