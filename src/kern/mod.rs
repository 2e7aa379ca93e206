//! Kerning computed from the glyphs' shapes.
//!
//! A [`Kerner`] first measures the font's slant, heights and spacing from its straight letters. Each glyph is then
//! reduced, once, to a profile of the white beside each side. A pair's kern comes from the two profiles that face each
//! other, through a small fitted network that a designer's examples may correct, or by Naiman's sectors. It is finally
//! limited, so that it never brings the ink nearer than a least gap, and leaves no accent on its neighbour.
//! The caller's overrides stand above all that.

mod accents;
mod classes;
mod clearance;
mod exceptions;
mod features;
mod model;
mod options;
mod overrides;
mod profile;
mod proportions;
mod repertoire;
mod sectors;
mod taste;

pub use crate::profile::Script;
pub use classes::{Class, ClassTable};
#[cfg(feature = "ffi")]
pub(crate) use options::check_list_length;
pub use options::{GlyphSectors, KernOptions, Method};
pub use sectors::SECTORS;

use crate::error::{Result, Shortage, ensure};
use crate::font::{KerningPair, Typeface};
use crate::limits::MAX_KERN_PAIR_GLYPHS;
use crate::memory;
use crate::profile::{Kind, silhouette};
use clearance::{Clearance, tightest_kern};
use overrides::Overrides;
use profile::{LEFT, Profile, RIGHT, Sides};
use proportions::Proportions;
use repertoire::Role;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;
use taste::Taste;

/// In a connected handwriting face, all of these pairs touch.
const JOINED_PAIRS: [[char; 2]; 4] = [['a', 'n'], ['e', 'n'], ['n', 'u'], ['u', 'm']];
/// In cap heights: the most that a pair is closed up or opened, whatever the shapes.
const KERN_RANGE: (f32, f32) = (-0.4, 0.3);
/// In cap heights: the most that a pair is opened to clear an accent. The caron of a bold ľ can need 0.3.
const MAX_OPENING: f32 = 0.6;
/// In ems: the most white that is made beside an accent. A wide least gap would space out accented letters alone.
const MAX_ACCENT_GAP: f32 = 0.04;
/// A pair with an accent keeps its kern while this share of the least gap is left.
const ACCENT_SLACK: f32 = 0.5;
/// The most that a glyph takes in the maps of what the caller gave.
const BYTES_PER_GIVEN_GLYPH: usize = 256;

/// Kerns one font. Each glyph is profiled on first use, and threads may share the kerner.
///
/// Glyphs that are left alone or do not exist have a kern of zero against every other, but for overrides. So has one
/// that there is no memory to profile, in the methods that cannot fail.
pub struct Kerner {
    face: Typeface,
    method: Method,
    tightness: f32,
    min_gap: f32,
    threshold: f32,
    overrides: Overrides,
    taste: Option<Taste>,
    given_sectors: BTreeMap<u32, GlyphSectors>,
    /// A font without letters has none, and no kerning.
    proportions: Option<Proportions>,
    roles: BTreeMap<u32, Role>,
    profiles: Vec<OnceLock<Box<Profile>>>,
}

impl Kerner {
    pub(crate) fn new(face: Typeface, options: &KernOptions) -> Result<Self> {
        options.check(face.glyph_count())?;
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
                pair.map(|letter| Some(Clearance::of(&draw(letter)?, None, proportions.as_ref()?.unit)));
            first.zip(second).is_some_and(|(a, b)| a[RIGHT].gap_to(&b[LEFT]) <= 0.0)
        };
        let is_joined = JOINED_PAIRS.iter().all(touch);
        shortage.check()?;
        roles.retain(|_, role| {
            let is_wanted = role.script.is_none_or(|script| options.scripts.contains(&script));
            proportions.is_some() && is_wanted && !(is_joined && role.kind == Kind::Small)
        });
        ensure!(
            proportions.is_some() || options.sectors.is_empty(),
            Unsupported,
            "the font has no letters, whose heights would place the sectors"
        );
        memory::check_room(options.sectors.len().min(face.glyph_count() as usize), BYTES_PER_GIVEN_GLYPH)?;
        let mut given_sectors = BTreeMap::new();
        for given in &options.sectors {
            given_sectors.insert(given.glyph, *given);
            roles.entry(given.glyph).or_insert(Role::SYMBOL);
        }
        let slots = if roles.is_empty() { 0 } else { face.glyph_count() };
        let profiles = memory::collect((0..slots).map(|_| OnceLock::new()))?;
        let &KernOptions { method, tightness, min_gap, threshold, .. } = options;
        let overrides = Overrides::new(&options.overrides)?;
        let mut kerner = Self {
            face,
            method,
            tightness,
            min_gap,
            threshold,
            overrides,
            taste: None,
            given_sectors,
            proportions,
            roles,
            profiles,
        };
        kerner.follow(&options.examples)?;
        Ok(kerner)
    }

    /// Learns the taste of some examples, and tells the glyphs that were profiled for that.
    fn follow(&mut self, examples: &[KerningPair]) -> Result<()> {
        if let Some(font) = self.proportions.as_ref().filter(|_| self.method == Method::Optical) {
            self.taste = Taste::new(self, examples, font.unit)?;
        }
        let Some(taste) = &self.taste else { return Ok(()) };
        self.profiles.iter_mut().filter_map(OnceLock::get_mut).try_for_each(|profile| profile.follow(taste))
    }

    /// The glyphs that are kerned, in ascending order, with those of the overrides. A monospaced font has no others.
    pub fn glyphs(&self) -> Vec<u32> {
        let mut glyphs: BTreeSet<u32> = self.roles.keys().copied().collect();
        glyphs.extend(self.overrides.pairs().iter().flat_map(|pair| [pair.left, pair.right]));
        glyphs.into_iter().collect()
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
            let facing = [&first.clearance[RIGHT], &second.clearance[LEFT]];
            Some(self.settle(first.sides.as_ref()?, second.sides.as_ref()?, facing))
        };
        self.overrides.get(first, second).or_else(kern).unwrap_or(0.0)
    }

    /// The room, in ems, to add between the last two of three glyphs so that the outer two stay apart.
    /// `kerns` are those of the two pairs, from any source.
    pub fn triplet(&self, glyphs: [u32; 3], kerns: [f32; 2]) -> f32 {
        let kern = kerns[0] + kerns[1];
        let shortfall = || {
            let [first, middle, last] = glyphs.map(|glyph| self.profile(glyph));
            let gap = first?.clearance[RIGHT].gap_to(&last?.clearance[LEFT]) + middle?.advance;
            Some((tightest_kern(gap, self.min_gap) - kern).max(0.0))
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
    #[cfg(any(feature = "ffi", feature = "text"))]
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
                let room = self.triplet(three, [kerns[at - 2], kerns[at - 1]]);
                // An override keeps its value, so the other pair takes the room.
                let is_free = |&pair: &usize| self.overrides.get(glyphs[pair], glyphs[pair + 1]).is_none();
                if let Some(pair) = [at - 1, at - 2].into_iter().find(is_free) {
                    kerns[pair] += room;
                }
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
        let mut pairs = memory::collect(pairs.filter(|pair| pair.value != 0.0))?;
        let is_kerned = |glyph| kerned.binary_search_by_key(&glyph, |kerned| kerned.0).is_ok();
        let is_missing =
            |pair: &KerningPair| pair.value != 0.0 && !(is_kerned(pair.left) && is_kerned(pair.right));
        memory::extend(&mut pairs, self.overrides.among(glyphs)?.into_iter().filter(is_missing))?;
        pairs.sort_unstable_by_key(|pair| (pair.left, pair.right));
        Ok(pairs)
    }

    /// Sorts `glyphs` into classes and kerns those, in a time that grows with the classes.
    pub fn classes(&self, glyphs: &[u32]) -> Result<ClassTable> {
        ClassTable::new(self, glyphs)?.overridden(&self.overrides.among(glyphs)?)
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
            let draw = |glyph| silhouette(&self.face, glyph).map(|ink| ink.unslanted(font.slant));
            let role = self.roles.get(&glyph).copied();
            let plain =
                role.as_ref().and_then(accents::plain_letter).and_then(|letter| self.face.glyph_for(letter));
            let plain = plain.map(draw).transpose()?.filter(|ink| !ink.is_empty());
            let mut profile = Profile::new(&draw(glyph)?, plain, role, self.given_sectors.get(&glyph), font);
            if let Some(taste) = &self.taste {
                profile.follow(taste)?;
            }
            // If another thread was quicker, its profile is the same.
            _ = kept.set(Box::new(profile));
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

    /// The kern of two glyphs, or of two classes, whose `facing` sides are the first's right and the second's left.
    fn settle(&self, first: &Sides, second: &Sides, facing: [&Clearance; 2]) -> f32 {
        let Some(font) = self.proportions.as_ref().filter(|_| first.role.meets(&second.role)) else {
            return 0.0;
        };
        let right = &first.whole[RIGHT];
        let left = &second.whole[LEFT];
        let wanted = if self.method == Method::Sector || first.has_given_sectors || second.has_given_sectors {
            sectors::kern(&right.sectors, &left.sectors)
        } else if let Some(taste) = &self.taste {
            font.unit * taste.kern(right, left)
        } else {
            font.unit * model::kern(right.inputs(), left.inputs())
        };
        let mut kern = wanted.clamp(KERN_RANGE.0 * font.unit, KERN_RANGE.1 * font.unit);
        if kern < 0.0 {
            kern = (kern * self.tightness).max(tightest_kern(facing[0].gap_to(facing[1]), self.min_gap));
        }
        if kern.abs() <= self.threshold {
            kern = 0.0;
        }
        self.opening(facing, kern).map_or(kern, |opening| opening.min(MAX_OPENING * font.unit))
    }

    /// The kern that takes an accent off its neighbour, if `kern` leaves one too near.
    #[inline]
    fn opening(&self, [right, left]: [&Clearance; 2], kern: f32) -> Option<f32> {
        let gap = right.accent_gap_to(left);
        let wanted = self.min_gap.min(MAX_ACCENT_GAP);
        (gap + kern < ACCENT_SLACK * wanted).then_some(wanted - gap)
    }
}
