//! Starts a project from a font, or from a photographed sheet.

use super::contour::contours_of;
use super::project::{Anchor, Glyph, Id, Layout, Operation, Part, Placement, Project, Shape};
use crate::finishing::building::{BuildOptions, Built, DEFAULT_TOLERANCE};
use crate::finishing::drawings::CAP_HEIGHT;
use crate::finishing::kerning::GlyphNames;
use crate::finishing::sheet::{Sheet, counted, parse_rows};
use crate::finishing::source::{FontInfo, GlyphSource, NOTDEF};
use crate::formats::outlines::to_bez_path;
use crate::formats::picture::decode_picture;
use crate::limits::MAX_PROJECT_GLYPHS;
use crate::sfnt::{self, FontFile, nesting};
use anyhow::{Result, ensure};
use glyphfield::Font;
use kurbo::{Affine, BezPath, Shape as _};
use read_fonts::TableProvider;

/// A new project, with sentences on what its source had and it has not.
pub struct Import {
    pub project: Project,
    pub notes: Vec<String>,
}

fn curves(outline: &BezPath) -> Vec<Part> {
    let contours = Some(contours_of(outline)).filter(|contours| !contours.is_empty());
    Vec::from_iter(contours.map(|it| Part { shape: Shape::Curves(it), operation: Operation::Union }))
}

fn placed(source: Id, transform: Affine) -> Part {
    let placement = Placement { source, transform: transform.as_coeffs() };
    Part { shape: Shape::Placement(placement), operation: Operation::Union }
}

fn font_info(font: &Font) -> FontInfo {
    let metrics = font.metrics();
    let units = |ems: f32| (f64::from(ems) * f64::from(metrics.units_per_em)).round();
    let name = |ids: &[u16]| ids.iter().filter_map(|&id| font.name(id)).find(|name| !name.trim().is_empty());
    let plain = FontInfo::default();
    FontInfo {
        family: name(&[16, 1]).unwrap_or(plain.family),
        style: name(&[17, 2]).unwrap_or(plain.style),
        designer: name(&[9]).unwrap_or_default(),
        copyright: name(&[0]).unwrap_or_default(),
        license: name(&[13]).unwrap_or_default(),
        units_per_em: metrics.units_per_em as u16,
        ascender: units(metrics.ascender),
        descender: units(metrics.descender),
        line_gap: units(metrics.line_gap),
        cap_height: units(metrics.cap_height),
        x_height: units(metrics.x_height),
        italic_angle: f64::from(metrics.italic_angle).clamp(-90.0, 90.0),
    }
}

/// A composite's parts, if placing them by their offsets gives the glyph's own outline. A font may align them otherwise.
fn placements(record: &sfnt::Glyph, whole: &BezPath, outlines: &[BezPath]) -> Option<Vec<Part>> {
    const ROUNDING: f64 = 0.51;
    let mut parts = Vec::new();
    let mut rebuilt = BezPath::new();
    for component in &record.components {
        let sfnt::Anchor::Offset { x, y } = component.anchor else { return None };
        let sfnt::Transform { xx, yx, xy, yy } = component.transform;
        let [xx, yx, xy, yy] = [xx, yx, xy, yy].map(|factor| f64::from(factor.to_f32()));
        let transform = Affine::new([xx, yx, xy, yy, x.into(), y.into()]);
        let base = component.glyph.to_u32();
        rebuilt.extend(transform * outlines.get(base as usize)?);
        parts.push(placed(base, transform));
    }
    let ends = |outline: &BezPath| Vec::from_iter(outline.iter().filter_map(|element| element.end_point()));
    let (own, placed) = (ends(whole), ends(&rebuilt));
    let is_same = own.len() == placed.len()
        && own.iter().zip(placed).all(|(a, b)| (a.x - b.x).abs().max((a.y - b.y).abs()) <= ROUNDING);
    (is_same && !parts.is_empty()).then_some(parts)
}

fn losses(file: &FontFile, faces: u32, damaged: usize) -> Vec<String> {
    let has = |tags: &[&sfnt::Tag]| tags.iter().any(|tag| file.table(tag).is_some());
    let damage = format!("{} could not be read, and came in empty.", counted(damaged, "glyph"));
    let has_sequences = file.cmap().is_ok_and(|cmap| cmap.uvs_subtable().is_some());
    let notes = [
        (faces > 1, "The file holds several fonts. The first was opened."),
        (has(&[b"fvar"]), "This is a variable font. Only its default style was opened."),
        (has(&[b"COLR", b"CBDT", b"sbix", b"SVG ", b"EBDT"]), "Its colour glyphs and bitmaps were left out."),
        (has(&[b"morx", b"kerx", b"Silf"]), "Its AAT or Graphite rules were left out."),
        (has(&[b"vmtx", b"MATH"]), "Its metrics for vertical or mathematical text were left out."),
        (has_sequences, "Its variation sequences were left out."),
        (damaged > 0, &damage),
    ];
    notes.into_iter().filter(|note| note.0).map(|note| note.1.to_owned()).collect()
}

/// A project with a font's outlines, composites, spacing and shaping rules.
pub fn import_font(bytes: Vec<u8>) -> Result<Import> {
    let faces = Font::face_count(&bytes)?;
    let font = Font::new(bytes, 0)?;
    let file = FontFile::parse_face(font.sfnt()?, 0)?;
    let count = font.glyph_count();
    ensure!(
        count as usize <= MAX_PROJECT_GLYPHS,
        "the font has {count} glyphs, and a project may have {MAX_PROJECT_GLYPHS}; open a subset of it"
    );
    let em = f64::from(file.units_per_em()?);
    let read = |glyph| Some(Affine::scale(em) * to_bez_path(&font.outline(glyph).ok()?));
    let outlines: Vec<Option<BezPath>> = (0..count).map(read).collect();
    let damaged = outlines.iter().filter(|outline| outline.is_none()).count();
    let outlines: Vec<BezPath> = outlines.into_iter().map(Option::unwrap_or_default).collect();
    ensure!(outlines[1..].iter().any(|outline| !outline.is_empty()), "the font has no outlines to edit");

    // Only TrueType has composites. If they are damaged, the outlines that could be read will do.
    let records = file.glyphs().ok().filter(|records| nesting(records).is_ok()).unwrap_or_default();
    let names = GlyphNames::of_font(&font);
    let mut project = Project::new(font_info(&font), count);
    for (id, outline) in (0..).zip(&outlines) {
        let composite = records.get(id as usize).and_then(|record| placements(record, outline, &outlines));
        project.glyphs.push(Glyph {
            id,
            name: Some(if id == 0 { NOTDEF } else { names.name(id as u16) }.into()),
            parts: composite.unwrap_or_else(|| curves(outline)),
            blank: outline.area() == 0.0,
            start: Some(0.0),
            end: Some((f64::from(font.advance(id)?) * em).round()),
            ..Glyph::default()
        });
    }
    for (character, id) in font.characters().into_iter().filter(|&(_, id)| id != 0) {
        project.glyphs.get_mut(id as usize).into_iter().for_each(|glyph| glyph.characters.push(character));
    }
    project.kerns_automatically = !font.has_kerning() && !font.metrics().is_monospaced;
    project.layout = Layout::of(&file, count);
    Ok(Import { project, notes: losses(&file, faces, damaged) })
}

/// What became of a sheet.
pub struct SheetReading {
    /// There is none if the sheet has faults.
    pub project: Option<Project>,
    pub faults: Vec<String>,
    pub doubts: Vec<String>,
    /// A PNG that shows which shapes were taken for which characters.
    pub picture: Vec<u8>,
}

/// A project with the letters of a sheet, whose `text` has a line for each row, as `glyphfield build` makes them.
pub fn import_sheet(photograph: &[u8], text: &str) -> Result<SheetReading> {
    let rows = parse_rows(text, 1)?.concat();
    let sheet = Sheet::read(&decode_picture(photograph)?, &rows, None)?;
    let mut project = None;
    if sheet.remarks.faults.is_empty() {
        let options = BuildOptions::default();
        project = Some(built_project(&Built::new(
            vec![sheet.drawings(DEFAULT_TOLERANCE / CAP_HEIGHT)?],
            &options,
        )?));
    }
    let picture = sheet.picture()?;
    Ok(SheetReading { project, faults: sheet.remarks.faults, doubts: sheet.remarks.doubts, picture })
}

fn built_project(built: &Built) -> Project {
    let source = &built.source;
    let ids = source.ids();
    let glyph = |(id, glyph): (Id, &GlyphSource)| {
        let components = glyph.components.iter().map(|part| placed(ids[&*part.base] as Id, part.transform));
        let anchors = glyph
            .anchors
            .iter()
            .map(|anchor| Anchor { name: anchor.name.clone(), at: [anchor.position.x, anchor.position.y] });
        // A mark stays where it was hung. Everything else goes on being spaced as it is edited.
        let origin = (glyph.advance == 0.0 && glyph.outline.area() != 0.0).then_some(0.0);
        Glyph {
            id,
            name: None,
            characters: glyph.characters.iter().take(1).copied().collect(),
            parts: curves(&glyph.outline).into_iter().chain(components).collect(),
            blank: false,
            start: origin,
            end: origin,
            anchors: anchors.collect(),
        }
    };
    // The first glyph is only the box that every font gets.
    let glyphs = (0..).zip(&source.glyphs).skip(1).map(glyph).collect();
    Project { glyphs, ..Project::new(source.info.clone(), source.glyphs.len() as Id) }
}
