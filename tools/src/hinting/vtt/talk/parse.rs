//! Reads Talk by recursive descent. A statement that cannot be read becomes one invalid item, and reading goes on.

use super::signature::{Kind, Signature};
use super::verb::Name;
use super::{Argument, Item, Minimum, MinimumStep, Statement, Vector};
use crate::hinting::vtt::delta::parse_size;
use crate::hinting::vtt::scanner::Scanner;
use crate::hinting::vtt::spelling::Spelling;
use crate::hinting::vtt::{Delta, Problem};
use crate::limits::{MAX_ARGUMENTS, MAX_STATEMENTS};

/// The symbols that may stand between a name and its parenthesis.
const FLAGS: [&str; 5] = ["<", ">", "|", "/", "$"];
/// What a bare number may stand for.
const NUMERIC_KINDS: [Kind; 4] = [Kind::Point, Kind::Cvt, Kind::Amount, Kind::Number];

pub(super) fn items(text: &str) -> Vec<Item> {
    let mut scanner = Scanner::new(text);
    let mut items = Vec::new();
    let mut count = 0;
    loop {
        let start = scanner.position;
        scanner.skip_trivia();
        if scanner.position > start {
            items.push(Item::Trivia(scanner.since(start).to_owned()));
        }
        if scanner.at_end() {
            return items;
        }
        count += 1;
        if count > MAX_STATEMENTS {
            let problem = Problem::new(scanner.line, "a glyph takes at most 65,535 statements");
            items.push(Item::Invalid(scanner.rest().to_owned(), problem));
            return items;
        }
        items.push(statement_or_invalid(&mut scanner));
    }
}

fn statement_or_invalid(scanner: &mut Scanner) -> Item {
    let start = *scanner;
    match statement(scanner) {
        Ok(statement) => Item::Statement(statement),
        Err(problem) => {
            *scanner = start;
            skip_invalid(scanner);
            Item::Invalid(scanner.since(start.position).to_owned(), problem)
        }
    }
}

/// Steps to the statement's closing parenthesis or the end of its line.
fn skip_invalid(scanner: &mut Scanner) {
    let mut depth = 0;
    while let Some(byte) = scanner.rest().bytes().next() {
        match byte {
            b'\r' | b'\n' => return,
            b'/' if scanner.skip_comment() => continue,
            // A comment that is never closed takes the rest of the text.
            b'/' if scanner.rest().starts_with("/*") => {
                while !scanner.at_end() {
                    scanner.advance();
                }
            }
            b'"' if scanner.rest()[1..].contains('"') && scanner.string().is_ok() => continue,
            b'(' | b'[' => depth += 1,
            b')' | b']' if depth <= 1 => return scanner.advance(),
            b')' | b']' => depth -= 1,
            _ => {}
        }
        scanner.advance();
    }
}

fn statement(scanner: &mut Scanner) -> Result<Statement, Problem> {
    let start = scanner.position;
    let line = scanner.line;
    let Some(name) = scanner.word() else { return scanner.expected("a statement") };
    let Some(Name { verb, axis }) = Name::look_up(name) else {
        return scanner.fail(format!("`{name}` is not a VTT Talk statement"));
    };
    let mut statement = Statement::new(verb, axis, Vec::new());
    statement.line = line;
    while !scanner.accept("(") && !scanner.accept("[") {
        match FLAGS.into_iter().find(|flag| scanner.accept(flag)) {
            Some(flag) => statement.flags.push_str(flag),
            None => return scanner.expected(&format!("`(` after {name}")),
        }
    }
    let mut signature = verb.signature();
    while !scanner.accept(")") && !scanner.accept("]") {
        if !statement.arguments.is_empty() && !scanner.accept(",") {
            return scanner.expected("`,` or `)`");
        }
        if statement.arguments.len() == MAX_ARGUMENTS {
            return scanner.fail(format!("a statement takes at most {MAX_ARGUMENTS} arguments"));
        }
        let Some(argument) = argument(scanner, &mut signature)? else {
            let place = statement.arguments.len() + 1;
            return scanner.fail(match signature.missing() {
                Some(wanted) => format!("argument {place} of {name} must be {wanted}"),
                None => format!("{name} does not take argument {place}"),
            });
        };
        statement.arguments.push(argument);
    }
    if let Some(wanted) = signature.missing() {
        return scanner.fail(format!("{name} lacks {wanted}"));
    }
    let spelling = Spelling::new(&statement.content(), scanner.since(start));
    Ok(Statement { spelling, ..statement })
}

/// Reads an argument, or gives `None` if the signature has no place for it.
fn argument(scanner: &mut Scanner, signature: &mut Signature) -> Result<Option<Argument>, Problem> {
    let argument = match scanner.peek() {
        Some(b'"') => Argument::Text(scanner.string()?.to_owned()),
        Some(b'<' | b'>') => Argument::Minimum(minimum(scanner)?),
        Some(b'@') => {
            scanner.require("@")?;
            Argument::Size(parse_size(scanner)?)
        }
        _ => {
            let value = scanner.number()?;
            if scanner.accept("@") {
                Argument::Delta(Delta::parse_sizes(scanner, value)?)
            } else {
                // Only the signature can tell what a bare number stands for.
                let Some(kind) = signature.take(&NUMERIC_KINDS) else { return Ok(None) };
                return numeric(scanner, kind, value).map(Some);
            }
        }
    };
    let has_place = signature.take(&[argument.kind()]).is_some();
    Ok(has_place.then_some(argument))
}

/// Makes an argument of a number in 64ths that has just been read.
fn numeric(scanner: &mut Scanner, kind: Kind, value: i32) -> Result<Argument, Problem> {
    Ok(match kind {
        Kind::Point => {
            let point = scanner.to_whole(value, "point number")?;
            match vector(scanner)? {
                Some(vector) => Argument::Directed(point, vector),
                None => Argument::Point(point),
            }
        }
        Kind::Cvt => Argument::Cvt(scanner.to_whole(value, "control value number")?),
        Kind::Amount => Argument::Amount(value),
        _ => Argument::Number(scanner.to_whole(value, "whole number")?),
    })
}

/// Reads the vector after a point, if one is written.
fn vector(scanner: &mut Scanner) -> Result<Option<Vector>, Problem> {
    if !matches!(scanner.peek(), Some(b':' | b'>' | b'^')) {
        return Ok(None);
    }
    let from = if scanner.accept(":") { Some(scanner.whole("point number")?) } else { None };
    let across = scanner.accept("^");
    if !across {
        scanner.require(">")?;
    }
    let has_end = from.is_some() || scanner.peek().is_some_and(|next| next.is_ascii_digit());
    let to = if has_end { Some(scanner.whole("point number")?) } else { None };
    Ok(Some(Vector { across, from, to }))
}

fn minimum(scanner: &mut Scanner) -> Result<Minimum, Problem> {
    if scanner.accept("<") {
        return Ok(Minimum::None);
    }
    scanner.require(">=")?;
    if matches!(scanner.peek(), Some(b',' | b')' | b']')) {
        return Ok(Minimum::OnePixel);
    }
    if !scanner.accept("(") {
        return scanner.number().map(Minimum::Pixels);
    }
    let first = scanner.number()?;
    let mut steps = Vec::new();
    while scanner.accept(",") {
        scanner.require("@")?;
        let size = parse_size(scanner)?;
        scanner.require(",")?;
        let length = scanner.number()?;
        steps.push(MinimumStep { size, length });
    }
    scanner.require(")")?;
    Ok(Minimum::BySize { first, steps })
}
