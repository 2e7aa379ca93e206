//! Kerning and groups of a UFO 3 source.

use super::names::GlyphNames;
use super::table::{Group, KerningTable, Member, families};
use crate::formats::ufo::{dictionary, read_dictionary};
use anyhow::{Result, ensure};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const GROUP_PREFIX: &str = "public.kern";

/// `groups.plist` and `kerning.plist` for the UFO in `folder`. Its groups that are not for kerning are kept.
pub fn ufo_files(
    table: &KerningTable,
    names: &GlyphNames,
    folder: &Path,
    replaces: bool,
) -> Result<Vec<(PathBuf, String)>> {
    let mut groups = read_dictionary(&folder.join("groups.plist"))?;
    let is_kerned = !read_dictionary(&folder.join("kerning.plist"))?.is_empty()
        || groups.iter().any(|(name, _)| name.starts_with(GROUP_PREFIX));
    ensure!(
        replaces || !is_kerned,
        "{} has kerning of its own; write to a new folder, or give --replace to discard it",
        folder.display()
    );
    groups.retain(|(name, _)| !name.starts_with(GROUP_PREFIX));
    let group_name =
        |side: usize, group: &Group| format!("{GROUP_PREFIX}{side}.{}", names.name(group.glyphs[0]));
    for (side, all) in [(1, &table.firsts), (2, &table.seconds)] {
        for (index, glyphs) in families(all) {
            let members: String =
                glyphs.iter().map(|&glyph| format!("    <string>{}</string>\n", names.name(glyph))).collect();
            groups.push((group_name(side, &all[index]), format!("<array>\n{members}  </array>")));
        }
    }

    let name = |member: Member, side: usize, all: &[Group]| match member {
        Member::Glyph(glyph) => names.name(glyph).to_owned(),
        Member::Family(index) => group_name(side, &all[index]),
    };
    let mut rows: BTreeMap<String, String> = BTreeMap::new();
    for (first, second, value) in table.rules() {
        let entry =
            format!("    <key>{}</key>\n    <integer>{value}</integer>\n", name(second, 2, &table.seconds));
        rows.entry(name(first, 1, &table.firsts)).or_default().push_str(&entry);
    }
    let kerning: Vec<_> =
        rows.into_iter().map(|(first, row)| (first, format!("<dict>\n{row}  </dict>"))).collect();
    Ok(vec![("groups.plist".into(), dictionary(&groups)), ("kerning.plist".into(), dictionary(&kerning))])
}
