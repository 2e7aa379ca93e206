//! Atlases of several fonts, with fitted sizes, paddings and grids, and without their faulty glyphs.

use crate::damaged_font::sans_with_damaged;
use crate::drawn_font::{font_of, polygon, rectangle};
use crate::reference::{Polygon, id, ids, sans};
use crate::truth::serif;
use glyphfield::atlas::{
    Atlas, AtlasFont, AtlasGlyph, AtlasOptions, Axes, Dimensions, GridOptions, Padding, Unit,
};
use glyphfield::glyphs::PackOptions;
use glyphfield::image::PixelBox;
use glyphfield::limits::MAX_CROSSINGS;
use glyphfield::msdf::{Texels, TextureKind, TextureOptions};
use glyphfield::shape::{Point, Rect, Transform};
use glyphfield::{ErrorKind, Font};
use proptest::prelude::*;
use std::cell::RefCell;

fn ascii(font: &Font) -> Vec<u32> {
    ids(font, &(' '..='~').collect::<String>())
}

fn masks() -> AtlasOptions {
    AtlasOptions::default().with_texture(TextureOptions::default().with_kind(TextureKind::Mask))
}

fn fixed(options: AtlasOptions, width: u32, height: u32) -> AtlasOptions {
    options.with_dimensions(Dimensions::Fixed).with_width(width).with_height(height)
}

fn page_size(atlas: &Atlas) -> [u32; 2] {
    [atlas.pages()[0].width(), atlas.pages()[0].height()]
}

fn scaled(rect: Rect, scale: f32) -> [f32; 4] {
    [rect.x_min, rect.y_min, rect.x_max, rect.y_max].map(|side| side * scale)
}

/// The texels between two boxes, along the axis where they are further apart.
fn gap(a: PixelBox, b: PixelBox) -> i32 {
    let along = |a_start: i32, a_length: u32, b_start: i32, b_length: u32| {
        (b_start - a_start - a_length as i32).max(a_start - b_start - b_length as i32)
    };
    along(a.left, a.width, b.left, b.width).max(along(a.top, a.height, b.top, b.height))
}

/// Each texel of the box holds the distance from the place that the record gives it.
fn assert_true_distances(atlas: &Atlas, font: &Font, scale: f32, record: &AtlasGlyph) {
    let page = &atlas.pages()[record.page as usize];
    let Texels::Floats(values) = page.texels() else { panic!("bytes") };
    let size = atlas.size() * scale;
    let truth = Polygon::new(&font.outline(record.glyph).unwrap().transformed(&Transform::scale(size, size)));
    let [left, _, _, top] = scaled(record.plane, size);
    for row in (0..record.place.height).step_by(2) {
        for column in 0..record.place.width {
            let distance = truth.distance(Point::new(left + column as f32 + 0.5, top - row as f32 - 0.5));
            let wanted = ((distance - page.range_middle()) / page.range() + 0.5).clamp(0.0, 1.0);
            let at = (record.place.top as u32 + row) * page.width() + record.place.left as u32 + column;
            assert!(
                (values[at as usize] - wanted).abs() * page.range() < 0.01,
                "{record:?} at {column}, {row}"
            );
        }
    }
}

fn any_axes() -> impl Strategy<Value = Axes> {
    prop::sample::select(&[Axes::Both, Axes::Horizontal, Axes::Vertical, Axes::None][..])
}

fn any_shape() -> impl Strategy<Value = Dimensions> {
    use Dimensions::*;
    prop::sample::select(&[Smallest, Fixed, Square, PowerOfTwo, PowerOfTwoSquare, AnySquare, EvenSquare][..])
}

fn any_padding() -> impl Strategy<Value = Padding> {
    (prop::array::uniform4(0.0f32..2.0), any::<bool>()).prop_map(|(sides, is_in_ems)| {
        let [left, bottom, right, top] = sides.map(|side| if is_in_ems { side / 32.0 } else { side });
        Padding { left, bottom, right, top, unit: if is_in_ems { Unit::Ems } else { Unit::Texels } }
    })
}

prop_compose! {
    fn any_grid()(columns in 0..4u32, shape in any_shape(), origin in any_axes()) -> GridOptions {
        let grid = GridOptions::default().with_columns(columns).with_fixed_origin(origin);
        grid.with_cell_dimensions(shape).with_cell_width(51).with_cell_height(48)
    }
}

prop_compose! {
    fn any_options()(
        size in 6.0f32..16.0,
        middle in -1.0f32..1.0,
        [fits_size, is_in_ems, shares_borders, is_single_page] in any::<[bool; 4]>(),
        inner in any_padding(),
        outer in any_padding(),
        alignment in any_axes(),
        spacing in 0..3u32,
        dimensions in any_shape(),
        grid in prop::option::of(any_grid()),
    ) -> AtlasOptions {
        let unit = if is_in_ems { 1.0 / 16.0 } else { 1.0 };
        let texture = TextureOptions::default().with_kind(TextureKind::Sdf).with_is_float(true);
        let most = if dimensions == Dimensions::Fixed { [199, 650] } else { [8192; 2] };
        AtlasOptions::default()
            .with_size(size)
            .with_fits_size(fits_size)
            .with_texture(texture.with_range(3.0 * unit).with_range_middle(middle * unit))
            .with_range_unit(if is_in_ems { Unit::Ems } else { Unit::Texels })
            .with_inner_padding(inner)
            .with_outer_padding(outer)
            .with_alignment(alignment)
            .with_spacing(spacing)
            .with_shares_borders(shares_borders)
            .with_is_single_page(is_single_page)
            .with_dimensions(dimensions)
            .with_width(most[0])
            .with_height(most[1])
            .with_grid(grid)
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_layout_has_room_for_its_glyphs_and_true_distances_in_it(options in any_options()) {
        let fonts = [sans(), serif()];
        let glyphs = [ids(&fonts[0], "W_ j.\"-"), ids(&fonts[1], "Ag")];
        let sources = [AtlasFont::new(&fonts[0], &glyphs[0]), AtlasFont::new(&fonts[1], &glyphs[1]).with_scale(1.5)];
        let atlas = Atlas::from_fonts(&sources, &options).unwrap();
        prop_assert_eq!(atlas.glyphs().len(), 9);
        prop_assert!(atlas.size() >= options.size && (options.fits_size || atlas.size() == options.size));
        prop_assert!(atlas.grid().is_none_or(|grid| !grid.is_cut));
        let [width, height] = page_size(&atlas);
        let inked: Vec<&AtlasGlyph> = atlas.glyphs().iter().filter(|glyph| !glyph.place.is_empty()).collect();
        let shares = options.shares_borders && options.spacing == 0 && options.grid.is_none();
        for (index, record) in inked.iter().enumerate() {
            let place = record.place;
            prop_assert!(place.left >= 0 && place.left as u32 + place.width <= width);
            prop_assert!(place.top >= 0 && place.top as u32 + place.height <= height);
            for other in inked[..index].iter().filter(|other| other.page == record.page) {
                prop_assert!(gap(place, other.place) >= options.spacing as i32 - i32::from(shares));
            }

            let AtlasFont { font, scale, .. } = sources[record.font as usize];
            let plane = scaled(record.plane, atlas.size() * scale);
            let ink = scaled(font.outline(record.glyph).unwrap().bounds(), atlas.size() * scale);
            let texels = |padding: Padding| {
                let unit = if padding.unit == Unit::Ems { atlas.size() } else { 1.0 };
                [padding.left, padding.bottom, padding.right, padding.top].map(|side| side * unit)
            };
            let page = &atlas.pages()[0];
            for side in 0..4 {
                let margin = if side < 2 { ink[side] - plane[side] } else { plane[side] - ink[side] };
                let padding = texels(options.inner_padding)[side] + texels(options.outer_padding)[side];
                let spare = margin - (0.5 * page.range() - page.range_middle() + padding + 0.5);
                let has_side = |axes: Axes| if side % 2 == 0 { axes.has_x() } else { axes.has_y() };
                let is_aligned = has_side(options.alignment);
                // An origin that is both shared and aligned may take up to half a texel from the largest glyph.
                let least = if is_aligned && options.grid.is_some_and(|grid| has_side(grid.fixed_origin)) { -0.5 } else { 0.0 };
                prop_assert!(spare > least - 0.01, "side {side} of {record:?} has {spare} to spare");
                let most = if is_aligned { 1.0 } else { 0.5 };
 prop_assert!(options.grid.is_some() || spare < most);
                prop_assert!(!is_aligned || (plane[side] - plane[side].round()).abs() < 0.001);
            }
            if let Some(grid) = atlas.grid() {
                prop_assert!(!grid.fixed_origin.has_x() || (grid.origin.x + plane[0]).abs() < 0.001);
                prop_assert!(!grid.fixed_origin.has_y() || (grid.origin.y - plane[3]).abs() < 0.001);
            }
        }
        for record in [inked[0], inked[7]] {
            let AtlasFont { font, scale, .. } = sources[record.font as usize];
            assert_true_distances(&atlas, font, scale, record);
        }
    }
}

#[test]
fn a_fitted_size_fills_the_page_that_the_least_size_needs() {
    let font = sans();
    let glyphs = ascii(&font);
    let options =
        masks().with_dimensions(Dimensions::PowerOfTwoSquare).with_size(24.0).with_is_single_page(true);
    let plain = Atlas::new(&font, &glyphs, &options).unwrap();
    let fitted = Atlas::new(&font, &glyphs, &options.with_fits_size(true)).unwrap();
    assert_eq!((page_size(&plain), page_size(&fitted)), ([256; 2], [256; 2]));
    let filled: u32 = fitted.glyphs().iter().map(|glyph| glyph.place.width * glyph.place.height).sum();
    assert!(filled > 256 * 256 * 92 / 100, "{filled} texels at {}", fitted.size());

    let larger = fixed(options, 256, 256).with_size(1.05 * fitted.size());
    let error = Atlas::new(&font, &glyphs, &larger).unwrap_err();
    assert!(error.to_string().contains("of 94 glyphs do not fit on a page of 256 x 256"), "{error}");
    assert_eq!(Atlas::new(&font, &glyphs, &larger.with_is_single_page(false)).unwrap().pages().len(), 2);
}

#[test]
fn a_size_is_fitted_to_a_box_whose_ink_is_known() {
    // Half an em, two texels of range on each side and one for sampling fill 105 texels at 200 to the em.
    let font = font_of(&[rectangle(0, 0, 512, 256)]);
    let options = AtlasOptions::default().with_size(1.0).with_fits_size(true).with_alignment(Axes::None);
    let cell = GridOptions::default()
        .with_cell_dimensions(Dimensions::Fixed)
        .with_cell_width(105)
        .with_cell_height(99);
    for options in [fixed(options, 105, 300), options.with_grid(Some(cell))] {
        let size = Atlas::new(&font, &[0], &options).unwrap().size();
        assert!((199.8..200.01).contains(&size), "{size}");
    }
    let spaces = Atlas::new(&sans(), &ids(&sans(), " "), &options).unwrap();
    assert_eq!(spaces.size(), 1.0);
}

#[test]
fn a_box_holds_a_mitre_up_to_its_limit() {
    // The apex is 2 atan(1/8) wide, so its mitre is the root of 65 times as long as the range outside.
    let font = font_of(&[polygon(&[(0, 0), (128, 1024), (256, 0)])]);
    for (limit, wanted) in [(1.0, 1.0), (3.0, 3.0), (20.0, 65f32.sqrt())] {
        let options = AtlasOptions::default().with_miter_limit(limit).with_alignment(Axes::None);
        let plane = Atlas::new(&font, &[0], &options).unwrap().glyphs()[0].plane;
        let spare = plane.y_max * 32.0 - (32.0 + 2.0 * wanted + 0.5);
        assert!((-0.01..0.5).contains(&spare), "{spare} at {limit}");
    }
}

#[test]
fn a_grid_keeps_the_order_of_its_list_across_pages() {
    let font = sans();
    let glyphs = ids(&font, "ba bcdef");
    let cells = GridOptions::default()
        .with_cell_dimensions(Dimensions::Fixed)
        .with_cell_width(30)
        .with_cell_height(40);
    let atlas = Atlas::new(&font, &glyphs, &fixed(masks(), 100, 80).with_grid(Some(cells))).unwrap();
    let places = |letter: char| -> Vec<[i32; 3]> {
        let records = atlas.records(0, id(&font, letter)).iter();
        records.map(|record| [record.page as i32, record.place.left, record.place.top]).collect()
    };
    assert_eq!(places('b'), [[0, 0, 0], [0, 60, 0]]);
    assert_eq!([places('a'), places('c'), places('f')].concat(), [[0, 30, 0], [0, 0, 40], [1, 0, 0]]);
    let grid = atlas.grid().unwrap();
    assert_eq!((grid.columns, grid.rows, grid.is_cut), (3, 2, false));

    let with =
        |cells: GridOptions| Atlas::new(&font, &glyphs, &fixed(masks(), 100, 80).with_grid(Some(cells)));
    assert!(with(cells.with_cell_height(20)).unwrap().grid().unwrap().is_cut);
    for cells in [cells.with_columns(4), cells.with_cell_height(81), cells.with_cell_width(1)] {
        assert_eq!(with(cells).unwrap_err().kind(), ErrorKind::LimitExceeded);
    }
}

#[test]
fn options_out_of_range_are_refused() {
    let font = sans();
    let usual = AtlasOptions::default();
    let no_cell = GridOptions::default().with_cell_dimensions(Dimensions::Fixed);
    for options in [
        usual.with_inner_padding(Padding::uniform(f32::NAN, Unit::Ems)),
        usual.with_outer_padding(Padding::uniform(1e9, Unit::Texels)),
        usual.with_miter_limit(-1.0),
        usual.with_grid(Some(no_cell)),
        usual.with_fits_size(true).with_size(0.0),
        usual.with_range_unit(Unit::Ems).with_texture(usual.texture.with_range(0.0)),
        usual.with_texture(usual.texture.with_range_middle(f32::INFINITY)),
    ] {
        assert_eq!(
            Atlas::new(&font, &[36], &options).unwrap_err().kind(),
            ErrorKind::InvalidArgument,
            "{options:?}"
        );
    }
    for scale in [0.0, f32::NAN, 1000.0] {
        let outcome = Atlas::from_fonts(&[AtlasFont::new(&font, &[36]).with_scale(scale)], &usual);
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
    assert_eq!(Atlas::from_fonts(&[], &usual).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn faulty_glyphs_are_named_or_left_out_of_an_atlas() {
    // Each upright bar crosses each level one four times. That is found only when the glyph is drawn.
    let bars = (MAX_CROSSINGS / 4).isqrt() as i16 + 1;
    let lattice = (0..bars).flat_map(|bar| {
        let side = 8 * bar + 2;
        [rectangle(side, 0, side + 4, 8 * bars), rectangle(0, side, 8 * bars, side + 4)]
    });
    let intricate = font_of(&lattice.collect::<Vec<_>>());
    let damaged = Font::new(sans_with_damaged('x'), 0).unwrap();
    let glyphs = ids(&damaged, "xy");
    let sources = [AtlasFont::new(&intricate, &[0]), AtlasFont::new(&damaged, &glyphs)];
    let options = AtlasOptions::default().with_threads(2);
    let error = Atlas::from_fonts(&sources, &options).unwrap_err();
    assert!(error.to_string().starts_with("glyph 91 (U+0078, x): "), "{error}");

    let atlas = Atlas::from_fonts(&sources, &options.with_skips_faulty_glyphs(true)).unwrap();
    let skipped: Vec<_> =
        atlas.skipped().iter().map(|each| (each.font, each.glyph, each.error.kind())).collect();
    assert_eq!(skipped, [(0, 0, ErrorKind::LimitExceeded), (1, glyphs[0], ErrorKind::BadFont)]);
    assert_eq!(
        atlas.glyphs().iter().map(|each| (each.font, each.glyph)).collect::<Vec<_>>(),
        [(1, glyphs[1])]
    );
}

#[test]
fn a_pack_without_a_faulty_glyph_has_the_others() {
    let font = Font::new(sans_with_damaged('V'), 0).unwrap();
    let glyphs = ids(&font, "AVY");
    let error = font.pack(&glyphs, &PackOptions::default()).unwrap_err();
    assert!(error.to_string().starts_with("glyph 57 (U+0056, V): "), "{error}");

    let faulty = RefCell::new(Vec::new());
    let options = PackOptions::default().with_skips_faulty_glyphs(true);
    let note = |glyph, fault: Option<&_>| faulty.borrow_mut().extend(fault.map(|_| glyph));
    let bytes = font
        .pack_with_report(&glyphfield::glyphs::PackSelection::default().with_glyphs(&glyphs), &options, &note)
        .unwrap();
    assert_eq!(faulty.into_inner(), [glyphs[1]]);
    assert_eq!(bytes, font.pack(&ids(&font, "AY"), &PackOptions::default()).unwrap());
}
