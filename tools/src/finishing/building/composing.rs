//! Composes accented letters from letters and marks, as composite glyphs.

use super::glyphs::{Glyphs, glyph};
use super::marks::{
    ACUTE, CARON, CEDILLA, COMMA_BELOW, DOTLESS, MARKS, Place, add_marks, middle_between, reach_between,
};
use crate::finishing::drawings::CAP_HEIGHT;
use crate::finishing::source::{AnchorSource, ComponentSource, GlyphSource};
use kurbo::{Affine, BezPath, Point, Shape, Vec2};
use std::ops::RangeInclusive;
use unicode_normalization::UnicodeNormalization;

/// The letters of today's languages in Latin, with Welsh and Vietnamese, and in Greek and Cyrillic.
const LETTERS: [RangeInclusive<char>; 9] =
    ['À'..='ž', 'Ǎ'..='ǜ', 'Ș'..='ț', 'Ẁ'..='ẅ', 'Ạ'..='ỹ', 'Ά'..='Ώ', 'Ϊ'..='ΰ', 'ϊ'..='ώ', 'Ѐ'..='џ'];
/// Unicode gives these a cedilla, but they are written with a comma.
const WITH_COMMA: &str = "ĢĶķĻļŅņŖŗ";
/// These are written with an apostrophe beside the stem, and not with a caron.
const WITH_APOSTROPHE: &str = "ďĽľť";
/// Greek capitals have their accent before them.
const WITH_TONOS: &str = "ΆΈΉΊΌΎΏ";
/// The comma of this one goes above, turned, and no mark that we make has that shape.
const NOT_COMPOSED: char = 'ģ';
/// The white between such a stem and its apostrophe, and between two accents, in font units.
const APOSTROPHE_GAP: f64 = 40.0;
const STACKING_DROP: f64 = 25.0;
/// An anchor is centred on the ink within this share of the letter's height from its top or bottom.
const ANCHOR_DEPTH: f64 = 0.3;

fn anchor_on(outline: &BezPath, place: Place, x_height: f64, slant: f64) -> Option<Point> {
    let bounds = outline.bounding_box();
    let depth = ANCHOR_DEPTH * bounds.height();
    // Overshoot must not lift one accent above its neighbours.
    let level = |y: f64, level: f64| if (y - level).abs() < 0.05 * x_height { level } else { y };
    let foot = level(bounds.y0, 0.0);
    let (x, y) = match place {
        Place::Above => {
            let top = level(level(bounds.y1, x_height), CAP_HEIGHT);
            (middle_between(outline, bounds.y1 - depth, bounds.y1, slant)?, top)
        }
        Place::Below | Place::Cedilla => {
            (middle_between(outline, bounds.y0, bounds.y0 + depth, slant)?, foot)
        }
        Place::Ogonek => {
            let [left, right] = reach_between(outline, bounds.y0, bounds.y0 + depth / 5.0, slant)?;
            (right - (0.25 * (right - left)).min(0.08 * x_height), foot)
        }
    };
    Some(Point::new(x + slant * y, y).round())
}

fn anchor(glyph: &GlyphSource, name: &str) -> Option<Point> {
    glyph.anchors.iter().find(|anchor| anchor.name == name).map(|anchor| anchor.position)
}

fn component(base: &GlyphSource, offset: Vec2) -> ComponentSource {
    ComponentSource { base: base.name.clone(), transform: Affine::translate(offset.round()) }
}

fn with_apostrophe(character: char, base: &GlyphSource, glyphs: &Glyphs, slant: f64) -> Option<GlyphSource> {
    let apostrophe = ['’', ',', '\''].iter().find_map(|character| glyphs.get(character))?;
    let mark = apostrophe.outline.bounding_box();
    let top = glyphs.get(&'l').unwrap_or(base).outline.bounding_box().y1.max(base.outline.bounding_box().y1);
    let rise = top + if character == 'ť' { mark.height() / 3.0 } else { 0.0 } - mark.y1;
    let [_, stem] = reach_between(&base.outline, mark.y0 + rise - APOSTROPHE_GAP, top, slant)?;
    let [left, _] = reach_between(&apostrophe.outline, mark.y0, mark.y1, slant)?;
    let offset = Vec2::new(stem + APOSTROPHE_GAP - left + slant * rise, rise);
    let mut composed =
        glyph(character, BezPath::new(), base.advance.max((mark.x1 + offset.x - slant * top / 2.0).round()));
    composed.components = vec![component(base, Vec2::ZERO), component(apostrophe, offset)];
    Some(composed)
}

fn with_tonos(character: char, base: &GlyphSource, glyphs: &Glyphs, slant: f64) -> Option<GlyphSource> {
    let tonos = glyphs.get(&ACUTE)?;
    let mark = tonos.outline.bounding_box();
    let top = base.outline.bounding_box().y1;
    let rise = top + STACKING_DROP - mark.y1;
    let [stem, _] = reach_between(&base.outline, mark.y0 + rise, top, slant)?;
    let [left, right] = reach_between(&tonos.outline, mark.y0, mark.y1, slant)?;
    let mark_end = stem - APOSTROPHE_GAP;
    // The letter moves along, so that the accent overhangs its origin by little.
    let shift = (right - left - mark_end - APOSTROPHE_GAP - slant * top / 2.0).max(0.0).round();
    let offset = Vec2::new(shift + mark_end - right + slant * rise, rise);
    let mut composed = glyph(character, BezPath::new(), base.advance + shift);
    composed.components = vec![component(base, Vec2::new(shift, 0.0)), component(tonos, offset)];
    Some(composed)
}

fn compose(character: char, glyphs: &Glyphs, slant: f64) -> Option<GlyphSource> {
    let parts: Vec<char> = character.nfd().collect();
    let (letter, marks) = parts.split_first().filter(|(_, marks)| !marks.is_empty())?;
    if marks == [CARON] && WITH_APOSTROPHE.contains(character) {
        return with_apostrophe(character, glyphs.get(letter)?, glyphs, slant);
    }
    if WITH_TONOS.contains(character) {
        return with_tonos(character, glyphs.get(letter)?, glyphs, slant);
    }
    let written =
        |&mark: &char| if mark == CEDILLA && WITH_COMMA.contains(character) { COMMA_BELOW } else { mark };
    let marks = marks.iter().map(|mark| MARKS.iter().find(|known| known.character == written(mark)));
    let marks = marks.collect::<Option<Vec<_>>>()?;
    let dotless = DOTLESS
        .iter()
        .find(|(dotted, _)| dotted == letter && marks.iter().any(|mark| mark.place == Place::Above));
    let base = glyphs.get(dotless.map_or(letter, |(_, dotless)| dotless))?;

    let mut composed = glyph(character, BezPath::new(), base.advance);
    composed.components.push(component(base, Vec2::ZERO));
    composed.anchors.clone_from(&base.anchors);
    for mark in marks {
        let source = glyphs.get(&mark.character)?;
        let name = mark.place.anchor_name();
        let target = &mut composed.anchors.iter_mut().find(|anchor| anchor.name == name)?.position;
        let offset = *target - anchor(source, &format!("_{name}"))?;
        composed.components.push(component(source, offset));
        if mark.place == Place::Above {
            let rise = source.outline.bounding_box().y1 + offset.y - STACKING_DROP - target.y;
            *target = (*target + Vec2::new(slant * rise, rise)).round();
        }
    }
    Some(composed)
}

/// Adds marks, anchors for them, and every accented letter that was not drawn but whose parts were. Gives their number.
pub fn add_accented_letters(glyphs: &mut Glyphs, x_height: f64, slant: f64) -> usize {
    add_marks(glyphs, x_height, slant);
    let has_mark =
        |place: &Place| MARKS.iter().any(|mark| mark.place == *place && glyphs.contains_key(&mark.character));
    let places: Vec<Place> = Place::ALL.into_iter().filter(has_mark).collect();
    for (_, letter) in
        glyphs.iter_mut().filter(|(character, _)| character.is_lowercase() || character.is_uppercase())
    {
        let anchor = |place: &Place| {
            let position = anchor_on(&letter.outline, *place, x_height, slant)?;
            Some(AnchorSource { name: place.anchor_name().into(), position })
        };
        letter.anchors = places.iter().filter_map(anchor).collect();
    }
    let wanted = LETTERS
        .into_iter()
        .flatten()
        .filter(|&character| !glyphs.contains_key(&character) && character != NOT_COMPOSED);
    let composed: Vec<_> =
        wanted.filter_map(|character| Some((character, compose(character, glyphs, slant)?))).collect();
    let count = composed.len();
    glyphs.extend(composed);
    count
}
