//! The editor's projects, without a browser. tools/editor/tests works the page itself.

use crate::Folder;
use glyphfield::Font;
use glyphfield::glyphs::KerningSource;
use glyphfield_tools::editing::{Project, export_pack, export_svg, export_truetype, import_font};
use serde_json::{Value, json};
use std::path::Path;

const SAMPLE: &str = include_str!("../../../tests/released/0.2/project.gfproj");

fn sample() -> Project {
    Project::parse(SAMPLE.as_bytes()).unwrap()
}

fn exported(project: &Project) -> Font {
    Font::new(export_truetype(project, &|_, _| ()).unwrap(), 0).unwrap()
}

/// The sample with other members at some JSON pointers.
fn edited(changes: &[(&str, Value)]) -> anyhow::Result<Project> {
    let mut project: Value = serde_json::from_str(SAMPLE).unwrap();
    for (pointer, value) in changes {
        *project.pointer_mut(pointer).unwrap() = value.clone();
    }
    Project::parse(project.to_string().as_bytes())
}

fn placed(source: u32, x: f64) -> Value {
    json!({"shape": {"placement": {"source": source, "transform": [1, 0, 0, 1, x, 0]}}, "operation": "union"})
}

#[test]
fn a_project_opens_however_an_editor_saved_its_text() {
    let windows = format!("\u{FEFF}{}", SAMPLE.replace('\n', "\r\n"));
    let wide: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(Project::parse(windows.as_bytes()).unwrap(), sample());
    assert_eq!(Project::parse(&wide).unwrap(), sample());
}

#[test]
fn a_faulty_project_is_refused_with_its_cause() {
    let own = sample().components[0].id;
    let far = json!({"shape": {"curves": [[{"at": [1e30, 0]}]]}, "operation": "union"});
    let faults = [
        ("/version", json!(2), "has version 2"),
        ("/format", json!("other"), "not a Glyphfield project"),
        ("/weight", json!(500), "the weight is 500"),
        ("/info/unitsPerEm", json!(0), "unitsPerEm is 0"),
        ("/nibs", json!([]), "no nib"),
        ("/glyphs/1/id", json!(2), "the id 2 is given twice"),
        ("/glyphs/2/characters", json!(["ab"]), "expected a character"),
        ("/glyphs/2/parts", json!([far]), "a coordinate is"),
        ("/glyphs/2/parts", json!([placed(9999, 0.0)]), "9999 is placed, but does not exist"),
        ("/components/0/parts", json!([placed(own, 0.0)]), "contains itself"),
        ("/layout/glyphCount", json!(1_000_000), "the limit is 20000"),
        ("/layout/tables/GPOS", json!("?"), "GPOS table is damaged"),
    ];
    for (pointer, value, cause) in faults {
        let message = format!("{:#}", edited(&[(pointer, value)]).unwrap_err());
        assert!(message.contains(cause), "{pointer}: {message}");
    }
}

#[test]
fn a_glyph_that_cannot_be_drawn_is_named() {
    let far = json!([placed(sample().components[0].id, 50_000.0)]);
    let error = export_truetype(&edited(&[("/glyphs/2/parts", far)]).unwrap(), &|_, _| ()).unwrap_err();
    assert_eq!(format!("{error:#}"), "glyph E cannot be drawn: a part lies over 16 ems from the origin");
}

#[test]
fn a_pack_has_the_fonts_glyphs_and_kerning() {
    let font = exported(&sample());
    let pack = Font::new(export_pack(&sample(), &|_, _| ()).unwrap(), 0).unwrap();
    assert_eq!(pack.characters(), font.characters());
    let glyphs: Vec<u32> = (0..font.glyph_count()).collect();
    let kerns = |font: &Font| -> Vec<_> {
        let pairs = font.kerning_pairs(&glyphs, KerningSource::Font).unwrap().into_iter();
        pairs.map(|pair| (pair.left, pair.right, (pair.value * 1000.0).round())).collect()
    };
    assert!(kerns(&font).len() > 20);
    assert_eq!(kerns(&pack), kerns(&font));
}

#[test]
fn the_svg_files_build_a_font_of_the_same_letters() {
    let folder = Folder::with("unused", "");
    std::fs::create_dir(folder.path("svg")).unwrap();
    for (path, bytes) in export_svg(&sample(), Path::new("svg"), &|_, _| ()).unwrap() {
        folder.write(path.to_str().unwrap(), bytes);
    }
    folder.run("build svg -o built.ttf", 0);
    let built = Font::new(folder.read("built.ttf"), 0).unwrap();
    let font = exported(&sample());
    for character in "EOc17É".chars() {
        let [one, other] =
            [&built, &font].map(|font| font.shape(font.glyph_for(character).unwrap()).unwrap());
        assert!((one.area() / other.area() - 1.0).abs() < 0.03, "{character}");
    }
}

#[test]
fn a_monospaced_font_stays_so_and_is_not_kerned() {
    let mut project = import_font(dejavu::sans_mono::regular().to_vec()).unwrap().project;
    project.glyphs.retain(|glyph| glyph.id == 0 || glyph.characters.iter().any(char::is_ascii));
    project.weight = 20.0;
    let font = exported(&project);
    let advance = |character| font.advance(font.glyph_for(character).unwrap()).unwrap() * 2048.0;
    assert_eq!(['i', 'W', ' '].map(advance), [1233.0 + 40.0; 3]);
    let glyphs = ['A', 'V'].map(|character| font.glyph_for(character).unwrap());
    assert!(
        font.metrics().is_monospaced && font.kerning_pairs(&glyphs, KerningSource::Font).unwrap().is_empty()
    );
}
