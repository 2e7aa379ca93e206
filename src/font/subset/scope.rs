//! Decides which scripts and features the text of some characters can call for.

use crate::error::{Result, error};
use crate::memory;
use harfrust::Feature;
use read_fonts::types::Tag;
use std::collections::BTreeSet;
use unicode_bidi::BidiClass;
use unicode_vo::Orientation;

/// What the shaper applies to any text unasked.
const USUAL_FEATURES: [&[u8; 4]; 25] = [
    b"abvm", b"blwm", b"calt", b"ccmp", b"clig", b"curs", b"dist", b"kern", b"liga", b"locl", b"ltra",
    b"ltrm", b"mark", b"mkmk", b"rand", b"rclt", b"rlig", b"rtla", b"rtlm", b"rvrn", b"trak", b"Harf",
    b"HARF", b"Buzz", b"BUZZ",
];
/// What it applies only in the scripts that it has rules of its own for.
const SCRIPT_FEATURES: [&[u8; 4]; 29] = [
    b"abvf", b"abvs", b"akhn", b"blwf", b"blws", b"cfar", b"cjct", b"fin2", b"fin3", b"fina", b"half",
    b"haln", b"init", b"isol", b"ljmo", b"med2", b"medi", b"mset", b"nukt", b"pref", b"pres", b"pstf",
    b"psts", b"rkrf", b"rphf", b"stch", b"tjmo", b"vatu", b"vjmo",
];
/// What it applies round a fraction slash.
const FRACTION_FEATURES: [&[u8; 4]; 3] = [b"dnom", b"frac", b"numr"];
const FRACTION_SLASH: char = '\u{2044}';
/// Some of the scripts that it has no rules of its own for, with the codes for characters of no script.
const SIMPLE_SCRIPTS: [&[u8; 4]; 9] =
    [b"Latn", b"Grek", b"Cyrl", b"Hani", b"Hira", b"Kana", b"Zyyy", b"Zinh", b"Zzzz"];

pub(in crate::font) fn script_tag(character: char) -> Tag {
    harfrust::unicode::script(character.into()).tag()
}

pub(in crate::font) fn is_simple_script(script: Tag) -> bool {
    SIMPLE_SCRIPTS.contains(&&script.to_be_bytes())
}

/// Whether a character is a mark that takes no room of its own, or that is sorted among such.
pub(in crate::font) fn is_mark(character: char) -> bool {
    unicode_bidi::bidi_class(character) == BidiClass::NSM
        || harfrust::unicode::combining_class(character.into()) != 0
}

/// The features that are wanted besides, or in spite of, those that the shaper applies unasked.
#[derive(Clone, Default)]
pub(crate) struct FeatureChoice {
    /// Each tag and whether it is wanted. `None` stands for every tag, and the last entry that fits counts.
    listed: Vec<(Option<Tag>, bool)>,
}

impl FeatureChoice {
    pub fn all() -> Self {
        Self { listed: vec![(None, true)] }
    }

    /// Reads a layout's list of features, in which `*` and `-*` may stand too.
    pub fn parse(list: &str) -> Result<Self> {
        let entry = |written: &str| match (written, written.parse::<Feature>()) {
            ("*", _) => Ok((None, true)),
            ("-*", _) => Ok((None, false)),
            (_, Ok(feature)) => Ok((Some(feature.tag), feature.value != 0)),
            _ => Err(error!(InvalidArgument, "{written:?} is not a feature such as smcp, -liga or *")),
        };
        let entries = list.split(',').map(str::trim).filter(|written| !written.is_empty());
        Ok(Self { listed: memory::try_collect(entries.map(entry))? })
    }

    pub fn leave_out(&mut self, tag: &[u8; 4]) -> Result<()> {
        memory::push(&mut self.listed, (Some(Tag::new(tag)), false))
    }

    pub fn leaves_out(&self, tag: &[u8; 4]) -> bool {
        self.choice(Tag::new(tag)) == Some(false)
    }

    fn choice(&self, tag: Tag) -> Option<bool> {
        self.listed.iter().rfind(|entry| entry.0.is_none_or(|listed| listed == tag)).map(|entry| entry.1)
    }
}

pub(in crate::font) struct Scope {
    choice: FeatureChoice,
    /// By their codes in Unicode.
    pub scripts: BTreeSet<Tag>,
    pub has_marks: bool,
    /// Some character may stand upright in a column.
    pub has_upright: bool,
    has_fractions: bool,
    has_script_rules: bool,
}

impl Scope {
    pub fn new(characters: impl Iterator<Item = char> + Clone, choice: &FeatureChoice) -> Self {
        let any = |holds: fn(char) -> bool| characters.clone().any(holds);
        let scripts: BTreeSet<Tag> = characters.clone().fold(BTreeSet::new(), |mut scripts, character| {
            scripts.insert(script_tag(character));
            scripts
        });
        Self {
            choice: choice.clone(),
            has_marks: any(is_mark),
            // The newest kana and emoji are not in the crate's table.
            has_upright: any(|character| {
                character >= '\u{1AFF0}' || unicode_vo::char_orientation(character) != Orientation::Rotated
            }),
            has_fractions: any(|character| character == FRACTION_SLASH),
            has_script_rules: !scripts.iter().all(|&script| is_simple_script(script)),
            scripts,
        }
    }

    pub fn has_feature(&self, tag: Tag) -> bool {
        let bytes = &tag.to_be_bytes();
        self.choice.choice(tag).unwrap_or_else(|| {
            USUAL_FEATURES.contains(&bytes)
                || (self.has_script_rules && SCRIPT_FEATURES.contains(&bytes))
                || (self.has_fractions && FRACTION_FEATURES.contains(&bytes))
                || (self.has_upright && bytes == b"vert")
        })
    }

    /// The features that would apply unasked, but are not wanted.
    pub fn left_out(&self) -> impl Iterator<Item = Tag> {
        let unasked = USUAL_FEATURES.into_iter().chain(SCRIPT_FEATURES);
        unasked.filter(|tag| self.choice.leaves_out(tag)).map(Tag::new)
    }

    pub fn has_script(&self, code: &[u8; 4]) -> bool {
        self.scripts.contains(&Tag::new(code))
    }

    /// Whether the shaper would do a feature's work in its own way if the font lacked the feature or its table.
    pub fn has_fallbacks(&self) -> bool {
        self.has_marks || self.has_upright || self.has_script_rules
    }
}
