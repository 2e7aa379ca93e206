//! The work behind the browser editor, and the project files that it saves.
//!
//! A [`Project`] holds drawings, which are lists of parts: curves, pen strokes, and other drawings put in place. `ink`
//! combines a drawing's parts into one outline, `margins` spaces those, and `compile` makes a font of them. The same font
//! is set as a `proof` while the designer works, and is written out by `export`.

mod compile;
mod contour;
mod export;
mod field_view;
mod import;
mod ink;
mod layout;
mod margins;
mod project;
mod proof;
mod stroke;
mod validation;

pub use contour::{Contour, Insertion, Node, contours_of, path_of};
pub use export::{Progress, export_pack, export_svg, export_truetype, export_ufo};
pub use field_view::{FieldView, view_field};
pub use import::{Import, SheetReading, import_font, import_sheet};
pub use ink::{InkCache, Inker};
pub use project::{Glyph, Id, Nib, Part, Project, Shape};
pub use proof::{Proof, ProofRequest, set_proof};
pub use stroke::{PenSample, Stroke};
