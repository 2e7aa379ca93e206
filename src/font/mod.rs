//! Reads outlines, pictures, metrics, names and kerning from a font file. No other module knows a font format.
//!
//! Tables are read in place, through read-fonts and skrifa, and only when they are first needed. Opening a font unwraps
//! WOFF and checks the table directory. Lengths are given in ems unless a function says otherwise.

mod charstring;
#[cfg(feature = "cjk-encodings")]
mod cjk_encodings;
#[cfg(feature = "text")]
mod closure;
mod container;
mod description;
pub(crate) mod display_list;
mod glyph_checks;
mod glyph_points;
#[cfg(feature = "text")]
mod keeping_rules;
mod kerning;
mod layers;
mod mac_encodings;
mod masks;
mod old_charmaps;
mod outline;
mod paint_graph;
mod pictures;
mod plain_cff;
mod plain_glyphs;
mod plain_hints;
mod png;
#[cfg(feature = "text")]
mod relatives;
mod rules;
#[cfg(feature = "text")]
mod shaping;
#[cfg(feature = "text")]
mod space_rules;
#[cfg(feature = "text")]
mod stand_in;
mod strikes;
#[cfg(feature = "text")]
mod subset;
mod substitutes;
#[cfg(feature = "text")]
mod words;

pub(crate) use container::{FontBytes, face_count};
pub(crate) use description::LineRows;
pub use description::{Axis, FontMetrics, NamedInstance};
pub use kerning::{GlyphScript, KerningPair};
pub(crate) use layers::Colors;
pub(crate) use outline::{HintTarget, HintedOutline, OwnHints};
pub(crate) use pictures::Picture;
pub use pictures::{Palette, PictureKind};
pub(crate) use plain_glyphs::PlainOutline;
#[cfg(feature = "text")]
pub(crate) use rules::PackedGlyphs;
pub(crate) use rules::{GlyphNumbers, LayoutTable, ShapingRules, StandIn, Variant};
#[cfg(feature = "text")]
pub(crate) use shaping::{SHAPING_BYTES, ShapedGlyph, Writing};
#[cfg(feature = "text")]
pub(crate) use stand_in::PackShaper;
pub(crate) use strikes::Bitmap;
#[cfg(feature = "text")]
pub(crate) use subset::FeatureChoice;
pub(crate) use substitutes::Substitute;

use crate::error::{Result, check_range, ensure, error};
use crate::memory;
use read_fonts::types::{F2Dot14, Tag};
use skrifa::{GlyphId, ScalerFont};
use std::sync::{Arc, Mutex, OnceLock};

/// One instance of one face of a font file.
pub(crate) struct Typeface {
    font: skrifa::Font,
    bytes: FontBytes,
    /// The face's index in a collection.
    face: u32,
    /// Reads outlines as they were designed.
    unhinted: ScalerFont,
    /// The font's hints prepared for the sizes used last, newest first.
    hinted: Mutex<Vec<Arc<outline::HintedSize>>>,
    has_own_hints: OnceLock<bool>,
    picture_tables: OnceLock<pictures::PictureTables>,
    /// The characters of a font that has no Unicode map.
    old_charmap: OnceLock<Option<Vec<(char, u32)>>>,
    plain_cff: OnceLock<Option<plain_cff::PlainCff>>,
    plain_glyphs: OnceLock<Option<plain_glyphs::PlainGlyphs>>,
    #[cfg(feature = "text")]
    shaping: shaping::ShapingMemory,
}

/// The characters in ascending order, each with the first glyph that it was listed with.
fn in_order(mut characters: Vec<(char, u32)>) -> Vec<(char, u32)> {
    characters.sort_by_key(|&(character, _)| character);
    characters.dedup_by_key(|&mut (character, _)| character);
    characters
}

impl Typeface {
    pub fn open(bytes: FontBytes, face: u32) -> Result<Self> {
        let bytes = container::decompress(bytes)?;
        container::check_face((*bytes).as_ref(), face)?;
        let font = skrifa::Font::new(read_fonts::model::Blob::Shared(bytes.clone()), face);
        let font = font.filter(|font| font.units_per_em() > 0 && font.num_glyphs() > 0);
        let font = font.ok_or_else(|| error!(BadFont, "the font has no usable 'head' or 'maxp' table"))?;
        Ok(Self::of_instance(font, bytes, face))
    }

    fn of_instance(font: skrifa::Font, bytes: FontBytes, face: u32) -> Self {
        Self {
            unhinted: outline::unhinted_scaler(&font),
            font,
            bytes,
            face,
            hinted: Mutex::default(),
            has_own_hints: OnceLock::new(),
            picture_tables: OnceLock::new(),
            old_charmap: OnceLock::new(),
            plain_cff: OnceLock::new(),
            plain_glyphs: OnceLock::new(),
            #[cfg(feature = "text")]
            shaping: Default::default(),
        }
    }

    /// Another instance of the same face.
    fn sibling(&self, font: skrifa::Font) -> Self {
        Self::of_instance(font, self.bytes.clone(), self.face)
    }

    /// Another handle on the same instance.
    pub fn duplicate(&self) -> Self {
        self.sibling(self.font.clone())
    }

    /// Axes that are left out take their defaults.
    pub fn with_axes(&self, settings: &[(&str, f32)]) -> Result<Self> {
        let settings =
            memory::try_collect(settings.iter().map(|&(name, value)| self.axis_setting(name, value)))?;
        Ok(self.sibling(self.font.instance_builder().variations(settings).build()))
    }

    /// The tag of the axis called `name` and a value clamped to its range, as skrifa takes them.
    fn axis_setting(&self, name: &str, value: f32) -> Result<(Tag, f32)> {
        check_range("an axis value", value, f32::MIN, f32::MAX)?;
        let found = self.font.axes().iter().find(|axis| axis.tag().to_string().trim_end() == name.trim_end());
        let Some(axis) = found else {
            let known: Vec<String> = self.axes().map(|axis| axis.tag).collect();
            let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
            return Err(error!(NotFound, "the font has no axis {name:?}; it has {known}"));
        };
        Ok((axis.tag(), value.max(axis.min_value()).min(axis.max_value())))
    }

    pub fn with_normalized_coords(&self, coords: &[i32]) -> Result<Self> {
        let axes = self.font.axes().iter().count();
        if coords.len() > axes {
            return Err(error!(InvalidArgument, "{} coordinates were given for {axes} axes", coords.len()));
        }
        let coords = coords.iter().map(|&coord| F2Dot14::from_bits(coord.clamp(-0x4000, 0x4000) as i16));
        Ok(self.sibling(self.font.instance_builder().normalized_coords(coords).build()))
    }

    pub fn with_named_instance(&self, index: u32) -> Result<Self> {
        let count = self.font.named_instances().iter().count();
        if index as usize >= count {
            return Err(error!(NotFound, "there is no named instance {index}; the font has {count}"));
        }
        Ok(self.sibling(self.font.instance_builder().named_instance(index).build()))
    }

    pub fn bytes(&self) -> &[u8] {
        (*self.bytes).as_ref()
    }

    pub fn glyph_count(&self) -> u32 {
        self.font.num_glyphs()
    }

    pub fn check_glyph(&self, glyph: u32) -> Result<()> {
        let count = self.glyph_count();
        ensure!(glyph < count, NotFound, "there is no glyph {glyph}; the font has {count}");
        Ok(())
    }

    fn old_charmap(&self) -> Option<&[(char, u32)]> {
        self.old_charmap.get_or_init(|| old_charmaps::read(&self.font)).as_deref()
    }

    pub fn glyph_for(&self, character: char) -> Option<u32> {
        match self.old_charmap() {
            None => self.font.charmap().map_unicode(character).map(GlyphId::to_u32),
            Some(listed) => {
                let place = listed.binary_search_by_key(&character, |&(listed, _)| listed).ok()?;
                Some(listed[place].1)
            }
        }
    }

    /// Every character that has a glyph, ascending, with that glyph.
    pub fn characters(&self) -> Vec<(char, u32)> {
        in_order(self.mapped_characters().collect())
    }

    /// The same, but it fails if memory is short.
    pub fn try_characters(&self) -> Result<Vec<(char, u32)>> {
        let characters = memory::collect(self.mapped_characters())?;
        memory::check_room(characters.len(), size_of::<(char, u32)>())?;
        Ok(in_order(characters))
    }

    /// The same as the character map lists them. A damaged one may repeat them, in any order.
    pub fn mapped_characters(&self) -> impl Iterator<Item = (char, u32)> {
        let old = self.old_charmap();
        // A damaged map can list the same characters billions of times.
        let most = if old.is_some() { 0 } else { char::MAX as usize + 1 };
        let mapped = self.font.charmap().unicodes().take(most);
        let mapped = mapped.filter(|(_, glyph)| (1..self.glyph_count()).contains(&glyph.to_u32()));
        let mapped = mapped.filter_map(|(code, glyph)| Some((char::from_u32(code)?, glyph.to_u32())));
        mapped.chain(old.unwrap_or_default().iter().copied())
    }

    pub fn glyph_name(&self, glyph: u32) -> Option<String> {
        self.font.glyph_name(GlyphId::new(glyph)).map(|name| name.to_string())
    }

    /// Every glyph with its name. Asking for each in turn would walk the table of names each time.
    pub fn glyph_names(&self) -> impl Iterator<Item = (u32, String)> {
        let names = self.font.glyph_names().take(self.glyph_count() as usize);
        names.map(|(glyph, name)| (glyph.to_u32(), name.to_string()))
    }

    pub fn advance(&self, glyph: u32) -> f32 {
        self.font.glyph_metrics().h_advance(GlyphId::new(glyph)) / self.units_per_em()
    }

    pub fn units_per_em(&self) -> f32 {
        self.font.units_per_em().into()
    }

    /// Tells this instance of this face from any other, across runs. One half is a checksum of the file, and the other
    /// of its length, the face and the axes that are not at their defaults.
    pub fn fingerprint(&self) -> u64 {
        self.fingerprint_of_first(usize::MAX)
    }

    /// The same from only the start of the file, where the table directory has a checksum of each table.
    pub fn signature(&self) -> u64 {
        const DIRECTORY_BYTES: usize = 1024;
        self.fingerprint_of_first(DIRECTORY_BYTES)
    }

    fn fingerprint_of_first(&self, length: usize) -> u64 {
        let bytes = (*self.bytes).as_ref();
        let mut rest = crc32fast::Hasher::new();
        rest.update(&(bytes.len() as u64).to_le_bytes());
        rest.update(&self.face.to_le_bytes());
        for (axis, coord) in
            self.font.normalized_coords().iter().enumerate().filter(|(_, coord)| coord.to_bits() != 0)
        {
            rest.update(&[(axis as u16).to_le_bytes(), coord.to_bits().to_le_bytes()].concat());
        }
        u64::from(crc32fast::hash(&bytes[..length.min(bytes.len())])) << 32 | u64::from(rest.finalize())
    }
}
