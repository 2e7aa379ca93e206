//! Breaks paragraphs into lines, orders their items and aligns them.

use super::fallback::Coverage;
use super::items::{Item, is_invisible, itemise};
use super::shaping::Shaper;
use super::{Align, Layout, LayoutGlyph, LayoutOptions, Line};
use crate::error::Result;
use crate::font::LineRows;
use crate::limits::MAX_MISSING_PER_CLUSTER;
use crate::memory;
use std::ops::Range;
use unicode_bidi::{BidiInfo, Level};

/// Rounding must not push a word off a line that was measured to fit.
const WIDTH_SLACK: f32 = 1.0 / 64.0;

/// What aligning a line needs to know.
struct Flow {
    is_right_to_left: bool,
    is_paragraph_end: bool,
    /// Where the trailing spaces begin in the text, and their width.
    hanging: (usize, f32),
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{B}' | '\u{C}' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn is_breaking_space(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\u{A0}' | '\u{2007}' | '\u{202F}')
}

fn is_tab(text: &str, glyph: &LayoutGlyph) -> bool {
    glyph.is_hidden && text[glyph.cluster as usize..].starts_with('\t')
}

fn paragraphs(text: &str) -> Result<Vec<Range<usize>>> {
    let mut paragraphs = Vec::new();
    let mut start = 0;
    for (at, end) in text.match_indices(is_line_end) {
        if !(end == "\n" && text[..at].ends_with('\r')) {
            memory::push(&mut paragraphs, start..at)?;
        }
        start = at + end.len();
    }
    memory::push(&mut paragraphs, start..text.len())?;
    Ok(paragraphs)
}

impl Layout {
    pub(super) fn flowed(mut self, options: &LayoutOptions<'_>) -> Result<Self> {
        let text = std::mem::take(&mut self.text);
        let fonts = memory::copy(&self.fonts)?;
        let mut shaper = Shaper::new(&text, &fonts, &self.render, options)?;
        let mut coverage = Coverage::new(&fonts, &self.render);
        let mut flows = Vec::new();
        for paragraph in paragraphs(&text)? {
            let (items, level) = itemise(&text, paragraph.clone(), options.direction, &mut coverage)?;
            for line in break_lines(&text, paragraph.clone(), &items, options.width, &mut shaper)? {
                let hangs_from = line.start + text[line.clone()].trim_end_matches(is_breaking_space).len();
                let first = self.glyphs.len();
                for item in visual_order(&items, line.clone(), hangs_from, level)? {
                    shaper.shape(&item, &mut self.glyphs)?;
                }
                let mut pen = 0.0;
                let advance = |glyph: &mut LayoutGlyph| {
                    if is_tab(&text, glyph) {
                        glyph.advance = shaper.tab_after(pen);
                    }
                    pen += glyph.advance;
                };
                match level.is_rtl() {
                    true => self.glyphs[first..].iter_mut().rev().for_each(advance),
                    false => self.glyphs[first..].iter_mut().for_each(advance),
                }
                let hanging: f32 = self.glyphs[first..]
                    .iter()
                    .filter(|glyph| glyph.cluster as usize >= hangs_from)
                    .map(|glyph| glyph.advance)
                    .sum();
                memory::reserve(&mut flows, 1)?;
                memory::reserve(&mut self.lines, 1)?;
                flows.push(Flow {
                    is_right_to_left: level.is_rtl(),
                    is_paragraph_end: line.end == paragraph.end,
                    hanging: (hangs_from, hanging),
                });
                self.add_line(line, first, pen - hanging, options.line_spacing);
            }
        }
        self.note_missing(&text, &mut coverage)?;
        self.width = if options.width > 0.0 {
            options.width
        } else {
            self.lines.iter().map(|line| line.width).fold(0.0, f32::max)
        };
        for (line, flow) in self.lines.iter_mut().zip(&flows) {
            align(
                &text,
                line,
                flow,
                &mut self.glyphs[line.glyphs.clone()],
                (options.align, self.width),
                shaper.is_on_grid,
            )?;
        }
        Ok(Self { text, stops: memory::filled(self.lines.len(), Default::default())?, ..self })
    }

    /// Stacks a line under the others. It is as tall as the first font and any other that it uses.
    fn add_line(&mut self, text: Range<usize>, first_glyph: usize, width: f32, spacing: f32) {
        let runs = self.glyphs[first_glyph..].chunk_by(|a, b| a.font == b.font);
        let used = runs.map(|run| run[0].font).chain([0]);
        let metrics = |font: u32| {
            let font = &self.fonts[font as usize];
            if font.may_draw_pictures(&self.render) {
                font.metrics_at(self.render.size)
            } else {
                font.metrics()
            }
        };
        let most = |length: fn(crate::glyphs::FontMetrics) -> f32| {
            used.clone().map(|font| length(metrics(font))).fold(0.0, f32::max) * self.render.size
        };
        let ascent = most(|font| font.ascender);
        let descent = most(|font| -font.descender);
        let gap = most(|font| font.line_gap);
        let top = self.height();
        let LineRows { above_baseline, height } = LineRows::new(ascent, descent, gap, spacing);
        let baseline = top + above_baseline;
        self.lines.push(Line {
            text,
            glyphs: first_glyph..self.glyphs.len(),
            width,
            top,
            height,
            baseline,
            ..Line::default()
        });
    }

    fn note_missing(&mut self, text: &str, coverage: &mut Coverage<'_>) -> Result<()> {
        let mut clusters =
            memory::collect(self.glyphs.iter().map(|glyph| glyph.cluster as usize).chain([text.len()]))?;
        clusters.sort_unstable();
        for glyph in self.glyphs.iter_mut().filter(|glyph| !glyph.is_hidden) {
            let drawable = coverage.drawable(glyph.font as usize, glyph.glyph);
            glyph.is_hidden = !drawable.has_outline;
            glyph.is_picture = drawable.picture.is_some();
            if glyph.glyph == 0 || !drawable.is_drawn() {
                let start = glyph.cluster as usize;
                let font = &self.fonts[glyph.font as usize];
                let shown = text[start..clusters[clusters.partition_point(|&other| other <= start)]].chars();
                let is_lacking =
                    |&character: &char| font.glyph_for(character).is_none_or(|own| own == glyph.glyph);
                memory::extend(
                    &mut self.missing,
                    shown
                        .take(MAX_MISSING_PER_CLUSTER)
                        .filter(|&character| !is_invisible(character) && !is_line_end(character))
                        .filter(is_lacking),
                )?;
            }
        }
        self.missing.sort_unstable();
        self.missing.dedup();
        Ok(())
    }
}

/// Fills each line with as many words as fit. A word that is wider than a line is broken between clusters.
fn break_lines(
    text: &str,
    paragraph: Range<usize>,
    items: &[Item],
    width: f32,
    shaper: &mut Shaper<'_>,
) -> Result<Vec<Range<usize>>> {
    let mut glyphs = Vec::new();
    if width > 0.0 {
        items.iter().try_for_each(|item| shaper.shape(item, &mut glyphs))?;
    }
    memory::check_room(glyphs.len(), size_of::<LayoutGlyph>())?;
    glyphs.sort_by_key(|glyph| glyph.cluster);
    let mut chances = unicode_linebreak::linebreaks(&text[paragraph.clone()])
        .map(|chance| paragraph.start + chance.0)
        .peekable();
    let mut lines = Vec::new();
    let mut start = paragraph.start;
    let mut used = 0.0;
    // The last place where the line may end, and the width used up to there.
    let mut last_chance: Option<(usize, f32)> = None;
    for cluster in glyphs.chunk_by(|a, b| a.cluster == b.cluster) {
        let at = cluster[0].cluster as usize;
        let advance = cluster.iter().map(|glyph| glyph.advance).sum::<f32>();
        while let Some(chance) = chances.next_if(|&chance| chance <= at) {
            // A soft hyphen is no place to break, since no hyphen would be drawn there.
            if chance == at && at > start && !text[..at].ends_with('\u{AD}') {
                last_chance = Some((at, used));
            }
        }
        while used + advance > width + WIDTH_SLACK && at > start && !text[at..].starts_with(is_breaking_space)
        {
            let (end, taken) = last_chance.take().unwrap_or((at, used));
            memory::push(&mut lines, start..end)?;
            start = end;
            used -= taken;
        }
        used += if is_tab(text, &cluster[0]) { shaper.tab_after(used) } else { advance };
    }
    memory::push(&mut lines, start..paragraph.end)?;
    Ok(lines)
}

/// The items of one line, cut to it and ordered from left to right. Trailing spaces run in the paragraph's direction.
fn visual_order(items: &[Item], line: Range<usize>, hangs_from: usize, level: Level) -> Result<Vec<Item>> {
    let mut parts = Vec::new();
    let later = &items[items.partition_point(|item| item.text.end <= line.start)..];
    for item in later.iter().take_while(|item| item.text.start < line.end) {
        let start = item.text.start.max(line.start);
        let end = item.text.end.min(line.end);
        let middle = if item.level == level { end } else { hangs_from.clamp(start, end) };
        memory::extend(
            &mut parts,
            [Item { text: start..middle, ..item.clone() }, Item { text: middle..end, level, ..item.clone() }],
        )?;
    }
    parts.retain(|part| !part.text.is_empty());
    // Each part's level, its place in the order and its copy.
    memory::check_room(parts.len(), 2 * size_of::<Item>())?;
    let levels: Vec<Level> = parts.iter().map(|part| part.level).collect();
    Ok(BidiInfo::reorder_visual(&levels).into_iter().map(|index| parts[index].clone()).collect())
}

/// Moves a line's glyphs from their offsets to their places.
fn align(
    text: &str,
    line: &mut Line,
    flow: &Flow,
    glyphs: &mut [LayoutGlyph],
    (align, width): (Align, f32),
    is_on_grid: bool,
) -> Result<()> {
    let snap = |length: f32| if is_on_grid { length.round() } else { length };
    let mut spare = width - line.width;
    if align == Align::Justify && !flow.is_paragraph_end && spare > 0.0 {
        // Three lists of glyphs, which grow by doubling.
        memory::check_room(glyphs.len(), 6 * size_of::<usize>())?;
        let ends_cluster =
            |&index: &usize| glyphs.get(index + 1).is_none_or(|next| next.cluster != glyphs[index].cluster);
        let written: Vec<usize> = (0..glyphs.len())
            .filter(|&index| (glyphs[index].cluster as usize) < flow.hanging.0)
            .filter(ends_cluster)
            .collect();
        let starting = |wanted: fn(char) -> bool| -> Vec<usize> {
            written
                .iter()
                .rev()
                .skip(1)
                .copied()
                .filter(|&index| text[glyphs[index].cluster as usize..].starts_with(wanted))
                .collect()
        };
        // Chinese and Japanese have no spaces, and are spread between their characters.
        let mut gaps = starting(|character| matches!(character, ' ' | '\u{A0}'));
        gaps.extend(starting(
            |character| matches!(character, '\u{2E80}'..='\u{9FFF}' | '\u{FF00}'..='\u{FFEF}'),
        ));
        let given = |count: usize| snap(spare * count as f32 / gaps.len() as f32);
        for (count, &index) in gaps.iter().enumerate() {
            glyphs[index].advance += given(count + 1) - given(count);
        }
        if !gaps.is_empty() {
            line.width += given(gaps.len());
            spare = 0.0;
        }
    }
    line.left = snap(match align {
        Align::Center => 0.5 * spare,
        Align::Right => spare,
        Align::Start | Align::Justify if flow.is_right_to_left => spare,
        _ => 0.0,
    });
    line.start = line.left - if flow.is_right_to_left { flow.hanging.1 } else { 0.0 };
    // Summing in f32 would drift along a line of thousands of glyphs.
    let mut pen = f64::from(line.start);
    for glyph in glyphs {
        glyph.position += crate::shape::Point::new(pen as f32, line.baseline);
        pen += f64::from(glyph.advance);
    }
    Ok(())
}
