//! msdf-atlas-gen's CSV, which has a line of numbers for each glyph and no heading.

use super::{Bounds, Description};

/// The columns are the font's index if there are several, the code, the advance, four sides in ems, four sides in
/// texels, and the page if there are several. Sides run from the least x and y to the greatest.
pub fn layout_csv(fonts: &[Description<'_>], is_top_down: bool) -> Vec<u8> {
    let ascending = |bounds: Bounds| match is_top_down {
        true => Bounds { bottom: bounds.top, top: bounds.bottom, ..bounds }.sides(),
        false => bounds.sides(),
    };
    let mut text = String::new();
    for font in fonts {
        for (code, glyph) in font.glyphs() {
            let quad = font.quad(glyph, is_top_down).unwrap_or_default();
            let lengths = [font.scale * glyph.advance]
                .into_iter()
                .chain(ascending(quad.plane))
                .chain(ascending(quad.texels));
            let mut cells = Vec::new();
            cells.extend((fonts.len() > 1).then(|| font.index.to_string()));
            cells.push(code.to_string());
            cells.extend(lengths.map(|length| length.to_string()));
            cells.extend((font.atlas.pages().len() > 1).then(|| glyph.page.to_string()));
            text += &cells.join(",");
            text.push('\n');
        }
    }
    text.into_bytes()
}
