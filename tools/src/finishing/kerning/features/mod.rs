//! Puts kerning into a file in Adobe's feature syntax, as one marked block among the designer's own features.

mod block;
mod scan;
mod splice;
mod tokens;

use super::KernedFile;
use super::input::KernInput;
use super::names::{GlyphNames, LIB, is_plain};
use super::pairs::Source;
use super::settings::KernSettings;
use super::ufo::UfoKerning;
use crate::formats::files::Files;
use crate::formats::text::decode_source_text;
use crate::formats::ufo::Ufo;
use anyhow::{Context, Result, ensure};
use glyphfield::Font;
use plist::Value;
use scan::Features;
use splice::Surroundings;
use std::path::Path;

/// The name of a UFO's feature file, and by custom of any that is compiled itself and not included.
const MAIN_FILE: &str = "features.fea";
const UNEXPORTED_GLYPHS: &str = "public.skipExportGlyphs";

/// What a UFO's features say, with any block of ours.
pub(super) fn scan_ufo_features(ufo: &Ufo, names: &GlyphNames) -> Result<Features> {
    let path = ufo.folder().join(MAIN_FILE);
    let text = decode_source_text(&ufo.file(MAIN_FILE)?.unwrap_or_default())
        .with_context(|| path.display().to_string())?;
    Features::scan(ufo.files(), &path, &text, names)
}

/// Gives a UFO without features the scripts of its font. Compilers attach marks only in declared scripts, but kern in all.
pub fn declare_scripts(ufo: &mut Ufo, font: &Font) -> Result<()> {
    let features = ufo.file(MAIN_FILE)?.unwrap_or_default();
    let is_declaration =
        |line: &str| matches!(line.split(' ').collect::<Vec<_>>()[..], ["languagesystem", _, "dflt;"]);
    if String::from_utf8_lossy(&features).lines().all(is_declaration) {
        let scripts = font.glyph_scripts()?.into_iter().flatten();
        ufo.set_file(MAIN_FILE, block::language_systems(scripts).into_bytes());
    }
    Ok(())
}

/// The UFO that a feature file belongs to.
fn enclosing_ufo(path: &Path) -> Option<&Path> {
    path.parent()
        .filter(|folder| folder.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ufo")))
}

impl KernInput {
    /// The feature file at `path` with the kerning in it, in place of what an earlier run put there.
    pub fn write_features(
        &self,
        files: &dyn Files,
        path: &Path,
        settings: &KernSettings,
    ) -> Result<KernedFile> {
        let file_name = || path.display().to_string();
        let bytes = if files.exists(path) { files.read(path)? } else { Vec::new() };
        decode_source_text(&bytes).with_context(file_name)?;
        let text =
            str::from_utf8(&bytes).ok().with_context(|| format!("{}: save it as UTF-8", path.display()))?;
        let surroundings = Surroundings::of(text).with_context(file_name)?;

        let ufo = enclosing_ufo(path).map(|folder| Ufo::open(files, folder)).transpose()?;
        let mut target = ufo.as_ref().map_or_else(|| Ok(self.plain_target()), |ufo| self.ufo_target(ufo))?;
        let lib = ufo.as_ref().map(|ufo| ufo.dictionary(LIB)).transpose()?.unwrap_or_default();
        let unexported = lib.get(UNEXPORTED_GLYPHS).and_then(Value::as_array).map_or(&[][..], Vec::as_slice);
        target
            .names
            .retain(|name| is_plain(name) && !unexported.iter().any(|other| other.as_string() == Some(name)));

        let mut features = Features::scan(files, path, &surroundings.designers_text(), &target.names)?;
        ensure!(
            !features.has_loose_rules,
            "{} holds rules to be included in a feature, so a feature cannot be added to it; name another file",
            path.display()
        );
        // Without that comment, compilers take a kern feature to stand for all of the UFO's kerning.
        target.pairs = match &ufo {
            Some(ufo) if features.asks_for_automatic_code => {
                UfoKerning::whole(ufo)?.pairs(&target.names, Source::Elsewhere)?
            }
            Some(ufo) if !features.has_kern_feature => {
                self.kept_in_ufo(ufo, &target.names, settings)?.pairs(&target.names, Source::Input)?
            }
            _ => Vec::new(),
        };
        target.pairs.append(&mut features.pairs);
        let mut kerning = self.kern_for(target, settings)?;
        kerning.warnings.append(&mut features.warnings);

        // A file that others include must not declare them, and new ones would change the designer's features.
        let declares_scripts = features.is_empty && path.file_name().is_some_and(|name| name == MAIN_FILE);
        let kerned =
            kerning.table.firsts.iter().chain(&kerning.table.seconds).filter_map(|group| group.script);
        let scripts = if declares_scripts { block::language_systems(kerned) } else { String::new() };
        let text = surroundings.around(&scripts, &block::kern_feature(&kerning, &features));
        Ok(KernedFile { bytes: text.into_bytes(), kerning })
    }
}
