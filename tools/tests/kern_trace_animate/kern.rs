use crate::Folder;
use glyphfield::Font;
use glyphfield_tools::sfnt::FontFile;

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
    assert!(
        folder
            .run("kern --font variable.ttf -o out.ttf --report r.html", 1)
            .contains("variable.ttf: this is a variable font")
    );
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
    assert!(folder.run("kern --font in.ttf --scripts greek -o a.ufo", 1).contains("has kerning of its own"));
    folder.run("kern --font in.ttf --scripts greek -o a.ufo --replace", 0);
    let groups = folder.text("a.ufo/groups.plist");
    let groups: String = groups.split_whitespace().collect();
    assert!(
        groups.contains("<key>a&amp;b</key><array><string>a</string></array>")
            && groups.contains("public.kern1.Alpha")
    );
}
