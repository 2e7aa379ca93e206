//! The summary in a few lines of text.

use super::summary::{HintCounts, SourceRecord, Summary, Totals};
use std::fmt;

/// How many glyphs a line names.
const NAMED_GLYPHS: usize = 12;

impl SourceRecord {
    /// What follows its name.
    pub(super) fn describe(&self) -> String {
        let kind = if self.lifted { "lifted from its instructions" } else { "VTT sources" };
        format!("({kind}), {} glyphs", self.glyph_count)
    }
}

impl Summary {
    /// Each line of the totals, with its label.
    pub(super) fn lines(&self) -> Vec<(&'static str, String)> {
        let Totals { transferred, completed, generated, composite, unhinted, hints, .. } = self.totals;
        let HintCounts { kept, changed, dropped, deltas_dropped, .. } = hints;
        let outliers: usize = self.control_values.iter().map(|value| value.outliers.len()).sum();
        let masters = if self.totals.masters > 0 {
            format!(", at {} masters besides the default", self.totals.masters)
        } else {
            String::new()
        };
        let mut lines = vec![
            (
                "Glyphs",
                format!(
                    "{transferred} transferred, {completed} transferred and completed, {generated} generated, {composite} composite, {unhinted} unhinted"
                ),
            ),
            (
                "Hints",
                format!(
                    "{kept} kept, {changed} changed, {dropped} dropped, {} generated, {deltas_dropped} deltas dropped",
                    hints.generated
                ),
            ),
            ("Values", format!("{} estimated{masters}, {outliers} outlying uses", self.control_values.len())),
        ];
        let compared: Vec<_> = self.glyphs.iter().filter_map(|glyph| glyph.fidelity.as_ref()).collect();
        if !compared.is_empty() {
            let [x, y] = compared
                .iter()
                .fold([0.0; 2], |[x, y], each| [x + each.x, y + each.y])
                .map(|sum| 100.0 * sum / compared.len() as f32);
            lines.push((
                "Fidelity",
                format!("{y:.1}% of points within a quarter pixel of the original in y, {x:.1}% in x"),
            ));
        }
        lines
    }
}

/// A font's text on one line, without control characters that a terminal would obey.
pub fn plain(text: &str, most: usize) -> String {
    let mut shown: String =
        text.chars().map(|each| if each.is_control() { ' ' } else { each }).take(most).collect();
    shown.extend(text.chars().nth(most).map(|_| '…'));
    shown
}

/// The first few names, and how many more there are.
pub fn list_names(names: impl ExactSizeIterator<Item: AsRef<str>>) -> String {
    let rest = names.len().checked_sub(NAMED_GLYPHS).filter(|&rest| rest > 0);
    let shown = names.take(NAMED_GLYPHS).map(|name| plain(name.as_ref(), 24));
    shown.chain(rest.map(|rest| format!("and {rest} more"))).collect::<Vec<_>>().join(" ")
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for source in &self.sources {
            writeln!(out, "Source    {} {}", plain(&source.name, 60), source.describe())?;
            writeln!(out, "Licence   {}", plain(source.licence.as_deref().unwrap_or("none stated"), 96))?;
        }
        self.lines().into_iter().try_for_each(|(label, text)| writeln!(out, "{label:9} {text}"))?;
        match &self.glyphs[..self.totals.need_attention] {
            [] => Ok(()),
            doubtful => writeln!(out, "Review    {}", list_names(doubtful.iter().map(|glyph| &glyph.name))),
        }
    }
}
