//! Old versions of VTT rounded a link by the modes of both its points; current ones go by the child's alone.

use crate::vtt::talk::Item;
use crate::vtt::{Argument, LINE_END, Rounding, Statement, Talk, Verb};

/// Rewrites Talk that an old VTT compiled to `assembly`, so that a current one gives the same points.
pub(super) fn modernise(talk: &mut Talk, assembly: &str) {
    let is_half = |statement: &Statement| statement.verb == Verb::SetRounding(Rounding::HalfGrid);
    // Old versions also smooth x before y, which gives them away.
    if !talk.statements().any(is_half)
        || assembly.find("IUP[X]") > assembly.find("IUP[Y]")
        || assembly.is_empty()
    {
        return;
    }
    // The points on the half grid, each with the item that says so.
    let mut halves = Vec::new();
    let mut index = 0;
    while let Some(item) = talk.items.get(index) {
        index += 1;
        let Some((statement, Some(axis))) = item.statement().map(|statement| (statement, statement.axis))
        else {
            continue;
        };
        let points: Vec<u16> = statement.points().collect();
        let said_at =
            |point: u16| halves.iter().rfind(|half: &&(_, _)| half.0 == (axis, point)).map(|half| half.1);
        match (statement.verb, points.as_slice()) {
            _ if is_half(statement) => halves.extend(points.iter().map(|&point| ((axis, point), index - 1))),
            (Verb::Link | Verb::Dist, &[parent, child]) => match (said_at(parent), said_at(child)) {
                (Some(_), None) => {
                    let half = Statement::along(axis, Verb::SetRounding(Rounding::HalfGrid), &[child]);
                    talk.items
                        .splice(index - 1..index - 1, [Item::Statement(half), Item::Trivia(LINE_END.into())]);
                    index += 2;
                }
                (Some(_), Some(place)) => forget(&mut talk.items[place], child),
                _ => {}
            },
            _ => {}
        }
    }
}

fn forget(item: &mut Item, point: u16) {
    if let Item::Statement(statement) = item {
        statement.arguments.retain(|argument| *argument != Argument::Point(point));
        if statement.arguments.is_empty() {
            *item = Item::Trivia(String::new());
        }
    }
}
