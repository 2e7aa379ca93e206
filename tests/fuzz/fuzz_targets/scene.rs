//! Reads a scene, then steps and draws a moment of it. Start from the files in tools/scenes.

#![no_main]

use glyphfield_tools::scene::{Player, Scene};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(mut scene) = Scene::parse(text, &|_| Err(std::io::Error::other("no files").into())) else {
        return;
    };
    // A small picture of the same view keeps each run short.
    scene.film.size = (scene.film.size / 8.0).max(1.0);
    (scene.film.width, scene.film.height) = (scene.film.width.min(96), scene.film.height.min(64));
    if let Ok(mut player) = Player::new(&scene) {
        let _ = player.frame(0.02);
    }
});
