//! The value stack, and the instructions that only rearrange it.

use super::{Engine, Fault, Outcome};

pub struct Stack<'a> {
    values: &'a mut [i32],
    depth: usize,
}

impl<'a> Stack<'a> {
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
        *self.values.get_mut(self.depth).ok_or(Fault::StackOverflow)? = value;
        self.depth += 1;
        Ok(())
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Outcome<i32> {
        let value = *self.values.get(self.depth.wrapping_sub(1)).ok_or(Fault::StackUnderflow)?;
        self.depth -= 1;
        Ok(value)
    }

    /// Pops several values, and gives them in the order in which they were pushed.
    #[inline(always)]
    pub fn take<const N: usize>(&mut self) -> Outcome<[i32; N]> {
        let values = *self.values[..self.depth].last_chunk().ok_or(Fault::StackUnderflow)?;
        self.depth -= N;
        Ok(values)
    }

    #[inline(always)]
    pub fn unary(&mut self, operation: impl FnOnce(i32) -> i32) -> Outcome {
        let value = self.pop()?;
        self.push(operation(value))
    }

    #[inline(always)]
    pub fn binary<T: Into<i32>>(&mut self, operation: impl FnOnce(i32, i32) -> T) -> Outcome {
        let [a, b] = self.take()?;
        self.push(operation(a, b).into())
    }

    /// The top `count` values, of which there must be at least one.
    #[inline(always)]
    fn top(&mut self, count: i32) -> Outcome<&mut [i32]> {
        let start =
            self.depth.checked_sub(count as usize).filter(|_| count > 0).ok_or(Fault::StackUnderflow)?;
        Ok(&mut self.values[start..self.depth])
    }

    /// DUP and CINDEX.
    #[inline(always)]
    pub fn copy_to_top(&mut self, position: i32) -> Outcome {
        let value = self.top(position)?[0];
        self.push(value)
    }

    /// SWAP, ROLL and MINDEX.
    #[inline(always)]
    pub fn move_to_top(&mut self, position: i32) -> Outcome {
        let values = self.top(position)?;
        for index in 1..values.len() {
            values.swap(index - 1, index);
        }
        Ok(())
    }

    #[inline(always)]
    fn extend(&mut self, values: impl ExactSizeIterator<Item = i32>) -> Outcome {
        let end = self.depth + values.len();
        let slots = self.values.get_mut(self.depth..end).ok_or(Fault::StackOverflow)?;
        slots.iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
        self.depth = end;
        Ok(())
    }
}

impl<'a> Engine<'a, '_> {
    #[inline(always)]
    pub(super) fn read_code(&mut self, length: usize) -> Outcome<&'a [u8]> {
        let bytes = self.code.get(self.offset..self.offset + length).ok_or(Fault::CutShort)?;
        self.offset += length;
        Ok(bytes)
    }

    /// PUSHB and NPUSHB.
    #[inline(always)]
    pub(super) fn push_bytes(&mut self, count: u8) -> Outcome {
        match self.read_code(count.into())? {
            &[byte] => self.stack.push(byte.into()),
            bytes => self.stack.extend(bytes.iter().map(|&byte| byte.into())),
        }
    }

    /// PUSHW and NPUSHW.
    pub(super) fn push_words(&mut self, count: u8) -> Outcome {
        let (words, _) = self.read_code(2 * usize::from(count))?.as_chunks();
        self.stack.extend(words.iter().map(|&word| i16::from_be_bytes(word).into()))
    }
}
