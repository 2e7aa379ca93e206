//! msdf-atlas-gen's JSON.

use super::{Bounds, CodePair, Description};
use anyhow::Result;
use glyphfield::atlas::AtlasGrid;
use serde::{Serialize, Serializer};
use std::io::{BufWriter, Write};

/// A length. A whole one is written without a point, since typed loaders read sizes and ranges as integers.
struct Number(f32);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let whole = self.0 as i32;
        if whole as f32 == self.0 {
            serializer.serialize_i32(whole)
        } else {
            serializer.serialize_f32(self.0)
        }
    }
}

#[derive(Serialize)]
struct Layout<'a> {
    atlas: Header<'a>,
    #[serde(flatten)]
    only_font: Option<Variant<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    variants: Vec<Variant<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Header<'a> {
    r#type: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    distance_range: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distance_range_middle: Option<Number>,
    size: Number,
    width: u32,
    height: u32,
    y_origin: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    grid: Option<Grid>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pages: Option<&'a [String]>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Grid {
    cell_width: u32,
    cell_height: u32,
    columns: u32,
    rows: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    origin_x: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    origin_y: Option<Number>,
}

#[derive(Serialize)]
struct Variant<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    metrics: Metrics,
    glyphs: Vec<Glyph>,
    #[serde(skip_serializing_if = "Option::is_none")]
    kerning: Option<Vec<Pair>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Metrics {
    em_size: Number,
    line_height: Number,
    ascender: Number,
    descender: Number,
    underline_y: Number,
    underline_thickness: Number,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Code {
    Unicode(u32),
    Index(u32),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Glyph {
    #[serde(flatten)]
    code: Code,
    advance: Number,
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    plane_bounds: Option<Sides>,
    #[serde(skip_serializing_if = "Option::is_none")]
    atlas_bounds: Option<Sides>,
    /// It has colours of its own, and is not to be tinted.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    color: bool,
}

#[derive(Serialize)]
struct Sides {
    left: Number,
    bottom: Number,
    right: Number,
    top: Number,
}

impl From<Bounds> for Sides {
    fn from(bounds: Bounds) -> Self {
        let [left, bottom, right, top] = bounds.sides().map(Number);
        Self { left, bottom, right, top }
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Pair {
    Unicode { unicode1: u32, unicode2: u32, advance: Number },
    Index { index1: u32, index2: u32, advance: Number },
}

/// Where a grid's glyphs have their origin, on the axes where that is fixed.
pub struct GridOrigin {
    pub x: Option<f32>,
    pub y: Option<f32>,
}

impl GridOrigin {
    /// In ems from the centre of a box's corner texel: the top left one if `is_top_down`, or else the bottom left.
    pub fn new(grid: &AtlasGrid, size: f32, spacing: u32, is_top_down: bool) -> Self {
        let y = if is_top_down { grid.origin.y } else { (grid.cell_height - spacing) as f32 - grid.origin.y };
        Self {
            x: grid.fixed_origin.has_x().then_some((grid.origin.x - 0.5) / size),
            y: grid.fixed_origin.has_y().then_some((y - 0.5) / size),
        }
    }
}

fn header<'a>(description: &Description<'a>, is_top_down: bool) -> Header<'a> {
    let atlas = description.atlas;
    let page = &atlas.pages()[0];
    let grid = atlas.grid().map(|grid| {
        let origin = GridOrigin::new(&grid, atlas.size(), description.spacing, is_top_down);
        let AtlasGrid { cell_width, cell_height, columns, rows, .. } = grid;
        Grid {
            cell_width,
            cell_height,
            columns,
            rows,
            origin_x: origin.x.map(Number),
            origin_y: origin.y.map(Number),
        }
    });
    Header {
        r#type: description.kind_name(),
        distance_range: description.is_distance().then_some(Number(page.range())),
        distance_range_middle: description.is_distance().then_some(Number(page.range_middle())),
        size: Number(atlas.size()),
        width: page.width(),
        height: page.height(),
        y_origin: if is_top_down { "top" } else { "bottom" },
        grid,
        pages: (atlas.pages().len() > 1).then_some(description.pages),
    }
}

fn variant<'a>(description: &Description<'a>, is_top_down: bool) -> Variant<'a> {
    let has_pages = description.atlas.pages().len() > 1;
    let glyphs = description.glyphs().map(|(code, glyph)| {
        let quad = description.quad(glyph, is_top_down);
        Glyph {
            code: if description.is_by_character { Code::Unicode(code) } else { Code::Index(code) },
            advance: Number(description.scale * glyph.advance),
            color: glyph.is_color,
            page: (has_pages && quad.is_some()).then_some(glyph.page),
            plane_bounds: quad.map(|quad| quad.plane.into()),
            atlas_bounds: quad.map(|quad| quad.texels.into()),
        }
    });
    let pair = |CodePair { first, second, kern }| {
        let advance = Number(description.scale * kern);
        match description.is_by_character {
            true => Pair::Unicode { unicode1: first, unicode2: second, advance },
            false => Pair::Index { index1: first, index2: second, advance },
        }
    };
    let lines = description.lines();
    let up = if is_top_down { -1.0 } else { 1.0 };
    Variant {
        name: description.name,
        metrics: Metrics {
            em_size: Number(description.scale),
            line_height: Number(lines.height),
            ascender: Number(up * lines.ascender),
            descender: Number(up * lines.descender),
            underline_y: Number(up * lines.underline_middle),
            underline_thickness: Number(lines.underline_thickness),
        },
        glyphs: glyphs.collect(),
        kerning: description.kerning.map(|_| description.kerning_by_code().into_iter().map(pair).collect()),
    }
}

/// A single font's keys stand beside `atlas`. Several fonts are listed in `variants`.
pub fn write_layout_json(file: &mut dyn Write, fonts: &[Description<'_>], is_top_down: bool) -> Result<()> {
    let mut variants: Vec<Variant<'_>> = fonts.iter().map(|font| variant(font, is_top_down)).collect();
    let only_font = variants.pop_if(|_| fonts.len() == 1);
    let mut file = BufWriter::new(file);
    serde_json::to_writer(&mut file, &Layout { atlas: header(&fonts[0], is_top_down), only_font, variants })?;
    Ok(file.flush()?)
}
