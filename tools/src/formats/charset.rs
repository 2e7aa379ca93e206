//! msdf-atlas-gen's charset syntax: `0x41, 66, ['a', 'z'], "text", @include "more.txt"`.

use super::files::Files;
use super::text::decode_source_text;
use crate::limits::MAX_CHARSET_FILES;
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// Reads the code points, or glyph ids, in a file. It and those that it includes are added to `paths_read`.
pub fn read(files: &dyn Files, path: &Path, paths_read: &mut Vec<PathBuf>) -> Result<BTreeSet<u32>> {
    let mut pending = vec![path.to_owned()];
    let mut codes = BTreeSet::new();
    while let Some(file) = pending.pop() {
        paths_read.push(file.clone());
        ensure!(
            paths_read.len() <= MAX_CHARSET_FILES,
            "{}: more than {MAX_CHARSET_FILES} files are included; does one include itself?",
            path.display()
        );
        let text = decode_source_text(&files.read(&file)?);
        let parsed = text.and_then(|text| parse(&text)).with_context(|| file.display().to_string())?;
        pending.extend(parsed.includes.iter().map(|name| file.with_file_name(name)));
        codes.append(&mut flatten(parsed.ranges));
    }
    Ok(codes)
}

/// Reads the same syntax from an argument.
pub fn read_inline(text: &str) -> Result<BTreeSet<u32>> {
    let parsed = parse(text)?;
    ensure!(parsed.includes.is_empty(), "only a file can include another");
    Ok(flatten(parsed.ranges))
}

/// Whether text that is meant to be plain reads as a charset, and is more than a number or digits with spaces.
pub fn looks_like_charset(text: &str) -> bool {
    let has_syntax = text.contains(['[', '"', '\'', 'x', 'X', 'u', 'U']);
    let is_list = |parsed: &Parsed| {
        text.contains(',')
            && parsed.ranges.len() > 1
            && parsed.ranges.iter().all(|range| *range.start() >= 0x20)
    };
    let lists_something = |parsed: &Parsed| !parsed.ranges.is_empty() || !parsed.includes.is_empty();
    parse(text).is_ok_and(|parsed| lists_something(&parsed) && (has_syntax || is_list(&parsed)))
}

/// Skips what earlier ranges covered, so that repeating a large range costs nothing.
fn flatten(mut ranges: Vec<RangeInclusive<u32>>) -> BTreeSet<u32> {
    ranges.sort_by_key(|range| *range.start());
    let mut next = 0;
    let fresh = ranges.into_iter().flat_map(|range| {
        let start = next.max(*range.start());
        next = next.max(range.end() + 1);
        start..=*range.end()
    });
    fresh.collect()
}

#[derive(Default)]
struct Parsed {
    ranges: Vec<RangeInclusive<u32>>,
    includes: Vec<String>,
}

fn parse(text: &str) -> Result<Parsed> {
    let mut scanner = Scanner { rest: text };
    let mut parsed = Parsed::default();
    while !scanner.skip_separators().is_empty() {
        let before = &text[..text.len() - scanner.rest.len()];
        scanner.entry(&mut parsed).with_context(|| format!("line {}", 1 + before.matches('\n').count()))?;
    }
    Ok(parsed)
}

struct Scanner<'a> {
    rest: &'a str,
}

impl Scanner<'_> {
    fn skip_separators(&mut self) -> &str {
        self.rest = self.rest.trim_start_matches(|character: char| {
            character.is_whitespace() || ",;\u{FEFF}".contains(character)
        });
        self.rest
    }

    fn eat(&mut self, expected: &str) -> bool {
        self.skip_separators();
        self.rest.strip_prefix(expected).map(|rest| self.rest = rest).is_some()
    }

    fn entry(&mut self, parsed: &mut Parsed) -> Result<()> {
        if self.eat("@include") {
            ensure!(self.eat("\""), "@include needs a file name in double quotes");
            parsed.includes.push(self.quoted('"')?);
        } else if self.eat("\"") {
            let mut codes = BTreeSet::new();
            codes.extend(self.quoted('"')?.chars().map(u32::from));
            parsed.ranges.extend(codes.into_iter().map(|code| code..=code));
        } else if self.eat("[") {
            let first = self.value()?;
            let last = self.value()?;
            ensure!(self.eat("]"), "a range holds two values and ends with ]");
            ensure!(first <= last, "the range from {first:#x} to {last:#x} runs backwards");
            parsed.ranges.push(first..=last);
        } else {
            let value = self.value()?;
            parsed.ranges.push(value..=value);
        }
        Ok(())
    }

    fn value(&mut self) -> Result<u32> {
        if self.eat("'") {
            let quoted = self.quoted('\'')?;
            let mut characters = quoted.chars();
            let only = characters.next().filter(|_| characters.next().is_none());
            return only.map(u32::from).ok_or_else(|| {
                anyhow!("single quotes hold one character; use double quotes for {quoted:?}")
            });
        }
        let (word, rest) = self.rest.split_at(
            self.rest
                .find(|character: char| !character.is_ascii_alphanumeric() && character != '+')
                .unwrap_or(self.rest.len()),
        );
        let hexadecimal = ["0x", "0X", "U+", "u+"].iter().find_map(|prefix| word.strip_prefix(prefix));
        let Ok(value) =
            u32::from_str_radix(hexadecimal.unwrap_or(word), if hexadecimal.is_some() { 16 } else { 10 })
        else {
            let found: String = self.rest.lines().next().unwrap_or("").chars().take(16).collect();
            bail!("expected a number, a 'character', a \"string\" or a [range], found {found:?}");
        };
        ensure!(value <= char::MAX.into(), "{word} is beyond Unicode");
        self.rest = rest;
        Ok(value)
    }

    /// The text up to the closing quote.
    fn quoted(&mut self, quote: char) -> Result<String> {
        let mut characters = self.rest.chars();
        let mut text = String::new();
        loop {
            text.push(match characters.next().ok_or_else(|| anyhow!("the {quote} is never closed"))? {
                closing if closing == quote => break,
                '\\' => match characters.next() {
                    Some('0') => '\0',
                    Some('n' | 'N') => '\n',
                    Some('r' | 'R') => '\r',
                    Some('s' | 'S') => ' ',
                    Some('t' | 'T') => '\t',
                    other => other.unwrap_or('\\'),
                },
                plain => plain,
            });
        }
        self.rest = characters.as_str();
        Ok(text)
    }
}

#[cfg(test)]
mod tests {
    use super::{looks_like_charset, read_inline};

    #[test]
    fn every_form_reads() {
        let found = read_inline("0x41,66 ['a', 'c'];\n\"é\\\"\", ',' U+1F600, [0x62,100],").unwrap();
        assert_eq!(found.into_iter().filter_map(char::from_u32).collect::<String>(), "\",ABabcdé😀");
    }

    #[test]
    fn escapes_are_the_same_in_either_case() {
        for text in [r#""\n\r\s\t\A""#, r#"'\N', "\R\S\T", 65"#] {
            assert_eq!(Vec::from_iter(read_inline(text).unwrap()), [9, 10, 13, 32, 65]);
        }
    }

    #[test]
    fn a_charset_is_told_from_plain_text() {
        for text in ["[0x20, 0x7E]", "[32,126]", "0x41", "U+41", "'a'", "\"abc\"", "65, 66", "@include \"a\""]
        {
            assert!(looks_like_charset(text), "{text}");
        }
        for text in
            ["abc", "0123456789", "2027", "1 2 3", "1,2,3", "0123456789,.", "[]", "\"\"", "'", "a[0]", ",;"]
        {
            assert!(!looks_like_charset(text), "{text}");
        }
    }

    #[test]
    fn a_mistake_gets_its_line() {
        for (text, cause) in [
            ("65,\n\nabc", "line 3: expected"),
            ("65\n['z','a']", "line 2: the range"),
            ("\"open", "line 1: the \""),
        ] {
            let message = format!("{:#}", read_inline(text).unwrap_err());
            assert!(message.starts_with(cause), "{message}");
        }
    }
}
