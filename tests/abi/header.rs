//! The committed header, symbol list and Python declarations match the code.
//!
//! `GLYPHFIELD_UPDATE=1 cargo test --test abi header` rewrites them.

use crate::generate::generate;
use crate::releases::{name_of, releases, version_numbers};
use crate::support::{library, python, root, succeed};
use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

fn is_updating() -> bool {
    std::env::var_os("GLYPHFIELD_UPDATE").is_some()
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
    let released = released();
    let mut symbols = BTreeSet::new();
    let header = generate(|name| {
        let since = released.get(name).map_or(env!("CARGO_PKG_VERSION"), String::as_str);
        symbols.insert(format!("{name} {since}\n"));
        since
    });
    compare_or_update("include/glyphfield.h", &header);
    compare_or_update("tests/abi/symbols.txt", &symbols.into_iter().collect::<String>());
    let declarations = succeed(python().arg(root().join("bindings/python/generate_abi.py")));
    compare_or_update("bindings/python/src/glyphfield/_abi.py", &declarations);
}

/// A new function is given the crate's version, so adding one fails here until that is past the last release.
#[test]
fn each_function_is_dated_by_the_first_header_that_has_it() {
    for release in releases() {
        let header = std::fs::read_to_string(release.join("glyphfield.h")).unwrap();
        let code = header.lines().filter(|line| line.starts_with(char::is_alphabetic));
        let declared: BTreeSet<&str> =
            code.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next()).collect();
        let version = name_of(&release);
        let mut misdated = released();
        misdated.retain(|name, since| {
            declared.contains(name.as_str()) != (version_numbers(since) <= version_numbers(version))
        });
        assert!(misdated.is_empty(), "the header of {version} disagrees with {misdated:?}");
    }
}

#[test]
fn the_packages_have_the_crates_version() {
    let version = env!("CARGO_PKG_VERSION");
    for (file, key) in [
        ("bindings/python/pyproject.toml", "\nversion = "),
        ("bindings/wasm/package.json", "\n  \"version\": "),
        ("bindings/wasm/package-lock.json", "\n  \"version\": "),
    ] {
        let text = std::fs::read_to_string(root().join(file)).unwrap();
        assert!(text.contains(&format!("{key}\"{version}\"")), "{file} is not of version {version}");
    }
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

#[test]
fn the_cpp_wrapper_owns_every_handle_and_fills_every_options_struct() {
    let wrapper = std::fs::read_to_string(root().join("include/glyphfield.hpp")).unwrap();
    let mut wrapped = released();
    wrapped.retain(|name, _| name.ends_with("_free") || name.ends_with("_init"));
    assert!(wrapped.len() > 30);
    wrapped.retain(|name, _| !wrapper.contains(&format!("{name}>")));
    assert_eq!(wrapped, BTreeMap::new());
}

#[test]
fn every_function_is_called_from_c() {
    let files =
        ["tests/clients", "bindings/c/examples"].map(|folder| root().join(folder).read_dir().unwrap());
    let paths = files.into_iter().flatten().map(|file| file.unwrap().path());
    let paths = paths.chain([root().join("include/glyphfield.hpp")]).filter(|path| path.is_file());
    let code: String = paths.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let words: BTreeSet<&str> =
        code.split(|letter: char| !letter.is_alphanumeric() && letter != '_').collect();
    let uncalled: Vec<_> = released().into_keys().filter(|name| !words.contains(name.as_str())).collect();
    assert!(uncalled.is_empty(), "{uncalled:?}");
}
