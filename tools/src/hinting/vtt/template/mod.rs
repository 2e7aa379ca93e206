//! Our own font program and the Control Programs that go with it, for hints that bring none of their own.

use super::Quantity;
use super::compile::function::ROUND_VALUE;
use super::control::{Attributes, Entry, Inheritance, Part, Setting};
use super::scanner::ONE;
use super::{ControlProgram, Delta, DeltaMode, LINE_END};

/// The entries below this are reserved, as scratch space for functions.
pub const FIRST_FREE_VALUE: u16 = 21;
const SCRATCH_VALUE: u16 = 20;
/// The largest size at which VTT's generated programs end an inheritance.
pub const LAST_INHERITING_SIZE: u16 = 255;

/// The font program's source, with an instruction to a line as VTT wants it.
pub fn font_program() -> String {
    let mut lines = Vec::new();
    for line in include_str!("font_program.asm").lines() {
        if line.starts_with("FDEF") {
            lines.extend([line, "#BEGIN", "#PUSHOFF"].map(str::to_owned));
        } else if line.starts_with("ENDF") {
            lines.extend(["#PUSHON", "#END", line].map(str::to_owned));
        } else if line.starts_with("  ") && !line.starts_with("   ") {
            lines.extend(
                line.replace(", ", ",")
                    .split_whitespace()
                    .map(|step| format!("  {}", step.replace(',', ", "))),
            );
        } else {
            lines.push(line.to_owned());
        }
    }
    lines.join(LINE_END) + LINE_END
}

/// A control value of a program that we write.
#[derive(Clone, Debug)]
pub struct Value {
    pub number: u16,
    pub quantity: Quantity,
    /// In font units, and whole even where the entry will hold an offset.
    pub units: i16,
    /// An earlier value, and the size below which this one equals it.
    pub tie: Option<(u16, u16)>,
    pub is_rounded: bool,
    pub deltas: Vec<Delta>,
}

/// The size at which a difference grows to half a pixel.
pub fn size_that_shows(difference: f32, units_per_em: u16) -> u16 {
    ((f32::from(units_per_em) / (2.0 * difference.abs())).ceil() as u16).clamp(1, LAST_INHERITING_SIZE)
}

/// The cut-in for hints that bring none: a pixel and a half, and nothing where pixels no longer show.
pub fn usual_cut_in() -> Setting {
    Setting::CutIn(3 * ONE / 2, vec![(ONE, 29), (0, 144)])
}

pub fn control_program(heading: &str, cut_in: Setting, values: &[Value]) -> ControlProgram {
    let mut program = ControlProgram::default();
    program.push_comment(heading);
    for setting in [Setting::InstructionsOn(8, 2047), Setting::DropOutControlOff(144), cut_in] {
        program.push(Part::Setting(setting));
    }
    program.push_comment("Scratch space for the font program");
    program.push(Part::Entry(Entry::new(SCRATCH_VALUE, 0, Attributes::default())));
    for value in values {
        let parent = value
            .tie
            .and_then(|(parent, size)| Some((values.iter().find(|other| other.number == parent)?, size)));
        let (colour, axis, category) = match value.quantity {
            Quantity::Position(axis) if parent.is_some() => ("Grey", axis, "RoundHeight"),
            Quantity::Position(axis) => ("Grey", axis, "SquareHeight"),
            Quantity::Length(axis) => ("Black", axis, "Distance"),
        };
        let mut entry = Entry::new(
            value.number,
            value.units,
            Attributes::new("AnyGroup", colour, axis.letter(), category),
        );
        let relative = matches!(value.quantity, Quantity::Position(_));
        if let Some((parent, size)) = parent {
            entry.inheritance = Some(Inheritance { relative, parent: parent.number, size });
            entry.value = if relative { value.units.saturating_sub(parent.units) } else { value.units };
        }
        entry.deltas.extend((!value.deltas.is_empty()).then(|| (DeltaMode::Always, value.deltas.clone())));
        program.push(Part::Entry(entry));
        if value.is_rounded {
            program.push(Part::Call { arguments: vec![value.number.into()], function: ROUND_VALUE });
        }
    }
    program
}
