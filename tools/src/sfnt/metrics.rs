//! Writes `hmtx`, and the fields of other tables that sum it up.

use super::FontFile;
use super::file::describe;
use anyhow::Result;
use read_fonts::TableProvider;
use std::ops::RangeInclusive;
use write_fonts::from_obj::ToOwnedTable;
use write_fonts::tables::hhea::Hhea;
use write_fonts::tables::hmtx::{Hmtx, LongMetric};

/// A glyph's place along the line, in font units.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GlyphMetrics {
    pub advance: u16,
    /// The sides of its box, counted from its origin. An empty glyph has none.
    pub ink: Option<RangeInclusive<i16>>,
}

impl GlyphMetrics {
    fn left_bearing(&self) -> Option<i16> {
        self.ink.as_ref().map(|ink| *ink.start())
    }

    fn extent(&self) -> Option<i16> {
        self.ink.as_ref().map(|ink| *ink.end())
    }

    fn right_bearing(&self) -> Option<i16> {
        Some((self.advance.min(i16::MAX as u16) as i16).saturating_sub(self.extent()?))
    }
}

impl FontFile<'_> {
    /// `metrics` has every glyph.
    pub fn set_horizontal_metrics(&mut self, metrics: &[GlyphMetrics]) -> Result<()> {
        // The glyphs at the end that share one advance store it once.
        let last_run = metrics.chunk_by(|a, b| a.advance == b.advance).next_back().unwrap_or_default();
        let (long, short) = metrics.split_at(metrics.len() - last_run.len().saturating_sub(1));
        let bearing = |glyph: &GlyphMetrics| glyph.left_bearing().unwrap_or(0);
        let long_metrics = long.iter().map(|glyph| LongMetric::new(glyph.advance, bearing(glyph)));
        self.set_table(b"hmtx", &Hmtx::new(long_metrics.collect(), short.iter().map(bearing).collect()))?;

        let left_bearing = metrics.iter().filter_map(GlyphMetrics::left_bearing).min().unwrap_or(0);
        let extent = metrics.iter().filter_map(GlyphMetrics::extent).max().unwrap_or(0);
        let hhea = Hhea {
            advance_width_max: metrics.iter().map(|glyph| glyph.advance).max().unwrap_or(0).into(),
            min_left_side_bearing: left_bearing.into(),
            min_right_side_bearing: metrics
                .iter()
                .filter_map(GlyphMetrics::right_bearing)
                .min()
                .unwrap_or(0)
                .into(),
            x_max_extent: extent.into(),
            number_of_h_metrics: long.len() as u16,
            ..describe((&*self).hhea(), b"hhea")?.to_owned_table()
        };
        self.set_table(b"hhea", &hhea)?;
        self.set_mean_advance(metrics);
        self.edit_head(|head| {
            head.x_min = head.x_min.min(left_bearing);
            head.x_max = head.x_max.max(extent);
        })
    }

    /// The field is set in place, since writing `OS/2` afresh would change its version. Before version 3 it was a mean
    /// weighted by letter frequency, which old programs lay text out by, so there it stays.
    fn set_mean_advance(&mut self, metrics: &[GlyphMetrics]) {
        let Some(table) = (&*self).os2().ok().filter(|table| table.version() >= 3) else { return };
        let advances =
            || metrics.iter().map(|glyph| usize::from(glyph.advance)).filter(|&advance| advance > 0);
        let count = advances().count().max(1);
        let mean = (advances().sum::<usize>() + count / 2) / count;
        let mut bytes = table.offset_data().as_bytes().to_vec();
        bytes[table.x_avg_char_width_byte_range()].copy_from_slice(&(mean as u16).to_be_bytes());
        self.set(b"OS/2", bytes);
    }
}
