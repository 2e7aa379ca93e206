//! `glyphfield space`. tests/corpus/test_space.py checks real fonts against fontTools, FreeType and HarfBuzz.

use super::Folder;
use glyphfield::Font;
use glyphfield::spacing::SpacingOptions;

const SAMPLE: &[u8] = include_bytes!("../../../tests/fonts/Sample-Regular.ttf");
const SPACE_IN_PLACE: &str = "space --font a.ufo -o a.ufo";

/// The left bearing, the right bearing and the advance, in font units.
fn measures(font: &Font, character: char) -> [f32; 3] {
    let glyph = font.glyph_for(character).unwrap();
    let ink = font.outline(glyph).unwrap().bounds();
    let advance = font.advance(glyph).unwrap();
    [ink.x_min, advance - ink.x_max, advance].map(|ems| (ems * font.metrics().units_per_em as f32).round())
}

fn spaced(folder: &Folder, options: &str) -> Font {
    folder.run(format!("space --font in.ttf -o out.ttf {options}").trim_end(), 0);
    Font::new(folder.read("out.ttf"), 0).unwrap()
}

#[test]
fn a_font_gets_the_bearings_that_the_library_computes() {
    let font = spaced(&Folder::with("in.ttf", SAMPLE), "");
    let spacer = Font::new(SAMPLE, 0).unwrap().spacer(&SpacingOptions::default()).unwrap();
    for letter in ['H', 'L', 'O'] {
        let wanted = spacer.bearings(font.glyph_for(letter).unwrap()).unwrap();
        let [left, right, _] = measures(&font, letter);
        let units = font.metrics().units_per_em as f32;
        assert!(
            (left - wanted.left * units).abs() <= 0.5 && (right - wanted.right * units).abs() <= 1.0,
            "{letter}"
        );
    }
}

#[test]
fn tightness_narrows_glyphs_and_excluded_ones_stay() {
    let folder = Folder::with("in.ttf", SAMPLE);
    let usual = spaced(&folder, "");
    let tight = spaced(&folder, "--tightness 1.5 --exclude L --exclude-chars O");
    let original = Font::new(SAMPLE, 0).unwrap();
    assert!(measures(&tight, 'H')[2] < measures(&usual, 'H')[2]);
    for letter in ['L', 'O'] {
        assert_eq!(measures(&tight, letter), measures(&original, letter));
    }
}

#[test]
fn mistakes_are_named_and_write_nothing() {
    let folder = Folder::with("in.ttf", SAMPLE);
    folder.write("cut.ttf", &SAMPLE[..SAMPLE.len() / 2]);
    assert!(folder.run("space --font in.ttf -o in.ttf", 1).contains("also an input"));
    assert!(folder.run("space --font in.ttf -o out.ufo", 1).contains(".ttf or .otf"));
    assert!(folder.run("space --font cut.ttf -o out.ttf", 1).contains("cut.ttf: the font is damaged"));
    assert!(folder.run("space --font in.ttf -o out.ttf --exclude nothing", 1).contains("no glyph is named"));
    assert!(folder.run("space --font in.ttf -o out.ttf --tightness 9", 2).contains("tightness"));
    assert!(!folder.path("out.ttf").exists());
}

#[test]
fn the_report_keeps_the_text_as_text() {
    let folder = Folder::with("in.ttf", dejavu::serif::regular());
    folder.write("text.txt", "\u{FEFF}\"><script>Hold</script>\r\n");
    folder.run("space --font in.ttf --report page.html --report-text text.txt", 0);
    let page = folder.text("page.html");
    assert!(!page.contains("<script>") && page.contains("&lt;script&gt;Hold"));
    assert!(page.contains("<use href=\"#After") && page.contains("<tr><th>H<td>"));
}

/// A UFO whose glyphs are given by name, as the contents of their files.
fn ufo(glyphs: &[(&str, &str)]) -> Folder {
    let folder = Folder(tempfile::tempdir().unwrap());
    std::fs::create_dir_all(folder.path("a.ufo/glyphs")).unwrap();
    folder.write(
        "a.ufo/metainfo.plist",
        "<plist><dict><key>formatVersion</key><integer>3</integer></dict></plist>",
    );
    let mut contents = String::new();
    for (name, body) in glyphs {
        contents += &format!("<key>{name}</key><string>{name}.glif</string>");
        folder.write(
            &format!("a.ufo/glyphs/{name}.glif"),
            format!("<glyph name='{name}' format='2'>{body}</glyph>"),
        );
    }
    folder.write("a.ufo/glyphs/contents.plist", format!("<plist><dict>{contents}</dict></plist>"));
    folder
}

fn bar(left: i32, bottom: i32, right: i32, top: i32) -> String {
    let corners = [[left, bottom], [right, bottom], [right, top], [left, top]];
    let points = corners.map(|[x, y]| format!("<point x='{x}' y='{y}' type='line'/>"));
    format!("<outline><contour>{}</contour></outline>", points.concat())
}

/// The first value of an attribute in a file.
fn number(text: &str, attribute: &str) -> i32 {
    let (_, rest) = text.split_once(&format!(" {attribute}=")).unwrap();
    rest[1..].split(['\'', '"']).next().unwrap().parse().unwrap()
}

#[test]
fn in_a_ufo_composites_and_anchors_follow_their_base() {
    let letter = format!(
        "<unicode hex='0049'/><!-- kept --><anchor name='top' x='40' y='700'/>{}",
        bar(0, 0, 80, 700)
    );
    let mark = format!("<unicode hex='0307'/>{}", bar(-40, 760, 40, 840));
    let composite =
        "<unicode hex='0130'/><outline><component base='I'/><component base='dot' xOffset='40'/></outline>";
    let folder =
        ufo(&[("I", &letter), ("dot", &mark), ("Idot", composite), ("space", "<unicode hex='0020'/>")]);
    let files =
        || ["I", "dot", "Idot", "space"].map(|name| folder.text(&format!("a.ufo/glyphs/{name}.glif")));
    let before = files();
    folder.run(SPACE_IN_PLACE, 0);
    let [letter, mark, composite, space] = files();
    let shift = number(letter.split_once("<point").unwrap().1, "x");
    assert!(shift > 10 && letter.contains("<!-- kept -->"));
    assert_eq!(number(&letter, "x"), 40 + shift);
    assert_eq!(number(&composite, "xOffset"), 40 + shift);
    assert!(composite.contains("<component base='I'/>"));
    assert_eq!(number(&composite, "width"), number(&letter, "width"));
    assert_eq!(mark, before[1]);
    assert!(number(&space, "width") > 100);

    let once = files();
    assert!(folder.run(SPACE_IN_PLACE, 0).contains("nothing in a.ufo changed"));
    assert_eq!(files(), once);
}

#[test]
fn equal_widths_stay_unless_they_are_to_be_ignored() {
    let letter = |code: &str, width| {
        format!("<advance width='600'/><unicode hex='{code}'/>{}", bar(50, 0, 50 + width, 700))
    };
    let folder = ufo(&[("I", &letter("0049", 80)), ("H", &letter("0048", 400)), ("L", &letter("004C", 300))]);
    folder.write("a.ufo/features.fea", "table GDEF { LigatureCaretByPos H 300; } GDEF;");
    assert!(folder.run(SPACE_IN_PLACE, 0).contains("ligature carets"));
    assert_eq!(number(&folder.text("a.ufo/glyphs/I.glif"), "width"), 600);
    folder.run(&format!("{SPACE_IN_PLACE} --ignore-widths"), 0);
    assert!(number(&folder.text("a.ufo/glyphs/I.glif"), "width") < 300);
}

#[test]
fn a_ufo_is_copied_only_to_a_new_folder() {
    let folder = ufo(&[("I", &format!("<unicode hex='0049'/>{}", bar(0, 0, 80, 700)))]);
    folder.write("a.ufo/features.fea", "# mine");
    let before = folder.text("a.ufo/glyphs/I.glif");
    folder.run("space --font a.ufo -o b.ufo", 0);
    assert_eq!(folder.text("a.ufo/glyphs/I.glif"), before);
    assert_ne!(folder.text("b.ufo/glyphs/I.glif"), before);
    assert_eq!(folder.text("b.ufo/features.fea"), "# mine");
    assert!(folder.run("space --font a.ufo -o b.ufo", 1).contains("b.ufo exists"));
}

#[test]
fn a_faulty_glyph_of_a_ufo_is_named() {
    let faults = [
        ("<outline><component base='I'/></outline>", "glyph I contains itself"),
        ("<outline><component base='J'/></outline>", "a component J, which the font lacks"),
        ("<advance width='wide'/>", "I.glif: line 1: width is \"wide\""),
        ("<outline>", "I.glif: line 1: this is not well-formed GLIF"),
        (&bar(0, 0, 80, 70000), "glyph I does not fit"),
    ];
    for (body, message) in faults {
        let messages = ufo(&[("I", body)]).run(SPACE_IN_PLACE, 1);
        assert!(messages.contains(message), "{messages}");
    }
}
