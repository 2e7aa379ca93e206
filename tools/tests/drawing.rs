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

#[test]
fn a_pack_is_drawn_and_proofed() {
    let folder = Folder::with(&[]);
    folder
        .run("pack --chars Ag -o f.gfld")
        .run("render Ag --font f.gfld --hint light -o a.png")
        .run("render Ag --hint light -o b.png");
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
    let (bottom, top) = (&folder.json("a.json")["glyphs"][1], &folder.json("b.json")["glyphs"][1]);
    assert_eq!(bottom["planeBounds"]["top"].as_f64(), top["planeBounds"]["top"].as_f64().map(|y| -y));
    assert_eq!(
        (&folder.json("bm.json")["chars"][1]["char"], &folder.json("bm.json")["pages"][0]),
        (&"A".into(), &"b.png".into())
    );

    assert_eq!(folder.attempt("atlas --glyphs [36,45] --dimensions 64 64 -o p.png --json p.json", b"").0, 0);
    assert_eq!((folder.picture("p-2.png").0, &folder.json("p.json")["glyphs"][0]["index"]), (64, &36.into()));
}

#[test]
fn failures_name_their_cause_and_leave_earlier_output_whole() {
    let broken = SQUARE.replace("V8", "V?");
    let files: [(&str, &[u8]); 8] = [
        ("out.png", b"earlier"),
        ("empty.ttf", b""),
        ("cut.ttf", &dejavu::sans::regular()[..3000]),
        ("pictures.ttf", font_test_data::CBDT),
        ("bad.txt", b"65,\n['a'"),
        ("latin1.txt", b"caf\xE9"),
        ("bad.svg", broken.as_bytes()),
        ("torn.svg", &SQUARE.as_bytes()[..80]),
    ];
    let (folder, mut report) = (Folder::with(&files), String::new());
    for line in [
        "render a --font empty.ttf",
        "render a --font cut.ttf",
        "render a --font pictures.ttf",
        "render a --face 2",
        "render a --axis wght=700",
        "render a --size NaN",
        "render WWWWWWWW --size 16000",
        "render a永 --strict",
        "render --text-file latin1.txt",
        "atlas --charset bad.txt",
        "atlas --chars 永",
        "atlas --dimensions 8 8",
        "atlas --json out.png",
        "atlas --json missing/out.json",
        "field bad.svg",
        "field torn.svg",
    ] {
        let (code, message) = folder.attempt(&format!("{line} -o out.png"), b"");
        assert_eq!((code, folder.read("out.png")), (1, b"earlier".to_vec()), "{line}: {message}");
        report += &format!(
            "{line}\n    {}",
            message.replace(&format!("{}/", folder.0.path().canonicalize().unwrap().display()), "")
        );
    }
    assert_eq!(std::fs::read_dir(folder.0.path()).unwrap().count(), files.len());
    assert_eq!(folder.attempt("render a --hint strong -o out.png", b"").0, 2);
    report += &folder.attempt("atlas --chars a永一丁 -o out.png", b"").1;
    insta::assert_snapshot!(report);
}
