//! Converts between places in a layout and byte offsets in its text, for carets, clicks and selections.
//!
//! The sides of a line's graphemes are measured when they are first needed.

use super::graphemes::grapheme_ends;
use super::spans::check_part;
use super::{Layout, LayoutGlyph, Line};
use crate::error::{Result, ensure};
use crate::memory;
use crate::shape::{Point, Rect};
use std::ops::Range;

/// Graphemes that are nearer than this abut, in pixels.
const ABUTTING: f32 = 1.0 / 64.0;

/// Where a text cursor is drawn: a stroke from `x`, `top` that runs `width` to the right and `height` down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Caret {
    /// The index of its line.
    pub line: usize,
    /// Its position across, or the left side of its column.
    pub x: f32,
    /// The top of its line, or its position down a column.
    pub top: f32,
    /// The height of its line. In a column it is 0, and on a path it may be negative.
    pub height: f32,
    /// The width of its column. In a level line it is 0, and on a path it may be negative.
    pub width: f32,
}

/// A grapheme: its bytes, and how far along its line it begins and ends. An ellipsis is one without bytes.
#[derive(Clone, Debug)]
pub(super) struct Stop {
    pub text: Range<usize>,
    leading: f32,
    trailing: f32,
    pub style: usize,
    /// It shares its glyphs with the grapheme before it.
    pub is_inside_ligature: bool,
}

impl Stop {
    pub fn extent(&self) -> Range<f32> {
        self.leading.min(self.trailing)..self.leading.max(self.trailing)
    }

    /// Takes in the cluster that follows it in the text.
    fn extend(&mut self, next: &Self) {
        let (own, other) = (self.extent(), next.extent());
        let ends = (own.start.min(other.start), own.end.max(other.end));
        let is_reversed = self.trailing < self.leading || next.trailing < next.leading;
        (self.leading, self.trailing) = if is_reversed { (ends.1, ends.0) } else { ends };
        self.text.end = next.text.end;
    }
}

impl Line {
    /// The offset of each of its `glyphs`' clusters, ascending, and then its own end.
    pub(super) fn cluster_starts(&self, glyphs: &[LayoutGlyph]) -> Result<Vec<usize>> {
        let mut starts =
            memory::collect(glyphs.iter().map(|glyph| glyph.cluster as usize).chain([self.text.end]))?;
        starts.sort_unstable();
        Ok(starts)
    }
}

/// Puts extents in order along a line, and joins those that abut and have the same label.
pub(super) fn joined_extents<T: PartialEq>(mut extents: Vec<(Range<f32>, T)>) -> Vec<(Range<f32>, T)> {
    extents.sort_unstable_by(|a, b| a.0.start.total_cmp(&b.0.start).then(a.0.end.total_cmp(&b.0.end)));
    extents.dedup_by(|(next, next_label), (kept, label)| {
        let is_joined = next_label == label && next.start <= kept.end + ABUTTING;
        if is_joined {
            kept.end = kept.end.max(next.end);
        }
        is_joined
    });
    extents
}

impl Layout {
    /// A line's graphemes in the order of the text.
    pub(super) fn stops(&self, line: usize) -> Result<&[Stop]> {
        let kept = &self.details[line].stops;
        Ok(match kept.get() {
            Some(stops) => stops,
            None => self.measure_stops(&self.lines[line]).map(|stops| kept.get_or_init(|| stops))?,
        })
    }

    /// A line's clusters in the order of the text.
    fn measure_clusters(&self, line: &Line) -> Result<Vec<Stop>> {
        let glyphs = &self.glyphs[line.glyphs.clone()];
        let starts = line.cluster_starts(glyphs)?;
        let mut clusters = memory::with_capacity(glyphs.len())?;
        let mut pen = f64::from(line.start);
        for cluster in glyphs.chunk_by(|a, b| a.cluster == b.cluster) {
            let start = cluster[0].cluster as usize;
            let end = starts.get(starts.partition_point(|&other| other <= start)).copied().unwrap_or(start);
            let left = pen as f32;
            pen += cluster.iter().map(|glyph| f64::from(glyph.advance)).sum::<f64>();
            let (leading, trailing) =
                if cluster[0].is_right_to_left { (pen as f32, left) } else { (left, pen as f32) };
            clusters.push(Stop {
                text: start..end,
                leading,
                trailing,
                style: cluster[0].style as usize,
                is_inside_ligature: false,
            });
        }
        clusters.sort_unstable_by_key(|cluster| cluster.text.start);
        Ok(clusters)
    }

    /// The clusters of one grapheme are joined, and a ligature's width is shared equally among its graphemes.
    fn measure_stops(&self, line: &Line) -> Result<Vec<Stop>> {
        let ends =
            memory::collect(grapheme_ends(&self.text[line.text.clone()]).map(|end| line.text.start + end))?;
        let mut clusters = self.measure_clusters(line)?;
        clusters.dedup_by(|next, kept| {
            let is_same_grapheme =
                kept.text.start == next.text.start || ends.binary_search(&next.text.start).is_err();
            if is_same_grapheme {
                kept.extend(next);
            }
            is_same_grapheme
        });
        let mut stops = memory::with_capacity(clusters.len())?;
        for Stop { text, leading, trailing, style, .. } in clusters {
            let later = &ends[ends.partition_point(|&end| end <= text.start)..];
            let inner = &later[..later.partition_point(|&end| end < text.end)];
            let side = |part: usize| leading + (trailing - leading) * part as f32 / (inner.len() + 1) as f32;
            let mut start = text.start;
            for (part, &end) in inner.iter().chain([&text.end]).enumerate() {
                let style = if part == 0 { style } else { self.styles.of_grapheme(start, style) };
                let (leading, trailing) = (side(part), side(part + 1));
                let stop = Stop { text: start..end, leading, trailing, style, is_inside_ligature: part > 0 };
                memory::push(&mut stops, stop)?;
                start = end;
            }
        }
        Ok(stops)
    }

    /// The caret before the grapheme at a byte offset. The text's length gives the caret at its end, and text that was
    /// cut off has its carets at the cut.
    pub fn caret(&self, offset: usize) -> Result<Caret> {
        ensure!(
            self.text.is_char_boundary(offset),
            InvalidArgument,
            "offset {offset} is not at a character of the text"
        );
        let index = self.lines.partition_point(|line| line.text.start <= offset) - 1;
        let line = &self.lines[index];
        let stops = self.stops(index)?;
        let is_before = |stop: &Stop| stop.text.end <= offset && !stop.text.is_empty();
        let following = stops.get(stops.partition_point(is_before)).map(|stop| stop.leading);
        let along = following.or(stops.last().map(|stop| stop.trailing)).unwrap_or(line.left);
        let mut ends =
            [line.top, line.top + line.height].map(|across| self.frame.place(Point::new(along, across)));
        if self.frame.is_vertical() {
            ends.reverse();
        }
        let Point { x: width, y: height } = ends[1] - ends[0];
        Ok(Caret { line: index, x: ends[0].x, top: ends[0].y, height, width })
    }

    /// The byte offset of the caret position nearest to a point.
    pub fn hit_test(&self, point: Point) -> Result<usize> {
        let first = &self.lines[0];
        let Point { x, y } = self.frame.locate(point.checked()?, first.left + 0.5 * first.width);
        let index = self.lines.partition_point(|line| line.top <= y).saturating_sub(1);
        let gap = |stop: &&Stop| (stop.extent().start - x).max(x - stop.extent().end);
        let Some(stop) = self.stops(index)?.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))) else {
            return Ok(self.lines[index].text.start);
        };
        // The end of a wrapped line is also the start of the next, where its caret would be drawn.
        let wraps = self.lines.get(index + 1).is_some_and(|next| next.text.start == stop.text.end);
        let is_before = wraps || (x - stop.leading).abs() <= (x - stop.trailing).abs();
        Ok(if is_before { stop.text.start } else { stop.text.end })
    }

    /// The rectangles, with y down, that cover every grapheme which has some of these bytes. A line has more than one
    /// if its direction changes, and on a path each grapheme has its own.
    pub fn selection(&self, text: Range<usize>) -> Result<Vec<Rect>> {
        check_part(&self.text, &text, format_args!("the selection"))?;
        let mut rects = Vec::new();
        if text.is_empty() {
            return Ok(rects);
        }
        let first = self.lines.partition_point(|line| line.text.start <= text.start) - 1;
        for (index, line) in
            self.lines.iter().enumerate().skip(first).take_while(|(_, line)| line.text.start < text.end)
        {
            // An ellipsis stands for all the text after it.
            let is_selected = |stop: &&Stop| {
                stop.text.start < text.end && (stop.text.end > text.start || stop.text.is_empty())
            };
            let label = |stop: &Stop| if self.frame.is_bent() { stop.text.start } else { 0 };
            let selected =
                self.stops(index)?.iter().filter(is_selected).map(|stop| (stop.extent(), label(stop)));
            let extents =
                joined_extents(memory::collect(selected)?).into_iter().filter(|(along, _)| !along.is_empty());
            let straight =
                extents.map(|(along, _)| Rect::new(along.start, line.top, along.end, line.top + line.height));
            memory::extend(&mut rects, straight.map(|rect| self.frame.place_rect(rect)))?;
        }
        Ok(rects)
    }
}
