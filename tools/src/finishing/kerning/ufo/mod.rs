//! Adds kerning to a UFO 3 source, among the designer's own groups and pairs.

mod alternates;
mod lists;
mod restyle;

pub(super) use alternates::compile_for_kerning;
pub(super) use lists::UfoKerning;

use super::features::scan_ufo_features;
use super::groups::Side;
use super::input::{KernInput, Kerning, Target};
use super::names::GlyphNames;
use super::pairs::{Pair, Source, distinct, find};
use super::rules::{Family, Member};
use super::settings::KernSettings;
use crate::formats::ufo::Ufo;
use anyhow::Result;
use glyphfield::kern::KernOptions;
use lists::{PairKey, group_prefix};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// More overrides than this are our own CSV with some edits. Only the edits are adopted, or no pair would be left in a group.
const MOST_CHOSEN_OVERRIDES: usize = 100;

impl KernInput {
    /// The names and units of a UFO, which need not be those of the font that was built from it.
    pub(super) fn ufo_target(&self, ufo: &Ufo) -> Result<Target> {
        let plain = self.plain_target();
        let units = ufo.dictionary("fontinfo.plist")?.get("unitsPerEm").and_then(lists::as_number);
        let units_per_em =
            units.filter(|&units| units >= 1.0).map_or(plain.units_per_em, |units| units as f32);
        Ok(Target { names: self.names.in_ufo(ufo)?, units_per_em, ..plain })
    }

    /// The designer's kerning that stays. If it is to be replaced, that is the kerning of the other scripts.
    pub(super) fn kept_in_ufo(
        &self,
        ufo: &Ufo,
        names: &GlyphNames,
        settings: &KernSettings,
    ) -> Result<UfoKerning> {
        if !settings.replaces {
            return UfoKerning::designers(ufo);
        }
        let scripts = self.font.glyph_scripts()?;
        let kerned = settings.script_codes();
        let kernable: HashSet<u32> =
            self.font.kerner(&KernOptions::default())?.glyphs().into_iter().collect();
        // A half form or a ligature without a character may be of any script.
        let is_unknown = |&glyph: &u16| {
            scripts[usize::from(glyph)].is_none()
                && names.character(glyph).is_none()
                && !kernable.contains(&glyph.into())
        };
        let is_of_other_script = |glyphs: [u16; 2]| {
            let [first, second] = glyphs.map(|glyph| scripts[usize::from(glyph)]);
            let never_meet = first.zip(second).is_some_and(|(a, b)| a != b);
            let is_other = first.or(second).map(|script| !kerned.contains(&script.code));
            (!never_meet).then(|| is_other.unwrap_or_else(|| glyphs.iter().any(is_unknown)))
        };
        UfoKerning::designers(ufo)?.only(names, is_of_other_script)
    }

    /// The pairs of the scripts that an earlier run may have kerned, and that this one leaves out.
    fn pairs_of_resting_scripts(
        &self,
        ufo: &Ufo,
        names: &GlyphNames,
        settings: &KernSettings,
    ) -> Result<Vec<Pair>> {
        let resting = &KernSettings::default().script_codes() - &settings.script_codes();
        if resting.is_empty() {
            return Ok(Vec::new());
        }
        let scripts = self.font.glyph_scripts()?;
        let is_resting =
            |glyph: u16| scripts[usize::from(glyph)].map(|script| resting.contains(&script.code));
        let mut pairs = UfoKerning::whole(ufo)?.pairs(names, Source::Input)?;
        pairs.retain(|pair| {
            let sides = pair.glyphs().map(is_resting);
            pair.units != 0 && sides.contains(&Some(true)) && !sides.contains(&Some(false))
        });
        Ok(pairs)
    }

    /// Makes the overrides the designer's own, so that later runs keep them.
    fn adopt_overrides(&self, ufo: &Ufo, designers: &mut UfoKerning, settings: &KernSettings) -> Result<()> {
        let mut target = self.ufo_target(ufo)?;
        let names = target.names.clone();
        let overrides = settings.overrides.iter().map(|pair| pair.resolve(&names));
        let mut overrides = distinct(overrides.collect::<Result<_>>()?);
        let own = designers.pairs(&names, Source::Kept)?;
        overrides.retain(|pair| find(&own, pair.glyphs()).is_none_or(|own| own.units != pair.units));
        if overrides.len() > MOST_CHOSEN_OVERRIDES {
            target.pairs = own;
            let plain = self.kern_for(target, &KernSettings { overrides: Vec::new(), ..settings.clone() })?;
            let kern_of = plain.table.kerns();
            overrides.retain(|pair| kern_of(pair.glyphs()) != pair.units);
        }
        overrides.iter().for_each(|pair| designers.set_exception(pair, &names));
        Ok(())
    }

    /// Adds the kerning to a UFO, in place of what an earlier run added. Files that need no change are not written.
    pub fn write_ufo(&self, ufo: &mut Ufo, settings: &KernSettings) -> Result<Kerning> {
        let mut target = self.ufo_target(ufo)?;
        let mut designers = self.kept_in_ufo(ufo, &target.names, settings)?;
        if !settings.overrides.is_empty() {
            self.adopt_overrides(ufo, &mut designers, settings)?;
        }
        target.pairs = self.pairs_of_resting_scripts(ufo, &target.names, settings)?;
        target.pairs.extend(designers.pairs(&target.names, Source::Kept)?);

        let mut warnings = Vec::new();
        match scan_ufo_features(ufo, &target.names) {
            Ok(features) if features.has_kern_feature && !features.asks_for_automatic_code => warnings.push(
                "features.fea has a kern feature, so fontmake will pass over kerning.plist; put the comment \
                 `# Automatic Code` in that feature, or kern to features.fea"
                    .to_owned(),
            ),
            Ok(features) => {
                // Where both kern a pair, the designer means them to add up, and the UFO's rule stays.
                target.pairs.splice(..0, features.pairs);
                warnings.extend(features.warnings);
            }
            Err(error) => warnings.push(format!("the pairs in the features were not read: {error:#}")),
        }
        let mut kerning = self.kern_for(target, settings)?;
        kerning.warnings.extend(warnings);
        let added = additions(&kerning, &designers);
        designers.write_with(added, ufo)?;
        Ok(kerning)
    }
}

/// The pairs that complete the designer's kerning, and the new groups that they use.
fn additions(kerning: &Kerning, designers: &UfoKerning) -> UfoKerning {
    let names = &kerning.names;
    let groups = [Side::First, Side::Second].map(|side| designers.groups_on(side, names));
    let rules = kerning.rules(groups.each_ref());
    let mut namer = GroupNamer {
        names,
        taken: designers.names_in_use(),
        groups: BTreeMap::new(),
        given: BTreeMap::new(),
    };
    let pairs = rules.rules.iter().map(|rule| {
        let first = namer.name(Side::First, &rules.firsts, rule.first);
        let second = namer.name(Side::Second, &rules.seconds, rule.second);
        (PairKey { first, second }, rule.units.into())
    });
    UfoKerning { pairs: pairs.collect(), groups: namer.groups }
}

/// Makes a group for each family when a rule first uses it.
struct GroupNamer<'a> {
    names: &'a GlyphNames,
    taken: BTreeSet<String>,
    groups: BTreeMap<String, Vec<String>>,
    /// By the side's prefix and the family's index.
    given: BTreeMap<(&'static str, usize), String>,
}

impl GroupNamer<'_> {
    /// A new group is named after its first glyph.
    fn name(&mut self, side: Side, families: &[Family], member: Member) -> String {
        let index = match member {
            Member::Glyph(glyph) => return self.names.name(glyph).to_owned(),
            Member::Family(index) => index,
        };
        let family = &families[index];
        if let Some(name) = family.name.as_ref().or(self.given.get(&(group_prefix(side), index))) {
            return name.clone();
        }
        let stem = format!("{}{}", group_prefix(side), self.names.name(family.leader()));
        let mut name = stem.clone();
        let mut number = 1;
        while !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{stem}_{number}");
        }
        self.groups
            .insert(name.clone(), family.glyphs().map(|glyph| self.names.name(glyph).to_owned()).collect());
        self.given.insert((group_prefix(side), index), name.clone());
        name
    }
}
