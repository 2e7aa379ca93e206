//! The value stack: a slice of fixed capacity, in which every push and pop is checked.

use super::{Fault, Outcome};

pub struct Stack<'a> {
    values: &'a mut [i32],
    depth: usize,
}

impl<'a> Stack<'a> {
    /// An empty stack that keeps its values in `buffer`.
    pub fn new(buffer: &'a mut Vec<i32>, capacity: usize) -> Self {
        if buffer.len() < capacity {
            buffer.resize(capacity, 0);
        }
        Self { values: &mut buffer[..capacity], depth: 0 }
    }

    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn clear(&mut self) {
        self.depth = 0;
    }

    #[inline(always)]
    pub fn push(&mut self, value: i32) -> Outcome {
        let slot = self.values.get_mut(self.depth).ok_or(Fault::StackOverflow)?;
        *slot = value;
        self.depth += 1;
        Ok(())
    }

    /// Pushes all of the values, or none if they do not fit.
    #[inline(always)]
    pub fn push_all(&mut self, values: impl ExactSizeIterator<Item = i32>) -> Outcome {
        let end = self.depth + values.len();
        let slots = self.values.get_mut(self.depth..end).ok_or(Fault::StackOverflow)?;
        for (slot, value) in slots.iter_mut().zip(values) {
            *slot = value;
        }
        self.depth = end;
        Ok(())
    }

    /// Pushes what an instruction read. A read that failed pushes zero, so that a lenient run can go on.
    #[inline]
    pub fn push_reading(&mut self, reading: Outcome<i32>) -> Outcome {
        self.push(reading.unwrap_or(0))?;
        reading?;
        Ok(())
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Outcome<i32> {
        // In an empty stack the index wraps, so one check finds the underflow.
        let top = self.depth.wrapping_sub(1);
        let value = *self.values.get(top).ok_or(Fault::StackUnderflow)?;
        self.depth = top;
        Ok(value)
    }

    /// Pops several values, and gives them in the order in which they were pushed.
    #[inline(always)]
    pub fn pop_many<const N: usize>(&mut self) -> Outcome<[i32; N]> {
        let values = *self.values[..self.depth].last_chunk().ok_or(Fault::StackUnderflow)?;
        self.depth -= N;
        Ok(values)
    }

    /// Replaces the top value with the result of `operation`.
    #[inline(always)]
    pub fn unary<T: Into<i32>>(&mut self, operation: impl FnOnce(i32) -> T) -> Outcome {
        let value = self.pop()?;
        self.push(operation(value).into())
    }

    /// Replaces the top two values with the result of `operation`, whose second argument is the top one.
    #[inline(always)]
    pub fn binary<T: Into<i32>>(&mut self, operation: impl FnOnce(i32, i32) -> T) -> Outcome {
        let [a, b] = self.pop_many()?;
        self.push(operation(a, b).into())
    }

    /// Pushes a copy of the value at `position`, where the top is 1.
    #[inline(always)]
    pub fn copy_to_top(&mut self, position: i32) -> Outcome {
        let value = self.top(position)?[0];
        self.push(value)
    }

    /// Moves the value at `position`, where the top is 1, above all the others.
    #[inline(always)]
    pub fn move_to_top(&mut self, position: i32) -> Outcome {
        let values = self.top(position)?;
        for index in 1..values.len() {
            values.swap(index - 1, index);
        }
        Ok(())
    }

    /// The top `count` values, of which there must be at least one.
    #[inline(always)]
    fn top(&mut self, count: i32) -> Outcome<&mut [i32]> {
        if count <= 0 {
            return Err(Fault::StackUnderflow);
        }
        let start = self.depth.checked_sub(count as usize).ok_or(Fault::StackUnderflow)?;
        Ok(&mut self.values[start..self.depth])
    }
}
