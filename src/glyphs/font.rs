//! The [`Font`] type: opening one, and asking for its names, metrics, characters and outlines.
//!
//! Each question is passed on to the font file or to the pack behind it. Drawing, hinting, kerning and packing add
//! their methods to `Font` in files of their own.

use super::face_analysis::FaceAnalysis;
use super::store::Store;
use super::{Axis, FontMetrics, KerningPair, NamedInstance};
use crate::error::{Result, ensure, error};
use crate::field::{ExactField, SharedField};
use crate::font::{FontBytes, StandIn, Typeface};
use crate::memory;
use crate::pack::{Pack, is_pack};
use crate::shape::{FillRule, Path, Shape};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

/// Bytes of fields and hints that a font keeps for drawing without a [`GlyphCache`](super::GlyphCache): about 600
/// glyphs.
const OWN_BUDGET: usize = 8 << 20;
/// The same for polygons: about 4,000 ideographs at text sizes.
const OWN_POLYGON_BUDGET: usize = 5 << 19;
/// The id of a font's full name in the `name` table.
const FULL_NAME: u16 = 4;

/// Where a font's glyphs come from.
#[expect(clippy::large_enum_variant, reason = "it is only ever held behind the font's `Arc`")]
pub(super) enum Source {
    File(Typeface),
    /// A pack of fields or outlines, or a saved cache of bitmaps.
    Pack(Pack),
}

/// What all clones of a font share.
pub(super) struct Shared {
    pub source: Source,
    /// Tells this font from every other in the process.
    pub id: u64,
    pub analysis: FaceAnalysis,
    pub kerner: OnceLock<crate::kern::Kerner>,
    metrics: OnceLock<FontMetrics>,
    store: OnceLock<Store>,
}

/// One face of a font file, a pack or a saved cache. Lengths are in ems, with y up.
///
/// A clone shares everything with its original, and any number of threads may use one at once.
#[derive(Clone)]
pub struct Font {
    pub(super) shared: Arc<Shared>,
}

impl std::fmt::Debug for Font {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Font").field(&self.name(FULL_NAME).unwrap_or_default()).finish()
    }
}

impl Font {
    /// Opens face number `face` of a TrueType, OpenType or WOFF font, a collection, a pack or a saved cache.
    ///
    /// The bytes are kept, not copied, and only their directory is read.
    pub fn new(bytes: impl AsRef<[u8]> + Send + Sync + 'static, face: u32) -> Result<Self> {
        let bytes: FontBytes = Arc::new(bytes);
        if is_pack((*bytes).as_ref()) {
            ensure!(face == 0, NotFound, "there is no face {face}; a pack has one");
            return Ok(Self::from_source(Source::Pack(Pack::open(bytes)?)));
        }
        Typeface::open(bytes, face).map(Self::from_file)
    }

    /// The number of faces in a file.
    pub fn face_count(bytes: &[u8]) -> Result<u32> {
        if is_pack(bytes) { Ok(1) } else { crate::font::face_count(bytes) }
    }

    pub(super) fn from_file(typeface: Typeface) -> Self {
        Self::from_source(Source::File(typeface))
    }

    fn from_source(source: Source) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        let shared = Shared {
            source,
            id,
            analysis: FaceAnalysis::default(),
            kerner: OnceLock::new(),
            metrics: OnceLock::new(),
            store: OnceLock::new(),
        };
        Self { shared: Arc::new(shared) }
    }

    /// The font file, unless this is a pack.
    pub(crate) fn typeface(&self) -> Option<&Typeface> {
        match &self.shared.source {
            Source::File(typeface) => Some(typeface),
            Source::Pack(_) => None,
        }
    }

    /// The pack or saved cache, if that is what this is and it has no outlines.
    #[inline]
    pub(super) fn pack_without_outlines(&self) -> Option<&Pack> {
        match &self.shared.source {
            Source::Pack(pack) if !pack.is_compact() => Some(pack),
            _ => None,
        }
    }

    /// The font file, or an error that says what a pack lacks.
    pub(crate) fn typeface_for(&self, what: &str) -> Result<&Typeface> {
        self.typeface().ok_or_else(|| {
            error!(Unsupported, "a pack or a saved cache has no {what}; use the font it was made from")
        })
    }

    pub(crate) fn id(&self) -> u64 {
        self.shared.id
    }

    /// What the font keeps for itself when it draws without a cache.
    #[inline]
    pub(super) fn store(&self) -> &Store {
        self.shared.store.get_or_init(|| Store::new(OWN_BUDGET, OWN_POLYGON_BUDGET))
    }

    /// An instance of a variable font. Values are clamped to their axes; axes left out take their defaults.
    pub fn with_axes(&self, settings: &[(&str, f32)]) -> Result<Self> {
        self.typeface_for("axes")?.with_axes(settings).map(Self::from_file)
    }

    /// An instance given as HarfBuzz does: a coordinate for each axis, from -16384 to 16384.
    pub fn with_normalized_coords(&self, coords: &[i32]) -> Result<Self> {
        self.typeface_for("axes")?.with_normalized_coords(coords).map(Self::from_file)
    }

    /// One of the [`named_instances`](Self::named_instances).
    pub fn with_named_instance(&self, index: u32) -> Result<Self> {
        self.typeface_for("named instances")?.with_named_instance(index).map(Self::from_file)
    }

    /// The ways in which the font varies.
    pub fn axes(&self) -> Vec<Axis> {
        self.typeface().into_iter().flat_map(Typeface::axes).collect()
    }

    /// The instances that the designer named.
    pub fn named_instances(&self) -> Vec<NamedInstance> {
        self.typeface().into_iter().flat_map(Typeface::named_instances).collect()
    }

    /// An entry of the OpenType `name` table, in English if there is one: 1 is the family, 2 the style, 4 the full
    /// name.
    pub fn name(&self, id: u16) -> Option<String> {
        match &self.shared.source {
            Source::File(typeface) => typeface.name(id),
            Source::Pack(pack) => pack.catalogue.name(id),
        }
    }

    /// The measurements that all glyphs share.
    pub fn metrics(&self) -> FontMetrics {
        *self.shared.metrics.get_or_init(|| match &self.shared.source {
            Source::File(typeface) => typeface.metrics(),
            Source::Pack(pack) => pack.catalogue.metrics,
        })
    }

    /// One more than the highest glyph id. A pack keeps its font's ids, so it may lack some.
    pub fn glyph_count(&self) -> u32 {
        match &self.shared.source {
            Source::File(typeface) => typeface.glyph_count(),
            Source::Pack(pack) => pack.catalogue.id_count(),
        }
    }

    /// The glyph that shows a character.
    pub fn glyph_for(&self, character: char) -> Option<u32> {
        match &self.shared.source {
            Source::File(typeface) => typeface.glyph_for(character),
            Source::Pack(pack) => pack.catalogue.glyph_for(character),
        }
    }

    /// Every character that has a glyph, ascending, with that glyph.
    pub fn characters(&self) -> Vec<(char, u32)> {
        match &self.shared.source {
            Source::File(typeface) => typeface.characters(),
            Source::Pack(pack) => pack.catalogue.characters().collect(),
        }
    }

    /// The same, but it fails if memory is short.
    pub(crate) fn try_characters(&self) -> Result<Vec<(char, u32)>> {
        match &self.shared.source {
            Source::File(typeface) => typeface.try_characters(),
            Source::Pack(pack) => memory::collect(pack.catalogue.characters()),
        }
    }

    /// A glyph's PostScript name.
    pub fn glyph_name(&self, glyph: u32) -> Option<String> {
        self.typeface()?.glyph_name(glyph)
    }

    /// The names of all glyphs that have one, in a single pass. This is for the tools, and is not promised.
    #[doc(hidden)]
    pub fn glyph_names(&self) -> impl Iterator<Item = (u32, String)> {
        self.typeface().into_iter().flat_map(Typeface::glyph_names)
    }

    /// How far a glyph moves the pen.
    pub fn advance(&self, glyph: u32) -> Result<f32> {
        match &self.shared.source {
            Source::File(typeface) => typeface.check_glyph(glyph).map(|()| typeface.advance(glyph)),
            Source::Pack(pack) => pack.catalogue.advance(glyph),
        }
    }

    /// A glyph's outline as the font or the compact pack has it. A space's is empty.
    pub fn outline(&self, glyph: u32) -> Result<Path> {
        match &self.shared.source {
            Source::File(typeface) => typeface.outline(glyph),
            Source::Pack(pack) => {
                let mut commands = Vec::new();
                let scale = pack.read_outline(glyph, |command| commands.push(command))?;
                Ok(commands.into_iter().map(|command| command.map(|point| point * scale)).collect())
            }
        }
    }

    /// A glyph's outline, cleaned.
    pub fn shape(&self, glyph: u32) -> Result<Shape> {
        Shape::new(&self.outline(glyph)?, FillRule::NonZero)
    }

    /// A glyph's field: the exact one of its outline, or the adaptive one that a pack of fields has.
    pub fn field(&self, glyph: u32) -> Result<SharedField> {
        Ok(match self.pack_without_outlines() {
            None => Arc::new(ExactField::try_new(self.shape(glyph)?)?),
            Some(pack) => Arc::new(pack.field(glyph)?),
        })
    }

    /// The font's file, unwrapped if it was WOFF. This is for the tools, and is not promised.
    #[doc(hidden)]
    pub fn sfnt(&self) -> Result<&[u8]> {
        Ok(self.typeface_for("tables")?.bytes())
    }

    /// Whether the font comes with kerning.
    pub fn has_kerning(&self) -> bool {
        match &self.shared.source {
            Source::File(typeface) => typeface.has_kerning(),
            Source::Pack(pack) => {
                pack.catalogue.has_kerning()
                    || pack.stand_in().ok().flatten().is_some_and(StandIn::has_kerning)
            }
        }
    }

    /// The kerning among some glyphs that the font comes with.
    pub(super) fn designed_kerning(&self, glyphs: &[u32]) -> Result<Vec<KerningPair>> {
        let glyphs = ascending(glyphs.iter().copied())?;
        match &self.shared.source {
            Source::File(typeface) => typeface.kerning_pairs(&glyphs),
            Source::Pack(pack)
                if !pack.catalogue.has_kerning()
                    && let Some(stand_in) = pack.stand_in()?.filter(|stand_in| stand_in.rules.kerns) =>
            {
                let held =
                    memory::collect(glyphs.iter().copied().filter(|&glyph| self.advance(glyph).is_ok()))?;
                stand_in.kerning_pairs(&held, self.try_characters()?)
            }
            Source::Pack(pack) => pack.catalogue.kerning_among(&glyphs),
        }
    }

    /// Fails if the font has no such glyph.
    #[cfg(feature = "ffi")]
    pub(crate) fn check_glyph(&self, glyph: u32) -> Result<()> {
        self.advance(glyph).map(drop)
    }

    /// Fails as drawing an outline would if the glyph is missing or is only a picture. It is much quicker than drawing.
    pub fn check_drawable(&self, glyph: u32) -> Result<()> {
        match &self.shared.source {
            Source::File(typeface) if typeface.has_pictures() => typeface.outline(glyph).map(drop),
            Source::File(typeface) => typeface.check_glyph(glyph),
            Source::Pack(pack) => pack.check_drawable(glyph),
        }
    }

    /// The number of glyphs, if every one of them is drawn from an outline.
    #[cfg(feature = "text")]
    pub(crate) fn outline_count(&self) -> Option<u32> {
        self.typeface().filter(|typeface| !typeface.has_pictures()).map(Typeface::glyph_count)
    }

    /// One of the pairs that a pack lists. Other kerning comes from shaping.
    #[cfg(feature = "text")]
    pub(crate) fn packed_kerning(&self, left: u32, right: u32) -> f32 {
        let Source::Pack(pack) = &self.shared.source else { return 0.0 };
        pack.catalogue.kerning(left, right).unwrap_or(0.0)
    }

    /// As its [fingerprint](Self::fingerprint), but it trusts a file's own checksums, and so is quick at any size.
    pub(crate) fn signature(&self) -> u64 {
        self.typeface().map_or_else(|| self.fingerprint(), Typeface::signature)
    }

    /// Tells this font from any other, across runs.
    pub(super) fn fingerprint(&self) -> u64 {
        match &self.shared.source {
            Source::File(typeface) => typeface.fingerprint(),
            Source::Pack(pack) if !pack.is_saved_cache() => {
                pack.catalogue.fingerprint.rotate_left(1) ^ u64::from(pack.checksum)
            }
            Source::Pack(saved) => saved.catalogue.fingerprint,
        }
    }
}

/// The glyphs in order, each once.
pub(crate) fn ascending(glyphs: impl IntoIterator<Item = u32>) -> Result<Vec<u32>> {
    let mut glyphs = memory::collect(glyphs)?;
    glyphs.sort_unstable();
    glyphs.dedup();
    Ok(glyphs)
}
