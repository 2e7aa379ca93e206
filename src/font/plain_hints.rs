//! A short cut for the font's own hints on a [plain](super::plain_glyphs) TrueType glyph, through our own interpreter.
//!
//! It takes about half the general scaler's time, and gives its points. The exception is a move along a diagonal, where
//! ours keeps to FreeType's rounding and to its rule for vectors at nearly a right angle. It is strict, so a program that
//! does anything wrong or unusual leaves its glyph to the scaler, which knows how to forgive it.

use super::plain_glyphs::Sides;
use super::{HintTarget, OwnHints};
use crate::interpreter::fixed::{PIXEL, UNIT_SCALE, nearest_pixel, scaled};
use crate::interpreter::{ClearType, GlyphProgram, HintLimits, Node, Point, Programs, Scratch, Size, Work};
use crate::shape::QuadraticOutline;
use read_fonts::TableProvider;
use read_fonts::tables::gasp::GaspRangeBehavior;
use read_fonts::tables::head::Flags;
use read_fonts::types::F2Dot14;

/// Fonts with longer programs or more room than this are left to the scaler, so that no memory need be asked for.
const MOST_PROGRAM_BYTES: usize = 1 << 16;
const MOST_VALUES: usize = 1 << 11;
/// Without a `gasp` table, ClearType smooths in both directions above this size.
const LAST_UNSMOOTHED_SIZE: u16 = 20;

/// The working memory for hinting a glyph.
#[derive(Default)]
pub(super) struct HintScratch {
    machine: Scratch,
    last_points: Vec<u16>,
}

impl HintScratch {
    /// A glyph and all its components share one limit on their work.
    #[inline]
    pub fn start_glyph(&mut self) {
        self.machine.work = Work::default();
    }
}

/// A glyph whose contours are the last of an outline.
pub(super) struct Unfitted<'a> {
    pub code: &'a [u8],
    pub first_contour: usize,
    pub sides: Sides,
    /// Its points and its sides are then those of hinted components, and not in font units.
    pub is_composite: bool,
}

/// A font at its default instance, prepared for one size.
pub(super) struct PlainHints {
    size: Size,
    is_smooth: bool,
    /// Whether `hdmx` may overrule the advances that its hints give.
    has_device_advances: bool,
}

impl PlainHints {
    /// Runs the font's programs. It gives `None` if they fail, or if the font is not to be hinted at this size.
    pub fn new(font: &skrifa::Font, hints: OwnHints) -> Option<Self> {
        let tables = font.tables();
        let maxp = tables.maxp().ok()?;
        let limits = HintLimits::declared_in(&maxp);
        let [fpgm, prep] = [tables.fpgm(), tables.prep()].map(Result::unwrap_or_default);
        let cvt = tables.cvt().unwrap_or_default();
        let most_values = cvt.len().max(limits.twilight_points.max(limits.storage).into());
        if fpgm.len().max(prep.len()) > MOST_PROGRAM_BYTES || most_values > MOST_VALUES {
            return None;
        }
        let wants_whole_size = tables.head().ok()?.flags().contains(Flags::FORCE_INTEGER_PPEM);
        let exact_size = hints.size * PIXEL as f32;
        let size =
            if wants_whole_size { nearest_pixel(exact_size.round() as i32) } else { exact_size as i32 };
        let ppem = u16::try_from(nearest_pixel(size) / PIXEL).ok().filter(|&ppem| ppem > 0)?;

        let gasp = tables.gasp().ok().filter(|gasp| gasp.version() >= 1);
        let range =
            gasp.and_then(|gasp| gasp.gasp_ranges().iter().find(|range| ppem <= range.range_max_ppem()));
        let asks_for = |flag| range.map(|range| range.range_gasp_behavior().contains(flag));
        let has_programs = maxp.max_size_of_instructions().is_some_and(|bytes| bytes > 0);
        let is_fitted = asks_for(GaspRangeBehavior::GASP_SYMMETRIC_GRIDFIT).unwrap_or(has_programs);
        let cleartype = (hints.target != HintTarget::Mono).then(|| ClearType {
            is_grey: hints.target == HintTarget::Grey,
            has_vertical_stripes: hints.target == HintTarget::VerticalLcd,
            is_symmetric: asks_for(GaspRangeBehavior::GASP_SYMMETRIC_SMOOTHING)
                .unwrap_or(ppem > LAST_UNSMOOTHED_SIZE),
            has_fine_columns: true,
        });
        if cleartype.is_some() && !is_fitted {
            return None;
        }

        let cvt: Vec<i16> = cvt.iter().map(|value| value.get()).collect();
        let programs = Programs {
            coordinates: vec![F2Dot14::ZERO; tables.fvar().map_or(0, |fvar| fvar.axis_count().into())],
            cleartype,
            highest_function: MOST_VALUES as u16,
            ..Programs::new(fpgm, prep, &cvt, font.units_per_em(), limits)
        };
        let size = Size::fractional(programs, size).ok().filter(Size::is_hinted)?;
        Some(Self {
            has_device_advances: tables.hdmx().is_ok() && !size.ignores_x(),
            is_smooth: cleartype.is_some(),
            size,
        })
    }

    /// A component's offset in 1/64 pixel. Only black and white rounds it in x.
    pub fn offset(&self, offset: [i32; 2], is_rounded: bool) -> [i32; 2] {
        let [x, y] = offset.map(|part| self.size.scale(part));
        match (is_rounded, self.is_smooth) {
            (false, _) => [x, y],
            (true, true) => [x, nearest_pixel(y)],
            (true, false) => [nearest_pixel(x), nearest_pixel(y)],
        }
    }

    /// Moves a glyph's points to their places in 1/64 pixel, and gives its sides there.
    pub fn fit(
        &self,
        glyph: Unfitted<'_>,
        points: &mut QuadraticOutline,
        scratch: &mut HintScratch,
    ) -> Option<Sides> {
        let HintScratch { machine, last_points } = scratch;
        let (earlier_ends, ends) = points.ends.split_at(glyph.first_contour);
        let first = earlier_ends.last().map_or(0, |&end| end);
        let own = first as usize..*ends.last()? as usize;
        last_points.clear();
        last_points.extend(ends.iter().map(|&end| (end - first - 1) as u16));

        let scale = if glyph.is_composite { UNIT_SCALE } else { self.size.scale(UNIT_SCALE) };
        let node =
            |x: i32, y: i32| Node::new(Point::new(scaled(x, scale), scaled(y, scale)), Point::new(x, y));
        let (xs, ys) = (&mut points.xs[own.clone()], &mut points.ys[own.clone()]);
        machine.glyph.clear();
        machine.glyph.extend(xs.iter().zip(&*ys).map(|(&x, &y)| node(x, y)));
        // The two points for vertical metrics are left out. The rare program that uses them therefore fails.
        for side in glyph.sides {
            let mut phantom = node(side, 0);
            phantom.current.x = nearest_pixel(phantom.current.x);
            machine.glyph.push(phantom);
        }
        let program = GlyphProgram { code: glyph.code, last_points, is_composite: glyph.is_composite };
        let ran = self.size.run(machine, &program, None).ok().filter(|ran| !ran.has_flipped_points)?;

        let (nodes, phantoms) = machine.glyph.split_at(own.len());
        for ((x, y), node) in xs.iter_mut().zip(ys).zip(nodes) {
            [*x, *y] = [node.current.x, node.current.y];
        }
        Some([0, 1].map(|side| {
            if ran.ignored_x { scaled(glyph.sides[side], scale) } else { phantoms[side].current.x }
        }))
    }

    /// A glyph's advance in pixels, from that between its sides. It is `None` if the scaler may know better.
    pub fn rounded_advance(&self, advance: i32) -> Option<f32> {
        (!self.has_device_advances).then(|| (nearest_pixel(advance) / PIXEL) as f32)
    }
}
