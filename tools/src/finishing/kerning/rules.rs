//! Restates a table as the classes and exceptions of a source format.
//!
//! A glyph is in one family on each side. That is the designer's own group if it has one, and otherwise its base letter's
//! class with the accented forms. Of the rules that match a pair, the first of these kinds holds: two glyphs, a glyph and
//! a family, a family and a glyph, two families. UFO and feature files agree on that.

use super::groups::Group;
use super::input::Kerning;
use super::pairs::Source;
use super::table::group_indices;
use glyphfield::glyphs::GlyphScript;
use std::collections::{BTreeMap, HashSet};

/// In ems: how much tighter and how much looser than computed a glyph may be, to follow the designer's group.
const TIGHTER_IN_GROUP: f32 = 0.005;
const LOOSER_IN_GROUP: f32 = 0.025;

/// One side of a rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Member {
    Glyph(u16),
    /// An index in that side's families.
    Family(usize),
}

pub(super) struct Rule {
    pub first: Member,
    pub second: Member,
    pub units: i16,
    pub is_right_to_left: bool,
}

pub(super) struct Family {
    /// The name of the designer's group, if it is one.
    pub name: Option<String>,
    /// The one with the commonest letter leads.
    parts: Vec<Part>,
}

/// The glyphs of a family that kern alike.
struct Part {
    glyphs: Vec<u16>,
    /// Its index in the table.
    group: Option<usize>,
    /// Its pairs are neither computed nor excluded, so they can be whatever the designer's group gets.
    is_passenger: bool,
}

/// The designer's groups on one side, by name.
pub(super) type DesignersGroups = BTreeMap<String, Vec<u16>>;

pub(super) struct Rules {
    pub firsts: Vec<Family>,
    pub seconds: Vec<Family>,
    /// In the order in which they hold.
    pub rules: Vec<Rule>,
}

impl Family {
    pub fn glyphs(&self) -> impl Iterator<Item = u16> {
        self.parts.iter().flat_map(|part| part.glyphs.iter().copied())
    }

    pub fn leader(&self) -> u16 {
        self.parts[0].glyphs[0]
    }
}

fn families(groups: &[Group], designers: &DesignersGroups, excluded: &HashSet<u16>) -> Vec<Family> {
    let group_of = group_indices(groups);
    let mut families = Vec::new();
    for (name, glyphs) in designers.iter().filter(|(_, glyphs)| !glyphs.is_empty()) {
        let mut parts: BTreeMap<(bool, Option<usize>), Vec<u16>> = BTreeMap::new();
        for &glyph in glyphs {
            let group = group_of(glyph);
            let is_passenger =
                !excluded.contains(&glyph) && !group.is_some_and(|group| groups[group].is_kerned());
            parts.entry((is_passenger, group)).or_default().push(glyph);
        }
        let mut parts: Vec<Part> = parts
            .into_iter()
            .map(|((is_passenger, group), glyphs)| Part { glyphs, group, is_passenger })
            .collect();
        parts.sort_by_key(|part| part.group.unwrap_or(usize::MAX));
        families.push(Family { name: Some(name.clone()), parts });
    }

    let taken: HashSet<u16> = designers.values().flatten().copied().collect();
    let mut by_base: BTreeMap<usize, Vec<Part>> = BTreeMap::new();
    for (index, group) in groups.iter().enumerate() {
        let glyphs: Vec<u16> = group.glyphs.iter().copied().filter(|glyph| !taken.contains(glyph)).collect();
        if !glyphs.is_empty() {
            by_base.entry(group.base).or_default().push(Part {
                glyphs,
                group: Some(index),
                is_passenger: false,
            });
        }
    }
    families.extend(by_base.into_values().map(|parts| Family { name: None, parts }));
    families
}

/// What the rules must give the pairs of two parts.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Anything,
    /// One of the designer's rules matches them, and must go on holding.
    Untouched,
    Between {
        least: i16,
        best: i16,
        most: i16,
    },
}

impl Wanted {
    fn exactly(units: i16) -> Self {
        Self::Between { least: units, best: units, most: units }
    }

    fn best(self) -> Option<i16> {
        if let Self::Between { best, .. } = self { Some(best) } else { None }
    }

    /// The kern of the exception that is needed, if a more general rule gives `units`.
    fn instead_of(self, units: i16) -> Option<i16> {
        match self {
            Self::Between { least, best, most } if !(least..=most).contains(&units) => Some(best),
            _ => None,
        }
    }
}

/// What the leading one of some cells asks for in place of the general kern. Each cell comes with that kern.
fn leading_exception(mut cells: impl Iterator<Item = (Wanted, i16)>) -> Option<i16> {
    let (wanted, general) = cells.find(|(wanted, _)| wanted.best().is_some())?;
    wanted.instead_of(general)
}

impl Kerning {
    pub(super) fn rules(&self, designers: [&DesignersGroups; 2]) -> Rules {
        let firsts = families(&self.table.firsts, designers[0], &self.excluded);
        let seconds = families(&self.table.seconds, designers[1], &self.excluded);
        let mut rules = Vec::new();
        for first in firsts.iter().enumerate() {
            for second in seconds.iter().enumerate() {
                self.add_rules(first, second, &mut rules);
            }
        }
        rules.sort_by_key(|rule| [rule.first, rule.second].map(|member| matches!(member, Member::Family(_))));
        Rules { firsts, seconds, rules }
    }

    fn wanted(&self, first: &Part, second: &Part, is_designers: bool) -> Wanted {
        let cell = first
            .group
            .zip(second.group)
            .map(|(row, column)| self.table.at(row, column)[0])
            .unwrap_or_default();
        let [first_script, second_script] =
            [first, second].map(|part| self.scripts[usize::from(part.glyphs[0])]);
        let never_meet = first_script.zip(second_script).is_some_and(|(a, b)| a != b);
        let is_excluded = [first, second].iter().any(|part| self.excluded.contains(&part.glyphs[0]));
        let units = |ems: f32| (ems * self.table.units_per_em) as i16;
        match cell.source {
            Source::Kept => Wanted::Untouched,
            Source::Elsewhere => Wanted::exactly(0),
            Source::Computed if is_designers && !is_excluded => {
                if never_meet || first.is_passenger || second.is_passenger {
                    return Wanted::Anything;
                }
                let least = cell.total.saturating_sub(units(TIGHTER_IN_GROUP));
                Wanted::Between {
                    least,
                    best: cell.total,
                    most: cell.total.saturating_add(units(LOOSER_IN_GROUP)),
                }
            }
            Source::Computed | Source::Input | Source::Override => Wanted::exactly(cell.total),
        }
    }

    /// Adds the rules for the pairs of two families, from the most general down.
    fn add_rules(
        &self,
        (row, first): (usize, &Family),
        (column, second): (usize, &Family),
        rules: &mut Vec<Rule>,
    ) {
        let is_designers = first.name.is_some() || second.name.is_some();
        let wanted = |left: &Part, right: &Part| self.wanted(left, right, is_designers);
        let [first_script, second_script] =
            [first, second].map(|family| self.scripts[usize::from(family.leader())]);
        let is_right_to_left =
            GlyphScript::of_pair(first_script, second_script).is_some_and(|script| script.is_right_to_left);
        let mut add = |first, second, units| rules.push(Rule { first, second, units, is_right_to_left });

        let mut cells =
            first.parts.iter().flat_map(|left| second.parts.iter().map(|right| wanted(left, right)));
        let Some(general) = cells.find_map(Wanted::best) else { return };
        if general != 0 {
            add(Member::Family(row), Member::Family(column), general);
        }
        let mut by_column = Vec::new();
        for right in &second.parts {
            let exception = leading_exception(first.parts.iter().map(|left| (wanted(left, right), general)));
            if let Some(units) = exception {
                right.glyphs.iter().for_each(|&glyph| add(Member::Family(row), Member::Glyph(glyph), units));
            }
            by_column.push(exception.unwrap_or(general));
        }
        for left in &first.parts {
            let cells =
                || second.parts.iter().map(|right| wanted(left, right)).zip(by_column.iter().copied());
            // A rule for a glyph and a family would hold over the designer's rule for a family and a glyph.
            let is_free = cells().all(|(wanted, _)| wanted != Wanted::Untouched);
            let by_row = leading_exception(cells()).filter(|_| is_free);
            if let Some(units) = by_row {
                left.glyphs
                    .iter()
                    .for_each(|&glyph| add(Member::Glyph(glyph), Member::Family(column), units));
            }
            for (right, (wanted, general)) in second.parts.iter().zip(cells()) {
                let Some(units) = wanted.instead_of(by_row.unwrap_or(general)) else { continue };
                for &glyph in &left.glyphs {
                    right
                        .glyphs
                        .iter()
                        .for_each(|&other| add(Member::Glyph(glyph), Member::Glyph(other), units));
                }
            }
        }
    }
}
