//! Heights that a family shares, and `--targets`.

use crate::desk::Desk;
use crate::redraw::taller_bold;
use crate::support::*;
use glyphfield_tools::hinting::transfer::READING_SIZES;
use serde_json::Value;

/// The hinted height of the H at each size.
fn capitals(font: &[u8], sizes: impl Iterator<Item = u16>) -> Vec<f32> {
    sizes.map(|size| heights(font, "H", size).into_iter().fold(0.0, f32::max)).collect()
}

fn regular_with_taller_capitals() -> Vec<u8> {
    let (source, _) = edited(|sources| {
        sources.control_program = sources.control_program.replace("22: 700", "22: 700 Delta(1@9;10;12)");
    });
    source
}

#[test]
fn a_height_that_is_nearly_the_sources_has_its_pixels_at_every_size() {
    let source = regular_with_taller_capitals();
    for units in [0, 6] {
        assert_eq!(capitals(&transferred(&source, &taller_bold(units)), 8..128), capitals(&source, 8..128));
    }
    // Our own Control Program lets go of a value that is a pixel from the outline.
    let merged = try_transfer(&[&source, &source], &taller_bold(6), true).unwrap();
    assert_eq!(capitals(&merged, 8..80), capitals(&source, 8..80));
}

#[test]
fn the_deltas_of_a_changed_value_are_reported_and_stay_in_a_comment() {
    let desk = Desk::new();
    desk.write("source.ttf", &regular_with_taller_capitals());
    desk.write("tall.ttf", &taller_bold(30));
    for sources in ["source.ttf source.ttf", "source.ttf"] {
        let json: Value =
            serde_json::from_str(&desk.run(&format!("{sources} tall.ttf -o out.ttf --json"), 0)).unwrap();
        let capitals =
            json["control_values"].as_array().unwrap().iter().find(|value| value["value"] == 730.0);
        assert_eq!(capitals.unwrap()["dropped_deltas"][0], "1@9;10;12");
    }
    assert!(sources(&desk.read("out.ttf").unwrap()).control_program.contains("/* 1@9;10;12 -- dropped"));
}

#[test]
fn targets_that_are_hinted_together_are_equally_tall() {
    let desk = Desk::new();
    desk.write("black.ttf", &taller_bold(20));
    for source in ["regular.ttf ", ""] {
        desk.run(&format!("{source}black.ttf -o alone.ttf"), 0);
        desk.run(&format!("{source}--targets black.ttf bold.ttf -o new/family"), 0);
        desk.run(&format!("{source}bold.ttf -o other.ttf"), 0);
        let [alone, other, black, bold] =
            ["alone.ttf", "other.ttf", "new/family/black.ttf", "new/family/bold.ttf"]
                .map(|name| capitals(&desk.read(name).unwrap(), READING_SIZES));
        assert_ne!(alone, other);
        assert_eq!(black, bold);
        // The target that is as tall as the source leads, wherever it is named. Without a source the first one does.
        assert_eq!(bold, if source.is_empty() { alone } else { other });
    }
}

#[test]
fn each_target_gets_a_report_and_an_entry_in_the_json() {
    let desk = Desk::new();
    desk.write("black.ttf", &taller_bold(20));
    let said = desk
        .run("regular.ttf --targets bold.ttf black.ttf -o out --report out/review.html --json all.json", 0);
    assert!(said.starts_with("Target    bold.ttf\n") && said.contains("\n\nTarget    black.ttf\n"), "{said}");
    assert!(desk.read("out/review-bold.html").is_some() && desk.read("out/review-black.html").is_some());
    let json: Value = serde_json::from_slice(&desk.read("all.json").unwrap()).unwrap();
    assert_eq!([&json[0]["target"]["file"], &json[1]["target"]["file"]], ["bold.ttf", "black.ttf"]);
}

#[test]
fn a_family_that_cannot_be_written_whole_is_not_written() {
    let desk = Desk::new();
    desk.write("cut.ttf", &BOLD[..400]);
    let lines = [
        "regular.ttf --targets bold.ttf cut.ttf -o out",
        "regular.ttf --targets bold.ttf ./bold.ttf -o out",
        "--targets regular.ttf bold.ttf -o out",
        "regular.ttf --targets bold.ttf -o .",
        "regular.ttf --targets bold.ttf -o out.ttf",
        "regular.ttf bold.ttf -o out/",
        "bold.ttf --no-generate -o out.ttf",
    ];
    insta::assert_snapshot!(lines.map(|line| format!("$ {line}\n{}", desk.run(line, 1))).concat());
    assert_eq!(desk.0.path().read_dir().unwrap().count(), 3);
}

#[test]
fn the_output_does_not_depend_on_the_number_of_threads() {
    let on_threads = |count: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap();
        pool.install(|| transferred(REGULAR, BOLD))
    };
    assert!(on_threads(1) == on_threads(5));
}
