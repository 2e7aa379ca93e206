//! A colour font of one glyph, whose paints are given byte by byte so that they may be ones that no tool would write.

// Two test programs share this file, and each uses a part of it.
#![allow(dead_code)]

use read_fonts::tables::glyf::CurvePoint;
use read_fonts::types::Tag;
use write_fonts::FontBuilder;
use write_fonts::tables::cmap::Cmap;
use write_fonts::tables::glyf::{GlyfLocaBuilder, Glyph, SimpleGlyph};
use write_fonts::tables::hmtx::{Hmtx, LongMetric};
use write_fonts::tables::{head::Head, hhea::Hhea, maxp::Maxp};

/// The colour glyph, which shows an A and has no outline.
pub const LAYERED: u32 = 1;
/// Outlines: the whole em above the baseline, and its left half.
pub const SQUARE: u16 = 2;
pub const LEFT_HALF: u16 = 3;
pub const FOREGROUND: u16 = 0xFFFF;
/// Red, green, blue and alpha of the entries of both palettes.
pub const PALETTES: [[[u8; 4]; 2]; 2] =
    [[[255, 0, 0, 255], [0, 0, 255, 255]], [[0, 255, 0, 255], [200, 100, 0, 128]]];
pub const SOURCE_OVER: u8 = 3;
pub const MULTIPLY: u8 = 23;
const EM: i16 = 1000;
const OPAQUE: u16 = 0x4000;

/// A paint, followed by all that it refers to.
pub type Paint = Vec<u8>;

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

/// A paint whose first field is the offset of what follows it.
fn parent(format: u8, fields: &[u16], child: &[u8]) -> Paint {
    [&[format, 0, 0, 4 + 2 * fields.len() as u8], &words(fields)[..], child].concat()
}

pub fn solid(entry: u16) -> Paint {
    [vec![2], words(&[entry, OPAQUE])].concat()
}

/// From the first entry at the origin to the second an em to its right, with some copies of the last stop.
pub fn gradient(stops: u16) -> Paint {
    let stop = |index: u16| words(&if index == 0 { [0, 0, OPAQUE] } else { [OPAQUE, 1, OPAQUE] });
    let line = [vec![0], words(&[stops]), (0..stops).flat_map(stop).collect()].concat();
    parent(4, &[0, 0, EM as u16, 0, 0, EM as u16], &line)
}

pub fn inside(outline: u16, paint: &[u8]) -> Paint {
    parent(10, &[outline], paint)
}

pub fn moved(dx: u16, paint: &[u8]) -> Paint {
    parent(14, &[dx, 0], paint)
}

pub fn composite(source: &[u8], mode: u8, backdrop: &[u8]) -> Paint {
    let backdrop_offset = (8 + source.len() as u32).to_be_bytes();
    [&[32, 0, 0, 8, mode], &backdrop_offset[1..], source, backdrop].concat()
}

/// Some of the font's list of layers.
pub fn layers(first: u32, count: u8) -> Paint {
    [&[1, count], &first.to_be_bytes()[..]].concat()
}

/// The colour glyph once more.
pub fn itself() -> Paint {
    [vec![11], words(&[LAYERED as u16])].concat()
}

/// A square of the first entry that has this many levels of paints. Composites take the most stack.
pub fn nested(levels: usize) -> Paint {
    let square = inside(SQUARE, &solid(0));
    (2..levels).fold(square.clone(), |inner, _| composite(&inner, SOURCE_OVER, &square))
}

/// The font's bytes. Each of `list` is a layer, and how many times over the list has it.
pub fn layered_font(root: &[u8], list: &[(Paint, u32)]) -> Vec<u8> {
    const HEADER_BYTES: u32 = 34;
    let longs = |values: &[u32]| -> Vec<u8> { values.iter().flat_map(|value| value.to_be_bytes()).collect() };
    let base_list = [longs(&[1]), words(&[LAYERED as u16]), longs(&[10]), root.to_vec()].concat();
    let count: u32 = list.iter().map(|(_, copies)| copies).sum();
    let mut offsets = vec![count];
    let mut paints: Vec<u8> = Vec::new();
    for (paint, copies) in list {
        offsets.extend((0..*copies).map(|_| 4 + 4 * count + paints.len() as u32));
        paints.extend(paint);
    }
    let lists = longs(&[HEADER_BYTES, HEADER_BYTES + base_list.len() as u32, 0, 0, 0]);
    let colr = [words(&[1, 0, 0, 0, 0, 0, 0]), lists, base_list, longs(&offsets), paints].concat();
    let colors =
        PALETTES.as_flattened().iter().flat_map(|&[red, green, blue, alpha]| [blue, green, red, alpha]);
    let cpal = [words(&[0, 2, 2, 4, 0, 16, 0, 2]), colors.collect()].concat();
    font_with(&[(b"COLR", colr), (b"CPAL", cpal)])
}

/// The outlines and metrics, with further tables.
pub fn font_with(tables: &[(&[u8; 4], Vec<u8>)]) -> Vec<u8> {
    let mut outlines = GlyfLocaBuilder::new();
    outlines.add_glyph(&Glyph::Empty).unwrap().add_glyph(&Glyph::Empty).unwrap();
    for width in [EM, EM / 2] {
        let corners = [(0, 0), (0, EM), (width, EM), (width, 0)].map(|(x, y)| CurvePoint::new(x, y, true));
        let mut glyph = SimpleGlyph { contours: vec![corners.to_vec().into()], ..SimpleGlyph::default() };
        glyph.recompute_bounding_box();
        outlines.add_glyph(&glyph).unwrap();
    }
    let (glyf, loca, format) = outlines.build();
    let mut builder = FontBuilder::new();
    builder
        .add_table(&Head { units_per_em: EM as u16, index_to_loc_format: format as i16, ..Head::default() })
        .unwrap();
    builder.add_table(&Maxp::new(4)).unwrap();
    builder.add_table(&Hhea { ascender: EM.into(), number_of_h_metrics: 4, ..Hhea::default() }).unwrap();
    builder.add_table(&Hmtx::new(vec![LongMetric::new(EM as u16, 0); 4], Vec::new())).unwrap();
    builder.add_table(&Cmap::from_mappings([('A', LAYERED.into())]).unwrap()).unwrap();
    builder.add_table(&glyf).unwrap().add_table(&loca).unwrap();
    for (tag, table) in tables {
        builder.add_raw(Tag::new(tag), table.clone());
    }
    builder.build()
}
