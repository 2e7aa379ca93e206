//! msdf-atlas-gen's JSON.

use super::Description;
use serde::Serialize;

#[derive(Serialize)]
struct Layout<'a> {
    atlas: Header<'a>,
    metrics: Metrics,
    glyphs: Vec<Glyph>,
    kerning: Vec<Pair>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Header<'a> {
    r#type: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    distance_range: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distance_range_middle: Option<u8>,
    size: f32,
    width: u32,
    height: u32,
    y_origin: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pages: Option<&'a [String]>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Metrics {
    em_size: u8,
    line_height: f32,
    ascender: f32,
    descender: f32,
    underline_y: f32,
    underline_thickness: f32,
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
    advance: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    plane_bounds: Option<Bounds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    atlas_bounds: Option<Bounds>,
    /// It has colours of its own, and is not to be tinted.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    color: bool,
}

#[derive(Serialize)]
struct Bounds {
    left: f32,
    bottom: f32,
    right: f32,
    top: f32,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Pair {
    Unicode { unicode1: u32, unicode2: u32, advance: f32 },
    Index { index1: u32, index2: u32, advance: f32 },
}

/// Boxes run between the centres of their outermost texels, where sampling cannot reach a neighbour.
pub fn layout_json(description: &Description<'_>, is_top_down: bool) -> serde_json::Result<Vec<u8>> {
    let page = &description.atlas.pages()[0];
    let metrics = description.font.metrics_at(description.size);
    let up = if is_top_down { -1.0 } else { 1.0 };
    let inset = 0.5 / description.size;
    let has_pages = description.pages.len() > 1;
    let row = |from_top: f32| if is_top_down { from_top } else { page.height() as f32 - from_top };
    let glyphs = description.glyphs().map(|(code, glyph)| {
        let plane = glyph.plane;
        let place = glyph.place;
        let has_ink = !glyph.place.is_empty();
        let left = place.left as f32;
        let top = place.top as f32;
        Glyph {
            code: if description.is_by_character { Code::Unicode(code) } else { Code::Index(code) },
            advance: glyph.advance,
            color: glyph.is_color,
            page: (has_pages && has_ink).then_some(glyph.page),
            plane_bounds: has_ink.then_some(Bounds {
                left: plane.x_min + inset,
                bottom: up * (plane.y_min + inset),
                right: plane.x_max - inset,
                top: up * (plane.y_max - inset),
            }),
            atlas_bounds: has_ink.then(|| Bounds {
                left: left + 0.5,
                bottom: row(top + place.height as f32 - 0.5),
                right: left + place.width as f32 - 0.5,
                top: row(top + 0.5),
            }),
        }
    });
    let pair = |(first, second, advance)| match description.is_by_character {
        true => Pair::Unicode { unicode1: first, unicode2: second, advance },
        false => Pair::Index { index1: first, index2: second, advance },
    };
    serde_json::to_vec(&Layout {
        atlas: Header {
            r#type: description.kind_name(),
            distance_range: description.is_distance().then_some(page.range()),
            distance_range_middle: description.is_distance().then_some(0),
            size: description.size,
            width: page.width(),
            height: page.height(),
            y_origin: if is_top_down { "top" } else { "bottom" },
            pages: has_pages.then_some(description.pages),
        },
        metrics: Metrics {
            em_size: 1,
            line_height: metrics.line_height(),
            ascender: up * metrics.ascender,
            descender: up * metrics.descender,
            underline_y: up * (metrics.underline_position - 0.5 * metrics.underline_thickness),
            underline_thickness: metrics.underline_thickness,
        },
        glyphs: glyphs.collect(),
        kerning: description.kerning_by_code().into_iter().map(pair).collect(),
    })
}
