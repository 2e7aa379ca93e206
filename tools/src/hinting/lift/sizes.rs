//! Runs a font's shared programs, `fpgm` and `prep`, to make the sizes at which its glyphs are hinted.

use crate::hinting::interpreter::{Font, Programs, Size, Version};
use anyhow::Result;

/// A font's shared programs, set to forgive bad references as rasterisers do.
pub(super) fn lenient_programs(font: &Font) -> Programs {
    Programs { lenient: true, ..font.programs() }
}

/// Version 35 of the interpreter is used because it lets instructions move points along both axes.
pub(super) fn prepare_sizes(programs: &Programs, sizes: &[u16]) -> Result<Vec<Size>> {
    let mut prepared = Vec::with_capacity(sizes.len());
    for &size in sizes {
        prepared.push(Size::new(programs, size, Version::V35)?);
    }
    Ok(prepared)
}
