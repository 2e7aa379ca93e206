//! Looks a TrueType glyph over for what the scaler does not guard against.

use read_fonts::TableProvider;
use read_fonts::tables::glyf::{Glyf, Glyph};
use read_fonts::tables::loca::Loca;
use skrifa::{GlyphId, OutlineSource, ScalerOutline};

/// A letter with a stack of accents has this many levels of components. A font may have 64.
const USUAL_LEVELS: usize = 3;

/// What is amiss with a glyph, the worst last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Finding {
    Nothing,
    /// Assembling it may overflow a small stack, since each level of components takes about 1 kB.
    NestsDeeply,
    /// A list of contours runs past its glyph's bytes. The scaler would read that as empty, and draw a blank.
    IsCutShort,
}

pub(super) fn look_over(font: &skrifa::Font, outline: &ScalerOutline<'_>) -> Finding {
    match (outline.source(), font.tables().selected_glyf_loca(None)) {
        // Variable components nest, and so do their conditions and the glyphs that they end in.
        (OutlineSource::Varc, _) => Finding::NestsDeeply,
        (OutlineSource::Glyf, Ok((glyf, loca))) => {
            look_at_levels(&glyf, &loca, outline.glyph(), USUAL_LEVELS)
        }
        _ => Finding::Nothing,
    }
}

/// The scaler has accepted the glyph, which bounds the number of components that this visits.
fn look_at_levels(glyf: &Glyf<'_>, loca: &Loca<'_>, glyph: GlyphId, levels: usize) -> Finding {
    match loca.get(glyph, glyf).and_then(|entry| entry.into_glyph()) {
        Some(Glyph::Composite(_)) if levels == 0 => Finding::NestsDeeply,
        Some(Glyph::Composite(composite)) => {
            let components = composite.component_glyphs_and_flags();
            let findings = components.map(|(component, _)| look_at_levels(glyf, loca, component, levels - 1));
            findings.max().unwrap_or(Finding::Nothing)
        }
        Some(Glyph::Simple(simple))
            if simple.end_pts_of_contours().len() != simple.number_of_contours() as usize =>
        {
            Finding::IsCutShort
        }
        _ => Finding::Nothing,
    }
}
