//! The page's table of control values, with a link to each glyph whose use of a value is an outlier.

use super::summary::Summary;
use crate::formats::markup::escape_markup as text;
use crate::hinting::transfer::ValueRecord;
use crate::hinting::typeface::Typeface;

/// Without a source, no value has an earlier one or deltas to lose, so those columns are left out.
pub(super) fn value_table(summary: &Summary, target: &Typeface) -> String {
    let has_source = !summary.sources.is_empty();
    let source_headings = if has_source { "<th>In the source<th>Deltas dropped" } else { "" };
    let rows: String = summary.control_values.iter().map(|record| row(record, target, has_source)).collect();
    format!("<table><tr><th>Number<th>Measures<th>Value{source_headings}<th>Uses<th>Outliers\n{rows}</table>")
}

fn row(record: &ValueRecord, target: &Typeface, has_source: bool) -> String {
    let ValueRecord { number, value, uses, .. } = record;
    let outliers = record.outliers.iter().map(|outlier| {
        let name = text(&target.glyph_label(outlier.glyph));
        format!("<a href=\"#g{}\">{name}</a>&nbsp;{:.0}", outlier.glyph, outlier.measure)
    });
    let source_cells = if has_source {
        let source_value = record.source_value.map_or(String::new(), |value| format!("{value:.0}"));
        format!("<td>{source_value}<td class=\"dropped\">{}", text(&record.dropped_deltas.join(", ")))
    } else {
        String::new()
    };
    format!(
        "<tr><td>{number}<td>{}<td>{value:.0}{source_cells}<td>{uses}<td>{}\n",
        text(&record.attributes.words().join(" ")),
        outliers.collect::<Vec<_>>().join(", ")
    )
}
