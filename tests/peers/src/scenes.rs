//! The speed of the example scenes, as the command plays them.

use crate::Figure;
use crate::commands::built;
use crate::timing::timed;
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

pub const FIGURES: &[Figure] = &[("vortex-fps", play), ("paint-fps", play)];

const FRAME_BYTES: usize = 1280 * 720 * 4;

/// The whole command, from its start. Its frames are first thrown away, and then read from a pipe to time each one.
fn play(name: &str) {
    let scene =
        format!("{}/../../tools/scenes/{}.toml", env!("CARGO_MANIFEST_DIR"), name.trim_end_matches("-fps"));
    let mut command = Command::new(built("glyphfield"));
    command.args(["animate", &scene, "-o", "-"]).stderr(Stdio::null());
    let (status, seconds) = timed(|| command.stdout(Stdio::null()).status().unwrap());
    assert!(status.success(), "{command:?}");

    let mut frame = vec![0; FRAME_BYTES];
    let mut waits = Vec::new();
    let mut since = Instant::now();
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut frames = child.stdout.take().unwrap();
    // The command blocks until a frame has been read, so the wait for the next one's first byte is its drawing.
    while frames.read_exact(&mut frame[..1]).is_ok() {
        waits.push(since.elapsed().as_secs_f64() * 1e3);
        frames.read_exact(&mut frame[1..]).unwrap();
        since = Instant::now();
    }
    assert!(child.wait().unwrap().success(), "{command:?}");
    println!(
        "{name} {:.0} frames a second on one core; of {}, the first took {:.1} ms and the slowest other {:.1} ms",
        waits.len() as f64 / seconds,
        waits.len(),
        waits[0],
        waits[1..].iter().copied().fold(0.0, f64::max)
    );
}
