//! Divides CSS into rules, declarations and arguments.
//!
//! simplecss, which usvg uses, skips at-rules and stops at a custom property or a nested bracket without saying so.

/// A property and its value, as they were written.
#[derive(Clone)]
pub struct Declaration {
    /// In lower case, unless it is a custom property.
    pub name: String,
    pub value: String,
    pub is_important: bool,
}

/// A selector or an at-rule, and the block that follows it, if one does.
pub struct Statement<'a> {
    pub prelude: &'a str,
    pub block: Option<&'a str>,
}

/// A function at the start of some text, and what follows it.
pub struct Call<'a> {
    /// In lower case.
    pub name: String,
    pub arguments: &'a str,
    pub rest: &'a str,
}

/// The offset of the first of the `wanted` bytes that is outside all strings and brackets.
pub fn find_outermost(text: &str, wanted: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    let mut quote = None;
    let mut bytes = text.bytes().enumerate();
    while let Some((offset, byte)) = bytes.next() {
        match (quote, byte) {
            (_, b'\\') => drop(bytes.next()),
            (Some(open), _) => quote = quote.filter(|_| byte != open),
            _ if depth == 0 && wanted.contains(&byte) => return Some(offset),
            (_, b'"' | b'\'') => quote = Some(byte),
            (_, b'(' | b'[' | b'{') => depth += 1,
            (_, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

/// The text before and after the first `separator` that is outside all strings and brackets.
pub fn split_once(text: &str, separator: u8) -> (&str, Option<&str>) {
    find_outermost(text, &[separator]).map_or((text, None), |at| (&text[..at], Some(&text[at + 1..])))
}

/// The trimmed parts between such separators, without the empty ones.
pub fn split(text: &str, separator: u8) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    let parts = std::iter::from_fn(move || {
        let part;
        (part, rest) = split_once(rest?, separator);
        Some(part.trim())
    });
    parts.filter(|part| !part.is_empty())
}

/// The parts of a value between spaces and commas. A function is one part.
pub fn words(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|letter: char| letter.is_ascii_whitespace() || letter == ',');
        let word;
        (word, rest) = rest.split_at(find_outermost(rest, b" \t\r\n,").unwrap_or(rest.len()));
        (!word.is_empty()).then_some(word)
    })
}

pub fn without_comments(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    let mut quote = None;
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match (quote, character) {
            (None, '/') if characters.as_str().starts_with('*') => {
                characters = characters.as_str()[1..].split_once("*/").map_or("", |(_, rest)| rest).chars();
                continue;
            }
            (_, '\\') => {
                kept.push(character);
                kept.extend(characters.next());
                continue;
            }
            (Some(open), _) => quote = quote.filter(|_| character != open),
            (None, '"' | '\'') => quote = Some(character),
            _ => {}
        }
        kept.push(character);
    }
    kept
}

/// The statements of a style sheet, or of the block of an at-rule.
pub fn statements(mut text: &str) -> impl Iterator<Item = Statement<'_>> {
    std::iter::from_fn(move || {
        text = text.trim_start().trim_start_matches("<!--").trim_start_matches("-->").trim_start();
        let ends: &[u8] = if text.starts_with('@') { b"{;" } else { b"{" };
        let end = find_outermost(text, ends)?;
        let prelude = text[..end].trim_end();
        if text[end..].starts_with(';') {
            text = &text[end + 1..];
            return Some(Statement { prelude, block: None });
        }
        let (block, rest) = split_once(&text[end + 1..], b'}');
        text = rest.unwrap_or_default();
        Some(Statement { prelude, block: Some(block) })
    })
}

/// The declarations of a block or of a `style` attribute. Like a browser, it passes over a part that has no colon.
pub fn declarations(block: &str) -> impl Iterator<Item = Declaration> {
    split(block, b';').filter_map(|part| {
        let (name, value) = part.split_once(':')?;
        let name = name.trim();
        let (value, priority) = split_once(value, b'!');
        Some(Declaration {
            name: if is_custom(name) { name.into() } else { name.to_ascii_lowercase() },
            value: value.trim().into(),
            is_important: priority.is_some_and(|word| word.trim().eq_ignore_ascii_case("important")),
        })
    })
}

pub fn is_custom(property: &str) -> bool {
    property.starts_with("--")
}

/// The function that `text` begins with.
pub fn call(text: &str) -> Option<Call<'_>> {
    let (name, inside) = text.trim_start().split_once('(')?;
    let (arguments, rest) = split_once(inside, b')');
    Some(Call { name: name.to_ascii_lowercase(), arguments: arguments.trim(), rest: rest?.trim() })
}

pub fn unquoted(text: &str) -> &str {
    text.trim_matches(['"', '\''])
}
