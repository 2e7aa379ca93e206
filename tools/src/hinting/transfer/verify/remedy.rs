//! The changes to a single hint that may remove a flaw.

use super::flaw::{Flaw, FlawKind};
use crate::hinting::transfer::draft::{Fate, Hint};
use crate::hinting::vtt::{Argument, Minimum, Statement, Verb};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Remedy {
    /// Gives a minimum to a link that collapses, or takes it from one that pushes its child away.
    ChangeMinimum,
    /// Takes a link's control value away, so that the outline gives its length.
    ReleaseLength,
    /// Drops any hint but an anchor at a shared height.
    Drop,
    /// Takes an anchor's control value away.
    ReleaseHeight,
}

impl Remedy {
    /// The mildest first. Releasing a height is the last resort, since a glyph off the shared heights stands out in
    /// every line of text.
    pub const ALL: [Self; 4] = [Self::ChangeMinimum, Self::ReleaseLength, Self::Drop, Self::ReleaseHeight];

    /// The changed hint, with the flaw as its reason. Absent if this remedy does not apply to the hint.
    pub fn apply(self, hint: &Hint, flaw: Flaw) -> Option<Hint> {
        let mut hint = hint.clone();
        let statement = &mut hint.statement;
        let is_height = statement.anchors_at_value();
        let applies = match self {
            Self::ChangeMinimum => change_minimum(statement, flaw.kind),
            Self::ReleaseLength => !is_height && statement.release_value(),
            Self::Drop => !is_height,
            Self::ReleaseHeight => is_height && statement.release_value(),
        };
        if !applies {
            return None;
        }
        if self == Self::Drop {
            hint.fate = Fate::Dropped(flaw.to_string());
        } else {
            hint.mark_changed(flaw.to_string());
        }
        Some(hint)
    }
}

/// Gives false if the statement is no link, or has the right minimum already.
fn change_minimum(statement: &mut Statement, flaw: FlawKind) -> bool {
    let collapses = matches!(flaw, FlawKind::ThinsStroke | FlawKind::ClosesCounter);
    let minimum = if collapses { Minimum::OnePixel } else { Minimum::None };
    let is_link = matches!(statement.verb, Verb::Link | Verb::Dist | Verb::ResLink | Verb::ResDist);
    if !is_link || statement.minimum() == Some(&minimum) {
        return false;
    }
    statement.arguments.retain(|argument| !matches!(argument, Argument::Minimum(_)));
    statement.arguments.push(Argument::Minimum(minimum));
    true
}
