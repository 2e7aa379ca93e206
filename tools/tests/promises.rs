//! What the first release's commands promised: their options still exist, and users' files still open.

use glyphfield_tools::cli::files::{Disk, read_text};
use glyphfield_tools::cli::{glyphfield, hint_transfer};
use glyphfield_tools::formats::charset;
use glyphfield_tools::formats::png::decode_png;
use glyphfield_tools::hinting::interpreter::{Font, Machine, Size, Version};
use glyphfield_tools::hinting::vtt::Sources;
use glyphfield_tools::scene::{Player, Scene};
use glyphfield_tools::sfnt::FontFile;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/released/0.1").join(name)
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
    let now =
        [glyphfield::interface(), hint_transfer::interface()].map(|program| describe(&program, "")).concat();
    // A release keeps this file in its folder.
    std::fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join("commands.txt"), &now).unwrap();
    let released = read_text(&stored("commands.txt")).unwrap();
    assert!(words(&released).len() > 200);
    assert_eq!(&words(&released) - &words(&now), BTreeSet::new());
}

#[test]
fn the_first_exported_sources_compile_to_the_same_font() {
    let folder = tempfile::tempdir().unwrap();
    let bare = folder.path().join("bare.ttf");
    let built = folder.path().join("built.ttf");
    let released = std::fs::read(stored("hinted.ttf")).unwrap();
    let mut font = FontFile::parse(&released).unwrap();
    Sources::strip(&mut font);
    std::fs::write(&bare, font.build().unwrap()).unwrap();
    let points = |bytes: &[u8]| -> Vec<_> {
        let font = Font::new(bytes).unwrap();
        let size = Size::new(&font.programs(), 13, Version::V35).unwrap();
        let hinted = |glyph| Machine::default().hint(&size, &font.outline(glyph).unwrap()).unwrap().to_vec();
        (0..font.glyph_count()).map(hinted).collect()
    };
    for inputs in [vec![stored("hinted.ttf")], vec![bare, "--sources".into(), stored("sources")]] {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_hint-transfer"));
        let output = command.args(["compile", "--strict", "-o"]).arg(&built).args(inputs).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert_eq!(points(&std::fs::read(&built).unwrap()), points(&released));
    }
}

#[test]
fn the_first_charset_reads() {
    let codes = charset::read(&Disk, &stored("charset.txt"), &mut Vec::new()).unwrap();
    assert_eq!(codes.into_iter().filter_map(char::from_u32).collect::<String>(), "\"ABCDEFabc");
}

#[test]
fn the_first_scene_draws_each_layer_as_it_did() {
    let load = |name: &str| match name {
        "sans.ttf" => Ok(dejavu::sans::regular().into()),
        "variable.ttf" => Ok(font_test_data::VAZIRMATN_VAR.into()),
        _ => Ok(std::fs::read(stored(name))?),
    };
    let scene = Scene::parse(&read_text(&stored("scene.toml")).unwrap(), &load).unwrap();
    let now = Player::new(&scene).unwrap().frame(0.5).unwrap();
    let then = decode_png(&load("scene.png").unwrap()).unwrap();
    let mut squares = [(0, 0); 10];
    for (at, (&now, &then)) in now.pixels().iter().zip(then.pixels()).enumerate() {
        let (changed, ink) = &mut squares[at / 4 / 200 / 40 * 5 + at / 4 % 200 / 40];
        *changed += u32::from(now.abs_diff(then));
        *ink += u32::from(!then);
    }
    assert!(squares.iter().all(|&(changed, ink)| changed < ink / 10), "{squares:?}");
}
