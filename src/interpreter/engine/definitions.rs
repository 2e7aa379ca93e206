//! The functions and instructions that a font defines, each kept as a range of the code that defined it.

use super::{Fault, Outcome, Program};

/// The code of one definition.
#[derive(Clone, Copy, Debug)]
pub struct Body {
    pub program: Program,
    pub start: usize,
    /// The offset of its ENDF.
    pub end: usize,
}

/// Definitions by their number.
#[derive(Clone, Debug, Default)]
pub struct Table {
    bodies: Vec<Option<Body>>,
    /// How many of `bodies` are present.
    count: usize,
}

impl Table {
    #[inline]
    pub fn get(&self, number: i32) -> Option<Body> {
        *self.bodies.get(number as usize)?
    }

    /// Adds or replaces a definition. `capacity` bounds how many there are, and not their numbers.
    pub fn insert(&mut self, number: usize, body: Body, capacity: u16) -> Outcome {
        if self.bodies.len() <= number {
            self.bodies.resize(number + 1, None);
        }
        let replaced = self.bodies[number].replace(body);
        if replaced.is_none() {
            self.count += 1;
        }
        if self.count > capacity.into() { Err(Fault::TooManyDefinitions) } else { Ok(()) }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Definitions {
    pub(super) functions: Table,
    /// By opcode.
    pub(super) instructions: Table,
}

/// A call that has not returned yet.
pub struct Frame {
    pub body: Body,
    /// How many more times LOOPCALL runs the body after this pass.
    pub passes_left: i32,
    pub caller: Program,
    pub return_offset: usize,
}
