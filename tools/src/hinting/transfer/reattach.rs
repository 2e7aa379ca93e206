//! Sees to it that no point hangs from one that nothing has placed.

use super::hint::{Fate, Hint};
use crate::hinting::vtt::{Argument, Axis, Statement, Verb};
use crate::sfnt::Glyph;

/// Stands for a parent that the target does not have.
pub(super) const LOST: u16 = u16::MAX;

/// Which points the statements so far have placed.
pub(super) struct Placed<'a> {
    glyph: &'a Glyph,
    flags: Vec<[bool; 2]>,
    /// On each axis, the lowest and the highest placed point of the outline, with their coordinates.
    ends: [Option<[(i32, u16); 2]>; 2],
    is_smoothed: [bool; 2],
    /// The parent that a dropped statement would have given each point.
    former_parents: Vec<[Option<u16>; 2]>,
}

impl<'a> Placed<'a> {
    /// The rasteriser itself places the side-bearing points.
    pub fn new(glyph: &'a Glyph) -> Self {
        let mut flags = vec![[false; 2]; glyph.points.len()];
        flags.extend([[true; 2]; 2]);
        Self {
            glyph,
            former_parents: vec![[None; 2]; flags.len()],
            flags,
            ends: [None; 2],
            is_smoothed: [false; 2],
        }
    }

    pub fn contains(&self, point: u16, axis: Axis) -> bool {
        self.flags.get(usize::from(point)).is_some_and(|flags| flags[axis as usize])
    }

    pub fn record(&mut self, statement: &Statement) {
        for &axis in statement.axes() {
            if statement.verb == Verb::Smooth
                && !std::mem::replace(&mut self.is_smoothed[axis as usize], true)
            {
                (0..=u16::MAX).take(self.glyph.points.len()).for_each(|point| self.place(point, axis));
            }
            statement.children().for_each(|child| self.place(child, axis));
        }
    }

    fn place(&mut self, number: u16, axis: Axis) {
        let Some(&point) = self.glyph.points.get(usize::from(number)) else { return };
        self.flags[usize::from(number)][axis as usize] = true;
        let here = (point.on(axis), number);
        let [low, high] = self.ends[axis as usize].get_or_insert([here; 2]);
        (*low, *high) = (here.min(*low), here.max(*high));
    }

    fn record_dropped(&mut self, statement: &Statement) {
        let (&[axis], Some(parent)) = (statement.axes(), statement.parents().next()) else {
            return;
        };
        for child in statement.children() {
            self.former_parents
                .get_mut(usize::from(child))
                .into_iter()
                .for_each(|slot| slot[axis as usize] = Some(parent));
        }
    }

    fn level(&self, point: u16, axis: Axis) -> Option<i32> {
        self.glyph.point(point).map(|point| point.on(axis))
    }

    /// The lowest and the highest placed point, if `point` lies between them.
    pub fn around(&self, point: u16, axis: Axis) -> Option<[u16; 2]> {
        let [low, high] = self.ends[axis as usize]?;
        let level = self.level(point, axis)?;
        (low.0 < level && level < high.0).then_some([low.1, high.1])
    }

    fn level_with(&self, point: u16, axis: Axis) -> Option<u16> {
        let level = self.level(point, axis)?;
        let mut points = (0..=u16::MAX).zip(&self.glyph.points);
        points
            .find(|&(number, &other)| other.on(axis) == level && self.contains(number, axis))
            .map(|found| found.0)
    }

    fn ancestor(&self, point: u16, axis: Axis) -> Option<u16> {
        let chain = std::iter::successors(Some(point), |&point| {
            self.former_parents.get(usize::from(point))?[axis as usize]
        });
        chain.take(self.flags.len()).find(|&point| self.contains(point, axis))
    }
}

pub(super) fn reattach(hints: &mut Vec<Hint>, glyph: &Glyph) {
    let mut placed = Placed::new(glyph);
    let mut index = 0;
    while let Some(hint) = hints.get_mut(index) {
        index += 1;
        let sequel = if hint.is_active() { mend(hint, &placed) } else { None };
        match hint.fate {
            Fate::Dropped(_) => placed.record_dropped(&hint.statement),
            Fate::Unmatched(_) => {}
            _ => placed.record(&hint.statement),
        }
        hints.splice(index..index, sequel);
    }
}

/// Gives a hint placed parents. Children that it can no longer hold come back as a hint to follow it.
fn mend(hint: &mut Hint, placed: &Placed) -> Option<Hint> {
    let statement = &hint.statement;
    let is_loose = |&point: &u16| statement.axes().iter().any(|&axis| !placed.contains(point, axis));
    let loose = statement.parents().find(is_loose);
    match (statement.verb, statement.axes(), loose) {
        (Verb::Interpolate | Verb::IPAnchor, &[axis], _) => {
            mend_interpolation(hint, placed, axis, loose.is_some())
        }
        (_, &[axis], Some(parent)) => mend_link(hint, placed, axis, parent),
        (_, _, Some(parent)) => {
            hint.fate = Fate::Dropped(format!("nothing places point {parent}"));
            None
        }
        (_, _, None) => None,
    }
}

fn mend_link(hint: &mut Hint, placed: &Placed, axis: Axis, parent: u16) -> Option<Hint> {
    hint.mark_changed("nothing places its parent".into());
    let twin = placed.level_with(parent, axis);
    let Some(parent) = twin.or_else(|| placed.ancestor(parent, axis)) else {
        let children: Vec<u16> = hint.statement.children().collect();
        hint.statement = Statement::along(axis, Verb::Anchor, &children[..1]);
        return (children.len() > 1)
            .then(|| Hint::new(Statement::along(axis, Verb::Shift, &children), hint.fate.clone()));
    };
    hint.statement.arguments[0] = Argument::Point(parent);
    if twin.is_none() {
        hint.statement.release_value();
        hint.statement.arguments.retain(|argument| !matches!(argument, Argument::Minimum(_)));
    }
    None
}

fn mend_interpolation(hint: &mut Hint, placed: &Placed, axis: Axis, is_loose: bool) -> Option<Hint> {
    let mut points: Vec<u16> = hint.statement.points().collect();
    let last = points.len() - 1;
    if !is_loose && placed.level(points[0], axis) != placed.level(points[last], axis) {
        return None;
    }
    hint.mark_changed("its parents do not hold it".into());
    if let Some(parents) = placed.around(points[1], axis) {
        [points[0], points[last]] = parents;
        hint.statement = Statement::along(axis, hint.statement.verb, &points);
        return None;
    }
    let rest = Statement::along(axis, hint.statement.verb, &[&points[..1], &points[2..]].concat());
    hint.statement = Statement::along(axis, Verb::Anchor, &points[1..2]);
    rest.is_well_formed().then(|| Hint::new(rest, hint.fate.clone()))
}
