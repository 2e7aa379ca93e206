//! Turns the Control Program into `cvt ` and `prep`.

use super::Context;
use super::context::function;
use super::deltas::delta_calls;
use crate::hinting::interpreter::Programs;
use crate::hinting::vtt::assembly::opcodes::{CALL, SVTCA};
use crate::hinting::vtt::assembly::{Assembler, Program};
use crate::hinting::vtt::control::{Entry, Part, Setting};
use crate::hinting::vtt::scanner::ONE;
use crate::hinting::vtt::{LINE_END, Problem};
use crate::sfnt::HintLimits;

/// In `SCANCTRL`: control dropouts up to the size in the low byte.
const DROPOUT_UP_TO_SIZE: u16 = 0x100;
const DROPOUT_ALWAYS: u16 = DROPOUT_UP_TO_SIZE | 0xFF;

pub(super) struct ControlCode {
    pub values: Vec<i16>,
    pub program: Program,
    pub linear_advances: bool,
}

/// The settings, each at VTT's default until the Control Program gives it.
struct Settings {
    sizes: (u16, u16),
    scan_control: u16,
    scan_type: u16,
    cut_in: (i32, Vec<(i32, u16)>),
    is_native_cleartype: bool,
    linear_advances: bool,
}

impl Settings {
    fn of(context: &Context) -> Self {
        let mut settings = Self {
            sizes: (8, 2047),
            scan_control: DROPOUT_ALWAYS,
            scan_type: 5,
            cut_in: (4 * ONE, vec![(3 * ONE / 2, 29), (0, 128)]),
            is_native_cleartype: false,
            linear_advances: false,
        };
        for setting in context.control.settings() {
            match *setting {
                Setting::FunctionBias(_) => {}
                Setting::InstructionsOn(low, high) => settings.sizes = (low, high),
                Setting::DropOutControlOff(size) => {
                    settings.scan_control = DROPOUT_UP_TO_SIZE | size.min(0xFF)
                }
                Setting::ScanControl(flags) => settings.scan_control = flags,
                Setting::ScanType(kind) => settings.scan_type = kind,
                Setting::CutIn(first, ref steps) => settings.cut_in = (first, steps.clone()),
                Setting::ClearTypeControl(native) => settings.is_native_cleartype = native != 0,
                Setting::LinearAdvanceWidths(linear) => settings.linear_advances = linear != 0,
            }
        }
        settings
    }

    /// VTT's functions expect the rendering mode in storage location 2, and the cut-in in 3.
    fn assembly(&self, mode_function: i32) -> String {
        let Self { sizes: (low, high), scan_control, scan_type, cut_in: (first, steps), .. } = self;
        // Instructions are off outside their sizes, and for rotated or stretched text.
        let mut text = format!(
            "CALL[], {mode_function}; #PUSHOFF; MPPEM[]; #PUSH, {high}; GT[]; MPPEM[]; #PUSH, {low}; LT[]; OR[]; \
             #PUSH, 1; GETINFO[]; #PUSH, 37; GTEQ[]; #PUSH, 1; GETINFO[]; #PUSH, 64; LTEQ[]; AND[]; \
             #PUSH, 6; GETINFO[]; #PUSH, 0; NEQ[]; AND[]; OR[]; IF[]; #PUSH, 1, 1; INSTCTRL[]; EIF[]; #PUSHON; \
             SCANCTRL[], {scan_control}; "
        );
        // Older rasterisers know only the plain types, so a smart one follows its plain counterpart.
        if *scan_type >= 4 {
            text += &format!("SCANTYPE[], {}; ", scan_type - 4);
        }
        text +=
            &format!("SCANTYPE[], {scan_type}; SVTCA[Y]; SCVTCI[], {first}; WS[], 3, {first}; #PUSHOFF; ");
        for (cut_in, size) in steps {
            text += &format!(
                "MPPEM[]; #PUSH, {size}; GTEQ[]; IF[]; #PUSH, 3, {cut_in}, {cut_in}; SCVTCI[]; WS[]; EIF[]; "
            );
        }
        if self.is_native_cleartype {
            text += "#PUSH, 2, 2; RS[]; LTEQ[]; IF[]; #PUSH, 4, 3; INSTCTRL[]; EIF[]; ";
        }
        (text + "#PUSHON").replace("; ", LINE_END)
    }
}

/// The programs that every glyph of `context` shares, ready to run. `limits` is what its font program asks for.
pub fn shared_programs(context: &Context, limits: HintLimits) -> Result<Programs, Problem> {
    let ControlCode { values, program, .. } = compile_control(context)?;
    Ok(Programs::new(
        &context.font_program.code,
        &program.encode()?,
        &values,
        context.units_per_em,
        limits.generous(),
    ))
}

pub(super) fn compile_control(context: &Context) -> Result<ControlCode, Problem> {
    let settings = Settings::of(context);
    let mut assembler = Assembler::default();
    let mode_function =
        context.function(function::RENDERING_MODE).map_err(|message| Problem::new(0, message))?;
    assembler
        .paste(&settings.assembly(mode_function))
        .map_err(|problem| Problem::new(0, format!("a setting is out of range: {}", problem.message)))?;
    let mut values = Vec::new();
    let mut is_on_x = Some(false);
    for item in &context.control.items {
        let outcome = match &item.part {
            Part::Entry(entry) => {
                let number = usize::from(entry.number);
                values.resize(values.len().max(number + 1), 0);
                values[number] = entry.value;
                adjust(entry, context, &mut assembler.program, &mut is_on_x)
            }
            Part::Call { arguments, function }
                if arguments.iter().all(|&number| i16::try_from(number).is_ok()) =>
            {
                assembler.program.emit(CALL, arguments.iter().copied().chain([i32::from(*function)]));
                Ok(())
            }
            Part::Call { .. } => Err("an argument does not fit 16 bits".into()),
            Part::Assembly(text) => {
                is_on_x = None;
                assembler.paste(text).map_err(|problem| problem.message)
            }
            _ => Ok(()),
        };
        outcome.map_err(|message| Problem::new(item.line, message))?;
    }
    Ok(ControlCode { values, program: assembler.program, linear_advances: settings.linear_advances })
}

/// Emits an entry's inheritance and deltas.
fn adjust(
    entry: &Entry,
    context: &Context,
    program: &mut Program,
    is_on_x: &mut Option<bool>,
) -> Result<(), String> {
    let wants_x = match entry.attributes.direction.as_str() {
        "X" => Some(true),
        "Y" => Some(false),
        _ => *is_on_x,
    };
    let has_code = entry.inheritance.is_some() || !entry.deltas.is_empty();
    if has_code && std::mem::replace(is_on_x, wants_x) != wants_x {
        program.emit(SVTCA + u8::from(wants_x == Some(true)), []);
    }
    let number = i32::from(entry.number);
    if let Some(inheritance) = entry.inheritance {
        let parent = inheritance.parent.into();
        let size = inheritance.size.min(i16::MAX as u16).into();
        let call = match inheritance.relative {
            true => [number, size, parent, context.function(function::INHERIT_OFFSET)?],
            false => [number, parent, size, context.function(function::INHERIT)?],
        };
        program.emit(CALL, call);
    }
    for (mode, delta) in
        entry.deltas.iter().flat_map(|(mode, deltas)| deltas.iter().map(move |delta| (*mode, delta)))
    {
        for (rest, function) in delta_calls(delta, mode, function::VALUE_DELTA) {
            program.emit(
                CALL,
                [delta.amount, number].into_iter().chain(rest).chain([context.function(function)?]),
            );
        }
    }
    Ok(())
}
