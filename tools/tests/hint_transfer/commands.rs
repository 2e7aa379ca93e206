use crate::support::{BOLD, REGULAR, heights, id, without_sources};
use glyphfield_tools::sfnt::FontFile;
use std::process::Command;
use tempfile::TempDir;

/// A folder with both samples in it.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("regular.ttf", REGULAR);
        desk.write("bold.ttf", BOLD);
        desk
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        std::fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Option<Vec<u8>> {
        std::fs::read(self.0.path().join(name)).ok()
    }

    /// Standard output, then standard error.
    fn run(&self, line: &str, status: i32) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hint-transfer"));
        let output = command.args(line.split(' ')).current_dir(self.0.path()).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "{line}: {said}");
        said
    }
}

#[test]
fn the_summary_is_printed_and_the_result_repeats() {
    let desk = Desk::new();
    insta::assert_snapshot!(desk.run("regular.ttf bold.ttf -o out.ttf", 0));
    let printed = desk.run("--json regular.ttf bold.ttf -o again.ttf", 0);
    assert_eq!(desk.read("out.ttf"), desk.read("again.ttf"));
    desk.run("regular.ttf bold.ttf -o shipped.ttf --ship --json out.json", 0);
    assert_eq!(desk.read("out.json").unwrap(), printed.as_bytes());
    assert_eq!(serde_json::from_str::<serde_json::Value>(&printed).unwrap()["totals"]["generated"], 2);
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
    let lines = [
        "regular.ttf cff.otf -o out.ttf",
        "bold.ttf bold.ttf -o out.ttf",
        "regular.ttf regular.ttf -o out.ttf",
        "broken.ttf bold.ttf -o out.ttf",
        "cut.ttf bold.ttf -o out.ttf",
        "regular.ttf bold.ttf -o ./bold.ttf",
        "regular.ttf bold.ttf -o out.ttf --report regular.ttf",
        "regular.ttf bold.ttf -o out.ttf --report ./out.ttf",
        "regular.ttf bold.ttf -o out.ttf --report missing/report.html",
        "lift regular.ttf -o out.ttf",
        "compile bold.ttf -o out.ttf",
    ];
    insta::assert_snapshot!(lines.map(|line| format!("$ {line}\n{}", desk.run(line, 1))).concat());
    desk.run("bold.ttf -o out.ttf", 2);
    assert_eq!(
        [desk.read("out.ttf"), desk.read("bold.ttf"), desk.read("regular.ttf")],
        [None, Some(BOLD.into()), Some(REGULAR.into())]
    );
    desk.run("regular.ttf regular.ttf -o out.ttf --replace", 0);
}

#[test]
fn exported_sources_can_be_edited_and_compiled() {
    let desk = Desk::new();
    desk.run("export regular.ttf -o text", 0);
    desk.run("compile regular.ttf --sources text -o same.ttf", 0);
    assert_eq!(desk.read("same.ttf").unwrap(), REGULAR);
    let file = format!("text/glyphs/{:05}-L.talk", id(REGULAR, "L"));
    let saved: Vec<u8> = "\u{FEFF}YUpToGrid(1)\r\nYAnchor(1)\r\nOops(2)\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    desk.write(&file, &saved);
    assert!(desk.run("compile regular.ttf --sources text -o out.ttf", 0).contains("(L): line 3: `Oops`"));
    assert_eq!(heights(&desk.read("out.ttf").unwrap(), "L", 12)[1], 9.0);
    desk.run("compile regular.ttf --sources text -o strict.ttf --strict", 1);
    assert!(desk.run("export regular.ttf -o text", 1).contains("--replace"));
    assert_eq!((desk.read(&file), desk.read("strict.ttf")), (Some(saved), None));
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
fn names_stay_text_in_the_report() {
    let desk = Desk::new();
    let [licence, hostile] = ["MIT OR Apache-2.0", "<script>x</script"]
        .map(|text| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    let (mut font, place) =
        (REGULAR.to_vec(), REGULAR.windows(licence.len()).position(|bytes| bytes == licence).unwrap());
    font[place..place + hostile.len()].copy_from_slice(&hostile);
    desk.write("hostile.ttf", &font);
    desk.run("hostile.ttf bold.ttf -o out.ttf --report report.html", 0);
    let page = String::from_utf8(desk.read("report.html").unwrap()).unwrap();
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script"));
}
