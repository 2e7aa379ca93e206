//! Puts instructions into a font, with the fields and tables that depend on them.

use super::glyph::write_record;
use super::{Component, FontFile};
use anyhow::{Context, Result, ensure};

/// Caches of what the former instructions did, and ttfautohint's record of how it made them.
const STALE_TABLES: [&super::Tag; 4] = [b"hdmx", b"LTSH", b"VDMX", b"TTFA"];
/// Version 1, two ranges: smoothing alone up to 8 ppem, then grid fitting too, both also symmetric.
const GASP: [u16; 6] = [1, 2, 8, 0xA, 0xFFFF, 0xF];
const GASP_GRID_FIT: u16 = 0x1;
/// In `head.flags`: instructions depend on the size, and sizes are whole pixels.
const HEAD_HINTED: u16 = 0x4 | 0x8;
/// In `head.flags`: instructions may alter advance widths.
const HEAD_NONLINEAR_ADVANCES: u16 = 0x10;

/// The room that `maxp` reserves for instructions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct HintLimits {
    pub twilight_points: u16,
    pub storage: u16,
    pub functions: u16,
    pub instruction_definitions: u16,
    pub stack: u16,
}

impl HintLimits {
    /// At least these limits, and room for any ordinary program, for use before `maxp` is written.
    pub fn generous(self) -> Self {
        Self {
            twilight_points: self.twilight_points.max(64),
            storage: self.storage.max(256),
            functions: self.functions.max(1024),
            instruction_definitions: self.instruction_definitions.max(16),
            stack: self.stack.max(8192),
        }
    }
}

/// Everything that a rasteriser runs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hinting {
    /// `fpgm`
    pub font_program: Vec<u8>,
    /// `prep`
    pub pre_program: Vec<u8>,
    /// `cvt `
    pub control_values: Vec<i16>,
    /// `cvar`, or nothing.
    pub value_variations: Vec<u8>,
    /// The instructions of each glyph.
    pub glyphs: Vec<Vec<u8>>,
    /// Composites whose components change, by glyph id.
    pub components: std::collections::BTreeMap<usize, Vec<Component>>,
    pub limits: HintLimits,
    pub linear_advances: bool,
}

impl FontFile<'_> {
    pub fn hint_limits(&self) -> Result<HintLimits> {
        let field = |offset| self.field(b"maxp", offset);
        Ok(HintLimits {
            twilight_points: field(16)?,
            storage: field(18)?,
            functions: field(20)?,
            instruction_definitions: field(22)?,
            stack: field(24)?,
        })
    }

    /// Replaces all instructions, sets `maxp`, `gasp` and `head` for them, and drops the device tables.
    pub fn set_hinting(&mut self, hinting: &Hinting) -> Result<()> {
        self.set_glyph_programs(hinting)?;
        let values = hinting.control_values.iter().flat_map(|value| value.to_be_bytes()).collect();
        self.set(b"cvt ", values);
        self.set(b"fpgm", hinting.font_program.clone());
        self.set(b"prep", hinting.pre_program.clone());
        self.set(b"cvar", hinting.value_variations.clone());
        STALE_TABLES.into_iter().for_each(|tag| self.remove(tag));
        if !self.asks_for_grid_fitting() {
            self.set(b"gasp", GASP.iter().flat_map(|field| field.to_be_bytes()).collect());
        }
        let advances = if hinting.linear_advances { 0 } else { HEAD_NONLINEAR_ADVANCES };
        let flags = self.field(b"head", 16)? & !HEAD_NONLINEAR_ADVANCES | HEAD_HINTED | advances;
        self.set_field(b"head", 16, flags)?;
        self.set_limits(hinting)
    }

    /// A `gasp` that fits the largest sizes is the designer's choice, and stays.
    fn asks_for_grid_fitting(&self) -> bool {
        let last_range = self.field(b"gasp", 2).map_or(0, usize::from);
        let behaviour = self.field(b"gasp", 4 * last_range + 2);
        last_range > 0 && behaviour.is_ok_and(|behaviour| behaviour & GASP_GRID_FIT != 0)
    }

    fn set_limits(&mut self, hinting: &Hinting) -> Result<()> {
        const ZONES: u16 = 2;
        let HintLimits { twilight_points, storage, functions, instruction_definitions, stack } =
            hinting.limits;
        let programs = hinting.glyphs.iter().chain([&hinting.font_program, &hinting.pre_program]);
        let longest = programs.map(Vec::len).max().unwrap_or(0).try_into().unwrap_or(u16::MAX);
        let fields = [ZONES, twilight_points, storage, functions, instruction_definitions, stack, longest];
        (14..).step_by(2).zip(fields).try_for_each(|(offset, value)| self.set_field(b"maxp", offset, value))
    }

    fn set_glyph_programs(&mut self, hinting: &Hinting) -> Result<()> {
        let records = self.glyph_records()?;
        ensure!(records.len() == hinting.glyphs.len(), "the hints are for a font with other glyphs");
        let mut table = Vec::new();
        let mut offsets = vec![0];
        for (id, (record, instructions)) in records.into_iter().zip(&hinting.glyphs).enumerate() {
            let components = hinting.components.get(&id).map(Vec::as_slice);
            write_record(&mut table, record, instructions, components)
                .with_context(|| format!("cannot write glyph {id}"))?;
            table.resize(table.len().next_multiple_of(2), 0);
            offsets.push(u32::try_from(table.len()).context("the glyphs exceed 4 GB")?);
        }
        let is_long = table.len() / 2 > usize::from(u16::MAX);
        let locations = match is_long {
            true => offsets.into_iter().flat_map(u32::to_be_bytes).collect(),
            false => offsets.into_iter().flat_map(|offset| ((offset / 2) as u16).to_be_bytes()).collect(),
        };
        self.set(b"glyf", table);
        self.set(b"loca", locations);
        self.set_field(b"head", 50, is_long.into())
    }
}
