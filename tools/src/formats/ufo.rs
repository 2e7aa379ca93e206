//! UFO 3 source folders: their property lists, their glyphs' files and their skeleton.

use crate::cli::files::{StagedFile, read_text};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use usvg::roxmltree::{Document, Node, ParsingOptions};

/// A property list around one element.
pub fn plist(element: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!DOCTYPE plist PUBLIC \"-//Apple//DTD PLIST 1.0//EN\" \
         \"http://www.apple.com/DTDs/PropertyList-1.0.dtd\">\n<plist version=\"1.0\">\n{element}\n</plist>\n"
    )
}

/// Each key of the dictionary in a property list, with the XML of its value. A missing file has none.
pub fn read_dictionary(path: &Path) -> Result<Vec<(String, String)>> {
    if !path.exists() {
        return Ok(Vec::new());
    }
    let text = read_text(path)?;
    let document =
        Document::parse_with_options(&text, ParsingOptions { allow_dtd: true, ..ParsingOptions::default() });
    let document = document.with_context(|| format!("{} is not a property list", path.display()))?;
    let dictionary = document.root_element().first_element_child().filter(|node| node.has_tag_name("dict"));
    let dictionary = dictionary.with_context(|| format!("{} holds no dictionary", path.display()))?;
    let elements: Vec<Node> = dictionary.children().filter(Node::is_element).collect();
    let entry = |[key, value]: &[Node; 2]| {
        (key.text().unwrap_or_default().to_owned(), text[value.range()].to_owned())
    };
    Ok(elements.as_chunks().0.iter().map(entry).collect())
}

/// A property list of a dictionary, from keys and the XML of their values.
pub fn dictionary(entries: &[(String, String)]) -> String {
    let line = |(key, value): &(String, String)| {
        format!("  <key>{}</key>\n  {value}\n", crate::formats::markup::escape_markup(key))
    };
    plist(&format!("<dict>\n{}</dict>", entries.iter().map(line).collect::<String>()))
}

/// Stages `files`, named relative to `folder`. A folder that is no UFO yet becomes an empty one.
pub fn stage(folder: &Path, mut files: Vec<(PathBuf, String)>) -> Result<Vec<StagedFile>> {
    let about = read_dictionary(&folder.join("metainfo.plist"))?;
    let is_old = |(key, value): &(String, String)| key == "formatVersion" && !value.contains('3');
    ensure!(!about.iter().any(is_old), "{} is not a UFO of version 3", folder.display());
    let layers = "<array>\n  <array><string>public.default</string><string>glyphs</string></array>\n</array>";
    let skeleton = [
        ("metainfo.plist", dictionary(&[("formatVersion".into(), "<integer>3</integer>".into())])),
        ("layercontents.plist", plist(layers)),
        ("glyphs/contents.plist", dictionary(&[])),
    ];
    for (name, text) in skeleton {
        if !folder.join(name).exists() && !files.iter().any(|file| file.0 == Path::new(name)) {
            files.push((name.into(), text));
        }
    }
    let glyphs = folder.join("glyphs");
    let created: Vec<&Path> = glyphs.ancestors().take_while(|path| !path.exists()).collect();
    std::fs::create_dir_all(&glyphs).with_context(|| format!("cannot create {}", folder.display()))?;
    let staged = files.iter().map(|(name, text)| StagedFile::new(&folder.join(name), text.as_bytes()));
    staged
        .collect::<Result<_>>()
        .inspect_err(|_| created.iter().for_each(|path| drop(std::fs::remove_dir(path))))
}

/// The characters that a GLIF file shows.
fn characters(glif: &Path) -> Vec<char> {
    let text = read_text(glif).unwrap_or_default();
    let Ok(document) = Document::parse(&text) else { return Vec::new() };
    let codes = document.descendants().filter(|node| node.has_tag_name("unicode"));
    codes.filter_map(|node| char::from_u32(u32::from_str_radix(node.attribute("hex")?, 16).ok()?)).collect()
}

/// The files that put a glyph into the UFO in `folder`. One of that name is overwritten only if it `replaces`,
/// and `glif` is then given its characters.
pub fn glyph_files(
    folder: &Path,
    name: &str,
    glif: &dyn Fn(&[char]) -> Result<String>,
    replaces: bool,
) -> Result<Vec<(PathBuf, String)>> {
    let mut contents = read_dictionary(&folder.join("glyphs/contents.plist"))?;
    let glyphs = Path::new("glyphs");
    if let Some((_, entry)) = contents.iter().find(|entry| entry.0 == name) {
        ensure!(replaces, "{} already has a glyph {name}; give --replace to overwrite it", folder.display());
        let entry = Document::parse(entry)?;
        let file = Path::new(entry.root_element().text().unwrap_or_default()).file_name();
        let file = glyphs.join(file.with_context(|| format!("{} has no file for {name}", folder.display()))?);
        return Ok(vec![(file.clone(), glif(&characters(&folder.join(file)))?)]);
    }
    // Capitals are marked, because some file systems ignore case.
    let spell = |letter: char| match letter {
        'A'..='Z' => format!("{letter}_"),
        'a'..='z' | '0'..='9' | '-' => letter.into(),
        _ => "_".into(),
    };
    let stem: String = name.chars().take(100).map(spell).collect();
    let mut files =
        (0..).map(|copy| if copy == 0 { format!("{stem}.glif") } else { format!("{stem}{copy:03}.glif") });
    let file = files.find(|file| !folder.join(glyphs).join(file).exists()).unwrap_or_default();
    contents.push((name.to_owned(), format!("<string>{file}</string>")));
    Ok(vec![(glyphs.join(file), glif(&[])?), (glyphs.join("contents.plist"), dictionary(&contents))])
}
