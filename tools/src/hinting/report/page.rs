//! One self-contained page: text to read, then the totals, the glyphs and the control values.
//!
//! Its style, script and pictures are inline, and its security policy lets it fetch nothing. Every text from a font or a
//! file name is escaped where it is written.

use super::glyph_list::GlyphList;
use super::specimen::specimen;
use super::summary::Summary;
use super::value_table::value_table;
use crate::formats::markup::escape_markup as text;
use crate::hinting::interpreter::Font;
use crate::hinting::transfer::{Donor, Draft};
use crate::hinting::typeface::Typeface;
use anyhow::Result;
use std::collections::HashSet;

const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'; \
                      base-uri 'none'; form-action 'none'";

/// `hinted` is the font that was written.
pub fn page(
    summary: &Summary,
    donors: &[Donor],
    target: &Typeface,
    drafts: &[Draft],
    hinted: &Font,
) -> Result<String> {
    let drawn: HashSet<usize> = summary.glyphs.iter().map(|glyph| glyph.id).collect();
    let source = donors.first().map(|donor| &donor.typeface);
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <title>Hints of {name}</title><style>{style}</style>\n\
         <h1>Hints of {name}</h1>\n\
         <nav><a href=\"#text\">Text</a> · <a href=\"#totals\">Totals</a> · \
         <a href=\"#glyphs\">Glyphs ({need_attention} to review)</a> · <a href=\"#values\">Control values</a></nav>\n\
         <section id=\"text\">{specimen}</section>\n\
         <section id=\"totals\"><h2>Totals</h2>\n{totals}</section>\n\
         <section id=\"glyphs\"><h2>Glyphs</h2>\n{glyphs}</section>\n\
         <section id=\"values\"><h2>Control values</h2>\n{values}</section>\n\
         <script type=\"module\">{script}</script></html>\n",
        name = text(&summary.target.file),
        style = include_str!("page.css"),
        need_attention = summary.totals.need_attention,
        specimen = specimen(target, hinted, source, |id| drawn.contains(&id.into()))?,
        totals = totals(summary),
        glyphs = GlyphList { summary, donors, target, drafts, hinted }.to_html()?,
        values = value_table(summary, target),
        script = include_str!("page.js"),
    ))
}

fn totals(summary: &Summary) -> String {
    let row = |label: &str, line: &str| format!("<tr><th>{label}<td><div>{}</div>\n", text(line));
    let mut rows: String = summary.lines().iter().map(|line| row(line.label, &line.text)).collect();
    for source in &summary.sources {
        rows += &row("Source", &format!("{} {}", source.name, source.describe()));
        rows += &row("Its licence", source.licence.as_deref().unwrap_or("None is stated."));
    }
    let advice = if summary.sources.is_empty() {
        ""
    } else {
        "<p>Hints are part of a font's design: check that each source's licence allows this use.</p>"
    };
    format!("<table>{rows}</table>{advice}")
}
