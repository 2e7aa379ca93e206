//! Field buffers, read as docs/gpu.md lays them out. tests/corpus draws them with the real shaders.

use crate::reference::{Polygon, id, ids, points, sans, seeded, tangled_path};
use crate::truth::serif;
use glyphfield::ErrorKind;
use glyphfield::glyphs::PackOptions;
use glyphfield::gpu::{FIELD_ROW_WORDS, FieldBuffer, FieldBufferOptions};
use glyphfield::limits::MAX_BUFFER_CURVES;
use glyphfield::shape::{FillRule, Path, Point, Shape};
use proptest::prelude::*;

type Place = [f64; 2];

fn halves(word: u32) -> Place {
    [f64::from(word & 0xFFFF), f64::from(word >> 16)]
}

fn along([start, control, end]: [Place; 3], t: f64) -> Place {
    [0, 1].map(|axis| (1.0 - t) * ((1.0 - t) * start[axis] + 2.0 * t * control[axis]) + t * t * end[axis])
}

/// The signed distance that a field's cell gives, from its curves as fine polylines.
fn read(record: &[u32], point: Point) -> f32 {
    const PIECES: u32 = 48;
    let [left, bottom, step] = [0, 1, 2].map(|word| f64::from(f32::from_bits(record[word])));
    let [x, y] = [(f64::from(point.x) - left) / step, (f64::from(point.y) - bottom) / step];
    let [columns, rows] = halves(record[5]);
    let side = f64::from(record[6]);
    let column = ((x / side).floor() + 1.0).clamp(0.0, columns - 1.0);
    let row = ((y / side).floor() + 1.0).clamp(0.0, rows - 1.0);
    let cell = 9 + (row * columns + column) as usize;
    let mut is_inside = record[cell] & 1 == 1;
    let mut least = f64::INFINITY;
    for entry in record[cell] >> 1..record[cell + 1] >> 1 {
        let first = record[7] as usize + halves(record[entry as usize / 2])[entry as usize % 2] as usize;
        let curve = [0, 1, 2].map(|point| halves(record[first + point]));
        for end in [curve[0], curve[2]] {
            is_inside ^= end[0] > (column - 1.0) * side + 0.5 && end[1] > y;
        }
        for piece in 0..PIECES {
            let [from, to] = [piece, piece + 1].map(|end| along(curve, f64::from(end) / f64::from(PIECES)));
            let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
            is_inside ^= (from[1] > y) != (to[1] > y) && from[0] + (y - from[1]) * dx / dy > x;
            let t = (((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
            least = least.min((from[0] + t * dx - x).hypot(from[1] + t * dy - y));
        }
    }
    (if is_inside { least * step } else { -least * step }) as f32
}

/// The largest error of a shape's field. Beyond the range only the sign has to be right.
fn worst_error(shape: &Shape, range: f32, places: &[Point]) -> f32 {
    let mut buffer = FieldBuffer::new(&FieldBufferOptions::default().with_range(range)).unwrap();
    // A field that does not start at zero shows an offset that counts from the wrong place.
    buffer.add(&sans(), id(&sans(), 'l')).unwrap();
    let Some(field) = buffer.add_shape(shape).unwrap() else { return 0.0 };
    let truth = Polygon::new(&shape.to_path());
    let error = |&point: &Point| {
        let found = read(&buffer.words()[field as usize..], point);
        (found.clamp(-range, range) - truth.distance(point).clamp(-range, range)).abs()
    };
    places.iter().map(error).fold(0.0, f32::max)
}

#[test]
fn cells_give_the_true_distance_of_glyphs() {
    let places = [points(200, -0.1, 0.8), points(50, -1.5, 2.5)].concat();
    for (font, range) in [(sans(), 1.0), (serif(), 0.04)] {
        for glyph in ids(&font, "@&%gW.i-8Œ") {
            let error = worst_error(&font.shape(glyph).unwrap(), range, &places);
            assert!(error < 1e-4, "glyph {glyph} is off by {error}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn cells_give_the_true_distance_of_any_path(path in tangled_path()) {
        // The second lot lie level with the path's points.
        let level = points(60, -0.2, 1.2).into_iter().map(|point| Point::new(point.x, (8.0 * point.y).round() / 8.0));
        let places: Vec<Point> = points(100, -0.4, 1.4).into_iter().chain(level).collect();
        let error = worst_error(&Shape::new(&path, FillRule::EvenOdd).unwrap(), 0.5, &places);
        prop_assert!(error < 2e-4, "{} in {}", error, path.to_svg());
    }
}

#[test]
fn a_field_is_stored_once_and_never_moves() {
    let font = sans();
    let mut buffer = FieldBuffer::default();
    assert_eq!(buffer.add(&font, id(&font, ' ')), Ok(None));
    assert!(buffer.rows().is_empty());
    assert_eq!(buffer.add(&font, id(&font, 'a')), Ok(Some(0)));
    let first = buffer.words().to_vec();
    assert_eq!(buffer.add(&font, id(&font, 'a')), Ok(Some(0)));
    assert_eq!(buffer.add_shape(&font.shape(id(&font, 'a')).unwrap()), Ok(Some(0)));
    assert_eq!(buffer.add(&serif(), id(&font, 'a')), Ok(Some(first.len() as u32)));
    (1..40).for_each(|glyph| _ = buffer.add(&font, glyph).unwrap());
    assert!(buffer.words().starts_with(&first) && buffer.rows().starts_with(buffer.words()));
    assert_eq!(buffer.rows().len(), buffer.words().len().next_multiple_of(FIELD_ROW_WORDS));
}

/// A row of separate teeth.
fn saw(teeth: usize) -> Shape {
    let mut path = Path::new();
    for left in (0..teeth).map(|tooth| tooth as f32 / teeth as f32) {
        let right = left + 0.5 / teeth as f32;
        path.move_to((left, 0.0)).line_to((right, 0.0)).line_to((right, 0.001)).close();
    }
    Shape::new(&path, FillRule::NonZero).unwrap()
}

#[test]
fn the_most_intricate_outline_that_is_allowed_is_right() {
    let places: Vec<Point> =
        points(100, 0.0, 1.0).into_iter().map(|point| Point::new(point.x, 0.002 * point.y)).collect();
    assert!(worst_error(&saw(MAX_BUFFER_CURVES / 3), 0.1, &places) < 3e-5);
}

#[test]
fn what_cannot_be_encoded_is_refused_and_leaves_the_buffer_as_it_was() {
    let font = sans();
    let packed = glyphfield::Font::new(font.pack(&[40], &PackOptions::default()).unwrap(), 0).unwrap();
    let mut buffer = FieldBuffer::default();
    assert_eq!(buffer.add(&packed, 40).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(buffer.add(&font, font.glyph_count()).unwrap_err().kind(), ErrorKind::NotFound);
    assert_eq!(
        buffer.add_shape(&saw(MAX_BUFFER_CURVES / 3 + 1)).unwrap_err().kind(),
        ErrorKind::LimitExceeded
    );
    assert!(buffer.words().is_empty());
    for range in [0.0, -1.0, f32::NAN, 1e9] {
        let refused = FieldBuffer::new(&FieldBufferOptions::default().with_range(range));
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
}
