//! Turns the bytes of an XML file into a tree, with messages that give the line.

use crate::formats::text::decode_text_in;
use crate::limits::MAX_XML_DEPTH;
use anyhow::{Result, anyhow, bail};
use encoding_rs::{Encoding, UTF_8};
use quick_xml::events::Event;
use std::fmt;
use usvg::roxmltree::{Document, Error as XmlError, Node, ParsingOptions};

/// The text of a file, in the encoding that it declares.
pub fn decode(bytes: &[u8]) -> Result<String> {
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says, and `output_encoding` knows that.
    decode_text_in(declared_encoding(bytes).map_or(UTF_8, Encoding::output_encoding), bytes)
}

/// The bytes of a file that `decode` gave and that was then edited. Only UTF-8 is written, so another declared encoding
/// is changed to that.
pub fn encode(text: &str) -> Vec<u8> {
    let is_utf8 = declared_encoding(text.as_bytes()).is_none_or(|encoding| encoding == UTF_8);
    match text.split_once("?>").filter(|_| !is_utf8) {
        Some((_, body)) => format!(r#"<?xml version="1.0" encoding="UTF-8"?>{body}"#).into(),
        None => text.into(),
    }
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let Ok(Event::Decl(declaration)) = quick_xml::Reader::from_reader(bytes).read_event() else {
        return None;
    };
    Encoding::for_label(declaration.encoding()?.ok()?.as_bytes())
}

/// A mistake in the markup. `parse` fails with this where there is one.
#[derive(Debug)]
pub struct Malformed {
    /// Counted from 1.
    pub line: usize,
    cause: String,
}

impl fmt::Display for Malformed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "line {}: {}", self.line, self.cause)
    }
}

impl std::error::Error for Malformed {}

/// `format` is what messages call the kind of file.
pub fn parse<'a>(text: &'a str, format: &str, options: ParsingOptions<'a>) -> Result<Document<'a>> {
    if let Some(at) = too_deep(text) {
        bail!(
            "line {}: elements are nested more than {MAX_XML_DEPTH} deep",
            1 + text[..at].matches('\n').count()
        );
    }
    let most_nodes = options.nodes_limit;
    Document::parse_with_options(text, options).map_err(|error| match error {
        XmlError::NodesLimitReached => anyhow!("the file is past the limit of {most_nodes} nodes"),
        _ => {
            let ends_early = matches!(error, XmlError::UnexpectedEndOfStream | XmlError::UnclosedRootNode);
            let line = if ends_early { text.lines().count().max(1) } else { error.pos().row as usize };
            Malformed { line, cause: format!("this is not well-formed {format}: {error}") }.into()
        }
    })
}

/// The elements directly within one.
pub fn elements<'a, 'text>(parent: Node<'a, 'text>) -> impl Iterator<Item = Node<'a, 'text>> {
    parent.children().filter(Node::is_element)
}

/// The text directly within an element, without its comments.
pub fn text_of(element: Node) -> String {
    element.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
}

/// The length of the comment, tag or declaration that `rest` begins with, after its `<`.
fn markup_length(rest: &str) -> usize {
    let literals = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
    if let Some((start, end)) = literals.into_iter().find(|literal| rest.starts_with(literal.0)) {
        return rest[start.len()..].find(end).map_or(rest.len(), |length| start.len() + length);
    }
    let mut quote = None;
    let is_end = |byte: u8| {
        match quote {
            Some(open) if open == byte => quote = None,
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            _ => {}
        }
        quote.is_none() && matches!(byte, b'<' | b'>')
    };
    rest.bytes().position(is_end).unwrap_or(rest.len())
}

/// The offset of the first element that lies too deep.
fn too_deep(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    let mut at = 0;
    while let Some(skipped) = text[at..].find('<') {
        let start = at + skipped + 1;
        at = start + markup_length(&text[start..]);
        let tag = &text[start..at];
        match tag.chars().next() {
            Some('/') => depth = depth.saturating_sub(1),
            Some('!') if tag.starts_with("!ENTITY") && too_deep(tag).is_some() => return Some(start),
            Some('!' | '?') => {}
            _ => depth += usize::from(!tag.ends_with('/')),
        }
        if depth > MAX_XML_DEPTH {
            return Some(start);
        }
    }
    None
}
