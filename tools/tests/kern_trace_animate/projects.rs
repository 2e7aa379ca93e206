//! The editor's projects, without a browser. tools/editor/tests works the page itself.

use crate::Folder;
use glyphfield::Font;
use glyphfield::glyphs::KerningSource;
use glyphfield::shape::Command;
use glyphfield_tools::editing::{
    InkCache, Project, ProofRequest, Shape, export_pack, export_svg, export_truetype, export_ufo,
    import_font, set_proof,
};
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

#[test]
fn a_rule_that_leads_to_no_glyph_gives_no_pair() {
    // A proof draws all of a small font, and a part of a large one.
    for count in [100, 400] {
        // The rules then know glyphs that the font has lost, such as the ligature of f and i.
        let mut project = import_font(dejavu::sans::regular().to_vec()).unwrap().project;
        project.glyphs.truncate(count);
        project.glyphs.retain(|glyph| glyph.parts.iter().all(|part| matches!(part.shape, Shape::Curves(_))));
        project.layout.as_mut().unwrap().glyph_count = project.glyphs.last().unwrap().id + 1;
        let request = ProofRequest { text: "ofio".into(), sizes: Vec::new(), width: 100, glyph: None };
        assert!(set_proof(&project, &mut InkCache::default(), &request).unwrap().pairs.is_empty());
    }
}

fn polygon(corners: &[[i32; 2]]) -> Value {
    let nodes: Vec<Value> = corners.iter().map(|at| json!({"at": at})).collect();
    json!({"shape": {"curves": [nodes]}, "operation": "union"})
}

fn block(left: i32, bottom: i32, right: i32, top: i32) -> Value {
    polygon(&[[left, bottom], [right, bottom], [right, top], [left, top]])
}

#[test]
fn parts_that_touch_stay_joined_in_a_lighter_font() {
    let project = edited(&[
        ("/weight", json!(-25)),
        ("/glyphs/2/parts", json!([block(100, 0, 220, 700)])),
        ("/glyphs/3/parts", json!([block(210, 300, 500, 420)])),
        ("/glyphs/4/parts", json!([placed(2, 0.0), placed(3, 0.0)])),
    ]);
    let outline = exported(&project.unwrap()).shape(4).unwrap().to_path();
    assert_eq!(outline.commands().iter().filter(|command| matches!(command, Command::Move(_))).count(), 1);
}

#[test]
fn a_contour_without_ink_does_not_widen_its_glyph() {
    let bounds = |parts: Value| {
        let project = edited(&[("/weight", json!(0)), ("/glyphs/2/parts", parts)]).unwrap();
        exported(&project).outline(2).unwrap().bounds()
    };
    let line = polygon(&[[600, 300], [650, 400], [700, 500]]);
    assert_eq!(bounds(json!([block(100, 0, 200, 700), line])), bounds(json!([block(100, 0, 200, 700)])));
}

#[test]
fn a_letter_that_is_emptied_leaves_the_font_though_its_width_was_set() {
    let mut project = sample();
    for glyph in project.glyphs.iter_mut().filter(|glyph| matches!(glyph.characters[..], ['c' | 'H' | 'I'])) {
        glyph.parts.clear();
        glyph.end = Some(400.0);
        // Fonts of icons have blank letters, which their ligatures need.
        glyph.blank = glyph.characters == ['I'];
    }
    let font = exported(&project);
    assert_eq!(['c', 'H', 'I'].map(|character| font.glyph_for(character).is_some()), [false, false, true]);
}

#[test]
fn a_ufo_has_only_cubic_curves() {
    let mut project = sample();
    project.weight = 0.0;
    let files = export_ufo(&project, Path::new("a.ufo"), &|_, _| ()).unwrap();
    let text = String::from_utf8_lossy(&files[Path::new("a.ufo/glyphs/O_.glif")]);
    assert!(text.contains("\"curve\"") && !text.contains("qcurve"), "{text}");
}
