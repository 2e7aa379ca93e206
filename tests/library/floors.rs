//! The modules keep to the floors that docs/architecture.md gives them.

use std::collections::HashMap;
use std::fs::read_to_string;
use std::path::Path;

/// All of a module's source but its unit tests.
fn source(path: &Path) -> String {
    match std::fs::read_dir(path) {
        Ok(files) => files.map(|file| source(&file.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|kind| kind == "rs") => {
            read_to_string(path).unwrap().split("mod tests {").next().unwrap().into()
        }
        Err(_) => String::new(),
    }
}

#[test]
fn a_module_uses_only_lower_floors() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = read_to_string(root.join("docs/architecture.md")).unwrap();
    let mut floors = HashMap::new();
    for cells in page.lines().map(|line| line.split('|').map(str::trim).collect::<Vec<_>>()) {
        if let Some(Ok(floor)) = cells.get(1).map(|cell| cell.parse::<u8>()) {
            floors.extend(cells[2].split(", ").map(|name| (name.trim_matches('`'), floor)));
        }
    }
    floors.extend([("Font", floors["glyphs"]), ("Error", floors["error"])]);
    for path in std::fs::read_dir(root.join("src")).unwrap().map(|entry| entry.unwrap().path()) {
        let module = path.file_stem().unwrap().to_str().unwrap();
        for rest in source(&path).split("crate::").skip(1) {
            let used = rest.split(|letter: char| !letter.is_alphabetic()).next().unwrap();
            assert!(used == module || floors[used] < floors[module], "{module} uses {used}");
        }
    }
}
