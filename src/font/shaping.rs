//! Turns characters into glyphs by a font's own tables, with HarfRust.
//!
//! Preparing the tables for one way of writing takes longer than shaping a caption, so a font keeps its last few plans.

use super::Typeface;
use super::words::Words;
use crate::error::{Result, error};
use crate::memory;
use crate::shape::Point;
use harfrust::{Buffer, Direction, Feature, Language, Script, ShapeOptions, ShapePlan, ShaperFont};
use skrifa::GlyphId;
use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// What the shaper takes for a character that becomes up to three glyphs, in buffers that grow by doubling.
pub(crate) const SHAPING_BYTES: usize = 240;
/// Plans that a font keeps. A page of mixed scripts and features uses a handful.
const KEPT_PLANS: usize = 16;

/// One glyph of a shaped text. Lengths are in font units until the layout scales them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ShapedGlyph {
    pub glyph: u32,
    /// The byte offset of the first character that it shows.
    pub cluster: u32,
    /// Along the line.
    pub advance: f32,
    /// From the pen: along the line, and then towards the next line.
    pub offset: Point,
    /// If the text is cut before its cluster, both parts must be shaped again.
    pub is_tied: bool,
}

/// Everything besides the characters that decides how they are shaped.
#[derive(Clone, Copy)]
pub(crate) struct Writing<'a> {
    pub direction: Direction,
    pub script: Option<Script>,
    pub language: &'a str,
    pub features: &'a [Feature],
}

/// A font's tables, prepared for one [`Writing`].
pub(super) struct Plan {
    /// No other plan of the font has it.
    pub serial: u64,
    pub prepared: ShapePlan,
    pub features: Vec<Feature>,
    pub language: String,
    /// Whether its rules keep within words, once that has been asked.
    pub keeps_within_words: OnceLock<bool>,
    /// A word has been seen to move the space after it.
    pub moves_spaces: AtomicBool,
}

impl Plan {
    fn serves(&self, writing: &Writing<'_>) -> bool {
        (self.prepared.direction(), self.prepared.script()) == (writing.direction, writing.script)
            && self.language == writing.language
            && self.features == writing.features
    }
}

/// What a font remembers from one text to the next. It never changes a result.
#[derive(Default)]
pub(super) struct ShapingMemory {
    /// The newest is first.
    plans: Mutex<Vec<Arc<Plan>>>,
    pub words: Mutex<Words>,
}

impl Typeface {
    /// Appends the glyphs of a part of `text`, from left to right or from the top. Letters join those beside the part.
    pub fn shape(
        &self,
        text: &str,
        part: Range<usize>,
        writing: &Writing<'_>,
        buffer: &mut Buffer,
        glyphs: &mut Vec<ShapedGlyph>,
    ) -> Result<()> {
        let plan = self.plan(writing)?;
        if self.shape_by_words(&text[part.clone()], part.start, &plan, buffer, glyphs)? {
            return Ok(());
        }
        self.shape_whole(text, part, &plan, buffer, glyphs)
    }

    /// The same by this font's tables alone. The shaper's questions about characters and metrics go to `answers`.
    pub(super) fn shape_through(
        &self,
        answers: &dyn harfrust::FontFuncs,
        text: &str,
        part: Range<usize>,
        writing: &Writing<'_>,
        buffer: &mut Buffer,
        glyphs: &mut Vec<ShapedGlyph>,
    ) -> Result<()> {
        let font = ShaperFont::new(&self.font).with_font_funcs(Some(answers));
        shape_in(&font, text, part, &*self.plan(writing)?, buffer, glyphs)
    }

    pub(super) fn for_shaping(&self) -> ShaperFont<'_, '_> {
        let own_lookup = self.old_charmap().map(|_| self as &dyn harfrust::FontFuncs);
        ShaperFont::new(&self.font).with_font_funcs(own_lookup)
    }

    fn plan(&self, writing: &Writing<'_>) -> Result<Arc<Plan>> {
        let mut plans = self.shaping.plans.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(plan) = plans.iter().find(|plan| plan.serves(writing)) {
            return Ok(plan.clone());
        }
        memory::check_room_to_keep((writing.features.len() + writing.language.len()) * SHAPING_BYTES)?;
        let &Writing { direction, script, language, features } = writing;
        let plan = Arc::new(Plan {
            serial: plans.first().map_or(0, |newest| newest.serial + 1),
            prepared: ShapePlan::new(
                &self.font,
                direction,
                script,
                Language::new(language).as_ref(),
                features,
            ),
            features: features.to_vec(),
            language: language.to_owned(),
            keeps_within_words: OnceLock::new(),
            moves_spaces: AtomicBool::new(false),
        });
        plans.truncate(KEPT_PLANS - 1);
        plans.insert(0, plan.clone());
        Ok(plan)
    }

    pub(super) fn shape_whole(
        &self,
        text: &str,
        part: Range<usize>,
        plan: &Plan,
        buffer: &mut Buffer,
        glyphs: &mut Vec<ShapedGlyph>,
    ) -> Result<()> {
        shape_in(&self.for_shaping(), text, part, plan, buffer, glyphs)
    }
}

fn shape_in(
    font: &ShaperFont<'_, '_>,
    text: &str,
    part: Range<usize>,
    plan: &Plan,
    buffer: &mut Buffer,
    glyphs: &mut Vec<ShapedGlyph>,
) -> Result<()> {
    let count = text[part.clone()].chars().count();
    memory::check_room(count, SHAPING_BYTES)?;
    buffer.clear();
    buffer.reserve(count);
    for (offset, character) in text[part.clone()].char_indices().filter(|entry| !entry.1.is_control()) {
        buffer.push(character.into(), (part.start + offset) as u32);
    }
    buffer.set_pre_context(&text[..part.start]);
    buffer.set_post_context(&text[part.end..]);
    buffer.set_direction(plan.prepared.direction());
    buffer.set_script(plan.prepared.script());
    buffer.set_language(Language::new(&plan.language));
    let options = ShapeOptions::new().plan(Some(&plan.prepared)).features(&plan.features);
    harfrust::shape(font, buffer, options)
        .map_err(|cause| error!(BadFont, "the text cannot be shaped with this font: {cause}"))?;

    let is_vertical = plan.prepared.direction() == Direction::TopToBottom;
    let shaped = buffer.glyph_infos().iter().zip(buffer.glyph_positions()).map(|(info, place)| {
        let [right, down] = [place.x_offset as f32, -(place.y_offset as f32)];
        ShapedGlyph {
            glyph: info.glyph_id,
            cluster: info.cluster,
            advance: if is_vertical { -(place.y_advance as f32) } else { place.x_advance as f32 },
            offset: if is_vertical { Point::new(down, -right) } else { Point::new(right, down) },
            is_tied: info.unsafe_to_break(),
        }
    });
    memory::extend(glyphs, shaped)
}

impl harfrust::FontFuncs for Typeface {
    fn nominal_glyph(&self, _: &ShaperFont<'_, '_>, code: u32) -> Option<GlyphId> {
        self.glyph_for(char::from_u32(code)?).map(GlyphId::new)
    }
}
