//! Turns the Control Program into `cvt ` and `prep`.
//!
//! `prep` starts with fixed assembly that applies the settings. Then each entry's inheritance and deltas become calls of the
//! font program, in the order in which they are written.

use super::Context;
use super::context::function;
use super::deltas::value_delta_calls;
use super::emitter::axis_flag;
use crate::hinting::interpreter::Programs;
use crate::hinting::vtt::assembly::opcodes::{CALL, SVTCA};
use crate::hinting::vtt::assembly::{Assembler, Program};
use crate::hinting::vtt::control::{Entry, Inheritance, Part, Setting};
use crate::hinting::vtt::scanner::ONE;
use crate::hinting::vtt::{Axis, LINE_END, Problem};
use crate::sfnt::HintLimits;

/// In `SCANCTRL`: control dropouts up to the size in the low byte.
const DROPOUT_UP_TO_SIZE: u16 = 0x100;
const DROPOUT_ALWAYS: u16 = DROPOUT_UP_TO_SIZE | 0xFF;
/// In `SCANTYPE`: what is added to a plain kind of dropout control to get its smart counterpart.
const SMART_SCAN: u16 = 4;

/// A compiled Control Program.
pub(super) struct ControlCode {
    /// The contents of `cvt `.
    pub values: Vec<i16>,
    /// `prep`.
    pub program: Program,
    pub linear_advances: bool,
}

/// The settings, each at VTT's default until the Control Program gives it.
struct Settings {
    smallest_size: u16,
    largest_size: u16,
    scan_control: u16,
    scan_type: u16,
    first_cut_in: i32,
    /// Each later cut-in with the size that it starts at, as `Setting::CutIn` holds them.
    later_cut_ins: Vec<(i32, u16)>,
    is_native_cleartype: bool,
    linear_advances: bool,
}

impl Settings {
    fn of(context: &Context) -> Self {
        let mut settings = Self {
            smallest_size: 8,
            largest_size: 2047,
            scan_control: DROPOUT_ALWAYS,
            scan_type: 5,
            first_cut_in: 4 * ONE,
            later_cut_ins: vec![(3 * ONE / 2, 29), (0, 128)],
            is_native_cleartype: false,
            linear_advances: false,
        };
        for setting in context.control.settings() {
            match *setting {
                Setting::FunctionBias(_) => {}
                Setting::InstructionsOn { smallest, largest } => {
                    settings.smallest_size = smallest;
                    settings.largest_size = largest;
                }
                Setting::DropOutControlOff(size) => {
                    settings.scan_control = DROPOUT_UP_TO_SIZE | size.min(0xFF)
                }
                Setting::ScanControl(flags) => settings.scan_control = flags,
                Setting::ScanType(kind) => settings.scan_type = kind,
                Setting::CutIn(first, ref steps) => {
                    settings.first_cut_in = first;
                    settings.later_cut_ins = steps.clone();
                }
                Setting::ClearTypeControl(native) => settings.is_native_cleartype = native != 0,
                Setting::LinearAdvanceWidths(linear) => settings.linear_advances = linear != 0,
            }
        }
        settings
    }

    /// The assembly that applies the settings. `mode_function` is the number by which `RENDERING_MODE` is called.
    ///
    /// VTT's functions expect the rendering mode in storage location 2, and the cut-in in 3.
    fn assembly(&self, mode_function: i32) -> String {
        let Self { smallest_size, largest_size, scan_control, scan_type, first_cut_in, .. } = *self;
        // A semicolon stands for a line end until the text is complete.
        let mut text = format!("CALL[], {mode_function}; #PUSHOFF; ");
        // Is the size outside the hinted ones?
        text +=
            &format!("MPPEM[]; #PUSH, {largest_size}; GT[]; MPPEM[]; #PUSH, {smallest_size}; LT[]; OR[]; ");
        // Is the rasteriser's version from 37 to 64, and the text rotated or stretched?
        text += "#PUSH, 1; GETINFO[]; #PUSH, 37; GTEQ[]; #PUSH, 1; GETINFO[]; #PUSH, 64; LTEQ[]; AND[]; ";
        text += "#PUSH, 6; GETINFO[]; #PUSH, 0; NEQ[]; AND[]; ";
        // In either case, glyphs are not hinted.
        text += "OR[]; IF[]; #PUSH, 1, 1; INSTCTRL[]; EIF[]; #PUSHON; ";
        text += &format!("SCANCTRL[], {scan_control}; ");
        // Older rasterisers know only the plain types, so a smart one follows its plain counterpart.
        if scan_type >= SMART_SCAN {
            text += &format!("SCANTYPE[], {}; ", scan_type - SMART_SCAN);
        }
        text += &format!("SCANTYPE[], {scan_type}; SVTCA[Y]; ");
        text += &format!("SCVTCI[], {first_cut_in}; WS[], 3, {first_cut_in}; #PUSHOFF; ");
        for (cut_in, size) in &self.later_cut_ins {
            text += &format!("MPPEM[]; #PUSH, {size}; GTEQ[]; ");
            text += &format!("IF[]; #PUSH, 3, {cut_in}, {cut_in}; SCVTCI[]; WS[]; EIF[]; ");
        }
        // Rendering modes from 2 on are kinds of ClearType.
        if self.is_native_cleartype {
            text += "#PUSH, 2, 2; RS[]; LTEQ[]; IF[]; #PUSH, 4, 3; INSTCTRL[]; EIF[]; ";
        }
        text += "#PUSHON";
        text.replace("; ", LINE_END)
    }
}

/// The programs that every glyph of `context` shares, ready to run. `limits` is what its font program asks for.
pub fn shared_programs(context: &Context, limits: HintLimits) -> Result<Programs, Problem> {
    let control = compile_control(context)?;
    let prep = control.program.encode()?;
    Ok(Programs::new(
        &context.font_program.code,
        &prep,
        &control.values,
        context.units_per_em,
        limits.generous(),
    ))
}

pub(super) fn compile_control(context: &Context) -> Result<ControlCode, Problem> {
    let settings = Settings::of(context);
    let mode_function =
        context.function(function::RENDERING_MODE).map_err(|message| Problem::new(0, message))?;
    let mut assembler = Assembler::default();
    assembler
        .paste(&settings.assembly(mode_function))
        .map_err(|problem| Problem::new(0, format!("a setting is out of range: {}", problem.message)))?;
    let mut compiler = ControlCompiler { context, assembler, values: Vec::new(), axis: Some(Axis::Y) };
    for item in &context.control.items {
        compiler.add(&item.part).map_err(|message| Problem::new(item.line, message))?;
    }
    Ok(ControlCode {
        values: compiler.values,
        program: compiler.assembler.program,
        linear_advances: settings.linear_advances,
    })
}

/// The compilation of a Control Program's items, while it is under way.
struct ControlCompiler<'a> {
    context: &'a Context<'a>,
    assembler: Assembler,
    values: Vec<i16>,
    /// The axis that the vectors lie on, if that is known.
    axis: Option<Axis>,
}

impl ControlCompiler<'_> {
    fn add(&mut self, part: &Part) -> Result<(), String> {
        match part {
            Part::Entry(entry) => self.add_entry(entry)?,
            Part::Call { arguments, function } => {
                if arguments.iter().any(|&number| i16::try_from(number).is_err()) {
                    return Err("an argument does not fit 16 bits".into());
                }
                self.emit_call(arguments, i32::from(*function));
            }
            Part::Assembly(text) => {
                self.axis = None;
                self.assembler.paste(text).map_err(|problem| problem.message)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Stores an entry's value, and emits its inheritance and its deltas.
    fn add_entry(&mut self, entry: &Entry) -> Result<(), String> {
        let index = usize::from(entry.number);
        if self.values.len() <= index {
            self.values.resize(index + 1, 0);
        }
        self.values[index] = entry.value;
        if entry.inheritance.is_some() || !entry.deltas.is_empty() {
            self.select_direction(&entry.attributes.direction);
        }
        if let Some(inheritance) = entry.inheritance {
            self.inherit(entry.number, inheritance)?;
        }
        for list in &entry.deltas {
            for delta in &list.deltas {
                for call in value_delta_calls(entry.number, delta, list.mode) {
                    self.emit_call(&call.arguments, self.context.function(call.function)?);
                }
            }
        }
        Ok(())
    }

    /// Sets the vectors to an entry's direction, if that is an axis. The size may differ between the two.
    fn select_direction(&mut self, direction: &str) {
        let axis = match direction {
            "X" => Axis::X,
            "Y" => Axis::Y,
            _ => return,
        };
        if self.axis != Some(axis) {
            self.axis = Some(axis);
            self.assembler.program.emit(SVTCA + axis_flag(axis), []);
        }
    }

    fn inherit(&mut self, number: u16, inheritance: Inheritance) -> Result<(), String> {
        let number = i32::from(number);
        let parent = i32::from(inheritance.parent);
        // A greater size would be pushed as a negative one.
        let size = i32::from(inheritance.size).min(i16::MAX.into());
        if inheritance.relative {
            self.emit_call(&[number, size, parent], self.context.function(function::INHERIT_OFFSET)?);
        } else {
            self.emit_call(&[number, parent, size], self.context.function(function::INHERIT)?);
        }
        Ok(())
    }

    fn emit_call(&mut self, arguments: &[i32], function: i32) {
        self.assembler.program.emit(CALL, arguments.iter().copied().chain([function]));
    }
}
