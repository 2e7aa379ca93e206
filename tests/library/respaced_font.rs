//! Some characters of a font as plain outlines, with other advances and positions.

use glyphfield::Font;
use glyphfield::shape::{Command, Point};
use kurbo::BezPath;
use write_fonts::FontBuilder;
use write_fonts::tables::glyf::{GlyfLocaBuilder, Glyph, SimpleGlyph};
use write_fonts::tables::hmtx::{Hmtx, LongMetric};
use write_fonts::tables::{cmap::Cmap, head::Head, hhea::Hhea, maxp::Maxp, post::Post};
use write_fonts::types::GlyphId;

/// That of the DejaVu fonts.
pub const EM: f32 = 2048.0;

/// One glyph of a new font, in font units.
pub struct Letter {
    pub character: Option<char>,
    pub name: String,
    pub outline: BezPath,
    pub advance: f32,
}

impl Letter {
    /// `bearings` gives the left and the right one in ems, from the width of the ink.
    pub fn copied(font: &Font, character: char, bearings: impl FnOnce(f32) -> [f32; 2]) -> Self {
        let path = font.outline(font.glyph_for(character).unwrap()).unwrap();
        let ink = path.bounds();
        let [left, right] = bearings(ink.x_max - ink.x_min);
        let shift = ((left - ink.x_min) * EM).round();
        let at =
            |point: Point| (f64::from((point.x * EM).round() + shift), f64::from((point.y * EM).round()));
        let mut outline = BezPath::new();
        for &command in path.commands() {
            let points: Vec<_> = command.points().map(at).collect();
            match command {
                Command::Move(..) => outline.move_to(points[0]),
                Command::Line(..) => outline.line_to(points[0]),
                Command::Close => outline.close_path(),
                _ => outline.quad_to(points[0], points[1]),
            }
        }
        let advance = ((left + ink.x_max - ink.x_min + right) * EM).round();
        Self {
            character: Some(character),
            name: format!("uni{:04X}", u32::from(character)),
            outline,
            advance,
        }
    }
}

/// Glyph 0 is blank, and the letters follow in order.
pub fn font_of_letters(letters: impl IntoIterator<Item = Letter>) -> Font {
    let letters: Vec<Letter> = letters.into_iter().collect();
    let mut outlines = GlyfLocaBuilder::new();
    outlines.add_glyph(&Glyph::Empty).unwrap();
    let mut metrics = vec![LongMetric::new(0, 0)];
    for letter in &letters {
        let glyph = SimpleGlyph::from_bezpath(&letter.outline).unwrap();
        metrics.push(LongMetric::new(letter.advance as u16, glyph.bbox.x_min));
        outlines.add_glyph(&glyph).unwrap();
    }
    let (glyf, loca, format) = outlines.build();
    let count = metrics.len() as u16;
    let mapped =
        letters.iter().zip(1..).filter_map(|(letter, id)| Some((letter.character?, GlyphId::new(id))));
    let names = [".notdef"].into_iter().chain(letters.iter().map(|letter| letter.name.as_str()));
    let head = Head { units_per_em: EM as u16, index_to_loc_format: format as i16, ..Head::default() };
    let mut builder = FontBuilder::new();
    builder.add_table(&head).unwrap();
    builder.add_table(&Maxp::new(count)).unwrap();
    builder.add_table(&Hhea { number_of_h_metrics: count, ..Hhea::default() }).unwrap();
    builder.add_table(&Hmtx::new(metrics, Vec::new())).unwrap();
    builder.add_table(&Cmap::from_mappings(mapped).unwrap()).unwrap();
    builder.add_table(&Post::new_v2(names)).unwrap();
    builder.add_table(&glyf).unwrap();
    builder.add_table(&loca).unwrap();
    Font::new(builder.build(), 0).unwrap()
}

/// `bearings` gives a character's left and right one in ems, from the width of its ink.
pub fn respaced(font: &Font, text: &str, bearings: impl Fn(char, f32) -> [f32; 2]) -> Font {
    font_of_letters(
        text.chars().map(|character| Letter::copied(font, character, |ink| bearings(character, ink))),
    )
}
