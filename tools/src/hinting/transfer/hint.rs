//! A statement on its way into the target, and what became of it.

use crate::hinting::vtt::{LINE_END, Statement, comment};
use std::fmt::Write;

#[derive(Clone, Debug, PartialEq)]
pub enum Fate {
    Kept,
    /// In force, but not as the source had it.
    Changed(String),
    Generated,
    Dropped(String),
    /// Dropped before it was renumbered, so its points are the source's.
    Unmatched(String),
}

#[derive(Clone, Debug)]
pub struct Hint {
    pub statement: Statement,
    pub fate: Fate,
    /// The source's comments before the statement.
    pub remarks: String,
    /// What its control value stood for in the source glyph, in the target's units.
    pub source_measure: Option<f32>,
}

impl Hint {
    pub fn new(statement: Statement, fate: Fate) -> Self {
        Self { statement, fate, remarks: String::new(), source_measure: None }
    }

    pub fn is_active(&self) -> bool {
        !matches!(self.fate, Fate::Dropped(_) | Fate::Unmatched(_))
    }

    pub fn mark_changed(&mut self, reason: String) {
        if self.fate != Fate::Generated {
            self.fate = Fate::Changed(reason);
        }
    }
}

/// The statements in force.
pub fn active(hints: &[Hint]) -> impl Iterator<Item = &Statement> + Clone {
    hints.iter().filter(|hint| hint.is_active()).map(|hint| &hint.statement)
}

/// The Talk of `hints`.
pub fn write_talk(heading: &str, hints: &[Hint]) -> String {
    let mut text = comment(heading) + LINE_END;
    text.reserve(24 * hints.len());
    for Hint { statement, fate, remarks, .. } in hints {
        text += remarks;
        // Writing to a string cannot fail.
        _ = match fate {
            Fate::Kept => write!(text, "{statement}"),
            Fate::Changed(reason) => write!(text, "{statement} {}", comment(&format!("changed: {reason}"))),
            Fate::Generated => write!(text, "{statement} /* generated */"),
            Fate::Dropped(reason) => text.write_str(&comment(&format!("{statement} -- dropped: {reason}"))),
            Fate::Unmatched(reason) => {
                text.write_str(&comment(&format!("{statement} -- in the source's numbers: {reason}")))
            }
        };
        text += LINE_END;
    }
    text
}
