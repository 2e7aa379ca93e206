//! Adds a kerning lookup to a font's `GPOS` table, and leaves its other features as they are.

use super::lookups::Lookups;
use super::subtables::subtables;
use super::table::KerningTable;
use crate::sfnt::FontFile;
use anyhow::{Context, Result, anyhow, bail, ensure};
use glyphfield::kern::Script;
use read_fonts::{FontData, FontRead};
use std::collections::BTreeSet;
use write_fonts::from_obj::ToOwnedTable;
use write_fonts::tables::layout::{self, Feature, FeatureRecord, LangSys, ScriptRecord};
use write_fonts::types::Tag;
use write_fonts::{FontWrite, validate::Validate};

const KERN: Tag = Tag::new(b"kern");
pub(super) const DEFAULT_SCRIPT: Tag = Tag::new(b"DFLT");
const LATIN: Tag = Tag::new(b"latn");

/// The OpenType tags of the default script and of those that the table kerns.
pub(super) fn script_tags(table: &KerningTable) -> BTreeSet<Tag> {
    let tag = |script| match script {
        Script::Latin => LATIN,
        Script::Greek => Tag::new(b"grek"),
        Script::Cyrillic => Tag::new(b"cyrl"),
        Script::Armenian => Tag::new(b"armn"),
        Script::Georgian => Tag::new(b"geor"),
        _ => DEFAULT_SCRIPT,
    };
    table.firsts.iter().filter_map(|group| group.script).map(tag).chain([DEFAULT_SCRIPT]).collect()
}

fn languages(record: &mut ScriptRecord) -> impl Iterator<Item = &mut LangSys> {
    let layout::Script { default_lang_sys, lang_sys_records } = &mut *record.script;
    default_lang_sys
        .as_mut()
        .into_iter()
        .chain(lang_sys_records.iter_mut().map(|record| &mut *record.lang_sys))
}

/// The three lists of a `GPOS` table.
#[derive(Default)]
struct Layout {
    scripts: Vec<ScriptRecord>,
    features: Vec<FeatureRecord>,
    lookups: Lookups,
}

impl Layout {
    fn read(bytes: &[u8]) -> Result<Self> {
        let table = read_fonts::tables::gpos::Gpos::read(FontData::new(bytes))?;
        ensure!(
            bytes.starts_with(&[0, 1, 0]) && table.feature_variations().is_none(),
            "its version is not supported"
        );
        let scripts: Option<layout::ScriptList> =
            table.original_script_list().transpose()?.map(|list| list.to_owned_table());
        let features: Option<layout::FeatureList> =
            table.original_feature_list().transpose()?.map(|list| list.to_owned_table());
        Ok(Self {
            scripts: scripts.unwrap_or_default().script_records,
            features: features.unwrap_or_default().feature_records,
            lookups: Lookups::read(bytes)?,
        })
    }

    /// Gives each of `tags` a script, with the features that shapers would have fallen back on.
    fn add_scripts(&mut self, tags: &BTreeSet<Tag>) {
        let find = |scripts: &[ScriptRecord], tag| scripts.iter().position(|record| record.script_tag == tag);
        let fallback = find(&self.scripts, DEFAULT_SCRIPT).or(find(&self.scripts, LATIN));
        let language = fallback.and_then(|at| self.scripts[at].script.default_lang_sys.as_ref().cloned());
        for &tag in tags {
            match find(&self.scripts, tag) {
                Some(at) if self.scripts[at].script.default_lang_sys.is_some() => {}
                Some(at) => self.scripts[at].script.default_lang_sys.set(LangSys::new(Vec::new())),
                None => {
                    let language = language.clone().unwrap_or_else(|| LangSys::new(Vec::new()));
                    self.scripts
                        .push(ScriptRecord::new(tag, layout::Script::new(Some(language), Vec::new())));
                }
            }
        }
        self.scripts.sort_by_key(|record| record.script_tag);
    }

    /// Gives each language of the scripts `tags` one `kern` feature that ends in `lookup`.
    fn add_kern(&mut self, tags: &BTreeSet<Tag>, lookup: u16, replaces: bool) {
        for language in
            self.scripts.iter_mut().filter(|record| tags.contains(&record.script_tag)).flat_map(languages)
        {
            let kern = |index: &u16| {
                self.features.get(usize::from(*index)).filter(|record| record.feature_tag == KERN)
            };
            // Shapers use only a language's first feature of a name.
            let earlier = language.feature_indices.iter().find_map(kern).filter(|_| !replaces);
            let mut lookups = earlier.map_or(Vec::new(), |record| record.feature.lookup_list_indices.clone());
            lookups.push(lookup);
            language.feature_indices.retain(|index| kern(index).is_none());
            let record = FeatureRecord::new(KERN, Feature::new(None, lookups));
            let index =
                self.features.iter().position(|other| *other == record).unwrap_or(self.features.len());
            if index == self.features.len() {
                self.features.push(record);
            }
            language.feature_indices.push(index as u16);
        }
    }

    /// Sorts the features, as the format asks, and drops the `kern` features that nothing uses any more.
    fn tidy(&mut self) {
        let mut used = BTreeSet::new();
        for language in self.scripts.iter_mut().flat_map(languages) {
            used.extend(language.feature_indices.iter().copied().chain([language.required_feature_index]));
        }
        let mut kept: Vec<_> = (0..=u16::MAX)
            .zip(std::mem::take(&mut self.features))
            .filter(|(index, record)| record.feature_tag != KERN || used.contains(index))
            .collect();
        kept.sort_by_key(|(_, record)| record.feature_tag);
        let moved = |old: u16| kept.iter().position(|&(index, _)| index == old).map(|new| new as u16);
        for language in self.scripts.iter_mut().flat_map(languages) {
            language.feature_indices = language.feature_indices.iter().copied().filter_map(moved).collect();
            language.required_feature_index = moved(language.required_feature_index).unwrap_or(u16::MAX);
        }
        self.features = kept.into_iter().map(|(_, record)| record).collect();
    }
}

fn dump<T: FontWrite + Validate>(table: &T) -> Result<Vec<u8>> {
    write_fonts::dump_table(table).map_err(|error| anyhow!("the GPOS table cannot be written: {error}"))
}

/// The font with the table's kerning. If it `replaces`, the font's own is dropped for the scripts in the table.
pub fn kerned_font(mut font: FontFile, table: &KerningTable, replaces: bool) -> Result<Vec<u8>> {
    if !font.axes()?.is_empty() {
        bail!(
            "this is a variable font, whose kerning would have to vary along its axes; kern each master to \
             a .fea or .ufo output with --axis, or kern a static instance"
        );
    }
    let own = font.table(b"GPOS").filter(|bytes| !bytes.is_empty());
    let mut layout =
        own.map(Layout::read).transpose().context("the GPOS table cannot be read")?.unwrap_or_default();
    // Shapers stop reading an old `kern` table once `GPOS` kerns, so its pairs are carried over.
    let carries_over = !layout.features.iter().any(|record| record.feature_tag == KERN);
    let subtables = subtables(table, |cell| if carries_over { cell.total() } else { cell.computed });
    let lookup = layout.lookups.add_pairs(&subtables.iter().map(dump).collect::<Result<Vec<_>>>()?)?;

    let tags = script_tags(table);
    layout.add_scripts(&tags);
    layout.add_kern(&tags, lookup, replaces);
    layout.tidy();
    let scripts = dump(&layout::ScriptList::new(layout.scripts))?;
    let features = dump(&layout::FeatureList::new(layout.features))?;
    font.set(
        b"GPOS",
        layout.lookups.assemble(&scripts, &features).context("the GPOS table cannot be written")?,
    );
    font.build()
}
