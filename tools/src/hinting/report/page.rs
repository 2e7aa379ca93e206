//! One self-contained page, with the glyphs that need attention first.

use super::drawing::{self, Drawn};
use super::proof;
use super::summary::{GlyphRecord, MatchRecord, Status, Summary};
use crate::formats::markup::escape_markup as text;
use crate::hinting::interpreter::{Font, Machine, Size, Version};
use crate::hinting::transfer::{Donor, Draft, ValueRecord};
use crate::hinting::typeface::{Typeface, flatten};
use anyhow::Result;

/// The glyphs that are unfolded when the page opens.
const OPEN_GLYPHS: usize = 40;

/// `hinted` is the font that was written.
pub fn page(
    summary: &Summary,
    donors: &[Donor],
    target: &Typeface,
    drafts: &[Draft],
    hinted: &Font,
) -> Result<String> {
    let programs = hinted.programs();
    let sizes: Vec<Size> = proof::SIZES
        .iter()
        .map(|&size| Size::new(&programs, size, Version::V35))
        .collect::<Result<_, _>>()?;
    let mut machine = Machine::default();
    let mut sections = Vec::new();
    for (place, record) in summary.glyphs.iter().enumerate() {
        let outline = hinted.outline(record.id as u16)?;
        let drawn = flatten(&outline);
        let draft = &drafts[record.id];
        let knots = knots(record, draft, donors, Drawn { glyph: &drawn, units_per_em: target.em() });
        let caption =
            format!("Before and after, at {} ppem", proof::SIZES.map(|size| size.to_string()).join(", "));
        let proof = figure(&proof::proof(&mut machine, &sizes, &outline, &drawn)?, &caption);
        let open = if place < OPEN_GLYPHS && !record.attention.is_empty() { " open" } else { "" };
        let heading = heading(record, summary);
        let hints = hint_list(draft);
        sections.push(format!("<details id=\"g{}\"{open}><summary>{heading}</summary><div class=\"panels\">{knots}{proof}{hints}</div></details>\n", record.id));
    }
    let (doubtful, sound) = sections.split_at(summary.totals.need_attention);
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n\
         <title>Hints of {name}</title><style>{style}</style>\n<h1>Hints of {name}</h1>\n{overview}\n\
         <p><a href=\"#values\">Control values</a> · <a href=\"#other\">Other glyphs</a></p>\n\
         <h2>Glyphs that need attention ({})</h2>\n{}<h2 id=\"values\">Control values</h2>\n{values}\n\
         <h2 id=\"other\">Other glyphs ({})</h2>\n{}</html>\n",
        doubtful.len(),
        doubtful.concat(),
        sound.len(),
        sound.concat(),
        name = text(&summary.target.file),
        style = include_str!("page.css"),
        overview = overview(summary),
        values = value_table(&summary.control_values, target),
    ))
}

/// The glyph's outline beside its source's. A composite without a source has nothing to show.
fn knots(record: &GlyphRecord, draft: &Draft, donors: &[Donor], target: Drawn) -> String {
    if let Some(origin) = &draft.origin
        && let typeface = &donors[origin.donor].typeface
        && let Some(glyph) = typeface.drawing(origin.glyph)
    {
        let source = Drawn { glyph: &glyph, units_per_em: typeface.em() };
        let picture = drawing::matched(source, target, &origin.correspondence);
        figure(&picture, "Source and target. Partners share a colour; a red ring has none.")
    } else if record.status == Status::Composite {
        String::new()
    } else {
        figure(&drawing::alone(target), "No source has a glyph like it.")
    }
}

fn figure(picture: &str, caption: &str) -> String {
    format!("<figure>{picture}<figcaption>{caption}</figcaption></figure>")
}

fn overview(summary: &Summary) -> String {
    let sources = summary.sources.iter().flat_map(|source| {
        let licence = source.licence.clone().unwrap_or("None is stated.".into());
        [("Source", format!("{} {}", source.name, source.describe())), ("Its licence", licence)]
    });
    let rows: String = summary
        .lines()
        .into_iter()
        .chain(sources)
        .map(|(label, line)| format!("<tr><th>{label}<td><div>{}</div>", text(&line)))
        .collect();
    format!(
        "<table>{rows}</table><p>Hints are part of a font's design: check that each source's licence allows this use.</p>"
    )
}

fn heading(record: &GlyphRecord, summary: &Summary) -> String {
    let mut facts = vec![format!("glyph {}", record.id)];
    facts.push(
        match record.status {
            Status::Transferred => "transferred",
            Status::Completed => "transferred, with generated hints",
            Status::Generated => "generated",
            Status::Composite => "composite",
            Status::Unhinted => "unhinted",
        }
        .into(),
    );
    if let Some(MatchRecord { source, name, quality, .. }) = &record.partner {
        facts.push(format!("{:.0}% like {name} in {}", 100.0 * quality, summary.sources[*source].name));
    }
    facts.extend(record.fidelity.iter().map(|each| {
        format!("as the original on {:.0}% of points in y and {:.0}% in x", 100.0 * each.y, 100.0 * each.x)
    }));
    format!(
        "<b>{}</b> <em>{}</em> <span>{}</span>",
        text(&record.name),
        record.attention.iter().map(|concern| concern.describe()).collect::<Vec<_>>().join("; "),
        text(&facts.join(" · "))
    )
}

fn hint_list(draft: &Draft) -> String {
    let items = draft.hints.iter().map(|hint| {
        let (fate, reason) = hint.fate.describe();
        let reason = reason.map_or(String::new(), |reason| format!(": {}", text(reason)));
        let verdict = if fate == "kept" { String::new() } else { format!(" — {fate}{reason}") };
        format!("<li class=\"{fate}\">{}{verdict}", text(&hint.statement.to_string()))
    });
    let deltas = (draft.deltas_dropped > 0)
        .then(|| format!("<li class=\"dropped\">{} deltas dropped", draft.deltas_dropped));
    format!("<ul>{}</ul>", items.chain(deltas).collect::<String>())
}

fn value_table(values: &[ValueRecord], target: &Typeface) -> String {
    let rows = values.iter().map(|record| {
        let link = |id: usize| format!("<a href=\"#g{id}\">{}</a>", text(&target.glyph_label(id)));
        let outliers: Vec<_> = record
            .outliers
            .iter()
            .map(|each| format!("{}&nbsp;{:.0}", link(each.glyph), each.measure))
            .collect();
        let source = record.source_value.map_or(String::new(), |value| format!("{value:.0}"));
        let ValueRecord { number, value, uses, .. } = record;
        format!(
            "<tr><td>{number}<td>{}<td>{source}<td>{value:.0}<td>{uses}<td>{}\n",
            text(&record.attributes.words().join(" ")),
            outliers.join(", ")
        )
    });
    let rows = rows.collect::<String>();
    format!("<table><tr><th>Number<th>Measures<th>Source<th>Target<th>Uses<th>Outliers\n{rows}</table>")
}
