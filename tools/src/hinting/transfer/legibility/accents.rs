//! Builds a dot or an accent up from its letter, where it hung from a height and grew into the letter.
//!
//! The accent's near side is put at least a pixel from the band beneath it, and the accent's own hints are turned to
//! start from there.

use super::sections::Run;
use crate::hinting::transfer::bands::{Band, bands, is_small};
use crate::hinting::transfer::draft::{Fate, Hint, end_of_vertical_hints};
use crate::hinting::vtt::{Argument, Axis, Minimum, Statement, Verb};
use crate::sfnt::Glyph;

/// In ems: a placed point this near to the side of its band stands for that side.
const NEAR_SIDE: f32 = 0.03;

/// An accent, and the band that it is built on.
#[derive(PartialEq)]
pub(super) struct Stack {
    base: Band,
    accent: Band,
}

/// The accents that these closed gaps part from their bases, the nearest to the baseline first.
pub(super) fn closed_stacks<'a>(glyph: &Glyph, em: f32, closed: impl Iterator<Item = &'a Run>) -> Vec<Stack> {
    let bands = bands(glyph);
    let band_of = |point: u16| bands.iter().find(|band| band.contains(&glyph.points[usize::from(point)].y));
    let mut stacks = Vec::new();
    for run in closed.filter(|run| !run.is_ink) {
        let (Some(lower), Some(upper)) = (band_of(run.low.points[1]), band_of(run.high.points[1])) else {
            continue;
        };
        // What stands on the baseline stays there, so an accent is whichever band is further from it.
        let is_above = *lower.end() > 0;
        let [base, accent] = if is_above { [lower, upper] } else { [upper, lower] }.map(Band::clone);
        let stack = Stack { base, accent };
        if lower != upper && is_small(&stack.accent, em) && !stacks.contains(&stack) {
            stacks.push(stack);
        }
    }
    stacks.sort_by_key(|stack| stack.accent.start().abs());
    stacks
}

impl Stack {
    /// The hints with the accent built on its base. Absent if nothing holds the two facing sides, or if a hint ties
    /// the accent to the rest of the glyph in another way. `size` is one at which the gap closes.
    pub fn rebuilt(&self, hints: &[Hint], glyph: &Glyph, em: f32, size: u16) -> Option<Vec<Hint>> {
        let is_in_accent =
            |point: u16| glyph.point(point).is_some_and(|point| self.accent.contains(&point.y));
        let end = end_of_vertical_hints(hints);
        let mut result = Vec::new();
        let mut own = Vec::new();
        // The interpolations of the letter that have an end on the accent, which is now placed after them.
        let mut leaning = Vec::new();
        for hint in &hints[..end] {
            let statement = &hint.statement;
            let is_vertical = hint.is_active() && statement.axis == Some(Axis::Y);
            if !is_vertical || !statement.points().any(is_in_accent) {
                result.push(hint.clone());
            } else if statement.children().all(is_in_accent) {
                own.push(hint.clone());
            } else if statement.parents().count() == 2 && !statement.children().any(is_in_accent) {
                leaning.push(result.len());
                result.push(hint.clone());
            } else {
                return None;
            }
        }
        let is_above = self.accent.start() > self.base.end();
        let base_side = if is_above { self.base.end() } else { self.base.start() };
        let accent_side = if is_above { self.accent.start() } else { self.accent.end() };
        let on_base = placed_near(&result, glyph, *base_side, em)?;
        let near = placed_near(&own, glyph, *accent_side, em).or_else(|| point_at(glyph, *accent_side))?;
        let reason =
            format!("the accent meets its letter at {size} ppem, so it is built from point {on_base}");
        for index in leaning {
            let hint = &mut result[index];
            hint.statement
                .points_mut()
                .filter(|point| is_in_accent(**point))
                .for_each(|point| *point = on_base);
            hint.mark_changed(reason.clone());
        }
        result.push(Hint::new(at_least_a_pixel(on_base, near), Fate::Generated));
        result.extend(turned(own, near, glyph, &reason, is_in_accent));
        result.extend_from_slice(&hints[end..]);
        Some(result)
    }
}

/// An accent's own hints, made to start from the point `near`, which is placed before them.
fn turned(
    mut hints: Vec<Hint>,
    near: u16,
    glyph: &Glyph,
    reason: &str,
    is_in_accent: impl Fn(u16) -> bool,
) -> Vec<Hint> {
    // The hint that reached the near side across the accent now runs the other way, and keeps its control value.
    let crossing = hints.iter().map(|hint| &hint.statement).find(|statement| {
        statement.children().eq([near])
            && statement.points().count() == 2
            && statement.parents().all(&is_in_accent)
    });
    let reversed = crossing.cloned().map(|mut statement| {
        statement.arguments.swap(0, 1);
        statement
    });
    for hint in &mut hints {
        let statement = &mut hint.statement;
        let Some(child) = statement.children().next() else { continue };
        if statement.children().eq([near]) {
            hint.fate = Fate::Dropped(reason.to_owned());
        } else if statement.children().any(|child| child == near) {
            statement.arguments.retain(|argument| *argument != Argument::Point(near));
        } else if statement.children().count() == 1 && !statement.parents().any(&is_in_accent) {
            *statement = match &reversed {
                Some(reversed) if reversed.children().eq([child]) => reversed.clone(),
                _ if is_level(glyph, near, child) => Statement::along(Axis::Y, Verb::Shift, &[near, child]),
                _ => at_least_a_pixel(near, child),
            };
            hint.mark_changed(reason.to_owned());
        }
    }
    hints
}

fn is_level(glyph: &Glyph, first: u16, second: u16) -> bool {
    glyph.point(first).map(|point| point.y) == glyph.point(second).map(|point| point.y)
}

fn at_least_a_pixel(parent: u16, child: u16) -> Statement {
    Statement::along(Axis::Y, Verb::Dist, &[parent, child]).with(Argument::Minimum(Minimum::OnePixel))
}

/// Of the points that `hints` place vertically, the nearest to `level`, if it is near.
fn placed_near(hints: &[Hint], glyph: &Glyph, level: i32, em: f32) -> Option<u16> {
    let distance = |point: &u16| glyph.point(*point).map_or(u32::MAX, |point| point.y.abs_diff(level));
    let vertical = hints.iter().filter(|hint| hint.is_active() && hint.places_in_y());
    let nearest = vertical.flat_map(|hint| hint.statement.children()).min_by_key(distance)?;
    (distance(&nearest) as f32 <= NEAR_SIDE * em).then_some(nearest)
}

/// The leftmost point at `level`, on the curve if there is one.
fn point_at(glyph: &Glyph, level: i32) -> Option<u16> {
    let at_level = (0..=u16::MAX).zip(&glyph.points).filter(|(_, point)| point.y == level);
    let (number, _) = at_level.min_by_key(|&(number, point)| (!glyph.is_on_curve(number), point.x))?;
    Some(number)
}
