//! The texts that are laid out. They come from files that Debian installs and that do not change between commits.

use std::collections::HashSet;
use std::io;

const PARAGRAPH_WORDS: usize = 1000;
const EARLIER_PARAGRAPHS: usize = 3;
/// Shorter messages are labels rather than sentences.
const MIN_MESSAGE_WORDS: usize = 4;

/// A paragraph to time, and other paragraphs of its language that fill caches beforehand.
pub struct Prose {
    pub timed: String,
    pub earlier: Vec<String>,
}

impl Prose {
    /// The Free Documentation License after the General Public License, each from its preamble.
    pub fn english() -> io::Result<Self> {
        let timed = licence_from("GFDL-1.3", "The purpose of this License")?;
        let earlier = licence_from("GPL-3", "The GNU General Public License is")?;
        Ok(Self {
            timed: paragraphs(&timed).swap_remove(0),
            earlier: paragraphs(&earlier).into_iter().take(EARLIER_PARAGRAPHS).collect(),
        })
    }

    /// The sentences with which GTK describes its properties, each once.
    pub fn arabic() -> io::Result<Self> {
        let catalogue = read("/usr/share/locale/ar/LC_MESSAGES/gtk30-properties.mo")?;
        let is_arabic = |character| matches!(character, '\u{621}'..='\u{652}' | '\u{60C}' | '.' | ' ');
        let mut seen = HashSet::new();
        let messages: Vec<&str> = catalogue
            .split('\0')
            .filter(|message| message.chars().all(is_arabic))
            .filter(|message| message.split_whitespace().count() >= MIN_MESSAGE_WORDS)
            .filter(|message| seen.insert(*message))
            .collect();
        let mut all = paragraphs(&messages.join(" ")).into_iter();
        Ok(Self {
            timed: all.next().expect("the catalogue has too few words"),
            earlier: all.take(EARLIER_PARAGRAPHS).collect(),
        })
    }
}

/// The distinct words of `text` that are in none of `earlier`. A cache of shaped words must shape these.
pub fn count_new_words(text: &str, earlier: &[String]) -> usize {
    let mut seen: HashSet<&str> = earlier.iter().flat_map(|paragraph| paragraph.split(' ')).collect();
    text.split(' ').filter(|word| seen.insert(word)).count()
}

fn read(path: &str) -> io::Result<String> {
    match std::fs::read(path) {
        Ok(bytes) => Ok(String::from_utf8_lossy(&bytes).into_owned()),
        Err(cause) => Err(io::Error::new(cause.kind(), format!("{path}: {cause}"))),
    }
}

fn licence_from(file: &str, first_words: &str) -> io::Result<String> {
    let mut text = read(&format!("/usr/share/common-licenses/{file}"))?;
    let start = text.find(first_words).expect("the licence has another preamble");
    Ok(text.split_off(start))
}

/// Hyphens and slashes become spaces, so that Unicode's rules break lines where a peer that knows only spaces does.
fn paragraphs(text: &str) -> Vec<String> {
    let words: Vec<&str> = text
        .split(|character: char| character.is_whitespace() || matches!(character, '-' | '/'))
        .filter(|word| word.contains(char::is_alphanumeric))
        .collect();
    words
        .chunks(PARAGRAPH_WORDS)
        .filter(|words| words.len() == PARAGRAPH_WORDS)
        .map(|words| words.join(" "))
        .collect()
}
