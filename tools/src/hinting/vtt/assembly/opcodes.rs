//! A table of the TrueType instructions under VTT's names, with their opcodes, their operands and how their flags are spelled.

/// The spellings of each field of an instruction's flags, from the highest field down. A field's value is its
/// spelling's index, and the whole is added to the opcode.
type Flags = &'static [&'static [&'static str]];

const PLAIN: Flags = &[];
const AXIS: Flags = &[&["Y", "X"]];
/// On the instructions that set a vector, `R` turns it across the line.
const ROUNDS: Flags = &[&["r", "R"]];
const REFERENCE: Flags = &[&["2", "1"]];
const MOVES_RP0: Flags = &[&["m", "M"]];
const ORIGINAL: Flags = &[&["N", "O"]];
const COLOUR: Flags = &[&["Gr", "Bl", "Wh", "Re"]];
const LINK: Flags = &[MOVES_RP0[0], &["<", ">"], ROUNDS[0], COLOUR[0]];

// The flags of MDRP and MIRP.
pub const LINK_MOVES_RP0: u8 = 0x10;
pub const LINK_HAS_MINIMUM: u8 = 0x08;
pub const LINK_ROUNDS: u8 = 0x04;

/// The delta instructions, for the three bands of sizes in order.
pub const POINT_DELTAS: [u8; 3] = [DLTP1, DLTP2, DLTP3];
pub const VALUE_DELTAS: [u8; 3] = [DLTC1, DLTC2, DLTC3];
/// How many sizes each of the three delta instructions reaches.
pub const SIZES_PER_DELTA: i32 = 16;
/// The most steps that one delta takes.
pub const MAX_DELTA_STEPS: i32 = 8;
pub const DEFAULT_DELTA_BASE: i32 = 9;
pub const DEFAULT_DELTA_SHIFT: i32 = 3;
/// The shift at which a step is 1/64 pixel, the least distance that there is.
pub const FINEST_DELTA_SHIFT: i32 = 6;

pub const NPUSHB: u8 = 0x40;
pub const NPUSHW: u8 = 0x41;
pub const PUSHB: u8 = 0xB0;
pub const PUSHW: u8 = 0xB8;

/// An instruction, with all the opcodes that its flags give.
pub struct Mnemonic {
    pub name: &'static str,
    /// The opcode with no flag set.
    pub opcode: u8,
    /// How many values it takes from the stack, where that is fixed.
    pub pops: Option<usize>,
    flags: Flags,
}

/// Defines a constant for each opcode, and the table of them all. A row is `NAME = opcode, pops, flags`, and rows are in
/// the order of their opcodes.
macro_rules! instructions {
    ($($name:ident = $opcode:literal, $pops:expr, $flags:expr;)*) => {
        $(pub const $name: u8 = $opcode;)*
        const MNEMONICS: &[Mnemonic] =
            &[$(Mnemonic { name: stringify!($name), opcode: $name, pops: $pops, flags: $flags }),*];
    };
}

instructions! {
    SVTCA = 0x00, Some(0), AXIS;
    SPVTCA = 0x02, Some(0), AXIS;
    SFVTCA = 0x04, Some(0), AXIS;
    SPVTL = 0x06, Some(2), ROUNDS;
    SFVTL = 0x08, Some(2), ROUNDS;
    SPVFS = 0x0A, Some(2), PLAIN;
    SFVFS = 0x0B, Some(2), PLAIN;
    GPV = 0x0C, Some(0), PLAIN;
    GFV = 0x0D, Some(0), PLAIN;
    SFVTPV = 0x0E, Some(0), PLAIN;
    ISECT = 0x0F, Some(5), PLAIN;
    SRP0 = 0x10, Some(1), PLAIN;
    SRP1 = 0x11, Some(1), PLAIN;
    SRP2 = 0x12, Some(1), PLAIN;
    SZP0 = 0x13, Some(1), PLAIN;
    SZP1 = 0x14, Some(1), PLAIN;
    SZP2 = 0x15, Some(1), PLAIN;
    SZPS = 0x16, Some(1), PLAIN;
    SLOOP = 0x17, Some(1), PLAIN;
    RTG = 0x18, Some(0), PLAIN;
    RTHG = 0x19, Some(0), PLAIN;
    SMD = 0x1A, Some(1), PLAIN;
    ELSE = 0x1B, Some(0), PLAIN;
    JMPR = 0x1C, Some(1), PLAIN;
    SCVTCI = 0x1D, Some(1), PLAIN;
    SSWCI = 0x1E, Some(1), PLAIN;
    SSW = 0x1F, Some(1), PLAIN;
    DUP = 0x20, Some(1), PLAIN;
    POP = 0x21, Some(1), PLAIN;
    CLEAR = 0x22, Some(0), PLAIN;
    SWAP = 0x23, Some(2), PLAIN;
    DEPTH = 0x24, Some(0), PLAIN;
    CINDEX = 0x25, None, PLAIN;
    MINDEX = 0x26, None, PLAIN;
    ALIGNPTS = 0x27, Some(2), PLAIN;
    UTP = 0x29, Some(1), PLAIN;
    LOOPCALL = 0x2A, None, PLAIN;
    CALL = 0x2B, None, PLAIN;
    FDEF = 0x2C, Some(1), PLAIN;
    ENDF = 0x2D, Some(0), PLAIN;
    MDAP = 0x2E, Some(1), ROUNDS;
    IUP = 0x30, Some(0), AXIS;
    SHP = 0x32, None, REFERENCE;
    SHC = 0x34, Some(1), REFERENCE;
    SHZ = 0x36, Some(1), REFERENCE;
    SHPIX = 0x38, None, PLAIN;
    IP = 0x39, None, PLAIN;
    MSIRP = 0x3A, Some(2), MOVES_RP0;
    ALIGNRP = 0x3C, None, PLAIN;
    RTDG = 0x3D, Some(0), PLAIN;
    MIAP = 0x3E, Some(2), ROUNDS;
    WS = 0x42, Some(2), PLAIN;
    RS = 0x43, Some(1), PLAIN;
    WCVTP = 0x44, Some(2), PLAIN;
    RCVT = 0x45, Some(1), PLAIN;
    GC = 0x46, Some(1), ORIGINAL;
    SCFS = 0x48, Some(2), PLAIN;
    MD = 0x49, Some(2), ORIGINAL;
    MPPEM = 0x4B, Some(0), PLAIN;
    MPS = 0x4C, Some(0), PLAIN;
    FLIPON = 0x4D, Some(0), PLAIN;
    FLIPOFF = 0x4E, Some(0), PLAIN;
    DEBUG = 0x4F, Some(1), PLAIN;
    LT = 0x50, Some(2), PLAIN;
    LTEQ = 0x51, Some(2), PLAIN;
    GT = 0x52, Some(2), PLAIN;
    GTEQ = 0x53, Some(2), PLAIN;
    EQ = 0x54, Some(2), PLAIN;
    NEQ = 0x55, Some(2), PLAIN;
    ODD = 0x56, Some(1), PLAIN;
    EVEN = 0x57, Some(1), PLAIN;
    IF = 0x58, Some(1), PLAIN;
    EIF = 0x59, Some(0), PLAIN;
    AND = 0x5A, Some(2), PLAIN;
    OR = 0x5B, Some(2), PLAIN;
    NOT = 0x5C, Some(1), PLAIN;
    DLTP1 = 0x5D, None, PLAIN;
    SDB = 0x5E, Some(1), PLAIN;
    SDS = 0x5F, Some(1), PLAIN;
    ADD = 0x60, Some(2), PLAIN;
    SUB = 0x61, Some(2), PLAIN;
    DIV = 0x62, Some(2), PLAIN;
    MUL = 0x63, Some(2), PLAIN;
    ABS = 0x64, Some(1), PLAIN;
    NEG = 0x65, Some(1), PLAIN;
    FLOOR = 0x66, Some(1), PLAIN;
    CEILING = 0x67, Some(1), PLAIN;
    ROUND = 0x68, Some(1), COLOUR;
    NROUND = 0x6C, Some(1), COLOUR;
    WCVTF = 0x70, Some(2), PLAIN;
    DLTP2 = 0x71, None, PLAIN;
    DLTP3 = 0x72, None, PLAIN;
    DLTC1 = 0x73, None, PLAIN;
    DLTC2 = 0x74, None, PLAIN;
    DLTC3 = 0x75, None, PLAIN;
    SROUND = 0x76, Some(1), PLAIN;
    S45ROUND = 0x77, Some(1), PLAIN;
    JROT = 0x78, Some(2), PLAIN;
    JROF = 0x79, Some(2), PLAIN;
    ROFF = 0x7A, Some(0), PLAIN;
    RUTG = 0x7C, Some(0), PLAIN;
    RDTG = 0x7D, Some(0), PLAIN;
    SANGW = 0x7E, Some(1), PLAIN;
    AA = 0x7F, Some(1), PLAIN;
    FLIPPT = 0x80, None, PLAIN;
    FLIPRGON = 0x81, Some(2), PLAIN;
    FLIPRGOFF = 0x82, Some(2), PLAIN;
    SCANCTRL = 0x85, Some(1), PLAIN;
    SDPVTL = 0x86, Some(2), ROUNDS;
    GETINFO = 0x88, Some(1), PLAIN;
    IDEF = 0x89, Some(1), PLAIN;
    ROLL = 0x8A, Some(3), PLAIN;
    MAX = 0x8B, Some(2), PLAIN;
    MIN = 0x8C, Some(2), PLAIN;
    SCANTYPE = 0x8D, Some(1), PLAIN;
    INSTCTRL = 0x8E, Some(2), PLAIN;
    GETVARIATION = 0x91, Some(0), PLAIN;
    GETDATA = 0x92, None, PLAIN;
    MDRP = 0xC0, Some(1), LINK;
    MIRP = 0xE0, Some(2), LINK;
}

impl Mnemonic {
    pub fn named(name: &str) -> Option<&'static Self> {
        MNEMONICS.iter().find(|mnemonic| mnemonic.name == name)
    }

    /// The instruction that a defined opcode belongs to.
    pub fn of(opcode: u8) -> &'static Self {
        let following = MNEMONICS.partition_point(|mnemonic| mnemonic.opcode <= opcode);
        &MNEMONICS[following - 1]
    }

    /// The opcode with the flags that `text` spells, if it spells each field once and nothing else.
    pub fn with_flags(&self, mut text: &str) -> Option<u8> {
        let mut value = 0;
        for field in self.flags {
            let index = field.iter().position(|spelling| text.starts_with(spelling))?;
            text = text[field[index].len()..].trim_start();
            value = value * field.len() + index;
        }
        text.is_empty().then_some(self.opcode + value as u8)
    }

    /// The spelling of each field of an opcode's flags.
    pub fn flags_of(&self, opcode: u8) -> impl Iterator<Item = &'static str> {
        let value = usize::from(opcode - self.opcode);
        let mut weight: usize = self.flags.iter().map(|field| field.len()).product();
        self.flags.iter().map(move |field| {
            weight /= field.len();
            field[value / weight % field.len()]
        })
    }
}

/// The byte that tells a delta instruction to take `steps` (-8 to 8, not 0) at `size` (0 to 15).
pub fn pack_delta(size: i32, steps: i32) -> i32 {
    // No code stands for zero steps, so the positive ones close up.
    let code = if steps > 0 { steps + MAX_DELTA_STEPS - 1 } else { steps + MAX_DELTA_STEPS };
    (size << 4) + code
}
