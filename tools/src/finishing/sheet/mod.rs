//! Reads a photograph or a scan of rows of characters.
//!
//! 1. `paper` takes out the lighting and `ruling` the printed lines, which leaves the darkness of the ink.
//! 2. `blots` finds its connected patches, and `view` the camera's angles, which level them into a `page` of shapes.
//! 3. `bands` finds the rows, and `row` pairs their shapes with the characters of the `text`.
//! 4. `remarks` and `picture` tell what did not fit. If all did, `cutting` traces each glyph.

mod bands;
mod blots;
mod cutting;
mod likeness;
mod lone;
mod page;
mod paper;
mod picture;
mod plane;
mod remarks;
mod row;
mod ruling;
mod text;
mod view;

pub use lone::trace_lone_glyph;
pub use remarks::{Remarks, counted};
pub use text::{Rows, parse_rows};

use super::drawings::{Batch, Drawing, Footing, Ink, Models};
use anyhow::{Result, ensure};
use bands::Matching;
use blots::Inking;
use cutting::Cutter;
use glyphfield::image::Image;
use kurbo::Rect;
use page::{Group, Page, Shape};
use paper::Paper;
use plane::Plane;
use rayon::prelude::*;
use view::{FEWEST_LETTERS, View};

/// A sheet whose cost is less than this for each character is surely the right way up.
const CONVINCING_COST: f64 = 1.7;
/// Another way up must cost less than this share of the first.
const TURNING_SHARE: f64 = 0.8;
/// Writing with a smaller cap height, in pixels, gives lumpy outlines.
const LEAST_GOOD_CAP_HEIGHT: f64 = 20.0;

/// A picture whose shapes have been paired with its text, as far as they could be.
pub struct Sheet {
    pub remarks: Remarks,
    paper: Paper,
    inking: Inking,
    view: View,
    shapes: Vec<Shape>,
    cap_height: f64,
    matching: Matching,
}

impl Sheet {
    /// Fails only if the picture shows no writing. Without `ink`, its colour is found out.
    pub fn read(image: &Image, text: &Rows, ink: Option<Ink>) -> Result<Self> {
        ensure!(image.width().min(image.height()) >= 8, "the picture is too small to hold writing");
        let characters = text.concat();
        let models = Models::new(characters.iter().copied())?;
        let mut paper = Paper::new(Plane::from_image(image), characters.len(), ink);
        ruling::remove_ruling(&mut paper, characters.len());
        let inking = Inking::find_smoothly(&mut paper, characters.len())?;
        let mut best = Self::matched(paper, inking, text, &models);

        // A phone that points straight down cannot tell which way up it is.
        let mut to_beat = TURNING_SHARE * best.matching.cost;
        let mut turned: Option<Paper> = None;
        for _ in 1..4 {
            if best.matching.cost < CONVINCING_COST * characters.len() as f64 {
                break;
            }
            let paper = turned.as_ref().unwrap_or(&best.paper).turned();
            turned = Some(paper.clone());
            let Ok(inking) = Inking::find(&paper, characters.len()) else { continue };
            let sheet = Self::matched(paper, inking, text, &models);
            if sheet.matching.cost < to_beat {
                to_beat = sheet.matching.cost;
                best = sheet;
            }
        }
        Ok(best)
    }

    fn matched(paper: Paper, inking: Inking, text: &Rows, models: &Models) -> Self {
        let characters = text.concat();
        let letters = characters.iter().filter(|character| character.is_alphanumeric()).count();
        let glyphs = &inking.blots[..inking.blots.len().min(characters.len())];
        let read = |roll| {
            let view = View::find(&paper, glyphs, letters, roll);
            let page = Page::new(&inking, &view, &characters, models);
            (Matching::new(&page, text), page, view)
        };
        let (mut matching, mut page, mut view) = read(None);
        // A few glyphs may line up by chance, until it is known which of them descend or float.
        if letters < FEWEST_LETTERS {
            (matching, page, view) = read(Some(matching.roll(&page, view.roll())));
        }
        let mut remarks = Remarks::new(&page, &matching, text);
        let Page { shapes, cap_height, .. } = page;
        if cap_height < LEAST_GOOD_CAP_HEIGHT {
            remarks.doubts.push(format!(
                "capitals are only {cap_height:.0} pixels tall; a larger picture gives better outlines"
            ));
        }
        Self { remarks, paper, inking, view, shapes, cap_height, matching }
    }

    fn bounds_of(&self, group: &Group) -> Rect {
        group
            .shapes
            .iter()
            .map(|&shape| self.shapes[shape].bounds)
            .reduce(|all, next| all.union(next))
            .unwrap_or_default()
    }

    /// Traces its glyphs. `tolerance` is how far their outlines may stray, in cap heights.
    pub fn drawings(&self, tolerance: f64) -> Result<Batch> {
        let darkness = &self.paper.darkness;
        let cutter = Cutter {
            darkness,
            inking: &self.inking,
            view: &self.view,
            cap_height: self.cap_height,
            tolerance,
        };
        let mut rows = Vec::new();
        for row in self.matching.rows.iter().flatten() {
            let blot = |&shape: &usize| &self.inking.blots[self.shapes[shape].blot];
            let glyph = |(character, group): (char, &Group)| {
                (character, Vec::from_iter(group.shapes.iter().map(blot)), self.bounds_of(group))
            };
            let glyphs: Vec<_> = row.glyphs().map(glyph).collect();
            let drawings = glyphs.into_par_iter().map(|(character, blots, bounds)| {
                let outline = cutter.trace(&blots, bounds)?;
                ensure!(!outline.is_empty(), "{character} is too faint or too small to be traced");
                Ok(Drawing { character, outline, advance: None })
            });
            rows.push(drawings.collect::<Vec<_>>().into_iter().collect::<Result<_>>()?);
        }
        Ok(Batch { rows, footing: Footing::Written })
    }
}
