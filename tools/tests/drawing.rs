//! The render, proof, field, atlas and pack commands, as users run them.

use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};
use tempfile::TempDir;

const SQUARE: &str =
    "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 10 10'>\n<path d='M2 2H8V8H2Z'/></svg>";

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = Self(tempfile::Builder::new().prefix("é and spaces").tempdir().unwrap());
        files.iter().for_each(|(name, bytes)| std::fs::write(folder.0.path().join(name), bytes).unwrap());
        folder
    }

    /// Runs the words of `line`, and gives the exit code and what was printed to standard error.
    fn attempt(&self, line: &str, input: &[u8]) -> (i32, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_glyphfield"));
        command.args(line.split(' ')).current_dir(self.0.path()).env_remove("RUST_BACKTRACE");
        let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        let output = child.wait_with_output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
    }

    fn run(&self, line: &str) -> &Self {
        assert_eq!(self.attempt(line, b""), (0, String::new()), "{line}");
        self
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    fn json(&self, name: &str) -> Value {
        serde_json::from_slice(&self.read(name)).unwrap()
    }

    /// A PNG's width, height and values.
    fn picture(&self, name: &str) -> (u32, u32, Vec<u8>) {
        let mut reader = png::Decoder::new(std::io::Cursor::new(self.read(name))).read_info().unwrap();
        let mut values = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut values).unwrap();
        (frame.width, frame.height, values)
    }
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn text_comes_from_an_argument_a_file_or_standard_input() {
    let folder = Folder::with(&[("text.txt", &utf16("Hé\r\n"))]);
    folder.run("render Hé -o a.png").run("render --text-file text.txt -o B.PNG");
    assert_eq!(folder.attempt("render --text-file - -o c.png", "Hé\n".as_bytes()).0, 0);
    let (width, height, values) = folder.picture("a.png");
    assert_eq!((width, height, values[0], values.iter().min()), (70, 60, 255, Some(&0)));
    assert!(folder.read("a.png") == folder.read("B.PNG") && folder.read("a.png") == folder.read("c.png"));
}

/// The width, the height and the values of what `render` draws with these arguments.
fn rendered(arguments: &str) -> (u32, u32, Vec<u8>) {
    Folder::with(&[]).run(&format!("render {arguments} --margin 0 -o out.png")).picture("out.png")
}

#[test]
fn lines_have_a_fixed_height_and_are_cut_with_an_ellipsis() {
    assert_eq!(rendered("a\nb\nc --line-height 70").1, 210);
    assert_eq!(rendered("a\nb\nc --max-lines 2"), rendered("a\nb…"));
    assert_eq!(rendered("a\nb\nc --max-lines 2 --ellipsis ->"), rendered("a\nb->"));
    assert_eq!(rendered("a\nb\nc --max-lines 2 --ellipsis="), rendered("a\nb"));
}

#[test]
fn tabs_lead_to_the_stops_and_then_to_multiples_of_their_width() {
    let letter = rendered("H").0;
    assert_eq!(rendered("\t\tH --tab-stops 80,200").0, 200 + letter);
    assert_eq!(rendered("\t\tH --tab-stops 80 --tab-width 150").0, 150 + letter);
}

#[test]
fn synthetic_styles_widen_the_text() {
    let plain = rendered("HHH").0;
    assert!(rendered("HHH --synthetic-bold").0 > plain + 3);
    assert!(rendered("HHH --synthetic-italic").0 > plain);
}

#[test]
fn text_runs_down_a_column_or_along_a_path() {
    let (length, thickness, _) = rendered("Downwards");
    let (width, height, _) = rendered("Downwards --direction ttb");
    assert!(width.abs_diff(thickness) <= 1 && height.abs_diff(length) <= 1, "{width} x {height}");
    let on_path = rendered("Downwards --path M0,0V900");
    assert!(on_path.0 <= thickness + 2 && on_path.1.abs_diff(length) < 10);
    assert!(rendered("Downwards --path M0,0V900H900 --path-offset 900").0 > length - 10);
}

#[test]
fn a_stroke_has_its_own_colour() {
    let (_, _, values) = rendered("H --stroke 3 --stroke-color red --color Navy");
    for color in [[255, 0, 0], [0, 0, 128], [255, 255, 255]] {
        assert!(values.chunks(3).filter(|&pixel| pixel == color).count() > 100, "{color:?}");
    }
}

#[test]
fn a_colour_is_a_name_or_digits() {
    for (name, digits) in [
        ("black", "000"),
        ("white", "#FFFFFF"),
        ("none", "0000"),
        ("transparent", "#00000000"),
        ("Tomato", "ff6347"),
        ("rebeccapurple", "#639f"),
    ] {
        assert_eq!(
            rendered(&format!("a --background {name}")),
            rendered(&format!("a --background {digits}"))
        );
    }
}

#[test]
fn bad_values_for_a_paragraph_are_bad_usage() {
    let folder = Folder::with(&[]);
    for (flags, cause) in [
        ("--line-height -1", "the line height is -1"),
        ("--line-height 20 --line-spacing 2", "cannot be used with"),
        ("--max-lines 0", "'0' for '--max-lines"),
        ("--ellipsis .", "--max-lines"),
        ("--tab-stops 80,40", "the tab stops must ascend"),
        ("--tab-stops 80,wide", "'wide' for '--tab-stops"),
        ("--tab-width NaN", "the tab width is NaN"),
        ("--path M0,0L?", "expected a number"),
        ("--path M0,0H9M0,9H9", "contour"),
        ("--path M0,0H9 --direction ttb", "vertical text cannot follow a path"),
        ("--path-offset 5", "--path <DATA>"),
        ("--stroke -1", "stroke"),
        ("--stroke-color red", "--stroke <PX>"),
        ("--color reddish", "a CSS colour name"),
        ("--color #red", "a CSS colour name"),
        ("--color rgb(1,2,3)", "a CSS colour name"),
    ] {
        let (code, message) = folder.attempt(&format!("render a {flags} -o out.png"), b"");
        assert!(code == 2 && message.contains(cause), "{flags} gave {code}: {message}");
    }
    assert_eq!(std::fs::read_dir(folder.0.path()).unwrap().count(), 0);
}

#[test]
fn a_compact_pack_gives_effects_and_atlases() {
    let folder = Folder::with(&[]);
    folder
        .run("pack --chars Ag --compact --error 0.0001 -o f.gfld")
        .run("render Ag --font f.gfld --effect glow --effect-size 20 -o a.png")
        .run("render Ag --effect glow --effect-size 20 -o b.png")
        .run("atlas --font f.gfld --chars Ag -o atlas.png");
    assert!(folder.picture("a.png").2.iter().zip(folder.picture("b.png").2).all(|(a, b)| a.abs_diff(b) < 3));
    let (code, message) = folder.attempt("pack --compact --format-version 1 -o old.gfld", b"");
    assert!(code != 0 && message.contains("version 2"), "{message}");
}

#[test]
fn a_pack_is_drawn_and_proofed() {
    let folder = Folder::with(&[]);
    folder
        .run("pack --chars Ag -o f.gfld")
        .run("render Ag --font f.gfld --hint light -o a.png")
        .run("render Ag --hint light --source adf -o b.png");
    assert!(folder.picture("a.png").2.iter().zip(folder.picture("b.png").2).all(|(a, b)| a.abs_diff(b) < 40));
    let (code, message) = folder.attempt("proof Ag --font f.gfld -o proof.png", b"");
    assert!(code == 0 && message.contains("no column for font"), "{message}");
    assert!(folder.run("proof Ag -o whole.png").picture("whole.png").0 > folder.picture("proof.png").0);
}

#[test]
fn a_field_maps_the_view_box_onto_the_image() {
    let drawn = SQUARE.replace("<path d='M2 2H8V8H2Z'/>", "<g transform='translate(2 2)'><rect width='4' height='6'/><path d='M5 0V6' stroke='red' stroke-width='2'/></g>");
    let folder = Folder::with(&[("plain.svg", SQUARE.as_bytes()), ("DRAWN.SVG", &utf16(&drawn))]);
    folder
        .run("field plain.svg --type sdf --dimensions 10 10 --pxrange 8 -o a.png")
        .run("field DRAWN.SVG -type sdf -dimensions 10 10 -pxrange 8 -o b.png");
    assert_eq!(folder.picture("a.png").2[50..55], [80, 112, 143, 175, 207]);
    assert_eq!(folder.picture("a.png"), folder.picture("b.png"));
    assert_eq!(
        folder.run("field plain.svg --type mtsdf -o c.binfloat --preview p.png").read("c.binfloat").len(),
        64 * 64 * 16
    );
}

#[test]
fn an_atlas_is_written_in_each_format() {
    let folder = Folder::with(&[("clean.txt", b"'A','V',32"), ("saved.txt", &utf16("\"AV\",\r\n0x20,\r\n"))]);
    folder.run("atlas --charset clean.txt -o a.png --json a.json --bmfont a.fnt");
    folder.run("atlas -charset saved.txt -yorigin top -imageout b.png -json b.json --bmfont bm.json");
    assert_eq!(folder.read("a.png"), folder.read("b.png"));
    insta::assert_snapshot!(
        ["a.json", "a.fnt"].map(|name| String::from_utf8(folder.read(name)).unwrap()).join("\n\n")
    );
    let bottom = &folder.json("a.json")["glyphs"][1];
    let top = &folder.json("b.json")["glyphs"][1];
    assert_eq!(bottom["planeBounds"]["top"].as_f64(), top["planeBounds"]["top"].as_f64().map(|y| -y));
    assert_eq!(
        (&folder.json("bm.json")["chars"][1]["char"], &folder.json("bm.json")["pages"][0]),
        (&"A".into(), &"b.png".into())
    );

    assert_eq!(folder.attempt("atlas --glyphs [36,45] --dimensions 64 64 -o p.png --json p.json", b"").0, 0);
    assert_eq!((folder.picture("p-2.png").0, &folder.json("p.json")["glyphs"][0]["index"]), (64, &36.into()));
}

#[test]
fn a_bmfont_in_xml_has_true_padding_and_its_characters_past_the_basic_plane() {
    let folder = Folder::with(&[]);
    folder.run("atlas --chars AV😀 --padding 1 --spacing 2 -o a&b.png --bmfont a.xml");
    insta::assert_snapshot!(String::from_utf8(folder.read("a.xml")).unwrap());
}

#[test]
fn what_bmfont_loaders_would_misread_is_named() {
    let folder = Folder::with(&[]);
    for (options, status, remedy) in [
        ("--type hardmask", 0, "give --alpha"),
        ("--size 20.5", 0, "give a whole --size"),
        ("--emrange 0.1", 0, "give a whole --pxrange"),
        ("--type sdf --alpha", 1, "--alpha is for a softmask or a hardmask"),
    ] {
        let (code, message) =
            folder.attempt(&format!("atlas --chars a {options} -o a.png --bmfont a.fnt"), b"");
        assert!(code == status && message.contains(remedy), "{options}: {message}");
    }
}

#[test]
fn failures_name_their_cause_and_leave_earlier_output_whole() {
    let broken = SQUARE.replace("V8", "V?");
    let turned = SQUARE.replace("<path", "<path transform='rotate(9'");
    let files: [(&str, &[u8]); 12] = [
        ("includes.txt", b"@include \"plain.txt\""),
        ("plain.txt", b"65"),
        ("turned.svg", turned.as_bytes()),
        ("packed.svgz", b"\x1F\x8B\x08"),
        ("out.png", b"earlier"),
        ("empty.ttf", b""),
        ("cut.ttf", &dejavu::sans::regular()[..3000]),
        ("pictures.ttf", font_test_data::CBDT),
        ("bad.txt", b"65,\n['a'"),
        ("latin1.txt", b"caf\xE9"),
        ("bad.svg", broken.as_bytes()),
        ("torn.svg", &SQUARE.as_bytes()[..80]),
    ];
    let folder = Folder::with(&files);
    let mut report = String::new();
    for line in [
        "render a --font empty.ttf",
        "render a --font cut.ttf",
        "render a --font pictures.ttf --pictures none",
        "render a --face 2",
        "render a --axis wght=700",
        "render WWWWWWWW --size 16000",
        "render a永 --strict",
        "render --text-file latin1.txt",
        "atlas --charset bad.txt",
        "atlas --chars 永",
        "atlas --dimensions 8 8",
        "atlas --json cut.ttf",
        "atlas --json a.json --bmfont ./a.json",
        "atlas --charset includes.txt --bmfont plain.txt",
        "pack",
        "kern --report cut.ttf",
        "atlas --json missing/out.json",
        "field bad.svg",
        "field torn.svg",
        "field turned.svg",
        "field packed.svgz",
    ] {
        let (code, message) = folder.attempt(&format!("{line} -o out.png"), b"");
        assert_eq!((code, folder.read("out.png")), (1, b"earlier".to_vec()), "{line}: {message}");
        report += &format!(
            "{line}\n    {}",
            message.replace(&format!("{}/", folder.0.path().canonicalize().unwrap().display()), "")
        );
    }
    assert_eq!(std::fs::read_dir(folder.0.path()).unwrap().count(), files.len());
    for line in ["render a --hint strong", "render a --size NaN", "atlas --pxrange 0", "atlas -seed 24"] {
        let (code, message) = folder.attempt(&format!("{line} -o out.png"), b"");
        assert_eq!(code, 2, "{line}");
        report += &format!("{line}\n    {}\n", message.lines().next().unwrap());
    }
    assert_eq!(folder.attempt("atlas --format png -o cut.ttf", b"").0, 1);
    report += &folder.attempt("atlas --chars a永一丁 -o out.png", b"").1;
    insta::assert_snapshot!(report);
}

#[test]
fn only_what_an_svg_shows_is_ink() {
    let folder = Folder::with(&[]);
    let field = |text: &[u8]| {
        std::fs::write(folder.0.path().join("in.svg"), text).unwrap();
        let (code, message) = folder.attempt("field in.svg --type mask --dimensions 10 10 -o out.png", b"");
        assert_eq!(code, 0, "{message}");
        (folder.picture("out.png").2, message)
    };
    let with = |more: &str| field(SQUARE.replace("<path", &format!("{more}<path")).as_bytes());
    let plain = with("");
    for unseen in [
        "<rect width='10' height='10' opacity='0'/>",
        "<rect width='10' height='10' fill='transparent' stroke='red' stroke-opacity='0'/>",
        "<g style='display: none'><image href='template.png'/><text>a</text></g><text> </text>",
        "<text visibility='hidden'>a</text><metadata><x:image xmlns:x='thumbnails'/></metadata>",
        &"<g aria-label='a > b'/><!-- <g> -->".repeat(300),
    ] {
        assert_eq!(with(unseen), plain, "{unseen}");
    }
    assert_eq!(field(SQUARE.replace("viewBox", "width='200' height='1in' viewBox").as_bytes()), plain);
    assert_eq!(
        field(&[b"<?xml version='1.0' encoding='ISO-8859-1'?><!--\xE9-->", SQUARE.as_bytes()].concat()),
        plain
    );
    let symbol = "<symbol id='s' overflow='visible'><rect width='6' height='6'/></symbol>";
    assert_eq!(with(&format!("{symbol}<use href='#s' transform='translate(2 2)'/>")), plain);
    assert!(with("<rect width='10' height='10' fill='white'/>").1.contains("has a background"));
    assert_eq!(
        with("<path d='M0 .5H10' stroke='red' stroke-dasharray='2 1'/>").0[..5],
        [255, 255, 0, 255, 255]
    );
}

#[test]
fn a_layout_names_its_pages_from_its_own_folder() {
    let folder = Folder::with(&[]);
    ["img", "fnt"].iter().for_each(|name| std::fs::create_dir(folder.0.path().join(name)).unwrap());
    for (layout, page) in [("./a.json", "img/a.png"), ("fnt/a.json", "../img/a.png"), ("img/a.json", "a.png")]
    {
        folder.run(&format!("atlas --chars a -o img/a.png --bmfont {layout}"));
        assert_eq!(folder.json(layout)["pages"][0], page);
    }
}

#[test]
#[cfg(unix)]
fn an_output_follows_a_link_to_a_file_that_is_not_there_yet() {
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink("real.png", folder.0.path().join("link.png")).unwrap();
    assert_eq!(folder.run("render a -o link.png").read("link.png"), folder.read("real.png"));
}

#[test]
fn a_closed_stream_stops_no_work() {
    let folder = Folder::with(&[("in.svg", SQUARE.as_bytes())]);
    for (line, code) in
        [("render a永 -o a.png", 0), ("field in.svg --measure -o b.png", 0), ("field no.svg -o c.png", 1)]
    {
        let mut command = Command::new(env!("CARGO_BIN_EXE_glyphfield"));
        let closed = std::io::pipe().unwrap().1;
        command
            .args(line.split(' '))
            .current_dir(folder.0.path())
            .stdout(closed.try_clone().unwrap())
            .stderr(closed);
        assert_eq!(command.status().unwrap().code(), Some(code), "{line}");
    }
}

#[test]
fn curves_with_wild_control_points_are_cleaned_in_silence() {
    let data = "M880 500 C880 289.1318 706889.12 120 500 120 C290.131 180 2120 290.1318 120 500 C120 \
        709.8682 2901.318 880 500 880 C709.86288 80 880 70938682 880 5 C120 709.8682 2901.318 880 \
        500 880 C709.86288 80 880 70938682 880 500 Z M350 350 L650 35  L650 600 Z M350 350 L650 35 \
        L650 650 L-50 650 Z";
    let folder = Folder::with(&[("in.svg", SQUARE.replace("M2 2H8V8H2Z", data).as_bytes())]);
    let (code, message) = folder.attempt("field in.svg -o out.png", b"");
    assert!(code == 0 && !message.contains("panicked"), "{message}");
}

#[test]
fn utf16_without_its_mark_is_refused_and_not_drawn_as_ascii() {
    let folder = Folder::with(&[("text.txt", &utf16("привет")[2..]), ("set.txt", &utf16("\"привет\"")[2..])]);
    for (line, file) in [("render --text-file text.txt", "text.txt"), ("atlas --charset set.txt", "set.txt")]
    {
        let (status, message) = folder.attempt(&format!("{line} -o out.png"), b"");
        assert_eq!(status, 1);
        assert!(
            message.contains(&format!("{file}: line 1: the text holds the control character")),
            "{message}"
        );
    }
}
