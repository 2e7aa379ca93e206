//! Turns one item into glyphs, from left to right. Their positions are offsets from the pen.
//!
//! HarfRust shapes a font file's text, and a pack's is mapped character by character. Computed kerning and the rounding
//! of hinted advances are applied afterwards.

use super::items::{Item, is_invisible};
use super::{LayoutGlyph, LayoutOptions};
use crate::error::{Result, error, optional};
use crate::glyphs::{Font, KerningSource};
use crate::kern::Kerner;
use crate::memory;
use crate::render::{Hinting, RenderOptions};
use crate::shape::{Point, Transform};
use harfrust::{Buffer, Direction, Feature, Language, ShapeOptions, ShapePlan, Tag};

/// Scripts whose letters join, which spacing would tear apart.
const JOINING: [&[u8; 4]; 9] =
    [b"Arab", b"Syrc", b"Mong", b"Nkoo", b"Mand", b"Adlm", b"Deva", b"Beng", b"Guru"];
/// A tab reaches the next multiple of this many ems.
const TAB_EMS: f32 = 2.0;
/// What the shaper takes for a character that becomes up to three glyphs, in buffers that grow by doubling.
const SHAPING_BYTES: usize = 240;

/// A font's index, a direction and a script.
type PlanKey = (usize, Direction, Option<harfrust::Script>);

pub(super) struct Shaper<'a> {
    text: &'a str,
    fonts: &'a [Font],
    options: &'a LayoutOptions<'a>,
    /// Without the transform, which applies to the finished layout.
    render: RenderOptions,
    /// Advances and offsets are whole pixels.
    pub is_on_grid: bool,
    features: Vec<Feature>,
    language: Option<Language>,
    plans: Vec<(PlanKey, ShapePlan)>,
    buffer: Buffer,
}

impl<'a> Shaper<'a> {
    pub fn new(
        text: &'a str,
        fonts: &'a [Font],
        render: &RenderOptions,
        options: &'a LayoutOptions<'a>,
    ) -> Result<Self> {
        memory::check_room(options.features.len() + options.language.len(), SHAPING_BYTES)?;
        let unspaceable = [b"liga", b"clig"].into_iter().filter(|_| options.letter_spacing != 0.0);
        let mut features: Vec<Feature> = unspaceable.map(|tag| Feature::new(Tag::new(tag), 0, ..)).collect();
        for written in options.features.split(',').map(str::trim).filter(|written| !written.is_empty()) {
            features.push(written.parse().map_err(|_| {
                error!(InvalidArgument, "{written:?} is not a feature such as smcp, -liga or salt=2")
            })?);
        }
        Ok(Self {
            text,
            fonts,
            options,
            render: RenderOptions { transform: Transform::IDENTITY, ..*render },
            is_on_grid: render.fitted_axes().x,
            features,
            language: Language::new(options.language),
            plans: Vec::new(),
            buffer: Buffer::new(),
        })
    }

    /// The advance of a tab that comes `pen` into its line.
    pub fn tab_after(&self, pen: f32) -> f32 {
        let width = (TAB_EMS * self.render.size).round().max(1.0);
        width - pen % width
    }

    /// Appends an item's glyphs.
    pub fn shape(&mut self, item: &Item, glyphs: &mut Vec<LayoutGlyph>) -> Result<()> {
        let font = &self.fonts[item.font];
        let first = glyphs.len();
        let common = LayoutGlyph {
            font: item.font as u32,
            cluster: item.text.start as u32,
            is_right_to_left: item.level.is_rtl(),
            ..LayoutGlyph::default()
        };
        if item.is_tab {
            let glyph = font.glyph_for(' ').unwrap_or(0);
            let tab = LayoutGlyph { glyph, advance: self.tab_after(0.0), is_hidden: true, ..common };
            return memory::push(glyphs, tab);
        }
        let kerner = font.kerner_for(self.options.kerning)?;
        match font.typeface() {
            Some(typeface) => self.shape_with_tables(item, typeface, common, glyphs)?,
            None => self.map_characters(item, common, glyphs)?,
        }
        let shaped = &mut glyphs[first..];
        if let Some(kerner) = kerner {
            add_automatic_kerning(kerner, self.render.size, shaped)?;
        }
        if self.is_on_grid {
            self.fit_to_grid(font, shaped)?;
        } else if font.may_draw_pictures(&self.render) {
            self.take_strikes_advances(font, shaped)?;
        }
        if self.options.letter_spacing != 0.0
            && item.script.is_none_or(|script| !JOINING.contains(&&script.tag().to_be_bytes()))
        {
            let spacing = if self.is_on_grid {
                self.options.letter_spacing.round()
            } else {
                self.options.letter_spacing
            };
            for cluster in shaped
                .chunk_by_mut(|a, b| a.cluster == b.cluster)
                .filter(|cluster| cluster.iter().any(|glyph| glyph.advance != 0.0))
            {
                cluster[cluster.len() - 1].advance += spacing;
            }
        }
        Ok(())
    }

    fn shape_with_tables(
        &mut self,
        item: &Item,
        typeface: &crate::font::Typeface,
        common: LayoutGlyph,
        glyphs: &mut Vec<LayoutGlyph>,
    ) -> Result<()> {
        let direction = if item.level.is_rtl() { Direction::RightToLeft } else { Direction::LeftToRight };
        memory::check_room(self.text[item.text.clone()].chars().count(), SHAPING_BYTES)?;
        let buffer = &mut self.buffer;
        buffer.clear();
        for (offset, character) in
            self.text[item.text.clone()].char_indices().filter(|entry| !entry.1.is_control())
        {
            buffer.push(character.into(), (item.text.start + offset) as u32);
        }
        buffer.set_pre_context(&self.text[..item.text.start]);
        buffer.set_post_context(&self.text[item.text.end..]);
        buffer.set_direction(direction);
        buffer.set_script(item.script);
        buffer.set_language(self.language.clone());

        let mut features = self.features.clone();
        if matches!(self.options.kerning, KerningSource::None | KerningSource::Optical) {
            features.push(Feature::new(Tag::new(b"kern"), 0, ..));
        }
        let font = typeface.for_shaping();
        let key = (item.font, direction, item.script);
        let plan = self.plans.iter().position(|plan| plan.0 == key).unwrap_or_else(|| {
            self.plans.push((
                key,
                ShapePlan::new(&font, direction, item.script, self.language.as_ref(), &features),
            ));
            self.plans.len() - 1
        });
        harfrust::shape(
            &font,
            buffer,
            ShapeOptions::new().plan(Some(&self.plans[plan].1)).features(&features),
        )
        .map_err(|cause| error!(BadFont, "the text cannot be shaped with this font: {cause}"))?;

        let scale = self.render.size / typeface.units_per_em();
        memory::reserve(glyphs, buffer.glyph_infos().len())?;
        glyphs.extend(buffer.glyph_infos().iter().zip(buffer.glyph_positions()).map(|(info, place)| {
            LayoutGlyph {
                glyph: info.glyph_id,
                cluster: info.cluster,
                position: Point::new(place.x_offset as f32, -(place.y_offset as f32)) * scale,
                advance: place.x_advance as f32 * scale,
                ..common
            }
        }));
        Ok(())
    }

    /// A pack has no shaping tables, only characters, advances and kerning.
    fn map_characters(&self, item: &Item, common: LayoutGlyph, glyphs: &mut Vec<LayoutGlyph>) -> Result<()> {
        let font = &self.fonts[item.font];
        let first = glyphs.len();
        let size = self.render.size;
        for (offset, character) in
            self.text[item.text.clone()].char_indices().filter(|entry| !is_invisible(entry.1))
        {
            let glyph = font.glyph_for(character).unwrap_or(0);
            let advance = font.advance(glyph).unwrap_or(0.5) * size;
            memory::push(
                glyphs,
                LayoutGlyph { glyph, cluster: (item.text.start + offset) as u32, advance, ..common },
            )?;
        }
        if item.level.is_rtl() {
            glyphs[first..].reverse();
        } else if self.options.kerning != KerningSource::None {
            for second in first + 1..glyphs.len() {
                glyphs[second - 1].advance +=
                    font.packed_kerning(glyphs[second - 1].glyph, glyphs[second].glyph) * size;
            }
        }
        Ok(())
    }

    /// Swaps the designed advance of each glyph for that of its bitmap, if it has one. What shaping added is kept.
    fn take_strikes_advances(&self, font: &Font, glyphs: &mut [LayoutGlyph]) -> Result<()> {
        for glyph in glyphs.iter_mut().filter(|glyph| glyph.advance != 0.0) {
            if let Some(advance) =
                font.picture_traits(glyph.glyph, &self.render).and_then(|traits| traits.advance)
            {
                glyph.advance += (advance - font.advance(glyph.glyph)?) * self.render.size;
            }
        }
        Ok(())
    }

    /// Swaps each glyph's designed advance for its hinted one. What shaping added, less what auto-hinting did to
    /// the space between two glyphs, is rounded and kept.
    fn fit_to_grid(&self, font: &Font, glyphs: &mut [LayoutGlyph]) -> Result<()> {
        let is_drawn = |glyph: u32| {
            font.picture_traits(glyph, &self.render).is_some() || font.check_drawable(glyph).is_ok()
        };
        let is_compensated =
            font.chosen_hinting(self.render.hinting) == Hinting::Full && !font.metrics().is_monospaced;
        let mut next_left_change = 0.0;
        for glyph in glyphs.iter_mut().rev() {
            glyph.position.x = glyph.position.x.round();
            glyph.advance = match font.advance(glyph.glyph) {
                Ok(designed) if glyph.advance != 0.0 && is_drawn(glyph.glyph) => {
                    // Figures keep equal advances, so that columns of them line up.
                    let is_figure =
                        self.text[glyph.cluster as usize..].starts_with(|first: char| first.is_ascii_digit());
                    let changes = match is_compensated && !is_figure {
                        true => optional(font.glyph_metrics(glyph.glyph, &self.render))?,
                        false => None,
                    };
                    let widened = changes.map_or(0.0, |own| own.right_bearing_change + next_left_change);
                    next_left_change = changes.map_or(0.0, |own| own.left_bearing_change);
                    font.hinted_advance(glyph.glyph, &self.render)?
                        + (glyph.advance - designed * self.render.size - widened).round()
                }
                _ => glyph.advance.round(),
            };
        }
        Ok(())
    }
}

/// Kerns each glyph that takes up room against the next such, so that marks stay with their letters.
fn add_automatic_kerning(kerner: &Kerner, size: f32, glyphs: &mut [LayoutGlyph]) -> Result<()> {
    let spacing = memory::collect((0..glyphs.len()).filter(|&index| glyphs[index].advance != 0.0))?;
    let ids = memory::collect(spacing.iter().map(|&index| glyphs[index].glyph))?;
    for (pair, kern) in spacing.windows(2).zip(kerner.try_run(&ids)?) {
        glyphs[if glyphs[pair[0]].is_right_to_left { pair[0] } else { pair[1] - 1 }].advance += kern * size;
    }
    Ok(())
}
