//! Old versions of VTT rounded a link by the modes of both its points; current ones go by the child's alone.

use crate::hinting::interpreter::PIXEL;
use crate::hinting::vtt::talk::Item;
use crate::hinting::vtt::{Argument, Axis, Minimum, Rounding, Statement, Talk, Verb};
use std::collections::BTreeMap;

/// Rewrites Talk that an old VTT compiled to `assembly`, so that a current one gives the same points where
/// Talk can say so.
pub(super) fn modernise(talk: &mut Talk, assembly: &str, point_count: usize) {
    let sets_rounding = |statement: &Statement| matches!(statement.verb, Verb::SetRounding(_));
    // Old versions also smooth x before y, which gives them away.
    if !talk.statements().any(sets_rounding)
        || assembly.find("IUP[X]").is_none_or(|x| assembly.find("IUP[Y]") < Some(x))
    {
        return;
    }
    // Each point's rounding, with the item that sets it.
    let mut modes = BTreeMap::<(Axis, u16), (Rounding, usize)>::new();
    let mut items = Vec::with_capacity(talk.items.len());
    for item in std::mem::take(&mut talk.items) {
        let Item::Statement(mut statement @ Statement { axis: Some(axis), .. }) = item else {
            items.push(item);
            continue;
        };
        let points: Vec<u16> = statement.points().collect();
        let mode = |point: u16| modes.get(&(axis, point)).copied().unwrap_or_default();
        match (statement.verb, points.as_slice()) {
            (Verb::SetRounding(rounding), _) => {
                modes.extend(points.iter().map(|&point| ((axis, point), (rounding, items.len()))))
            }
            (Verb::Link | Verb::Dist, &[parent, child]) => match (mode(parent).0, mode(child)) {
                (Rounding::HalfGrid, (Rounding::ToGrid, _)) => {
                    items.push(Item::Statement(Statement::along(
                        axis,
                        Verb::SetRounding(Rounding::HalfGrid),
                        &[child],
                    )));
                }
                (Rounding::HalfGrid, (Rounding::HalfGrid, place)) => forget(&mut items[place], child),
                // VTT refuses this anchor on a side-bearing point.
                (Rounding::NoRound, (Rounding::ToGrid, _))
                    if usize::from(child) < point_count
                        && statement.verb == Verb::Dist
                        && statement.minimum() == Some(&Minimum::None) =>
                {
                    items.push(Item::Statement(Statement::along(axis, Verb::Shift, &points)));
                    statement = Statement::along(axis, Verb::Anchor, &[child]);
                }
                (Rounding::DoubleGrid, _) | (_, (Rounding::DoubleGrid, _))
                    if statement.minimum() == Some(&Minimum::OnePixel) =>
                {
                    statement.arguments.pop();
                    statement.arguments.push(Argument::Minimum(Minimum::Pixels(PIXEL / 2)));
                }
                _ => {}
            },
            _ => {}
        }
        items.push(Item::Statement(statement));
    }
    talk.items = items;
}

fn forget(item: &mut Item, point: u16) {
    if let Item::Statement(statement) = item {
        statement.arguments.retain(|argument| *argument != Argument::Point(point));
        if statement.arguments.is_empty() {
            *item = Item::Trivia(String::new());
        }
    }
}
