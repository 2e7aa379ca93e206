//! Adds kerning to a font's `GPOS` table, and leaves the effect of everything else in the font as it is.

mod context;
mod layout;
mod legacy;
mod lookups;
mod pruning;
mod subtables;
mod values;

use super::KernedFile;
use super::input::{KernInput, Kerning, Target};
use super::masters::Masters;
use super::pairs::Source;
use super::settings::{KernSettings, ScriptCode};
use crate::sfnt::FontFile;
use anyhow::{Context, Result, anyhow, ensure};
use glyphfield::glyphs::{GlyphScript, KerningSource};
use layout::{DEFAULT_SCRIPT, Layout};
use lookups::{Lookups, Room};
use read_fonts::TableProvider;
use read_fonts::tables::layout::ScriptTags;
use std::collections::BTreeSet;
use values::Values;
use write_fonts::types::Tag;
use write_fonts::{FontWrite, validate::Validate};

const HEBREW: ScriptCode = *b"Hebr";

fn dump<T: FontWrite + Validate>(table: &T) -> Result<Vec<u8>> {
    write_fonts::dump_table(table).map_err(|error| anyhow!("the GPOS table cannot be written: {error}"))
}

/// The tags that shapers look for, the best first.
fn script_tags(code: ScriptCode) -> ScriptTags {
    ScriptTags::from_unicode(Tag::new(&code))
}

impl KernInput {
    /// The font that was opened from `file`, with the kerning. A variable font is kerned across its axes.
    pub fn write_font(&self, mut file: FontFile, settings: &KernSettings) -> Result<KernedFile> {
        ensure!(
            settings.replaces || file.table(b"kerx").is_none() || file.table(b"GSUB").is_some(),
            "shapers would read its kerx table and not GPOS; give --replace to discard that kerning"
        );
        let masters = Masters::of(&file, &self.font)?;
        let kerning = self.kern_for(Target { masters: masters.clone(), ..self.plain_target() }, settings)?;
        let kerned = kerned_scripts(&kerning, settings)?;
        let values = Values::new(&kerning.table, &masters, &mut file)?;
        write_gpos(&mut file, &kerning, &values, &kerned, settings.replaces)?;
        context::set_max_context(&mut file);
        Ok(KernedFile { bytes: file.build()?, kerning })
    }
}

/// The scripts that get our lookups.
fn kerned_scripts(kerning: &Kerning, settings: &KernSettings) -> Result<BTreeSet<ScriptCode>> {
    let allowed = settings.script_codes();
    let kerned = kerning.table.firsts.iter().filter(|group| group.is_kerned());
    let mut scripts: BTreeSet<ScriptCode> = kerned.filter_map(|group| Some(group.script?.code)).collect();
    scripts.retain(|script| allowed.contains(script));
    for (first, second, _) in kerning.table.cells().filter(|(_, _, cell)| cell.source == Source::Override) {
        let Some(GlyphScript { code, .. }) = GlyphScript::of_pair(first.script, second.script) else {
            continue;
        };
        let [first, second] = [first, second].map(|group| kerning.names.name(group.glyphs[0]));
        ensure!(
            allowed.contains(&code),
            "the pair {first},{second} is of a script that is not kerned, so it cannot be overridden in a font; \
             leave it out, or write a source format"
        );
        scripts.insert(code);
    }
    Ok(scripts)
}

/// A script that the font does not list falls back on the default one, whose kerning is about to change. This lists
/// those that would lose pairs by that, or whose punctuation would be kerned from the wrong side.
fn set_other_scripts_apart(
    layout: &mut Layout,
    file: &FontFile,
    kerning: &Kerning,
    kerned: &BTreeSet<ScriptCode>,
) -> Result<()> {
    let mut others: BTreeSet<GlyphScript> = kerning.scripts.iter().flatten().copied().collect();
    // HarfBuzz lets Hebrew fall back on no positioning, and listing it would stop it from placing marks by itself.
    others.retain(|script| {
        script.code != HEBREW && !kerned.contains(&script.code) && !layout.lists(&script_tags(script.code))
    });
    if others.is_empty() {
        return Ok(());
    }
    let script_of = |glyph: u32| kerning.scripts[glyph as usize];
    let mut glyphs: Vec<u32> = (0..kerning.font.glyph_count()).collect();
    glyphs.retain(|&glyph| script_of(glyph).is_none_or(|script| others.contains(&script)));
    let pairs = kerning.font.kerning_pairs(&glyphs, KerningSource::Font)?;
    let with_pairs: BTreeSet<ScriptCode> =
        pairs.iter().filter_map(|pair| Some(script_of(pair.left).or(script_of(pair.right))?.code)).collect();
    let substituted = file.gsub().ok().and_then(|gsub| gsub.script_list().ok());
    for script in others.iter().filter(|script| script.is_right_to_left || with_pairs.contains(&script.code))
    {
        // Windows takes the positioning from the tag that it took the substitutions from.
        let tags = script_tags(script.code);
        let chosen =
            substituted.as_ref().and_then(|list| list.select(&tags)).filter(|chosen| !chosen.is_fallback);
        layout.add_script(
            chosen.map_or(tags[tags.len() - 1], |chosen| chosen.tag),
            with_pairs.contains(&script.code),
        );
    }
    Ok(())
}

fn write_gpos(
    file: &mut FontFile,
    kerning: &Kerning,
    values: &Values,
    kerned: &BTreeSet<ScriptCode>,
    replaces: bool,
) -> Result<()> {
    const UNREADABLE: &str = "the GPOS table cannot be read";
    let own = file.table(b"GPOS").filter(|bytes| !bytes.is_empty());
    let mut layout = own.map(Layout::read).transpose().context(UNREADABLE)?.unwrap_or_default();
    let mut lookups = own.map(Lookups::read).transpose().context(UNREADABLE)?.unwrap_or_default();
    let tags: BTreeSet<Tag> =
        kerned.iter().map(|&code| script_tags(code)[0]).chain([DEFAULT_SCRIPT]).collect();
    set_other_scripts_apart(&mut layout, file, kerning, kerned)?;
    tags.iter().for_each(|&tag| layout.add_script(tag, true));

    let mut carried = Vec::new();
    if replaces {
        layout.remove_kerning(&tags);
        // JSTF names lookups by their indices, which must then stay.
        if let Some(own) = own.filter(|_| file.table(b"JSTF").is_none())
            && let Some(pruned) = pruning::prune(own, &layout.used_lookups())
        {
            lookups = Lookups::read(&pruned.table)?;
            layout.renumber_lookups(&pruned.indices);
        }
        lookups.supersede_pairs();
        legacy::keep_only_live_pairs(file, kerning, kerned, &layout)?;
    } else {
        carried = legacy::subtables_to_carry(file, kerning, kerned, &layout)?;
    }

    let mut room = Room::of(&lookups);
    let carried = lookups.add_pairs(room.split(carried))?;
    let computed = lookups.add_pairs(subtables::class_subtables(kerning, values, &room)?)?;
    layout.add_kerning(&tags, &carried, &computed);
    file.set(b"GPOS", lookups.assemble(&layout.finish()?).context("the GPOS table cannot be written")?);
    Ok(())
}
