//! Matches a statement's arguments, one at a time, against the signature of its verb.
//!
//! A signature has a letter for each argument, which is listed at [`Kind`]. `?` makes the letter before it optional, and
//! `*` repeats it any number of times. An argument takes the first place that it can, with no going back.

/// What an argument stands for. The value is its letter in a signature.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Kind {
    Point = b'p',
    Cvt = b'v',
    Number = b'n',
    Amount = b'a',
    Delta = b'd',
    Minimum = b'm',
    Size = b's',
    Text = b't',
}

/// What is left of a signature as its arguments go by.
pub(super) struct Signature {
    rest: &'static [u8],
}

impl Signature {
    pub fn new(letters: &'static str) -> Self {
        Self { rest: letters.as_bytes() }
    }

    /// Takes an argument whose form allows any of `kinds`, and tells which it is. Gives `None` if it has no place.
    pub fn take(&mut self, kinds: &[Kind]) -> Option<Kind> {
        let mut rest = self.rest;
        loop {
            let (&letter, after_letter) = rest.split_first()?;
            let repeats = after_letter.first() == Some(&b'*');
            let is_optional = repeats || after_letter.first() == Some(&b'?');
            let following = if is_optional { &after_letter[1..] } else { after_letter };
            if let Some(&kind) = kinds.iter().find(|&&kind| kind as u8 == letter) {
                self.rest = if repeats { rest } else { following };
                return Some(kind);
            }
            if !is_optional {
                return None;
            }
            rest = following;
        }
    }

    /// The first required argument that has not come, in words for a message.
    pub fn missing(&self) -> Option<&'static str> {
        let mut rest = self.rest;
        while let [_, b'*' | b'?', following @ ..] = rest {
            rest = following;
        }
        rest.first().map(|letter| match letter {
            b'p' => "a point",
            b'v' => "a control value",
            b'd' => "a delta such as 1@12",
            b't' => "a quoted text",
            _ => "a number",
        })
    }
}
