//! What each release's commands promised: their options still exist, and users' files still open.

#[path = "../../tests/abi/releases.rs"]
mod releases;

use glyphfield::shape::Rect;
use glyphfield_tools::cli::files::{Disk, read_text};
use glyphfield_tools::cli::{glyphfield as glyphfield_command, hint_transfer};
use glyphfield_tools::editing::{Project, export_truetype};
use glyphfield_tools::formats::charset;
use glyphfield_tools::formats::png::decode_png;
use glyphfield_tools::hinting::interpreter::{Font, Machine, Size, Version};
use glyphfield_tools::hinting::vtt::Sources;
use glyphfield_tools::scene::{Player, Scene};
use glyphfield_tools::sfnt::FontFile;
use releases::{name_of, releases, samples};
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

const GLYPHFIELD: &str = env!("CARGO_BIN_EXE_glyphfield");
const HINT_TRANSFER: &str = env!("CARGO_BIN_EXE_hint-transfer");

/// Runs a command that must succeed, in a folder, and gives its warnings.
///
/// Its arguments are the words of `line`, and then the paths.
#[track_caller]
fn run(folder: &Path, program: &str, line: &str, paths: &[&Path]) -> String {
    let mut command = Command::new(program);
    let output = command.current_dir(folder).args(line.split(' ')).args(paths).output().unwrap();
    let complaints = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(output.status.success(), "{command:?}: {complaints}");
    complaints
}

fn read(path: &Path) -> Vec<u8> {
    std::fs::read(path).unwrap()
}

fn sample_font(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fonts").join(name)
}

/// Copies a file or a folder, so that a command may change it.
fn copy(from: &Path, to: &Path) {
    if from.is_dir() {
        std::fs::create_dir(to).unwrap();
        for entry in from.read_dir().unwrap().map(Result::unwrap) {
            copy(&entry.path(), &to.join(entry.file_name()));
        }
    } else {
        std::fs::write(to, read(from)).unwrap();
    }
}

/// A line for each command, with every spelling of its options and their named values.
fn describe(command: &clap::Command, above: &str) -> String {
    let name = format!("{above}{}", command.get_name());
    let mut line = format!("{name}:");
    for option in command.get_arguments() {
        let longs = option.get_long().into_iter().chain(option.get_all_aliases().unwrap_or_default());
        line.extend(option.get_short().map(|letter| format!(" -{letter}")));
        line.extend(longs.map(|long| format!(" --{long}")));
        if let Some(long) = option.get_long().filter(|_| option.get_action().takes_values()) {
            line.extend(
                option.get_possible_values().iter().map(|value| format!(" {long}={}", value.get_name())),
            );
        }
    }
    let below = command.get_subcommands().map(|each| describe(each, &format!("{name} ")));
    [line + "\n"].into_iter().chain(below).collect()
}

fn words(description: &str) -> BTreeSet<(&str, &str)> {
    let commands = description.lines().filter_map(|line| line.split_once(':'));
    commands.flat_map(|(command, words)| words.split(' ').map(move |word| (command, word))).collect()
}

#[test]
fn every_released_option_is_still_taken() {
    let now = [glyphfield_command::interface(), hint_transfer::interface()]
        .map(|program| describe(&program, ""))
        .concat();
    // A release keeps this file in its folder.
    std::fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join("commands.txt"), &now).unwrap();
    for release in releases() {
        let released = read_text(&release.join("commands.txt")).unwrap();
        assert!(words(&released).len() > 200);
        assert_eq!(&words(&released) - &words(&now), BTreeSet::new(), "{release:?}");
    }
}

/// This command reads its own arguments, so `describe` cannot list them.
#[test]
fn released_command_lines_of_msdf_atlas_gen_still_run() {
    for lines in samples("msdf-atlas-gen.txt") {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        copy(&lines.with_file_name("renumbered.ttf"), &folder.join("font.ttf"));
        std::fs::write(folder.join("list.txt"), "72").unwrap();
        std::fs::write(folder.join("ids.txt"), "3").unwrap();
        for line in read_text(&lines).unwrap().lines() {
            let words = format!("msdf-atlas-gen -font font.ttf -imageout atlas.png {line}");
            // An unknown option gets only a warning. No other is expected but the one about Shadron.
            let warnings = run(folder, GLYPHFIELD, &words, &[]);
            assert!(warnings.lines().all(|warning| warning.contains("Shadron")), "{line}: {warnings}");
            std::fs::remove_file(folder.join("atlas.png")).expect(line);
        }
    }
}

/// Each glyph's hinted points, in an order that does not depend on their numbers.
fn hinted_points(bytes: &[u8]) -> Vec<Vec<[i32; 2]>> {
    let font = Font::new(bytes).unwrap();
    let size = Size::new(&font.programs(), 13, Version::V35).unwrap();
    let hinted = |glyph| {
        let mut machine = Machine::default();
        let points = machine.hint(&size, &font.outline(glyph).unwrap()).unwrap();
        let mut points: Vec<_> = points.iter().map(|point| [point.x, point.y]).collect();
        points.sort_unstable();
        points
    };
    (0..font.glyph_count()).map(hinted).collect()
}

/// Compiles `font` with some more arguments, and requires the hints of the font `released`.
fn assert_compiles_to(released: &Path, font: &Path, more: &[&Path]) {
    let folder = tempfile::tempdir().unwrap();
    run(folder.path(), HINT_TRANSFER, "compile --strict -o built.ttf", &[&[font], more].concat());
    let built = read(&folder.path().join("built.ttf"));
    let released = read(released);
    assert_eq!(hinted_points(&built), hinted_points(&released), "{font:?} {more:?}");
    let variations = |bytes| FontFile::parse(bytes).unwrap().table(b"cvar").map(<[u8]>::to_vec);
    assert_eq!(variations(&built), variations(&released), "{font:?} {more:?}");
}

/// Every release's hints in each format that `export` writes. They are those of `hinted.ttf` beside them.
fn exported_sources() -> impl Iterator<Item = PathBuf> {
    ["sources", "hints.ttx", "hints.ufo", "hints.xml"].into_iter().flat_map(samples)
}

#[test]
fn sources_in_a_font_compile_to_the_same_font() {
    for hinted in samples("hinted.ttf") {
        assert_compiles_to(&hinted, &hinted, &[]);
    }
}

#[test]
fn exported_sources_compile_to_the_same_font() {
    let folder = tempfile::tempdir().unwrap();
    let bare = folder.path().join("bare.ttf");
    for sources in exported_sources() {
        let hinted = sources.with_file_name("hinted.ttf");
        let bytes = read(&hinted);
        let mut font = FontFile::parse(&bytes).unwrap();
        Sources::strip(&mut font);
        std::fs::write(&bare, font.build().unwrap()).unwrap();
        assert_compiles_to(&hinted, &bare, &[Path::new("--sources"), &sources]);
    }
}

/// In `renumbered.ttf` the contour of H starts at another point, which only the record can show.
#[test]
fn the_record_of_exported_sources_carries_them_across_an_edit() {
    for edited in samples("renumbered.ttf") {
        for sources in exported_sources().filter(|sources| sources.parent() == edited.parent()) {
            let hinted = edited.with_file_name("hinted.ttf");
            assert_compiles_to(&hinted, &edited, &[Path::new("--sources"), &sources]);
            // This fails if a checksum of the hints is no longer worked out as it was.
            run(edited.parent().unwrap(), HINT_TRANSFER, "check hinted.ttf --sources", &[&sources]);
        }
    }
}

/// The path to every key of a JSON value, such as `/totals/hints/kept`. A list's items share their paths.
fn key_paths(value: &Value) -> BTreeSet<String> {
    let with_those_below = |(key, value)| {
        let below = key_paths(value).into_iter().chain([String::new()]);
        below.map(move |path| format!("/{key}{path}"))
    };
    match value {
        Value::Object(entries) => entries.iter().flat_map(with_those_below).collect(),
        Value::Array(items) => items.iter().flat_map(key_paths).collect(),
        _ => BTreeSet::new(),
    }
}

#[test]
fn the_json_of_a_transfer_keeps_its_keys() {
    let keys = |path: &Path| key_paths(&serde_json::from_slice(&read(path)).unwrap());
    for released in samples("transfer.json") {
        let folder = tempfile::tempdir().unwrap();
        let source = sample_font("Sample-Regular.ttf");
        let target = released.with_file_name("renumbered.ttf");
        run(folder.path(), HINT_TRANSFER, "-o hinted.ttf --json=now.json", &[&source, &target]);
        assert!(keys(&released).contains("/glyphs/hints/kept"));
        assert_eq!(&keys(&released) - &keys(&folder.path().join("now.json")), BTreeSet::new());
    }
}

#[test]
fn charsets_read() {
    for path in samples("charset.txt") {
        let wanted = match name_of(path.parent().unwrap()) {
            "0.1" => "\"ABCDEFabc",
            "0.2" => "\t\n\r αβγ😀",
            release => panic!("say what the charset of {release} holds"),
        };
        let codes = charset::read(&Disk, &path, &mut Vec::new()).unwrap();
        assert_eq!(codes.into_iter().filter_map(char::from_u32).collect::<String>(), wanted);
    }
}

#[test]
fn scenes_draw_each_layer_as_they_did() {
    for path in samples("scene.toml") {
        let load = |name: &str| match name {
            "sans.ttf" => Ok(dejavu::sans::regular().into()),
            "variable.ttf" => Ok(font_test_data::VAZIRMATN_VAR.into()),
            _ => Ok(std::fs::read(path.with_file_name(name))?),
        };
        let scene = Scene::parse(&read_text(&path).unwrap(), &load).unwrap();
        let now = Player::new(&scene).unwrap().frame(0.5).unwrap();
        let then = decode_png(&load("scene.png").unwrap()).unwrap();
        let mut squares = [(0, 0); 10];
        for (at, (&now, &then)) in now.pixels().iter().zip(then.pixels()).enumerate() {
            let (changed, ink) = &mut squares[at / 4 / 200 / 40 * 5 + at / 4 % 200 / 40];
            *changed += u32::from(now.abs_diff(then));
            *ink += u32::from(!then);
        }
        assert!(squares.iter().all(|&(changed, ink)| changed < ink / 10), "{path:?}: {squares:?}");
    }
}

#[test]
fn tables_of_pairs_override_the_kerning() {
    let folder = tempfile::tempdir().unwrap();
    let font = sample_font("Sample-Bold.ttf");
    for (name, rows) in [
        ("pairs.csv", &["H,I,-31", "V,oacute,-99"][..]),
        ("pairs-semicolons.csv", &["Eacute,oacute,17"]),
        ("pairs-tabs.csv", &["i,l,23"]),
    ] {
        for table in samples(name) {
            run(folder.path(), GLYPHFIELD, "kern -o all.csv --font", &[&font, Path::new("--pairs"), &table]);
            let all = read_text(&folder.path().join("all.csv")).unwrap();
            assert!(rows.iter().all(|row| all.contains(&format!("\n{row},override"))), "{table:?}: {all}");
        }
    }
}

/// Each sample has computed pairs with a T, and the designer's own of -31. No computed pair is half an em.
#[test]
fn kerning_again_tells_a_releases_pairs_from_the_designers() {
    let font = sample_font("Sample-Bold.ttf");
    for (name, file) in [("kerned.ufo", "kerned.ufo/kerning.plist"), ("kerned.fea", "kerned.fea")] {
        for source in samples(name) {
            let folder = tempfile::tempdir().unwrap();
            let kerning = || read_text(&folder.path().join(file)).unwrap();
            copy(&source, &folder.path().join(name));
            assert!(kerning().contains("kern1.T"));
            run(folder.path(), GLYPHFIELD, &format!("kern --threshold 0.5 -o {name} --font"), &[&font]);
            assert!(kerning().contains("-31") && !kerning().contains("kern1.T"), "{source:?}: {}", kerning());
        }
    }
}

/// Builds a font from inputs in a release's folder. Gives each character's ink, in the order of their codes.
fn built_glyphs(release: &Path, inputs: &str) -> Vec<(char, Rect)> {
    let folder = tempfile::tempdir().unwrap();
    let built = folder.path().join("built.ttf");
    let line = format!("build {inputs} --strict --skip spacing,accents,kerning,hinting -o");
    run(release, GLYPHFIELD, &line, &[&built]);
    let font = glyphfield::Font::new(read(&built), 0).unwrap();
    let drawn = font.characters().into_iter().filter(|(character, _)| !character.is_whitespace());
    drawn.map(|(character, glyph)| (character, font.shape(glyph).unwrap().bounds())).collect()
}

#[test]
fn the_text_of_sheets_names_their_letters() {
    for text in samples("sheet.txt") {
        let glyphs = built_glyphs(text.parent().unwrap(), "sheet-1.png sheet-2.png --chars-file sheet.txt");
        let names = |is_tall: bool| -> String {
            let chosen = glyphs.iter().filter(|(_, ink)| (ink.y_max > 0.62) == is_tall);
            chosen.map(|(character, _)| character).collect()
        };
        assert_eq!([names(true), names(false)], ["EHLOTVé", "nox"]);
    }
}

/// The drawings are bars of different widths.
#[test]
fn the_names_of_files_give_their_characters() {
    for letters in samples("letters") {
        let mut glyphs = built_glyphs(letters.parent().unwrap(), "letters");
        glyphs.sort_by(|(_, one), (_, other)| one.width().total_cmp(&other.width()));
        assert_eq!(glyphs.iter().map(|(character, _)| character).collect::<String>(), "aL.éЖ7");
    }
}

/// Every number as a fraction, since JSON has several ways to write one.
fn with_fractions(value: Value) -> Value {
    match value {
        Value::Number(number) => number.as_f64().into(),
        Value::Array(items) => items.into_iter().map(with_fractions).collect(),
        Value::Object(members) => members.into_iter().map(|(key, it)| (key, with_fractions(it))).collect(),
        other => other,
    }
}

#[test]
fn the_editors_projects_open_whole_and_give_their_letters() {
    for path in samples("project.gfproj") {
        let project = Project::parse(&read(&path)).unwrap();
        let [stored, opened] = [read(&path), serde_json::to_vec(&project).unwrap()]
            .map(|json| with_fractions(serde_json::from_slice(&json).unwrap()));
        assert_eq!(opened, stored);

        let font = glyphfield::Font::new(export_truetype(&project, &|_, _| ()).unwrap(), 0).unwrap();
        let glyph = |character| font.glyph_for(character).unwrap();
        // A stroke that is cut, a blend, a turned component that is cut, and a composite.
        for (character, area) in [('c', 0.086), ('1', 0.0773), ('7', 0.0675), ('É', 0.1761)] {
            let found = font.shape(glyph(character)).unwrap().area();
            assert!((found / area - 1.0).abs() < 0.01, "{character} has {found}");
        }
        let kerns = font.kerning_pairs(&[glyph('L'), glyph('T')], Default::default()).unwrap();
        let kern = kerns.iter().find(|kern| [kern.left, kern.right] == [glyph('L'), glyph('T')]).unwrap();
        assert_eq!((kern.value * 1000.0).round(), -123.0);
    }
}
