//! Measures a colour glyph's graph of paints against the limits, before it is followed in earnest.
//!
//! read-fonts follows a graph by recursion and cannot be stopped midway. It also sorts a gradient's stops each time
//! that it meets them, so a small font could keep it busy for minutes. This walk only counts, and has no recursion.

use crate::error::{Result, ensure, error};
use crate::limits::{MAX_GRADIENT_STOPS, MAX_PAINT_DEPTH, MAX_PAINTS};
use read_fonts::tables::colr::{Colr, Paint};
use skrifa::GlyphId;

/// The number of levels in a glyph's graph, if it is within the limits.
pub(super) fn checked_depth(colr: &Colr<'_>, glyph: GlyphId) -> Result<usize> {
    let mut walk = Walk { colr, glyph: glyph.to_u32(), pending: Vec::new(), paints: 0, stops: 0, depth: 0 };
    match colr.v1_base_glyph(glyph) {
        Some((root, _)) => walk.add(Some(root), 0)?,
        None => walk.count_paints(colr.v0_base_glyph(glyph).map_or(0, |layers| layers.len()))?,
    }
    while let Some((paint, depth)) = walk.pending.pop() {
        walk.visit(paint, depth)?;
    }
    Ok(walk.depth)
}

struct Walk<'a, 'b> {
    colr: &'b Colr<'a>,
    glyph: u32,
    /// The paints that are still to be visited, each with its level.
    pending: Vec<(Paint<'a>, usize)>,
    paints: usize,
    stops: usize,
    depth: usize,
}

impl<'a> Walk<'a, '_> {
    fn count_paints(&mut self, more: usize) -> Result<()> {
        self.paints += more;
        ensure!(
            self.paints <= MAX_PAINTS,
            LimitExceeded,
            "glyph {} has more than {MAX_PAINTS} paints",
            self.glyph
        );
        Ok(())
    }

    fn count_stops(&mut self, more: u16) -> Result<()> {
        self.stops += usize::from(more);
        ensure!(
            self.stops <= MAX_GRADIENT_STOPS,
            LimitExceeded,
            "the gradients of glyph {} have more than {MAX_GRADIENT_STOPS} stops",
            self.glyph
        );
        Ok(())
    }

    /// Adds a child of a paint at `depth`. It is `None` if it could not be read.
    fn add(&mut self, child: Option<Paint<'a>>, depth: usize) -> Result<()> {
        let child = child.ok_or_else(|| error!(BadFont, "the paints of glyph {} are damaged", self.glyph))?;
        ensure!(
            depth < MAX_PAINT_DEPTH,
            LimitExceeded,
            "the paints of glyph {} contain themselves, or nest more than {MAX_PAINT_DEPTH} deep",
            self.glyph
        );
        self.count_paints(1)?;
        self.depth = self.depth.max(depth + 1);
        crate::memory::push(&mut self.pending, (child, depth + 1))
    }

    fn visit(&mut self, paint: Paint<'a>, depth: usize) -> Result<()> {
        match paint {
            Paint::Solid(_) | Paint::VarSolid(_) => Ok(()),
            Paint::LinearGradient(node) => {
                self.count_stops(node.color_line().map_or(0, |line| line.num_stops()))
            }
            Paint::VarLinearGradient(node) => {
                self.count_stops(node.color_line().map_or(0, |line| line.num_stops()))
            }
            Paint::RadialGradient(node) => {
                self.count_stops(node.color_line().map_or(0, |line| line.num_stops()))
            }
            Paint::VarRadialGradient(node) => {
                self.count_stops(node.color_line().map_or(0, |line| line.num_stops()))
            }
            Paint::SweepGradient(node) => {
                self.count_stops(node.color_line().map_or(0, |line| line.num_stops()))
            }
            Paint::VarSweepGradient(node) => {
                self.count_stops(node.color_line().map_or(0, |line| line.num_stops()))
            }
            Paint::ColrLayers(node) => (0..node.num_layers()).try_for_each(|layer| {
                let index = (node.first_layer_index() as usize).saturating_add(layer.into());
                self.add(self.colr.v1_layer(index).map(|(layer, _)| layer), depth)
            }),
            Paint::ColrGlyph(node) => {
                self.add(self.colr.v1_base_glyph(node.glyph_id().into()).map(|(root, _)| root), depth)
            }
            Paint::Composite(node) => {
                self.add(node.backdrop_paint().ok(), depth)?;
                self.add(node.source_paint().ok(), depth)
            }
            Paint::Glyph(node) => self.add(node.paint().ok(), depth),
            Paint::Glyph2(node) => self.add(node.paint().ok(), depth),
            Paint::Transform(node) => self.add(node.paint().ok(), depth),
            Paint::VarTransform(node) => self.add(node.paint().ok(), depth),
            Paint::Translate(node) => self.add(node.paint().ok(), depth),
            Paint::VarTranslate(node) => self.add(node.paint().ok(), depth),
            Paint::Scale(node) => self.add(node.paint().ok(), depth),
            Paint::VarScale(node) => self.add(node.paint().ok(), depth),
            Paint::ScaleAroundCenter(node) => self.add(node.paint().ok(), depth),
            Paint::VarScaleAroundCenter(node) => self.add(node.paint().ok(), depth),
            Paint::ScaleUniform(node) => self.add(node.paint().ok(), depth),
            Paint::VarScaleUniform(node) => self.add(node.paint().ok(), depth),
            Paint::ScaleUniformAroundCenter(node) => self.add(node.paint().ok(), depth),
            Paint::VarScaleUniformAroundCenter(node) => self.add(node.paint().ok(), depth),
            Paint::Rotate(node) => self.add(node.paint().ok(), depth),
            Paint::VarRotate(node) => self.add(node.paint().ok(), depth),
            Paint::RotateAroundCenter(node) => self.add(node.paint().ok(), depth),
            Paint::VarRotateAroundCenter(node) => self.add(node.paint().ok(), depth),
            Paint::Skew(node) => self.add(node.paint().ok(), depth),
            Paint::VarSkew(node) => self.add(node.paint().ok(), depth),
            Paint::SkewAroundCenter(node) => self.add(node.paint().ok(), depth),
            Paint::VarSkewAroundCenter(node) => self.add(node.paint().ok(), depth),
        }
    }
}
