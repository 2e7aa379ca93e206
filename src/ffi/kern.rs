//! Kerning: a font's own, and that computed from its shapes.

use super::font::{gfld_font, read_font};
use super::pointers::*;
use super::status::{gfld_status, guard};
use crate::error::{Result, ensure, error};
use crate::glyphs::{KerningPair, KerningSource};
use crate::kern::{ClassTable, GlyphSectors, KernOptions, Kerner, Method, Script, check_list_length};
use crate::memory;

/// The font's own kerning.
pub const GFLD_KERNING_FONT: u32 = 0;
/// No kerning.
pub const GFLD_KERNING_NONE: u32 = 1;
/// Kerning computed from the shapes, whatever the font has. A pack keeps what it was made with.
pub const GFLD_KERNING_OPTICAL: u32 = 2;
/// The font's own kerning if it has any, or else computed.
pub const GFLD_KERNING_FALLBACK: u32 = 3;
const KERNING_SOURCES: [(u32, KerningSource); 4] = [
    (GFLD_KERNING_FONT, KerningSource::Font),
    (GFLD_KERNING_NONE, KerningSource::None),
    (GFLD_KERNING_OPTICAL, KerningSource::Optical),
    (GFLD_KERNING_FALLBACK, KerningSource::Fallback),
];

pub(super) fn read_kerning(value: u32) -> Result<KerningSource> {
    choice(value, "kerning source", &KERNING_SOURCES)
}

/// Space to add between two glyphs, in ems. Frozen.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_kerning_pair {
    pub left: u32,
    pub right: u32,
    pub value: f32,
}

super::values::mirror!(gfld_kerning_pair, KerningPair, left, right, value);

/// Lists the kerning among some glyphs, ascending by left and then right glyph. `source` is a `GFLD_KERNING_` value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_kerning(
    font: *const gfld_font,
    glyphs: *const u32,
    glyph_count: usize,
    source: u32,
    pairs: *mut gfld_kerning_pair,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        let found =
            read_font(font)?.kerning_pairs(slice(glyphs, glyph_count, "glyphs")?, read_kerning(source)?)?;
        write_array(found.into_iter().map(Into::into), pairs, capacity, count)
    })
}

/// From the white between two sides, by a model fitted to designers' kerning.
pub const GFLD_KERN_METHOD_OPTICAL: u32 = 0;
/// By closing up the narrowest of a few sectors. It is crude, above all on serifs.
pub const GFLD_KERN_METHOD_SECTOR: u32 = 1;
const METHODS: [(u32, Method); 2] =
    [(GFLD_KERN_METHOD_OPTICAL, Method::Optical), (GFLD_KERN_METHOD_SECTOR, Method::Sector)];

/// The scripts that can be kerned are bits.
pub const GFLD_KERN_SCRIPT_LATIN: u32 = 1;
pub const GFLD_KERN_SCRIPT_GREEK: u32 = 2;
pub const GFLD_KERN_SCRIPT_CYRILLIC: u32 = 4;
pub const GFLD_KERN_SCRIPT_ARMENIAN: u32 = 8;
pub const GFLD_KERN_SCRIPT_GEORGIAN: u32 = 16;
const SCRIPTS: [(u32, Script); 5] = [
    (GFLD_KERN_SCRIPT_LATIN, Script::Latin),
    (GFLD_KERN_SCRIPT_GREEK, Script::Greek),
    (GFLD_KERN_SCRIPT_CYRILLIC, Script::Cyrillic),
    (GFLD_KERN_SCRIPT_ARMENIAN, Script::Armenian),
    (GFLD_KERN_SCRIPT_GEORGIAN, Script::Georgian),
];

fn every_script() -> u32 {
    SCRIPTS.iter().map(|script| script.0).sum()
}

/// The glyph on the left of a pair.
pub const GFLD_KERN_SIDE_FIRST: u32 = 0;
/// The glyph on the right of a pair.
pub const GFLD_KERN_SIDE_SECOND: u32 = 1;

/// Kerns one font, in ems. Glyphs that are left alone or do not exist have no kerning. Threads may share it.
pub struct gfld_kerner(pub(super) Kerner);

/// Kerning by classes of glyphs whose sides look alike. It never changes, so threads may share it.
pub struct gfld_kern_table(ClassTable);

/// The sectors that a glyph is given, as in `gfld_kern_sectors`. A negative value keeps the neighbour away. Frozen.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_glyph_sectors {
    pub glyph: u32,
    pub left: [f32; 8],
    pub right: [f32; 8],
}

super::values::mirror!(gfld_glyph_sectors, GlyphSectors, glyph, left, right);

/// Settings of a kerner. Its lists are copied. Where one names a pair or a glyph twice, the later entry holds.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_kern_options {
    pub struct_size: u32,
    /// A `GFLD_KERN_METHOD_` value.
    pub method: u32,
    /// Multiplies every kern that closes a pair up. The default is 1.
    pub tightness: f32,
    /// In ems. Kerning never brings two glyphs nearer than this. The default is 0.012.
    pub min_gap: f32,
    /// In ems. Smaller kerns are dropped, unless they keep an accent off its neighbour. The default is 0.005.
    pub threshold: f32,
    /// `GFLD_KERN_SCRIPT_` bits. The default is all.
    pub scripts: u32,
    /// Pairs that get exactly these kerns, zero included, whatever their glyphs and the other settings.
    pub overrides: *const gfld_kerning_pair,
    pub override_count: usize,
    /// Pairs that the designer has kerned, whose taste the optical method follows.
    pub examples: *const gfld_kerning_pair,
    pub example_count: usize,
    /// Sectors that replace the measured ones. Under either method, these glyphs' pairs are kerned by sectors.
    pub sectors: *const gfld_glyph_sectors,
    pub sector_count: usize,
}

impl Default for gfld_kern_options {
    fn default() -> Self {
        let KernOptions { tightness, min_gap, threshold, .. } = KernOptions::default();
        Self {
            struct_size: 0,
            method: GFLD_KERN_METHOD_OPTICAL,
            tightness,
            min_gap,
            threshold,
            scripts: every_script(),
            overrides: std::ptr::null(),
            override_count: 0,
            examples: std::ptr::null(),
            example_count: 0,
            sectors: std::ptr::null(),
            sector_count: 0,
        }
    }
}

unsafe fn read_list<C: Copy + Into<T>, T>(items: *const C, count: usize, name: &str) -> Result<Vec<T>> {
    check_list_length(name, count)?;
    memory::collect(slice(items, count, name)?.iter().map(|&item| item.into()))
}

unsafe fn read_kern_options(options: *const gfld_kern_options) -> Result<KernOptions> {
    let given = read_options(options, "the options")?;
    let scripts = given.scripts;
    ensure!(scripts & !every_script() == 0, InvalidArgument, "{scripts:#x} has the bit of an unknown script");
    Ok(KernOptions {
        method: choice(given.method, "kerning method", &METHODS)?,
        tightness: given.tightness,
        min_gap: given.min_gap,
        threshold: given.threshold,
        scripts: SCRIPTS.iter().filter(|script| scripts & script.0 != 0).map(|script| script.1).collect(),
        overrides: read_list(given.overrides, given.override_count, "overrides")?,
        examples: read_list(given.examples, given.example_count, "examples")?,
        sectors: read_list(given.sectors, given.sector_count, "sectors")?,
    })
}

/// How far a neighbour may enter a glyph's box, in each sector from the lowest up. Frozen.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_kern_sectors {
    pub left: [f32; 8],
    pub right: [f32; 8],
}

/// A glyph's place in a table of classes. Frozen.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_kern_member {
    pub glyph: u32,
    pub class_index: u32,
    /// For an accented glyph, the class that it follows unless the accent is in the way. For one that overrides
    /// split from a class, that class or its base. Otherwise its own.
    pub base_index: u32,
}

unsafe fn read_kerner<'a>(kerner: *const gfld_kerner) -> Result<&'a Kerner> {
    Ok(&borrow(kerner, "kerner")?.0)
}

/// A kerner that has profiled `glyphs`, so that kerning them takes no more memory.
unsafe fn read_prepared<'a>(kerner: *const gfld_kerner, glyphs: &[u32]) -> Result<&'a Kerner> {
    let kerner = read_kerner(kerner)?;
    kerner.prepare(glyphs).map(|()| kerner)
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_kern_options_init(options: *mut gfld_kern_options, size: usize) -> gfld_status {
    init_options(options, size)
}

/// Makes a kerner for a font's shapes. It takes no notice of the font's own kerning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_kerner_new(
    font: *const gfld_font,
    options: *const gfld_kern_options,
    kerner: *mut *mut gfld_kerner,
) -> gfld_status {
    construct(kerner, || read_font(font)?.kerner(&read_kern_options(options)?).map(gfld_kerner))
}

/// Makes the same font, whose computed kerning has these settings. Layouts, atlases and packs use it under
/// `GFLD_KERNING_OPTICAL` and `GFLD_KERNING_FALLBACK`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_new_with_kern_options(
    font: *const gfld_font,
    options: *const gfld_kern_options,
    kerned: *mut *mut gfld_font,
) -> gfld_status {
    construct(kerned, || read_font(font)?.with_kern_options(&read_kern_options(options)?).map(gfld_font))
}

/// Lists the glyphs that are kerned, with those of the overrides. A monospaced font has no others.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_kerner_get_glyphs(
    kerner: *const gfld_kerner,
    glyphs: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| write_array(read_kerner(kerner)?.glyphs(), glyphs, capacity, count))
}

/// Gives what to add to the advance of the `left` glyph.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_kerner_get_pair(
    kerner: *const gfld_kerner,
    left: u32,
    right: u32,
    kern: *mut f32,
) -> gfld_status {
    guard(|| write(kern, "kern", read_prepared(kerner, &[left, right])?.pair(left, right)))
}

/// Gives the room to add before the `last` glyph so that it keeps clear of the `first`. The kerns are those of
/// the two pairs, from any source.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_kerner_get_triplet(
    kerner: *const gfld_kerner,
    first: u32,
    middle: u32,
    last: u32,
    first_kern: f32,
    second_kern: f32,
    room: *mut f32,
) -> gfld_status {
    guard(|| {
        ensure!((first_kern + second_kern).is_finite(), InvalidArgument, "the kerns must be finite");
        let glyphs = [first, middle, last];
        write(room, "room", read_prepared(kerner, &glyphs)?.triplet(glyphs, [first_kern, second_kern]))
    })
}

/// Stores the kern after each of `count` glyphs of a left-to-right run, with triplets checked.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_kerner_get_run(
    kerner: *const gfld_kerner,
    glyphs: *const u32,
    count: usize,
    kerns: *mut f32,
) -> gfld_status {
    guard(|| {
        let found = read_kerner(kerner)?.try_run(slice(glyphs, count, "glyphs")?)?;
        slice_mut(kerns, count, "kerns").map(|kerns| kerns.copy_from_slice(&found))
    })
}

/// Lists the kerned pairs among some glyphs, ascending by left and then right glyph.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_kerner_get_pairs(
    kerner: *const gfld_kerner,
    glyphs: *const u32,
    glyph_count: usize,
    pairs: *mut gfld_kerning_pair,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        let found = read_kerner(kerner)?.pairs(slice(glyphs, glyph_count, "glyphs")?)?;
        write_array(found.into_iter().map(Into::into), pairs, capacity, count)
    })
}

/// Gives a kerned glyph's sectors. A sector kern is minus the least sum of two facing values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_kerner_get_sectors(
    kerner: *const gfld_kerner,
    glyph: u32,
    sectors: *mut gfld_kern_sectors,
) -> gfld_status {
    guard(|| {
        let [left, right] = read_prepared(kerner, &[glyph])?
            .sectors(glyph)
            .ok_or_else(|| error!(NotFound, "glyph {glyph} is not kerned"))?;
        write(sectors, "sectors", gfld_kern_sectors { left, right })
    })
}

/// Frees a kerner.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_kerner_free(kerner: *mut gfld_kerner) {
    destroy(kerner);
}

/// Sorts some glyphs into classes and kerns those.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_kern_table_new(
    kerner: *const gfld_kerner,
    glyphs: *const u32,
    glyph_count: usize,
    table: *mut *mut gfld_kern_table,
) -> gfld_status {
    construct(table, || {
        read_kerner(kerner)?.classes(slice(glyphs, glyph_count, "glyphs")?).map(gfld_kern_table)
    })
}

/// Lists the glyphs of one side, class by class. `side` is a `GFLD_KERN_SIDE_` value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_kern_table_get_members(
    table: *const gfld_kern_table,
    side: u32,
    members: *mut gfld_kern_member,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        let table = &borrow(table, "table")?.0;
        let classes = choice(
            side,
            "side",
            &[(GFLD_KERN_SIDE_FIRST, table.firsts()), (GFLD_KERN_SIDE_SECOND, table.seconds())],
        )?;
        let found = (0..).zip(classes).flat_map(|(class_index, class)| {
            class.glyphs.iter().map(move |&glyph| gfld_kern_member {
                glyph,
                class_index,
                base_index: class.base as u32,
            })
        });
        write_array(memory::collect(found)?, members, capacity, count)
    })
}

/// Lists the kerns: a row for each first class, with a value for each second class.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_kern_table_get_values(
    table: *const gfld_kern_table,
    values: *mut f32,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| write_array(borrow(table, "table")?.0.values().iter().copied(), values, capacity, count))
}

/// Frees a table.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_kern_table_free(table: *mut gfld_kern_table) {
    destroy(table);
}
