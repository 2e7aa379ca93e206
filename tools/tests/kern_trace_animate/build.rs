use crate::Folder;
use glyphfield::Font;
use glyphfield::design::{Nib, NibShape, Stroke, union};
use glyphfield::glyphs::{KerningSource, PackOptions, pack_fields};
use glyphfield::image::{Image, PixelBox, PixelFormat};
use glyphfield::render::RenderOptions;
use glyphfield::shape::{Command, Point, Rect};
use glyphfield::spacing::SpacingOptions;
use glyphfield_tools::formats::png::encode_image;

fn serif() -> Font {
    Font::new(dejavu::serif::regular(), 0).unwrap()
}

/// Rows of DejaVu Serif at some pixels per em, on a wavering baseline, as a PNG file.
fn sheet(rows: &[&str], size: usize) -> Vec<u8> {
    let font = serif();
    let width = size * (1 + 5 * rows.iter().map(|row| row.chars().count()).max().unwrap() / 4);
    let height = size * (1 + 3 * rows.len()) / 2;
    let mut page = Image::new(PixelBox::new(0, 0, width as u32, height as u32), PixelFormat::Grey8).unwrap();
    page.pixels_mut().fill(u8::MAX);
    for (line, row) in rows.iter().enumerate() {
        let mut left = size / 2;
        for (index, character) in row.chars().enumerate() {
            let glyph = font.glyph_for(character).unwrap();
            let ink = font.render(glyph, &RenderOptions::new(size as f32), Point::ZERO).unwrap();
            let baseline = size * (5 + 6 * line) / 4 + index % 2;
            let top = baseline.strict_add_signed(ink.place().top as isize);
            for (at, coverage) in ink.pixels().iter().enumerate() {
                page.pixels_mut()[(top + at / ink.stride()) * width + left + at % ink.stride()] = !coverage;
            }
            left += ink.stride() + 2 * size / 5;
        }
    }
    encode_image(&page).unwrap()
}

/// A drawing of rectangles, each as x, y, width and height, on a page of 1000 whose baseline is at 800.
fn drawing(rectangles: &[[i32; 4]]) -> String {
    let rectangle = |[x, y, width, height]: &[i32; 4]| {
        format!(r#"<rect x="{x}" y="{}" width="{width}" height="{height}"/>"#, 800 - y - height)
    };
    let body: String = rectangles.iter().map(rectangle).collect();
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1000 1000">{body}</svg>"#)
}

fn built(folder: &Folder, name: &str) -> Font {
    Font::new(folder.read(name), 0).unwrap()
}

fn bounds(font: &Font, character: char) -> Rect {
    font.shape(font.glyph_for(character).unwrap()).unwrap().bounds()
}

/// A glyph's bottom, top and width, in thousandths of an em.
fn extent(font: &Font, character: char) -> [i32; 3] {
    let bounds = bounds(font, character);
    [bounds.y_min, bounds.y_max, bounds.width()].map(|length| (1000.0 * length).round() as i32)
}

fn contours(font: &Font, character: char) -> usize {
    let outline = font.shape(font.glyph_for(character).unwrap()).unwrap().to_path();
    outline.commands().iter().filter(|command| matches!(command, Command::Move(_))).count()
}

#[track_caller]
fn assert_like_serif(font: &Font, characters: &str) {
    let original = serif();
    let scale = 0.7 / bounds(&original, 'H').y_max;
    for character in characters.chars() {
        let wanted = extent(&original, character).map(|length| length as f32 * scale);
        let got = extent(font, character);
        let is_near = got.iter().zip(wanted).all(|(&got, wanted)| (got as f32 - wanted).abs() < 36.0);
        assert!(is_near, "{character} spans {got:?}, not {wanted:?}");
        assert_eq!(contours(font, character), contours(&original, character), "{character}");
    }
}

#[test]
fn a_sheet_becomes_a_spaced_kerned_and_hinted_font() {
    let rows = ["HAVixй", "j:%\"ы."];
    let folder = Folder::with("sheet.png", sheet(&rows, 44));
    let message =
        folder.run(&format!("build sheet.png --chars {} -o My-Bold.ttf --style Bold", rows.join("\n")), 0);
    assert!(message.starts_with("glyphfield: built My Bold: 12 characters drawn"), "{message}");
    let font = built(&folder, "My-Bold.ttf");
    assert_like_serif(&font, &rows.concat());
    assert_eq!([1, 2].map(|id| font.name(id).unwrap()), ["My", "Bold"]);
    let word_space = font.spacer(&SpacingOptions::default()).unwrap().word_space().unwrap();
    assert!((font.advance(font.glyph_for(' ').unwrap()).unwrap() - word_space).abs() < 0.003);
    assert!(!font.shape(0).unwrap().is_empty());
    assert!(bounds(&font, 'A').x_min < bounds(&font, 'H').x_min);
    let pair = ['A', 'V'].map(|character| font.glyph_for(character).unwrap());
    let kerns = font.kerning_pairs(&pair, KerningSource::Font).unwrap();
    assert!(kerns.iter().any(|kern| [kern.left, kern.right] == pair && kern.value < -0.015));
    assert!(
        read_fonts::FontRef::new(&folder.read("My-Bold.ttf"))
            .unwrap()
            .table_data(read_fonts::types::Tag::new(b"prep"))
            .is_some()
    );
}

#[test]
fn sheets_of_different_sizes_meet_at_one_scale() {
    let folder = Folder::with("small.png", sheet(&["Hxn"], 40));
    folder.write("large.png", sheet(&["zx", "gpy"], 60));
    folder.write("rows.txt", "\u{FEFF}H x n\r\n\r\nzx\r\ngpy\r\n");
    let message =
        folder.run("build small.png large.png --chars-file rows.txt -o out.ttf --skip kerning,hinting", 0);
    assert!(message.contains("the last of several drawings was taken for x"), "{message}");
    let font = built(&folder, "out.ttf");
    assert_like_serif(&font, "Hxnzgpy");
    assert!(!font.has_kerning());
}

#[test]
fn a_sheet_of_a_few_dots_and_dashes_is_dark_on_light() {
    let folder = Folder::with("sheet.png", sheet(&[".-"], 60));
    folder.run("build sheet.png --chars .- -o out.ttf --skip kerning,hinting", 0);
    assert_like_serif(&built(&folder, "out.ttf"), ".-");
}

#[test]
fn a_row_that_differs_from_its_text_is_named_and_pictured() {
    let folder = Folder::with("sheet.png", sheet(&["HOXLT"], 30));
    let messages = ["HOLT", "HOXVLT", "HOXLT\nabc"].map(|text| {
        let message = folder.run(&format!("build sheet.png --chars {text} -o out.ttf"), 1);
        assert!(folder.read("out-found.png").starts_with(b"\x89PNG") && !folder.path("out.ttf").exists());
        std::fs::remove_file(folder.path("out-found.png")).unwrap();
        message
    });
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn a_sign_that_the_text_lacks_is_not_taken_for_dirt() {
    let folder = Folder::with("sheet.png", sheet(&["HOx", ".,:;!?"], 50));
    for row in [".,:;?", ".,;!?", ",:;!?"] {
        let message = folder.run(&format!("build sheet.png --chars HOx\n{row} -o out.ttf"), 1);
        assert!(message.contains("row 2") && message.contains("6 shapes for 5 characters"), "{message}");
    }
}

#[test]
fn half_of_a_double_quote_and_a_dot_over_a_plain_letter_are_doubted() {
    let folder = Folder::with("sheet.png", sheet(&["HOṀ", "?\"("], 50));
    let message = folder.run("build sheet.png --chars HOM\n?'\"( -o out.ttf --strict", 1);
    assert!(message.contains("row 1") && message.contains("row 2"), "{message}");
}

#[test]
fn centred_drawings_are_placed_by_their_characters() {
    let folder = Folder::with("notes.txt", "");
    for (name, width, height) in [("H_", 500, 700), ("p", 400, 720), ("period", 90, 90)] {
        folder.write(&format!("{name}.svg"), drawing(&[[100, 300 - height / 2, width, height]]));
    }
    folder.run("build . -o out.ttf --skip kerning,hinting", 0);
    let [capital, descending, stop] =
        ['H', 'p', '.'].map(|character| extent(&built(&folder, "out.ttf"), character)[0]);
    assert!(capital == 0 && stop == 0 && descending < -150, "{capital} {descending} {stop}");
}

#[test]
fn a_greek_capital_has_its_accent_before_it() {
    let folder = Folder::with("Iota.svg", drawing(&[[100, 0, 90, 700]]));
    folder.write("acute.svg", drawing(&[[100, 600, 120, 150]]));
    folder.run("build . -o out.ttf --skip kerning,hinting", 0);
    let font = built(&folder, "out.ttf");
    assert_eq!(extent(&font, 'Ί'), [0, 725, 250]);
    assert!(bounds(&font, 'Ί').x_min > -0.05);
}

#[test]
fn a_ufo_is_built_again_under_its_name_and_only_from_all_its_drawings() {
    let folder = Folder::with("I_.svg", drawing(&[[100, 0, 90, 700]]));
    folder.write("L_.svg", drawing(&[[100, 0, 90, 700], [100, 0, 400, 80]]));
    folder.run("build I_.svg L_.svg -o out.ufo --family Mine --style Bold", 0);
    assert!(folder.run("build I_.svg L_.svg -o out.ufo --replace", 0).contains("built Mine Bold"));
    assert!(
        folder
            .run("build I_.svg -o out.ufo --replace", 1)
            .contains("1 glyph that these drawings do not give")
    );
}

#[test]
fn named_drawings_keep_their_heights_and_compose_accented_letters() {
    let folder = Folder::with("notes.txt", "");
    std::fs::create_dir_all(folder.path("glyphs/capitals")).unwrap();
    let stem = [100, 0, 80, 500];
    for (name, rectangles) in [
        ("capitals/I_", &[[100, 0, 90, 700]][..]),
        ("i", &[stem, [100, 620, 80, 80]]),
        ("uni0078", &[stem, [100, 200, 400, 80]]),
        ("hyphen", &[[100, 333, 300, 60]]),
        ("macron", &[[100, 600, 260, 50]]),
        ("sketch", &[stem]),
    ] {
        folder.write(&format!("glyphs/{name}.svg"), drawing(rectangles));
    }
    let message = folder.run("build glyphs -o out.ttf --skip hinting", 0);
    assert!(message.contains("sketch.svg is left out"), "{message}");
    let font = built(&folder, "out.ttf");
    let extents = ['I', 'i', 'x', '-', 'ı', 'ī', 'Ī', 'İ'].map(|character| extent(&font, character));
    let wanted = [
        [0, 700, 90],
        [0, 700, 80],
        [0, 500, 400],
        [333, 393, 300],
        [0, 500, 80],
        [0, 615, 260],
        [0, 815, 260],
        [0, 845, 90],
    ];
    assert_eq!(extents, wanted);
    assert_eq!(contours(&font, 'ī'), 2);
    assert!((bounds(&font, 'ī').x_min + 0.09 - bounds(&font, 'ı').x_min).abs() < 0.002);

    folder.run("build glyphs -o out.ufo", 0);
    let glyph = folder.text("out.ufo/glyphs/imacron.glif");
    assert!(glyph.contains(r#"<component base="dotlessi""#) && !glyph.contains("<contour"), "{glyph}");
    assert_eq!(folder.text("out.ufo/glyphs/hyphen.glif").matches("<point").count(), 4);
    assert!(folder.run("build glyphs -o out.ufo", 1).contains("--replace"));
    assert!(
        folder.run("build glyphs -o out.ttf --strict", 1).contains("sketch.svg: its name is no character")
    );
}

#[test]
fn cropped_pictures_are_placed_by_their_characters() {
    let original = serif();
    let folder = Folder::with("notes.txt", "");
    for (name, character) in
        [("H_", 'H'), ("x", 'x'), ("p", 'p'), ("period", '.'), ("e\u{301}", 'é'), ("U+003D", '=')]
    {
        let glyph = original.glyph_for(character).unwrap();
        let ink = original.render(glyph, &RenderOptions::new(90.0), Point::ZERO).unwrap();
        folder.write(&format!("{name}.png"), encode_image(&ink).unwrap());
    }
    folder.run("build . -o out.ttf --ink light --skip kerning,hinting", 0);
    assert_like_serif(&built(&folder, "out.ttf"), "Hxp.é=");
}

#[test]
fn designed_fields_keep_their_size_and_place() {
    let path = glyphfield::shape::Path::from_svg("M0.1 0.1V0.6H0.4").unwrap();
    let stroke = Stroke::along(&path, &[0.1], &[0.0]).unwrap().draw(&Nib::new(NibShape::Round, 1.0)).unwrap();
    let pack = pack_fields(&[('r', stroke, 0.55), (' ', union(&[]).unwrap(), 0.2)], &PackOptions::default())
        .unwrap();
    let folder = Folder::with("designs.gfld", pack);
    let scene = "[component.bar]\npath = 'M0 0H0.1V0.5H0Z'\n\
                 [component.l]\ncomponent = 'bar'\nscale = { keys = [[0, [1, 1]], [1, [1, 1.6]]] }\n\
                 [[layer]]\ncomponent = 'l'";
    folder.write("scene.toml", scene);
    folder.run("build designs.gfld scene.toml --time 1 -o out.ttf --skip spacing,kerning,hinting", 0);
    let font = built(&folder, "out.ttf");
    assert_eq!(['r', 'l'].map(|character| extent(&font, character)), [[50, 650, 400], [0, 800, 100]]);
    assert_eq!(
        ['r', ' '].map(|character| font.advance(font.glyph_for(character).unwrap()).unwrap()),
        [0.55, 0.2]
    );
    assert_eq!(font.glyph_for('|'), None);
}

#[test]
fn refusals_say_what_to_do() {
    let mut blank = Image::new(PixelBox::new(0, 0, 40, 40), PixelFormat::Grey8).unwrap();
    blank.pixels_mut().fill(200);
    let folder = Folder::with("blank.png", encode_image(&blank).unwrap());
    folder.write("cut.jpg", b"\xFF\xD8\xFF\xE0");
    folder.write("photo.heic", b"\0\0\0\x18ftypheic");
    for name in ["A_.svg", "uni0041.svg"] {
        folder.write(name, drawing(&[[0, 0, 100, 700]]));
    }
    let cases = [
        ("blank.png --chars A -o out.ttf", 1),
        ("blank.png -o out.ttf", 1),
        ("blank.png --chars A -o out.otf", 1),
        ("blank.png --chars A -o out.ttf --found blank.png", 1),
        ("blank.png --chars q\u{301} -o out.ttf", 1),
        ("blank.png blank.png --chars A\nB -o out.ttf", 1),
        ("blank.png --chars A --chars B -o out.ttf", 1),
        ("photo.heic --chars A -o out.ttf", 1),
        ("A_.svg uni0041.svg -o out.ttf", 1),
        ("A_.svg --chars A -o out.ttf", 1),
        ("A_.svg -o out.ttf --tightness 3", 2),
        ("A_.svg -o out.ttf --tolerance NaN", 2),
    ];
    insta::assert_snapshot!(
        cases.map(|(words, status)| folder.run(&format!("build {words}"), status)).concat()
    );
    assert!(
        folder.run("build cut.jpg --chars A -o out.ttf", 1).contains("cut.jpg: the JPEG image is damaged")
    );
    assert!(!folder.path("out.ttf").exists());
}
