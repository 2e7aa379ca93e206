//! The stored form of auto-hinting's analysis.

use crate::bytes::{Reader, Writer};
use crate::error::{Result, ensure, error};
use crate::hint::{AxisHints, Edge, EdgeKind, Extent, FaceHints, GlyphHints, Link, Part, STEPS_PER_EM, Zone};
use crate::limits::MAX_STORED_EDGES;

const KINDS: [EdgeKind; 3] = [EdgeKind::Flat, EdgeKind::Round, EdgeKind::Tip];

pub(super) fn write_length(writer: &mut Writer, ems: f32) {
    writer.signed((ems * STEPS_PER_EM) as i32);
}

pub(super) fn read_length(reader: &mut Reader<'_>) -> Result<f32> {
    Ok(reader.signed()? as f32 / STEPS_PER_EM)
}

pub(super) fn write_face(writer: &mut Writer, face: &FaceHints) {
    writer.list(&face.zones, |writer, zone| {
        write_length(writer, zone.position);
        write_length(writer, zone.overshoot);
        writer.byte(zone.is_top.into());
    });
    face.widths.iter().for_each(|widths| writer.list(widths.iter().copied(), write_length));
}

pub(super) fn read_face(reader: &mut Reader<'_>) -> Result<FaceHints> {
    let zones = reader
        .list(|reader| Ok(Zone::new(read_length(reader)?, read_length(reader)?, reader.byte()? != 0)))?;
    FaceHints::new(&zones, &reader.list(read_length)?, &reader.list(read_length)?)
        .map_err(|cause| error!(BadData, "the pack's hints are damaged: {cause}"))
}

pub(crate) fn write_glyph(glyph: &GlyphHints) -> Vec<u8> {
    let mut writer = Writer::default();
    for axis in &glyph.axes {
        writer.list(&axis.edges, |writer, edge| {
            [edge.position, edge.span.start, edge.span.end, edge.length]
                .into_iter()
                .for_each(|ems| write_length(writer, ems));
            writer.byte((edge.kind as u8) << 1 | u8::from(edge.is_upper));
        });
        writer.list(&axis.stems, |writer, stem| {
            writer.bytes(&[stem.lower as u8, stem.upper as u8, stem.is_serif.into()])
        });
        writer.list(&axis.parts, |writer, part| writer.bytes(&[part.lower as u8, part.upper as u8]));
    }
    writer.0
}

pub(super) fn read_glyph(bytes: &[u8]) -> Result<GlyphHints> {
    let mut reader = Reader(bytes);
    Ok(GlyphHints { axes: [read_axis(&mut reader)?, read_axis(&mut reader)?] })
}

fn read_axis(reader: &mut Reader<'_>) -> Result<AxisHints> {
    let edges = reader.list(|reader| {
        let position = read_length(reader)?;
        let span = Extent { start: read_length(reader)?, end: read_length(reader)? };
        let length = read_length(reader)?;
        let flags = reader.byte()?;
        Ok(Edge {
            position,
            span,
            length,
            is_upper: flags & 1 != 0,
            kind: KINDS[usize::from(flags >> 1).min(2)],
        })
    })?;
    let stems = reader.list(|reader| {
        reader.array().map(|[lower, upper, serif]| Link {
            lower: lower.into(),
            upper: upper.into(),
            is_serif: serif != 0,
        })
    })?;
    let parts = reader.list(|reader| {
        reader.array().map(|[lower, upper]| Part { lower: lower.into(), upper: upper.into() })
    })?;
    let mut indices = stems
        .iter()
        .flat_map(|stem| [stem.lower, stem.upper])
        .chain(parts.iter().flat_map(|part| [part.lower, part.upper]));
    ensure!(
        edges.len().max(stems.len()).max(parts.len()) <= MAX_STORED_EDGES
            && edges.is_sorted_by_key(|edge| edge.position)
            && stems.iter().all(|stem| stem.lower < stem.upper)
            && indices.all(|index| index < edges.len()),
        BadData,
        "a glyph's hints in the pack are damaged"
    );
    Ok(AxisHints { edges: edges.into(), stems: stems.into(), parts: parts.into() })
}
