//! What `glyphfield pack` does so that a pack draws its text as the font does.

use super::selection::{Request, Selection};
use anyhow::Result;
use glyphfield::Font;
use glyphfield::glyphs::KerningSource;
use glyphfield::render::RenderOptions;
use glyphfield::text::{Layout, LayoutGlyph, LayoutOptions};
use std::collections::BTreeSet;

/// The size at which a pack's layout is compared with the font's, and how far a glyph may be out, in pixels.
const COMPARED_SIZE: f32 = 100.0;
const TOLERANCE: f32 = 1.0;

/// Takes from a request the characters that need no glyph of their own: those that the font makes from parts, joiners
/// and variation selectors. A request for all characters has every selector.
pub fn take_unmapped(request: &mut Request, font: &Font) -> glyphfield::Result<BTreeSet<char>> {
    if request.is_by_id {
        return Ok(BTreeSet::new());
    }
    let asked = request.codes.iter().copied().filter_map(char::from_u32);
    let unmapped = asked.filter(|&character| !character.is_control() && font.glyph_for(character).is_none());
    let mut taken: BTreeSet<char> = unmapped.collect();
    for lacking in font.lacking_characters(&taken.iter().collect::<String>())? {
        taken.remove(&lacking);
    }
    request.codes.retain(|&code| char::from_u32(code).is_none_or(|character| !taken.contains(&character)));
    if request.takes_all {
        taken.extend(('\u{FE00}'..='\u{FE0F}').chain('\u{E0100}'..='\u{E01EF}'));
    }
    Ok(taken)
}

/// The text that was given, without what the font cannot draw, and then the unmapped characters.
pub fn text_to_pack(given: &str, selection: &Selection, unmapped: &BTreeSet<char>) -> String {
    let is_selected = |character: &char| {
        unmapped.contains(character)
            || selection.entries.binary_search_by_key(&u32::from(*character), |entry| entry.code).is_ok()
    };
    given.chars().filter(is_selected).chain(unmapped.iter().copied()).collect()
}

/// The first word of a text that a pack draws otherwise than its font.
pub fn first_difference<'a>(
    text: &'a str,
    font: &Font,
    pack: &Font,
    kerning: KerningSource,
) -> Result<Option<&'a str>> {
    let options = LayoutOptions::default().with_kerning(kerning);
    let laid_out = |word: &str, font: &Font| {
        Layout::new(word, std::slice::from_ref(font), &RenderOptions::new(COMPARED_SIZE), &options)
    };
    for word in text.split_whitespace() {
        let own = laid_out(word, font)?;
        let packed = laid_out(word, pack)?;
        // A joiner leaves a space of no width, unless the pack has no space.
        let is_visible = |placed: &&LayoutGlyph| Some(placed.glyph) != font.glyph_for(' ');
        let [own, packed] =
            [&own, &packed].map(|layout| Vec::from_iter(layout.glyphs().iter().filter(is_visible)));
        let is_alike = own.len() == packed.len()
            && own.iter().zip(packed).all(|(own, packed)| {
                let apart = own.position - packed.position;
                own.glyph == packed.glyph
                    && !packed.is_hidden
                    && apart.x.abs().max(apart.y.abs()) <= TOLERANCE
            });
        if !is_alike {
            return Ok(Some(word));
        }
    }
    Ok(None)
}
