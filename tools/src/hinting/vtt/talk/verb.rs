//! The statements of Talk: their names, and the role of each argument.

use crate::hinting::vtt::{Axis, DeltaMode};

/// How a point is rounded by the statements that place it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Rounding {
    #[default]
    ToGrid,
    HalfGrid,
    DoubleGrid,
    DownToGrid,
    UpToGrid,
    NoRound,
}

impl Rounding {
    /// Talk rounds a coordinate up or down, and instructions its size, so the two differ below zero.
    pub fn mirrored_if(self, is_negative: bool) -> Self {
        match self {
            Self::DownToGrid if is_negative => Self::UpToGrid,
            Self::UpToGrid if is_negative => Self::DownToGrid,
            other => other,
        }
    }
}

/// A statement's name without its axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verb {
    /// `(child[, cvt])`
    Anchor,
    /// `(parent, child[, cvt][, minimum])`
    Link,
    /// `(parent, child[, minimum])`
    Dist,
    /// `(parent, child, ...)`
    Shift,
    /// `(parent, child, ..., parent)`
    Interpolate,
    /// `(parent, child, ..., parent)`
    IPAnchor,
    /// `(child[, cvt])`
    ResAnchor,
    /// `(parent, child, cvt[, minimum])`
    ResLink,
    /// `(parent, child[, minimum])`
    ResDist,
    /// `(point, ...)`: `YHalfGrid` and its like. Talk has no statement for the default, to grid.
    SetRounding(Rounding),
    /// `(point, delta, ...)`
    Delta(DeltaMode),
    /// `(parent, child, ..., parent[, @size])`. Without an axis it is `DAlign`.
    Align,
    /// `(parent, child[, cvt])`: advises a later link.
    Stem,
    /// `(parent, child[, cvt])`: advises a later link.
    Round,
    /// `(amount, child, ...)`
    Move,
    Smooth,
    /// `(a0, a1, b0, b1[, cvt][, @size])`, with two flags.
    Diagonal,
    /// `(child, a0, a1, b0, b1[, @size[, @size]])`
    Intersect,
    /// `(child, cvt)`
    Height,
    Asm,
    Inline,
    Call,
    Quit,
    ResIPAnchor,
    ResIPDist,
    ResIPLink,
    ResIPDDist,
    ResIPDLink,
    ResDDist,
    ResDLink,
    ResIPDDDist,
    ResIPDDLink,
    ResIIPDDist,
    ResIIPDLink,
    GlyphStrokeAngle,
    MainStrokeAngle,
    BeginCodePath,
    EndCodePath,
    Stroke,
    DStroke,
    IStroke,
    FixDStrokes,
    Serif,
    Scoop,
    GrabHereInX,
    VacuFormRound,
    VacuFormLimit,
    SetItalicStrokeAngle,
    SetItalicStrokePhase,
}

/// A verb's name, where `_` stands for the axis, and its signature.
///
/// In a signature `p` is a point, `v` a control value, `n` a whole number, `a` an amount, `d` a delta, `m` a
/// minimum, `s` a size and `t` a text. `?` makes the letter before it optional and `*` repeats it.
const GRAMMAR: &[(&str, Verb, &str)] = &[
    ("_Shift", Verb::Shift, "ppp*"),
    ("_Anchor", Verb::Anchor, "pv?"),
    ("_Dist", Verb::Dist, "ppm?"),
    ("_Link", Verb::Link, "ppv?m?"),
    ("Smooth", Verb::Smooth, ""),
    ("_Delta", Verb::Delta(DeltaMode::Always), "pdd*"),
    ("_BDelta", Verb::Delta(DeltaMode::BlackAndWhite), "pdd*"),
    ("_IPAnchor", Verb::IPAnchor, "pppp*"),
    ("_Interpolate", Verb::Interpolate, "pppp*"),
    ("Res_Anchor", Verb::ResAnchor, "pv?"),
    ("Res_Dist", Verb::ResDist, "ppm?"),
    ("Res_Link", Verb::ResLink, "ppvm?"),
    ("_GDelta", Verb::Delta(DeltaMode::Grey), "pdd*"),
    ("_CDelta", Verb::Delta(DeltaMode::ClearType), "pdd*"),
    ("_HalfGrid", Verb::SetRounding(Rounding::HalfGrid), "pp*"),
    ("_DoubleGrid", Verb::SetRounding(Rounding::DoubleGrid), "pp*"),
    ("_DownToGrid", Verb::SetRounding(Rounding::DownToGrid), "pp*"),
    ("_UpToGrid", Verb::SetRounding(Rounding::UpToGrid), "pp*"),
    ("_NoRound", Verb::SetRounding(Rounding::NoRound), "pp*"),
    ("DAlign", Verb::Align, "pppp*s?"),
    ("_Align", Verb::Align, "pppp*s?"),
    ("_Stem", Verb::Stem, "ppv?"),
    ("_Round", Verb::Round, "ppv?"),
    ("_Move", Verb::Move, "app*"),
    ("_Smooth", Verb::Smooth, ""),
    ("Diagonal", Verb::Diagonal, "ppppv?s?"),
    ("_Diagonal", Verb::Diagonal, "ppppv?s?"),
    ("Intersect", Verb::Intersect, "ppppps?s?"),
    ("Height", Verb::Height, "pv"),
    ("ASM", Verb::Asm, "t"),
    ("Inline", Verb::Inline, "t"),
    ("Call", Verb::Call, "nn*"),
    ("Quit", Verb::Quit, ""),
    ("Res_IPAnchor", Verb::ResIPAnchor, "ppp"),
    ("Res_IPDist", Verb::ResIPDist, "pppp"),
    ("Res_IPLink", Verb::ResIPLink, "pppvp"),
    ("Res_IPDDist", Verb::ResIPDDist, "pppppp"),
    ("Res_IPDLink", Verb::ResIPDLink, "pppvppvp"),
    ("Res_DDist", Verb::ResDDist, "pppp"),
    ("Res_DLink", Verb::ResDLink, "ppvppv"),
    ("Res_IPDDDist", Verb::ResIPDDDist, "pppppp"),
    ("Res_IPDDLink", Verb::ResIPDDLink, "pppvppvp"),
    ("ResIIPDDist", Verb::ResIIPDDist, "pppppp"),
    ("ResIIPDLink", Verb::ResIIPDLink, "pppvppvp"),
    ("GlyphStrokeAngle", Verb::GlyphStrokeAngle, "vv"),
    ("MainStrokeAngle", Verb::MainStrokeAngle, "n"),
    ("BeginCodePath", Verb::BeginCodePath, "n"),
    ("EndCodePath", Verb::EndCodePath, ""),
    ("Stroke", Verb::Stroke, "ppppv?s?"),
    ("_Stroke", Verb::Stroke, "ppppv?s?"),
    ("DStroke", Verb::DStroke, "ppppv?"),
    ("IStroke", Verb::IStroke, "ppppvvnv?"),
    ("FixDStrokes", Verb::FixDStrokes, ""),
    ("Serif", Verb::Serif, "npp*"),
    ("Scoop", Verb::Scoop, "pppv?"),
    ("GrabHereInX", Verb::GrabHereInX, "pp"),
    ("VacuFormRound", Verb::VacuFormRound, "nnpppp"),
    ("VacuFormLimit", Verb::VacuFormLimit, "n"),
    ("SetItalicStrokeAngle", Verb::SetItalicStrokeAngle, "n*"),
    ("SetItalicStrokePhase", Verb::SetItalicStrokePhase, "n*"),
];

/// The fewest letters of a name that may stand for it.
const SHORTEST_PREFIX: usize = 3;

/// Whether `name` begins `pattern`, and with which axis.
fn match_prefix(pattern: &str, name: &str) -> Option<Option<Axis>> {
    let mut axis = None;
    for (wanted, letter) in pattern.bytes().zip(name.bytes()) {
        match (wanted.to_ascii_lowercase(), letter.to_ascii_lowercase()) {
            (b'_', b'x') => axis = Some(Axis::X),
            (b'_', b'y') => axis = Some(Axis::Y),
            (wanted, letter) if wanted == letter && wanted != b'_' => {}
            _ => return None,
        }
    }
    (name.len() <= pattern.len()).then_some(axis)
}

/// Looks up a whole name, or the start of just one, in any case.
pub(super) fn look_up(name: &str) -> Option<(Verb, Option<Axis>)> {
    let matching = |&(pattern, verb, _): &(&str, Verb, &str)| Some((verb, match_prefix(pattern, name)?));
    GRAMMAR.iter().filter(|rule| rule.0.len() == name.len()).find_map(matching).or_else(|| {
        let mut found = GRAMMAR.iter().filter_map(matching);
        found.next().filter(|_| name.len() >= SHORTEST_PREFIX && found.next().is_none())
    })
}

impl Verb {
    /// The verb's spelling with or without an axis, if it has one.
    pub(super) fn pattern(self, with_axis: bool) -> Option<&'static str> {
        GRAMMAR.iter().find(|rule| rule.1 == self && rule.0.contains('_') == with_axis).map(|rule| rule.0)
    }

    pub(super) fn signature(self) -> &'static str {
        GRAMMAR.iter().find(|rule| rule.1 == self).map_or("", |rule| rule.2)
    }
}
