//! A CFF dictionary whose whole numbers can be changed, while every other byte stays as it is.

const ESCAPE: u8 = 12;
const LAST_OPERATOR: u8 = 21;
const SHORT_NUMBER: u8 = 28;
const LONG_NUMBER: u8 = 29;
const REAL_NUMBER: u8 = 30;

/// The bytes of one operand.
#[derive(Clone)]
pub(super) struct Operand(Vec<u8>);

impl Operand {
    /// It always has the longest form, so that a dictionary's length does not depend on the offsets in it.
    pub fn long(number: i32) -> Self {
        Self([&[LONG_NUMBER][..], &number.to_be_bytes()].concat())
    }

    /// Nothing for a real number.
    pub fn whole(&self) -> Option<i32> {
        match self.0[..] {
            [SHORT_NUMBER, high, low] => Some(i16::from_be_bytes([high, low]).into()),
            [LONG_NUMBER, a, b, c, d] => Some(i32::from_be_bytes([a, b, c, d])),
            [first @ 32..=246] => Some(i32::from(first) - 139),
            [first @ 247..=250, low] => Some((i32::from(first) - 247) * 256 + i32::from(low) + 108),
            [first @ 251..=254, low] => Some((251 - i32::from(first)) * 256 - i32::from(low) - 108),
            _ => None,
        }
    }
}

#[derive(Clone)]
struct Entry {
    operands: Vec<Operand>,
    operator: Vec<u8>,
}

#[derive(Clone)]
pub(super) struct Dict(Vec<Entry>);

impl Dict {
    pub fn read(mut bytes: &[u8]) -> Option<Self> {
        let mut entries = Vec::new();
        let mut operands = Vec::new();
        while let Some((&first, rest)) = bytes.split_first() {
            let length = match first {
                ESCAPE | 247..=254 => 2,
                SHORT_NUMBER => 3,
                LONG_NUMBER => 5,
                // Its digits are half bytes, and the last byte ends in ones.
                REAL_NUMBER => 2 + rest.iter().position(|byte| byte & 0xF == 0xF)?,
                _ => 1,
            };
            let token = bytes.split_off(..length)?.to_vec();
            if first <= LAST_OPERATOR {
                entries.push(Entry { operands: std::mem::take(&mut operands), operator: token });
            } else {
                operands.push(Operand(token));
            }
        }
        Some(Self(entries))
    }

    pub fn operands(&self, operator: &[u8]) -> Option<&[Operand]> {
        self.0.iter().find(|entry| entry.operator == operator).map(|entry| &entry.operands[..])
    }

    pub fn operands_mut(&mut self, operator: &[u8]) -> Option<&mut [Operand]> {
        self.0.iter_mut().find(|entry| entry.operator == operator).map(|entry| &mut entry.operands[..])
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for Entry { operands, operator } in &self.0 {
            bytes.extend(operands.iter().flat_map(|operand| &operand.0).chain(operator));
        }
        bytes
    }
}
