//! Kerning and groups of a UFO 3 source.

use super::names::GlyphNames;
use super::table::{Group, KerningTable, Member, families};
use crate::formats::ufo::Ufo;
use anyhow::{Result, ensure};
use plist::{Dictionary, Value};
use std::collections::BTreeMap;

const GROUPS: &str = "groups.plist";
const KERNING: &str = "kerning.plist";
const GROUP_PREFIX: &str = "public.kern";

/// Puts the table into a UFO, whose groups that are not for kerning are kept. Its own kerning is lost only if `replaces`.
pub fn kern_ufo(ufo: &mut Ufo, table: &KerningTable, names: &GlyphNames, replaces: bool) -> Result<()> {
    let mut groups = ufo.dictionary(GROUPS)?;
    let is_kerned =
        !ufo.dictionary(KERNING)?.is_empty() || groups.keys().any(|name| name.starts_with(GROUP_PREFIX));
    ensure!(
        replaces || !is_kerned,
        "{} has kerning of its own; write to a new folder, or give --replace to discard it",
        ufo.folder().display()
    );
    groups.retain(|name, _| !name.starts_with(GROUP_PREFIX));
    let firsts = Side { number: 1, groups: &table.firsts, names };
    let seconds = Side { number: 2, groups: &table.seconds, names };
    for side in [&firsts, &seconds] {
        for (index, glyphs) in families(side.groups) {
            let members = glyphs.iter().map(|&glyph| names.name(glyph).into()).collect();
            groups.insert(side.name(Member::Family(index)), Value::Array(members));
        }
    }
    let mut rows: BTreeMap<String, Dictionary> = BTreeMap::new();
    for (first, second, value) in table.rules() {
        rows.entry(firsts.name(first)).or_default().insert(seconds.name(second), value.into());
    }
    ufo.set_property_list(GROUPS, groups)?;
    ufo.set_property_list(KERNING, Dictionary::from_iter(rows))
}

/// The first or the second side of the pairs.
struct Side<'a> {
    number: u8,
    groups: &'a [Group],
    names: &'a GlyphNames,
}

impl Side<'_> {
    /// A group is named after its first glyph.
    fn name(&self, member: Member) -> String {
        match member {
            Member::Glyph(glyph) => self.names.name(glyph).to_owned(),
            Member::Family(index) => {
                format!("{GROUP_PREFIX}{}.{}", self.number, self.names.name(self.groups[index].glyphs[0]))
            }
        }
    }
}
