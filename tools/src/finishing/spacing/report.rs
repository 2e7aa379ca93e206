//! A page that shows running text before and after spacing, and lists the bearings.

use super::Spaced;
use crate::finishing::kerning::GlyphNames;
use crate::formats::markup::escape_markup;
use anyhow::Result;
use glyphfield::Font;
use glyphfield::glyphs::KerningSource;
use glyphfield::render::RenderOptions;
use glyphfield::shape::Transform;
use glyphfield::text::{Layout, LayoutOptions};
use std::collections::BTreeSet;
use std::fmt::Write;

/// Each line is a paragraph of the report, if the font has most of its characters.
pub const SAMPLE_TEXT: &str = "\
Well spaced letters make an even grey. No word has a hole in it, and no two stems huddle together; the eye just moves \
quickly over the line (even through awkward words like “zigzag”, “minimum” or “vexing”). Of 1,960 buyers, 47 judged by \
the capitals, and 385 by the figures!
PACKED WITH FIVE DOZEN LIQUOR JUGS, MY BOX TRAVELS TO HAMBURG.
Voilà déjà l’été naïf où Zoë goûte à Čeněk, Łódź, Málaga und Köln.
Τα γράμματα με σωστά διαστήματα διαβάζονται χωρίς κόπο. ΞΕΣΚΕΠΑΖΩ ΤΗΝ ΨΥΧΗ.
Хорошо расставленные буквы образуют ровную строку, и читать её легко. ЭТО ЗАГОЛОВОК.
Լավ դասավորված տառերը հեշտ է կարդալ։
კარგად განლაგებული ასოები ადვილად იკითხება.";

/// In pixels: the size of the text and the width of its column, and the size at which outlines are stored.
const TEXT_SIZE: f32 = 22.0;
const COLUMN: f32 = 560.0;
const OUTLINE_SIZE: f32 = 1000.0;
/// The share of a paragraph's characters that the font must have for it to be shown.
const LEAST_COVERAGE: f32 = 0.8;
/// Letters that are shown between straight and round ones.
const MOST_CONTROL_STRINGS: usize = 200;
/// A straight and a round letter of each script. The first that the font has is taken.
const SMALL_CONTROLS: [&str; 2] = ["nнηոი", "oоοօო"];
const CAPITAL_CONTROLS: [&str; 2] = ["HНΗՈი", "OОΟՕო"];

const STYLE: &str = "body{font:15px system-ui,sans-serif;margin:2em;color:#111;background:#fff}\
section{display:flex;flex-wrap:wrap;gap:0 3em}figure{margin:0 0 1em;flex:1 1 24em;max-width:48em}\
figure svg{width:100%;overflow:visible}figcaption{color:#555}table{border-collapse:collapse}\
th,td{padding:.15em .8em;text-align:right;border-bottom:1px solid #ddd}th:first-child{text-align:left}";

/// The font before or after, and the glyphs of it that the page draws.
struct Version<'a> {
    name: &'static str,
    font: &'a Font,
    drawn: BTreeSet<u32>,
}

impl Version<'_> {
    /// Kerning is off, since it would hide the spacing.
    fn figure(&mut self, text: &str, page: &mut String) -> Result<()> {
        let options = LayoutOptions::default().with_width(COLUMN).with_kerning(KerningSource::None);
        let layout =
            Layout::new(text, std::slice::from_ref(self.font), &RenderOptions::new(TEXT_SIZE), &options)?;
        let name = self.name;
        let scale = OUTLINE_SIZE / TEXT_SIZE;
        let width = COLUMN * scale;
        let height = layout.height() * scale;
        write!(page, r#"<figure><figcaption>{name}</figcaption>"#)?;
        write!(
            page,
            r#"<svg role="img" aria-label="{}" viewBox="0 0 {width:.0} {height:.0}">"#,
            escape_markup(text)
        )?;
        for glyph in layout.glyphs().iter().filter(|glyph| !glyph.is_hidden) {
            let x = glyph.position.x * scale;
            let y = glyph.position.y * scale;
            write!(page, r##"<use href="#{name}{}" x="{x:.0}" y="{y:.0}"/>"##, glyph.glyph)?;
            self.drawn.insert(glyph.glyph);
        }
        Ok(writeln!(page, "</svg></figure>")?)
    }

    fn outlines(&self, page: &mut String) -> Result<()> {
        for &glyph in &self.drawn {
            let path = self.font.outline(glyph)?.transformed(&Transform::scale(OUTLINE_SIZE, -OUTLINE_SIZE));
            writeln!(page, r#"<path id="{}{glyph}" d="{}"/>"#, self.name, path.to_svg())?;
        }
        Ok(())
    }
}

/// The paragraphs that the font can set, without the few characters that it lacks.
fn paragraphs(font: &Font, text: &str) -> Vec<String> {
    let settable = |line: &str| {
        let kept: String =
            line.chars().filter(|&each| each.is_whitespace() || font.glyph_for(each).is_some()).collect();
        let is_covered = kept.chars().count() as f32 >= LEAST_COVERAGE * line.chars().count() as f32;
        (is_covered && !kept.trim().is_empty()).then_some(kept)
    };
    text.lines().filter_map(settable).collect()
}

/// Each changed character between straight letters and between round ones, as designers judge it.
fn control_strings(spaced: &Spaced) -> String {
    let font = &spaced.after;
    let changed =
        font.characters().into_iter().filter(|(_, glyph)| spaced.changed.binary_search(glyph).is_ok());
    let string = |(character, _): (char, u32)| {
        let controls = if character.is_lowercase() { SMALL_CONTROLS } else { CAPITAL_CONTROLS };
        let [straight, round] = controls.map(|choices| {
            choices.chars().find(|&control| font.glyph_for(control).is_some()).unwrap_or(character)
        });
        format!("{straight}{character}{straight}{round}{character}{round}")
    };
    changed.take(MOST_CONTROL_STRINGS).map(string).collect::<Vec<_>>().join(" ")
}

/// The left bearing, the right bearing and the advance, in font units.
fn measures(font: &Font, glyph: u32) -> Result<[i32; 3]> {
    let ink = font.outline(glyph)?.bounds();
    let advance = font.advance(glyph)?;
    Ok([ink.x_min, advance - ink.x_max, advance]
        .map(|ems| (ems * font.metrics().units_per_em as f32).round() as i32))
}

fn table(spaced: &Spaced, page: &mut String) -> Result<()> {
    let names = GlyphNames::of_font(&spaced.after);
    writeln!(page, "<table>\n<tr><th>Glyph<th>Left<th>Right<th>Advance")?;
    for &glyph in &spaced.changed {
        write!(page, "<tr><th>{}", escape_markup(names.name(glyph as u16)))?;
        for (old, new) in measures(&spaced.before, glyph)?.into_iter().zip(measures(&spaced.after, glyph)?) {
            write!(page, "<td>{old} → <b>{new}</b>")?;
        }
        writeln!(page)?;
    }
    Ok(writeln!(page, "</table>")?)
}

/// The report as one HTML file that needs no font. Each line of `text` is a paragraph.
pub fn report(spaced: &Spaced, text: &str) -> Result<String> {
    let mut versions = [("Before", &spaced.before), ("After", &spaced.after)].map(|(name, font)| Version {
        name,
        font,
        drawn: BTreeSet::new(),
    });
    let title = escape_markup(&spaced.after.name(4).unwrap_or_else(|| "an unnamed font".into()));
    let mut page = String::new();
    writeln!(
        page,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>Spacing of {title}</title>\n\
         <style>{STYLE}</style>\n<h1>Spacing of {title}</h1>\n<p>{} glyphs changed. The text is set without kerning.</p>",
        spaced.changed.len()
    )?;
    let parts = [("Running text", text), ("Between straight and round letters", &control_strings(spaced))];
    for (heading, text) in parts {
        writeln!(page, "<h2>{heading}</h2>")?;
        let paragraphs = paragraphs(&spaced.after, text);
        if paragraphs.is_empty() {
            writeln!(page, "<p>The font has too few of these characters.</p>")?;
        }
        for paragraph in paragraphs {
            writeln!(page, "<section>")?;
            versions.iter_mut().try_for_each(|version| version.figure(&paragraph, &mut page))?;
            writeln!(page, "</section>")?;
        }
    }
    let units = spaced.after.metrics().units_per_em;
    writeln!(page, "<h2>Bearings</h2>\n<p>In font units, {units} to the em, before and after.</p>")?;
    table(spaced, &mut page)?;
    writeln!(page, r#"<svg width="0" height="0" aria-hidden="true"><defs>"#)?;
    versions.iter().try_for_each(|version| version.outlines(&mut page))?;
    Ok(page + "</defs></svg>\n</html>\n")
}
