//! Filled outlines as an SVG picture.

use crate::formats::rounding::rounded_path;
use glyphfield::shape::{Path, Transform};
use std::fmt::Write;

/// An outline in pixels, with y up from the picture's bottom.
pub struct Fill {
    pub path: Path,
    /// Red, green, blue and alpha, not premultiplied.
    pub color: [u8; 4],
}

pub fn encode(width: u32, height: u32, fills: &[Fill]) -> String {
    let flip = Transform { dy: height as f32, ..Transform::scale(1.0, -1.0) };
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n"
    );
    for Fill { path, color } in fills {
        let [red, green, blue, alpha] = *color;
        if path.commands().is_empty() || alpha == 0 {
            continue;
        }
        let opacity = match alpha {
            u8::MAX => String::new(),
            _ => format!(" fill-opacity=\"{:.3}\"", f32::from(alpha) / 255.0),
        };
        let data = rounded_path(&path.transformed(&flip)).to_svg();
        let _ = writeln!(text, "<path fill=\"#{red:02x}{green:02x}{blue:02x}\"{opacity} d=\"{data}\"/>");
    }
    text + "</svg>\n"
}
