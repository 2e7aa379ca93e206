//! Reads and edits a UFO 3 source folder, or starts one.
//!
//! Only the files that change are written, so the rest of a designer's source stays byte for byte as it was. The plist
//! crate reads and writes the property lists.

pub mod file_name;
mod glif;
mod glyph;
mod move_glif;
mod moving;
mod outline_id;
mod read_glif;

pub use glif::Glif;
pub use glyph::{AnchorSource, ComponentSource, GlyphSource};
pub use moving::MovedGlyph;

use super::files::{FileSet, Files};
use super::outlines::from_bez_path;
use super::text::decode_text;
use super::xml;
use anyhow::{Context, Result, ensure};
use kurbo::Shape;
use plist::{Dictionary, Value, XmlWriteOptions};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const METAINFO: &str = "metainfo.plist";
const LAYERS: &str = "layercontents.plist";
const GLYPHS: &str = "glyphs";
const CONTENTS: &str = "glyphs/contents.plist";
const FORMAT_VERSION: u64 = 3;

/// The dictionary in a property list. A missing file has an empty one.
pub fn read_dictionary(files: &dyn Files, path: &Path) -> Result<Dictionary> {
    if !files.exists(path) {
        return Ok(Dictionary::new());
    }
    let text = decode_text(&files.read(path)?).with_context(|| path.display().to_string())?;
    let value = Value::from_reader_xml(text.as_bytes());
    let value = value.with_context(|| format!("{} is not a property list", path.display()))?;
    value.into_dictionary().with_context(|| format!("{} holds no dictionary", path.display()))
}

/// A UFO, and the changes that have been made to it in memory.
pub struct Ufo<'a> {
    files: &'a dyn Files,
    folder: &'a Path,
    changed: FileSet,
}

impl<'a> Ufo<'a> {
    /// A folder that is no UFO yet becomes an empty one.
    pub fn open(files: &'a dyn Files, folder: &'a Path) -> Result<Self> {
        let mut ufo = Self { files, folder, changed: FileSet::new() };
        if let Some(version) = ufo.dictionary(METAINFO)?.get("formatVersion") {
            let is_supported = version.as_unsigned_integer() == Some(FORMAT_VERSION);
            ensure!(is_supported, "{} is not a UFO of version {FORMAT_VERSION}", folder.display());
        }
        let default_layer = Value::Array(vec!["public.default".into(), GLYPHS.into()]);
        let skeleton = [
            (METAINFO, Dictionary::from_iter([("formatVersion", FORMAT_VERSION)]).into()),
            (LAYERS, Value::Array(vec![default_layer])),
            (CONTENTS, Dictionary::new().into()),
        ];
        for (name, value) in skeleton {
            if !files.exists(&folder.join(name)) {
                ufo.set_property_list(name, value)?;
            }
        }
        Ok(ufo)
    }

    /// What it is read from, without the changes.
    pub fn files(&self) -> &'a dyn Files {
        self.files
    }

    pub fn folder(&self) -> &Path {
        self.folder
    }

    /// Where a file is read from, so that changes are seen.
    fn holder_of(&self, path: &Path) -> &dyn Files {
        if self.changed.contains_key(path) { &self.changed } else { self.files }
    }

    /// The dictionary in one of its property lists. A missing file has an empty one.
    pub fn dictionary(&self, name: &str) -> Result<Dictionary> {
        let path = self.folder.join(name);
        read_dictionary(self.holder_of(&path), &path)
    }

    /// The bytes of one of its files, if it has that.
    pub fn file(&self, name: impl AsRef<Path>) -> Result<Option<Vec<u8>>> {
        let path = self.folder.join(name);
        let files = self.holder_of(&path);
        files.exists(&path).then(|| files.read(&path)).transpose()
    }

    pub fn set_file(&mut self, name: impl AsRef<Path>, bytes: Vec<u8>) {
        self.changed.insert(self.folder.join(name), bytes);
    }

    pub fn set_property_list(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        let mut bytes = Vec::new();
        value.into().to_writer_xml_with_options(&mut bytes, &XmlWriteOptions::default().indent(b' ', 2))?;
        bytes.push(b'\n');
        self.set_file(name, bytes);
        Ok(())
    }

    /// The file of the glyph of this name, if there is such a glyph.
    pub fn glyph_file(&self, name: &str) -> Result<Option<PathBuf>> {
        self.dictionary(CONTENTS)?.get(name).map(|entry| self.listed_file(name, entry)).transpose()
    }

    fn listed_file(&self, name: &str, entry: &Value) -> Result<PathBuf> {
        // Only the last part is taken, so that an entry cannot lead out of the folder.
        let file = entry.as_string().and_then(|file| Path::new(file).file_name());
        let file = file.with_context(|| format!("{} has no file for {name}", self.folder.display()))?;
        Ok(self.folder.join(GLYPHS).join(file))
    }

    /// Every glyph of the default layer, in the order of its contents.
    pub fn glyphs(&self) -> Result<Vec<GlyphSource>> {
        let read = |(name, entry): (&String, &Value)| {
            let path = self.listed_file(name, entry)?;
            let text = xml::decode(&self.holder_of(&path).read(&path)?);
            text.and_then(|text| read_glif::decode(name, &text)).with_context(|| path.display().to_string())
        };
        self.dictionary(CONTENTS)?.iter().map(read).collect()
    }

    /// The characters of the glyph in a file. A file that cannot be read has none.
    pub fn characters_in(&self, glyph_file: &Path) -> Vec<char> {
        let text = self.files.read(glyph_file).and_then(|bytes| decode_text(&bytes));
        text.map(|text| glif::characters(&text)).unwrap_or_default()
    }

    /// Adds a glyph, or overwrites the one of its name.
    pub fn set_glyph(&mut self, glyph: &Glif) -> Result<()> {
        self.set_glyph_files(vec![(glyph.name, glyph.encode()?)])
    }

    /// The same for many glyphs, with their components and anchors.
    pub fn set_glyphs(&mut self, glyphs: &[GlyphSource]) -> Result<()> {
        let mut files = Vec::new();
        for GlyphSource { name, characters, advance, outline, components, anchors } in glyphs {
            // In a UFO the outer contours run anticlockwise.
            let reversed = (outline.area() < 0.0).then(|| outline.reverse_subpaths());
            let path = from_bez_path(reversed.as_ref().unwrap_or(outline));
            let glyph = Glif { name, characters, advance: *advance as f32, path: &path };
            files.push((name.as_str(), glyph.encode_with(components, anchors)?));
        }
        self.set_glyph_files(files)
    }

    /// A new glyph gets a file whose name no other has, whether or not the contents list that one.
    fn set_glyph_files(&mut self, glyphs: Vec<(&str, Vec<u8>)>) -> Result<()> {
        let folder = self.folder.join(GLYPHS);
        let mut contents = self.dictionary(CONTENTS)?;
        let listed = contents.len();
        let mut taken: BTreeSet<String> =
            contents.values().filter_map(Value::as_string).map(str::to_lowercase).collect();
        if self.files.exists(&folder) {
            let present = self.files.list(&folder)?;
            taken.extend(present.iter().filter_map(|path| Some(path.file_name()?.to_str()?.to_lowercase())));
        }
        for (name, bytes) in glyphs {
            if !contents.contains_key(name) {
                let file = file_name::for_glyph(name, &taken);
                taken.insert(file.to_lowercase());
                contents.insert(name.to_owned(), file.into());
            }
            self.changed.insert(self.listed_file(name, &contents[name])?, bytes);
        }
        if contents.len() > listed { self.set_property_list(CONTENTS, contents) } else { Ok(()) }
    }

    /// The files that must be written.
    pub fn into_changes(self) -> FileSet {
        self.changed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_metainfo(entries: &str) -> FileSet {
        FileSet::from([(
            "a.ufo/metainfo.plist".into(),
            format!("<plist><dict>{entries}</dict></plist>").into(),
        )])
    }

    #[test]
    fn only_version_3_opens() {
        let opens = |version: &str| {
            let files = with_metainfo(&format!("<key>formatVersion</key>{version}"));
            Ufo::open(&files, Path::new("a.ufo")).is_ok()
        };
        assert!(opens("<integer>3</integer>"));
        assert!(!opens("<integer>2</integer>"));
        assert!(!opens("<integer>13</integer>"));
        assert!(!opens("<integer><!-- not 3 -->2</integer>"));
    }

    #[test]
    fn glyphs_never_share_a_file_where_case_is_ignored() {
        let stray = FileSet::from([("a.ufo/glyphs/B_.GLIF".into(), Vec::new())]);
        let mut ufo = Ufo::open(&stray, Path::new("a.ufo")).unwrap();
        let path = glyphfield::shape::Path::new();
        for name in ["A", "a_", "B"] {
            ufo.set_glyph(&Glif { name, characters: &[], advance: 0.0, path: &path }).unwrap();
        }
        let contents = ufo.dictionary(CONTENTS).unwrap();
        let files: Vec<_> = contents.values().filter_map(Value::as_string).collect();
        assert_eq!(files, ["A_.glif", "a_000000000000001.glif", "B_000000000000001.glif"]);
    }
}
