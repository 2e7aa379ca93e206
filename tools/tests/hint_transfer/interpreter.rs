//! Runs runaway and random programs on one glyph.

use crate::support::{REGULAR, id, seeded};
use glyphfield_tools::hinting::interpreter::{Error, Fault, Font, Machine, Programs, Size, Version};
use glyphfield_tools::hinting::vtt::compile::{FontProgram, GlyphCode};
use glyphfield_tools::sfnt::HintLimits;
use proptest::prelude::*;
use std::cell::Cell;

/// Runs `program` on the letter o, and gives its number of points. `functions` is the assembly of `fpgm`.
fn run(functions: &str, program: &[u8]) -> Result<usize, Fault> {
    let functions = FontProgram::assemble(functions).unwrap().code;
    let programs = Programs::new(&functions, &[], &[0, 700], 1000, HintLimits::default().generous());
    let size = Size::new(&programs, 12, Version::V35).unwrap();
    let outline = Font::new(REGULAR).unwrap().outline(id(REGULAR, "o") as u16).unwrap();
    match Machine::default().run(&size, &outline, program) {
        Ok(points) => Ok(points.len()),
        Err(Error::Instruction { fault, .. }) => Err(fault),
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn steps_stack_and_depth_are_bounded() {
    let fault = |functions: &str, text: &str| {
        let (code, _) = GlyphCode::assemble(text).unwrap();
        run(functions, &code.bytes).unwrap_err()
    };
    assert_eq!(fault("", "#PUSHOFF #PUSH, -3 JMPR[]"), Fault::TooLong);
    assert_eq!(fault("FDEF[], 0 #BEGIN CALL[], 0 #END ENDF[]", "CALL[], 0"), Fault::TooDeep);
    assert_eq!(fault("", &"MPPEM[] ".repeat(9000)), Fault::StackOverflow);
    assert_eq!(fault("", "MDAP[R], 500"), Fault::NoSuchPoint(500));
    // Each function calls the one before it twice, so the last would take 2^30 steps.
    let doubling: String =
        (1..30).map(|n| format!("FDEF[], {n} #BEGIN CALL[], {0} CALL[], {0} #END ENDF[] ", n - 1)).collect();
    assert_eq!(fault(&format!("FDEF[], 0 ENDF[] {doubling}"), "CALL[], 29"), Fault::TooLong);
}

#[test]
fn any_program_ends_with_every_point_or_a_fault() {
    const CASES: u32 = 500;
    const NPUSHB: u8 = 0x40;
    // The operands are small, so that they name points of the glyph.
    let operands = prop::collection::vec(0..26u8, 60);
    let opcodes = prop::collection::vec(any::<u8>(), 0..12);
    let successes = Cell::new(0);
    proptest!(seeded(CASES), |(operands in operands, opcodes in opcodes)| {
        let program = [&[NPUSHB, 60][..], &operands, &opcodes].concat();
        let outcome = run("", &program);
        prop_assert_eq!(outcome.unwrap_or(24), 24);
        // A program of no instructions but the push proves nothing.
        if outcome.is_ok() && !opcodes.is_empty() {
            successes.set(successes.get() + 1);
        }
    });
    let successes = successes.get();
    assert!(successes >= CASES / 10, "only {successes} of {CASES} programs ran to their end");
    assert!(
        successes <= CASES / 2,
        "{successes} of {CASES} programs ran to their end, so too few had faults"
    );
}
