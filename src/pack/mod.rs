//! Reads and writes `.gfld` files: a typeface's fields, outlines or cached bitmaps, to be drawn without the font.
//!
//! A file is a checksummed list of tagged sections. Opening one reads the catalogue and notes where each glyph's bytes
//! lie. A glyph is decoded only when it is asked for. `docs/formats.md` gives the layout.

mod catalogue;
mod cell_model;
mod columns;
mod compression;
mod container;
mod entropy;
mod fields;
mod fitted;
mod groups;
mod hints;
mod index;
mod kerning;
mod outlines;
mod pictures;
mod shaping;
mod symbols;

pub(crate) use catalogue::{Catalogue, PackedGlyph};
#[cfg(feature = "test-hooks")]
pub(crate) use compression::{compress, decompress};
pub(crate) use container::{Version, is_pack};
pub(crate) use fields::{BUILD_SHARE, write as write_field};
pub(crate) use fitted::{FittedGlyph, FittedMetrics, Fitting};
pub(crate) use hints::write_glyph as write_hints;
pub(crate) use outlines::{Outline, OutlineSection};
pub(crate) use pictures::{KeptPicture, PictureKey, PictureTraits};

use crate::adf::Adf;
use crate::bytes::{Reader, Writer};
use crate::error::{Error, ErrorKind, Result, ensure, error};
use crate::font::{FontBytes, ShapingRules, StandIn};
use crate::hint::{FaceHints, GlyphHints, Script};
use crate::image::Image;
use crate::memory;
use crate::rle::RleBitmap;
use crate::shape::Command;
use columns::range_in;
use container::{Sections, Tag};
use groups::{Groups, StoredGroups};
use index::Index;
use outlines::Outlines;
use pictures::SavedPicture;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

const FIELDS: Tag = *b"ADFS";
const OUTLINES: Tag = *b"OUTL";
const HINTS: Tag = *b"HINT";
const GROUPS: Tag = *b"ZONE";
const BITMAPS: Tag = *b"RLES";
const STRIKE_LINES: Tag = *b"LINE";
const PICTURES: Tag = *b"PICS";
const RULES: Tag = *b"SHAP";
const FITTED: Tag = *b"FITS";

/// Everything but the font that decides a bitmap's pixels, in a form that compares exactly.
pub(crate) type Style = [u32; 16];
/// The word of a style that holds the size.
const SIZE: usize = 1;
/// The word of a style that holds the pen's place within a row of pixels, in 256ths.
pub(crate) const ROW_PHASE: usize = 15;

/// Names one cached bitmap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct BitmapKey {
    pub style: Style,
    pub glyph: u32,
    /// The pen's place within a pixel, in 256ths.
    pub phase: u8,
}

/// What goes into a file. Fields and hints are in their stored form, one for each glyph of the catalogue.
#[derive(Default)]
pub(crate) struct Contents {
    pub version: Version,
    pub catalogue: Catalogue,
    pub rules: Option<ShapingRules>,
    pub fitted: FittedMetrics,
    pub fields: FieldSection,
    /// A compact pack has these, in place of fields and glyphs' hints.
    pub outlines: Option<OutlineSection>,
    pub hints: Vec<Vec<u8>>,
    /// One for each script, if there are hints.
    pub faces: Vec<FaceHints>,
    pub groups: Groups,
    /// Ascending.
    pub bitmaps: Vec<(BitmapKey, RleBitmap)>,
    /// Ascending by glyph.
    pub pictures: Vec<(PictureKey, Arc<KeptPicture>)>,
    /// Each size at which a bitmap font has a line of its own, with its ascender and descender in ems.
    pub strike_lines: Vec<[f32; 3]>,
}

/// The stored fields, which can be most of a gigabyte and so are never copied.
#[derive(Default)]
pub(crate) struct FieldSection(Writer);

impl FieldSection {
    /// A glyph that has no outline has an empty field.
    pub fn push(&mut self, field: &[u8]) -> Result<()> {
        container::reserve(&mut self.0, field.len() + size_of::<u64>())?;
        self.0.blob(field);
        Ok(())
    }
}

impl Contents {
    pub fn write(self) -> Result<Vec<u8>> {
        let [mut hints, mut bitmaps, mut pictures, mut lines] = <[Writer; 4]>::default();
        self.faces.iter().for_each(|face| hints::write_face(&mut hints, face));
        self.hints.iter().try_for_each(|glyph| hints.long_blob(glyph))?;
        for strike in self.bitmaps.chunk_by(|a, b| a.0.style == b.0.style) {
            let style = strike[0].0.style;
            bitmaps.reserve_numbers(style.len() + 1)?;
            style.into_iter().for_each(|word| bitmaps.u32(word));
            bitmaps.varint(strike.len() as u32);
            for (key, bitmap) in strike {
                bitmaps.reserve_numbers(2)?;
                bitmaps.varint(key.glyph);
                bitmaps.byte(key.phase);
                bitmaps.long_blob(&bitmap.try_to_bytes()?)?;
            }
        }
        self.pictures.iter().try_for_each(|(key, picture)| picture.write(key, &mut pictures))?;
        lines.reserve_numbers(3 * self.strike_lines.len())?;
        self.strike_lines.as_flattened().iter().for_each(|&number| lines.f32(number));
        let mut sections = Vec::from(match self.version {
            Version::Plain => self.catalogue.write()?,
            Version::Coded => Index::new(self.catalogue)?.write()?,
        });
        sections.extend([
            (RULES, self.rules.as_ref().map(shaping::write).transpose()?.unwrap_or_default()),
            (FITTED, self.fitted.write()?),
            (HINTS, hints),
            (GROUPS, self.groups.write(self.version)?),
            (BITMAPS, bitmaps),
            (STRIKE_LINES, lines),
            (PICTURES, pictures),
            (OUTLINES, self.outlines.map(OutlineSection::write).transpose()?.unwrap_or_default()),
            (FIELDS, self.fields.0),
        ]);
        container::write(self.version, sections)
    }
}

fn read_style(reader: &mut Reader<'_>) -> Result<Style> {
    let mut style = Style::default();
    for word in &mut style {
        *word = reader.u32()?;
    }
    Ok(style)
}

/// The bitmaps of one style.
struct Strike {
    style: Style,
    /// Ascending by glyph and then by phase.
    bitmaps: Vec<SavedBitmap>,
}

struct SavedBitmap {
    glyph: u32,
    phase: u8,
    /// Where it lies in the file.
    bytes: Range<usize>,
}

/// How a saved bitmap is moved along one axis to stand in for another phase.
struct Shift {
    pixels: i32,
    /// How far it then is from the wanted phase, in 256ths of a pixel.
    error: i32,
}

impl Shift {
    fn between(saved_phase: u8, wanted_phase: u8) -> Self {
        let way = i32::from(wanted_phase) - i32::from(saved_phase);
        let pixels = (way + 128).div_euclid(256);
        Self { pixels, error: (way - 256 * pixels).abs() }
    }
}

#[cold]
fn no_outline(glyph: u32) -> Error {
    error!(NoOutline, "glyph {glyph} had no outline in the font that the pack was made from")
}

/// An opened file. Its glyphs are decoded when they are asked for.
pub(crate) struct Pack {
    pub catalogue: Index,
    pub checksum: u32,
    pub fitted: FittedMetrics,
    /// Where the shaping rules lie, and the font that is made from them when they are first needed.
    rules: Option<Range<usize>>,
    stand_in: OnceLock<Box<StandIn>>,
    bytes: FontBytes,
    version: Version,
    fields: Vec<Range<usize>>,
    outlines: Option<Outlines>,
    hints: Vec<Range<usize>>,
    faces: Vec<FaceHints>,
    /// A pack of the first release has none.
    groups: Option<StoredGroups>,
    strikes: Vec<Strike>,
    /// Ascending by glyph.
    pictures: Vec<SavedPicture>,
    strike_lines: Vec<[f32; 3]>,
}

impl Pack {
    pub fn open(bytes: FontBytes) -> Result<Self> {
        let sections = Sections::read((*bytes).as_ref())?;
        let version = sections.version;
        let catalogue = match version {
            Version::Plain => Index::new(Catalogue::read(&sections)?)?,
            Version::Coded => Index::read(&bytes, &sections)?,
        };
        let blob = |reader: &mut Reader<'_>| Ok(range_in(&bytes, reader.blob()?));
        let per_glyph =
            |reader: &mut Reader<'_>| memory::try_collect((0..catalogue.len()).map(|_| blob(reader)));
        let outlines = sections.get(OUTLINES).filter(|_| version == Version::Coded);
        let outlines = outlines.map(|reader| Outlines::open(&bytes, reader, catalogue.len())).transpose()?;
        let fields =
            sections.get(FIELDS).map(|mut reader| per_glyph(&mut reader)).transpose()?.unwrap_or_default();
        let mut faces = Vec::new();
        let mut hints = Vec::new();
        let mut strikes = Vec::new();
        if let Some(mut reader) = sections.get(HINTS) {
            faces = Script::ALL.iter().map(|_| hints::read_face(&mut reader)).collect::<Result<_>>()?;
            if outlines.is_none() {
                hints = per_glyph(&mut reader)?;
            }
        }
        let mut reader = sections.get(BITMAPS).unwrap_or(Reader(&[]));
        while !reader.0.is_empty() {
            let style = read_style(&mut reader)?;
            let bitmaps = reader.list(|reader| {
                Ok(SavedBitmap { glyph: reader.varint()?, phase: reader.byte()?, bytes: blob(reader)? })
            })?;
            ensure!(
                bitmaps.is_sorted_by_key(|bitmap| (bitmap.glyph, bitmap.phase)),
                BadData,
                "the saved bitmaps are out of order"
            );
            memory::push(&mut strikes, Strike { style, bitmaps })?;
        }
        let mut pictures = Vec::new();
        let mut reader = sections.get(PICTURES).unwrap_or(Reader(&[]));
        while !reader.0.is_empty() {
            memory::push(&mut pictures, SavedPicture::read(&mut reader, blob)?)?;
        }
        ensure!(
            pictures.is_sorted_by_key(SavedPicture::glyph),
            BadData,
            "the saved pictures are out of order"
        );
        let mut strike_lines = Vec::new();
        let mut reader = sections.get(STRIKE_LINES).unwrap_or(Reader(&[]));
        while !reader.0.is_empty() {
            memory::push(&mut strike_lines, [reader.f32()?, reader.f32()?, reader.f32()?])?;
        }
        let groups =
            sections.get(GROUPS).map(|reader| StoredGroups::read(&bytes, reader, version)).transpose()?;
        let fitted = sections.get(FITTED).map(FittedMetrics::read).transpose()?.unwrap_or_default();
        let rules = sections.get(RULES).map(|section| range_in(&bytes, section.0));
        let checksum = sections.checksum;
        Ok(Self {
            catalogue,
            checksum,
            fitted,
            rules,
            stand_in: OnceLock::new(),
            bytes,
            version,
            fields,
            outlines,
            hints,
            faces,
            groups,
            strikes,
            pictures,
            strike_lines,
        })
    }

    fn slice(&self, range: &Range<usize>) -> &[u8] {
        &(*self.bytes).as_ref()[range.clone()]
    }

    pub fn rules(&self) -> Result<Option<ShapingRules>> {
        self.rules.as_ref().map(|range| shaping::read(self.slice(range))).transpose()
    }

    /// The font that shapes the pack's text, if it has rules.
    pub fn stand_in(&self) -> Result<Option<&StandIn>> {
        if self.stand_in.get().is_none()
            && let Some(rules) = self.rules()?
        {
            let made =
                StandIn::new(rules, self.catalogue.metrics.units_per_em).map_err(|cause| {
                    match cause.kind() {
                        ErrorKind::OutOfMemory => cause,
                        _ => error!(BadData, "the pack's rules are damaged: {cause}"),
                    }
                })?;
            // If another thread was quicker, its font is the same.
            _ = self.stand_in.set(Box::new(made));
        }
        Ok(self.stand_in.get().map(|made| &**made))
    }

    /// Whether it has only bitmaps and pictures.
    pub fn is_saved_cache(&self) -> bool {
        self.fields.is_empty() && !self.is_compact()
    }

    /// Whether its glyphs are outlines.
    #[inline]
    pub fn is_compact(&self) -> bool {
        self.outlines.is_some()
    }

    pub fn check_drawable(&self, glyph: u32) -> Result<()> {
        let place = self.catalogue.place_of(glyph)?;
        let has_outline = match &self.outlines {
            Some(outlines) => outlines.has_outline(place)?,
            None => !self.fields.get(place).is_some_and(Range::is_empty),
        };
        if has_outline { Ok(()) } else { Err(no_outline(glyph)) }
    }

    /// Passes the commands of a compact pack's glyph to `add`, and gives the length of their unit in ems.
    #[inline]
    pub fn read_outline(&self, glyph: u32, add: impl FnMut(Command)) -> Result<f32> {
        let outlines = self.outlines.as_ref().ok_or_else(|| {
            error!(
                Unsupported,
                "a pack of fields or a saved cache has no outlines; use a compact pack, or the font"
            )
        })?;
        match outlines.read(self.catalogue.place_of(glyph)?, add)? {
            true => Ok(1.0 / self.catalogue.metrics.units_per_em as f32),
            false => Err(no_outline(glyph)),
        }
    }

    pub fn field(&self, glyph: u32) -> Result<Adf> {
        self.check_drawable(glyph)?;
        match self.fields.get(self.catalogue.place_of(glyph)?) {
            Some(range) => fields::read(self.slice(range), self.version),
            None => Err(error!(
                Unsupported,
                "a saved cache has only bitmaps, which are drawn through a glyph cache"
            )),
        }
    }

    /// A glyph's stored analysis. A compact pack has none, because its outlines are quick to analyse.
    pub fn glyph_hints(&self, glyph: u32) -> Result<Option<GlyphHints>> {
        let range = self.hints.get(self.catalogue.place_of(glyph)?);
        ensure!(!self.faces.is_empty(), Unsupported, "the pack was made without hints");
        range.map(|range| hints::read_glyph(self.slice(range))).transpose()
    }

    pub fn face_hints(&self, script: Script) -> FaceHints {
        self.faces.get(script as usize).cloned().unwrap_or_default()
    }

    /// What a glyph shares with its group, if the pack says more than its script.
    pub fn group_hints(&self, glyph: u32) -> Option<&FaceHints> {
        self.groups.as_ref()?.get(self.catalogue.place_of(glyph).ok()?)
    }

    /// The saved bitmap of a glyph and its options whose phases are nearest, which may be in a neighbouring pixel.
    ///
    /// Any of `keys` will do. They differ only in their options.
    pub fn nearest_bitmap(&self, keys: &[BitmapKey]) -> Result<Image> {
        let key = &keys[0];
        let strikes = self
            .strikes
            .iter()
            .filter(|strike| keys.iter().any(|key| strike.style[..ROW_PHASE] == key.style[..ROW_PHASE]));
        let choices = strikes.flat_map(|Strike { style, bitmaps }| {
            let first = bitmaps.partition_point(|bitmap| bitmap.glyph < key.glyph);
            bitmaps[first..].iter().take_while(|bitmap| bitmap.glyph == key.glyph).map(move |bitmap| {
                let x = Shift::between(bitmap.phase, key.phase);
                let y = Shift::between(style[ROW_PHASE] as u8, key.style[ROW_PHASE] as u8);
                (bitmap, x, y)
            })
        });
        let (bitmap, x, y) = choices.min_by_key(|(_, x, y)| x.error + y.error).ok_or_else(|| {
            error!(
                NotFound,
                "the saved cache has no bitmap of glyph {} with this size and options", key.glyph
            )
        })?;
        Ok(RleBitmap::from_bytes(self.slice(&bitmap.bytes))?.decode()?.moved(x.pixels, y.pixels))
    }

    pub fn bitmaps(&self) -> impl Iterator<Item = Result<(BitmapKey, RleBitmap)>> {
        self.strikes.iter().flat_map(move |Strike { style, bitmaps }| {
            bitmaps.iter().map(move |&SavedBitmap { glyph, phase, ref bytes }| {
                Ok((BitmapKey { style: *style, glyph, phase }, RleBitmap::from_bytes(self.slice(bytes))?))
            })
        })
    }
}
