//! The committed header, symbol list and Python declarations match the code.
//!
//! `GLYPHFIELD_UPDATE=1 cargo test --test abi header` rewrites them.

use crate::support::{library, python, root, succeed};
use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

fn is_updating() -> bool {
    std::env::var_os("GLYPHFIELD_UPDATE").is_some()
}

fn generate() -> String {
    let mut config = cbindgen::Config {
        language: cbindgen::Language::C,
        header: Some(include_str!("preamble.h").trim_end().into()),
        include_guard: Some("GLYPHFIELD_H".into()),
        no_includes: true,
        sys_includes: vec!["stddef.h".into(), "stdint.h".into()],
        after_includes: Some(
            "\n/** An OpenType tag, such as GFLD_TAG('w', 'g', 'h', 't'). */\n#define GFLD_TAG(a, b, c, d) \
             ((uint32_t)(a) << 24 | (uint32_t)(b) << 16 | (uint32_t)(c) << 8 | (uint32_t)(d))"
                .into(),
        ),
        cpp_compat: true,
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
    String::from_utf8(text)
        .unwrap()
        .replace("const struct ", "const ")
        .replace("(struct ", "(")
        .replace(" struct gfld", " gfld")
        .replace("typedef gfld", "typedef struct gfld")
}

/// The function that a line of the header begins to declare.
fn declared(line: &str) -> Option<&str> {
    let before =
        line.split_once('(').filter(|_| line.starts_with(|first: char| first.is_ascii_lowercase()))?.0;
    before.rsplit([' ', '*']).next().filter(|name| name.starts_with("gfld_") && !line.starts_with("typedef"))
}

/// Each released function and its first release.
fn released() -> BTreeMap<String, String> {
    let list = std::fs::read_to_string(root().join("tests/abi/symbols.txt")).unwrap();
    list.lines()
        .filter_map(|line| line.split_once(' '))
        .map(|(name, since)| (name.into(), since.into()))
        .collect()
}

fn compare_or_update(file: &str, wanted: &str) {
    if is_updating() {
        std::fs::write(root().join(file), wanted).unwrap();
    }
    let committed = std::fs::read_to_string(root().join(file)).unwrap().replace("\r\n", "\n");
    assert!(
        committed == wanted,
        "{file} is out of date; run GLYPHFIELD_UPDATE=1 cargo test --test abi header"
    );
}

#[test]
fn the_generated_files_are_current() {
    let (released, mut header, mut symbols) = (released(), String::new(), BTreeSet::new());
    for line in generate().lines() {
        if let Some(name) = declared(line) {
            let since = released.get(name).map_or(env!("CARGO_PKG_VERSION"), String::as_str);
            header += &format!("// Since {since}.\n");
            symbols.insert(format!("{name} {since}\n"));
        }
        header += &format!("{line}\n");
    }
    compare_or_update("include/glyphfield.h", &header);
    compare_or_update("tests/abi/symbols.txt", &symbols.into_iter().collect::<String>());
    let declarations = succeed(python().arg(root().join("bindings/python/generate_abi.py")));
    compare_or_update("bindings/python/src/glyphfield/_abi.py", &declarations);
}

#[test]
#[cfg(target_os = "linux")]
fn the_library_exports_the_listed_symbols_and_no_others() {
    if !is_updating() {
        let table = succeed(Command::new("nm").args(["--dynamic", "--defined-only"]).arg(library()));
        let exported: BTreeSet<String> =
            table.lines().filter_map(|line| Some(line.rsplit(' ').next()?.into())).collect();
        assert_eq!(exported, released().into_keys().collect());
    }
}
