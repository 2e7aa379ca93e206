//! Fills lines with a text's glyphs, in visual order and with their positions as offsets from the pen.
//!
//! A paragraph is shaped once, and each line takes its part of those glyphs. Only where a break parts glyphs that
//! depend on each other is the line shaped again. That, a hyphen or an ellipsis can make it longer, so every line is
//! measured once it is set, and is set again from an earlier break if it does not fit.

use super::breaks::{Breaks, first_inside_word, last_inside_word, written_length};
use super::fallback::{Coverage, SizedFont};
use super::items::{Item, Kind, itemise};
use super::options::ELLIPSIS;
use super::scripts::{SOFT_HYPHEN, ends_only_line, ends_paragraph, is_breaking_space};
use super::shaping::Shaper;
use super::spans::Styles;
use super::{Direction, LayoutGlyph, LayoutOptions};
use crate::error::Result;
use crate::font::ShapedGlyph;
use crate::memory;
use crate::render::RenderOptions;
use crate::shape::Point;
use std::ops::Range;
use unicode_bidi::{BidiInfo, Level};

/// Rounding must not push a word off a line that was measured to fit.
const WIDTH_SLACK: f32 = 1.0 / 64.0;
/// Without a tab width, a tab reaches the next multiple of this many ems.
const TAB_EMS: f32 = 2.0;
/// A line that is still too long after this many earlier breaks is halved, so that no font can make the search slow.
const SINGLE_STEPS_BACK: usize = 8;

/// What a soft hyphen shows as at the end of a line.
pub(super) const HYPHEN: &str = "-";

/// A line that has its glyphs, but no place yet.
pub(super) struct FilledLine {
    pub text: Range<usize>,
    pub glyphs: Range<usize>,
    /// Without its trailing spaces.
    pub width: f32,
    /// Where the trailing spaces begin in the text, and their width.
    pub hangs_from: usize,
    pub hanging: f32,
    pub is_right_to_left: bool,
    /// It ended because it was full, so it may be justified.
    pub is_wrapped: bool,
}

#[derive(Default)]
pub(super) struct Filled {
    pub lines: Vec<FilledLine>,
    pub glyphs: Vec<LayoutGlyph>,
    pub is_truncated: bool,
    /// Some glyph is a font's sign for a missing character, or may have nothing to be drawn from.
    pub may_lack_glyphs: bool,
}

/// A paragraph's items, and their glyphs in the order of the text.
struct Paragraph {
    level: Level,
    items: Vec<Item>,
    glyphs: Vec<ShapedGlyph>,
}

impl Paragraph {
    fn first_glyph_from(&self, offset: usize) -> usize {
        self.glyphs.partition_point(|glyph| (glyph.cluster as usize) < offset)
    }

    fn items_in(&self, text: Range<usize>) -> &[Item] {
        let later = &self.items[self.items.partition_point(|item| item.text.end <= text.start)..];
        &later[..later.partition_point(|item| item.text.start < text.end)]
    }

    /// The glyphs of a part of an item, unless that part has to be shaped by itself.
    fn glyphs_of(&self, part: &Range<usize>) -> Option<&[ShapedGlyph]> {
        let whole = &self.items_in(part.clone()).first()?.text;
        let cut = |offset: usize| {
            let index = self.first_glyph_from(offset);
            let is_free = |glyph: &ShapedGlyph| glyph.cluster as usize == offset && !glyph.is_tied;
            (offset == whole.start || offset == whole.end || self.glyphs.get(index).is_some_and(is_free))
                .then_some(index)
        };
        self.glyphs.get(cut(part.start)?..cut(part.end)?)
    }
}

/// What a line ends in besides its own text.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Nothing,
    Hyphen,
    Ellipsis,
}

pub(super) struct Filler<'a> {
    text: &'a str,
    styles: &'a Styles,
    options: &'a LayoutOptions<'a>,
    pub shaper: Shaper<'a>,
    pub coverage: Coverage<'a>,
    /// The glyphs of a part that was shaped by itself.
    reshaped: Vec<ShapedGlyph>,
    /// Lines may be cut, and one of the fonts is a saved cache that has drawn an ellipsis.
    redraws_cut_text: bool,
    pub filled: Filled,
}

/// The stretches of `text` between the characters that `is_end` accepts. A carriage return and a line feed are one end.
fn split(text: &str, within: Range<usize>, is_end: fn(char) -> bool) -> impl Iterator<Item = Range<usize>> {
    let mut next = Some(within.start);
    std::iter::from_fn(move || {
        let start = next?;
        let rest = &text[start..within.end];
        // Every end is a control or lies beyond ASCII, so the letters before it need no decoding.
        let plain = rest.bytes().take_while(|byte| (b' '..=b'~').contains(byte)).count();
        let found = rest[plain..].char_indices().find(|&(_, character)| is_end(character));
        let end = found.map_or(within.end, |(at, _)| start + plain + at);
        next = found.map(|(_, own)| end + if text[end..].starts_with("\r\n") { 2 } else { own.len_utf8() });
        Some(start..end)
    })
}

impl<'a> Filler<'a> {
    /// Fills all the lines of a text, up to the limit on them.
    pub fn run(
        text: &'a str,
        styles: &'a Styles,
        render: &RenderOptions,
        options: &'a LayoutOptions<'a>,
    ) -> Result<Self> {
        let ellipsis = options.ellipsis.chars().next().filter(|_| options.max_lines > 0);
        let mut filler = Self {
            redraws_cut_text: ellipsis
                .is_some_and(|ellipsis| styles.fonts.iter().any(|font| font.has_saved(ellipsis))),
            text,
            styles,
            options,
            shaper: Shaper::new(styles, render, options)?,
            coverage: Coverage::new(styles, render),
            reshaped: Vec::new(),
            filled: Filled::default(),
        };
        for bytes in split(text, 0..text.len(), ends_paragraph) {
            let paragraph = filler.shape_paragraph(bytes.clone())?;
            for stretch in split(text, bytes, ends_only_line) {
                filler.fill(&paragraph, stretch)?;
                if filler.filled.lines.len() == options.max_lines as usize {
                    return Ok(filler);
                }
            }
        }
        Ok(filler)
    }

    fn shape_paragraph(&mut self, bytes: Range<usize>) -> Result<Paragraph> {
        let style_at = |offset: usize| self.styles.at(offset);
        let (items, level) =
            itemise(self.text, bytes, self.options.direction, &style_at, &mut self.coverage)?;
        let mut glyphs = Vec::new();
        items.iter().try_for_each(|item| self.shaper.shape(self.text, item, &mut glyphs))?;
        if self.options.max_lines == 0 {
            // Hyphens and reshaping may add a few.
            memory::reserve(&mut self.filled.glyphs, glyphs.len() + glyphs.len() / 64)?;
        }
        Ok(Paragraph { level, items, glyphs })
    }

    /// Fills lines with a stretch of a paragraph that has no line end in it.
    fn fill(&mut self, paragraph: &Paragraph, mut rest: Range<usize>) -> Result<()> {
        let whole = rest.clone();
        let mut breaks = None;
        loop {
            let line = self.next_line(paragraph, rest.clone(), &whole, &mut breaks)?;
            rest.start = line.text.end;
            let is_last = self.filled.lines.len() + 1 == self.options.max_lines as usize;
            self.filled.is_truncated = is_last && !self.text[rest.start..].trim_start().is_empty();
            let line = match self.filled.is_truncated && !self.options.ellipsis.is_empty() {
                true => {
                    self.filled.glyphs.truncate(line.glyphs.start);
                    self.cut_line(paragraph, line.text.start..rest.end)?
                }
                false => line,
            };
            memory::push(&mut self.filled.lines, line)?;
            if is_last || rest.is_empty() {
                return Ok(());
            }
        }
    }

    /// Sets as many words of `rest` as fit. A word that is wider than a line is broken between graphemes.
    ///
    /// The `breaks` of the `whole` stretch are found only once a line is full.
    fn next_line(
        &mut self,
        paragraph: &Paragraph,
        rest: Range<usize>,
        whole: &Range<usize>,
        breaks: &mut Option<Breaks<'a>>,
    ) -> Result<FilledLine> {
        let mut limit = self.first_overflow(paragraph, rest.clone(), self.options.width);
        let mut steps = 0;
        loop {
            let mut is_shortest = false;
            let mut end = rest.end;
            if let Some(limit) = limit {
                let breaks = match breaks {
                    Some(breaks) => breaks,
                    None => breaks.insert(Breaks::new(self.text, whole.clone())?),
                };
                let found = breaks.last(rest.clone(), limit);
                is_shortest = found.is_none();
                end = found.unwrap_or_else(|| first_inside_word(self.text, rest.clone()));
            }
            let is_wrapped = end < rest.end;
            let is_hyphenated = is_wrapped && self.text[..end].ends_with(SOFT_HYPHEN);
            let ending = if is_hyphenated { Ending::Hyphen } else { Ending::Nothing };
            let line = FilledLine { is_wrapped, ..self.set(paragraph, rest.start..end, ending)? };
            if is_shortest || self.fits(&line) {
                return Ok(line);
            }
            limit = Some(self.step_back(&line, &mut steps));
        }
    }

    /// Sets as many graphemes of `rest` as fit with the ellipsis.
    fn cut_line(&mut self, paragraph: &Paragraph, rest: Range<usize>) -> Result<FilledLine> {
        let alone = self.set(paragraph, rest.start..rest.start, Ending::Ellipsis)?;
        self.filled.glyphs.truncate(alone.glyphs.start);
        let room = self.options.width - alone.width;
        let mut limit = self.first_overflow(paragraph, rest.clone(), room).unwrap_or(rest.end);
        let mut steps = 0;
        loop {
            let end = last_inside_word(self.text, rest.clone(), limit).unwrap_or(rest.start);
            let kept = written_length(&self.text[rest.start..end]);
            let line = self.set(paragraph, rest.start..rest.start + kept, Ending::Ellipsis)?;
            if kept == 0 || self.fits(&line) {
                return Ok(line);
            }
            limit = self.step_back(&line, &mut steps);
        }
    }

    /// The cluster of a line's first glyph that a saved cache lacks because it was cut off, as it must be again.
    fn first_cut_off(&self, line: &FilledLine) -> Option<usize> {
        let is_lacking = |glyph: &&LayoutGlyph| {
            self.styles.fonts[glyph.font as usize].was_never_drawn(glyph.glyph)
                && !glyph.is_inserted
                && !self.text[glyph.cluster as usize..].starts_with(char::is_whitespace)
                && self.styles.setting(glyph.style as usize).inline_box.is_none()
        };
        let glyphs = self.redraws_cut_text.then(|| &self.filled.glyphs[line.glyphs.clone()])?;
        glyphs.iter().filter(is_lacking).map(|glyph| glyph.cluster as usize).min()
    }

    fn fits(&self, line: &FilledLine) -> bool {
        self.options.width == 0.0
            || line.width <= self.options.width + WIDTH_SLACK && self.first_cut_off(line).is_none()
    }

    /// Takes back a line that is too long, and gives the latest place where the next try may end.
    fn step_back(&mut self, line: &FilledLine, steps: &mut usize) -> usize {
        // At the end of a line, a joining letter takes another form, which the cache may have.
        let clusters = || self.filled.glyphs[line.glyphs.clone()].iter().map(|glyph| glyph.cluster as usize);
        let held_end =
            self.first_cut_off(line).and_then(|first| clusters().filter(|&next| next > first).min());
        self.filled.glyphs.truncate(line.glyphs.start);
        *steps += 1;
        let length = line.hangs_from - line.text.start;
        let limit =
            line.text.start + if *steps > SINGLE_STEPS_BACK { length / 2 } else { length.saturating_sub(1) };
        held_end.map_or(limit, |end| end.min(limit))
    }

    /// The offset of the first writing in `rest` that lies beyond `room`, by the glyphs of the whole paragraph.
    fn first_overflow(&self, paragraph: &Paragraph, rest: Range<usize>, room: f32) -> Option<usize> {
        if self.options.width == 0.0 {
            return None;
        }
        let glyphs = paragraph
            .glyphs
            .get(paragraph.first_glyph_from(rest.start)..paragraph.first_glyph_from(rest.end))?;
        let mut used = 0.0;
        for (index, glyph) in glyphs.iter().enumerate() {
            let at = glyph.cluster as usize;
            used += if self.text.as_bytes()[at] == b'\t' { self.tab_after(used) } else { glyph.advance };
            if used > room + WIDTH_SLACK {
                // Spaces hang, but their cluster may also hold an accent or a control.
                let end = glyphs.get(index + 1).map_or(rest.end, |next| next.cluster as usize);
                if let Some(written) = self.text[at..end.max(at)].find(|own| !is_breaking_space(own)) {
                    return Some(at + written);
                }
            }
        }
        None
    }

    /// The advance of a tab that comes `pen` into its line.
    fn tab_after(&self, pen: f32) -> f32 {
        let &LayoutOptions { tab_stops, tab_width, .. } = self.options;
        // Rounding may have left the pen just short of the stop that the tab before this one led to.
        let reached = pen + if self.shaper.is_on_grid { 0.5 } else { WIDTH_SLACK };
        if let Some(&stop) = tab_stops.get(tab_stops.partition_point(|&stop| stop <= reached)) {
            return self.shaper.snapped(stop - pen);
        }
        let usual = (TAB_EMS * self.styles.setting(0).size).round().max(1.0);
        let width = if tab_width > 0.0 { tab_width } else { usual };
        self.shaper.snapped(reached - reached % width + width - pen)
    }

    /// Appends the glyphs of one line, and measures it.
    fn set(&mut self, paragraph: &Paragraph, text: Range<usize>, ending: Ending) -> Result<FilledLine> {
        let first = self.filled.glyphs.len();
        let hangs_from = text.start + written_length(&self.text[text.clone()]);
        let mut parts = parts_of_line(paragraph, text.clone(), hangs_from)?;
        let own_parts = parts.len();
        let (inserted, cluster) = self.add_ending(paragraph, &text, ending, &mut parts)?;
        for index in visual_order(&parts)? {
            let part = &parts[index];
            let mut reshaped = std::mem::take(&mut self.reshaped);
            reshaped.clear();
            let is_inserted = index >= own_parts;
            let kept = if is_inserted { None } else { paragraph.glyphs_of(&part.text) };
            if kept.is_none() {
                self.shaper.shape(if is_inserted { inserted } else { self.text }, part, &mut reshaped)?;
            }
            self.add_glyphs(part, kept.unwrap_or(&reshaped), is_inserted.then_some(cluster))?;
            self.reshaped = reshaped;
        }

        let glyphs = first..self.filled.glyphs.len();
        let is_right_to_left = paragraph.level.is_rtl();
        let (mut pen, mut hanging) = (0.0, 0.0);
        for step in 0..glyphs.len() {
            let index = if is_right_to_left { glyphs.end - 1 - step } else { first + step };
            let LayoutGlyph { cluster, is_hidden, is_inserted, .. } = self.filled.glyphs[index];
            if is_hidden && !is_inserted && self.text[cluster as usize..].starts_with('\t') {
                self.filled.glyphs[index].advance = self.tab_after(pen);
            }
            let advance = self.filled.glyphs[index].advance;
            pen += advance;
            if cluster as usize >= hangs_from && !is_inserted {
                hanging += advance;
            }
        }
        Ok(FilledLine {
            text,
            glyphs,
            width: pen - hanging,
            hangs_from,
            hanging,
            is_right_to_left,
            is_wrapped: false,
        })
    }

    /// Adds the items of a hyphen or an ellipsis to a line's. It gives their text, and the cluster that they belong to.
    fn add_ending(
        &mut self,
        paragraph: &Paragraph,
        line: &Range<usize>,
        ending: Ending,
        parts: &mut Vec<Item>,
    ) -> Result<(&'a str, usize)> {
        if ending == Ending::Nothing {
            return Ok(("", line.end));
        }
        let (own, _) = self.styles.at(if line.is_empty() { line.end } else { line.end - 1 });
        let style = if self.styles.setting(own).inline_box.is_some() { 0 } else { own };
        let is_drawable = |text: &str| {
            let has = |character| {
                self.styles.fonts_of(style).any(|font| self.styles.fonts[font].glyph_for(character).is_some())
            };
            text.chars().all(has)
        };
        let (inserted, cluster, level) = match ending {
            Ending::Hyphen => {
                let level = parts.last().map_or(paragraph.level, |word| word.level);
                (HYPHEN, line.end - SOFT_HYPHEN.len_utf8(), level)
            }
            _ if self.options.ellipsis == ELLIPSIS && !is_drawable(ELLIPSIS) && is_drawable(".") => {
                ("...", line.end, paragraph.level)
            }
            _ => (self.options.ellipsis, line.end, paragraph.level),
        };
        let direction = match self.options.direction {
            Direction::TopToBottom => Direction::TopToBottom,
            _ if level.is_rtl() => Direction::RightToLeft,
            _ => Direction::LeftToRight,
        };
        let (items, _) =
            itemise(inserted, 0..inserted.len(), direction, &|_| (style, usize::MAX), &mut self.coverage)?;
        // A hyphen lies as deep in other writing as its word does.
        memory::extend(parts, items.into_iter().map(|item| Item { level: item.level.max(level), ..item }))?;
        Ok((inserted, cluster))
    }

    /// Appends a part's glyphs from left to right. Those that were inserted all belong to one cluster.
    fn add_glyphs(&mut self, part: &Item, shaped: &[ShapedGlyph], inserted_at: Option<usize>) -> Result<()> {
        let is_sideways = self.options.is_vertical() && part.kind != Kind::Upright;
        let common = LayoutGlyph {
            font: part.font as u32,
            direction: if is_sideways { Point::new(0.0, 1.0) } else { Point::new(1.0, 0.0) },
            is_right_to_left: part.level.is_rtl(),
            is_hidden: matches!(part.kind, Kind::Tab | Kind::InlineBox),
            is_inserted: inserted_at.is_some(),
            style: part.style as u32,
            ..LayoutGlyph::default()
        };
        let first = self.filled.glyphs.len();
        let placed = shaped.iter().map(|shaped| LayoutGlyph {
            glyph: shaped.glyph,
            cluster: inserted_at.map_or(shaped.cluster, |cluster| cluster as u32),
            position: shaped.offset,
            advance: shaped.advance,
            ..common
        });
        memory::extend(&mut self.filled.glyphs, placed)?;
        let added = &mut self.filled.glyphs[first..];
        if part.level.is_rtl() {
            added.reverse();
        }
        if self.styles.has_spans() && inserted_at.is_none() {
            for glyph in added.iter_mut() {
                glyph.style = self.styles.of_grapheme(glyph.cluster as usize, part.style) as u32;
            }
        }
        let font = SizedFont { index: part.font, size: self.styles.setting(part.style).size };
        let outlines = self.styles.fonts[part.font].outline_count().unwrap_or(0);
        let is_doubtful = |glyph: u32| !(1..outlines).contains(&glyph);
        if common.is_hidden || !shaped.iter().any(|shaped| is_doubtful(shaped.glyph)) {
            return Ok(());
        }
        self.filled.may_lack_glyphs = true;
        for glyph in added.iter_mut().filter(|glyph| is_doubtful(glyph.glyph)) {
            let drawable = self.coverage.drawable(font, glyph.glyph);
            glyph.is_hidden = !drawable.has_outline;
            glyph.is_picture = drawable.picture.is_some();
        }
        Ok(())
    }
}

/// The items of one line, cut to it. Trailing spaces run in the paragraph's direction.
fn parts_of_line(paragraph: &Paragraph, line: Range<usize>, hangs_from: usize) -> Result<Vec<Item>> {
    let level = paragraph.level;
    let mut parts = Vec::new();
    for item in paragraph.items_in(line.clone()) {
        let start = item.text.start.max(line.start);
        let end = item.text.end.min(line.end);
        let middle = if item.level == level { end } else { hangs_from.clamp(start, end) };
        let both =
            [Item { text: start..middle, ..item.clone() }, Item { text: middle..end, level, ..item.clone() }];
        memory::extend(&mut parts, both.into_iter().filter(|part| !part.text.is_empty()))?;
    }
    Ok(parts)
}

/// The indices of a line's parts, from left to right.
fn visual_order(parts: &[Item]) -> Result<Vec<usize>> {
    // Each part's level, and its place in the order.
    memory::check_room(parts.len(), 2 * size_of::<usize>())?;
    Ok(BidiInfo::reorder_visual(&parts.iter().map(|part| part.level).collect::<Vec<Level>>()))
}
