use crate::Folder;
use glyphfield::Font;
use glyphfield_tools::finishing::kerning::{KernSettings, kern_font, kern_ufo, read_overrides};
use glyphfield_tools::finishing::source::FontSource;
use glyphfield_tools::formats::files::FileSet;
use glyphfield_tools::formats::ufo::Ufo;
use glyphfield_tools::sfnt::FontFile;
use std::path::Path;

/// It has a few capitals and small letters, and no kerning.
const SAMPLE: &[u8] = include_bytes!("../../../tests/fonts/Sample-Bold.ttf");

/// The kern in a font file, in ems.
fn kern(bytes: &[u8], pair: &str) -> f32 {
    let font = Font::new(bytes.to_vec(), 0).unwrap();
    let glyphs: Vec<u32> = pair.chars().map(|character| font.glyph_for(character).unwrap()).collect();
    let pairs = font.kerning_pairs(&glyphs, glyphfield::glyphs::KerningSource::Font).unwrap();
    pairs.iter().find(|pair| [pair.left, pair.right] == glyphs[..]).map_or(0.0, |pair| pair.value)
}

#[test]
fn the_designers_pairs_win_unless_replaced_and_other_tables_stay() {
    let original = dejavu::serif::regular();
    let folder = Folder::with("in.ttf", original);
    folder.run("kern --font in.ttf -o kept.ttf --report report.html", 0);
    folder.run("kern --font in.ttf -o new.TTF --replace", 0);
    let kept = folder.read("kept.ttf");
    let new = folder.read("new.TTF");
    assert!(kern(original, "AV") < 0.0 && kern(original, "ГА") == 0.0);
    assert!(kern(&kept, "AV") == kern(original, "AV") && kern(&kept, "ГА") < -0.03);
    assert!(kern(&new, "AV") < kern(original, "AV"));
    folder.run(
        "kern --font in.ttf -o some.csv --replace --scripts latin --exclude Y,*caron --exclude-chars W",
        0,
    );
    let table = folder.text("some.csv");
    let starts = ["\nA,V,", "\nAlpha,", "\nA,Y,", "\nA,W,", "\nTcaron,"];
    assert_eq!(starts.map(|start| table.contains(start)), [true, false, false, false, false]);
    let [before, after] = [original, &kept].map(|bytes| FontFile::parse(bytes).unwrap());
    for tag in [b"glyf", b"hmtx", b"GSUB", b"GDEF", b"cmap", b"fpgm", b"kern"] {
        assert!(before.table(tag).is_some() && before.table(tag) == after.table(tag));
    }
    assert!(folder.text("report.html").contains("look forgotten</h2>\n<h3>"));
}

#[test]
fn what_cannot_be_kerned_is_refused_with_the_reason() {
    let folder = Folder::with("variable.ttf", font_test_data::VAZIRMATN_VAR);
    let message = folder.run("kern --font variable.ttf --axis wght=700 -o out.ttf --report r.html", 1);
    assert!(message.contains("variable.ttf: a variable font is kerned across all its axes"), "{message}");
    assert!(!folder.path("out.ttf").exists() && !folder.path("r.html").exists());
    folder.run("kern --font variable.ttf --axis wght=700 -o out.fea", 0);
    assert!(folder.run("kern --font variable.ttf -o out.txt", 1).contains(".fea, .ufo or .csv"));
    assert!(
        folder
            .run("kern --font variable.ttf -o o.csv --exclude nosuch", 1)
            .contains("no glyph is named \"nosuch\"")
    );
    folder.write("mono.ttf", dejavu::sans_mono::regular());
    assert!(folder.run("kern --font mono.ttf -o out.csv", 0).contains("nothing to kern"));
    assert_eq!(folder.text("out.csv"), "first,second,kern,source\n");
}

#[test]
fn a_ufo_keeps_its_kerning_unless_replaced_and_its_other_groups_always() {
    let folder = Folder::with("in.ttf", dejavu::serif::regular());
    std::fs::create_dir(folder.path("a.ufo")).unwrap();
    folder.write(
        "a.ufo/groups.plist",
        "<plist><dict><key>a&amp;b</key><array><string>a</string></array></dict></plist>",
    );
    folder.run("kern --font in.ttf --scripts greek -o a.ufo", 0);
    let first = folder.read("a.ufo/kerning.plist");
    folder.run("kern --font in.ttf --scripts greek -o a.ufo", 0);
    assert!(folder.read("a.ufo/kerning.plist") == first);
    folder.run("kern --font in.ttf --scripts greek,latin -o a.ufo --replace", 0);
    assert!(folder.read("a.ufo/kerning.plist") != first);
    let groups = folder.text("a.ufo/groups.plist");
    let groups: String = groups.split_whitespace().collect();
    assert!(
        groups.contains("<key>a&amp;b</key><array><string>a</string></array>")
            && groups.contains("<string>Alpha</string>")
    );
}

fn units(bytes: &[u8], pair: &str) -> i32 {
    (kern(bytes, pair) * 1000.0).round() as i32
}

#[test]
fn overrides_hold_over_computed_pairs_and_the_fonts_own() {
    let folder = Folder::with("in.ttf", SAMPLE);
    folder.run("kern --font in.ttf --pair L,T=-7 --pair T,o=0 --pair space,É=12 -o first.ttf", 0);
    let first = folder.read("first.ttf");
    assert_eq!(["LT", "To", " É"].map(|pair| units(&first, pair)), [-7, 0, 12]);
    assert!(units(&first, "Tó") < -20 && units(&first, "LV") < -20);

    folder.run("kern --font first.ttf --no-taste -o pairs.csv", 0);
    let edited = folder.text("pairs.csv").replace("L,T,-7,", "L,T,\u{2212}30.0,").replace(',', ";");
    folder.write("pairs.csv", format!("\u{FEFF}My pairs;;;\r\n{edited};;;\r\nH;H;5;\r\nO;O;6;"));
    folder.run("kern --font first.ttf --pairs pairs.csv --pair O,O=8 -o second.ttf", 0);
    let second = folder.read("second.ttf");
    assert_eq!(["LT", "HH", "OO", "LV"].map(|pair| units(&second, pair)), [-30, 5, 8, units(&first, "LV")]);

    assert!(
        folder.run("kern --font in.ttf --pair L,Tee=1 -o o.ttf", 1).contains("no glyph is named \"Tee\"")
    );
    assert!(
        folder.run("kern --font in.ttf --pair L,T=-0.08 -o o.ttf", 2).contains("whole number of font units")
    );
    assert!(folder.run("kern --font in.ttf --scripts greek --pair L,T=1 -o o.ttf", 1).contains("not kerned"));
    assert!(folder.run("kern --font in.ttf --pairs pairs.csv -o pairs.csv", 1).contains("also an input"));
}

#[test]
fn a_table_of_pairs_is_read_or_refused_with_its_line() {
    let read = |text: &str| {
        let pairs = read_overrides(text).map_err(|error| format!("{error:#}"))?;
        Ok::<_, String>(
            pairs
                .iter()
                .map(|pair| format!("{}|{}|{}", pair.first, pair.second, pair.units))
                .collect::<Vec<_>>(),
        )
    };
    assert_eq!(read("A,V,-80\n\",\",'=,+3").unwrap(), ["A|V|-80", ",|=|3"]);
    assert_eq!(read("note\tKern\tSecond\tFirst\nx\t-80,0\tV\tA").unwrap(), ["A|V|-80"]);
    assert!(read("first,second,kern\nA,V,1.000").unwrap_err().starts_with("line 2: the kern \"1.000\""));
    assert!(read("first,second,kern\nA,V,-8,5").unwrap_err().starts_with("line 2: it has more cells"));
    assert!(read("first,second,kern\nA,V,").unwrap_err().starts_with("line 2: the kern"));
    assert!(read("a,b,c\nA,V,1").unwrap_err().contains("no columns headed"));
}

#[test]
fn given_sectors_kern_their_glyphs() {
    let folder = Folder::with("in.ttf", SAMPLE);
    folder.run("kern --font in.ttf --sectors H=-0.05/0 --sectors I=0/0,0,0,0,0,0,0,0 -o out.ttf", 0);
    assert!((50..=51).contains(&units(&folder.read("out.ttf"), "IH")));
    assert!(folder.run("kern --font in.ttf --sectors H=0/0,0 -o out.ttf", 2).contains("8 sectors"));
}

#[test]
fn computed_pairs_follow_the_taste_of_the_fonts_own() {
    let mut settings = KernSettings::default();
    let plain = kern_font(SAMPLE, &settings).unwrap();
    let loose = ["LT", "LV", "To", "Vo"]
        .map(|pair| format!("{},{}={}", &pair[..1], &pair[1..], 3 * units(&plain, pair) / 10));
    let overrides = loose.iter().map(|pair| pair.parse().unwrap()).collect();
    let designed =
        kern_font(SAMPLE, &KernSettings { overrides, excluded_names: vec!["*".into()], ..settings.clone() })
            .unwrap();
    let tasteful = kern_font(&designed, &settings).unwrap();
    settings.follows_taste = false;
    assert_eq!(units(&kern_font(&designed, &settings).unwrap(), "Fo"), units(&plain, "Fo"));
    assert!(units(&plain, "Fo") < units(&tasteful, "Fo") && units(&tasteful, "LT") == units(&designed, "LT"));
}

#[test]
fn a_feature_file_that_cannot_be_added_to_is_left_alone() {
    let folder = Folder::with("in.ttf", SAMPLE);
    let refusals = [
        ("# BEGIN glyphfield kern\nfeature liga {} liga;\n", "restore or remove"),
        ("\nfeature liga {\n", "a.fea: line 2: this { is not closed"),
        ("pos L T -5;\n", "rules to be included in a feature"),
        ("include(a.fea);\n", "includes itself"),
        ("feature kern { pos L T -5; } kern;\n", "L,T cannot be overridden"),
    ];
    for (text, cause) in refusals {
        folder.write("a.fea", text);
        let message = folder.run("kern --font in.ttf --pair L,T=-9 -o a.fea", 1);
        assert!(message.contains(cause), "{message}");
        assert_eq!(folder.text("a.fea"), text);
    }
}

#[test]
fn a_ufo_in_memory_is_kerned_under_its_own_names() {
    let font = Font::new(SAMPLE, 0).unwrap();
    let mut source = FontSource::default();
    for (name, character) in [("H", 'H'), ("=L", 'L'), ("Tee, tall", 'T'), ("o", 'o')] {
        let glyph = font.glyph_for(character).unwrap();
        let outline =
            font.outline(glyph).unwrap().transformed(&glyphfield::shape::Transform::scale(1000.0, 1000.0));
        source.glyphs.push(glyphfield_tools::finishing::source::GlyphSource {
            name: name.into(),
            characters: vec![character],
            advance: f64::from(font.advance(glyph).unwrap() * 1000.0),
            outline: kurbo::BezPath::from_svg(&outline.to_svg()).unwrap(),
            ..Default::default()
        });
    }
    let empty = FileSet::new();
    let mut ufo = Ufo::open(&empty, Path::new("a.ufo")).unwrap();
    source.write_ufo(&mut ufo).unwrap();
    let table = kern_ufo(&mut ufo, &KernSettings::default()).unwrap().csv().unwrap();
    assert!(ufo.dictionary("kerning.plist").unwrap().contains_key("public.kern1.=L"));
    assert!(table.contains("\n\"'=L\",\"Tee, tall\",-"), "{table}");
    assert!(
        read_overrides(&table).unwrap().iter().any(|pair| pair.first == "=L" && pair.second == "Tee, tall")
    );

    let files = ufo.into_changes();
    let mut again = Ufo::open(&files, Path::new("a.ufo")).unwrap();
    kern_ufo(&mut again, &KernSettings::default()).unwrap();
    assert!(again.into_changes().is_empty());
}
