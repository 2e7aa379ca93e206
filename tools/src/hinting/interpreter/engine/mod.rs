//! Runs one program. Each file holds a family of instructions, named as in the OpenType specification.

mod dispatch;
mod flow;
mod graphics;
mod memory;
mod moves;
mod smooth;
mod stack;
mod zones;

pub use flow::Definitions;
pub use graphics::Settings;
pub use memory::Memory;
pub use zones::Node;

use super::limits::{MAX_SKIPPED_BYTES, MAX_STEPS, MAX_SWEPT_POINTS, SPARE_STACK, max_repeats};
use super::size::Environment;
use super::{Error, Event, Fault, Outline, Program, Version};
use flow::Frame;
use graphics::Vectors;
use memory::Overlay;
use stack::Stack;
use std::borrow::Cow;
use zones::Zone;

type Outcome<T = ()> = Result<T, Fault>;

/// The work done so far for one glyph, components included.
#[derive(Default)]
struct Spent {
    steps: u32,
    swept_points: usize,
    skipped_bytes: usize,
}

/// Buffers that outlive a run, so that the next one need not allocate.
#[derive(Default)]
pub struct Scratch {
    /// The glyph zone, which the caller fills and reads back.
    pub glyph: Vec<Node>,
    stack: Vec<i32>,
    frames: Vec<Frame>,
    copies: Memory,
    spent: Spent,
}

impl Scratch {
    pub fn renew_budget(&mut self) {
        self.spent = Spent::default();
    }
}

pub struct Engine<'a, 'hook> {
    environment: &'a Environment,
    definitions: Cow<'a, Definitions>,
    hook: Option<&'a mut (dyn FnMut(Event) + 'hook)>,

    /// The program that was started, and the one that holds the next instruction.
    entry: Program,
    program: Program,
    code: &'a [u8],
    glyph_code: &'a [u8],
    /// The offset of the next byte to read.
    offset: usize,
    frames: &'a mut Vec<Frame>,
    spent: &'a mut Spent,
    backward_jumps: usize,
    repeated_calls: usize,

    stack: Stack<'a>,
    control_values: Overlay<'a, i32>,
    storage: Overlay<'a, i32>,
    twilight: Overlay<'a, Node>,
    glyph: &'a mut [Node],
    contour_ends: &'a [u16],
    is_composite: bool,
    /// From the units of `Node::design` to 1/64 pixel.
    design_scale: i32,

    settings: Settings,
    vectors: Vectors,
    rounding: super::Rounding,
    zones: [Zone; 3],
    references: [i32; 3],
    repeat: i32,
    /// Version 40's backward compatibility is in force.
    ignores_x: bool,
    /// The axes on which IUP has run.
    smoothed: [bool; 2],
}

impl<'a, 'hook> Engine<'a, 'hook> {
    pub fn new(
        environment: &'a Environment,
        definitions: &'a Definitions,
        memory: &'a Memory,
        scratch: &'a mut Scratch,
        hook: Option<&'a mut (dyn FnMut(Event) + 'hook)>,
    ) -> Self {
        scratch.frames.clear();
        Self {
            environment,
            definitions: Cow::Borrowed(definitions),
            hook,
            entry: Program::Glyph,
            program: Program::Glyph,
            code: &[],
            glyph_code: &[],
            offset: 0,
            frames: &mut scratch.frames,
            spent: &mut scratch.spent,
            backward_jumps: 0,
            repeated_calls: 0,
            stack: Stack::new(
                &mut scratch.stack,
                usize::from(environment.programs.limits.stack) + SPARE_STACK,
            ),
            control_values: Overlay::new(&memory.control_values, &mut scratch.copies.control_values),
            storage: Overlay::new(&memory.storage, &mut scratch.copies.storage),
            twilight: Overlay::new(&memory.twilight, &mut scratch.copies.twilight),
            glyph: &mut scratch.glyph,
            contour_ends: &[],
            is_composite: false,
            design_scale: environment.scale,
            settings: Settings::default(),
            vectors: Vectors::default(),
            rounding: super::Rounding::Grid,
            zones: [Zone::Glyph; 3],
            references: [0; 3],
            repeat: 1,
            ignores_x: false,
            smoothed: [false; 2],
        }
    }

    /// Runs the font or control program, and gives what it leaves for the next one.
    pub fn prepare(mut self, program: Program) -> Result<(Definitions, Memory, Settings), Error> {
        self.run(program)?;
        let memory = Memory {
            control_values: self.control_values.to_vec(),
            storage: self.storage.to_vec(),
            twilight: self.twilight.to_vec(),
        };
        Ok((self.definitions.into_owned(), memory, self.settings.for_glyphs()))
    }

    /// Runs a glyph program, and tells whether it ended with horizontal moves ignored.
    pub fn run_glyph(
        mut self,
        settings: Settings,
        outline: &'a Outline,
        design_scale: i32,
        code: &'a [u8],
    ) -> Result<bool, Error> {
        self.settings = settings;
        self.ignores_x = self.environment.version == Version::V40 && !settings.is_native_cleartype();
        self.contour_ends = outline.contour_ends();
        self.is_composite = outline.is_composite();
        self.design_scale = design_scale;
        self.glyph_code = code;
        self.run(Program::Glyph)?;
        Ok(self.ignores_x)
    }

    fn run(&mut self, entry: Program) -> Result<(), Error> {
        self.entry = entry;
        self.go_to(entry, 0);
        while let Some(&opcode) = self.code.get(self.offset) {
            let program = self.program;
            let offset = self.offset;
            self.offset += 1;
            self.spent.steps += 1;
            let outcome =
                if self.spent.steps > MAX_STEPS { Err(Fault::TooLong) } else { self.execute(opcode) };
            self.forgive(outcome).map_err(|fault| Error::Instruction { program, offset, fault })?;
        }
        if self.frames.is_empty() {
            return Ok(());
        }
        Err(Error::Instruction { program: self.program, offset: self.offset, fault: Fault::CutShort })
    }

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

    fn spend_on_sweep(&mut self, points: usize) -> Outcome {
        spend(&mut self.spent.swept_points, points, MAX_SWEPT_POINTS)
    }

    fn spend_on_skip(&mut self, bytes: usize) -> Outcome {
        spend(&mut self.spent.skipped_bytes, bytes, MAX_SKIPPED_BYTES)
    }

    fn max_repeats(&self) -> usize {
        max_repeats(self.glyph.len(), self.control_values.len())
    }
}

fn spend(spent: &mut usize, amount: usize, limit: usize) -> Outcome {
    *spent = spent.saturating_add(amount);
    if *spent > limit { Err(Fault::TooLong) } else { Ok(()) }
}
