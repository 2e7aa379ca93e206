//! The ink of SVG drawings. Each is compared with a path that was worked out from the specifications.

use glyphfield::field::{ExactField, Field};
use glyphfield::shape::{FillRule, Path, Point, Shape};
use glyphfield_tools::formats::svg::{Drawing, Ink, parse};
use std::fmt::Write;
use std::process::Command;

const SQUARE: &str = "M2 2H8V8H2Z";
const RING: &str = "M2 2H8V8H2Z M4 4H6V6H4Z";
const LEFT_HALF: &str = "M2 2H5V8H2Z";

fn file(body: &str) -> String {
    let body = body.replace("SQUARE", "d='M2 2H8V8H2Z'").replace("HOLE", "d='M4 4H6V6H4Z'");
    let body = body.replace("PAGE", "width='10' height='10'");
    if body.starts_with("<svg") {
        return body;
    }
    format!("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 10 10'>\n{body}</svg>")
}

fn read(body: &str, ink: Ink) -> Drawing {
    parse(file(body).as_bytes(), ink).unwrap_or_else(|error| panic!("{body}: {error:#}"))
}

/// Compares distances all over the viewBox, so that a seam shows too.
fn check(ink: Ink, expected: &str, bodies: &[&str]) {
    let expected =
        ExactField::new(Shape::new(&Path::from_svg(expected).unwrap(), FillRule::EvenOdd).unwrap());
    for body in bodies {
        let found = ExactField::new(read(body, ink).shape);
        for index in 0..400 {
            let point = Point::new(0.5 * (index % 20) as f32 + 0.01, 0.5 * (index / 20) as f32 + 0.02);
            let [found, expected] =
                [&found, &expected].map(|field| field.sample_at(point).distance.max(-10.0));
            assert!((found - expected).abs() < 0.02, "{body}: {found} at {point:?}, not {expected}");
        }
    }
}

#[test]
fn clips_shape_the_ink() {
    check(
        Ink::Any,
        SQUARE,
        &[
            "<clipPath id='c'><path SQUARE fill='none' opacity='0'/></clipPath><rect PAGE clip-path='url(#c)'/>",
            "<clipPath id='c'><rect x='-1e6' y='-1e6' width='2e6' height='2e6'/></clipPath><path SQUARE clip-path='url(#c)'/>",
            "<clipPath id='c' clipPathUnits='objectBoundingBox'><path d='M.2 .2H.8V.8H.2Z'/></clipPath>\
         <rect PAGE style='clip-path: url(\"#c\")'/>",
            "<clipPath id='c' transform='scale(2)'><rect width='3' height='3'/></clipPath>\
         <g transform='translate(2 2)' clip-path='url(#c)'><rect PAGE/></g>",
            "<clipPath id='a'><path d='M2 2H10V10H2Z'/></clipPath><clipPath id='b' clip-path='url(#a)'>\
         <path d='M0 0H5V8H0Z'/><path d='M4 0H8V8H4Z'/></clipPath><rect PAGE clip-path='url(#b)'/>",
            "<symbol id='s'><rect PAGE/></symbol><use href='#s' x='2' y='2' width='6' height='6'/>",
            "<svg xmlns='http://www.w3.org/2000/svg' PAGE><svg x='2' y='2' width='6' height='6'><rect PAGE/></svg></svg>",
            "<symbol id='s'><rect PAGE/></symbol><clipPath id='c'><rect x='1' width='6' height='9'/></clipPath>\
             <use href='#s' x='1' height='6' transform='translate(0 2)' clip-path='url(#c)'/>",
            "<path SQUARE clip-path='url(#missing)'/><clipPath id='empty'/><rect PAGE clip-path='url(#empty)'/>",
        ],
    );
    check(
        Ink::Any,
        RING,
        &["<g clip-rule='evenodd'><clipPath id='c'><path d='M0 0H9V9H0Z M4 4H6V6H4Z'/></clipPath></g>\
         <path SQUARE clip-path='url(#c)'/>"],
    );
}

#[test]
fn masks_shape_the_ink() {
    check(
        Ink::Any,
        RING,
        &[
            "<mask id='m'><rect PAGE fill='white'/><path HOLE fill='#231f20'/></mask><path SQUARE mask='url(#m)'/>",
            "<mask id='m' maskUnits='userSpaceOnUse' x='-32768' y='-32768' width='65536' height='65536'>\
         <rect x='-1e6' y='-1e6' width='2e6' height='2e6' fill='white'/><path HOLE/></mask><path SQUARE mask='url(#m)'/>",
            "<filter id='f' filterUnits='userSpaceOnUse' x='0' y='0' PAGE><feFlood flood-color='white' result='back'/>\
         <feBlend in='SourceGraphic' in2='back'/></filter>\
         <mask id='m'><g filter='url(#f)'><path HOLE/></g></mask><path SQUARE mask='url(#m)'/>",
            "<filter id='f'><feColorMatrix values='-1 0 0 0 1 0 -1 0 0 1 0 0 -1 0 1 0 0 0 1 0'/></filter>\
         <mask id='m'><g filter='url(#f)'><rect PAGE/><path HOLE fill='white'/></g></mask><path SQUARE mask='url(#m)'/>",
        ],
    );
    check(
        Ink::Any,
        LEFT_HALF,
        &[
            "<mask id='m' style='mask-type: alpha'><rect width='5' height='10'/><rect PAGE opacity='.2'/></mask>\
         <path SQUARE mask='url(#m)'/>",
            "<mask id='m' x='0' width='.5'><rect PAGE fill='white'/></mask><path SQUARE style='mask-image: url(#m)'/>",
            "<linearGradient id='g'><stop stop-color='white'/><stop offset='1'/></linearGradient>\
         <mask id='m'><rect PAGE fill='url(#g)'/></mask><path SQUARE mask='url(#m)'/>",
        ],
    );
}

#[test]
fn patterns_shape_the_ink() {
    check(
        Ink::Any,
        "M2 2H3V8H2Z M5 2H7V8H5Z",
        &[
            "<pattern id='p' patternUnits='userSpaceOnUse' x='1' width='4' height='.7'><rect width='2' height='9'/></pattern>\
         <path SQUARE fill='url(#p)'/>",
        ],
    );
}

#[test]
fn light_paint_cuts_dark_ink_in_order() {
    check(
        Ink::Dark,
        RING,
        &[
            "<rect PAGE fill='white'/><path SQUARE fill='navy'/><path HOLE fill='yellow'/>",
            "<rect PAGE/><rect PAGE fill='white'/><path SQUARE/><path HOLE fill='white'/><rect PAGE opacity='.1'/>",
            "<path d='M3 3H7V7H3Z' fill='white' stroke='black' stroke-width='2'/>",
            "<path HOLE fill='white' stroke='black' stroke-width='4' paint-order='stroke'/>",
            "<path SQUARE/><clipPath id='c'><path HOLE/></clipPath><rect PAGE fill='oklch(95% 0 0)' clip-path='url(#c)'/>",
        ],
    );
    check(
        Ink::Dark,
        SQUARE,
        &["<path HOLE fill='white'/><path SQUARE/><rect PAGE fill='white' opacity='.3'/>"],
    );
    check(Ink::Light, RING, &["<rect PAGE/><path SQUARE fill='white'/><path HOLE/>"]);
    check(
        Ink::Dark,
        "M3 5A2 2 0 0 0 7 5A2 2 0 0 0 3 5Z",
        &["<radialGradient id='g' r='.4'><stop/><stop offset='1' stop-color='white'/></radialGradient>\
         <rect PAGE fill='url(#g)'/>"],
    );
}

#[test]
fn light_paint_is_reported_only_where_it_covers_dark() {
    for (body, covers) in [
        ("<path SQUARE/><path HOLE fill='white'/>", true),
        (
            "<clipPath id='c'><circle r='9'/></clipPath><g clip-path='url(#c)'><path SQUARE/><path HOLE fill='white'/></g>",
            true,
        ),
        ("<path HOLE fill='white'/><path SQUARE/>", false),
        ("<path SQUARE/><path d='M8 2H9V8H8Z' fill='white'/>", false),
        (
            "<path d='M0 0H1V1Z'/><path SQUARE fill='white'/><path HOLE/><path d='M9 0H10V1Z' fill='white'/>",
            false,
        ),
    ] {
        assert_eq!(read(body, Ink::Any).has_covered_ink, covers, "{body}");
    }
}

#[test]
fn what_is_hidden_or_unused_is_no_reason_to_refuse() {
    for unseen in [
        "<style>.off { display: none }</style><g class='off'><text>a</text><path d='wrong'/></g>",
        "<style>text { visibility: hidden } image { opacity: 0 }</style><text>a</text><image href='a.png'/>",
        "<defs><text id='t'>a</text><image href='a.png'/></defs><symbol id='s'><text>a</text></symbol>",
        "<pattern id='p'><image href='a.png'/></pattern><rect PAGE fill='url(#p)' visibility='hidden'/>",
        "<defs><text id='t'>a</text></defs><use href='#t' visibility='hidden'/><use href='#t' opacity='0'/>",
        "<clipPath id='c'><text>a</text></clipPath><g clip-path='url(#c)'/><mask id='m'><image href='a.png'/></mask>",
        "<text fill='none'>a</text><text><title>a</title><tspan display='none'>a</tspan></text><image width='0'/>",
        "<switch><foreignObject requiredExtensions='x'>a</foreignObject><g/><text>a</text></switch>",
        "<style>@media (min-width: 9px) { .other { fill: red } } a:nth-child(2) { cursor: help }</style>",
        "<rect PAGE style='display: none; transform: perspective(1px)'/><g id='g'><use href='#g'/></g>",
        "<style>.a:not(.b), .a ~ path, text:last-child, path:not([d]), :is(g, a) > *, .md\\:a { fill: none }</style>",
        "<style>path:nth-child(1), path:only-child, rect[id^=a] { fill: none } .a { path { fill: none } }</style>",
        "<style>path:nth-of-type(1) { background: red } @property --a { syntax: '*'; inherits: false }</style>",
        "<marker id='m'><text>a</text><rect PAGE/></marker><g marker-end='url(#m)'><rect PAGE fill='none'/></g>",
        "<image x='-20' PAGE href='a.png'/><image x='10' PAGE/><image x='1' PAGE transform='scale(-1 1)'/>",
        "<text y='40' style='font: 5px serif; letter-spacing: 0px'>a<tspan x='0' dy='6'>b</tspan></text>",
        "<defs><text id='t' font-size='2'>a</text></defs><use href='#t' x='-30'/>",
        "<text font-size='0'>a</text><text fill='#fff0'>a</text><text color='transparent' fill='currentColor'>a</text>",
        "<pattern id='p' width='1' height='1'><image PAGE/></pattern><rect PAGE fill='url(#p)' fill-opacity='0'/>",
        "<clipPath id='c'><rect width='0' height='0'/></clipPath><g clip-path='url(#c)'><text>a</text></g>",
        "<clipPath id='c'><path HOLE/></clipPath><image width='3' height='3' clip-path='url(#c)'/>",
    ] {
        check(Ink::Any, SQUARE, &[&format!("{unseen}<path SQUARE/>")]);
    }
}

#[test]
fn css_is_applied() {
    check(
        Ink::Any,
        SQUARE,
        &[
            "<rect width='6' height='6' transform='scale(9)' style='transform: translate(2px, 1.5pt)'/>",
            "<rect x='2' y='-8' width='6' height='6' style='transform: ROTATE(.25turn)'/>",
            "<path HOLE style='scale: 3; transform-origin: center'/>",
            "<rect width='3' height='6' style='translate: 2px 2px; transform: scaleX(200%)'/>",
            "<style>:root { --side: var(--six); --six: 6px } rect { x: 2px; y: 2px; width: var(--side) }</style>\
         <rect height='6'/>",
            "<defs><path id='p' d='M5 2V8' stroke='black' stroke-width='var(--width, 1)'/></defs>\
         <use href='#p'/><use href='#p' style='--width: 6'/>",
            "<rect PAGE style='--a: var(--b); --b: var(--a); fill: var(--a, none)'/><path SQUARE/>",
            "<style>@media screen { rect { fill: NONE } } @media print { path { display: none } } \
         @media (prefers-color-scheme: dark) { path { fill: none } }</style><rect PAGE/><path SQUARE/>",
            "<style media='print'>path { display: none }</style><path SQUARE stroke-linecap='null'/>",
            "<style>/* } */ #a { fill: none !important } .b { fill: red !important }</style>\
         <rect id='a' class='b' PAGE style='fill: red'/><path SQUARE/>",
            "<g fill='none'><rect PAGE fill='red' style='fill: unset'/><path SQUARE style='fill: initial'/></g>",
            "<defs><rect id='r' width='6' height='6'/></defs><use href='#r' x='9' style='x: 2px; y: 2px'/>",
            "<style>@property --a { syntax: '*'; inherits: false; initial-value: black } g { --a: transparent }\
             </style><g><path SQUARE style='fill: var(--a, none)'/></g>",
            "<style>svg { --a: red } @property --a { syntax: '*'; inherits: true; initial-value: none }</style>\
             <path SQUARE style='fill: var(--a)'/>",
            "<rect PAGE fill='none' style='fill: bogus'/><path SQUARE fill='000000' fill-rule='even-odd'/>",
            "<g opacity='1'><path SQUARE opacity='inherit'/></g>",
            "<path d='M0 0H1V1Z' style='d: path(\"M2 2H8V8H2Z\")'/>",
            "<rect PAGE style='--x: 1; fill: rgb(0 0 0 / 0%)'/><rect x='.125rem' y='.125em' width='6' height='6'/>",
            "<path d='M1 1V4' transform='scale(5 2)' stroke='black' stroke-width='6' vector-effect='non-scaling-stroke'/>",
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 10 10' width='40' height='90' transform='translate(8)'>\
         <path d='M3 2V8' stroke='black' stroke-width='24' style='vector-effect: non-scaling-stroke'/></svg>",
            "<path d='M1 1V4' transform='scale(5 2)' stroke='black' stroke-width='1.2' shape-rendering='crispEdges'/>",
        ],
    );
}

#[test]
fn the_root_has_a_background_and_corners() {
    let art = "<path SQUARE fill='white'/><path HOLE/>";
    for rule in [
        "svg { background-color: black }",
        ":root { --paper: rgb(2, 2, 2) no-repeat; background: var(--paper) }",
        "svg { background: url(a.png); color: navy; background: currentColor }",
    ] {
        let body = format!("<style>{rule}</style>{art}");
        check(Ink::Dark, &format!("M0 0H10V10H0Z {RING}"), &[&body]);
        assert!(read(&body, Ink::Any).has_backdrop, "{rule}");
    }
    check(Ink::Dark, "M0 0H10V10H0Z", &["<style>svg { background: black; opacity: .1; scale: .5 }</style>"]);
    check(
        Ink::Any,
        SQUARE,
        &[
            "<style>svg { background-color: black; background: none } path { background: red }</style><path SQUARE/>",
            "<style>svg { background: transparent; border-radius: 2px }</style><path SQUARE/>",
        ],
    );
    check(
        Ink::Any,
        "M0 5A5 5 0 0 0 10 5A5 5 0 0 0 0 5Z",
        &[
            "<style>svg { border-radius: 50% }</style><rect PAGE/>",
            "<style>svg { border-radius: 999px }</style><rect PAGE/>",
        ],
    );
    check(
        Ink::Any,
        "M0 0H6A4 2 0 0 1 10 2V10H0Z",
        &["<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 10 10' width='20' height='20' \
           style='border-radius: 0 8px / 4px; border-bottom-left-radius: 0'><rect PAGE/></svg>"],
    );
}

#[test]
fn colours_follow_the_scheme() {
    check(
        Ink::Dark,
        RING,
        &[
            "<path SQUARE/><g style='color-scheme: dark'><path HOLE style='fill: light-dark(black, white)'/></g>",
            "<path SQUARE fill='WindowText'/><path HOLE style='color-scheme: dark; fill: CanvasText'/>",
            "<style>svg { color-scheme: only dark }</style><path SQUARE/><path HOLE fill='currentColor'/>",
            "<path SQUARE/><path HOLE style='color-scheme: light dark; fill: light-dark(white, black)'/>",
        ],
    );
}

#[test]
fn percentages_in_a_symbol_are_of_its_view_box() {
    let symbol = "<symbol id='s' viewBox='0 0 5 5'><rect x='20%' y='20%' width='60%' height='60%'/></symbol>";
    check(
        Ink::Any,
        SQUARE,
        &[
            &format!("{symbol}<use href='#s'/>"),
            "<clipPath id='c'><rect x='10%' y='10%' width='30%' height='30%'/></clipPath>\
             <symbol id='s' viewBox='0 0 5 5'><rect PAGE clip-path='url(#c)'/></symbol><use href='#s'/>",
            &format!("{symbol}<defs><svg id='v'><use href='#s'/></svg></defs><use href='#v' PAGE/>"),
            "<symbol id='s' viewBox='0 0 30 30'><path d='M10 10H20V20H10Z' style='scale: 3; transform-origin: center'/>\
             </symbol><use href='#s' x='2' y='2' width='6' height='6'/>",
        ],
    );
}

#[test]
fn markers_keep_the_size_of_a_non_scaling_stroke() {
    let marker = |units: &str| {
        format!(
            "<marker id='m' markerUnits='{units}' refX='1' refY='2'><rect PAGE/></marker>\
             <g transform='scale(2)' marker-end='url(#m)' stroke-width='2'>\
             <path d='M0 0L2 3' vector-effect='non-scaling-stroke' fill='none'/></g>"
        )
    };
    check(Ink::Any, SQUARE, &[&marker("strokeWidth"), &marker("userSpaceOnUse")]);
}

#[test]
fn references_may_be_percent_encoded() {
    check(
        Ink::Any,
        SQUARE,
        &[
            "<clipPath id='a b'><path SQUARE/></clipPath><rect PAGE clip-path='url(#a%20b)'/>",
            "<linearGradient id='渐'><stop/></linearGradient><path SQUARE fill='url(#%E6%B8%90)'/>",
            "<defs><path id='é' SQUARE/></defs><use href='#%c3%a9'/>",
            "<defs><path id='50%' SQUARE/></defs><use href='#50%'/>",
        ],
    );
}

#[test]
fn what_cannot_be_applied_is_named() {
    let doubling = (0..40).fold("--v40: x;".to_owned(), |text, at| {
        format!("{text}--v{at}: var(--v{next}) var(--v{next});", next = at + 1)
    });
    let mut report = String::new();
    for body in [
        "<style>.off { display: none }</style>\n<text class='on'>a</text>",
        "<text visibility='hidden'><tspan visibility='visible'>a</tspan></text>",
        "<pattern id='p' width='1' height='1'>\n<image href='a.png'/></pattern><rect PAGE fill='url(#p)'/>",
        "<clipPath id='c'><text fill='none'>a</text></clipPath><rect PAGE clip-path='url(#c)'/>",
        "<foreignObject PAGE><p xmlns='http://www.w3.org/1999/xhtml'>a</p></foreignObject>",
        "<style>rect { display: none } @media (min-width: 9px) { rect { display: block } }</style><rect PAGE/>",
        "<style>@supports (fill: red) { rect { fill: none } }</style><rect PAGE/>",
        "<style>@import url(theme.css);</style>",
        "<?xml-stylesheet href='theme.css'?>",
        "<style>rect:nth-child(2) { fill: none }</style><rect PAGE/>",
        "<style>.a ~ g rect:not(.b) { fill: none }</style><g class='a'/><g/><g><a>\n<rect PAGE/></a></g>",
        "<style>g { rect { fill: none } }</style><g/>",
        "<style>svg { background: linear-gradient(red, blue) }</style>",
        "<style>svg { background-color: color-mix(in srgb, red, blue) }</style>",
        "<rect PAGE fill='ButtonFace'/>",
        "<rect PAGE fill-rule='even-odd'/>",
        "<style>svg { border-radius: calc(1px + 2px) }</style>",
        "<image x='-20' PAGE transform='scale(-.7 1)'/>",
        "<text y='40' font-size='2'>a<tspan dy='-35'>b</tspan></text>",
        "<text y='-9' font-size='2' writing-mode='tb'>a long note</text>",
        "<defs><text id='t' y='40' font-size='2'>a</text></defs><use href='#t'/><use href='#t' y='-35'/>",
        "<pattern id='p' width='1' height='1'><image PAGE/></pattern><g fill='url(#p)' fill-opacity='0'><rect PAGE fill-opacity='1'/></g>",
        "<rect PAGE style='transform: translate(50%, 0)'/>",
        "<rect PAGE style='transform: rotate(45)'/>",
        "<rect PAGE style='transform: rotate(9deg); transform-box: fill-box'/>",
        "<rect PAGE style='clip-path: circle(40%)'/>",
        "<rect PAGE style='offset-path: path(\"M0 0H9\")'/>",
        "<rect height='9'\nwidth='calc(1px + 2px)'/>",
        "<mask id='m'/><svg x='1' mask='url(#m)'><rect PAGE/></svg>",
        "<use href='icons.svg#a'/>",
        "<meshgradient id='m'/><rect PAGE fill='url(#m)'/>",
        "<filter id='f'><feOffset dx='1'/></filter><mask id='m'><rect PAGE filter='url(#f)'/></mask><rect PAGE mask='url(#m)'/>",
        "<pattern id='p' width='.001' height='.001'><rect PAGE/></pattern><rect PAGE fill='url(#p)'/>",
        &format!("<rect PAGE style='{doubling}'/>"),
        "<rect PAGE filter='url(#f)' style='mix-blend-mode: multiply; fill: var(--ink)'>\n<set/></rect>",
    ] {
        let said = match parse(file(body).as_bytes(), Ink::Any) {
            Ok(drawing) => format!("warning: {}", drawing.warnings.join("\n    warning: ")),
            Err(error) => format!("{error:#}"),
        };
        writeln!(report, "{:.110}\n    {said}", body.replace('\n', " ")).unwrap();
    }
    insta::assert_snapshot!(report);
}

#[test]
fn text_outside_the_view_box_is_reported() {
    let drawing = read("<path SQUARE/>\n<text y='90'>a</text>", Ink::Any);
    assert_eq!(drawing.off_page.as_deref(), Some("line 3: <text>"));
    assert_eq!(read("<text y='90' fill='none'>a</text>", Ink::Any).off_page, None);
}

#[test]
fn squares_whose_numbers_were_rounded_leave_no_cracks() {
    let places = || (0..81).map(|index| [index % 9, index / 9].map(|at| 2.0 + f64::from(at) * 2.0 / 3.0));
    let rects: String = places()
        .map(|[x, y]| format!("<rect x='{x:.4}' y='{y:.4}' width='.6666' height='.6666'/>"))
        .collect();
    let data: String = places().map(|[x, y]| format!("M{x:.4} {y:.4}h.6666v.6666h-.6666z")).collect();
    check(Ink::Any, SQUARE, &[&rects, &format!("<path d='{data}'/>")]);
}

#[test]
fn the_command_cuts_holes_or_warns() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in.svg"), file("<path SQUARE/><path HOLE fill='white'/>")).unwrap();
    let field = |options: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_glyphfield"));
        command.args("field in.svg --type mask --dimensions 10 10 -o out.bin".split(' ')).args(options);
        let message = String::from_utf8(command.current_dir(folder.path()).output().unwrap().stderr).unwrap();
        let texels = std::fs::read(folder.path().join("out.bin")).unwrap();
        (texels.iter().filter(|&&texel| texel > 0).count(), message)
    };
    assert_eq!(field(&["--ink", "dark"]), (32, String::new()));
    let (ink, message) = field(&[]);
    assert!(ink == 36 && message.contains("in.svg has light paint that covers dark"), "{message}");
}
