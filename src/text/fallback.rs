//! Chooses a font for each grapheme, so that an accented letter, a flag or a family is never split between fonts.
//!
//! A grapheme takes the first font that has all of it. One that is meant as an emoji takes the first that has it in
//! colour, and one that is marked as text takes the first that has it without.

use super::items::is_invisible;
use crate::error::ErrorKind;
use crate::glyphs::{Font, PictureKind};
use crate::render::RenderOptions;
use std::collections::HashMap;
use unicode_properties::{EmojiStatus, UnicodeEmoji};
use unicode_segmentation::{Graphemes, UnicodeSegmentation};

/// Glyphs that [`Coverage`] remembers, in about a megabyte. Any more are looked up each time.
const MAX_REMEMBERED: usize = 28_000;
const TEXT_SELECTOR: char = '\u{FE0E}';
const EMOJI_SELECTOR: char = '\u{FE0F}';
const KEYCAP: char = '\u{20E3}';

/// What a glyph can be drawn from.
#[derive(Clone, Copy)]
pub(super) struct Drawable {
    pub has_outline: bool,
    /// The picture that the layout draws in place of the outline.
    pub picture: Option<PictureKind>,
}

impl Drawable {
    pub fn is_drawn(self) -> bool {
        self.has_outline || self.picture.is_some()
    }
}

/// Remembers which fonts can draw which glyphs.
pub(super) struct Coverage<'a> {
    fonts: &'a [Font],
    render: RenderOptions,
    known: HashMap<(usize, u32), Drawable>,
}

impl<'a> Coverage<'a> {
    pub fn new(fonts: &'a [Font], render: &RenderOptions) -> Self {
        Self { fonts, render: *render, known: HashMap::new() }
    }

    pub fn drawable(&mut self, font: usize, glyph: u32) -> Drawable {
        if let Some(&drawable) = self.known.get(&(font, glyph)) {
            return drawable;
        }
        let lacks_outline = self.fonts[font]
            .check_drawable(glyph)
            .is_err_and(|error| matches!(error.kind(), ErrorKind::NoOutline | ErrorKind::NotFound));
        let picture = self.fonts[font].picture_traits(glyph, &self.render).map(|traits| traits.kind);
        let drawable = Drawable { has_outline: !lacks_outline, picture };
        if self.known.len() < MAX_REMEMBERED {
            self.known.insert((font, glyph), drawable);
        }
        drawable
    }

    /// The fonts for a paragraph's graphemes.
    pub fn choices<'b>(&'b mut self, paragraph: &'b str) -> Choices<'a, 'b> {
        Choices { coverage: self, graphemes: paragraph.graphemes(true), end: 0, font: None }
    }

    fn has(&mut self, font: usize, character: char) -> bool {
        if let Some(glyph) = self.fonts[font].glyph_for(character) {
            return self.drawable(font, glyph).is_drawn();
        }
        // The shaper builds an accented letter from its parts.
        let mut parts = harfrust::unicode::decompose(character.into())
            .into_iter()
            .flat_map(|parts| match parts {
                harfrust::unicode::Decomposed::Singleton(only) => [only, only],
                harfrust::unicode::Decomposed::Pair(base, mark) => [base, mark],
            })
            .filter_map(char::from_u32)
            .peekable();
        self.fonts[font].typeface().is_some()
            && parts.peek().is_some()
            && parts.all(|part| self.has(font, part))
    }

    /// Whether a font shows a grapheme in colour. Some give a flag's letters or a keycap's figure no colour by
    /// themselves, so a font that has the grinning face in colour is taken to colour those too.
    fn is_in_color(&mut self, font: usize, grapheme: &str, selector: char) -> bool {
        let own = &self.fonts[font];
        let is_joined = grapheme.chars().filter(|&character| !is_invisible(character)).nth(1).is_some();
        grapheme.chars().chain(is_joined.then_some('\u{1F600}')).any(|character| {
            let variant = own.typeface().and_then(|typeface| typeface.variant_glyph(character, selector));
            let glyph = variant.or_else(|| own.glyph_for(character));
            glyph.is_some_and(|glyph| self.drawable(font, glyph).picture == Some(PictureKind::Color))
        })
    }

    /// The font for a grapheme. Failing one that has all of it, its first character decides. It is `None` if nothing
    /// in the grapheme needs a glyph.
    fn choose(&mut self, grapheme: &str) -> Option<usize> {
        let visible = grapheme.chars().filter(|&character| !is_invisible(character));
        visible.clone().next()?;
        let style = asked_style(grapheme);
        for most in [usize::MAX, 1] {
            let mut in_other_style = None;
            for font in 0..self.fonts.len() {
                if !visible.clone().take(most).all(|character| self.has(font, character)) {
                    continue;
                }
                if style.is_none_or(|selector| {
                    self.is_in_color(font, grapheme, selector) == (selector == EMOJI_SELECTOR)
                }) {
                    return Some(font);
                }
                in_other_style = in_other_style.or(Some(font));
            }
            if in_other_style.is_some() {
                return in_other_style;
            }
        }
        Some(0)
    }
}

/// The variation selector that a grapheme has, or the one that it means by default. Most characters mean neither.
fn asked_style(grapheme: &str) -> Option<char> {
    use EmojiStatus::*;
    let is_emoji = |character: char| {
        matches!(character, EMOJI_SELECTOR | KEYCAP)
            || matches!(
                character.emoji_status(),
                EmojiPresentation
                    | EmojiPresentationAndModifierBase
                    | EmojiPresentationAndEmojiComponent
                    | EmojiPresentationAndModifierAndEmojiComponent
            )
    };
    if grapheme.is_ascii() {
        None
    } else if grapheme.contains(TEXT_SELECTOR) {
        Some(TEXT_SELECTOR)
    } else {
        grapheme.chars().any(is_emoji).then_some(EMOJI_SELECTOR)
    }
}

/// Walks through a paragraph's graphemes.
pub(super) struct Choices<'a, 'b> {
    coverage: &'b mut Coverage<'a>,
    graphemes: Graphemes<'b>,
    /// Where the grapheme at hand ends, and its font.
    end: usize,
    font: Option<usize>,
}

impl Choices<'_, '_> {
    /// The font of the grapheme that has this byte, or `None` if any will do. The offsets must ascend.
    pub fn font_at(&mut self, offset: usize) -> Option<usize> {
        if self.coverage.fonts.len() == 1 {
            return None;
        }
        while self.end <= offset {
            let grapheme = self.graphemes.next()?;
            self.end += grapheme.len();
            if self.end > offset {
                self.font = self.coverage.choose(grapheme);
            }
        }
        self.font
    }
}
