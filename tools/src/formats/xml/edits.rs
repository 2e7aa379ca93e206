//! Changes stretches of a file, and leaves the rest as it is.

use std::ops::Range;

/// A stretch of the file, and what takes its place.
struct Edit {
    range: Range<usize>,
    text: String,
}

/// Changes that do not overlap, in any order.
#[derive(Default)]
pub struct Edits(Vec<Edit>);

impl Edits {
    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.0.push(Edit { range, text: text.into() });
    }

    pub fn apply(mut self, file: &str) -> String {
        self.0.sort_by_key(|edit| (edit.range.start, edit.range.end));
        let mut edited = String::new();
        let mut copied = 0;
        for Edit { range, text } in self.0 {
            edited.extend([&file[copied..range.start], &text]);
            copied = range.end;
        }
        edited + &file[copied..]
    }
}
