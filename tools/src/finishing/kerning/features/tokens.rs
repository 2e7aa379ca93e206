//! Cuts a feature file into tokens, with those of the files that it includes in their places.

use crate::formats::files::Files;
use crate::formats::text::decode_source_text;
use crate::limits::{MAX_FEATURE_INCLUDES, MAX_FEATURE_NESTING, MAX_TEXT_FILE_BYTES};
use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};

/// The comment that asks ufo2ft and fontc to compile a UFO's kerning into a feature that the designer wrote.
const AUTOMATIC_CODE: &str = "# Automatic Code";
const SYMBOLS: &str = ",;'{}[]<>()=";

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// A keyword, a number, a label, or the name of a glyph or class, as it is spelled.
    Word(Box<str>),
    Symbol(char),
    AutomaticCode,
}

impl Token {
    pub fn word(&self) -> Option<&str> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }
}

pub struct Lexer<'a> {
    files: &'a dyn Files,
    /// Where an included file is sought, before the folder of the file that includes it.
    folders: Vec<&'a Path>,
    included_files: usize,
    included_bytes: u64,
    pub tokens: Vec<Token>,
    pub warnings: Vec<String>,
}

impl<'a> Lexer<'a> {
    pub fn run(files: &'a dyn Files, path: &'a Path, text: &str) -> Result<Self> {
        // A UFO's includes start from the folder that holds the UFO.
        let beside_ufo = super::enclosing_ufo(path).and_then(Path::parent);
        let folders = beside_ufo.into_iter().chain(path.parent()).collect();
        let mut lexer = Self {
            files,
            folders,
            included_files: 0,
            included_bytes: 0,
            tokens: Vec::new(),
            warnings: Vec::new(),
        };
        lexer.read(path, text, 0)?;
        Ok(lexer)
    }

    fn read(&mut self, path: &Path, text: &str, depth: usize) -> Result<()> {
        let mut rest = text.trim_start();
        let mut open_blocks = Vec::new();
        let place = |rest: &str| {
            format!("{}: line {}", path.display(), 1 + text[..text.len() - rest.len()].matches('\n').count())
        };
        while let Some(first) = rest.chars().next() {
            let unclosed = |what: &str| format!("{}: this {what} is not closed", place(rest));
            let length = match first {
                '#' => {
                    self.tokens.extend(rest.starts_with(AUTOMATIC_CODE).then_some(Token::AutomaticCode));
                    rest.find('\n').unwrap_or(rest.len())
                }
                '"' => 2 + rest[1..].find('"').with_context(|| unclosed("string"))?,
                _ if SYMBOLS.contains(first) => {
                    match first {
                        '{' => open_blocks.push(rest),
                        '}' if open_blocks.pop().is_none() => {
                            bail!("{}: this }} closes nothing", place(rest))
                        }
                        _ => {}
                    }
                    self.tokens.push(Token::Symbol(first));
                    1
                }
                _ => {
                    let ends_word = |character: char| {
                        character.is_whitespace() || SYMBOLS.contains(character) || "#\"".contains(character)
                    };
                    let (word, after) = rest.split_at(rest.find(ends_word).unwrap_or(rest.len()));
                    let starts_statement =
                        !matches!(self.tokens.last(), Some(Token::Word(_) | Token::Symbol('[' | ']')));
                    match word {
                        "include" if after.trim_start().starts_with('(') => {
                            let end = after.find(')').with_context(|| unclosed("include"))?;
                            self.include(path, after[..end].trim_start()[1..].trim(), depth)?;
                            word.len() + end + 1
                        }
                        "anon" | "anonymous" if starts_statement => {
                            word.len()
                                + anonymous_length(after).with_context(|| unclosed("anonymous block"))?
                        }
                        _ => {
                            self.tokens.push(Token::Word(word.into()));
                            word.len()
                        }
                    }
                }
            };
            rest = rest[length..].trim_start();
        }
        open_blocks.pop().map_or(Ok(()), |open| bail!("{}: this {{ is not closed", place(open)))
    }

    fn include(&mut self, includer: &Path, name: &str, depth: usize) -> Result<()> {
        let places = self.folders.iter().copied().chain(includer.parent()).map(|folder| folder.join(name));
        let is_file = |path: &PathBuf| self.files.exists(path) && !self.files.is_folder(path);
        let Some(path) = places.into_iter().find(is_file) else {
            let includer = includer.display();
            self.warnings.push(format!(
                "{includer} includes {name}, which is missing; any pairs in it may be kerned twice"
            ));
            return Ok(());
        };
        let bytes = self.files.read(&path)?;
        self.included_files += 1;
        self.included_bytes += bytes.len() as u64;
        ensure!(
            depth < MAX_FEATURE_NESTING,
            "{} includes itself, or lies too deep among includes",
            path.display()
        );
        ensure!(
            self.included_files <= MAX_FEATURE_INCLUDES && self.included_bytes <= MAX_TEXT_FILE_BYTES,
            "{}: the includes are past the limit of {MAX_FEATURE_INCLUDES} files or {} MiB",
            includer.display(),
            MAX_TEXT_FILE_BYTES >> 20
        );
        let text = decode_source_text(&bytes).with_context(|| path.display().to_string())?;
        self.read(&path, &text, depth + 1)
    }
}

/// The length of `TAG { anything } TAG`.
fn anonymous_length(text: &str) -> Option<usize> {
    let tag = text[..text.find('{')?].trim();
    text.match_indices('}').find_map(|(at, _)| {
        let rest = text[at + 1..].trim_start().strip_prefix(tag)?;
        rest.trim_start().starts_with(';').then_some(text.len() - rest.len())
    })
}
