//! Chooses a font for each grapheme, so that an accented letter, a flag or a family is never split between fonts.
//!
//! A grapheme takes the first font that has all of it. One that is meant as an emoji takes the first that has it in
//! colour, and one that is marked as text takes the first that has it without.

use super::graphemes::first_grapheme;
use super::scripts::is_invisible;
use super::spans::Styles;
use crate::error::ErrorKind;
use crate::glyphs::{Font, FontShaper, PictureKind};
use crate::render::RenderOptions;
use std::collections::HashMap;
use unicode_properties::{EmojiStatus, UnicodeEmoji};
use unicode_segmentation::UnicodeSegmentation;

/// Glyphs that [`Coverage`] remembers, in about a megabyte. Any more are looked up each time.
const MAX_REMEMBERED: usize = 28_000;
const TEXT_SELECTOR: char = '\u{FE0E}';
const EMOJI_SELECTOR: char = '\u{FE0F}';
const KEYCAP: char = '\u{20E3}';
const NARROW_SPACE: &str = "\u{202F}";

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

/// What a font must have of a character.
#[derive(Clone, Copy, PartialEq)]
enum Having {
    Glyph,
    /// A saved cache may hold only what its rules make of the character, such as a ligature or a joined form.
    Rules,
}

/// A pack whose rules cannot be read fails when its text is shaped.
fn shaper_of(font: &Font) -> Option<FontShaper<'_>> {
    font.shaper().ok().flatten()
}

/// A font's index, and the size that it is drawn at. A font may have bitmaps for only some sizes.
#[derive(Clone, Copy)]
pub(super) struct SizedFont {
    pub index: usize,
    pub size: f32,
}

/// Remembers which fonts can draw which glyphs.
pub(super) struct Coverage<'a> {
    pub styles: &'a Styles,
    render: RenderOptions,
    /// By the font, the bits of the size, and the glyph.
    known: HashMap<(usize, u32, u32), Drawable, foldhash::fast::RandomState>,
    /// A font, and a bit for each ASCII character that it is known to have.
    known_ascii: (usize, u128),
}

impl<'a> Coverage<'a> {
    pub fn new(styles: &'a Styles, render: &RenderOptions) -> Self {
        Self { styles, render: *render, known: HashMap::default(), known_ascii: (0, 0) }
    }

    pub fn drawable(&mut self, font: SizedFont, glyph: u32) -> Drawable {
        let own = &self.styles.fonts[font.index];
        if let Some(count) = own.outline_count() {
            return Drawable { has_outline: glyph < count, picture: None };
        }
        let key = (font.index, font.size.to_bits(), glyph);
        if let Some(&drawable) = self.known.get(&key) {
            return drawable;
        }
        let lacks_outline = own
            .check_drawable(glyph)
            .is_err_and(|error| matches!(error.kind(), ErrorKind::NoOutline | ErrorKind::NotFound));
        let picture = own.picture_traits(glyph, &self.render.with_size(font.size)).map(|traits| traits.kind);
        let drawable = Drawable { has_outline: !lacks_outline, picture };
        if self.known.len() < MAX_REMEMBERED {
            self.known.insert(key, drawable);
        }
        drawable
    }

    /// The bytes at the start of `text` that are graphemes of one printable ASCII character, and that take `font`.
    /// Most Latin text is passed over in this way.
    pub fn plain_ascii(&mut self, text: &str, style: usize, font: usize) -> usize {
        if font != self.styles.first_font(style) {
            return 0;
        }
        if self.known_ascii.0 != font {
            self.known_ascii = (font, 0);
        }
        let is_only_font = self.styles.fonts_of(style).nth(1).is_none();
        let font = SizedFont { index: font, size: self.styles.setting(style).size };
        let mut takes_font = |byte: u8| {
            let is_known = self.known_ascii.1 >> byte & 1 != 0;
            let has = is_known || self.has(font, byte.into(), Having::Glyph);
            self.known_ascii.1 |= u128::from(has) << byte;
            has
        };
        let is_plain = |&byte: &u8| matches!(byte, b' '..=b'~') && (is_only_font || takes_font(byte));
        // The last may have an accent after it.
        text.bytes().take_while(is_plain).count().saturating_sub(1)
    }

    /// The font for a grapheme. `before` is the text, the font and the style of the item before it, and `after` is the
    /// rest of the paragraph.
    pub fn choose(
        &mut self,
        grapheme: &str,
        style: usize,
        before: Option<(&str, usize, usize)>,
        after: &str,
    ) -> usize {
        let first = self.styles.first_font(style);
        if self.styles.fonts_of(style).nth(1).is_none() {
            return first;
        }
        if grapheme == NARROW_SPACE
            && let Some(font) = self.font_of_word(style, before, after)
        {
            return font;
        }
        self.first_that_has(grapheme, style).or(before.map(|(_, font, _)| font)).unwrap_or(first)
    }

    /// The font of the word that a narrow space belongs to. In Mongolian, the space changes the letters beside it.
    fn font_of_word(
        &mut self,
        style: usize,
        before: Option<(&str, usize, usize)>,
        after: &str,
    ) -> Option<usize> {
        let is_letter = |character: char| character.is_alphanumeric() && !is_invisible(character);
        let ends_in_letter =
            |text: &str| text.graphemes(true).next_back().is_some_and(|last| last.starts_with(is_letter));
        let font = match before {
            Some((text, font, own_style))
                if ends_in_letter(text) && self.styles.are_set_alike(own_style, style) =>
            {
                font
            }
            _ => self.first_that_has(
                Some(first_grapheme(after)).filter(|next| next.starts_with(is_letter))?,
                style,
            )?,
        };
        let own = &self.styles.fonts[font];
        // The shaper makes a narrow space from an ordinary one.
        let can_make = shaper_of(own).is_some() && own.glyph_for(' ').is_some();
        (can_make || NARROW_SPACE.chars().all(|space| own.glyph_for(space).is_some())).then_some(font)
    }

    fn has(&mut self, font: SizedFont, character: char, having: Having) -> bool {
        let own = &self.styles.fonts[font.index];
        if having == Having::Rules
            && let Some(FontShaper::Pack(pack)) = shaper_of(own)
            && own.glyph_for(character).is_none()
            && pack.glyph_for(character).is_some()
        {
            return true;
        }
        if let Some(glyph) = own.glyph_for(character) {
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
        parts.peek().is_some() && shaper_of(own).is_some() && parts.all(|part| self.has(font, part, having))
    }

    /// Whether a font shows a grapheme in colour. Some give a flag's letters or a keycap's figure no colour by
    /// themselves, so a font that has the grinning face in colour is taken to colour those too.
    fn is_in_color(&mut self, font: SizedFont, grapheme: &str, selector: char) -> bool {
        let own = &self.styles.fonts[font.index];
        let is_joined = grapheme.chars().filter(|&character| !is_invisible(character)).nth(1).is_some();
        grapheme.chars().chain(is_joined.then_some('\u{1F600}')).any(|character| {
            let variant = shaper_of(own).and_then(|shaper| shaper.variant_glyph(character, selector));
            let glyph = variant.or_else(|| own.glyph_for(character));
            glyph.is_some_and(|glyph| self.drawable(font, glyph).picture == Some(PictureKind::Color))
        })
    }

    /// The font for a grapheme. Failing one that has all of it, its first character decides. It is `None` if nothing
    /// in the grapheme needs a glyph.
    fn first_that_has(&mut self, grapheme: &str, style: usize) -> Option<usize> {
        let visible = grapheme.chars().filter(|&character| !is_invisible(character));
        visible.clone().next()?;
        let styles = self.styles;
        let selector = asked_selector(grapheme);
        for (most, having) in [(usize::MAX, Having::Glyph), (usize::MAX, Having::Rules), (1, Having::Glyph)] {
            let mut in_other_style = None;
            for index in styles.fonts_of(style) {
                let font = SizedFont { index, size: styles.setting(style).size };
                if !visible.clone().take(most).all(|character| self.has(font, character, having)) {
                    continue;
                }
                if selector.is_none_or(|selector| {
                    self.is_in_color(font, grapheme, selector) == (selector == EMOJI_SELECTOR)
                }) {
                    return Some(index);
                }
                in_other_style = in_other_style.or(Some(index));
            }
            if in_other_style.is_some() {
                return in_other_style;
            }
        }
        Some(styles.first_font(style))
    }
}

pub(super) fn is_emoji(grapheme: &str) -> bool {
    asked_selector(grapheme) == Some(EMOJI_SELECTOR)
}

/// The variation selector that a grapheme has, or the one that it means by default. Most characters mean neither.
fn asked_selector(grapheme: &str) -> Option<char> {
    use EmojiStatus::*;
    let shows_as_emoji = |character: char| {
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
        grapheme.chars().any(shows_as_emoji).then_some(EMOJI_SELECTOR)
    }
}
