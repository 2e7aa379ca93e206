//! Makes a font of the caller's own fields, by writing them as a pack.
//!
//! Each field is traced to a shape if it is not exact, and that shape's adaptive field is stored.

use super::packing::{PackOptions, stored_field};
use crate::design::exact_form;
use crate::error::{Result, check_range, ensure};
use crate::field::SharedField;
use crate::font::FontMetrics;
use crate::hint::Script;
use crate::limits::MAX_PACKED_FIELD_EMS;
use crate::memory;
use crate::pack::{Catalogue, Contents, FieldSection, PackedGlyph};

/// The usual thickness of an underline and a strike-through, in ems.
const RULE_THICKNESS: f32 = 0.05;

/// Writes a `.gfld` pack from characters, each with its field and advance in ems. [`Font`](super::Font) opens it.
///
/// Glyphs are numbered from 1 in the order of their characters. The pack has no hints and no kerning, and its
/// line is as tall as its ink.
pub fn pack_fields(glyphs: &[(char, SharedField, f32)], options: &PackOptions) -> Result<Vec<u8>> {
    let version = options.check()?;
    ensure!(
        !options.compact,
        InvalidArgument,
        "a compact pack is made from a font's outlines, not from fields"
    );
    let mut glyphs = memory::collect(glyphs)?;
    glyphs.sort_unstable_by_key(|&&(character, ..)| character);
    ensure!(
        glyphs.array_windows().all(|[(character, ..), (next, ..)]| character != next),
        InvalidArgument,
        "a character is given twice"
    );
    let metrics = FontMetrics {
        units_per_em: 1000,
        underline_position: -2.0 * RULE_THICKNESS,
        underline_thickness: RULE_THICKNESS,
        strike_position: 6.0 * RULE_THICKNESS,
        strike_thickness: RULE_THICKNESS,
        ..FontMetrics::default()
    };
    let mut catalogue = Catalogue { metrics, ..Catalogue::default() };
    let mut fields = FieldSection::default();
    // Glyph 0, which stands for missing characters, has no outline.
    fields.push(&[])?;
    catalogue.glyphs.push(PackedGlyph { id: 0, advance: 0.5, script: Script::Other });
    for (id, &(character, ref field, advance)) in (1..).zip(glyphs) {
        check_range("an advance", advance, 0.0, MAX_PACKED_FIELD_EMS)?;
        let bounds = field.info().bounds;
        check_range(
            "a glyph's reach from its origin, in ems,",
            bounds.magnitude(),
            0.0,
            MAX_PACKED_FIELD_EMS,
        )?;
        let shape = exact_form(&**field)?.shape().clone();
        fields.push(&stored_field(shape, options, version)?)?;
        memory::push(&mut catalogue.glyphs, PackedGlyph { id, advance, script: Script::Other })?;
        memory::push(&mut catalogue.characters, (character, id))?;
        let metrics = &mut catalogue.metrics;
        metrics.ascender = metrics.ascender.max(bounds.y_max);
        metrics.descender = metrics.descender.min(bounds.y_min);
        match character {
            'x' => metrics.x_height = bounds.y_max,
            'H' => metrics.cap_height = bounds.y_max,
            _ => {}
        }
    }
    ensure!(catalogue.metrics.line_height() > 0.0, NoOutline, "none of these fields has ink");
    Contents { version, catalogue, fields, ..Contents::default() }.write()
}
