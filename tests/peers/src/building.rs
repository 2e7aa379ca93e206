//! `glyphfield build` on the manual's sample sheet, from the photograph to the hinted font.

use crate::commands::{self, run};
use crate::timing::{median, timed};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

pub const FIGURES: &[crate::Figure] = &[("build-seconds", alphabet)];

const RUNS: usize = 5;

fn alphabet(name: &str) {
    let pictures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/pictures");
    let mut build = Command::new(commands::built("glyphfield"));
    build.arg("build").arg(pictures.join("sheet.jpg")).arg("--chars-file").arg(pictures.join("sheet.txt"));
    build.arg("-o").arg(commands::scratch_folder("build-seconds").join("out.ttf"));
    let mut waited = Vec::new();
    let mut worked = Vec::new();
    for _ in 0..RUNS {
        let start = Instant::now();
        worked.push(timed(|| run(&mut build)).1);
        waited.push(start.elapsed().as_secs_f64());
    }
    println!("{name} {:.2} s for the sample sheet, and {:.2} s of CPU time", median(waited), median(worked));
}
