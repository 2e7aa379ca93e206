//! Parses and prints Talk and the Control Program.

use crate::support::{REGULAR, seeded, sources};
use glyphfield_tools::hinting::vtt::talk::Item;
use glyphfield_tools::hinting::vtt::{Argument, ControlProgram, Talk, Verb, comment};
use proptest::prelude::*;

const STATEMENT: &str = r"[XY](Anchor\([0-9]{1,2}(, ?[0-9]{1,2})?\)|Link\([0-9],[0-9](,[0-9]{2})?(,<|,>=|,>=3/4)?\)|Shift\([0-9](,[0-9]){1,4}\)|[BG]?Delta\([0-9],-?[1-7]/8@1[0-4](;2[0-4]\.\.3[0-9])?\))|Diagonal[<>]{2}\([0-9](,[0-9]){3,4}\)|Smooth\(\)";
const TRIVIA: &str = r"( |\r|\r\n|\t|/\*[a-z é]{0,6}(/\* x \*/)? \*/){0,3}";

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_text_prints_as_it_was_read(text in r#"(YLink|ASM|Smooth|/\*|\*/|>=|[-()\[\],@;"<0-9 \r\né]){0,40}"#) {
        prop_assert_eq!(Talk::parse(&text).to_string(), text);
    }

    #[test]
    fn renumbered_statements_read_back(lines in prop::collection::vec((STATEMENT, TRIVIA), 0..12)) {
        let text: String = lines.iter().flat_map(|(statement, trivia)| [statement.as_str(), trivia]).collect();
        let mut talk = Talk::parse(&text);
        prop_assert_eq!(talk.statements().count(), lines.len());
        for item in &mut talk.items {
            if let Item::Statement(statement) = item {
                statement.points_mut().for_each(|point| *point += 100);
            }
        }
        let printed = talk.to_string();
        prop_assert!(Talk::parse(&printed).statements().eq(talk.statements()));
        prop_assert_eq!(printed.matches("/*").count(), text.matches("/*").count());
    }

    #[test]
    fn any_text_can_be_commented_out(text in r"(/\*|\*/|/|\*|Smooth\(\)| ){0,12}") {
        let talk = Talk::parse(&format!("{}YAnchor(1)", comment(&text)));
        prop_assert_eq!((talk.statements().count(), talk.problems().count()), (1, 0));
    }
}

#[test]
fn names_are_loose_and_numbers_are_expressions() {
    let talk = Talk::parse("yanch[2+3*2, 7]");
    let statement = talk.statements().next().unwrap();
    assert_eq!(
        (statement.verb, &statement.arguments[..]),
        (Verb::Anchor, &[Argument::Point(8), Argument::Cvt(7)][..])
    );
}

#[test]
fn a_control_program_changes_only_where_it_is_edited() {
    let text = sources(REGULAR).control_program;
    let mut program = ControlProgram::parse(&text).unwrap();
    assert_eq!(program.to_string(), text);
    program.entries_mut().find(|entry| entry.number == 22).unwrap().value = 1456;
    assert_eq!(program.to_string(), text.replace("22: 700", "22:  1456"));
}

#[test]
#[ignore = "needs the corpus; set GLYPHFIELD_CORPUS"]
fn every_text_of_the_corpus_prints_as_it_was_read() {
    let corpus = std::path::PathBuf::from(std::env::var_os("GLYPHFIELD_CORPUS").unwrap()).join("vtt");
    let files = corpus.read_dir().unwrap().flat_map(|family| family.unwrap().path().read_dir()).flatten();
    let fonts: Vec<_> = files
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension() == Some("ttf".as_ref()))
        .collect();
    assert!(!fonts.is_empty());
    for sources in fonts.iter().map(|path| sources(&std::fs::read(path).unwrap())) {
        assert_eq!(
            ControlProgram::parse(&sources.control_program).unwrap().to_string(),
            sources.control_program
        );
        sources.glyphs.iter().for_each(|glyph| assert_eq!(Talk::parse(&glyph.talk).to_string(), glyph.talk));
    }
}

#[test]
fn an_entry_that_loses_its_deltas_stays_apart_from_the_next() {
    let mut program = ControlProgram::parse("22: 70Delta(1@9)24: 75").unwrap();
    program.entries_mut().for_each(|entry| entry.deltas.clear());
    assert_eq!(program.to_string(), "22:    70 24: 75");
    assert!(ControlProgram::parse("22: 70 Delta(1@9) +24: 75").is_err());
}
