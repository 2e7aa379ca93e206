//! The TrueType instructions: a file for each family, a function for each instruction, and one match that picks it.
//!
//! Each function's comment starts with the instruction's name in the OpenType specification, with its flags in
//! brackets. Flags are the low bits of the opcode. Values on the stack are listed in the order in which they are
//! pushed, so the last one named is on top. Distances are in 1/64 pixel unless the comment says otherwise.
//!
//! Where the specification leaves room, or FreeType departs from it, the instructions do what FreeType does.

mod absolute;
mod arithmetic;
mod deltas;
mod flips;
mod flow;
mod functions;
mod information;
mod interpolation;
mod logic;
mod measuring;
mod pointers;
mod pushes;
mod relative;
mod rounding;
mod settings;
mod shifts;
mod stack;
mod storage;
mod vectors;

use super::{Engine, Outcome};

impl Engine<'_, '_> {
    /// Runs the instruction whose opcode has just been read.
    #[inline(always)]
    pub(super) fn execute(&mut self, opcode: u8) -> Outcome {
        // The flag of the instructions that have just one.
        let flag = opcode & 1 == 1;
        match opcode {
            0x00 | 0x01 => self.op_svtca(flag),
            0x02 | 0x03 => self.op_spvtca(flag),
            0x04 | 0x05 => self.op_sfvtca(flag),
            0x06 | 0x07 => self.op_spvtl(flag)?,
            0x08 | 0x09 => self.op_sfvtl(flag)?,
            0x0A => self.op_spvfs()?,
            0x0B => self.op_sfvfs()?,
            0x0C => self.op_gpv()?,
            0x0D => self.op_gfv()?,
            0x0E => self.op_sfvtpv(),
            0x0F => self.op_isect()?,
            0x10 => self.op_srp0()?,
            0x11 => self.op_srp1()?,
            0x12 => self.op_srp2()?,
            0x13 => self.op_szp0()?,
            0x14 => self.op_szp1()?,
            0x15 => self.op_szp2()?,
            0x16 => self.op_szps()?,
            0x17 => self.op_sloop()?,
            0x18 => self.op_rtg(),
            0x19 => self.op_rthg(),
            0x1A => self.op_smd()?,
            0x1B => self.op_else()?,
            0x1C => self.op_jmpr()?,
            0x1D => self.op_scvtci()?,
            0x1E => self.op_sswci()?,
            0x1F => self.op_ssw()?,
            0x20 => self.op_dup()?,
            0x21 => self.op_pop()?,
            0x22 => self.op_clear(),
            0x23 => self.op_swap()?,
            0x24 => self.op_depth()?,
            0x25 => self.op_cindex()?,
            0x26 => self.op_mindex()?,
            0x27 => self.op_alignpts()?,
            0x29 => self.op_utp()?,
            0x2A => self.op_loopcall()?,
            0x2B => self.op_call()?,
            0x2C => self.op_fdef()?,
            0x2D => self.op_endf()?,
            0x2E | 0x2F => self.op_mdap(flag)?,
            0x30 | 0x31 => self.op_iup(flag)?,
            0x32 | 0x33 => self.op_shp(flag)?,
            0x34 | 0x35 => self.op_shc(flag)?,
            0x36 | 0x37 => self.op_shz(flag)?,
            0x38 => self.op_shpix()?,
            0x39 => self.op_ip()?,
            0x3A | 0x3B => self.op_msirp(flag)?,
            0x3C => self.op_alignrp()?,
            0x3D => self.op_rtdg(),
            0x3E | 0x3F => self.op_miap(flag)?,
            0x40 => self.op_npushb()?,
            0x41 => self.op_npushw()?,
            0x42 => self.op_ws()?,
            0x43 => self.op_rs()?,
            0x44 => self.op_wcvtp()?,
            0x45 => self.op_rcvt()?,
            0x46 | 0x47 => self.op_gc(flag)?,
            0x48 => self.op_scfs()?,
            0x49 | 0x4A => self.op_md(opcode == 0x4A)?,
            0x4B => self.op_mppem()?,
            0x4C => self.op_mps()?,
            0x4D => self.op_flipon(),
            0x4E => self.op_flipoff(),
            0x50 => self.op_lt()?,
            0x51 => self.op_lteq()?,
            0x52 => self.op_gt()?,
            0x53 => self.op_gteq()?,
            0x54 => self.op_eq()?,
            0x55 => self.op_neq()?,
            0x56 => self.op_odd()?,
            0x57 => self.op_even()?,
            0x58 => self.op_if()?,
            0x59 => self.op_eif(),
            0x5A => self.op_and()?,
            0x5B => self.op_or()?,
            0x5C => self.op_not()?,
            0x5D => self.op_deltap(0)?,
            0x5E => self.op_sdb()?,
            0x5F => self.op_sds()?,
            0x60 => self.op_add()?,
            0x61 => self.op_sub()?,
            0x62 => self.op_div()?,
            0x63 => self.op_mul()?,
            0x64 => self.op_abs()?,
            0x65 => self.op_neg()?,
            0x66 => self.op_floor()?,
            0x67 => self.op_ceiling()?,
            0x68..=0x6B => self.op_round()?,
            0x6C..=0x6F => self.op_nround()?,
            0x70 => self.op_wcvtf()?,
            0x71 => self.op_deltap(1)?,
            0x72 => self.op_deltap(2)?,
            0x73 => self.op_deltac(0)?,
            0x74 => self.op_deltac(1)?,
            0x75 => self.op_deltac(2)?,
            0x76 => self.op_sround()?,
            0x77 => self.op_s45round()?,
            0x78 => self.op_jrot()?,
            0x79 => self.op_jrof()?,
            0x7A => self.op_roff(),
            0x7C => self.op_rutg(),
            0x7D => self.op_rdtg(),
            0x7E => self.op_sangw()?,
            0x7F => self.op_aa()?,
            0x80 => self.op_flippt()?,
            0x81 => self.op_fliprgon()?,
            0x82 => self.op_fliprgoff()?,
            0x85 => self.op_scanctrl()?,
            0x86 | 0x87 => self.op_sdpvtl(flag)?,
            0x88 => self.op_getinfo()?,
            0x89 => self.op_idef()?,
            0x8A => self.op_roll()?,
            0x8B => self.op_max()?,
            0x8C => self.op_min()?,
            0x8D => self.op_scantype()?,
            0x8E => self.op_instctrl()?,
            0x91 if self.is_variable() => self.op_getvariation()?,
            0x92 if self.is_variable() => self.op_getdata()?,
            0xB0..=0xB7 => self.op_pushb(opcode)?,
            0xB8..=0xBF => self.op_pushw(opcode)?,
            0xC0..=0xDF => self.op_mdrp(opcode)?,
            0xE0..=0xFF => self.op_mirp(opcode)?,
            _ => self.call_defined_instruction(opcode)?,
        }
        Ok(())
    }
}
