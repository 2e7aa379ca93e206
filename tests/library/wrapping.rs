//! Where lines end and how tall they are: hyphens, tabs, ellipses, and scripts without spaces.

use crate::layouts::{
    SIZE, assert_near, glyph_ids, lay_out, lines_of, options, width_of, with_spans, within,
};
use crate::reference::{id, ids, sans};
use glyphfield::render::RenderOptions;
use glyphfield::text::{Layout, LayoutGlyph, Span};
use glyphfield::{ErrorKind, Font};

const PROSE: &str = "Type is drawn from fields, and lines are broken at spaces.";
const HEBREW: &str = "שלום עולם שלום עולם שלום עולם";

fn inserted(layout: &Layout) -> Vec<LayoutGlyph> {
    layout.glyphs().iter().filter(|glyph| glyph.is_inserted).copied().collect()
}

#[test]
fn a_fixed_line_height_is_not_stretched() {
    let text = "a\nb\nc\nd";
    let spans = [Span::new(2..3).with_size(Some(90.0))];
    let baselines = |layout: Layout| layout.lines().iter().map(|line| line.baseline).collect::<Vec<_>>();
    let fixed = options().with_line_height(30.0);
    assert_eq!(baselines(with_spans(text, &spans, fixed)), [22.0, 52.0, 82.0, 112.0]);
    assert!(with_spans(text, &spans, options()).lines()[1].height > 90.0);
    assert_eq!(lay_out(text, options().with_line_height(20.5)).height(), 82.0);
    let fonts = [sans(), Font::new(font_test_data::NOTOSERIFTC_AUTOHINT_METRICS, 0).unwrap()];
    let ideograph = fonts[1].characters().into_iter().find(|entry| fonts[0].glyph_for(entry.0).is_none());
    let text = format!("a\n{}\nc\nd", ideograph.unwrap().0);
    let layout = Layout::new(&text, &fonts, &RenderOptions::new(SIZE), &fixed).unwrap();
    assert_eq!(layout.glyphs()[1].font, 1);
    assert_eq!(baselines(layout), [22.0, 52.0, 82.0, 112.0]);
}

#[test]
fn a_cut_line_keeps_all_that_fits_with_its_ellipsis() {
    for text in [PROSE, HEBREW] {
        for width in (21..260).step_by(7).map(|width| width as f32) {
            let layout = lay_out(text, within(width).with_max_lines(1).with_features("-liga"));
            let [line] = layout.lines() else { panic!("there is one line") };
            assert!(layout.is_truncated() && line.width <= width + 0.02, "{width}");
            let ellipsis = if text == HEBREW { layout.glyphs().first() } else { layout.glyphs().last() };
            assert_eq!(inserted(&layout), [*ellipsis.unwrap()]);
            assert_eq!(ellipsis.unwrap().glyph, id(&sans(), '…'));
            let (next, letter) =
                text.char_indices().find(|&(at, own)| at >= line.text.end && own != ' ').unwrap();
            assert!(width_of(&text[..next + letter.len_utf8()]) + width_of("…") > width - 0.5, "{width}");
        }
    }
}

#[test]
fn an_ellipsis_that_is_wider_than_the_line_stands_alone() {
    let layout = lay_out("ill ill ill", within(19.0).with_max_lines(1));
    assert_eq!(glyph_ids(&layout), ids(&sans(), "…"));
}

#[test]
fn nothing_is_cut_from_a_text_that_fits() {
    let free = lay_out(PROSE, within(200.0));
    for text in [PROSE, &format!("{PROSE} \n")] {
        let limited = lay_out(text, within(200.0).with_max_lines(free.lines().len() as u32));
        assert!(!limited.is_truncated() && limited.glyphs().starts_with(free.glyphs()));
    }
    assert!(!lay_out(PROSE, within(width_of(PROSE)).with_max_lines(1)).is_truncated());
}

#[test]
fn the_ellipsis_may_be_any_text_or_none() {
    let cut = |ellipsis| lay_out(PROSE, within(200.0).with_max_lines(2).with_ellipsis(ellipsis));
    assert_eq!(lines_of(PROSE, &cut("")), ["Type is drawn from ", "fields, and lines are "]);
    assert!(cut("").is_truncated());
    assert!(glyph_ids(&cut(" [more]")).ends_with(&ids(&sans(), " [more]")));
    assert_eq!(glyph_ids(&lay_out("a\nb", options().with_max_lines(1))), ids(&sans(), "a…"));
    let layout = cut("…");
    assert_eq!(layout.caret(PROSE.len()).unwrap(), layout.caret(layout.lines()[1].text.end).unwrap());
}

#[test]
fn a_soft_hyphen_shows_only_at_a_break() {
    let text = "hy\u{AD}phen\u{AD}ation";
    assert_near(width_of(text), width_of("hyphenation"));
    assert_eq!(inserted(&lay_out(text, options())), []);
    let room = width_of("hyphen") + width_of("-");
    let layout = lay_out(text, within(room));
    assert_eq!(lines_of(text, &layout), ["hy\u{AD}phen\u{AD}", "ation"]);
    assert_eq!(inserted(&layout).iter().map(|own| own.glyph).collect::<Vec<_>>(), ids(&sans(), "-"));
    assert_near(layout.lines()[0].width, room);
    assert_eq!(lines_of(text, &lay_out(text, within(room - 1.0)))[0], "hy\u{AD}");
    let hebrew = lay_out("שלום\u{AD}עולם", within(60.0));
    assert_eq!(inserted(&hebrew), hebrew.glyphs()[..1]);
}

#[test]
fn tabs_lead_to_the_stops_and_then_to_multiples_of_their_width() {
    let tabs = options().with_tab_stops(&[5.0, 50.0, 75.0]).with_tab_width(60.0);
    let layout = lay_out("a\tb\tc\td\te", tabs);
    for (offset, stop) in [(2, 50.0), (4, 75.0), (6, 120.0), (8, 180.0)] {
        assert_near(layout.caret(offset).unwrap().x, stop);
    }
    assert_near(lay_out("א\tב", tabs.with_width(200.0)).caret(3).unwrap().x, 150.0);
    let descending = options().with_tab_stops(&[2.0, 1.0]);
    let outcome = Layout::new("a", &[sans()], &RenderOptions::default(), &descending);
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn scripts_without_spaces_wrap_between_words() {
    let sentences: [&[&str]; 4] = [
        &["ประเทศ", "ของ", "เรา", "สวยงาม", "มาก"],
        &["ຂ້ອຍ", "ຮັກ", "ປະເທດ", "ຂອງ", "ເຈົ້າ"],
        &["ខ្ញុំ", "ស្រឡាញ់", "ប្រទេស", "របស់", "យើង"],
        &["ကျောင်း", "သွား", "မည်"],
    ];
    for words in sentences {
        let text = words.concat().repeat(3);
        let starts: Vec<usize> = words
            .repeat(3)
            .iter()
            .scan(0, |end, word| Some(std::mem::replace(end, *end + word.len())))
            .collect();
        let longest = words.iter().map(|word| width_of(word)).fold(0.0, f32::max);
        for extra in [1.0, 20.0, 45.0] {
            let layout = lay_out(&text, within(longest + extra));
            let is_at_words = layout.lines().iter().all(|line| starts.contains(&line.text.start));
            assert!(layout.lines().len() > 2 && is_at_words, "{:?}", lines_of(&text, &layout));
        }
    }
}

#[test]
fn a_line_broken_inside_a_word_stays_within_its_width() {
    for word in ["AVAVAVAVAVAVAVToToTo", "officeofficeffiffl", "مستشفياتهمالاستقلال"] {
        for width in (26..90).map(|width| width as f32) {
            let layout = lay_out(word, within(width));
            assert_eq!(lines_of(word, &layout).concat(), word);
            for line in layout.lines() {
                let length: f32 =
                    layout.glyphs()[line.glyphs.clone()].iter().map(|glyph| glyph.advance).sum();
                assert!(length <= width + 0.02, "{word} in {width}");
            }
        }
    }
}

#[test]
fn an_accent_on_a_space_stays_on_it() {
    let text = "mm \u{301} \u{301} \u{301} \u{301} \u{301} \u{301}mm";
    for width in [10.0, 25.0, 42.0, 50.0] {
        let layout = lay_out(text, within(width));
        assert!(lines_of(text, &layout).iter().all(|line| !line.starts_with('\u{301}')), "{width}");
        assert!(layout.lines().iter().all(|line| line.width <= width.max(width_of("m"))), "{width}");
    }
}
