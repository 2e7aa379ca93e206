//! Makes the header: cbindgen's declarations, put in the order of their source under a heading for each file.

use crate::support::root;

/// The files of src/ffi in reading order. A struct comes before those that hold it.
const TOPICS: &str = "status values image render font variations glyph pictures cache path text_options text field \
                      pack texture atlas_options atlas dynamic_atlas quads field_buffer \
                      hint kern spacing rle trace design bodies motion painterly";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Constant,
    Handle,
    Type,
    Function,
}

struct Declaration {
    kind: Kind,
    name: String,
    comment: String,
    code: String,
}

impl Declaration {
    fn read(block: &str) -> Option<Self> {
        let comment: String = block.split_inclusive('\n').take_while(|line| line.starts_with("//")).collect();
        let code = block[comment.len()..].trim_end().to_owned();
        let mut words = code.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        let (kind, name) = if code.starts_with("#define") {
            (Kind::Constant, words.nth(2)?)
        } else if code.starts_with("typedef") {
            let is_opaque = code.starts_with("typedef struct") && !code.contains('{');
            (if is_opaque { Kind::Handle } else { Kind::Type }, words.find(|word| word.starts_with("gfld_"))?)
        } else {
            (Kind::Function, code.split_once('(')?.0.rsplit([' ', '*']).next()?)
        };
        Some(Self { kind, name: name.into(), comment, code })
    }

    /// Where a source file defines it.
    fn place_in(&self, source: &str) -> Option<usize> {
        let name = &self.name;
        match self.kind {
            Kind::Constant => source.find(&format!("pub const {name}:")),
            Kind::Function => source.find(&format!("fn {name}(")),
            _ => source.find(&format!("pub struct {name} ")).or(source.find(&format!("pub type {name} "))),
        }
    }
}

fn declarations() -> Vec<Declaration> {
    let mut config = cbindgen::Config {
        language: cbindgen::Language::C,
        no_includes: true,
        usize_is_size_t: true,
        line_length: 120,
        documentation_style: cbindgen::DocumentationStyle::C99,
        ..Default::default()
    };
    config.function.args = cbindgen::Layout::Auto;
    let bindings =
        cbindgen::Builder::new().with_config(config).with_src(root().join("src/ffi/mod.rs")).generate();
    let mut text = Vec::new();
    bindings.unwrap().write(&mut text);
    let text = String::from_utf8(text).unwrap().replace("struct gfld", "gfld");
    let text = text.replace("typedef gfld", "typedef struct gfld");
    text.trim().split("\n\n").map(|block| Declaration::read(block).expect(block)).collect()
}

/// The header's text. `since` gives a function's first release.
pub fn generate<'a>(mut since: impl FnMut(&str) -> &'a str) -> String {
    let heading = |title: &str| format!("\n/* ---- {} ---- */\n", title.trim_end_matches('.'));
    let (handles, mut rest): (Vec<_>, Vec<_>) =
        declarations().into_iter().partition(|declaration| declaration.kind == Kind::Handle);
    let mut body = heading("Handles");
    body.extend(handles.iter().map(|handle| format!("\n{}{}\n", handle.comment, handle.code)));
    for topic in TOPICS.split(' ') {
        let source = std::fs::read_to_string(root().join(format!("src/ffi/{topic}.rs"))).unwrap();
        body += &heading(source.lines().next().unwrap().trim_start_matches("//! "));
        let mut own: Vec<_> = rest.extract_if(.., |each| each.place_in(&source).is_some()).collect();
        own.sort_by_key(|each| each.place_in(&source));
        let mut previous = 0;
        for each in own {
            // The constants of one enum stand together, as in the source.
            let place = each.place_in(&source).unwrap();
            if source[previous..place].lines().any(str::is_empty) {
                body.push('\n');
            }
            previous = place;
            body += &each.comment;
            if each.kind == Kind::Function {
                body += &format!("// Since {}.\n", since(&each.name));
            }
            body += &format!("{}\n", each.code);
        }
    }
    assert!(rest.is_empty(), "the file of {} is not among the topics", rest[0].name);
    include_str!("frame.h").replace("\r\n", "\n").replace("\nDECLARATIONS\n", &body)
}
