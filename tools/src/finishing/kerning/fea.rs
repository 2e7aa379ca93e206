//! Kerning in Adobe's feature file syntax.

use super::gpos::script_tags;
use super::names::GlyphNames;
use super::table::{Group, KerningTable, Member, families};
use std::fmt::Write;

/// Values that a subtable of classes may hold. Not every compiler splits one that overflows.
const SUBTABLE_VALUES: usize = 12 * 1024;

/// A `kern` feature with the whole table.
pub fn feature_file(table: &KerningTable, names: &GlyphNames) -> String {
    // The backslash keeps a glyph whose name is a keyword from being read as one.
    let glyph = |glyph: u16| format!("\\{}", names.name(glyph));
    let class = |side: usize, group: &Group| {
        let name = names.name(group.glyphs[0]);
        match name.len() < 56
            && name.chars().all(|character| character.is_ascii_alphanumeric() || "_.".contains(character))
        {
            true => format!("@kern{side}.{name}"),
            false => format!("@kern{side}_{}", group.glyphs[0]),
        }
    };
    let mut text = String::new();
    for tag in script_tags(table) {
        let _ = writeln!(text, "languagesystem {tag} dflt;");
    }
    for (side, groups) in [(1, &table.firsts), (2, &table.seconds)] {
        text.push('\n');
        for (index, glyphs) in families(groups) {
            let members: Vec<String> = glyphs.into_iter().map(glyph).collect();
            let _ = writeln!(text, "{} = [{}];", class(side, &groups[index]), members.join(" "));
        }
    }

    text.push_str("\nfeature kern {\n  lookup pairs useExtension {\n    lookupflag IgnoreMarks;\n");
    let rows_per_subtable = (SUBTABLE_VALUES / families(&table.seconds).len().max(1)).max(1);
    let mut rows = 0;
    let mut latest = None;
    for (first, second, value) in table.rules() {
        if let (Member::Family(row), Member::Family(_)) = (first, second)
            && latest.replace(row) != Some(row)
        {
            if rows > 0 && rows % rows_per_subtable == 0 {
                text.push_str("    subtable;\n");
            }
            rows += 1;
        }
        let is_mixed = matches!(first, Member::Glyph(_)) != matches!(second, Member::Glyph(_));
        let [first, second] = [(first, 1, &table.firsts), (second, 2, &table.seconds)].map(
            |(member, side, groups)| match member {
                Member::Glyph(id) => glyph(id),
                Member::Family(index) => class(side, &groups[index]),
            },
        );
        let _ = writeln!(text, "    {}pos {first} {second} {value};", if is_mixed { "enum " } else { "" });
    }
    text + "  } pairs;\n} kern;\n"
}
