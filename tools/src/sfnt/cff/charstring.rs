//! Moves a Type 2 charstring sideways.
//!
//! Its points are steps from the first move, and its vertical stems are steps from the first of them, so only those two
//! and the width change. They may lie in subroutines that other glyphs share. Those that run before the first move are
//! therefore written out in the glyph, and later ones are still called.

use anyhow::{Context, Result, bail, ensure};
use read_fonts::ps::cff::index::Index;
use read_fonts::ps::cff::{CffFontRef, Subfont};
use read_fonts::ps::charstring::CommandSink;
use read_fonts::types::{Fixed, GlyphId};

const HSTEM: u8 = 1;
const VSTEM: u8 = 3;
const VMOVETO: u8 = 4;
const RLINETO: u8 = 5;
const RRCURVETO: u8 = 8;
const CALLSUBR: u8 = 10;
const RETURN: u8 = 11;
const ESCAPE: u8 = 12;
const ENDCHAR: u8 = 14;
const HSTEMHM: u8 = 18;
const HINTMASK: u8 = 19;
const CNTRMASK: u8 = 20;
const RMOVETO: u8 = 21;
const HMOVETO: u8 = 22;
const VSTEMHM: u8 = 23;
const SHORT_NUMBER: u8 = 28;
const CALLGSUBR: u8 = 29;
const FIXED_NUMBER: u8 = 255;
/// After `ESCAPE`: an old hint that takes no operands and is ignored.
const DOTSECTION: u8 = 0;

/// The format's bounds on operands, and on subroutines within each other.
const MAX_OPERANDS: usize = 48;
const MAX_CALL_DEPTH: usize = 10;
/// Numbers and operators before the first move. The most stems that a glyph may have take 200.
const MAX_PREAMBLE_TOKENS: usize = 4096;

const CUT_SHORT: &str = "its charstring ends too early";

pub(super) struct Subroutines<'a> {
    pub local: &'a Index<'a>,
    pub global: &'a Index<'a>,
}

pub(super) struct Change {
    pub shift: f64,
    /// The operand that gives the advance, or nothing for the default one.
    pub width: Option<f64>,
}

enum Token {
    Number(f64),
    Operator(u8),
}

fn take<'a>(code: &mut &'a [u8], count: usize) -> Result<&'a [u8]> {
    code.split_off(..count).context(CUT_SHORT)
}

fn next_token(code: &mut &[u8]) -> Result<Token> {
    let first = take(code, 1)?[0];
    let lead = f64::from(first);
    Ok(Token::Number(match first {
        SHORT_NUMBER => i16::from_be_bytes(take(code, 2)?.try_into()?).into(),
        0..=31 => return Ok(Token::Operator(first)),
        32..=246 => lead - 139.0,
        247..=250 => (lead - 247.0) * 256.0 + f64::from(take(code, 1)?[0]) + 108.0,
        251..=254 => (251.0 - lead) * 256.0 - f64::from(take(code, 1)?[0]) - 108.0,
        FIXED_NUMBER => Fixed::from_bits(i32::from_be_bytes(take(code, 4)?.try_into()?)).to_f64(),
    }))
}

fn write_number(code: &mut Vec<u8>, number: f64) {
    if number.fract() != 0.0 {
        code.push(FIXED_NUMBER);
        return code.extend(Fixed::from_f64(number).to_be_bytes());
    }
    match number as i16 {
        whole @ -107..=107 => code.push((whole + 139) as u8),
        whole @ 108..=1131 => code.extend([247 + ((whole - 108) / 256) as u8, (whole - 108) as u8]),
        whole @ -1131..=-108 => code.extend([251 + ((-whole - 108) / 256) as u8, (-whole - 108) as u8]),
        whole => code.extend([SHORT_NUMBER, (whole >> 8) as u8, whole as u8]),
    }
}

/// A charstring being written. The width goes before the operands of its first operator.
struct Writer {
    code: Vec<u8>,
    width: Option<f64>,
}

impl Writer {
    fn operator(&mut self, operands: &[f64], operator: u8) {
        for &number in self.width.take().iter().chain(operands) {
            write_number(&mut self.code, number);
        }
        self.code.push(operator);
    }

    /// The first operator's stems may fill the stack, and the width then needs an operator before them.
    fn stems(&mut self, edges: &[f64], operator: u8) {
        if self.width.is_none() || edges.len() < MAX_OPERANDS {
            return self.operator(edges, operator);
        }
        let (first, others) = edges.split_at(2);
        self.operator(first, operator);
        let mut others = others.to_vec();
        others[0] += first[0] + first[1];
        self.operator(&others, operator);
    }
}

/// The charstring with the change made, or nothing if it composes its glyph of two others.
pub(super) fn moved_charstring(
    stored: &[u8],
    subroutines: &Subroutines,
    change: &Change,
) -> Result<Option<Vec<u8>>> {
    let mut writer = Writer { code: Vec::new(), width: change.width };
    let mut calls = vec![stored];
    let mut operands = Vec::new();
    let mut stems = 0usize;
    for _ in 0..MAX_PREAMBLE_TOKENS {
        let code = calls.last_mut().context(CUT_SHORT)?;
        let operator = match next_token(code)? {
            Token::Number(number) => {
                operands.push(number);
                continue;
            }
            Token::Operator(operator) => operator,
        };
        match operator {
            CALLSUBR | CALLGSUBR => {
                let index = if operator == CALLSUBR { subroutines.local } else { subroutines.global };
                let number = operands.pop().map(|number| number + f64::from(index.subr_bias()));
                let called =
                    number.filter(|&number| number >= 0.0).and_then(|number| index.get(number as usize));
                calls.push(called.context("it calls a subroutine that the font lacks")?);
                ensure!(calls.len() <= MAX_CALL_DEPTH + 1, "its subroutines are nested too deeply");
            }
            RETURN => _ = calls.pop(),
            HSTEM | HSTEMHM | VSTEM | VSTEMHM | HINTMASK | CNTRMASK => {
                // Stems come in pairs, so an odd operand at the start is the old width.
                let mut edges = operands.split_off(operands.len() % 2);
                operands.clear();
                stems += edges.len() / 2;
                if let Some(first) = edges.first_mut().filter(|_| !matches!(operator, HSTEM | HSTEMHM)) {
                    *first += change.shift;
                }
                if matches!(operator, HINTMASK | CNTRMASK) {
                    if !edges.is_empty() {
                        writer.stems(&edges, VSTEMHM);
                    }
                    writer.operator(&[], operator);
                    writer.code.extend(take(code, stems.div_ceil(8))?);
                } else {
                    writer.stems(&edges, operator);
                }
            }
            RMOVETO | HMOVETO | VMOVETO => {
                let [x, y] = match (operator, &operands[..]) {
                    (RMOVETO, &[.., x, y]) => [x, y],
                    (HMOVETO, &[.., x]) => [x, 0.0],
                    (VMOVETO, &[.., y]) => [0.0, y],
                    _ => bail!("its first move has too few operands"),
                };
                writer.operator(&[x + change.shift, y], RMOVETO);
                copy_rest(&calls, stems, &mut writer.code)?;
                return Ok(Some(writer.code));
            }
            ENDCHAR if operands.len() >= 4 => return Ok(None),
            ENDCHAR => {
                writer.operator(&[], ENDCHAR);
                return Ok(Some(writer.code));
            }
            ESCAPE if take(code, 1)? == [DOTSECTION] => {}
            _ => bail!("its charstring computes or draws before its first move, which is not supported"),
        }
    }
    bail!("its charstring has over {MAX_PREAMBLE_TOKENS} steps before its first move")
}

/// Copies what remains of each running subroutine, from the innermost outwards, and then of the charstring.
fn copy_rest(calls: &[&[u8]], stems: usize, written: &mut Vec<u8>) -> Result<()> {
    for mut code in calls.iter().rev().copied() {
        while !code.is_empty() {
            let before = code;
            let token = next_token(&mut code)?;
            match token {
                Token::Operator(RETURN) => break,
                Token::Operator(ESCAPE) => _ = take(&mut code, 1)?,
                Token::Operator(HINTMASK | CNTRMASK) => _ = take(&mut code, stems.div_ceil(8))?,
                _ => {}
            }
            written.extend(&before[..before.len() - code.len()]);
            if matches!(token, Token::Operator(ENDCHAR)) {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// Writes the outline that a charstring draws, without its hints.
struct Pen {
    writer: Writer,
    x: Fixed,
    y: Fixed,
}

impl Pen {
    fn draw(&mut self, points: &[[Fixed; 2]], operator: u8) {
        let mut steps = Vec::new();
        for &[x, y] in points {
            steps.extend([(x - self.x).to_f64(), (y - self.y).to_f64()]);
            self.x = x;
            self.y = y;
        }
        self.writer.operator(&steps, operator);
    }
}

impl CommandSink for Pen {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        self.draw(&[[x, y]], RMOVETO);
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        self.draw(&[[x, y]], RLINETO);
    }

    fn curve_to(&mut self, x0: Fixed, y0: Fixed, x1: Fixed, y1: Fixed, x: Fixed, y: Fixed) {
        self.draw(&[[x0, y0], [x1, y1], [x, y]], RRCURVETO);
    }

    fn close(&mut self) {}
}

/// A charstring that draws the glyph by itself, with the change made.
pub(super) fn plain_charstring(
    font: &CffFontRef,
    subfont: &Subfont,
    id: GlyphId,
    change: &Change,
) -> Result<Vec<u8>> {
    let writer = Writer { code: Vec::new(), width: change.width };
    let mut pen = Pen { writer, x: Fixed::from_f64(-change.shift), y: Fixed::ZERO };
    font.evaluate_charstring(subfont, id, &[], &mut pen).ok().context("its charstring is damaged")?;
    pen.writer.operator(&[], ENDCHAR);
    Ok(pen.writer.code)
}
