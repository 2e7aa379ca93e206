//! One statement of Talk, with the role of every argument known.

use super::Verb;
use crate::hinting::vtt::spelling::{Fraction, Spelling, write_list};
use crate::hinting::vtt::{Axis, Delta};
use std::fmt;
use std::hash::Hash;

/// The least length of a link.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Minimum {
    /// `<`
    None,
    /// A bare `>=`: one pixel.
    OnePixel,
    /// `>=3/4`, in 64ths of a pixel.
    Pixels(i32),
    /// `>=(1,@12,2)`: the first length, then each size with the length from there on.
    BySize(i32, Vec<(u8, i32)>),
}

/// A vector written after a point: `7>`, `7^`, `7>9`, `7:3^9`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Vector {
    /// `^` rather than `>`: y, or across the line.
    pub across: bool,
    /// Where the line starts, if not at the point itself.
    pub from: Option<u16>,
    /// Where the line ends. Without it the vector is an axis.
    pub to: Option<u16>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    Point(u16),
    /// A point with a projection vector (on a parent) or a freedom vector (on a child).
    Directed(u16, Vector),
    Cvt(u16),
    Minimum(Minimum),
    Delta(Delta),
    /// `@size`
    Size(u8),
    /// In 64ths of a pixel.
    Amount(i32),
    /// A whole number with no known role.
    Number(i32),
    Text(String),
}

/// A parsed statement prints as it was written until one of its fields is changed.
#[derive(Clone, Debug)]
pub struct Statement {
    pub verb: Verb,
    pub axis: Option<Axis>,
    /// What stands between the name and the parenthesis, such as `><` or `//$`.
    pub flags: String,
    pub arguments: Vec<Argument>,
    /// Counted from 1 in the parsed text, or 0.
    pub line: usize,
    pub(super) spelling: Spelling,
}

impl Statement {
    pub fn new(verb: Verb, axis: Option<Axis>, arguments: Vec<Argument>) -> Self {
        Self { verb, axis, flags: String::new(), arguments, line: 0, spelling: Spelling::default() }
    }

    /// A statement along `axis` whose arguments so far are `points`.
    pub fn along(axis: Axis, verb: Verb, points: &[u16]) -> Self {
        Self::new(verb, Some(axis), points.iter().copied().map(Argument::Point).collect())
    }

    /// Adds an argument at the end.
    pub fn with(mut self, argument: Argument) -> Self {
        self.arguments.push(argument);
        self
    }

    /// `Smooth()`
    pub fn smooth() -> Self {
        Self::new(Verb::Smooth, None, Vec::new())
    }

    /// The point arguments in order, without those that only give a vector.
    pub fn points(&self) -> impl DoubleEndedIterator<Item = u16> + Clone {
        self.arguments.iter().filter_map(|argument| match argument {
            Argument::Point(point) | Argument::Directed(point, _) => Some(*point),
            _ => None,
        })
    }

    /// Every point number, those of vectors included.
    pub fn points_mut(&mut self) -> impl Iterator<Item = &mut u16> {
        let numbers = self.arguments.iter_mut().flat_map(|argument| match argument {
            Argument::Point(point) => [Some(point), None, None],
            Argument::Directed(point, vector) => [Some(point), vector.from.as_mut(), vector.to.as_mut()],
            _ => [None, None, None],
        });
        numbers.flatten()
    }

    pub fn cvts(&self) -> impl Iterator<Item = u16> {
        self.arguments.iter().filter_map(|argument| match argument {
            Argument::Cvt(number) => Some(*number),
            _ => None,
        })
    }

    pub fn cvts_mut(&mut self) -> impl Iterator<Item = &mut u16> {
        self.arguments.iter_mut().filter_map(|argument| match argument {
            Argument::Cvt(number) => Some(number),
            _ => None,
        })
    }

    /// The first control value.
    pub fn cvt(&self) -> Option<u16> {
        self.cvts().next()
    }

    pub fn minimum(&self) -> Option<&Minimum> {
        self.arguments.iter().find_map(|argument| match argument {
            Argument::Minimum(minimum) => Some(minimum),
            _ => None,
        })
    }

    /// The first `@size`.
    pub fn size(&self) -> Option<u8> {
        self.arguments.iter().find_map(|argument| match argument {
            Argument::Size(size) => Some(*size),
            _ => None,
        })
    }

    /// The name as VTT spells it, such as `ResYAnchor`.
    pub fn name(&self) -> String {
        self.name_parts().concat()
    }

    fn name_parts(&self) -> [&'static str; 3] {
        let pattern = self
            .verb
            .pattern(self.axis.is_some())
            .or_else(|| self.verb.pattern(self.axis.is_none()))
            .unwrap_or_default();
        pattern
            .split_once('_')
            .map_or([pattern, "", ""], |(start, end)| [start, self.axis.map_or("", Axis::letter), end])
    }

    /// Whether the axis and the arguments are those that the verb takes. Parsed statements always are.
    pub fn is_well_formed(&self) -> bool {
        let mut signature = super::parse::Signature::of(self.verb);
        self.verb.pattern(self.axis.is_some()).is_some()
            && self.arguments.iter().all(|argument| signature.take(&[argument.role()]).is_some())
            && signature.missing().is_none()
    }

    pub(super) fn meaning(&self) -> impl Hash {
        (self.verb, self.axis, &self.flags, &self.arguments)
    }
}

impl PartialEq for Statement {
    fn eq(&self, other: &Self) -> bool {
        (self.verb, self.axis, &self.flags, &self.arguments)
            == (other.verb, other.axis, &other.flags, &other.arguments)
    }
}

impl Argument {
    /// An amount or a plain number.
    pub fn number(&self) -> Option<i32> {
        match self {
            Self::Amount(number) | Self::Number(number) => Some(*number),
            _ => None,
        }
    }

    /// The argument's letter in a signature.
    fn role(&self) -> u8 {
        match self {
            Self::Point(_) | Self::Directed(..) => b'p',
            Self::Cvt(_) => b'v',
            Self::Minimum(_) => b'm',
            Self::Delta(_) => b'd',
            Self::Size(_) => b's',
            Self::Amount(_) => b'a',
            Self::Number(_) => b'n',
            Self::Text(_) => b't',
        }
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.spelling.print(&self.meaning(), out, |out| {
            self.name_parts()
                .into_iter()
                .chain([&self.flags, "("])
                .try_for_each(|part| out.write_str(part))?;
            write_list(out, ",", &self.arguments)?;
            out.write_str(")")
        })
    }
}

impl fmt::Display for Argument {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Point(number) | Self::Cvt(number) => write!(out, "{number}"),
            Self::Directed(point, vector) => {
                write!(out, "{point}")?;
                if let Some(from) = vector.from {
                    write!(out, ":{from}")?;
                }
                out.write_str(if vector.across { "^" } else { ">" })?;
                vector.to.map_or(Ok(()), |to| write!(out, "{to}"))
            }
            Self::Minimum(Minimum::None) => out.write_str("<"),
            Self::Minimum(Minimum::OnePixel) => out.write_str(">="),
            Self::Minimum(Minimum::Pixels(length)) => write!(out, ">={}", Fraction(*length)),
            Self::Minimum(Minimum::BySize(first, steps)) => {
                write!(out, ">=({}", Fraction(*first))?;
                for (size, length) in steps {
                    write!(out, ",@{size},{}", Fraction(*length))?;
                }
                out.write_str(")")
            }
            Self::Delta(delta) => write!(out, "{delta}"),
            Self::Size(size) => write!(out, "@{size}"),
            Self::Amount(amount) => write!(out, "{}", Fraction(*amount)),
            Self::Number(number) => write!(out, "{number}"),
            Self::Text(text) => write!(out, "\"{text}\""),
        }
    }
}
