//! Turns one item into glyphs, with their advances and their offsets from the pen in pixels.
//!
//! The font shapes the text, unless it is a pack without rules. Computed kerning, the rounding of hinted
//! advances, synthetic styles and letter spacing are applied afterwards.

use super::LayoutOptions;
use super::items::{Item, Kind};
use super::scripts::{is_invisible, is_joined};
use super::spans::{SLANT, Setting, Styles};
use crate::error::{Result, error, optional};
use crate::font::{SHAPING_BYTES, ShapedGlyph, Writing};
use crate::glyphs::{Font, FontShaper, KerningSource, PictureKind};
use crate::memory;
use crate::render::{Hinting, RenderOptions};
use crate::shape::{Point, Transform};
use harfrust::{Buffer, Direction, Feature, Tag};

/// The ligatures that spaced letters do without.
const OPTIONAL_LIGATURES: [&[u8; 4]; 2] = [b"liga", b"clig"];
/// The height of an ideograph's middle, in ems. Synthetic italic keeps it on a column's centre line.
const IDEOGRAPH_MIDDLE: f32 = 0.38;

pub(super) struct Shaper<'a> {
    styles: &'a Styles,
    options: &'a LayoutOptions<'a>,
    /// Without the transform, which applies to the finished layout.
    render: RenderOptions,
    /// Advances and offsets are whole pixels.
    pub is_on_grid: bool,
    layout_features: Vec<Feature>,
    /// Those of the item at hand.
    features: Vec<Feature>,
    buffer: Buffer,
}

fn parse_features(list: &str, features: &mut Vec<Feature>) -> Result<()> {
    memory::check_room(list.len(), SHAPING_BYTES)?;
    for written in list.split(',').map(str::trim).filter(|written| !written.is_empty()) {
        features.push(written.parse().map_err(|_| {
            error!(InvalidArgument, "{written:?} is not a feature such as smcp, -liga or salt=2")
        })?);
    }
    Ok(())
}

fn turned_off(tag: &[u8; 4]) -> Feature {
    Feature::new(Tag::new(tag), 0, ..)
}

impl<'a> Shaper<'a> {
    pub fn new(styles: &'a Styles, render: &RenderOptions, options: &'a LayoutOptions<'a>) -> Result<Self> {
        let mut layout_features = Vec::new();
        parse_features(options.features, &mut layout_features)?;
        // A span's mistake is reported even if its text is cut off.
        styles.all.iter().try_for_each(|style| parse_features(&style.setting.features, &mut Vec::new()))?;
        Ok(Self {
            styles,
            options,
            render: RenderOptions { transform: Transform::IDENTITY, ..*render },
            is_on_grid: render.fitted_axes().x && options.path.is_none(),
            layout_features,
            features: Vec::new(),
            buffer: Buffer::new(),
        })
    }

    /// Rounds a length if the layout is on the grid.
    pub fn snapped(&self, length: f32) -> f32 {
        if self.is_on_grid { length.round() } else { length }
    }

    /// Appends the glyphs of an item of `text`, in the order of the text. A tab's advance is left for its line to set.
    pub fn shape(&mut self, text: &str, item: &Item, glyphs: &mut Vec<ShapedGlyph>) -> Result<()> {
        let font = &self.styles.fonts[item.font];
        let setting = self.styles.setting(item.style);
        if matches!(item.kind, Kind::Tab | Kind::InlineBox) {
            let length =
                |room: super::InlineBox| if self.options.is_vertical() { room.height } else { room.width };
            let blank = ShapedGlyph {
                glyph: font.glyph_for(' ').unwrap_or(0),
                cluster: item.text.start as u32,
                advance: setting.inline_box.map_or(0.0, length),
                offset: Point::new(0.0, -setting.baseline_shift),
                is_tied: false,
            };
            return memory::push(glyphs, blank);
        }
        let first = glyphs.len();
        let spacing = if is_joined(item.script) { 0.0 } else { setting.letter_spacing };
        match font.shaper()? {
            Some(shaper) => {
                self.choose_features(shaper, setting, spacing)?;
                self.apply_rules(shaper, text, item, glyphs)?;
            }
            None => self.map_characters(text, item, glyphs)?,
        }
        let shaped = &mut glyphs[first..];
        let is_reversed = item.kind == Kind::Letters && item.level.is_rtl();
        if item.kind == Kind::Letters {
            self.fit_advances(text, item, shaped)?;
        } else {
            shaped.iter_mut().for_each(|glyph| glyph.advance = self.snapped(glyph.advance));
        }
        if setting.is_bold {
            self.widen(item, is_reversed, shaped);
        }
        if spacing != 0.0 {
            add_letter_spacing(self.snapped(spacing), shaped);
        }
        self.move_offsets(item, shaped);
        if is_reversed {
            shaped.reverse();
        }
        Ok(())
    }

    fn apply_rules(
        &mut self,
        shaper: FontShaper<'_>,
        text: &str,
        item: &Item,
        glyphs: &mut Vec<ShapedGlyph>,
    ) -> Result<()> {
        let font = &self.styles.fonts[item.font];
        let setting = self.styles.setting(item.style);
        let first = glyphs.len();
        let direction = match item.kind {
            Kind::Upright => Direction::TopToBottom,
            _ if item.level.is_rtl() => Direction::RightToLeft,
            _ => Direction::LeftToRight,
        };
        let language = if setting.language.is_empty() { self.options.language } else { &setting.language };
        let writing = Writing { direction, script: item.script, language, features: &self.features };
        shaper.shape(text, item.text.clone(), &writing, &mut self.buffer, glyphs)?;
        let scale = setting.size / shaper.units_per_em();
        for glyph in &mut glyphs[first..] {
            glyph.advance *= scale;
            glyph.offset = glyph.offset * scale;
        }
        let FontShaper::Pack(pack) = shaper else { return Ok(()) };
        // New text can take a saved cache's rules to a glyph that it lacks, although it has each character's own.
        let is_listed = |character: char| is_invisible(character) || font.glyph_for(character).is_some();
        if glyphs[first..].iter().any(|shaped| shaped.glyph != 0 && font.advance(shaped.glyph).is_err())
            && text[item.text.clone()].chars().all(is_listed)
        {
            glyphs.truncate(first);
            return self.map_characters(text, item, glyphs);
        }
        let saved = shaper.saved_kerning(self.options.kerning);
        let is_by_pairs =
            saved.is_some() || (!pack.rules().kerns && self.options.kerning != KerningSource::None);
        if is_by_pairs && item.kind == Kind::Letters {
            let kern = |&[left, right]: &[u32; 2]| match saved {
                Some(pairs) => pairs
                    .binary_search_by_key(&[left, right], |pair| [pair.left, pair.right])
                    .map_or(0.0, |place| pairs[place].value),
                None => font.packed_kerning(left, right),
            };
            let kerns = |ids: &[u32]| memory::collect(ids.array_windows().map(kern));
            add_pair_kerning(kerns, setting.size, item.level.is_rtl(), &mut glyphs[first..])?;
            glyphs[first..].iter_mut().for_each(|glyph| glyph.is_tied = true);
        }
        Ok(())
    }

    fn choose_features(
        &mut self,
        shaper: FontShaper<'_>,
        setting: &Setting,
        letter_spacing: f32,
    ) -> Result<()> {
        self.features.clear();
        if letter_spacing != 0.0 {
            self.features.extend(OPTIONAL_LIGATURES.map(turned_off));
        }
        memory::extend(&mut self.features, self.layout_features.iter().copied())?;
        parse_features(&setting.features, &mut self.features)?;
        // A pack computes no kerning, and keeps what it was made with.
        let is_replaced = match shaper {
            FontShaper::File(_) => self.options.kerning == KerningSource::Optical,
            FontShaper::Pack(_) => shaper.saved_kerning(self.options.kerning).is_some(),
        };
        if is_replaced || self.options.kerning == KerningSource::None {
            self.features.push(turned_off(b"kern"));
        }
        Ok(())
    }

    /// Uses only a pack's characters, advances and list of pairs. Upright, each character takes an em.
    fn map_characters(&self, text: &str, item: &Item, glyphs: &mut Vec<ShapedGlyph>) -> Result<()> {
        let font = &self.styles.fonts[item.font];
        let first = glyphs.len();
        let size = self.styles.setting(item.style).size;
        for (offset, character) in
            text[item.text.clone()].char_indices().filter(|entry| !is_invisible(entry.1))
        {
            let glyph = font.glyph_for(character).unwrap_or(0);
            let width = font.advance(glyph).unwrap_or(0.5) * size;
            let cluster = (item.text.start + offset) as u32;
            let (advance, offset) = match item.kind {
                Kind::Upright => (size, Point::new((0.5 + IDEOGRAPH_MIDDLE) * size, 0.5 * width)),
                _ => (width, Point::ZERO),
            };
            memory::push(glyphs, ShapedGlyph { glyph, cluster, advance, offset, is_tied: true })?;
        }
        if item.kind == Kind::Upright {
            return Ok(());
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

    /// Applies computed kerning, and the advances of hinted glyphs or of bitmaps.
    fn fit_advances(&self, text: &str, item: &Item, glyphs: &mut [ShapedGlyph]) -> Result<()> {
        let font = &self.styles.fonts[item.font];
        let render = self.render.with_size(self.styles.setting(item.style).size);
        let kerner = font.kerner_for(self.options.kerning)?;
        if let Some(kerner) = kerner {
            add_pair_kerning(|ids| kerner.try_run(ids), render.size, item.level.is_rtl(), glyphs)?;
        }
        // A glyph on its side is not hinted.
        let is_fitted = self.is_on_grid && !self.options.is_vertical();
        if is_fitted {
            fit_to_grid(text, font, &render, glyphs)?;
        } else if font.may_draw_pictures(&render) {
            take_strikes_advances(font, &render, glyphs)?;
        }
        if kerner.is_some() || is_fitted {
            // Both depend on a glyph's neighbours, unless a space lies between.
            for glyph in glyphs {
                glyph.is_tied |= !text[..glyph.cluster as usize].ends_with(' ');
            }
        }
        Ok(())
    }

    /// Makes room for synthetic bold on both sides of each glyph, and keeps marks on their letters.
    fn widen(&self, item: &Item, is_reversed: bool, glyphs: &mut [ShapedGlyph]) {
        let font = &self.styles.fonts[item.font];
        let setting = self.styles.setting(item.style);
        let render = self.render.with_size(setting.size);
        let both_sides = 2.0 * setting.thickening();
        // A joined script would come apart if it were given more than its strokes grow by.
        let added = match self.is_on_grid {
            true if is_joined(item.script) => both_sides.floor(),
            true => both_sides.round().max(1.0),
            false => both_sides,
        };
        let before = if self.is_on_grid { (0.5 * added).floor() } else { 0.5 * added };
        let is_color = |glyph: u32| {
            font.picture_traits(glyph, &render).is_some_and(|own| own.kind == PictureKind::Color)
        };
        for glyph in glyphs.iter_mut().filter(|glyph| !is_color(glyph.glyph)) {
            let is_spacing = glyph.advance != 0.0;
            glyph.offset.x += if is_spacing || is_reversed { before } else { before - added };
            glyph.advance += if is_spacing { added } else { 0.0 };
        }
    }

    /// Moves glyphs for synthetic italic and the baseline's shift, and centres those that lie on their side.
    fn move_offsets(&self, item: &Item, glyphs: &mut [ShapedGlyph]) {
        let setting = self.styles.setting(item.style);
        let mut lowered = -setting.baseline_shift;
        if self.options.is_vertical() && item.kind == Kind::Letters {
            let metrics = self.styles.fonts[item.font].metrics();
            lowered += (0.5 * (metrics.ascender + metrics.descender) * setting.size).round();
        }
        if !setting.is_italic && lowered == 0.0 {
            return;
        }
        let slant = if setting.is_italic { SLANT } else { 0.0 };
        for glyph in glyphs {
            match item.kind {
                Kind::Upright => glyph.offset.y += slant * IDEOGRAPH_MIDDLE * setting.size,
                // A raised mark leans with its letter.
                _ => glyph.offset.x -= slant * glyph.offset.y,
            }
            glyph.offset.y += lowered;
        }
    }
}

fn add_letter_spacing(spacing: f32, glyphs: &mut [ShapedGlyph]) {
    let clusters = glyphs.chunk_by_mut(|a, b| a.cluster == b.cluster);
    for cluster in clusters.filter(|cluster| cluster.iter().any(|glyph| glyph.advance != 0.0)) {
        cluster[cluster.len() - 1].advance += spacing;
    }
}

/// Swaps the designed advance of each glyph for that of its bitmap, if it has one. What shaping added is kept.
fn take_strikes_advances(font: &Font, render: &RenderOptions, glyphs: &mut [ShapedGlyph]) -> Result<()> {
    for glyph in glyphs.iter_mut().filter(|glyph| glyph.advance != 0.0) {
        if let Some(advance) = font.picture_traits(glyph.glyph, render).and_then(|traits| traits.advance) {
            glyph.advance += (advance - font.advance(glyph.glyph)?) * render.size;
        }
    }
    Ok(())
}

/// Swaps each glyph's designed advance for its hinted one. What shaping added, less what auto-hinting did to
/// the space between two glyphs, is rounded and kept.
fn fit_to_grid(text: &str, font: &Font, render: &RenderOptions, glyphs: &mut [ShapedGlyph]) -> Result<()> {
    let is_drawn =
        |glyph: u32| font.picture_traits(glyph, render).is_some() || font.check_drawable(glyph).is_ok();
    let is_compensated =
        font.chosen_hinting(render.hinting) == Hinting::Full && !font.metrics().is_monospaced;
    let mut next_left_change = 0.0;
    for glyph in glyphs.iter_mut().rev() {
        glyph.offset.x = glyph.offset.x.round();
        glyph.advance = match font.advance(glyph.glyph) {
            Ok(designed) if glyph.advance != 0.0 && is_drawn(glyph.glyph) => {
                // Figures keep equal advances, so that columns of them line up.
                let is_figure =
                    text[glyph.cluster as usize..].starts_with(|first: char| first.is_ascii_digit());
                let changes = match is_compensated && !is_figure {
                    true => optional(font.glyph_metrics(glyph.glyph, render))?,
                    false => None,
                };
                let widened = changes.map_or(0.0, |own| own.right_bearing_change + next_left_change);
                next_left_change = changes.map_or(0.0, |own| own.left_bearing_change);
                font.hinted_advance(glyph.glyph, render)?
                    + (glyph.advance - designed * render.size - widened).round()
            }
            _ => glyph.advance.round(),
        };
    }
    Ok(())
}

/// Kerns each glyph that takes up room against the next such, so that marks stay with their letters.
fn add_pair_kerning(
    kerns_of_run: impl FnOnce(&[u32]) -> Result<Vec<f32>>,
    size: f32,
    is_right_to_left: bool,
    glyphs: &mut [ShapedGlyph],
) -> Result<()> {
    let spacing = memory::collect((0..glyphs.len()).filter(|&index| glyphs[index].advance != 0.0))?;
    let ids = memory::collect(spacing.iter().map(|&index| glyphs[index].glyph))?;
    for (pair, kern) in spacing.windows(2).zip(kerns_of_run(&ids)?) {
        glyphs[if is_right_to_left { pair[0] } else { pair[1] - 1 }].advance += kern * size;
    }
    Ok(())
}
