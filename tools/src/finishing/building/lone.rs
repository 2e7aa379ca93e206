//! Drawings that each have a file of their own.

use crate::finishing::drawings::{Batch, Drawing, Footing, Ink};
use crate::finishing::sheet::trace_lone_glyph;
use crate::formats::outlines::to_bez_path;
use crate::formats::picture::decode_picture;
use crate::formats::svg;
use anyhow::Result;
use glyphfield::field::ExactField;
use glyphfield::shape::Transform;
use glyphfield::trace::{TraceOptions, trace};
use kurbo::{BezPath, Shape};
use std::collections::BTreeMap;

/// Ink that spans this share of its page's height was cropped.
const CROPPED_SHARE: f64 = 0.96;
/// Ink is centred if its middle is within this share of its page's height from the page's.
const OFF_CENTRE: f64 = 0.02;
/// Pages are of one height if they differ by less than this share.
const SAME_HEIGHT: f64 = 0.002;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Medium {
    Vector,
    Pixels,
}

/// A drawing on a page of its own, whose bottom is at zero.
pub struct LoneDrawing {
    drawing: Drawing,
    medium: Medium,
    page_height: f64,
    /// What the file asks for that was left out.
    pub warnings: Vec<String>,
}

fn parse_svg(bytes: &[u8], ink: Option<Ink>) -> Result<svg::Drawing> {
    match ink {
        Some(Ink::Dark) => svg::parse(bytes, svg::Ink::Dark),
        Some(Ink::Light) => svg::parse(bytes, svg::Ink::Light),
        None => match svg::parse(bytes, svg::Ink::Any)? {
            // White that lies behind the letter or on top of it is paper.
            drawing if drawing.has_backdrop || drawing.has_covered_ink => svg::parse(bytes, svg::Ink::Dark),
            drawing => Ok(drawing),
        },
    }
}

/// Cleaning cut the drawing's curves into many short ones, so they are fitted again, with points at the extrema.
fn refitted(drawing: &svg::Drawing) -> Result<BezPath> {
    let upright =
        drawing.shape.transformed(&Transform { dy: drawing.height, ..Transform::scale(1.0, -1.0) })?;
    Ok(to_bez_path(&trace(&ExactField::new(upright), &TraceOptions::default())?))
}

impl LoneDrawing {
    /// `tolerance` is how far a picture's outline may stray, in cap heights.
    pub fn read(
        character: char,
        medium: Medium,
        bytes: &[u8],
        ink: Option<Ink>,
        tolerance: f64,
    ) -> Result<Self> {
        let lone = |outline, page_height, warnings| Self {
            drawing: Drawing { character, outline, advance: None },
            medium,
            page_height,
            warnings,
        };
        Ok(match medium {
            Medium::Vector => {
                let drawing = parse_svg(bytes, ink)?;
                lone(refitted(&drawing)?, drawing.height.into(), drawing.warnings)
            }
            Medium::Pixels => {
                let image = decode_picture(bytes)?;
                // A capital takes up about half of a page that has room for accents and descenders.
                lone(trace_lone_glyph(&image, ink, tolerance / 2.0)?, image.height().into(), Vec::new())
            }
        })
    }

    pub fn is_blank(&self) -> bool {
        self.drawing.outline.is_empty()
    }

    fn is_centred(&self) -> bool {
        (self.drawing.outline.bounding_box().center().y / self.page_height - 0.5).abs() < OFF_CENTRE
    }

    fn is_cropped(&self) -> bool {
        self.drawing.outline.bounding_box().height() > CROPPED_SHARE * self.page_height
    }
}

/// Tells from their pages how the drawings of one medium relate to each other.
fn batches_of(drawings: Vec<LoneDrawing>) -> Vec<Batch> {
    let batch = |drawings: Vec<LoneDrawing>, footing| Batch {
        rows: vec![drawings.into_iter().map(|lone| lone.drawing).collect()],
        footing,
    };
    let mut heights: Vec<f64> = drawings.iter().map(|lone| lone.page_height).collect();
    heights.sort_by(f64::total_cmp);
    let usual = heights[heights.len() / 2];
    let is_usual = |lone: &LoneDrawing| (lone.page_height / usual - 1.0).abs() < SAME_HEIGHT;
    // Capitals that were cropped at one scale have one height too, but then the other pages differ.
    let all_usual = drawings.iter().all(is_usual);
    let is_most = |count: usize| 2 * count > drawings.len();
    if all_usual && is_most(drawings.iter().filter(|lone| lone.is_cropped()).count()) {
        // Each was enlarged to fill its page, so not even their scale is shared.
        return drawings.into_iter().map(|lone| batch(vec![lone], Footing::Lost)).collect();
    }
    // Letters that share a baseline cannot all be centred, unless they are equally tall, when nothing is lost.
    if drawings.len() > 1 && drawings.iter().all(LoneDrawing::is_centred) {
        return vec![batch(drawings, Footing::Lost)];
    }
    let roomy = drawings.iter().filter(|lone| is_usual(lone) && !lone.is_cropped()).count();
    if 4 * roomy < 3 * drawings.len() && !all_usual {
        return vec![batch(drawings, Footing::Lost)];
    }
    let (shared, odd): (Vec<_>, Vec<_>) = drawings.into_iter().partition(is_usual);
    let odd = odd.into_iter().map(|lone| batch(vec![lone], Footing::Lost));
    std::iter::once(batch(shared, Footing::Shared)).chain(odd).collect()
}

/// Drawings on pages of one height keep their sizes and heights. Cropped or centred ones are placed by their characters.
pub fn lone_batches(drawings: Vec<LoneDrawing>) -> Vec<Batch> {
    let mut by_medium: BTreeMap<Medium, Vec<LoneDrawing>> = BTreeMap::new();
    drawings.into_iter().for_each(|lone| by_medium.entry(lone.medium).or_default().push(lone));
    by_medium.into_values().flat_map(batches_of).collect()
}
