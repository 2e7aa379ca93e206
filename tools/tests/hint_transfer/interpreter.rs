use crate::support::{REGULAR, id, seeded};
use glyphfield_tools::hinting::interpreter::{Error, Fault, Font, Machine, Programs, Size, Version};
use glyphfield_tools::hinting::vtt::compile::{FontProgram, GlyphCode};
use glyphfield_tools::sfnt::HintLimits;
use proptest::prelude::*;

fn run(functions: &str, program: &[u8]) -> Result<usize, Fault> {
    let functions = FontProgram::assemble(functions).unwrap().code;
    let size = Size::new(
        &Programs::new(&functions, &[], &[0, 700], 1000, HintLimits::default().generous()),
        12,
        Version::V35,
    )
    .unwrap();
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
        run(functions, &GlyphCode::assemble(text).unwrap().0.bytes).unwrap_err()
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

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_program_ends_with_every_point_or_a_fault(
        operands in prop::collection::vec(0..26u8, 60), opcodes in prop::collection::vec(any::<u8>(), 0..12),
    ) {
        let program = [&[0x40, 60][..], &operands, &opcodes].concat();
        prop_assert_eq!(run("", &program).unwrap_or(24), 24);
    }
}
