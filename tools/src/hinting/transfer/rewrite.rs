//! Renumbers a source glyph's Talk for a target glyph.

use super::Draft;
use super::hint::{Fate, Hint};
use super::reattach::{LOST, reattach};
use crate::hinting::matching::Correspondence;
use crate::hinting::vtt::talk::Item;
use crate::hinting::vtt::{Argument, Axis, LINE_END, Statement, Talk, Verb};
use crate::hinting::vtt::{Participant, Role};
use crate::sfnt::Glyph;

/// How much further from its line, in ems, an aligned point may lie in the target than in the source.
const ALIGN_SLACK: f32 = 0.01;
/// Real chains of parents are a few links long.
const MAX_ANCESTORS: usize = 16;

/// Two glyphs and their match.
pub(super) struct Pair<'a> {
    pub source: &'a Glyph,
    pub target: &'a Glyph,
    pub correspondence: &'a Correspondence,
    /// From the source's units to the target's.
    pub scale: f32,
    pub target_em: f32,
    /// The two are the same drawing, whatever their numbering.
    pub is_unchanged: bool,
    /// Their numbering and the font program are the same too, so raw code still holds.
    pub keeps_code: bool,
    /// The comments hold no numbers that have gone stale.
    pub keeps_remarks: bool,
}

/// How a source point was placed on one axis.
#[derive(Clone, Copy, Default)]
struct Placement<'a> {
    by: Option<&'a Statement>,
    /// The target point that was placed in its stead.
    stand_in: Option<u16>,
}

struct Rewriter<'a> {
    pair: &'a Pair<'a>,
    placements: Vec<[Placement<'a>; 2]>,
    /// For each target point, the source point that it was first placed for.
    placed_for: Vec<[Option<u16>; 2]>,
    hints: Vec<Hint>,
}

/// Gives the target's hints, with the number of deltas left out and the comments that follow the last hint.
pub(super) fn rewrite(talk: &Talk, pair: &Pair) -> Draft {
    let mut rewriter = Rewriter {
        pair,
        placements: vec![Default::default(); pair.source.points.len() + 2],
        placed_for: vec![[None; 2]; pair.target.points.len() + 2],
        hints: Vec::with_capacity(talk.items.len() / 2 + 1),
    };
    let mut deltas = 0;
    let mut remarks = String::new();
    for item in &talk.items {
        let first = rewriter.hints.len();
        match item {
            // Numbers in comments are the source's glyph ids, points and values.
            Item::Trivia(text)
                if text.contains('*')
                    && (pair.keeps_remarks || !text.bytes().any(|byte| byte.is_ascii_digit())) =>
            {
                remarks.extend([text.trim(), LINE_END]);
            }
            Item::Trivia(_) => {}
            Item::Invalid(text, problem) => {
                remarks += &(crate::hinting::vtt::comment(&format!(
                    "{text} -- unreadable in the source: {}",
                    problem.message
                )) + LINE_END);
            }
            Item::Statement(statement) if statement.verb == Verb::Quit => break,
            Item::Statement(statement) if matches!(statement.verb, Verb::Delta(_)) && !pair.is_unchanged => {
                deltas += 1
            }
            Item::Statement(statement) => rewriter.take(statement),
        }
        if let Some(hint) = rewriter.hints.get_mut(first) {
            hint.remarks = std::mem::take(&mut remarks);
        }
    }
    if !pair.is_unchanged {
        reattach(&mut rewriter.hints, pair.target);
    }
    Draft { hints: rewriter.hints, deltas_dropped: deltas, closing_remarks: remarks, ..Draft::default() }
}

fn keep_children(statement: &Statement, keep: impl Fn(u16) -> bool) -> Statement {
    let mut narrowed = statement.clone();
    let unwanted: Vec<usize> = statement
        .participants()
        .filter(|each| each.role == Role::Child && !keep(each.point))
        .map(|each| each.index)
        .collect();
    let mut index = 0;
    narrowed.arguments.retain(|argument| {
        let is_point = matches!(argument, Argument::Point(_) | Argument::Directed(..));
        index += usize::from(is_point);
        !is_point || !unwanted.contains(&(index - 1))
    });
    narrowed
}

impl<'a> Rewriter<'a> {
    fn partner(&self, point: u16, axis: Option<Axis>) -> Option<u16> {
        let Pair { source, target, correspondence, is_unchanged, .. } = self.pair;
        match (usize::from(point).checked_sub(source.points.len()), axis) {
            (Some(side), _) => u16::try_from(target.points.len() + side).ok().filter(|_| side < 2),
            (None, Some(axis)) if !is_unchanged => correspondence.partner_on_axis(point, axis as usize),
            (None, _) => correspondence.partner(point),
        }
    }

    fn placement(&self, point: u16, axis: Axis) -> Placement<'a> {
        self.placements.get(usize::from(point)).map_or_else(Placement::default, |both| both[axis as usize])
    }

    /// The target point for a parent. One that the source placed must have been placed in the target too.
    fn parent(&self, point: u16, axis: Axis) -> Option<u16> {
        let placement = self.placement(point, axis);
        if placement.by.is_some() { placement.stand_in } else { self.partner(point, Some(axis)) }
    }

    fn refuse(&mut self, statement: Statement, reason: String) {
        self.hints.push(Hint::new(statement, Fate::Unmatched(reason)));
    }

    fn take(&mut self, statement: &'a Statement) {
        let places = statement.children().next().is_some();
        match (statement.verb, statement.axes()) {
            (Verb::Asm | Verb::Inline | Verb::Call, _) if !self.pair.keeps_code => {
                self.refuse(statement.clone(), "raw code cannot be renumbered".into());
            }
            (_, &[axis]) if places && !self.pair.is_unchanged => self.place(statement, axis, Fate::Kept, 0),
            (Verb::Align, _) if !self.pair.is_unchanged => self.align(statement),
            _ => self.renumber(statement),
        }
        for &axis in statement.axes() {
            for child in statement.children() {
                if let Some(both) = self.placements.get_mut(usize::from(child)) {
                    both[axis as usize].by.get_or_insert(statement);
                }
            }
        }
    }

    /// Takes a statement whole, or not at all.
    fn renumber(&mut self, statement: &Statement) {
        let axis = if let &[axis] = statement.axes() { Some(axis) } else { None };
        let mut renumbered = statement.clone();
        for point in renumbered.points_mut() {
            match self.partner(*point, axis) {
                Some(partner) => *point = partner,
                None => return self.refuse(statement.clone(), format!("point {point} has no partner")),
            }
        }
        self.accept(statement, renumbered, Fate::Kept);
    }

    fn accept(&mut self, original: &Statement, statement: Statement, fate: Fate) {
        for (child, placed) in original.children().zip(statement.children()) {
            for &axis in original.axes() {
                self.placements[usize::from(child)][axis as usize].stand_in.get_or_insert(placed);
                self.placed_for[usize::from(placed)][axis as usize].get_or_insert(child);
            }
        }
        let source_measure =
            original.measure(self.pair.source).map(|measured| measured.units * self.pair.scale);
        self.hints.push(Hint { source_measure, ..Hint::new(statement, fate) });
    }

    fn align(&mut self, statement: &Statement) {
        let ends: Vec<u16> = statement.parents().collect();
        let stays_in_line = |child: u16| {
            let before = self.pair.source.distance_from_line(child, [ends[0], ends[1]])? * self.pair.scale;
            let line = [self.partner(ends[0], None)?, self.partner(ends[1], None)?];
            let after = self.pair.target.distance_from_line(self.partner(child, None)?, line)?;
            Some(after < before + ALIGN_SLACK * self.pair.target_em)
        };
        let [kept, lost] = [true, false]
            .map(|wanted| keep_children(statement, |child| stays_in_line(child).unwrap_or(false) == wanted));
        if kept.is_well_formed() {
            self.renumber(&kept);
        }
        if lost.is_well_formed() {
            self.refuse(lost, "the target has no such points in line".into());
        }
    }

    /// The target point for a child, unless another source point has claimed it.
    fn child(&self, point: u16, axis: Axis) -> Option<u16> {
        let partner = self.partner(point, Some(axis))?;
        self.placed_for[usize::from(partner)][axis as usize]
            .is_none_or(|earlier| earlier == point)
            .then_some(partner)
    }

    /// Takes a statement that places points along one axis, for those of its children that have partners.
    fn place(&mut self, statement: &Statement, axis: Axis, fate: Fate, depth: usize) {
        if statement.children().any(|child| self.child(child, axis).is_none()) {
            let [kept, lost] = [true, false]
                .map(|wanted| keep_children(statement, |child| self.child(child, axis).is_some() == wanted));
            if kept.children().next().is_some() {
                self.place(&kept, axis, fate, depth);
            }
            return self.give_up_children(lost, axis);
        }
        let lost_parent = statement.parents().find(|&parent| self.parent(parent, axis).is_none());
        if let Some(parent) = lost_parent.filter(|_| depth < MAX_ANCESTORS)
            && let Some(heirs) = self.inherit(statement, parent, axis)
        {
            for heir in heirs {
                self.place(
                    &heir,
                    axis,
                    Fate::Changed(format!("its parent, the source's {parent}, has no partner")),
                    depth + 1,
                );
            }
            return;
        }
        let mut renumbered = statement.clone();
        let has_vector =
            statement.arguments.iter().any(|argument| matches!(argument, Argument::Directed(..)));
        let fate =
            if has_vector { Fate::Changed("the vectors on its points are left out".into()) } else { fate };
        for (argument, Participant { point, role, .. }) in renumbered
            .arguments
            .iter_mut()
            .filter(|argument| matches!(argument, Argument::Point(_) | Argument::Directed(..)))
            .zip(statement.participants())
        {
            let partner =
                if role == Role::Child { self.child(point, axis) } else { self.parent(point, axis) };
            *argument = Argument::Point(partner.unwrap_or(LOST));
        }
        self.accept(statement, renumbered, fate);
    }

    fn give_up_children(&mut self, statement: Statement, axis: Axis) {
        let mut reason = String::new();
        for child in statement.children() {
            match self.partner(child, Some(axis)) {
                Some(partner) => {
                    self.placements[usize::from(child)][axis as usize].stand_in.get_or_insert(partner);
                    reason =
                        format!("point {child} falls on the target's {partner}, which is placed already");
                }
                None => reason = format!("point {child} has no partner"),
            }
        }
        self.refuse(statement, reason);
    }

    /// Statements that place the children without `lost`: a child level with it takes its place, and any
    /// other hangs from its parent.
    fn inherit(&self, statement: &Statement, lost: u16, axis: Axis) -> Option<Vec<Statement>> {
        let origin = self.placement(lost, axis).by.filter(|origin| origin.axes() == [axis])?;
        let level = |point: u16| self.pair.source.point(point).map(|point| point.on(axis));
        let replace = |statement: &mut Statement, by: u16| {
            statement.points_mut().filter(|point| **point == lost).for_each(|point| *point = by);
        };
        let has_one_parent = statement.parents().count() == 1;
        let heir = |child: u16| {
            if has_one_parent && level(child) == level(lost) {
                let mut heir = keep_children(origin, |point| point == lost);
                replace(&mut heir, child);
                return Some(heir);
            }
            let mut heir = Hint::new(keep_children(statement, |point| point == child), Fate::Kept);
            let ancestor = origin.parents().next()?;
            replace(&mut heir.statement, ancestor);
            if level(ancestor) != level(lost) {
                heir.statement.release_value();
            }
            Some(heir.statement)
        };
        statement.children().map(heir).collect()
    }
}
