//! SVG path data.
//!
//! kurbo has a reader too, but its errors have no position and it turns a huge arc into any number of curves.

use super::{Command, Path, Point};
use crate::error::{Error, Result, ensure, error};
use crate::limits::{MAX_COORDINATE, MAX_PATH_COMMANDS};
use kurbo::{Arc, PathEl, SvgArc, Vec2};
use std::fmt::Write;

pub(super) fn print(path: &Path) -> String {
    let mut text = String::new();
    for &command in path.commands() {
        text.push(match command {
            Command::Move(_) => 'M',
            Command::Line(_) => 'L',
            Command::Quad(..) => 'Q',
            Command::Cubic(..) => 'C',
            Command::Close => 'Z',
        });
        for (index, Point { x, y }) in command.points().enumerate() {
            // Adding zero turns -0 into 0. Writing to a string cannot fail.
            let _ = write!(text, "{}{} {}", if index == 0 { "" } else { " " }, x + 0.0, y + 0.0);
        }
    }
    text
}

pub(super) fn parse(data: &str) -> Result<Path> {
    let mut scanner = Scanner { text: data, at: if data.starts_with('\u{FEFF}') { 3 } else { 0 } };
    let mut pen = Pen::default();
    let mut letter = None;
    while let Some(next) = scanner.peek() {
        letter = match letter {
            None if !matches!(next, b'M' | b'm') => return Err(scanner.expected("a move (M)")),
            _ if b"MLHVQTCSAZ".contains(&next.to_ascii_uppercase()) => {
                scanner.at += 1;
                Some(next)
            }
            Some(b'Z' | b'z') => return Err(scanner.expected("a command")),
            Some(b'M') => Some(b'L'),
            Some(b'm') => Some(b'l'),
            repeated => repeated,
        };
        pen.draw(letter.unwrap_or(b'M'), &mut scanner)?;
        ensure!(
            pen.elements.len() <= MAX_PATH_COMMANDS,
            LimitExceeded,
            "the path has more than {MAX_PATH_COMMANDS} commands"
        );
    }
    Ok(Path::from_kurbo(pen.elements))
}

#[derive(Default)]
struct Pen {
    elements: Vec<PathEl>,
    start: kurbo::Point,
    at: kurbo::Point,
    /// The last command's kind (`Q` or `C`) and last control point, which `T` and `S` mirror.
    control: Option<(u8, kurbo::Point)>,
}

impl Pen {
    fn draw(&mut self, letter: u8, scanner: &mut Scanner) -> Result<()> {
        let origin = if letter.is_ascii_lowercase() { self.at } else { kurbo::Point::ZERO };
        let point =
            |scanner: &mut Scanner| Ok::<_, Error>(origin + Vec2::new(scanner.number()?, scanner.number()?));
        let at = self.at;
        let earlier = self.control.take();
        let mirrored = |kind| earlier.filter(|last| last.0 == kind).map_or(at, |last| at + (at - last.1));
        let element = match letter.to_ascii_uppercase() {
            b'M' => PathEl::MoveTo(point(scanner)?),
            b'L' => PathEl::LineTo(point(scanner)?),
            b'H' => PathEl::LineTo((origin.x + scanner.number()?, at.y).into()),
            b'V' => PathEl::LineTo((at.x, origin.y + scanner.number()?).into()),
            b'Q' => PathEl::QuadTo(point(scanner)?, point(scanner)?),
            b'T' => PathEl::QuadTo(mirrored(b'Q'), point(scanner)?),
            b'C' => PathEl::CurveTo(point(scanner)?, point(scanner)?, point(scanner)?),
            b'S' => PathEl::CurveTo(mirrored(b'C'), point(scanner)?, point(scanner)?),
            b'A' => {
                let radii = Vec2::new(scanner.number()?, scanner.number()?);
                let x_rotation = scanner.number()?.to_radians();
                let large_arc = scanner.flag()?;
                let sweep = scanner.flag()?;
                let to = point(scanner)?;
                self.arc(&SvgArc { from: at, to, radii, x_rotation, large_arc, sweep });
                return Ok(());
            }
            _ => PathEl::ClosePath,
        };
        match element {
            PathEl::MoveTo(to) => self.start = to,
            PathEl::QuadTo(control, _) => self.control = Some((b'Q', control)),
            PathEl::CurveTo(_, control, _) => self.control = Some((b'C', control)),
            _ => {}
        }
        self.at = element.end_point().unwrap_or(self.start);
        self.elements.push(element);
        Ok(())
    }

    fn arc(&mut self, written: &SvgArc) {
        match Arc::from_svg_arc(written).filter(|arc| (arc.radii.hypot() + arc.sweep_angle).is_finite()) {
            Some(arc) => self.elements.extend(arc.append_iter(arc.radii.hypot() * 1e-5)),
            None => self.elements.push(PathEl::LineTo(written.to)),
        }
        self.at = written.to;
    }
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl Scanner<'_> {
    /// The next byte that is not a separator.
    fn peek(&mut self) -> Option<u8> {
        self.skip(usize::MAX, |byte| byte.is_ascii_whitespace() || byte == b',');
        self.text.as_bytes().get(self.at).copied()
    }

    fn skip(&mut self, most: usize, wanted: impl Fn(u8) -> bool) -> usize {
        let count =
            self.text.as_bytes()[self.at..].iter().take(most).take_while(|&&byte| wanted(byte)).count();
        self.at += count;
        count
    }

    fn number(&mut self) -> Result<f64> {
        let is_sign = |byte| matches!(byte, b'+' | b'-');
        self.peek();
        let start = self.at;
        self.skip(1, is_sign);
        self.skip(usize::MAX, |byte| byte.is_ascii_digit());
        self.skip(1, |byte| byte == b'.');
        self.skip(usize::MAX, |byte| byte.is_ascii_digit());
        if self.skip(1, |byte| matches!(byte, b'e' | b'E')) == 1 {
            self.skip(1, is_sign);
            self.skip(usize::MAX, |byte| byte.is_ascii_digit());
        }
        let number = self.text[start..self.at].parse::<f64>().ok();
        number.filter(|number| number.abs() <= MAX_COORDINATE.into()).ok_or_else(|| {
            self.at = start;
            self.expected(if number.is_some() { "a number up to 1e9" } else { "a number" })
        })
    }

    fn flag(&mut self) -> Result<bool> {
        let flag = self.peek().filter(|byte| matches!(byte, b'0' | b'1'));
        let flag = flag.ok_or_else(|| self.expected("an arc's flag, 0 or 1"))?;
        self.at += 1;
        Ok(flag == b'1')
    }

    fn expected(&self, what: &str) -> Error {
        let found: String = self.text[self.at..].chars().take(12).collect();
        let found = if found.is_empty() { "the end".to_owned() } else { format!("{found:?}") };
        error!(InvalidArgument, "expected {what} at byte {} of the path data, found {found}", self.at)
    }
}
