use crate::Folder;
use glyphfield_tools::formats::png::decode_png;
use png::{BitDepth, ColorType};

/// A picture of 16 x 12 pixels with ink from 8, 2 to 16, 7. `paper` and `ink` each fill eight pixels.
fn picture(color: ColorType, depth: BitDepth, paper: &[u8], ink: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 16, 12);
    encoder.set_color(color);
    encoder.set_depth(depth);
    if color == ColorType::Indexed {
        encoder.set_palette(&[0, 0, 0, 0, 0, 90][..]);
        encoder.set_trns(&[0][..]);
    }
    let rows = (0..12).flat_map(|row| [paper, if (2..7).contains(&row) { ink } else { paper }].concat());
    encoder.write_header().unwrap().write_image_data(&rows.collect::<Vec<u8>>()).unwrap();
    file
}

fn bilevel() -> Vec<u8> {
    picture(ColorType::Grayscale, BitDepth::One, &[255], &[0])
}

#[test]
fn every_kind_of_png_gives_the_same_outline() {
    let eight =
        |color, depth, paper: &[u8], ink: &[u8]| picture(color, depth, &paper.repeat(8), &ink.repeat(8));
    let kinds = [
        (bilevel(), ""),
        (eight(ColorType::Grayscale, BitDepth::Sixteen, &[255, 255], &[0, 9]), ""),
        (eight(ColorType::GrayscaleAlpha, BitDepth::Eight, &[0, 0], &[0, 255]), ""),
        (eight(ColorType::Rgb, BitDepth::Sixteen, &[255; 6], &[0; 6]), ""),
        (eight(ColorType::Rgba, BitDepth::Eight, &[255, 255, 255, 0], &[255; 4]), " --invert"),
        (picture(ColorType::Indexed, BitDepth::Two, &[0, 0], &[0x55, 0x55]), ""),
    ];
    for (bytes, options) in kinds {
        let folder = Folder::with("é.PNG", bytes);
        folder.run(&format!("trace é.PNG -o out.svg{options}"), 0);
        let text = folder.text("out.svg");
        let path = glyphfield::shape::Path::from_svg(text.split('"').nth_back(1).unwrap()).unwrap();
        let mut corners: Vec<_> = path
            .commands()
            .iter()
            .flat_map(|command| command.points())
            .map(|at| (at.x.round(), at.y.round()))
            .collect();
        corners.sort_by(|a, b| a.partial_cmp(b).unwrap());
        assert_eq!(corners, [(8.0, 2.0), (8.0, 7.0), (16.0, 2.0), (16.0, 7.0)], "{text}");
    }
}

#[test]
fn a_glyph_is_added_to_a_ufo_in_font_units() {
    let folder = Folder::with("A.png", bilevel());
    folder.run("trace A.png -o f.ufo --char A --height 120 --baseline 5", 0);
    folder.run("trace A.png -o f.ufo --name <b>", 0);
    assert!(folder.run("trace A.png -o f.ufo", 1).contains("already has a glyph A"));
    let glyph = folder.text("f.ufo/glyphs/A_.glif");
    let contents = folder.text("f.ufo/glyphs/contents.plist");
    assert!(
        glyph.contains("<advance width=\"160\"/>")
            && glyph.contains("<point x=\"80\" y=\"0\" type=\"line\"/>"),
        "{glyph}"
    );
    assert!(contents.contains("<key>A</key>") && contents.contains("<key>&lt;b&gt;</key>"));

    std::fs::rename(folder.path("f.ufo/glyphs/A_.glif"), folder.path("f.ufo/glyphs/own.glif")).unwrap();
    folder.write("f.ufo/glyphs/contents.plist", contents.replace("A_.glif", "own.glif"));
    folder.run("trace A.png -o f.ufo --replace --height 240", 0);
    let glyph = folder.text("f.ufo/glyphs/own.glif");
    assert!(glyph.contains("width=\"320\"") && glyph.contains("hex=\"0041\""), "{glyph}");
}

#[test]
fn an_image_has_the_texture_of_its_outline() {
    let folder = Folder::with("dark.png", bilevel());
    folder.write("light.png", picture(ColorType::Grayscale, BitDepth::One, &[0], &[255]));
    folder.write(
        "true.svg",
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 12'><path d='M8 2H16V7H8Z'/></svg>",
    );
    let preview = |input: &str| {
        folder
            .run(&format!("field {input} --type msdf --dimensions 16 12 -o out.png --preview large.png"), 0);
        decode_png(&folder.read("large.png")).unwrap().pixels().to_vec()
    };
    let wanted = preview("true.svg");
    let orange = picture(ColorType::Rgba, BitDepth::Eight, &[0; 32], &[255, 160, 0, 255].repeat(8));
    folder.write("orange.png", orange);
    for input in ["dark.png", "light.png --ink light", "orange.png", "dark.png --pixel-art"] {
        let worst = preview(input).iter().zip(&wanted).map(|(found, level)| found.abs_diff(*level)).max();
        assert!(worst < Some(8), "{input}: {worst:?}");
    }
}

#[test]
fn pixel_art_keeps_single_pixels() {
    let folder =
        Folder::with("art.png", picture(ColorType::Grayscale, BitDepth::One, &[0b1011_1111], &[0b0101_0010]));
    folder.run("field art.png --pixel-art --type hardmask --dimensions 16 12 -o mask.png", 0);
    let [art, mask] = ["art.png", "mask.png"].map(|name| decode_png(&folder.read(name)).unwrap());
    assert!(art.pixels().iter().zip(mask.pixels()).all(|(paper, ink)| *paper == !ink));
}

#[test]
fn an_unreadable_or_huge_image_gets_a_clear_error() {
    let mut huge = Vec::new();
    drop(png::Encoder::new(&mut huge, 60_000, 60_000).write_header());
    let cases =
        [(b"GIF89a".to_vec(), "not a PNG"), (bilevel()[..50].to_vec(), "damaged"), (huge, "60000 x 60000")];
    for (bytes, cause) in cases {
        let message = Folder::with("in.png", bytes).run("trace in.png -o out.svg", 1);
        assert!(message.contains("in.png: ") && message.contains(cause), "{message}");
    }
}
