//! The code for grey and LCD lines.
//!
//! A line is tokens whose runs are blank and full by turns. A token's low four bits are the run's length, its next
//! three the number of literal pixels after it, and its top bit ends the line. A field of all ones continues in a
//! varint. At the start of a line, a last token without literals would only say "blank", so its length counts copies.

use super::Span;
use crate::bytes::Reader;

pub(super) const LAST: u8 = 0x80;
pub(super) const LONG_RUN: u32 = 15;
pub(super) const MANY_LITERALS: u32 = 7;
/// This many literals are always copied, which is quicker than copying the right number.
pub(super) const COPIED_LITERALS: usize = 16;

/// The run, the number of literals, and whether the token ends its line.
#[inline(always)]
pub(super) fn read_token(reader: &mut Reader<'_>) -> Option<(u32, u32, bool)> {
    let byte = *reader.0.split_off_first()?;
    let mut run = u32::from(byte) & LONG_RUN;
    let mut literals = u32::from(byte >> 4) & MANY_LITERALS;
    if run == LONG_RUN {
        run = run.checked_add(reader.varint().ok()?)?;
    }
    if literals == MANY_LITERALS {
        literals = literals.checked_add(reader.varint().ok()?)?;
    }
    Some((run, literals, byte & LAST != 0))
}

#[inline(always)]
pub(super) fn walk(
    data: &[u8],
    channels: usize,
    length: u32,
    count: u32,
    mut visit: impl FnMut(Span<'_>),
) -> Option<()> {
    let mut reader = Reader(data);
    let mut line = 0;
    while line < count {
        let mut token = read_token(&mut reader)?;
        let mut lines = 1;
        if let (copies @ 1.., 0, true) = token {
            lines = copies.checked_add(1).filter(|&lines| lines <= count - line)?;
            token = read_token(&mut reader)?;
        }
        let mut start = 0;
        let mut is_full = false;
        loop {
            let (run, literals, is_last) = token;
            if u64::from(run) + u64::from(literals) > u64::from(length - start) {
                return None;
            }
            if is_full && run > 0 {
                visit(Span { line, lines, start, length: run, values: None });
            }
            if literals > 0 {
                let values = reader.0.split_off(..literals as usize * channels)?;
                visit(Span { line, lines, start: start + run, length: literals, values: Some(values) });
            }
            if is_last {
                break;
            }
            start = start + run + literals;
            is_full = !is_full;
            token = read_token(&mut reader)?;
        }
        line += lines;
    }
    reader.0.is_empty().then_some(())
}
