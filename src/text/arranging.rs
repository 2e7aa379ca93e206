//! Makes a layout of filled lines: stacks them, aligns them, and moves their glyphs from offsets to places.

use super::course::Course;
use super::frame::Frame;
use super::lines::{FilledLine, Filler, HYPHEN};
use super::scripts::is_invisible;
use super::spans::Styles;
use super::{Align, InlineBox, Layout, LayoutGlyph, LayoutOptions, Line, PlacedBox};
use crate::error::Result;
use crate::font::LineRows;
use crate::limits::MAX_MISSING_PER_CLUSTER;
use crate::memory;
use crate::render::RenderOptions;
use crate::shape::{Point, Rect};
use std::ops::Range;

/// How far something reaches above and below a baseline, and the gap that it wants to the next line.
#[derive(Clone, Copy, Default)]
struct Reach {
    ascent: f32,
    descent: f32,
    gap: f32,
}

impl Reach {
    fn max(self, other: Self) -> Self {
        Self {
            ascent: self.ascent.max(other.ascent),
            descent: self.descent.max(other.descent),
            gap: self.gap.max(other.gap),
        }
    }
}

impl Layout {
    pub(super) fn arranged(
        text: &str,
        styles: Styles,
        render: RenderOptions,
        options: &LayoutOptions<'_>,
    ) -> Result<Self> {
        let course = options.path.map(|path| Course::new(path, options.path_offset)).transpose()?;
        let Filler { filled, shaper, .. } = Filler::run(text, &styles, &render, options)?;
        let is_on_grid = shaper.is_on_grid;
        let length = match &course {
            _ if options.width > 0.0 => options.width,
            Some(course) => course.length(),
            None => filled.lines.iter().map(|line| line.width).fold(0.0, f32::max),
        };
        let mut layout = Self {
            text: text.to_owned(),
            styles,
            render,
            glyphs: filled.glyphs,
            lines: memory::with_capacity(filled.lines.len())?,
            columns: Vec::new(),
            details: memory::filled(filled.lines.len(), Default::default())?,
            frame: Frame::Level,
            inline_boxes: Vec::new(),
            missing: Vec::new(),
            length,
            is_truncated: filled.is_truncated,
        };
        for line in &filled.lines {
            layout.add_line(line, options, is_on_grid)?;
        }
        if filled.may_lack_glyphs {
            layout.note_missing(options.ellipsis)?;
        }
        layout.place_inline_boxes(options.is_vertical())?;
        match course {
            Some(course) => layout.bend(course),
            None if options.is_vertical() => layout.turn()?,
            None => {}
        }
        Ok(layout)
    }

    /// Puts a line under the others.
    fn add_line(&mut self, filled: &FilledLine, options: &LayoutOptions<'_>, is_on_grid: bool) -> Result<()> {
        let top = self.depth();
        let LineRows { above_baseline, height } = self.rows_of(filled, options);
        let baseline = top + above_baseline;
        let glyphs = &mut self.glyphs[filled.glyphs.clone()];
        let snap = |length: f32| if is_on_grid { length.round() } else { length };
        let mut width = filled.width;
        let mut spare = self.length - width;
        // Rounding up would make the line longer than the width.
        let filling = if is_on_grid { spare.floor() } else { spare };
        if options.align == Align::Justify
            && filled.is_wrapped
            && spare > 0.0
            && justify(&self.text, glyphs, filled.text.start..filled.hangs_from, |share| {
                snap(filling * share)
            })?
        {
            width += filling;
            spare = 0.0;
        }
        let left = snap(match options.align {
            Align::Center => 0.5 * spare,
            Align::Right => spare,
            Align::Start | Align::Justify if filled.is_right_to_left => spare,
            _ => 0.0,
        });
        let start = left - if filled.is_right_to_left { filled.hanging } else { 0.0 };
        // Summing in f32 would drift along a line of thousands of glyphs.
        let mut pen = f64::from(start);
        for glyph in glyphs {
            glyph.position += Point::new(pen as f32, baseline);
            pen += f64::from(glyph.advance);
        }
        let (text, glyphs) = (filled.text.clone(), filled.glyphs.clone());
        self.lines.push(Line { text, glyphs, left, width, top, height, baseline, start });
        Ok(())
    }

    /// A line is as tall as the first font and all that it holds. One of a fixed height centres only the first font.
    fn rows_of(&self, line: &FilledLine, options: &LayoutOptions<'_>) -> LineRows {
        let is_vertical = options.is_vertical();
        let own = Reach::default().max(self.reach(0, 0, is_vertical));
        if options.line_height > 0.0 {
            // A fraction of a pixel is spread over the lines, which lie on whole rows.
            let bottom = (f64::from(options.line_height) * (self.lines.len() + 1) as f64).round() as f32;
            let gap = options.line_height - own.ascent - own.descent;
            return LineRows {
                height: bottom - self.depth(),
                ..LineRows::new(own.ascent, own.descent, gap, 1.0)
            };
        }
        let is_uniform = self.styles.fonts.len() == 1 && !self.styles.has_spans();
        let others = if is_uniform { &[] } else { &self.glyphs[line.glyphs.clone()] };
        let runs = others.chunk_by(|a, b| (a.font, a.style) == (b.font, b.style));
        let reaches = runs.map(|run| self.reach(run[0].font as usize, run[0].style as usize, is_vertical));
        let Reach { ascent, descent, gap } = reaches.fold(own, Reach::max);
        LineRows::new(ascent, descent, gap, options.line_spacing)
    }

    fn reach(&self, font: usize, style: usize, is_vertical: bool) -> Reach {
        let setting = self.styles.setting(style);
        let font = &self.styles.fonts[font];
        let size = setting.size;
        let metrics =
            if font.may_draw_pictures(&self.render) { font.metrics_at(size) } else { font.metrics() };
        let (ascent, descent, gap) = match setting.inline_box {
            Some(room) => (if is_vertical { room.width } else { room.height }, 0.0, 0.0),
            None => (metrics.ascender * size, -metrics.descender * size, metrics.line_gap * size),
        };
        let [ascent, descent] = if is_vertical { [0.5 * (ascent + descent); 2] } else { [ascent, descent] };
        Reach { ascent: ascent + setting.baseline_shift, descent: descent - setting.baseline_shift, gap }
    }

    fn place_inline_boxes(&mut self, is_vertical: bool) -> Result<()> {
        if !self.styles.has_spans() {
            return Ok(());
        }
        let boxes = self.glyphs.iter().filter_map(|glyph| {
            let InlineBox { width, height } = self.styles.setting(glyph.style as usize).inline_box?;
            let Point { x, y } = glyph.position;
            let rect = match is_vertical {
                true => Rect::new(x, y - 0.5 * width, x + height, y + 0.5 * width),
                false => Rect::new(x, y - height, x + width, y),
            };
            Some(PlacedBox { span: glyph.span()?, rect })
        });
        memory::extend(&mut self.inline_boxes, boxes)
    }

    fn note_missing(&mut self, ellipsis: &str) -> Result<()> {
        let is_lacking = |glyph: &&LayoutGlyph| {
            (glyph.glyph == 0 || !glyph.is_drawn())
                && self.styles.setting(glyph.style as usize).inline_box.is_none()
        };
        for (index, line) in self.lines.iter().enumerate() {
            let is_cut = self.is_truncated && index + 1 == self.lines.len() && !ellipsis.is_empty();
            let ending = if is_cut { ellipsis } else { HYPHEN };
            let glyphs = &self.glyphs[line.glyphs.clone()];
            let mut clusters = Vec::new();
            for glyph in glyphs.iter().filter(is_lacking) {
                if clusters.is_empty() {
                    clusters = line.cluster_starts(glyphs)?;
                }
                let start = glyph.cluster as usize;
                let shown = match glyph.is_inserted {
                    true => ending,
                    false => &self.text[start..clusters[clusters.partition_point(|&other| other <= start)]],
                };
                let font = &self.styles.fonts[glyph.font as usize];
                let lacks =
                    |&character: &char| font.glyph_for(character).is_none_or(|own| own == glyph.glyph);
                let shown = shown.chars().take(MAX_MISSING_PER_CLUSTER);
                memory::extend(
                    &mut self.missing,
                    shown.filter(|&character| !is_invisible(character)).filter(lacks),
                )?;
            }
        }
        self.missing.sort_unstable();
        self.missing.dedup();
        Ok(())
    }
}

/// Widens the gaps between a line's words, and says whether it has any. `spare` gives a share of the room to fill.
fn justify(
    text: &str,
    glyphs: &mut [LayoutGlyph],
    writing: Range<usize>,
    spare: impl Fn(f32) -> f32,
) -> Result<bool> {
    // Three lists of glyphs, which grow by doubling.
    memory::check_room(glyphs.len(), 6 * size_of::<usize>())?;
    let ends_cluster =
        |&index: &usize| glyphs.get(index + 1).is_none_or(|next| next.cluster != glyphs[index].cluster);
    // Wider gaps before a tab would move what follows it off its stop.
    let stretched = writing.start + text[writing.clone()].rfind('\t').map_or(0, |tab| tab + 1)..writing.end;
    let written: Vec<usize> = (0..glyphs.len())
        .filter(|&index| stretched.contains(&(glyphs[index].cluster as usize)))
        .filter(ends_cluster)
        .collect();
    let starting = |wanted: fn(char) -> bool| -> Vec<usize> {
        let before_last = written.iter().rev().skip(1).copied();
        before_last.filter(|&index| text[glyphs[index].cluster as usize..].starts_with(wanted)).collect()
    };
    // Chinese and Japanese have no spaces, and are spread between their characters.
    let mut gaps = starting(|character| matches!(character, ' ' | '\u{A0}'));
    gaps.extend(starting(|character| matches!(character, '\u{2E80}'..='\u{9FFF}' | '\u{FF00}'..='\u{FFEF}')));
    let given = |count: usize| spare(count as f32 / gaps.len() as f32);
    for (count, &index) in gaps.iter().enumerate() {
        glyphs[index].advance += given(count + 1) - given(count);
    }
    Ok(!gaps.is_empty())
}
