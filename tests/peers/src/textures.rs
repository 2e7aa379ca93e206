//! Building fields, beside glyphux's multi-channel ones. Both sides start from the font's bytes.

use crate::commands::{self, run};
use crate::fonts::{self, CJK, OPEN_SANS};
use crate::timing::Race;
use glyphfield::Font;
use glyphfield::adf::{Adf, AdfOptions};
use glyphfield::field::ExactField;
use glyphfield::msdf::{Texture, TextureOptions};
use glyphfield::shape::Transform;
use glyphux::io::font::FontScaling;
use std::hint::black_box;
use std::path::Path;
use std::process::Command;

const SIZE: f32 = 32.0;
const RANGE: f32 = 4.0;

pub const FIGURES: &[crate::Figure] = &[
    ("adf-build", |name| against_glyphux(name, |font, glyph| drop(black_box(adf(font, glyph))))),
    ("adf-kb", adf_memory),
    ("msdf-latin", |name| against_glyphux(name, |font, glyph| drop(black_box(msdf(font, glyph))))),
    ("atlas-cjk", whole_atlas),
];

fn adf(font: &Font, glyph: u32) -> Adf {
    let mut options = AdfOptions::default();
    options.error = 1.0 / 1024.0;
    Adf::new(&ExactField::new(font.shape(glyph).unwrap()), &options).unwrap()
}

fn adf_memory(name: &str) {
    let font = fonts::open(OPEN_SANS);
    let fields: Vec<Adf> = fonts::ascii(&font).into_iter().map(|glyph| adf(&font, glyph)).collect();
    let mean = |of: fn(&Adf) -> usize| fields.iter().map(of).sum::<usize>() as f64 / fields.len() as f64;
    println!("{name} {:.1} kB in {:.0} cells", mean(Adf::memory) / 1000.0, mean(Adf::cell_count));
}

fn texels(ems: f32) -> u32 {
    (ems * SIZE + RANGE).ceil() as u32 + 1
}

fn msdf(font: &Font, glyph: u32) -> Texture {
    let shape = font.shape(glyph).unwrap();
    let bounds = shape.bounds();
    let margin = 0.5 * RANGE + 0.5;
    let transform = Transform {
        dx: margin - bounds.x_min * SIZE,
        dy: margin + bounds.y_max * SIZE,
        ..Transform::scale(SIZE, -SIZE)
    };
    Texture::new(
        &shape,
        texels(bounds.width()),
        texels(bounds.height()),
        &transform,
        &TextureOptions::default(),
    )
    .unwrap()
}

fn glyphux_msdf(font: &glyphux::io::font::Font<'_>, glyph: u32) -> glyphux::Bitmap<3> {
    let mut shape = font.glyph_by_index(glyph as u16).unwrap().shape;
    shape.normalize();
    glyphux::edge_coloring_simple(&mut shape, glyphux::DEFAULT_ANGLE_THRESHOLD, 0);
    let bounds = shape.bounds();
    let size = f64::from(SIZE);
    let width = texels(bounds.width() as f32);
    let height = texels(bounds.height() as f32);
    let range = glyphux::Range::symmetric(f64::from(RANGE) / size);
    let transform = glyphux::Transform::autoframe_with_scale(
        bounds,
        width,
        height,
        glyphux::Vec2::new(size, size),
        range,
    );
    let mut bitmap = glyphux::Bitmap::new(width as _, height as _);
    glyphux::generate_msdf(
        &mut bitmap,
        &shape,
        &transform,
        &glyphux::GeneratorConfig::default().with_threads(1),
    );
    bitmap
}

fn against_glyphux(name: &str, build: fn(&Font, u32)) {
    let font = fonts::open(OPEN_SANS);
    let peer =
        glyphux::io::font::Font::from_bytes(fonts::bytes(OPEN_SANS), 0, FontScaling::EmNormalized).unwrap();
    let glyphs = fonts::ascii(&font);
    let theirs = || glyphs.iter().for_each(|&glyph| drop(black_box(glyphux_msdf(&peer, glyph))));
    Race::run(|| glyphs.iter().for_each(|&glyph| build(&font, glyph)), theirs).report(
        name,
        "glyphux's 32 px MSDF",
        glyphs.len(),
    );
}

/// The whole command on one thread, from the font's file to a PNG and its layout.
fn whole_atlas(name: &str) {
    const IDEOGRAPHS: usize = 1000;
    let folder = commands::scratch_folder(name);
    let charset = folder.join("charset.txt");
    // Spread over the main block, so that they do not share one radical.
    let codes: Vec<String> =
        (0x4E00..).step_by(20).take(IDEOGRAPHS).map(|code: u32| code.to_string()).collect();
    std::fs::write(&charset, codes.join(",")).unwrap();
    let font = fonts::path(CJK);
    let job = |program: &Path, subcommand: Option<&str>, image_option: &str| {
        let mut command = Command::new(program);
        command.current_dir(&folder).args(subcommand).arg("--font").arg(&font).arg("--charset").arg(&charset);
        command.args(["--type", "msdf", "--size", &SIZE.to_string(), "--pxrange", &RANGE.to_string()]);
        command.args(["--threads", "1", "--json", "atlas.json", image_option, "atlas.png"]);
        command
    };
    let mut ours = job(&commands::built("glyphfield"), Some("atlas"), "-o");
    let mut theirs = job(&commands::installed("glyphux-cli@0.4.1", "glyphux-atlas"), None, "--imageout");
    Race::run(|| run(&mut ours), || run(&mut theirs)).report(name, "glyphux-atlas", IDEOGRAPHS);
}
