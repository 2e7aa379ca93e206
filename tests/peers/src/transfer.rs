//! `hint-transfer` on a whole font, verification included, beside ttfautohint on the same target.

use crate::commands::{self, run};
use crate::timing::{Clock, Race};
use crate::{Figure, fonts};
use std::path::PathBuf;
use std::process::Command;

pub const FIGURES: &[Figure] = &[
    ("transfer-speed", |name| {
        measure(
            name,
            ["rubik/Rubik-Regular.ttf", "rubik/Rubik-Bold.ttf"],
            [fonts::OPEN_SANS, "OpenSans-Bold.ttf"],
        )
    }),
    ("transfer-speed-xy", |name| {
        measure(
            name,
            ["ubuntu/Ubuntu-R.ttf", "ubuntu/Ubuntu-B.ttf"],
            ["LiberationSans-Regular.ttf", "LiberationSans-Bold.ttf"],
        );
    }),
];

/// Measures a pair of the corpus if `GLYPHFIELD_CORPUS` names it, and else an installed pair, lifted beforehand.
fn measure(name: &str, in_corpus: [&str; 2], installed: [&str; 2]) {
    let scratch = commands::scratch_folder("transfer-speed");
    let program = commands::built("hint-transfer");
    let ours = || Command::new(&program);
    let [lifted, shipped, bare, out] =
        ["lifted.ttf", "shipped.ttf", "bare.ttf", "out.ttf"].map(|file| scratch.join(file));
    let [source, target] = match std::env::var_os("GLYPHFIELD_CORPUS").map(PathBuf::from) {
        Some(corpus) => in_corpus.map(|file| corpus.join("vtt").join(file)),
        None => {
            run(ours().arg("lift").arg(fonts::path(installed[0])).arg("-o").arg(&lifted));
            [lifted, fonts::path(installed[1])]
        }
    };
    // These two steps leave the target with neither sources nor instructions.
    run(ours().args([&source, &target]).args(["--replace", "--ship", "-o"]).arg(&shipped));
    run(Command::new("ttfautohint").arg("--dehint").args([&shipped, &bare]));
    let race = |clock| {
        Race::run_by(
            clock,
            || run(ours().args([&source, &bare]).arg("-o").arg(&out)),
            || run(Command::new("ttfautohint").args([&bare, &out])),
        )
    };
    let peer = format!("ttfautohint on {}", target.file_name().unwrap().display());
    race(Clock::Wall).report(name, &peer, 1);
    // ttfautohint uses one core, so this shows what is left of the figure on a machine that has no more.
    race(Clock::Cpu).report(&format!("{name}-cpu"), &peer, 1);
}
