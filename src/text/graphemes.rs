//! Finds graphemes: what a reader takes for one character. No caret, break or change of font comes inside one.

/// The first grapheme of a text that starts at one and holds no line end. It is empty only if the text is.
#[inline]
pub(super) fn first_grapheme(text: &str) -> &str {
    match text.as_bytes() {
        // Nothing in ASCII continues the character before it.
        [first, rest @ ..] if first.is_ascii() && rest.first().is_none_or(u8::is_ascii) => &text[..1],
        #[cfg(feature = "text")]
        _ => unicode_segmentation::UnicodeSegmentation::graphemes(text, true).next().unwrap_or(text),
        #[cfg(not(feature = "text"))]
        _ => text,
    }
}

/// The offset at which each grapheme of such a text ends.
pub(super) fn grapheme_ends(text: &str) -> impl Iterator<Item = usize> {
    let next = move |&end: &usize| (end < text.len()).then(|| end + first_grapheme(&text[end..]).len());
    std::iter::successors(Some(0), next).skip(1)
}
