//! Puts instructions into a font, with the fields and tables that depend on them.

use super::file::describe;
use super::{Component, FontFile, HintLimits};
use anyhow::{Context, Result, ensure};
use read_fonts::TableProvider;
use write_fonts::tables::gasp::{Gasp, GaspRange, GaspRangeBehavior};
use write_fonts::tables::head::Flags;

/// Caches of what the former instructions did, and ttfautohint's record of how it made them.
const STALE_TABLES: [&super::Tag; 4] = [b"hdmx", b"LTSH", b"VDMX", b"TTFA"];
/// The largest size, in pixels per em, that has too few pixels to be worth fitting.
const LAST_UNFITTED_SIZE: u16 = 8;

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
        let maxp = describe(self.maxp(), b"maxp")?;
        ensure!(maxp.max_stack_elements().is_some(), "the maxp table is damaged");
        Ok(HintLimits::declared_in(&maxp))
    }

    /// Replaces all instructions, sets `maxp`, `gasp` and `head` for them, and drops the device tables.
    pub fn set_hinting(&mut self, hinting: &Hinting) -> Result<()> {
        self.set_glyph_programs(hinting)?;
        let values = hinting.control_values.iter().flat_map(|value| value.to_be_bytes()).collect();
        self.set(b"cvt ", values);
        self.set(b"fpgm", hinting.font_program.clone());
        self.set(b"prep", hinting.pre_program.clone());
        self.set(b"cvar", hinting.value_variations.clone());
        for tag in STALE_TABLES {
            self.remove(tag);
        }
        if !self.asks_for_grid_fitting() {
            self.set(b"gasp", write_fonts::dump_table(&grid_fitting_gasp())?);
        }
        self.edit_head(|head| {
            head.flags.insert(Flags::INSTRUCTIONS_MAY_DEPEND_ON_POINT_SIZE | Flags::FORCE_INTEGER_PPEM);
            if hinting.linear_advances {
                head.flags.remove(Flags::INSTRUCTIONS_MAY_ALTER_ADVANCE_WIDTH);
            } else {
                head.flags.insert(Flags::INSTRUCTIONS_MAY_ALTER_ADVANCE_WIDTH);
            }
        })?;
        self.set_limits(hinting)
    }

    /// A `gasp` that fits the largest sizes is the designer's choice, and stays.
    fn asks_for_grid_fitting(&self) -> bool {
        let last_range = self.gasp().ok().and_then(|gasp| gasp.gasp_ranges().last());
        last_range.is_some_and(|range| range.range_gasp_behavior().contains(GaspRangeBehavior::GASP_GRIDFIT))
    }

    /// Whether its maker's `gasp` asks for smoothing with ClearType's grid fitting at a size. The table that we give a
    /// font without one says nothing of its hints.
    pub fn asks_for_cleartype(&self, size: u16) -> bool {
        let is_ours = write_fonts::dump_table(&grid_fitting_gasp()).ok().as_deref() == self.table(b"gasp");
        let cleartype = GaspRangeBehavior::GASP_DOGRAY | GaspRangeBehavior::GASP_SYMMETRIC_GRIDFIT;
        !is_ours && self.gasp_at(size).is_some_and(|asked| asked.contains(cleartype))
    }

    pub fn asks_for_black_and_white(&self, size: u16) -> bool {
        self.gasp_at(size).is_some_and(|asked| !asked.contains(GaspRangeBehavior::GASP_DOGRAY))
    }

    fn gasp_at(&self, size: u16) -> Option<GaspRangeBehavior> {
        let range = self.gasp().ok()?.gasp_ranges().iter().find(|range| size <= range.range_max_ppem())?;
        Some(range.range_gasp_behavior())
    }

    fn set_limits(&mut self, hinting: &Hinting) -> Result<()> {
        /// The glyph's own points, and the twilight zone.
        const ZONES: u16 = 2;
        let limits = hinting.limits;
        let programs = hinting.glyphs.iter().chain([&hinting.font_program, &hinting.pre_program]);
        let longest_program = programs.map(Vec::len).max().unwrap_or(0);
        self.edit_maxp(|maxp| {
            maxp.max_zones = Some(ZONES);
            maxp.max_twilight_points = Some(limits.twilight_points);
            maxp.max_storage = Some(limits.storage);
            maxp.max_function_defs = Some(limits.functions);
            maxp.max_instruction_defs = Some(limits.instruction_definitions);
            maxp.max_stack_elements = Some(limits.stack);
            maxp.max_size_of_instructions = Some(longest_program.try_into().unwrap_or(u16::MAX));
        })
    }

    fn set_glyph_programs(&mut self, hinting: &Hinting) -> Result<()> {
        let stored = self.glyph_records()?;
        ensure!(stored.len() == hinting.glyphs.len(), "the hints are for a font with other glyphs");
        let mut records = Vec::with_capacity(stored.len());
        for (id, (record, instructions)) in stored.into_iter().zip(&hinting.glyphs).enumerate() {
            let components = hinting.components.get(&id).map(Vec::as_slice);
            let record = record.with_instructions(instructions, components);
            records.push(record.with_context(|| format!("cannot write glyph {id}"))?);
        }
        self.set_glyph_records(&records)
    }
}

/// Smooths at every size, and fits to the grid at all but the smallest.
fn grid_fitting_gasp() -> Gasp {
    let smoothing = GaspRangeBehavior::GASP_DOGRAY | GaspRangeBehavior::GASP_SYMMETRIC_SMOOTHING;
    let fitting = GaspRangeBehavior::GASP_GRIDFIT | GaspRangeBehavior::GASP_SYMMETRIC_GRIDFIT;
    let ranges =
        vec![GaspRange::new(LAST_UNFITTED_SIZE, smoothing), GaspRange::new(u16::MAX, smoothing | fitting)];
    Gasp { version: 1, num_ranges: ranges.len() as u16, gasp_ranges: ranges }
}
