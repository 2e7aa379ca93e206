//! The italic angle of a variable font.

use crate::ruled_font::plain_font;
use glyphfield::Font;
use read_fonts::types::{F2Dot14, Fixed, NameId, Tag};
use write_fonts::tables::avar::{Avar, AxisValueMap, SegmentMaps};
use write_fonts::tables::fvar::{AxisInstanceArrays, Fvar, VariationAxisRecord};

#[test]
fn the_italic_angle_is_the_value_that_was_asked_for_under_avar() {
    let [least, default, most] = [-20, 0, 10].map(Fixed::from_i32);
    let axis = VariationAxisRecord::new(Tag::new(b"slnt"), least, default, most, 0, NameId::new(256));
    let bends = [(-1.0, -1.0), (-0.5, -0.2), (0.0, 0.0), (0.25, 0.75), (1.0, 1.0)];
    let map = bends.map(|(from, to)| AxisValueMap::new(F2Dot14::from_f32(from), F2Dot14::from_f32(to)));
    let mut builder = plain_font();
    builder.add_table(&Fvar::new(AxisInstanceArrays::new(vec![axis], Vec::new()))).unwrap();
    builder.add_table(&Avar::new(vec![SegmentMaps::new(map.to_vec())])).unwrap();
    let font = Font::new(builder.build(), 0).unwrap();
    for asked in [-20.0, -14.0, -10.0, -3.0, 0.0, 1.0, 6.0, 10.0] {
        let angle = font.with_axes(&[("slnt", asked)]).unwrap().metrics().italic_angle;
        assert!((angle - asked).abs() < 0.01, "{angle} for {asked}");
    }
}
