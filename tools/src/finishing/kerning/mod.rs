//! Kerning as a font's `GPOS` table, a feature file, UFO kerning, CSV and a report.

mod fea;
mod gpos;
mod lookups;
mod names;
mod report;
mod subtables;
mod table;
mod ufo;

pub use fea::feature_file;
pub use gpos::kerned_font;
pub use names::{GlyphNames, csv};
pub use report::report;
pub use table::KerningTable;
pub use ufo::kern_ufo;
