//! Reads as much of a designer's features as our block must respect: their pairs, their scripts and their names.
//!
//! This is no compiler. It passes over every statement that it does not need, sound or not.

use super::tokens::{Lexer, Token};
use crate::finishing::kerning::names::GlyphNames;
use crate::finishing::kerning::pairs::{Pair, Source, distinct};
use crate::formats::files::Files;
use crate::limits::{MAX_FEATURE_NESTING, MAX_KERNED_GLYPHS};
use anyhow::{Context, Result, ensure};
use glyphfield::limits::MAX_KERNING_PAIRS;
use std::collections::{BTreeSet, HashMap};
use std::path::Path;

/// The words after `pos` in rules that attach glyphs.
const ATTACHMENTS: [&str; 4] = ["base", "cursive", "ligature", "mark"];
/// The features that compilers fill with positioning even if they are empty.
const POSITIONING: [&str; 3] = ["kern", "mark", "mkmk"];

#[derive(Default)]
pub struct Features {
    /// Whether there is nothing but comments.
    pub is_empty: bool,
    /// Whether rules stand outside any block, as they do in a file that a feature includes.
    pub has_loose_rules: bool,
    pub has_kern_feature: bool,
    /// Whether that feature has the comment which makes compilers add a UFO's kerning to it.
    pub asks_for_automatic_code: bool,
    /// The pairs that the `kern` and `dist` features match without a context, ascending.
    pub pairs: Vec<Pair>,
    /// The scripts whose default language has a `languagesystem` statement.
    pub declared_scripts: BTreeSet<String>,
    /// The scripts that a positioning feature names, or that have only other languages declared.
    pub positioned_scripts: BTreeSet<String>,
    /// The names of the classes and lookups.
    pub labels: BTreeSet<String>,
    pub warnings: Vec<String>,
}

struct PairRule {
    firsts: Vec<u16>,
    seconds: Vec<u16>,
    units: i16,
}

/// What a feature or a lookup holds, with the lookups that it calls.
#[derive(Default)]
struct Block {
    /// Indices in the scanner's rules.
    rules: BTreeSet<usize>,
    positions: bool,
    scripts: BTreeSet<String>,
    asks_for_automatic_code: bool,
}

impl Block {
    fn absorb(&mut self, inner: &Self) {
        self.rules.extend(&inner.rules);
        self.positions |= inner.positions;
        self.scripts.extend(inner.scripts.iter().cloned());
    }
}

struct Scanner<'a> {
    rest: &'a [Token],
    names: &'a GlyphNames,
    classes: HashMap<&'a str, Vec<u16>>,
    lookups: HashMap<&'a str, Block>,
    rules: Vec<PairRule>,
    /// The glyphs that classes have stood for so far.
    expanded: usize,
    kern: Block,
    features: Features,
}

impl Features {
    pub fn scan(files: &dyn Files, path: &Path, text: &str, names: &GlyphNames) -> Result<Self> {
        let Lexer { tokens, warnings, .. } = Lexer::run(files, path, text)?;
        let is_empty = warnings.is_empty() && tokens.iter().all(|token| *token == Token::AutomaticCode);
        let mut scanner = Scanner {
            rest: &tokens,
            names,
            classes: HashMap::new(),
            lookups: HashMap::new(),
            rules: Vec::new(),
            expanded: 0,
            kern: Block::default(),
            features: Self { is_empty, warnings, ..Self::default() },
        };
        let pairs = scanner.block(0).and_then(|_| scanner.kerned_pairs());
        let pairs = pairs.with_context(|| path.display().to_string())?;
        Ok(Self { pairs, asks_for_automatic_code: scanner.kern.asks_for_automatic_code, ..scanner.features })
    }
}

/// The names from `start` to `end`, which differ in one letter or in a number.
fn glyph_range(start: &str, end: &str) -> Vec<String> {
    if !start.is_ascii() || !end.is_ascii() || start.len() != end.len() {
        return Vec::new();
    }
    let differs = |(a, b): (u8, u8)| a != b;
    let Some(first) = start.bytes().zip(end.bytes()).position(differs) else { return vec![start.to_owned()] };
    let past = 1 + start.bytes().zip(end.bytes()).rposition(differs).unwrap_or(first);
    let name = |middle: String| [&start[..first], &middle, &start[past..]].concat();
    match [start, end].map(|name| name[first..past].parse::<u32>()) {
        [Ok(low), Ok(high)] => {
            let numbers = (low..=high).take(MAX_KERNED_GLYPHS as usize);
            numbers.map(|number| name(format!("{number:0width$}", width = past - first))).collect()
        }
        _ => (start.as_bytes()[first]..=end.as_bytes()[first])
            .map(|letter| name(char::from(letter).into()))
            .collect(),
    }
}

/// Takes the tokens up to a closing symbol off the front.
fn take_until<'a>(rest: &mut &'a [Token], closing: char) -> &'a [Token] {
    let length = rest.iter().position(|token| *token == Token::Symbol(closing)).unwrap_or(rest.len());
    let inside = &rest[..length];
    *rest = rest.get(length + 1..).unwrap_or_default();
    inside
}

fn as_units(token: &Token) -> Option<i16> {
    let word =
        token.word().filter(|word| word.starts_with(|first: char| first == '-' || first.is_ascii_digit()))?;
    Some(word.parse::<f32>().ok()?.round() as i16)
}

impl<'a> Scanner<'a> {
    /// Reads statements up to a closing brace or the end.
    fn block(&mut self, depth: usize) -> Result<Block> {
        ensure!(depth <= MAX_FEATURE_NESTING, "its blocks lie more than {MAX_FEATURE_NESTING} deep");
        let mut block = Block::default();
        loop {
            while let [Token::AutomaticCode, rest @ ..] = self.rest {
                block.asks_for_automatic_code = true;
                self.rest = rest;
            }
            let is_end = |token: &Token| matches!(token, Token::Symbol(';' | '{' | '}'));
            let Some(length) = self.rest.iter().position(is_end) else { return Ok(block) };
            let (statement, rest) = self.rest.split_at(length);
            self.rest = &rest[1..];
            match rest[0] {
                Token::Symbol('{') => {
                    let inner = self.block(depth + 1)?;
                    take_until(&mut self.rest, ';');
                    self.close_block(statement, inner, &mut block);
                }
                Token::Symbol('}') => return Ok(block),
                _ => self.statement(statement, depth, &mut block)?,
            }
        }
    }

    fn close_block(&mut self, heading: &'a [Token], inner: Block, outer: &mut Block) {
        match heading.iter().filter_map(Token::word).collect::<Vec<_>>()[..] {
            ["feature" | "variation", tag, ..] => {
                if inner.positions || POSITIONING.contains(&tag) {
                    self.features.positioned_scripts.extend(inner.scripts.iter().cloned());
                }
                if tag == "kern" {
                    self.features.has_kern_feature = true;
                    self.kern.asks_for_automatic_code |= inner.asks_for_automatic_code;
                }
                if ["kern", "dist"].contains(&tag) {
                    self.kern.absorb(&inner);
                }
            }
            ["lookup", label, ..] => {
                outer.absorb(&inner);
                self.features.labels.insert(label.to_owned());
                self.lookups.insert(label, inner);
            }
            _ => {}
        }
    }

    fn statement(&mut self, tokens: &'a [Token], depth: usize, block: &mut Block) -> Result<()> {
        let [keyword, second, third] =
            [0, 1, 2].map(|place| tokens.get(place).and_then(Token::word).unwrap_or_default());
        match keyword {
            "languagesystem" if third == "dflt" => {
                _ = self.features.declared_scripts.insert(second.to_owned())
            }
            "languagesystem" => _ = self.features.positioned_scripts.insert(second.to_owned()),
            "script" => _ = block.scripts.insert(second.to_owned()),
            "lookup" => self.lookups.get(second).into_iter().for_each(|lookup| block.absorb(lookup)),
            "pos" | "position" | "enum" | "enumerate" => {
                self.features.has_loose_rules |= depth == 0;
                block.positions = true;
                let operands =
                    tokens.get(if keyword.starts_with("enum") { 2 } else { 1 }..).unwrap_or_default();
                if let Some(rule) = self.pair_rule(operands)? {
                    block.rules.insert(self.rules.len());
                    self.rules.push(rule);
                }
            }
            _ if keyword.starts_with('@') && tokens.get(1) == Some(&Token::Symbol('=')) => {
                let glyphs = self.glyphs(&tokens[2..])?;
                self.features.labels.insert(keyword[1..].to_owned());
                self.classes.insert(keyword, glyphs);
            }
            _ => {}
        }
        Ok(())
    }

    /// The rule that follows `pos`, if it is for a pair. A value that is named or that varies counts as zero.
    fn pair_rule(&mut self, mut rest: &'a [Token]) -> Result<Option<PairRule>> {
        let attaches = rest.first().and_then(Token::word).is_some_and(|word| ATTACHMENTS.contains(&word));
        if attaches || rest.contains(&Token::Symbol('\'')) {
            return Ok(None);
        }
        let mut members = Vec::new();
        let mut units = None;
        while let Some(token) = rest.split_off_first() {
            match token {
                Token::Symbol('[') => members.push(self.glyphs(take_until(&mut rest, ']'))?),
                Token::Symbol('(') => _ = take_until(&mut rest, ')'),
                Token::Symbol('<') => {
                    let numbers: Vec<i16> = take_until(&mut rest, '>').iter().map_while(as_units).collect();
                    units = units.or(numbers.get(2).or(numbers.first()).copied());
                    // What follows a device table is no glyph.
                    if members.len() == 2 {
                        break;
                    }
                }
                _ if as_units(token).is_some() => units = units.or(as_units(token)),
                Token::Word(_) => members.push(self.glyphs(std::slice::from_ref(token))?),
                _ => {}
            }
        }
        let members = <[Vec<u16>; 2]>::try_from(members).ok();
        Ok(members.map(|[firsts, seconds]| PairRule { firsts, seconds, units: units.unwrap_or(0) }))
    }

    /// The glyphs that some names, classes and ranges stand for. Those that the font lacks are left out.
    fn glyphs(&mut self, tokens: &[Token]) -> Result<Vec<u16>> {
        let words: Vec<&str> =
            tokens.iter().filter_map(Token::word).map(|word| word.trim_start_matches('\\')).collect();
        let mut glyphs = Vec::new();
        for (place, &word) in words.iter().enumerate() {
            let range = match word.split_once('-') {
                _ if self.names.named(word).is_some() => vec![word.to_owned()],
                Some(("", "")) if place > 0 && place + 1 < words.len() => {
                    glyph_range(words[place - 1], words[place + 1])
                }
                Some((start, end)) => glyph_range(start, end.trim_start_matches('\\')),
                None => Vec::new(),
            };
            let class = self.classes.get(word).map_or(&[][..], Vec::as_slice);
            self.expanded += range.len() + class.len();
            ensure!(
                self.expanded <= MAX_KERNING_PAIRS,
                "its rules name more than {MAX_KERNING_PAIRS} glyphs"
            );
            glyphs
                .extend(range.iter().filter_map(|name| self.names.named(name)).chain(class.iter().copied()));
        }
        Ok(glyphs)
    }

    fn kerned_pairs(&self) -> Result<Vec<Pair>> {
        let mut pairs = Vec::new();
        // The earliest rule for a pair holds.
        for PairRule { firsts, seconds, units } in
            self.kern.rules.iter().rev().map(|&index| &self.rules[index])
        {
            ensure!(
                pairs.len().saturating_add(firsts.len().saturating_mul(seconds.len())) <= MAX_KERNING_PAIRS,
                "it kerns more than {MAX_KERNING_PAIRS} pairs of glyphs"
            );
            let pair = |first, second| Pair { first, second, units: *units, source: Source::Elsewhere };
            pairs.extend(
                firsts.iter().flat_map(|&first| seconds.iter().map(move |&second| pair(first, second))),
            );
        }
        Ok(distinct(pairs))
    }
}
