//! Writes a property list in the layout that it had, so that version control shows only the lines that changed.

use crate::formats::ufo::Ufo;
use anyhow::Result;
use plist::{Dictionary, Value, XmlWriteOptions};

/// What differs between the property lists of font editors.
struct Layout<'a> {
    /// All before the line of the outermost dictionary.
    header: &'a str,
    /// The indent of that dictionary, and that of each further level.
    margin: &'a str,
    indent: &'a str,
    line_end: &'a str,
}

impl<'a> Layout<'a> {
    /// Gives `None` unless the outermost dictionary and its first key start their lines.
    fn of(text: &'a str) -> Option<Self> {
        let (before, after) = text.split_once("<dict>")?;
        let header = before.trim_end_matches([' ', '\t']);
        let margin = &before[header.len()..];
        let line_end = ["\r\n", "\n"].into_iter().find(|end| after.starts_with(end))?;
        let (indent, _) = after[line_end.len()..].strip_prefix(margin)?.split_once("<key>")?;
        let is_plain = indent.chars().all(|character| " \t".contains(character));
        let is_utf8 = !header.contains("encoding") || header.to_ascii_uppercase().contains("UTF-8");
        (is_plain && is_utf8 && header.trim_end().ends_with("<plist version=\"1.0\">")).then_some(Self {
            header,
            margin,
            indent,
            line_end,
        })
    }
}

pub fn replace_dictionary(ufo: &mut Ufo, name: &str, entries: Dictionary) -> Result<()> {
    let earlier = ufo.file(name)?.and_then(|bytes| String::from_utf8(bytes).ok()).unwrap_or_default();
    let Some(Layout { header, margin, indent, line_end }) = Layout::of(&earlier) else {
        return ufo.set_property_list(name, entries);
    };
    let mut body = Vec::new();
    let options = XmlWriteOptions::default().indent(b'\t', 1).root_element(false);
    Value::Dictionary(entries).to_writer_xml_with_options(&mut body, &options)?;
    let mut text = header.to_owned();
    for line in String::from_utf8(body)?.trim().lines() {
        let content = line.trim_start_matches('\t');
        text.extend([margin, &indent.repeat(line.len() - content.len()), content, line_end]);
    }
    text.extend(["</plist>", line_end]);
    ufo.set_file(name, text.into_bytes());
    Ok(())
}
