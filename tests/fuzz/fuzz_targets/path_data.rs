//! The path data of SVG prints as it was read, and becomes a field and a texture or is refused.
#![no_main]

use glyphfield::adf::{Adf, AdfOptions};
use glyphfield::field::{ExactField, Field};
use glyphfield::msdf::{Texture, TextureOptions};
use glyphfield::shape::{FillRule, Path, Point, Shape, Transform};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(path) = Path::from_svg(text) else { return };
    let Ok(shape) = Shape::new(&path, FillRule::NonZero) else { return };
    assert_eq!(Path::from_svg(&path.to_svg()).unwrap().commands().len(), path.commands().len());
    let side = shape.bounds().width().max(shape.bounds().height());
    let _ =
        Texture::new(&shape, 12, 12, &Transform::scale(8.0 / side, 8.0 / side), &TextureOptions::default());
    let field = ExactField::new(shape);
    assert!(!field.sample_at(Point::ZERO).distance.is_nan());
    let _ = Adf::new(&field, &AdfOptions::new(side / 64.0, side / 16.0));
});
