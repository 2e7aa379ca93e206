//! Reads Talk. A statement that cannot be read becomes one invalid item, and reading goes on.

use super::{Argument, Item, Minimum, Statement, Vector, Verb, verb};
use crate::hinting::vtt::delta::parse_size;
use crate::hinting::vtt::scanner::Scanner;
use crate::hinting::vtt::spelling::Spelling;
use crate::hinting::vtt::{Delta, Problem};
use crate::limits::{MAX_ARGUMENTS, MAX_STATEMENTS};

/// What is left of a verb's signature as its arguments go by.
pub(super) struct Signature(&'static [u8]);

impl Signature {
    pub fn of(verb: Verb) -> Self {
        Self(verb.signature().as_bytes())
    }

    /// The role of the next argument, whose form allows any of `roles`.
    pub fn take(&mut self, roles: &[u8]) -> Option<u8> {
        let mut rest = self.0;
        loop {
            let (role, after_match, after_skip) = match rest {
                [role, b'*', after @ ..] => (role, rest, Some(after)),
                [role, b'?', after @ ..] => (role, after, Some(after)),
                [role, after @ ..] => (role, after, None),
                [] => return None,
            };
            if roles.contains(role) {
                self.0 = after_match;
                return Some(*role);
            }
            rest = after_skip?;
        }
    }

    /// The first required argument that has not come.
    pub fn missing(&self) -> Option<&'static str> {
        let mut rest = self.0;
        while let [_, b'*' | b'?', after @ ..] = rest {
            rest = after;
        }
        rest.first().map(|role| match role {
            b'p' => "a point",
            b'v' => "a control value",
            b'd' => "a delta such as 1@12",
            b't' => "a quoted text",
            _ => "a number",
        })
    }
}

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
        let before = scanner;
        items.push(statement(&mut scanner).map_or_else(
            |problem| {
                scanner = before;
                skip_invalid(&mut scanner);
                Item::Invalid(scanner.since(before.position).to_owned(), problem)
            },
            Item::Statement,
        ));
    }
}

/// Steps to the statement's closing parenthesis or the end of its line.
fn skip_invalid(scanner: &mut Scanner) {
    let mut depth = 0;
    while let Some(byte) = scanner.rest().bytes().next() {
        match byte {
            b'\r' | b'\n' => return,
            b'/' if scanner.skip_comment() => continue,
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
    let Some((verb, axis)) = verb::look_up(name) else {
        return scanner.fail(format!("`{name}` is not a VTT Talk statement"));
    };
    let mut statement = Statement::new(verb, axis, Vec::new());
    statement.line = line;
    while !scanner.accept("(") && !scanner.accept("[") {
        match ["<", ">", "|", "/", "$"].into_iter().find(|flag| scanner.accept(flag)) {
            Some(flag) => statement.flags.push_str(flag),
            None => return scanner.expected(&format!("`(` after {name}")),
        }
    }
    let mut signature = Signature::of(verb);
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
    let spelling = Spelling::new(&statement.meaning(), scanner.since(start));
    Ok(Statement { spelling, ..statement })
}

/// Reads an argument, or gives `None` if the signature has no place for it.
fn argument(scanner: &mut Scanner, signature: &mut Signature) -> Result<Option<Argument>, Problem> {
    let (role, argument) = match scanner.peek() {
        Some(b'"') => (b"t", Argument::Text(scanner.string()?.to_owned())),
        Some(b'<' | b'>') => (b"m", Argument::Minimum(minimum(scanner)?)),
        Some(b'@') if scanner.accept("@") => (b"s", Argument::Size(parse_size(scanner)?)),
        _ => {
            let value = scanner.number()?;
            if !scanner.accept("@") {
                return signature.take(b"pvan").map(|role| numeric(scanner, role, value)).transpose();
            }
            (b"d", Argument::Delta(Delta::parse_sizes(scanner, value)?))
        }
    };
    Ok(signature.take(role).map(|_| argument))
}

fn numeric(scanner: &mut Scanner, role: u8, value: i32) -> Result<Argument, Problem> {
    Ok(match role {
        b'p' => {
            let point = scanner.to_whole(value, "point number")?;
            vector(scanner)?.map_or(Argument::Point(point), |vector| Argument::Directed(point, vector))
        }
        b'v' => Argument::Cvt(scanner.to_whole(value, "control value number")?),
        b'a' => Argument::Amount(value),
        _ => Argument::Number(scanner.to_whole(value, "whole number")?),
    })
}

fn vector(scanner: &mut Scanner) -> Result<Option<Vector>, Problem> {
    if !matches!(scanner.peek(), Some(b':' | b'>' | b'^')) {
        return Ok(None);
    }
    let from = scanner.accept(":").then(|| scanner.whole("point number")).transpose()?;
    let across = scanner.accept("^");
    if !across {
        scanner.require(">")?;
    }
    let has_end = from.is_some() || scanner.peek().is_some_and(|next| next.is_ascii_digit());
    let to = has_end.then(|| scanner.whole("point number")).transpose()?;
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
        steps.push((size, scanner.number()?));
    }
    scanner.require(")")?;
    Ok(Minimum::BySize(first, steps))
}
