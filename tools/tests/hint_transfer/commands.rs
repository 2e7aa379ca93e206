use crate::desk::Desk;
use crate::support::{BOLD, REGULAR, without_sources};
use glyphfield_tools::sfnt::FontFile;
use serde_json::{Value, json};

#[test]
fn the_summary_is_printed_and_the_result_repeats() {
    let desk = Desk::new();
    insta::assert_snapshot!(desk.run("regular.ttf bold.ttf -o out.ttf", 0));
    let printed = desk.run("--json regular.ttf bold.ttf -o again.ttf", 0);
    assert_eq!(desk.read("out.ttf"), desk.read("again.ttf"));
    desk.run("regular.ttf bold.ttf -o shipped.ttf --ship --json out.json", 0);
    assert_eq!(desk.read("out.json").unwrap(), printed.as_bytes());
    assert_eq!(serde_json::from_str::<Value>(&printed).unwrap()["totals"]["generated"], 2);
    assert_eq!(
        desk.read("shipped.ttf").unwrap()[12..].len(),
        without_sources(&desk.read("out.ttf").unwrap())[12..].len()
    );
}

#[test]
fn refusals_say_what_to_do_and_write_nothing() {
    let desk = Desk::new();
    let mut broken = FontFile::parse(REGULAR).unwrap();
    broken.set(b"TSI2", vec![0; 16]);
    desk.write("broken.ttf", &broken.build().unwrap());
    desk.write("cff.otf", font_test_data::NOTO_SERIF_DISPLAY_TRIMMED);
    desk.write("cut.ttf", &REGULAR[..400]);
    let second_tag = REGULAR[28..32].to_vec();
    desk.write("twice.ttf", &[&REGULAR[..12], &second_tag, &REGULAR[16..]].concat());
    let lines = [
        "regular.ttf cff.otf -o out.ttf",
        "bold.ttf bold.ttf -o out.ttf",
        "regular.ttf regular.ttf -o out.ttf",
        "broken.ttf bold.ttf -o out.ttf",
        "cut.ttf bold.ttf -o out.ttf",
        "regular.ttf bold.ttf -o ./bold.ttf",
        "--report regular.ttf broken.ttf bold.ttf -o out.ttf",
        "regular.ttf bold.ttf -o out.ttf --json=cut.ttf",
        "regular.ttf bold.ttf -o out.html --report ./out.html",
        "regular.ttf bold.ttf -o out.woff2",
        "twice.ttf bold.ttf -o out.ttf",
        "points bold.ttf --glyphs Z",
        "regular.ttf bold.ttf -o out.ttf --report missing/report.html",
        "lift regular.ttf -o out.ttf",
        "compile bold.ttf -o out.ttf",
    ];
    insta::assert_snapshot!(lines.map(|line| format!("$ {line}\n{}", desk.run(line, 1))).concat());
    desk.run("-o out.ttf", 2);
    assert_eq!(
        [desk.read("out.ttf"), desk.read("bold.ttf"), desk.read("regular.ttf")],
        [None, Some(BOLD.into()), Some(REGULAR.into())]
    );
    desk.run("regular.ttf regular.ttf -o out.ttf --replace", 0);
}

#[test]
fn a_folder_of_sources_skips_what_it_cannot_use() {
    let desk = Desk::new();
    desk.write("empty.TTF", b"");
    desk.write("shipped.ttf", &without_sources(REGULAR));
    let said = desk.run(". bold.ttf -o out.font", 0);
    assert!(said.contains("skipping") && said.matches("Sample Regular").count() == 2, "{said}");
    assert!(desk.run("lift shipped.ttf -o lifted.font", 0).contains("Fidelity"));
}

#[test]
fn the_json_keeps_its_keys() {
    let desk = Desk::new();
    let mut printed: Value =
        serde_json::from_str(&desk.run("regular.ttf bold.ttf -o out.ttf --json", 0)).unwrap();
    printed["glyphs"]
        .as_array_mut()
        .unwrap()
        .retain(|glyph| glyph["name"] == "I" || glyph["name"] == "Eacute");
    printed["control_values"].as_array_mut().unwrap().retain(|value| value["number"] == 32);
    insta::assert_snapshot!(format!("{printed:#}"));
}

#[test]
fn points_are_listed_in_font_units_and_in_pixels() {
    let desk = Desk::new();
    insta::assert_snapshot!(desk.run("points regular.ttf --chars L --glyphs 4,acute --sizes 12,16", 0));
    let printed: Value =
        serde_json::from_str(&desk.run("points regular.ttf --glyphs I --sizes 12 --json", 0)).unwrap();
    let hinted =
        json!({"size": 12, "points": [[1.0, 0.0], [1.0, 8.0], [2.0, 8.0], [2.0, 0.0]], "error": null});
    let expected = json!([{
        "id": 4, "name": "I", "points": [[70, 0], [70, 700], [160, 700], [160, 0]],
        "on_curve": [true, true, true, true], "contour_ends": [3], "hinted": [hinted],
    }]);
    assert_eq!(printed, expected);
}
