//! The instructions that push the values which follow them in the code.

use super::{Engine, Outcome};
use crate::interpreter::Fault;
use crate::interpreter::code::short_push_count;

impl<'a> Engine<'a, '_> {
    /// `PUSHB[abc]`, push bytes. The flags are their count less one.
    ///
    /// Pushes the unsigned bytes that follow the opcode.
    #[inline(always)]
    pub(super) fn op_pushb(&mut self, opcode: u8) -> Outcome {
        self.push_bytes(short_push_count(opcode))
    }

    /// `PUSHW[abc]`, push words. The flags are their count less one.
    ///
    /// Pushes the signed 16-bit words that follow the opcode.
    pub(super) fn op_pushw(&mut self, opcode: u8) -> Outcome {
        self.push_words(short_push_count(opcode))
    }

    /// `NPUSHB[]`, push n bytes.
    ///
    /// Reads a count from the code, and pushes that many unsigned bytes from after it.
    pub(super) fn op_npushb(&mut self) -> Outcome {
        let count = self.read_code(1)?[0];
        self.push_bytes(count.into())
    }

    /// `NPUSHW[]`, push n words.
    ///
    /// Reads a count from the code, and pushes that many signed 16-bit words from after it.
    pub(super) fn op_npushw(&mut self) -> Outcome {
        let count = self.read_code(1)?[0];
        self.push_words(count.into())
    }

    #[inline(always)]
    fn push_bytes(&mut self, count: usize) -> Outcome {
        match self.read_code(count)? {
            // Functions mostly push one byte at a time, which needs no loop.
            &[byte] => self.stack.push(byte.into()),
            bytes => self.stack.push_all(bytes.iter().map(|&byte| byte.into())),
        }
    }

    fn push_words(&mut self, count: usize) -> Outcome {
        let (words, _) = self.read_code(2 * count)?.as_chunks();
        self.stack.push_all(words.iter().map(|&word| i16::from_be_bytes(word).into()))
    }

    #[inline(always)]
    fn read_code(&mut self, length: usize) -> Outcome<&'a [u8]> {
        let bytes = self.code.get(self.offset..self.offset + length).ok_or(Fault::CutShort)?;
        self.offset += length;
        Ok(bytes)
    }
}
