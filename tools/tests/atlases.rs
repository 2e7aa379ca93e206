//! `msdf-atlas-gen`, and the options that `atlas` has for the same abilities, as users run them.

#[path = "../../tests/library/damaged_font.rs"]
mod damaged_font;

use artery_font::{ArteryFont, CodepointType, ImageType, PixelFormat};
use serde_json::{Value, json};
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_glyphfield");

struct Outcome {
    code: i32,
    printed: String,
    complaints: String,
}

/// A folder with sans.ttf, serif.ttf, variable.ttf and damaged.ttf, whose x cannot be read.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, bytes) in [
            ("sans.ttf", dejavu::sans::regular()),
            ("serif.ttf", dejavu::serif::regular()),
            ("variable.ttf", font_test_data::VAZIRMATN_VAR),
            ("damaged.ttf", &damaged_font::sans_with_damaged('x')),
        ] {
            std::fs::write(folder.path().join(name), bytes).unwrap();
        }
        Self(folder)
    }

    fn attempt_with(&self, program: &Path, line: &str) -> Outcome {
        let output =
            Command::new(program).args(line.split_whitespace()).current_dir(self.0.path()).output().unwrap();
        Outcome {
            code: output.status.code().unwrap(),
            printed: String::from_utf8(output.stdout).unwrap(),
            complaints: String::from_utf8(output.stderr).unwrap(),
        }
    }

    fn attempt(&self, line: &str) -> Outcome {
        self.attempt_with(Path::new(PROGRAM), line)
    }

    /// Runs a command that must not complain, and gives what it printed.
    fn run(&self, line: &str) -> String {
        let outcome = self.attempt(line);
        assert_eq!((outcome.code, outcome.complaints.as_str()), (0, ""), "{line}");
        outcome.printed
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    fn json(&self, name: &str) -> Value {
        serde_json::from_slice(&self.read(name)).unwrap()
    }

    fn layout(&self, options: &str) -> Value {
        self.run(&format!("msdf-atlas-gen {options} -json layout.json"));
        self.json("layout.json")
    }
}

fn sides(bounds: &Value) -> [f64; 4] {
    ["left", "bottom", "right", "top"].map(|side| bounds[side].as_f64().unwrap_or(0.0))
}

fn assert_near(found: [f64; 4], wanted: [f64; 4]) {
    assert!(
        found.iter().zip(wanted).all(|(found, wanted)| (found - wanted).abs() < 1e-3),
        "{found:?} {wanted:?}"
    );
}

#[test]
fn the_defaults_are_that_programs() {
    let folder = Folder::new();
    let printed = folder.run("msdf-atlas-gen -font sans.ttf -json a.json");
    let layout = folder.json("a.json");
    let atlas = &layout["atlas"];
    let size = atlas["size"].as_f64().unwrap();
    let side = atlas["width"].as_u64().unwrap();
    assert_eq!(printed, format!("Glyph size: {size} pixels/em\nAtlas dimensions: {side} x {side}\n"));
    assert!((32.0..34.0).contains(&size) && side.is_multiple_of(4));
    assert_eq!(
        [&atlas["type"], &atlas["distanceRange"], &atlas["yOrigin"]],
        [&json!("msdf"), &json!(2), &json!("bottom")]
    );
    assert_eq!(layout["glyphs"].as_array().unwrap().len(), 95);
    assert!(layout["kerning"][0]["advance"].is_f64());
    assert_eq!(folder.layout("-font sans.ttf -chars 65 -nokerning").get("kerning"), None);
}

#[test]
fn a_box_follows_the_range_the_paddings_and_the_alignment() {
    // At 64 texels to the em, the ink of H runs from 6.28125 to 41.84375 across, and from 0 to 46.65625 up.
    let folder = Folder::new();
    for (options, wanted) in [
        ("", [5.0625, -1.5, 43.0625, 48.5]),
        ("-pxalign off", [5.0625, -1.171875, 43.0625, 47.828125]),
        ("-pxalign on", [4.5, -1.5, 43.5, 48.5]),
        ("-pxalign on -apxrange -6 2", [-0.5, -6.5, 48.5, 53.5]),
        ("-pxalign on -aemrange -0.09375 0.5", [-0.5, -6.5, 48.5, 53.5]),
        ("-pxalign on -apxpadding 1 2 0.75 -1", [3.5, -3.5, 44.5, 47.5]),
        ("-pxalign on -empadding 0.03125", [2.5, -3.5, 45.5, 50.5]),
        ("-pxalign on -aouterpxpadding 1 2 0.75 0.25", [4.5, -1.5, 43.75, 48.25]),
        ("-pxalign on -type softmask -pxrange 20", [5.5, -0.5, 42.5, 47.5]),
    ] {
        let layout = folder.layout(&format!("-font sans.ttf -chars 'H' -size 64 {options}"));
        let plane = sides(&layout["glyphs"][0]["planeBounds"]).map(|ems| 64.0 * ems);
        assert_near(plane, wanted);
        let texels = sides(&layout["glyphs"][0]["atlasBounds"]);
        assert_near(
            texels,
            [texels[0], texels[1], texels[0] + plane[2] - plane[0], texels[1] + plane[3] - plane[1]],
        );
    }
}

#[test]
fn settings_pass_forwards_and_backwards_between_fonts() {
    let folder = Folder::new();
    let layout = folder.layout(
        "-font sans.ttf -fontname first -and -font serif.ttf -chars \"AV\" -fontscale 2 -and -glyphs 36 -fontscale 0.5 \
         -and -size 16",
    );
    let variants = layout["variants"].as_array().unwrap();
    let summary = |variant: &Value| {
        let glyphs = variant["glyphs"].as_array().unwrap();
        json!([
            variant["name"],
            variant["metrics"]["emSize"],
            glyphs.len(),
            glyphs[0]["index"],
            glyphs[0]["advance"]
        ])
    };
    assert_eq!(
        variants.iter().map(summary).collect::<Value>(),
        json!([
            ["first", 2, 2, null, 1.3681641],
            [null, 2, 2, null, 1.4443359],
            [null, 0.5, 1, 36, 0.36108398]
        ])
    );
}

#[test]
fn both_commands_write_the_same_files() {
    let folder = Folder::new();
    let theirs =
        "-font sans.ttf -chars \"Vagj\" -fontname a -and -font serif.ttf -fontscale 1 -and -fontscale 1.5";
    let ours = "--font sans.ttf --chars Vagj --fontname a --and --font serif.ttf --and --fontscale 1.5";
    for (their_options, our_options) in [
        ("", "--minsize 32 --square4 --pxrange 2 --pxalign vertical"),
        (
            "-type sdf -dimensions 90 70 -aemrange -0.2 0.1 -pxalign on",
            "--type sdf --dimensions 90 70 --fit --aemrange -0.2 0.1 --share-borders",
        ),
        (
            "-size 20 -square -apxpadding 1 2 -0.5 0 -outerempadding 0.1 -pxrange 4 -miterlimit 4 -pxalign off",
            "--size 20 --any-square --padding 1 2 -0.5 0 --outerempadding 0.1 --miterlimit 4 --pxalign off",
        ),
        (
            "-uniformcell 40 50 -uniformcols 5 -uniformorigin on -apxrange -3 1 -pxalign yes -yorigin top",
            "--uniformcell 40 50 --uniformcols 5 --uniformorigin on --fit --apxrange -3 1 --yorigin top",
        ),
    ] {
        let outputs = |name: &str| {
            format!("-imageout {name}.png -json {name}.json -csv {name}.csv -arfont {name}.arfont")
        };
        folder.run(&format!("msdf-atlas-gen {theirs} {their_options} -angle 8D {}", outputs("a")));
        folder.run(&format!("atlas {ours} {our_options} --single-page {}", outputs("b")));
        for extension in ["png", "json", "csv", "arfont"] {
            let [a, b] = ["a", "b"].map(|name| folder.read(&format!("{name}.{extension}")));
            assert!(a == b, "the {extension} of {their_options}");
        }
    }
}

#[test]
fn a_grid_lists_its_cells_in_the_order_of_their_codes() {
    let folder = Folder::new();
    // The two spaces take no cell.
    let line = "msdf-atlas-gen -font sans.ttf -chars 32,72,73,160 -and -fontscale 1 -size 64 -uniformcols 3 \
                -uniformorigin on -yorigin top -json a.json -csv a.csv";
    let printed = folder.run(line);
    insta::assert_snapshot!(
        [printed, folder.text("a.csv"), folder.json("a.json")["atlas"].to_string()].join("\n")
    );
}

#[test]
fn every_image_format_holds_the_same_texels() {
    let folder = Folder::new();
    let image_of = |kind: &str, format: &str, origin: &str| {
        let line = format!(
            "-font sans.ttf -chars 'F' -dimensions 7 9 -type {kind} -format {format} -yorigin {origin} -imageout a"
        );
        folder.run(&format!("msdf-atlas-gen {line}"));
        folder.read("a")
    };
    let image = |format: &str, origin: &str| image_of("msdf", format, origin);
    let png = glyphfield_tools::formats::png::decode_png(&image("png", "bottom")).unwrap();
    let rows: Vec<Vec<u8>> = png
        .pixels()
        .chunks(28)
        .map(|row| row.chunks(4).flat_map(|rgba| &rgba[..3]).copied().collect())
        .collect();
    let upwards: Vec<Vec<u8>> = rows.iter().rev().cloned().collect();
    assert_ne!(rows, upwards);
    assert_eq!([image("bin", "top"), image("bin", "bottom")], [rows.concat(), upwards.concat()]);
    assert_eq!(image("rgba", "bottom"), [b"RGBA\0\0\0\x07\0\0\0\x09", png.pixels()].concat());
    let bmp_row = |row: &Vec<u8>| -> Vec<u8> {
        row.chunks(3).flat_map(|rgb| rgb.iter().rev()).chain(&[0; 3]).copied().collect()
    };
    assert_eq!(image("bmp", "top")[54..], upwards.iter().flat_map(bmp_row).collect::<Vec<u8>>());
    let text = String::from_utf8(image("text", "top")).unwrap();
    let hexadecimal =
        |line: &str| line.split(' ').map(|word| u8::from_str_radix(word, 16).unwrap()).collect();
    assert_eq!(text.lines().map(hexadecimal).collect::<Vec<Vec<u8>>>(), rows);

    let floats = |bytes: &[u8], read: fn([u8; 4]) -> f32| -> Vec<f32> {
        bytes.as_chunks().0.iter().copied().map(read).collect()
    };
    let values = floats(&image("binfloat", "bottom"), f32::from_le_bytes);
    // Fitted bytes make up for each other's rounding, so only exact ones are the floats rounded.
    let exact = floats(&image_of("sdf", "binfloat", "bottom"), f32::from_le_bytes);
    let rounded: Vec<u8> = exact.iter().map(|value| (255.0 * value).round() as u8).collect();
    assert_eq!(rounded, image_of("sdf", "bin", "bottom"));
    assert_eq!(floats(&image("binfloatbe", "bottom"), f32::from_be_bytes), values);
    let fl32 = image("fl32", "top");
    assert_eq!(
        (&fl32[..16], floats(&fl32[16..], f32::from_le_bytes)),
        (&b"FL32\x09\0\0\0\x07\0\0\0\x03\0\0\0"[..], values.clone())
    );
    let text = String::from_utf8(image("textfloat", "bottom")).unwrap();
    assert_eq!(text.split_whitespace().map(|word| word.parse().unwrap()).collect::<Vec<f32>>(), values);
}

#[test]
fn another_reader_finds_the_jsons_numbers_in_an_artery_font() {
    let folder = Folder::new();
    for (format, pixel_format) in [("bin", PixelFormat::Unsigned8), ("binfloat", PixelFormat::Float32)] {
        let layout = folder.layout(&format!(
            "-font sans.ttf -chars \"AV\\S\" -fontname Sans -fontscale 2 -and -glyphs 36 -fontscale 1 -size 12 \
             -type mtsdf -format {format} -arfont a.arfont -imageout a"
        ));
        let font = ArteryFont::read(&folder.read("a.arfont")[..]).unwrap();
        let image = &font.images[0];
        assert_eq!(
            (image.image_type, image.pixel_format, image.channels),
            (ImageType::Mtsdf, pixel_format, 4)
        );
        assert_eq!(layout["atlas"]["width"], image.width);
        assert!(image.data == folder.read("a"));
        let [first, second] = &font.variants[..] else { panic!("{} variants", font.variants.len()) };
        assert_eq!(
            (first.name.as_str(), first.metrics.font_size, first.metrics.distance_range),
            ("Sans", 24.0, 2.0)
        );
        assert_eq!(
            [first.codepoint_type, second.codepoint_type],
            [CodepointType::Unicode, CodepointType::Indexed]
        );
        let listed = &layout["variants"][0];
        assert_eq!(first.metrics.descender, listed["metrics"]["descender"].as_f64().unwrap() as f32);
        assert_eq!(
            first.kern_pairs[1].advance.horizontal,
            listed["kerning"][1]["advance"].as_f64().unwrap() as f32
        );
        assert_eq!(first.glyphs.iter().map(|glyph| glyph.codepoint).collect::<Vec<_>>(), [32, 65, 86]);
        for (glyph, listed) in first.glyphs.iter().zip(listed["glyphs"].as_array().unwrap()) {
            for (bounds, key) in [(glyph.plane_bounds, "planeBounds"), (glyph.image_bounds, "atlasBounds")] {
                assert_near(
                    [bounds.left, bounds.bottom, bounds.right, bounds.top].map(f64::from),
                    sides(&listed[key]),
                );
            }
        }
    }
}

#[test]
fn axes_are_set_by_tag_or_by_name() {
    let folder = Folder::new();
    let [plain, by_tag, by_name] = ["", "?wght=900", "?Weight=900&"]
        .map(|query| folder.layout(&format!("-varfont variable.ttf{query} -chars 65 -size 32")));
    assert!(by_tag == by_name && by_tag["glyphs"] != plain["glyphs"]);
    let printed = folder.run("msdf-atlas-gen -varfont variable.ttf -printvaraxes");
    assert_eq!(printed, "variable.ttf\n  [wght] Weight: 100 to 900, default 400\n");
}

#[test]
#[cfg(unix)]
fn a_link_with_that_name_takes_its_command_line() {
    let folder = Folder::new();
    let link = folder.0.path().join("msdf-atlas-gen");
    std::os::unix::fs::symlink(PROGRAM, &link).unwrap();
    let line = "--font sans.ttf -chars [0x41,0x43] -size 9 -overlap -scanline -nopreprocess -seed 7 -threads 999 \
                -coloringstrategy inktrap -errorcorrection auto-full -errorimproveratio 2 -json a.json";
    let outcome = folder.attempt_with(&link, line);
    assert_eq!((outcome.code, outcome.complaints.as_str()), (0, ""));
    assert_eq!(folder.json("a.json"), folder.layout("-font sans.ttf -chars \"ABC\" -size 9"));
    assert_eq!(folder.attempt_with(&link, "-help").printed, folder.run("msdf-atlas-gen --help"));
}

#[test]
fn each_font_gets_a_bmfont_of_its_own() {
    let folder = Folder::new();
    folder.run("atlas --chars H -o a.png --and --fontscale 2 --fontname Large --bmfont a.json");
    let [small, large] = ["a.json", "a-1.json"].map(|name| folder.json(name));
    assert_eq!(
        [&small["info"]["size"], &large["info"]["size"], &large["chars"][0]["xadvance"]],
        [32, 64, 48]
    );
    assert_eq!([&large["info"]["face"], &large["pages"][0]], ["Large", "a.png"]);
}

#[test]
fn warnings_and_failures_name_their_cause() {
    let folder = Folder::new();
    let mut report = String::new();
    for line in [
        "msdf-atlas-gen -font sans.ttf -chars 65,0x6C38 -padding 2 -imageout out.jpg -size",
        "msdf-atlas-gen -varfont variable.ttf?Width=50 -chars 65 -format bin -imageout out.png -shadronpreview a.shadron A",
        "msdf-atlas-gen -font sans.ttf -size 32 -chars 87 -uniformcell 20 20 -csv out.csv",
        "msdf-atlas-gen -font sans.ttf",
        "msdf-atlas-gen -font damaged.ttf -chars \"wx\" -json out.json",
        "msdf-atlas-gen -font damaged.ttf -chars \"wx\" -json no.json -strict",
        "msdf-atlas-gen -font sans.ttf -size 32 -dimensions 64 64 -json no.json",
        "msdf-atlas-gen -font sans.ttf -chars abc -json no.json",
        "msdf-atlas-gen -font sans.ttf -type mtsdf -imageout no.bmp",
        "msdf-atlas-gen -font sans.ttf -format tiff -arfont no.arfont",
        "msdf-atlas-gen -font sans.ttf -json serif.ttf",
        "msdf-atlas-gen -json no.json",
        "msdf-atlas-gen -and -font sans.ttf -json no.json",
        "msdf-atlas-gen -font sans.ttf -size 1,5 -json no.json",
        "msdf-atlas-gen -font sans.ttf -apxrange 2 -2 -json no.json",
        "msdf-atlas-gen -font sans.ttf -type color -json no.json",
        "atlas -chars [0x20,0x7E] -o out.png",
        "atlas --chars A --pxalign off --apxrange -3 1 -o out.png --bmfont out.fnt",
        "atlas --font damaged.ttf --chars wx -o out.png",
        "atlas --font damaged.ttf --chars x -o no.png",
        "atlas --font damaged.ttf --chars wx --strict -o no.png",
        "atlas --padding 1 2 -o no.png",
        "atlas -o no.png --and --chars a --allglyphs",
        "pack --font damaged.ttf --chars wx -o out.gfld",
        "pack --font damaged.ttf --chars wx --strict -o no.gfld",
        "pack --chars a --features small-caps -o no.gfld",
    ] {
        let outcome = folder.attempt(line);
        report += &format!("{line}\n    exit {}\n", outcome.code);
        report.extend(outcome.complaints.lines().map(|complaint| format!("    {complaint}\n")));
    }
    let names = folder.0.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    assert!(names.into_iter().all(|name| !name.to_string_lossy().starts_with("no.")));
    assert_eq!(folder.json("out.json")["glyphs"].as_array().unwrap().len(), 1);
    insta::assert_snapshot!(report);
}
