//! Runs one program, by reading an opcode at a time and calling the function that implements it.
//!
//! `instructions` holds those functions. The other modules hold the state that they work on. Terms such as `rp0` and
//! `zp1` are those of the OpenType specification's graphics state.

mod budget;
mod definitions;
mod graphics;
mod instructions;
mod memory;
mod stack;
mod zones;

pub use budget::Work;
pub use definitions::Definitions;
pub use graphics::Settings;
pub use memory::Memory;
pub use zones::Node;

use super::error::{Error, Fault, Program};
use super::fixed::UNIT_SCALE;
use super::limits::SPARE_STACK;
use super::programs::Environment;
use super::round::Rounding;
use super::trace::Event;
use budget::Repeats;
use definitions::Frame;
use graphics::Vectors;
use memory::CopyOnWrite;
use stack::Stack;
use std::borrow::Cow;
use zones::{PerAxis, Zone};

type Outcome<T = ()> = Result<T, Fault>;

/// Buffers that outlive a run, so that the next one need not allocate.
#[derive(Default)]
pub struct Scratch {
    /// The glyph zone, which the caller fills and reads back.
    pub glyph: Vec<Node>,
    stack: Vec<i32>,
    frames: Vec<Frame>,
    /// Where a run keeps its own copies of the shared values that it changes.
    copies: Memory,
    /// A glyph and its components share one count.
    pub work: Work,
}

/// A glyph's instructions, and what they need to know of its outline.
pub struct GlyphProgram<'a> {
    pub code: &'a [u8],
    /// The last point of each contour. They ascend, and lie in the glyph zone.
    pub last_points: &'a [u16],
    pub is_composite: bool,
}

/// How a glyph's program ended.
pub struct Ran {
    /// Moves in x were ignored, so the glyph's metrics are not to change either.
    pub ignored_x: bool,
    /// It put points on or off the curve, which the interpreter does not record.
    pub has_flipped_points: bool,
}

/// What the font program or the control program leaves for the programs that follow it.
#[derive(Clone, Debug)]
pub struct SharedState {
    pub definitions: Definitions,
    pub memory: Memory,
    pub settings: Settings,
}

/// The state of one run of one program.
pub struct Engine<'a, 'hook> {
    environment: &'a Environment,
    definitions: Cow<'a, Definitions>,
    /// Receives the events of a traced run.
    hook: Option<&'a mut (dyn FnMut(Event) + 'hook)>,

    /// The program that was started.
    entry: Program,
    /// The program that holds the next instruction. It differs from `entry` inside a function.
    program: Program,
    /// The bytes of `program`.
    code: &'a [u8],
    glyph_code: &'a [u8],
    /// The offset in `code` of the next byte to read.
    offset: usize,
    frames: &'a mut Vec<Frame>,
    work: &'a mut Work,
    repeats: Repeats,

    stack: Stack<'a>,
    control_values: CopyOnWrite<'a, i32>,
    storage: CopyOnWrite<'a, i32>,
    twilight: CopyOnWrite<'a, Node>,
    glyph: &'a mut [Node],
    contour_ends: &'a [u16],
    is_composite: bool,
    /// Converts the units of `Node::design` to 1/64 pixel. It is in 16.16.
    design_scale: i32,

    settings: Settings,
    vectors: Vectors,
    rounding: Rounding,
    /// The zone pointers, which say in which zone an instruction finds each of its points.
    zp0: Zone,
    zp1: Zone,
    zp2: Zone,
    /// The reference points, from which instructions measure.
    rp0: i32,
    rp1: i32,
    rp2: i32,
    /// How many points the next instruction that loops will take.
    loop_count: i32,
    /// Whether version 40's backward compatibility is in force, which drops every move in x.
    ignores_x: bool,
    /// The axes on which IUP has run under backward compatibility.
    iup_done: PerAxis,
    has_flipped_points: bool,
}

impl<'a, 'hook> Engine<'a, 'hook> {
    /// An engine in the default graphics state, which sees what earlier programs left in `shared`.
    #[inline(always)]
    pub fn new(
        environment: &'a Environment,
        shared: &'a SharedState,
        scratch: &'a mut Scratch,
        hook: Option<&'a mut (dyn FnMut(Event) + 'hook)>,
    ) -> Self {
        let memory = &shared.memory;
        let stack_capacity = usize::from(environment.programs.limits.stack) + SPARE_STACK;
        scratch.frames.clear();
        Self {
            environment,
            definitions: Cow::Borrowed(&shared.definitions),
            hook,
            entry: Program::Glyph,
            program: Program::Glyph,
            code: &[],
            glyph_code: &[],
            offset: 0,
            frames: &mut scratch.frames,
            work: &mut scratch.work,
            repeats: Repeats::default(),
            stack: Stack::new(&mut scratch.stack, stack_capacity),
            control_values: CopyOnWrite::new(&memory.control_values, &mut scratch.copies.control_values),
            storage: CopyOnWrite::new(&memory.storage, &mut scratch.copies.storage),
            twilight: CopyOnWrite::new(&memory.twilight, &mut scratch.copies.twilight),
            glyph: &mut scratch.glyph,
            contour_ends: &[],
            is_composite: false,
            design_scale: environment.scale,
            settings: shared.settings,
            vectors: Vectors::default(),
            rounding: Rounding::Grid,
            zp0: Zone::Glyph,
            zp1: Zone::Glyph,
            zp2: Zone::Glyph,
            rp0: 0,
            rp1: 0,
            rp2: 0,
            loop_count: 1,
            ignores_x: false,
            iup_done: PerAxis::default(),
            has_flipped_points: false,
        }
    }

    /// Runs the font program or the control program.
    pub fn run_shared(mut self, program: Program) -> Result<SharedState, Error> {
        self.run(program)?;
        let memory = Memory {
            control_values: self.control_values.to_vec(),
            storage: self.storage.to_vec(),
            twilight: self.twilight.to_vec(),
        };
        let settings = self.settings.for_glyphs();
        Ok(SharedState { definitions: self.definitions.into_owned(), memory, settings })
    }

    /// Runs a glyph's program on the glyph zone.
    pub fn run_glyph(&mut self, program: &GlyphProgram<'a>) -> Result<Ran, Error> {
        self.ignores_x = self.settings.ignores_x(self.environment);
        self.contour_ends = program.last_points;
        self.is_composite = program.is_composite;
        // A composite's program sees its hinted components as the design, already in pixels.
        self.design_scale = if program.is_composite { UNIT_SCALE } else { self.environment.scale };
        self.glyph_code = program.code;
        self.run(Program::Glyph)?;
        Ok(Ran { ignored_x: self.ignores_x, has_flipped_points: self.has_flipped_points })
    }

    fn run(&mut self, entry: Program) -> Result<(), Error> {
        self.entry = entry;
        self.go_to(entry, 0);
        while let Some(&opcode) = self.code.get(self.offset) {
            let program = self.program;
            let offset = self.offset;
            self.offset += 1;
            if let Err(fault) = self.step(opcode) {
                return Err(Error::Instruction { program, offset, fault });
            }
        }
        let is_inside_function = !self.frames.is_empty();
        if is_inside_function {
            return Err(Error::Instruction {
                program: self.program,
                offset: self.offset,
                fault: Fault::CutShort,
            });
        }
        Ok(())
    }

    #[inline(always)]
    fn step(&mut self, opcode: u8) -> Outcome {
        self.work.count_step()?;
        let outcome = self.execute(opcode);
        self.forgive(outcome)
    }

    /// Makes the instruction at `offset` of `program` the next one.
    fn go_to(&mut self, program: Program, offset: usize) {
        self.code = match program {
            Program::Font => self.environment.programs.font_program.bytes(),
            Program::Control => self.environment.programs.control_program.bytes(),
            Program::Glyph => self.glyph_code,
        };
        self.program = program;
        self.offset = offset;
    }

    /// Drops a fault that a lenient run passes over.
    #[inline(always)]
    fn forgive(&self, outcome: Outcome) -> Outcome {
        match outcome {
            Err(fault) if self.environment.programs.lenient && fault.is_forgivable() => Ok(()),
            other => other,
        }
    }

    #[inline]
    fn report(&mut self, event: Event) {
        if let Some(hook) = &mut self.hook {
            hook(event);
        }
    }
}
