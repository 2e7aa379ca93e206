//! Reads a project file, and refuses one that the editor could not work on.

use super::Contour;
use super::project::{FORMAT, Id, Operation, Part, Project, Shape, VERSION};
use crate::formats::text::decode_source_text;
use crate::limits::{
    MAX_COMPONENT_DEPTH, MAX_PROJECT_BYTES, MAX_PROJECT_GLYPHS, MAX_SOURCE_COORDINATE, MAX_WEIGHT_EMS,
    MIN_NIB_THICKNESS,
};
use crate::sfnt::FontFile;
use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

const LENGTHS: RangeInclusive<f64> = -MAX_SOURCE_COORDINATE..=MAX_SOURCE_COORDINATE;

/// What every version of the file starts with.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

fn check_range(what: &str, value: f64, range: RangeInclusive<f64>) -> Result<()> {
    ensure!(range.contains(&value), "{what} is {value}, and not from {} to {}", range.start(), range.end());
    Ok(())
}

impl Project {
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        const OTHER: &str = "this is not a Glyphfield project";
        ensure!(bytes.len() <= MAX_PROJECT_BYTES, "a project may have {} MiB", MAX_PROJECT_BYTES >> 20);
        let text = decode_source_text(bytes).context(OTHER)?;
        let header = serde_json::from_str::<Header>(&text);
        let header = header.context(if text.contains(FORMAT) { "the project is damaged" } else { OTHER })?;
        ensure!(header.format.as_deref() == Some(FORMAT), OTHER);
        let version = header.version.context("the project states no version")?;
        ensure!(
            version == VERSION,
            "the project has version {version}, and this release of Glyphfield reads only version {VERSION}"
        );
        let project: Self = serde_json::from_str(&text).context("the project is damaged")?;
        project.check()?;
        Ok(project)
    }

    fn check(&self) -> Result<()> {
        let count = self.glyphs.len().max(self.layout.as_ref().map_or(0, |it| it.glyph_count as usize));
        ensure!(count <= MAX_PROJECT_GLYPHS, "it has {count} glyphs, and the limit is {MAX_PROJECT_GLYPHS}");
        self.check_settings()?;

        let nibs: HashSet<Id> = self.nibs.iter().map(|nib| nib.id).collect();
        let mut ids = HashSet::new();
        for id in self.nibs.iter().map(|nib| nib.id).chain(self.drawings().map(|(id, _)| id)) {
            ensure!(ids.insert(id), "the id {id} is given twice");
        }
        let drawings: HashMap<Id, &[Part]> = self.drawings().collect();
        let mut depths = HashMap::new();
        for (id, parts) in self.drawings() {
            let check = |part| check_part(part, &nibs);
            parts.iter().try_for_each(check).with_context(|| format!("drawing {id}"))?;
            depth_of(id, &drawings, &mut depths, 0)?;
        }
        for glyph in &self.glyphs {
            let anchors = glyph.anchors.iter().flat_map(|anchor| anchor.at);
            for length in glyph.start.into_iter().chain(glyph.end).chain(anchors) {
                check_range(&format!("a margin or an anchor of {}", glyph.label()), length, LENGTHS)?;
            }
        }
        self.layout.iter().try_for_each(|layout| layout.write(&mut FontFile::default()))
    }

    fn check_settings(&self) -> Result<()> {
        let info = &self.info;
        check_range("unitsPerEm", self.em(), 16.0..=16384.0)?;
        for height in [info.ascender, info.descender, info.line_gap, info.cap_height, info.x_height] {
            check_range("a height of the font", height, i16::MIN.into()..=i16::MAX.into())?;
        }
        check_range("the italic angle", info.italic_angle, -90.0..=90.0)?;
        let most_weight = MAX_WEIGHT_EMS * self.em();
        check_range("the weight", self.weight, -most_weight..=most_weight)?;
        check_range("the tightness", self.tightness.into(), 0.0..=2.0)?;
        ensure!(!self.nibs.is_empty(), "it has no nib");
        for nib in &self.nibs {
            let least_thickness = f64::from(MIN_NIB_THICKNESS);
            check_range("a nib's width", nib.width, 0.0..=MAX_SOURCE_COORDINATE)?;
            check_range("a nib's thickness", nib.thickness, least_thickness..=1.0)?;
            check_range("a nib's angle", nib.angle, -360.0..=360.0)?;
            check_range("a nib's sensitivity", nib.sensitivity, 0.0..=1.0)?;
        }
        Ok(())
    }
}

fn check_part(part: &Part, nibs: &HashSet<Id>) -> Result<()> {
    if let Operation::Blend(reach) = part.operation {
        check_range("a blend's reach", reach, 0.0..=MAX_SOURCE_COORDINATE)?;
    }
    let check_lengths =
        |what, lengths: &[f64]| lengths.iter().try_for_each(|&it| check_range(what, it, LENGTHS));
    let check_contour = |contour: &Contour| {
        ensure!(!contour.0.is_empty(), "a contour or a stroke has no points");
        contour.places().try_for_each(|place| check_lengths("a coordinate", &place))
    };
    match &part.shape {
        Shape::Curves(contours) => contours.iter().try_for_each(check_contour),
        Shape::Stroke(stroke) => {
            ensure!(nibs.contains(&stroke.nib), "a stroke has nib {}, which the project lacks", stroke.nib);
            stroke.pressures.iter().try_for_each(|&it| check_range("a pressure", it, 0.0..=1.0))?;
            check_lengths("a stroke's angle", &stroke.angles)?;
            check_contour(&stroke.line)
        }
        Shape::Placement(placement) => check_lengths("a number of a transform", &placement.transform),
    }
}

/// How many drawings lie within each other in this one. `level` is how many it lies in.
fn depth_of(
    id: Id,
    drawings: &HashMap<Id, &[Part]>,
    depths: &mut HashMap<Id, usize>,
    level: usize,
) -> Result<usize> {
    let known = depths.get(&id).copied();
    ensure!(
        level + known.unwrap_or(0) <= MAX_COMPONENT_DEPTH,
        "drawing {id} contains itself, or lies among over {MAX_COMPONENT_DEPTH} levels of components"
    );
    if let Some(depth) = known {
        return Ok(depth);
    }
    let parts = drawings.get(&id).with_context(|| format!("drawing {id} is placed, but does not exist"))?;
    let mut depth = 0;
    for placement in parts.iter().filter_map(Part::placement) {
        depth = depth.max(1 + depth_of(placement.source, drawings, depths, level + 1)?);
    }
    depths.insert(id, depth);
    Ok(depth)
}
