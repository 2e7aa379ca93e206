//! Short captions through Pillow's `ImageDraw.text`, with our font beside its own. `caption.py` does the timing.
//!
//! `GLYPHFIELD_PYTHON` names a Python that has Pillow, and `GLYPHFIELD_LIBRARY` the shared library. Without them they
//! are `python3` and the repository's release build.

use crate::fonts::{self, OPEN_SANS};
use crate::prose::Prose;
use crate::timing::{ROUNDS, Race, Start};
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::Command;

pub const FIGURES: &[crate::Figure] = &[
    ("caption-cold-16", |name| measure(name, Start::Cold, SMALL)),
    ("caption-cold-48", |name| measure(name, Start::Cold, LARGE)),
    ("caption-cold-stroke-16", |name| measure(name, Start::Cold, Style { stroke: 1, ..SMALL })),
    ("caption-cold-stroke-48", |name| measure(name, Start::Cold, Style { stroke: 3, ..LARGE })),
    ("caption-warm-16", |name| measure(name, Start::Warm, SMALL)),
    ("caption-warm-48", |name| measure(name, Start::Warm, LARGE)),
    ("caption-warm-stroke-16", |name| measure(name, Start::Warm, Style { stroke: 1, ..SMALL })),
    ("caption-warm-stroke-48", |name| measure(name, Start::Warm, Style { stroke: 3, ..LARGE })),
];

/// In pixels.
struct Style {
    size: u32,
    stroke: u32,
}

const SMALL: Style = Style { size: 16, stroke: 0 };
const LARGE: Style = Style { size: 48, stroke: 0 };
/// The script's status when it cannot import one of the two sides.
const CANNOT_IMPORT: i32 = 3;

fn measure(name: &str, start: Start, style: Style) {
    let skip = |needed: &str| eprintln!("{name} is not measured, since it needs {needed}");
    let prose = match Prose::english() {
        Ok(prose) => prose,
        Err(cause) => return skip(&cause.to_string()),
    };
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let built = folder.join(format!("../../target/release/{DLL_PREFIX}glyphfield{DLL_SUFFIX}"));
    let library = std::env::var_os("GLYPHFIELD_LIBRARY").map_or(built, PathBuf::from);
    if !library.exists() {
        return skip(&format!(
            "{}; run `cargo build --release` or set GLYPHFIELD_LIBRARY",
            library.display()
        ));
    }
    let python = std::env::var_os("GLYPHFIELD_PYTHON").unwrap_or("python3".into());
    let mut command = Command::new(&python);
    command
        .env("GLYPHFIELD_LIBRARY", library)
        .arg(folder.join("caption.py"))
        .arg(fonts::path(OPEN_SANS))
        .arg(format!("--size={}", style.size))
        .arg(format!("--stroke={}", style.stroke))
        .arg(format!("--rounds={ROUNDS}"))
        .arg(format!("--text={}", prose.timed));
    if start == Start::Warm {
        command.arg(format!("--earlier={}", prose.earlier[0]));
    }
    let output = match command.output() {
        Ok(output) => output,
        Err(cause) => {
            return skip(&format!("{}, or another Python in GLYPHFIELD_PYTHON: {cause}", python.display()));
        }
    };
    let complaint = String::from_utf8_lossy(&output.stderr);
    if output.status.code() == Some(CANNOT_IMPORT) {
        return skip(complaint.trim());
    }
    assert!(output.status.success(), "{name}: {complaint}");

    let printed = String::from_utf8(output.stdout).unwrap();
    let (peer, rounds) = printed.split_once('\n').unwrap();
    let parse_round = |line: &str| {
        let (ours, theirs) = line.split_once(' ').unwrap();
        [ours, theirs].map(|seconds| seconds.parse().unwrap())
    };
    Race::of_rounds(&rounds.lines().map(parse_round).collect::<Vec<_>>()).report(name, peer.trim(), 1);
}
