//! Steps over bytecode without running it, to find where instructions and branches end, and what kinds there are.

use std::sync::Arc;

const ELSE: u8 = 0x1B;
pub const FDEF: u8 = 0x2C;
pub const ENDF: u8 = 0x2D;
const IUP: [u8; 2] = [0x30, 0x31];
const NPUSHB: u8 = 0x40;
const NPUSHW: u8 = 0x41;
const IF: u8 = 0x58;
const EIF: u8 = 0x59;
pub const IDEF: u8 = 0x89;
const PUSHB_1: u8 = 0xB0;
const PUSHB_8: u8 = 0xB7;
const PUSHW_1: u8 = 0xB8;
const PUSHW_8: u8 = 0xBF;

/// A font or control program. Clones share the bytes.
#[derive(Clone, Debug, Default)]
pub struct Code {
    bytes: Arc<[u8]>,
    /// At each IF and ELSE, where to go on if its branch is not taken; zero elsewhere. Functions are mostly
    /// branches for other rendering modes, and looking for their ends would cost more than running the rest.
    branch_ends: Arc<[u32]>,
}

impl Code {
    /// Copies the code, and finds the ends of its branches in one pass.
    pub fn new(bytes: &[u8]) -> Self {
        let mut branch_ends = vec![0; bytes.len()];
        let mut open_branches = Vec::new();
        let mut offset = 0;
        while let Some(next) = next_instruction(bytes, offset) {
            let opcode = bytes[offset];
            // A second ELSE does not end the first one's branch, so that case is left to the search.
            if matches!(opcode, ELSE | EIF)
                && let Some(start) = open_branches.pop()
                && (opcode == EIF || bytes[start] == IF)
            {
                branch_ends[start] = next as u32;
            }
            if matches!(opcode, IF | ELSE) {
                open_branches.push(offset);
            }
            offset = next;
        }
        Self { bytes: bytes.into(), branch_ends: branch_ends.into() }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// What [`find_branch_end`] would give, if it was worked out beforehand.
    pub(super) fn known_branch_end(&self, offset: usize) -> Option<usize> {
        let end = *self.branch_ends.get(offset)?;
        (end != 0).then_some(end as usize)
    }
}

/// How many values a PUSHB or a PUSHW pushes.
#[inline]
pub fn short_push_count(opcode: u8) -> usize {
    usize::from(opcode & 7) + 1
}

/// The offset after the instruction at `offset`, if all of it is there.
pub fn next_instruction(bytes: &[u8], offset: usize) -> Option<usize> {
    let length = match *bytes.get(offset)? {
        NPUSHB => 2 + usize::from(*bytes.get(offset + 1)?),
        NPUSHW => 2 + 2 * usize::from(*bytes.get(offset + 1)?),
        opcode @ PUSHB_1..=PUSHB_8 => 1 + short_push_count(opcode),
        opcode @ PUSHW_1..=PUSHW_8 => 1 + 2 * short_push_count(opcode),
        _ => 1,
    };
    let next = offset + length;
    (next <= bytes.len()).then_some(next)
}

/// The offset after the ELSE or EIF that closes the branch opened at `start`.
pub fn find_branch_end(bytes: &[u8], start: usize) -> Option<usize> {
    let mut offset = start + 1;
    let mut depth = 0;
    loop {
        let next = next_instruction(bytes, offset)?;
        match bytes[offset] {
            IF => depth += 1,
            ELSE if depth == 0 && bytes[start] == IF => return Some(next),
            EIF if depth == 0 => return Some(next),
            EIF => depth -= 1,
            _ => {}
        }
        offset = next;
    }
}

/// Whether a simple glyph's program gives its points the same heights in both versions of the interpreter.
///
/// It does if it only moves points along the axes, and then smooths them. Versions differ in what they tell a function,
/// in which deltas they heed, and in the moves in x that a diagonal would carry into y.
pub fn gives_heights_alike(bytes: &[u8]) -> bool {
    let mut offset = 0;
    while let Some(next) = next_instruction(bytes, offset).filter(|_| works_along_an_axis(bytes[offset])) {
        offset = next;
    }
    bytes[offset..].iter().all(|opcode| IUP.contains(opcode))
}

fn works_along_an_axis(opcode: u8) -> bool {
    let pushes = matches!(opcode, NPUSHB | NPUSHW | PUSHB_1..=PUSHW_8);
    // SVTCA, SRP0 to SRP2, SLOOP, RTG, RTHG, SMD, SCVTCI, RTDG, ROFF, RUTG and RDTG.
    let sets_state =
        matches!(opcode, 0x00 | 0x01 | 0x10..=0x12 | 0x17..=0x1A | 0x1D | 0x3D | 0x7A | 0x7C | 0x7D);
    // MDAP, SHP, IP, ALIGNRP, MIAP, MDRP and MIRP.
    let moves = matches!(opcode, 0x2E | 0x2F | 0x32 | 0x33 | 0x39 | 0x3C | 0x3E | 0x3F | 0xC0..=0xFF);
    pushes || sets_state || moves
}
