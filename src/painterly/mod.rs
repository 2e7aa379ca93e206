//! Painterly drawing of any field: contour lines, hatching and brush marks.
//!
//! Every mark is a continuous function of the distances round it, and nothing is kept between calls. So marks hold still
//! where the field does, and grow, turn and fade as it changes.
//!
//! ```
//! use glyphfield::image::{Image, PixelBox, PixelFormat};
//! use glyphfield::painterly::{MarkKind, Marks, draw_marks};
//! use glyphfield::{Font, shape::Point};
//!
//! let font = Font::new(dejavu::sans::regular(), 0)?;
//! let field = font.field(font.glyph_for('a').unwrap_or(0))?;
//! let ripples = Marks::new(MarkKind::Contours).with_outer(-0.2).with_inner(0.0);
//! let mut image = Image::new(PixelBox::new(0, 0, 200, 200), PixelFormat::Grey8)?;
//! draw_marks(&*field, &[ripples], 200.0, Point::new(40.0, 155.0), &mut image.canvas())?;
//! # Ok::<(), glyphfield::Error>(())
//! ```

mod brush;
mod edge;
mod lines;
mod marks;
mod nearest;
mod relief;
mod sheet;

pub use marks::{MarkKind, Marks};

use crate::design::exact_form;
use crate::error::{Result, ensure};
use crate::field::Field;
use crate::image::Canvas;
use crate::limits::MAX_MARK_SETS;
use crate::render::{Pen, RenderOptions};
use crate::shape::Point;
use marks::Style;
use relief::Relief;
use sheet::Sheet;

/// Draws each set of marks in turn, over what is on the canvas. They share the work of measuring the field.
///
/// `size` is the pixels in one of the field's units, and its origin is drawn at `position`.
pub fn draw_marks(
    field: &dyn Field,
    marks: &[Marks],
    size: f32,
    position: Point,
    canvas: &mut Canvas<'_>,
) -> Result<()> {
    let options = RenderOptions::new(size);
    options.check()?;
    Pen::check(position)?;
    let count = marks.len();
    ensure!(
        count <= MAX_MARK_SETS,
        LimitExceeded,
        "{count} sets of marks are past the limit of {MAX_MARK_SETS}"
    );
    let mut styles = marks.iter().map(|marks| Style::new(marks, size)).collect::<Result<Vec<_>>>()?;
    styles.retain(Style::shows);

    let info = field.info();
    let pen = Pen::new(position, &options);
    let sheet_for = |style: &Style| Sheet::new(info.bounds, size, style.reach(), pen, canvas.clip());
    let passes: Vec<_> = styles.iter().filter_map(|style| Some((style, sheet_for(style)?))).collect();
    let Some(needed) =
        passes.iter().map(|(style, sheet)| sheet.area().grown(style.margin())).reduce(|a, b| a.union(b))
    else {
        return Ok(());
    };
    let relief = if info.is_bound || info.range.is_finite() {
        Relief::new(&*exact_form(field)?, size, pen, needed)?
    } else {
        Relief::new(field, size, pen, needed)?
    };
    passes.iter().try_for_each(|(style, sheet)| match style.kind {
        MarkKind::Contours | MarkKind::Hatching => lines::draw(style, &relief, sheet, canvas),
        MarkKind::Brush => brush::draw(style, &relief, sheet, canvas),
    })
}
