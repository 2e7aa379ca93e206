//! Fits a font's glyphs to one size as FreeType would, ready for the library to fill.
//!
//! The interpreter places the points. Grey follows FreeType's default, version 40, and black and white follows version
//! 35, which also moves points and advances sideways. Advances are whole pixels in both, as FreeType's are when it hints.

use super::drawable::{ONLY_GLYPH, drawable};
use crate::hinting::interpreter::{Font, Machine, Outline, PIXEL, Programs, Size, Version};
use crate::hinting::typeface::flatten;
use crate::sfnt::{Glyph, HintLimits};
use glyphfield::image::PixelBox;
use glyphfield::render::{PixelMode, RenderOptions};
use glyphfield::shape::Point;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Rendering {
    Grey,
    BlackAndWhite,
}

impl Rendering {
    pub const ALL: [Self; 2] = [Self::Grey, Self::BlackAndWhite];

    pub fn name(self) -> &'static str {
        match self {
            Self::Grey => "Grey",
            Self::BlackAndWhite => "Black and white",
        }
    }

    pub fn mode(self) -> PixelMode {
        match self {
            Self::Grey => PixelMode::Grey,
            Self::BlackAndWhite => PixelMode::Mono,
        }
    }

    fn version(self) -> Version {
        match self {
            Self::Grey => Version::V40,
            Self::BlackAndWhite => Version::V35,
        }
    }
}

/// A size in pixels per em, and how it is drawn.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Strike {
    pub size: u16,
    pub rendering: Rendering,
}

/// A glyph as read from its font, once for all sizes.
pub(super) struct LoadedGlyph {
    outline: Outline,
    /// The same, with any components joined into one simple glyph.
    pub flat: Glyph,
}

impl LoadedGlyph {
    pub fn new(font: &Font, id: u16) -> Option<Self> {
        let outline = font.outline(id).ok()?;
        Some(Self { flat: flatten(&outline), outline })
    }
}

/// A glyph at one strike.
pub(super) struct ScaledGlyph {
    /// It holds only this glyph.
    pub font: glyphfield::Font,
    pub options: RenderOptions,
    /// The pixels that it can touch, from its origin, with y down.
    pub ink: PixelBox,
    /// In whole pixels.
    pub advance: i32,
}

pub(super) struct Scaler {
    programs: Programs,
    is_hinting: bool,
    /// The strikes asked for so far. One is absent if the font's shared programs fail there.
    prepared: HashMap<Strike, Option<Size>>,
    machine: Machine,
}

impl Scaler {
    fn new(programs: Programs, is_hinting: bool) -> Self {
        Self { programs, is_hinting, prepared: HashMap::new(), machine: Machine::default() }
    }

    /// Runs no instructions. Advances are still rounded, so that unhinted and hinted text line up.
    pub fn unhinted(font: &Font) -> Self {
        Self::new(Programs::new(&[], &[], &[], font.units_per_em(), HintLimits::default()), false)
    }

    /// Forgives nothing, so that a fault in our own instructions shows.
    pub fn strict(font: &Font) -> Self {
        Self::new(font.programs(), true)
    }

    /// Forgives bad references, as rasterisers do.
    pub fn lenient(font: &Font) -> Self {
        Self::new(Programs { lenient: true, ..font.programs() }, true)
    }

    /// Gives nothing if a program fails, or the outline is past the library's limits. Neither may stop the report.
    pub fn scale(&mut self, glyph: &LoadedGlyph, strike: Strike) -> Option<ScaledGlyph> {
        self.programs.is_monochrome = strike.rendering == Rendering::BlackAndWhite;
        let prepare = || Size::new(&self.programs, strike.size, strike.rendering.version()).ok();
        let size = self.prepared.entry(strike).or_insert_with(prepare).as_ref()?;
        let points = if self.is_hinting {
            self.machine.hint(size, &glyph.outline).ok()?
        } else {
            self.machine.unhinted(size, &glyph.outline)
        };
        let font = drawable(&glyph.flat, points, strike.size.checked_mul(PIXEL as u16)?)?;
        let options = RenderOptions::new(strike.size.into()).with_mode(strike.rendering.mode());
        let ink = font.pixel_box(ONLY_GLYPH, &options, Point::new(0.0, 0.0)).ok()?;
        let advance = self.machine.advance().saturating_add(PIXEL / 2).div_euclid(PIXEL);
        Some(ScaledGlyph { font, options, ink, advance })
    }
}
