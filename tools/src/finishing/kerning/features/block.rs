//! Writes the classes and the `kern` feature that make up our block.
//!
//! feaLib joins features of one name, so the block stands beside the designer's own `kern` feature.

use super::scan::Features;
use crate::finishing::kerning::groups::{Group, Side};
use crate::finishing::kerning::input::Kerning;
use crate::finishing::kerning::rules::{DesignersGroups, Family, Member, Rule, Rules};
use glyphfield::glyphs::GlyphScript;
use read_fonts::tables::layout::ScriptTags;
use read_fonts::types::Tag;
use std::collections::BTreeSet;
use std::fmt::Write;

/// Values that a subtable of classes may hold. Not every compiler splits one that overflows.
const SUBTABLE_VALUES: usize = 12 * 1024;
/// The longest name of a class that every compiler takes.
const LONGEST_NAME: usize = 63;
const DEFAULT_SCRIPT: &str = "DFLT";

/// The statements that declare the default script and some others.
pub fn language_systems(scripts: impl Iterator<Item = GlyphScript>) -> String {
    let codes: BTreeSet<[u8; 4]> = scripts.map(|script| script.code).collect();
    let tags = codes.iter().flat_map(|code| ScriptTags::from_unicode(Tag::new(code)).to_vec());
    // No shaper needs the third tag of an Indic script.
    let tags: BTreeSet<String> = tags.map(|tag| tag.to_string()).filter(|tag| !tag.ends_with('3')).collect();
    let tags = std::iter::once(DEFAULT_SCRIPT).chain(tags.iter().map(|tag| tag.trim_end()));
    tags.map(|tag| format!("languagesystem {tag} dflt;\n")).collect()
}

struct Writer<'a> {
    kerning: &'a Kerning,
    rules: &'a Rules,
    /// Starts the names of our classes and lookups, and none of the designer's.
    prefix: String,
    text: String,
}

/// Nothing is written if there are no rules.
pub fn kern_feature(kerning: &Kerning, designers: &Features) -> String {
    let rules = kerning.rules([&DesignersGroups::new(); 2]);
    if rules.rules.is_empty() {
        return String::new();
    }
    let mut prefix = String::from("auto");
    while designers.labels.iter().any(|label| label.starts_with(&format!("{prefix}_kern"))) {
        prefix.push('x');
    }
    let mut writer = Writer { kerning, rules: &rules, prefix: prefix + "_kern", text: String::new() };
    writer.classes(Side::First, |rule| rule.first);
    writer.classes(Side::Second, |rule| rule.second);

    writer.text.push_str("feature kern {\n");
    let (leftwards, rightwards): (Vec<&Rule>, _) = rules.rules.iter().partition(|rule| rule.is_right_to_left);
    let lookups =
        [("ltr", rightwards), ("rtl", leftwards)].into_iter().filter(|(_, rules)| !rules.is_empty());
    let lookups: Vec<String> = lookups.map(|(direction, rules)| writer.lookup(direction, &rules)).collect();
    // The lookups serve the declared scripts already. Any other reaches them only through the default script, unless
    // the designer's positioning gives it a place of its own.
    let implied = designers.declared_scripts.is_empty().then_some(DEFAULT_SCRIPT);
    let falls_back = designers.declared_scripts.contains("latn").then_some(DEFAULT_SCRIPT);
    // HarfBuzz lets Hebrew fall back on no other script.
    let is_hebrew = |group: &Group| group.script.is_some_and(|script| script.code == *b"Hebr");
    let hebrew = kerning.table.firsts.iter().chain(&kerning.table.seconds).any(is_hebrew).then_some("hebr");
    let scripts =
        designers.positioned_scripts.iter().map(String::as_str).chain([DEFAULT_SCRIPT]).chain(hebrew);
    for script in scripts.collect::<BTreeSet<_>>() {
        if !designers.declared_scripts.contains(script) && implied.or(falls_back) != Some(script) {
            let _ = writeln!(writer.text, "  script {script};");
            lookups.iter().for_each(|lookup| _ = writeln!(writer.text, "  lookup {lookup};"));
        }
    }
    writer.text + "} kern;\n"
}

impl Writer<'_> {
    fn families(&self, side: Side) -> &[Family] {
        if side == Side::First { &self.rules.firsts } else { &self.rules.seconds }
    }

    fn member(&self, side: Side, member: Member) -> String {
        let leader = match member {
            // The backslash keeps a glyph whose name is a keyword from being read as one.
            Member::Glyph(glyph) => return format!("\\{}", self.kerning.names.name(glyph)),
            Member::Family(index) => self.families(side)[index].leader(),
        };
        let stem = format!("{}{}", self.prefix, if side == Side::First { 1 } else { 2 });
        let name = format!("{stem}.{}", self.kerning.names.name(leader));
        let is_allowed = |character: char| character.is_ascii_alphanumeric() || "_.".contains(character);
        if name.len() <= LONGEST_NAME && name.chars().all(is_allowed) {
            format!("@{name}")
        } else {
            format!("@{stem}_{leader}")
        }
    }

    /// Defines the classes that the rules use on one side.
    fn classes(&mut self, side: Side, member: impl Fn(&Rule) -> Member) {
        for used in self.rules.rules.iter().map(member).collect::<BTreeSet<_>>() {
            if let Member::Family(index) = used {
                let glyphs =
                    self.families(side)[index].glyphs().map(|glyph| self.member(side, Member::Glyph(glyph)));
                let line =
                    format!("{} = [{}];\n", self.member(side, used), glyphs.collect::<Vec<_>>().join(" "));
                self.text.push_str(&line);
            }
        }
        self.text.push('\n');
    }

    /// Writes a lookup, and gives its name.
    fn lookup(&mut self, direction: &str, rules: &[&Rule]) -> String {
        let name = format!("{}_{direction}", self.prefix);
        let rows_per_subtable = (SUBTABLE_VALUES / self.rules.seconds.len().max(1)).max(1);
        let is_large = self.rules.firsts.len() > rows_per_subtable || rules.len() > SUBTABLE_VALUES;
        let _ = writeln!(
            self.text,
            "  lookup {name}{} {{\n    lookupflag IgnoreMarks;",
            if is_large { " useExtension" } else { "" }
        );
        let mut rows = 0;
        let mut latest = None;
        for &&Rule { first, second, units, is_right_to_left } in rules {
            if let (Member::Family(row), Member::Family(_)) = (first, second)
                && latest.replace(row) != Some(row)
            {
                if rows > 0 && rows % rows_per_subtable == 0 {
                    self.text.push_str("    subtable;\n");
                }
                rows += 1;
            }
            let is_mixed = matches!(first, Member::Glyph(_)) != matches!(second, Member::Glyph(_));
            let keyword = if is_mixed { "enum pos" } else { "pos" };
            // From the right, the gap lies on the left of the first glyph, which must therefore move too.
            let value = if is_right_to_left { format!("<{units} 0 {units} 0>") } else { units.to_string() };
            let [first, second] = [self.member(Side::First, first), self.member(Side::Second, second)];
            let _ = writeln!(self.text, "    {keyword} {first} {second} {value};");
        }
        let _ = writeln!(self.text, "  }} {name};");
        name
    }
}
