//! Side bearings from shapes.

use crate::reference::{id, sans};
use crate::respaced_font::{EM, Letter, font_of_letters, respaced};
use crate::truth::{edges, serif};
use glyphfield::spacing::{Bearings, Spacer, SpacingOptions};
use glyphfield::{ErrorKind, Font};
use kurbo::{Affine, BezPath, Rect, Shape};

const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const DIGITS: &str = "0123456789";
const OTHERS: &str = "0123456789.,:!?()+=<>$&éíîďľłΉжλ";

fn open(bytes: &'static [u8]) -> Font {
    Font::new(bytes, 0).unwrap()
}

fn spacer(font: &Font) -> Spacer {
    font.spacer(&SpacingOptions::default()).unwrap()
}

fn bare(font: &Font, text: &str) -> Font {
    respaced(font, text, |_, _| [0.0, 0.0])
}

/// A font with its new bearings. Shifts and advances are in font units.
struct Spaced {
    font: Font,
    spacer: Spacer,
}

impl Spaced {
    fn new(font: Font) -> Self {
        Self { spacer: spacer(&font), font }
    }

    fn bearings(&self, character: char) -> Bearings {
        self.spacer.bearings(id(&self.font, character)).unwrap()
    }

    fn all(&self, text: &str) -> Vec<Bearings> {
        text.chars().map(|character| self.bearings(character)).collect()
    }

    fn shift(&self, character: char) -> f32 {
        let ink = self.font.outline(id(&self.font, character)).unwrap().bounds();
        whole((self.bearings(character).left - ink.x_min) * EM)
    }

    fn advance(&self, character: char) -> f32 {
        let ink = self.font.outline(id(&self.font, character)).unwrap().bounds();
        let Bearings { left, right } = self.bearings(character);
        whole((left + ink.x_max - ink.x_min + right) * EM)
    }

    fn old_advance(&self, character: char) -> f32 {
        let options = glyphfield::render::RenderOptions::new(EM);
        self.font.glyph_metrics(id(&self.font, character), &options).unwrap().advance.round()
    }

    /// In ems: the mean distance from the designer's bearings, less what all share.
    fn error(&self, text: &str) -> f32 {
        let sides = |letter| {
            [self.shift(letter), self.advance(letter) - self.old_advance(letter) - self.shift(letter)]
        };
        let changes: Vec<f32> = text.chars().flat_map(sides).collect();
        let count = changes.len() as f32;
        let mean = changes.iter().sum::<f32>() / count;
        changes.iter().map(|change| (change - mean).abs()).sum::<f32>() / count / EM
    }
}

fn whole(units: f32) -> f32 {
    assert!((units - units.round()).abs() < 0.02, "{units} is not a whole number of units");
    units.round()
}

#[test]
fn letters_come_near_the_designers_bearings_in_each_style() {
    // Equal bearings would be off by more than 0.02.
    for bytes in
        [dejavu::sans::regular(), dejavu::sans::bold(), dejavu::sans::oblique(), dejavu::serif::regular()]
    {
        let error = Spaced::new(open(bytes)).error(LETTERS);
        assert!(error < 0.013, "{error}");
    }
}

#[test]
fn the_present_bearings_make_no_difference() {
    let text = format!("{LETTERS}{OTHERS}");
    for font in [sans(), serif(), open(dejavu::serif::italic())] {
        let first = Spaced::new(bare(&font, &text));
        let scattered =
            |character, _| [37, 53].map(|step| (u32::from(character) * step % 101) as f32 / 500.0 - 0.04);
        let spaced = |character, _| [first.bearings(character).left, first.bearings(character).right];
        let overlapping = |_, _| [-0.03, -0.03];
        for bearings in [&scattered as &dyn Fn(char, f32) -> [f32; 2], &spaced, &overlapping] {
            let again = Spaced::new(respaced(&font, &text, bearings));
            assert_eq!(again.all(&text), first.all(&text));
            assert_eq!(again.spacer.word_space(), first.spacer.word_space());
        }
    }
}

#[test]
fn sides_of_one_shape_get_one_bearing() {
    let spaced = Spaced::new(sans());
    let stem = spaced.bearings('H').left;
    for side in [spaced.bearings('H').right, spaced.bearings('E').left, spaced.bearings('П').right] {
        assert!((side - stem).abs() < 0.5 / EM);
    }
    assert!((spaced.bearings('[').left - spaced.bearings(']').right).abs() < 0.5 / EM);
}

#[test]
fn an_accented_outline_keeps_its_bases_advance_and_position() {
    let pairs = ["ií", "iî", "iï", "eé", "cç", "aą", "AÅ", "IÏ", "ий", "αά"];
    for font in [sans(), serif(), open(dejavu::serif::italic())] {
        let plain = Spaced::new(bare(&font, "HnoiíîïeécçaąAÅIÏийαά"));
        let body_start = |letter| {
            let points = edges(&plain.font.outline(id(&plain.font, letter)).unwrap()).into_iter().flatten();
            let low = points.filter(|point| (0.0..0.3).contains(&point.y));
            low.map(|point| point.x * EM).fold(f32::INFINITY, f32::min) + plain.shift(letter)
        };
        for pair in pairs {
            let [base, accented] = [0, 1].map(|at| pair.chars().nth(at).unwrap());
            assert_eq!(plain.advance(accented), plain.advance(base), "{pair}");
            assert!((body_start(accented) - body_start(base)).abs() < 1.0, "{pair}");
        }
    }
}

#[test]
fn an_accent_beside_a_letter_gets_room() {
    let spaced = Spaced::new(bare(&sans(), "HnodďlľΗΉ"));
    assert_eq!(spaced.bearings('ď').left, spaced.bearings('d').left);
    for [base, accented] in [['d', 'ď'], ['l', 'ľ']] {
        assert!(spaced.advance(accented) > spaced.advance(base));
        assert!((-0.05..0.0).contains(&spaced.bearings(accented).right));
    }
    assert!(spaced.bearings('Ή').left.abs() < 0.001);
    assert!((spaced.bearings('Ή').right - spaced.bearings('Η').right).abs() < 0.001);
}

#[test]
fn a_few_letters_are_spaced_as_in_the_whole_font() {
    for font in [sans(), open(dejavu::sans::oblique())] {
        let whole = Spaced::new(bare(&font, &format!("{LETTERS}{DIGITS}í")));
        for text in ["Lake", "type", "AVO", "bdl", "o", "í", DIGITS] {
            for (few, all) in Spaced::new(bare(&font, text)).all(text).iter().zip(whole.all(text)) {
                let error = (few.left + few.right - all.left - all.right).abs();
                assert!(error < 0.04, "{text}: {few:?} against {all:?}");
            }
        }
    }
}

#[test]
fn tabular_figures_and_monospaced_fonts_keep_their_widths() {
    let proportional = Spaced::new(sans());
    assert!("0123456789$+=".chars().all(|sign| proportional.advance(sign) == proportional.old_advance(sign)));

    let mono = open(dejavu::sans_mono::regular());
    let designed = Spaced::new(mono.clone());
    assert!(designed.error(LETTERS) < 0.008);
    assert_eq!(designed.spacer.word_space(), None);
    for text in [&format!("{LETTERS}{OTHERS}"), "min"] {
        let flush_left = Spaced::new(respaced(&mono, text, |_, ink| [0.0, 1233.0 / EM - ink]));
        assert!(text.chars().all(|character| flush_left.advance(character) == 1233.0));
        assert!((flush_left.bearings('i').left - designed.bearings('i').left).abs() < 0.005);
    }
}

#[test]
fn equal_widths_may_be_chance_or_be_ignored() {
    let boxed = |character: char, white: f64| Letter {
        character: Some(character),
        name: format!("box{character}"),
        outline: Rect::new(0.0, 0.0, 900.0, 1400.0).to_path(1.0),
        advance: (900.0 + white) as f32,
    };
    let advance =
        |white| Spaced::new(font_of_letters(DIGITS.chars().map(|digit| boxed(digit, white)))).advance('1');
    assert_eq!(advance(100.0), 1000.0);
    assert!(advance(0.0) > 1100.0);

    let narrow_one =
        respaced(&sans(), DIGITS, |digit, ink| [0.0, if digit == '1' { 0.1 } else { 0.9 - ink }]);
    assert!(Spaced::new(narrow_one).advance('0') < 0.7 * EM);

    let defaulted = respaced(&sans(), LETTERS, |_, ink| [0.0, 1.0 - ink]);
    let ignoring = defaulted.spacer(&SpacingOptions::default().with_ignore_widths(true)).unwrap();
    assert_eq!(
        Spaced { font: defaulted, spacer: ignoring }.all(LETTERS),
        Spaced::new(bare(&sans(), LETTERS)).all(LETTERS)
    );
}

#[test]
fn connected_handwriting_is_left_alone_unless_it_was_never_spaced() {
    let hand = |overlap: f32| {
        font_of_letters("adhimnuceo".chars().map(|character| {
            let mut letter = Letter::copied(&sans(), character, |_| [0.0, 0.0]);
            let end = f64::from(letter.advance);
            letter.outline.extend(Rect::new(end - 50.0, 400.0, end + 400.0, 500.0).path_elements(1.0));
            letter.advance += 400.0 - overlap;
            letter
        }))
    };
    assert_eq!(spacer(&hand(60.0)).glyphs(), [0; 0]);
    assert_eq!(spacer(&hand(60.0)).word_space(), None);
    assert_eq!(spacer(&hand(0.0)).glyphs().len(), 10);
    assert_eq!(
        hand(60.0).spacer(&SpacingOptions::default().with_ignore_widths(true)).unwrap().glyphs().len(),
        10
    );
}

#[test]
fn alternates_are_found_by_name_in_a_font_without_features() {
    let unencoded = |character, name: &str, scale: f64| {
        let letter = Letter::copied(&sans(), character, |_| [0.0, 0.0]);
        let outline: BezPath = Affine::scale(scale) * letter.outline;
        Letter { character: None, name: name.to_owned(), outline, advance: letter.advance }
    };
    let encoded = "Hhfin".chars().map(|character| Letter::copied(&sans(), character, |_| [0.0, 0.0]));
    let alternates = [
        unencoded('H', "uni0068.sc", 0.8),
        unencoded('ﬁ', "uni0066_uni0069", 1.0),
        unencoded('n', "uni006E.ss01", 1.0),
        unencoded('n', "uni006E.fina", 1.0),
    ];
    let spaced = Spaced::new(font_of_letters(encoded.chain(alternates)));
    let [small_capital, ligature, alternate, joining] =
        [6, 7, 8, 9].map(|glyph| spaced.spacer.bearings(glyph));
    assert!((small_capital.unwrap().left - spaced.bearings('H').left).abs() < 0.02);
    assert!((ligature.unwrap().right - spaced.bearings('i').right).abs() < 0.005);
    assert_eq!(alternate, Some(spaced.bearings('n')));
    assert_eq!(joining, None);
}

#[test]
fn dashes_that_join_up_are_left_alone_unless_nothing_was_spaced() {
    let joining =
        respaced(&sans(), "Hno—", |character, _| if character == '—' { [0.0; 2] } else { [0.05; 2] });
    let spaces_dash = |font: &Font| spacer(font).bearings(id(font, '—')).is_some();
    assert_eq!([&joining, &sans(), &bare(&sans(), "Hno—")].map(spaces_dash), [false, true, true]);
    let narrow =
        respaced(&sans(), "Hno—", |character, _| [0.05, if character == '—' { -0.5 } else { 0.05 }]);
    assert!(spaces_dash(&narrow));
}

#[test]
fn marks_spaces_boxes_and_joining_scripts_are_left_alone() {
    let Spaced { font, spacer } = Spaced::new(sans());
    for character in " \u{A0}\u{301}_─█بא→Ϣ".chars() {
        assert_eq!(spacer.bearings(id(&font, character)), None, "{character}");
    }
    assert_eq!([0, u32::MAX].map(|glyph| spacer.bearings(glyph)), [None; 2]);
    assert!("AßЖλԱა7“%€ﬁ".chars().all(|character| spacer.glyphs().contains(&id(&font, character))));
    assert_eq!(self::spacer(&bare(&font, ".,")).glyphs(), [0; 0]);
}

#[test]
fn tightness_takes_the_same_from_every_side() {
    let font = bare(&sans(), "HnoA.í");
    let with = |tightness| font.spacer(&SpacingOptions::default().with_tightness(tightness));
    let usual = with(1.0).unwrap();
    let tight = with(1.4).unwrap();
    let cap_height = font.outline(id(&font, 'H')).unwrap().bounds().y_max;
    for glyph in 1..=6 {
        let [usual, tight] = [&usual, &tight].map(|spacer| spacer.bearings(glyph).unwrap());
        for taken in [usual.left - tight.left, usual.right - tight.right] {
            assert!((taken - 0.02 * cap_height).abs() <= 1.0 / EM);
        }
    }
    for tightness in [-0.1, 2.1, f32::NAN] {
        assert_eq!(with(tightness).unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
}
