//! Finds the folders of tests/released. The tests of the library and of the commands share this file.

use std::path::{Path, PathBuf};

/// The folder of each release, which is named by its major and minor version. The oldest comes first.
pub fn releases() -> Vec<PathBuf> {
    let mut above = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    let released = above.find_map(|folder| folder.join("tests/released").read_dir().ok()).unwrap();
    let mut folders: Vec<_> = released.map(|entry| entry.unwrap().path()).collect();
    folders.retain(|path| path.is_dir());
    folders.sort_by_key(|folder| version_numbers(name_of(folder)));
    assert!(folders.len() >= 2);
    folders
}

/// Every release's sample of this name. A release has one only of the formats that it added or extended.
pub fn samples(name: &str) -> Vec<PathBuf> {
    let paths = releases().into_iter().map(|release| release.join(name));
    let found: Vec<_> = paths.filter(|path| path.exists()).collect();
    assert!(!found.is_empty(), "no release has {name}");
    found
}

pub fn name_of(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

/// The major and minor numbers of a version such as 0.2 or 0.2.1.
pub fn version_numbers(version: &str) -> Vec<u32> {
    version.split('.').take(2).map(|number| number.parse().unwrap()).collect()
}
