//! The modules of the library and of the tools keep to the floors that docs/architecture.md gives them.

use std::collections::BTreeMap;
use std::fs::read_to_string;
use std::path::Path;

/// The floor of each module, by a path such as `hinting::vtt`.
type Floors = BTreeMap<String, u8>;

struct SourceFile {
    /// Its path from the crate's root, which is empty for the root itself.
    module: Vec<String>,
    /// Without comments and unit tests.
    code: String,
}

fn in_project(path: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The table in the section under this heading.
fn floors_under(heading: &str) -> Floors {
    let page = read_to_string(in_project("docs/architecture.md")).unwrap();
    let section = page.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
    let mut floors = Floors::new();
    for row in section.lines() {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        if let Some(Ok(floor)) = cells.get(1).map(|cell| cell.parse()) {
            floors.extend(cells[2].split(", ").map(|name| (name.trim_matches('`').to_owned(), floor)));
        }
    }
    floors
}

fn source_files(folder: &Path, parent: &[String]) -> Vec<SourceFile> {
    let mut files = Vec::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.to_vec();
        if !["lib", "mod"].contains(&stem) {
            module.push(stem.to_owned());
        }
        if path.is_dir() && stem != "bin" {
            files.extend(source_files(&path, &module));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = read_to_string(&path).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {");
            let code =
                lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
            files.push(SourceFile { module, code });
        }
    }
    files
}

/// The paths that `text` starts with: one, or several if it has braces as in `a::{b, c::d}`.
fn leading_paths(text: &mut &str) -> Vec<Vec<String>> {
    *text = text.trim_start();
    if let Some(inside) = text.strip_prefix('{') {
        *text = inside;
        let mut paths = Vec::new();
        loop {
            paths.extend(leading_paths(text));
            let separator = text.find([',', '}']).unwrap();
            let is_last = text[separator..].starts_with('}');
            *text = &text[separator + 1..];
            if is_last {
                return paths.into_iter().filter(|path| path != &[""]).collect();
            }
        }
    }
    let length = text.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(text.len());
    let (name, rest) = text.split_at(length);
    *text = rest.strip_prefix("::").unwrap_or(rest);
    let tails = if rest.starts_with("::") { leading_paths(text) } else { vec![Vec::new()] };
    tails.into_iter().map(|tail| [vec![name.to_owned()], tail].concat()).collect()
}

/// Every path in a file that starts with `crate` or `super`, as a path from the crate's root.
fn used_paths(file: &SourceFile) -> Vec<Vec<String>> {
    let mut used = Vec::new();
    let starts = file.code.match_indices("crate::").chain(file.code.match_indices("super::"));
    for (start, _) in starts.filter(|&(start, _)| !file.code[..start].ends_with("::")) {
        for written in leading_paths(&mut &file.code[start..]) {
            let mut path = file.module.clone();
            for step in written {
                match step.as_str() {
                    "crate" => path.clear(),
                    "super" => drop(path.pop()),
                    _ => path.push(step),
                }
            }
            used.push(path);
        }
    }
    used
}

/// The innermost module of the table that a path lies in, and its floor.
fn place<'a>(floors: &'a Floors, path: &[String]) -> Option<(&'a String, &'a u8)> {
    (1..=path.len()).rev().find_map(|length| floors.get_key_value(&path[..length].join("::")))
}

fn breaches(floors: &Floors, files: &[SourceFile]) -> Vec<String> {
    let mut breaches = Vec::new();
    for file in files {
        let name = file.module.join("::");
        let Some((own, own_floor)) = place(floors, &file.module) else {
            // The root and `hinting` only gather other modules.
            if !name.is_empty() && !floors.keys().any(|module| module.starts_with(&format!("{name}::"))) {
                breaches.push(format!("{name} has no floor"));
            }
            continue;
        };
        for path in used_paths(file) {
            if !place(floors, &path).is_some_and(|(other, floor)| other == own || floor < own_floor) {
                breaches.push(format!("{name} uses {}", path.join("::")));
            }
        }
    }
    breaches
}

#[test]
fn a_module_uses_only_lower_floors() {
    let mut floors = floors_under("The library");
    for (export, module) in
        [("Font", "glyphs"), ("Error", "error"), ("ErrorKind", "error"), ("Result", "error")]
    {
        floors.insert(export.to_owned(), floors[module]);
    }
    assert_eq!(breaches(&floors, &source_files(&in_project("src"), &[])), [""; 0]);
}

#[test]
fn the_library_has_no_unit_tests_since_they_would_not_run() {
    for file in source_files(&in_project("src"), &[]) {
        assert!(!file.code.contains("cfg(test)"), "move the tests of {} to tests/", file.module.join("::"));
    }
}

#[test]
fn a_module_of_the_tools_uses_only_lower_floors() {
    let files = source_files(&in_project("tools/src"), &[]);
    assert!(files.len() > 100);
    assert_eq!(breaches(&floors_under("The tools"), &files), [""; 0]);
}

#[test]
fn a_breach_is_found_however_it_is_written() {
    let floors = Floors::from([("a::low".to_owned(), 0), ("a::high".to_owned(), 1)]);
    let breaches_in = |module: &str, code: &str| {
        let module = module.split("::").map(str::to_owned).collect();
        breaches(&floors, &[SourceFile { module, code: code.to_owned() }])
    };
    for code in [
        "use crate::a::high::Item;",
        "use crate::a::{low::{One, Two},\n high::Item,\n};",
        "let item = super::super::high::Item(1);",
    ] {
        assert_eq!(breaches_in("a::low::file", code), ["a::low::file uses a::high::Item"]);
        assert_eq!(breaches_in("a::high::file", code), [""; 0]);
    }
    assert_eq!(breaches_in("a::new", ""), ["a::new has no floor"]);
}

#[test]
fn only_the_shell_of_the_tools_reaches_the_system() {
    let system_calls = [
        "fs::",
        "env::",
        "process::",
        "stdin(",
        "stdout(",
        "stderr(",
        ".exists()",
        ".is_dir(",
        ".is_file(",
        ".read_dir(",
    ];
    let files = source_files(&in_project("tools/src"), &[]);
    let reaching = files.iter().filter(|file| system_calls.iter().any(|call| file.code.contains(call)));
    let mut modules: Vec<&String> = reaching.map(|file| &file.module[0]).collect();
    modules.dedup();
    assert_eq!(modules, ["cli"]);
}
