//! The code for grey and LCD lines.
//!
//! A line is tokens whose runs are blank and full by turns. A token's low four bits are the run's length, its next
//! three the number of literal pixels after it, and its top bit ends the line. A field of all ones continues in a
//! varint. At the start of a line, a last token without literals would only say "blank", so its length counts copies.

use super::Span;
use crate::bytes::{Reader, Writer};
use crate::image::Image;

const LAST: u8 = 0x80;
const LONG_RUN: u32 = 15;
const MANY_LITERALS: u32 = 7;

pub(super) fn encode(image: &Image, by_columns: bool) -> Vec<u8> {
    let (width, height, channels) =
        (image.width() as usize, image.height() as usize, image.format().row_bytes(1));
    let mut writer = Writer::default();
    if image.pixels().is_empty() {
        return writer.0;
    }
    let mut transposed = Vec::new();
    if by_columns {
        transposed.reserve(image.pixels().len());
        for (column, row) in (0..width).flat_map(|column| (0..height).map(move |row| (column, row))) {
            transposed.extend_from_slice(&image.pixels()[(row * width + column) * channels..][..channels]);
        }
    }
    let lines: Vec<&[u8]> = if by_columns {
        transposed.chunks(height * channels)
    } else {
        image.pixels().chunks(width * channels)
    }
    .collect();
    for equal in lines.chunk_by(|a, b| a == b) {
        if equal.len() > 1 {
            token(&mut writer, equal.len() as u32 - 1, 0, true);
        }
        encode_line(&mut writer, equal[0], channels);
    }
    writer.0
}

fn token(writer: &mut Writer, run: u32, literals: u32, is_last: bool) {
    writer
        .byte((run.min(LONG_RUN) | literals.min(MANY_LITERALS) << 4) as u8 | if is_last { LAST } else { 0 });
    for rest in [run.checked_sub(LONG_RUN), literals.checked_sub(MANY_LITERALS)].into_iter().flatten() {
        writer.varint(rest);
    }
}

fn encode_line(writer: &mut Writer, line: &[u8], channels: usize) {
    let blank_tail = line.iter().rev().take_while(|&&value| value == 0).count() / channels;
    let mut rest = &line[..line.len() - blank_tail * channels];
    let run_of =
        |pixels: &[u8], value: u8| pixels.iter().take_while(|&&other| other == value).count() / channels;
    let mut value = 0;
    loop {
        let run = run_of(rest, value);
        let after = &rest[run * channels..];
        // Literals end where a run pays for its token. One of this token's own colour needs an empty token first.
        let ends_at = |pixel: &usize| {
            let ahead = &after[pixel * channels..];
            let ahead = &ahead[..ahead.len().min(3 * channels)];
            run_of(ahead, !value) * channels >= 2 || run_of(ahead, value) * channels >= 3
        };
        let literals = (0..after.len() / channels).find(ends_at).unwrap_or(after.len() / channels);
        let (values, later) = after.split_at(literals * channels);
        token(writer, run as u32, literals as u32, later.is_empty());
        writer.bytes(values);
        if later.is_empty() {
            return;
        }
        (rest, value) = (later, !value);
    }
}

#[inline(always)]
fn read_token(reader: &mut Reader<'_>) -> Option<(u32, u32, bool)> {
    let byte = *reader.0.split_off_first()?;
    let (mut run, mut literals) = (u32::from(byte) & LONG_RUN, u32::from(byte >> 4) & MANY_LITERALS);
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
    let (mut reader, mut line) = (Reader(data), 0);
    while line < count {
        let (mut token, mut lines) = (read_token(&mut reader)?, 1);
        if let (copies @ 1.., 0, true) = token {
            lines = copies.checked_add(1).filter(|&lines| lines <= count - line)?;
            token = read_token(&mut reader)?;
        }
        let (mut start, mut is_full) = (0, false);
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
            (start, is_full, token) = (start + run + literals, !is_full, read_token(&mut reader)?);
        }
        line += lines;
    }
    reader.0.is_empty().then_some(())
}
