//! A page that shows the largest pairs before and after, and those that a designer seems to have forgotten.

use super::groups::Group;
use super::input::Kerning;
use super::names::GlyphNames;
use super::table::Cell;
use crate::formats::markup::escape_markup;
use anyhow::Result;
use glyphfield::Font;
use glyphfield::glyphs::GlyphScript;
use glyphfield::shape::Transform;
use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;

/// Pairs in each part of the page, and the most of them that begin or end with one glyph.
const SHOWN: usize = 48;
const SHOWN_PER_GLYPH: usize = 6;
/// In ems. A reader would miss a kern this large.
const STRONG: f32 = 0.04;
/// Drawing units in an em.
const EM: f32 = 1000.0;

const STYLE: &str = "body{font:15px system-ui,sans-serif;margin:2em;color:#111;background:#fff}\
section{display:flex;flex-wrap:wrap;gap:1em}figure{margin:0;padding:.5em;border:1px solid #ddd}\
figure svg{height:72px;margin:0 .4em}.before{fill:#999}figcaption{font-size:13px}";

#[derive(Clone, Copy)]
struct Pair {
    /// From the left.
    glyphs: [u16; 2],
    units: i16,
    /// How many pairs of glyphs share the kern.
    count: usize,
}

struct Page<'a> {
    font: &'a Font,
    names: &'a GlyphNames,
    units_per_em: f32,
    body: String,
    drawn: BTreeSet<u16>,
}

/// The largest of `pairs`, with no glyph taking over the page.
fn largest(mut pairs: Vec<Pair>) -> Vec<Pair> {
    pairs.sort_by_key(|pair| std::cmp::Reverse(pair.units.unsigned_abs()));
    let mut seen: HashMap<(usize, u16), usize> = HashMap::new();
    let is_fresh = |pair: &Pair| {
        let keys = [0, 1].map(|side| (side, pair.glyphs[side]));
        let is_fresh = keys.iter().all(|key| seen.get(key).is_none_or(|&count| count < SHOWN_PER_GLYPH));
        keys.into_iter().for_each(|key| *seen.entry(key).or_default() += usize::from(is_fresh));
        is_fresh
    };
    pairs.into_iter().filter(is_fresh).take(SHOWN).collect()
}

impl Page<'_> {
    fn figure(&mut self, pair: &Pair) -> Result<()> {
        let [first, second] = pair.glyphs;
        let advances = [self.font.advance(first.into())? * EM, self.font.advance(second.into())? * EM];
        let kern = f32::from(pair.units) / self.units_per_em * EM;
        self.body.push_str("<figure>");
        for (class, kern) in [("before", 0.0), ("after", kern)] {
            let _ = write!(
                self.body,
                r##"<svg class="{class}" role="img" aria-label="{class}" viewBox="-120 -1000 {:.0} 1300"><use href="#g{first}"/><use href="#g{second}" x="{:.0}"/></svg>"##,
                advances[0] + advances[1] + kern.max(0.0) + 240.0,
                advances[0] + kern
            );
        }
        let [first, second] = pair.glyphs.map(|glyph| escape_markup(self.names.name(glyph)));
        let others =
            if pair.count > 1 { format!(", and {} more like it", pair.count - 1) } else { String::new() };
        let _ = writeln!(
            self.body,
            "<figcaption>{first} {second}: <b>{:+}</b>{others}</figcaption></figure>",
            pair.units
        );
        self.drawn.extend(pair.glyphs);
        Ok(())
    }

    fn section(&mut self, title: &str, pairs: &[Pair]) -> Result<()> {
        let _ = writeln!(self.body, "<h2>{title}</h2>");
        let is_basic =
            |&glyph: &u16| self.names.character(glyph).is_some_and(|character| character.is_ascii());
        let (basic, others): (Vec<Pair>, _) = pairs.iter().partition(|pair| pair.glyphs.iter().all(is_basic));
        if pairs.is_empty() {
            self.body.push_str("<p>There are none.</p>\n");
        }
        for (title, pairs) in
            [("Basic Latin", basic), ("Other glyphs", others)].into_iter().filter(|part| !part.1.is_empty())
        {
            let _ = writeln!(self.body, "<h3>{title}</h3>\n<section>");
            largest(pairs).iter().try_for_each(|pair| self.figure(pair))?;
            self.body.push_str("</section>\n");
        }
        Ok(())
    }
}

impl Kerning {
    /// The report as one HTML file that needs no font.
    pub fn report(&self) -> Result<String> {
        let Self { font, table, names, .. } = self;
        let units = table.units_per_em;
        let pairs = |value: fn(Cell) -> i16, least: f32| -> Vec<Pair> {
            let large = table.cells().filter(|&(_, _, cell)| f32::from(value(cell)).abs() > least * units);
            let pair = |(first, second, cell): (&Group, &Group, _)| {
                let mut glyphs = [first.glyphs[0], second.glyphs[0]];
                if GlyphScript::of_pair(first.script, second.script)
                    .is_some_and(|script| script.is_right_to_left)
                {
                    glyphs.reverse();
                }
                Pair { glyphs, units: value(cell), count: first.glyphs.len() * second.glyphs.len() }
            };
            large.map(pair).collect()
        };
        let mut page = Page { font, names, units_per_em: units, body: String::new(), drawn: BTreeSet::new() };
        let designed = pairs(|cell| cell.own, 0.0);
        if designed.is_empty() {
            page.section("Largest pairs", &pairs(Cell::added, 0.0))?;
        } else {
            page.section(
                "Pairs that look forgotten",
                &pairs(|cell| if cell.own == 0 { cell.total } else { 0 }, STRONG),
            )?;
            page.section("Largest pairs of the font's own", &designed)?;
        }

        let mut outlines = String::new();
        for &glyph in &page.drawn {
            let path = font.outline(glyph.into()).unwrap_or_default().transformed(&Transform::scale(EM, -EM));
            let _ = writeln!(outlines, r#"<path id="g{glyph}" d="{}"/>"#, path.to_svg());
        }
        let title = escape_markup(&font.name(4).unwrap_or_else(|| "an unnamed font".into()));
        Ok(format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>Kerning of {title}</title>\n\
         <style>{STYLE}</style>\n<h1>Kerning of {title}</h1>\n<p>{} pairs got a computed kern. Each is shown \
         unkerned in grey, then kerned. Values are in font units, {units} to the em.</p>\n\
         <svg width=\"0\" height=\"0\" aria-hidden=\"true\"><defs>\n{outlines}</defs></svg>\n{}</html>\n",
            table.new_pairs(),
            page.body
        ))
    }
}
