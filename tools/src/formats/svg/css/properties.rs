//! The properties that can change a drawing's ink. All others are passed over.

use super::syntax::{self, Declaration};
use super::values;
use crate::formats::xml::Node;

/// The values that a property takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Paint,
    Color,
    Number,
    Length,
    Dashes,
    FontSize,
    /// A `url()` within the file, or none.
    Link,
    OneOf(&'static [&'static str]),
    /// Words that usvg reads as a browser does.
    Words,
    /// Words that matter only on the root.
    Page,
    /// Words that matter only to where text may be.
    TextLayout,
    Transform,
    /// `translate`, `rotate` or `scale`, each of which is one function of a transform.
    TransformPart,
    Origin,
    PathData,
    /// Any value but the initial one is refused.
    Unsupported,
    /// Any value but the initial one is left out, with a warning.
    LeftOut,
}

pub struct Property {
    pub name: &'static str,
    pub kind: Kind,
    pub initial: &'static str,
    pub is_inherited: bool,
    /// An attribute of the same name sets it too, on any element.
    pub is_attribute: bool,
}

const fn inherited(name: &'static str, kind: Kind, initial: &'static str) -> Property {
    Property { name, kind, initial, is_inherited: true, is_attribute: true }
}

const fn own(name: &'static str, kind: Kind, initial: &'static str) -> Property {
    Property { is_inherited: false, ..inherited(name, kind, initial) }
}

const fn css_only(name: &'static str, kind: Kind, initial: &'static str) -> Property {
    Property { is_attribute: false, ..own(name, kind, initial) }
}

const FILL_RULE: Kind = Kind::OneOf(&["nonzero", "evenodd"]);
const COLOR_SPACE: Kind = Kind::OneOf(&["auto", "sRGB", "linearRGB"]);

/// Clockwise from the top left, as in `border-radius`.
pub const CORNERS: [&str; 4] = [
    "border-top-left-radius",
    "border-top-right-radius",
    "border-bottom-right-radius",
    "border-bottom-left-radius",
];

const PROPERTIES: &[Property] = &[
    inherited("fill", Kind::Paint, "black"),
    inherited("fill-opacity", Kind::Number, "1"),
    inherited("fill-rule", FILL_RULE, "nonzero"),
    inherited("stroke", Kind::Paint, "none"),
    inherited("stroke-opacity", Kind::Number, "1"),
    inherited("stroke-width", Kind::Length, "1"),
    inherited("stroke-linecap", Kind::OneOf(&["butt", "round", "square"]), "butt"),
    inherited("stroke-linejoin", Kind::OneOf(&["miter", "miter-clip", "round", "bevel"]), "miter"),
    inherited("stroke-miterlimit", Kind::Number, "4"),
    inherited("stroke-dasharray", Kind::Dashes, "none"),
    inherited("stroke-dashoffset", Kind::Length, "0"),
    inherited("color", Kind::Color, "black"),
    inherited("color-interpolation", COLOR_SPACE, "sRGB"),
    inherited("color-interpolation-filters", COLOR_SPACE, "linearRGB"),
    inherited("clip-rule", FILL_RULE, "nonzero"),
    inherited("font-size", Kind::FontSize, "medium"),
    inherited("marker-start", Kind::Link, "none"),
    inherited("marker-mid", Kind::Link, "none"),
    inherited("marker-end", Kind::Link, "none"),
    inherited("paint-order", Kind::Words, "normal"),
    inherited("visibility", Kind::OneOf(&["visible", "hidden", "collapse"]), "visible"),
    inherited("writing-mode", Kind::TextLayout, "horizontal-tb"),
    inherited("letter-spacing", Kind::TextLayout, "normal"),
    inherited("word-spacing", Kind::TextLayout, "normal"),
    Property { is_attribute: false, ..inherited("color-scheme", Kind::Words, "normal") },
    own("baseline-shift", Kind::TextLayout, "0"),
    own("display", Kind::Words, "inline"),
    own("opacity", Kind::Number, "1"),
    own("overflow", Kind::Words, "visible"),
    own("clip-path", Kind::Link, "none"),
    own("mask", Kind::Link, "none"),
    own("mask-type", Kind::OneOf(&["luminance", "alpha"]), "luminance"),
    own("stop-color", Kind::Color, "black"),
    own("stop-opacity", Kind::Number, "1"),
    own("flood-color", Kind::Color, "black"),
    own("flood-opacity", Kind::Number, "1"),
    own("vector-effect", Kind::OneOf(&["none", "non-scaling-stroke"]), "none"),
    own("transform-origin", Kind::Origin, "0 0"),
    own("filter", Kind::LeftOut, "none"),
    css_only("transform", Kind::Transform, "none"),
    css_only("transform-box", Kind::Words, "view-box"),
    css_only("translate", Kind::TransformPart, "none"),
    css_only("rotate", Kind::TransformPart, "none"),
    css_only("scale", Kind::TransformPart, "none"),
    css_only("d", Kind::PathData, "none"),
    css_only("x", Kind::Words, "0"),
    css_only("y", Kind::Words, "0"),
    css_only("width", Kind::Words, "auto"),
    css_only("height", Kind::Words, "auto"),
    css_only("cx", Kind::Words, "0"),
    css_only("cy", Kind::Words, "0"),
    css_only("r", Kind::Words, "0"),
    css_only("rx", Kind::Words, "auto"),
    css_only("ry", Kind::Words, "auto"),
    css_only("background-color", Kind::Page, "transparent"),
    css_only("background-image", Kind::Page, "none"),
    css_only(CORNERS[0], Kind::Page, "0"),
    css_only(CORNERS[1], Kind::Page, "0"),
    css_only(CORNERS[2], Kind::Page, "0"),
    css_only(CORNERS[3], Kind::Page, "0"),
    css_only("mix-blend-mode", Kind::LeftOut, "normal"),
    css_only("animation", Kind::LeftOut, "none"),
    css_only("all", Kind::Unsupported, ""),
    css_only("mask-mode", Kind::Unsupported, "match-source"),
    css_only("mask-border", Kind::Unsupported, "none"),
    css_only("offset", Kind::Unsupported, "none"),
    css_only("offset-path", Kind::Unsupported, "none"),
    css_only("zoom", Kind::Unsupported, "1"),
];

pub fn find(name: &str) -> Option<&'static Property> {
    PROPERTIES.iter().find(|property| property.name == name)
}

/// What a declaration sets, if it is a shorthand or goes by another name.
pub fn longhands(declaration: Declaration) -> Vec<Declaration> {
    let named = |name: &str| Declaration { name: name.into(), ..declaration.clone() };
    match declaration.name.strip_prefix("-webkit-").unwrap_or(&declaration.name) {
        "marker" => ["marker-start", "marker-mid", "marker-end"].map(named).into(),
        // Each picks its own part once the variables are known.
        "background" => ["background-color", "background-image"].map(named).into(),
        "border-radius" => {
            let corner =
                |(index, name)| Declaration { value: radii(&declaration.value, index), ..named(name) };
            CORNERS.into_iter().enumerate().map(corner).collect()
        }
        "mask-image" => vec![named("mask")],
        "animation-name" => vec![named("animation")],
        "font" => svgtypes::FontShorthand::from_str(&declaration.value)
            .map(|font| vec![Declaration { value: font.font_size.into(), ..named("font-size") }])
            .unwrap_or_default(),
        name => vec![named(name)],
    }
}

/// What `border-radius` gives one corner.
fn radii(value: &str, corner: usize) -> String {
    let pick = |list: &str| {
        let words: Vec<_> = syntax::words(list).collect();
        // A corner that is not given is like the opposite one, or else like the first.
        [corner, corner % 2, 0].iter().find_map(|&index| words.get(index)).unwrap_or(&"0").to_string()
    };
    match syntax::split_once(value, b'/') {
        ("initial" | "inherit" | "unset" | "revert" | "none", None) => "0".into(),
        (across, down) => format!("{} / {}", pick(across), pick(down.unwrap_or(across))),
    }
}

/// Whether a value is one word that means nothing for its property, so that a browser passes over the declaration.
pub fn is_mistyped(Declaration { name, value, .. }: &Declaration) -> bool {
    const FOR_ANY_PROPERTY: &[&str] = &["inherit", "initial", "unset", "revert", "revert-layer"];
    let takes_keywords =
        |property: &&Property| matches!(property.kind, Kind::Paint | Kind::Color | Kind::OneOf(_));
    value.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
        && find(name).filter(takes_keywords).is_some_and(|property| property.plain(value).is_none())
        && !FOR_ANY_PROPERTY.iter().any(|word| word.eq_ignore_ascii_case(value))
        && !values::is_system_color(value)
}

/// Whether any of some declarations can change what an element draws.
pub fn concern(declarations: &[Declaration], node: Node) -> bool {
    declarations.iter().any(|declaration| match find(&declaration.name).map(|property| property.kind) {
        Some(Kind::Page) => node.parent_element().is_none(),
        Some(Kind::TextLayout) => matches!(node.tag_name().name(), "text" | "tspan"),
        _ => true,
    })
}

impl Property {
    /// The value as usvg reads it, or `None` if it is not supported.
    pub fn plain(&self, value: &str) -> Option<String> {
        let words = value.to_ascii_lowercase();
        match self.kind {
            Kind::Paint => values::paint(value),
            Kind::Color => values::color(value),
            Kind::Number => Some(values::number(value)?.to_string()),
            Kind::Length => values::length(value),
            Kind::Transform => values::transform(value),
            Kind::TransformPart | Kind::PathData if words == "none" => Some(String::new()),
            Kind::Dashes | Kind::Link | Kind::LeftOut | Kind::Unsupported if words == self.initial => {
                Some(words)
            }
            Kind::Dashes => values::lengths(value),
            Kind::Link => {
                values::linked(value).filter(|(_, rest)| rest.is_empty()).map(|(id, _)| format!("url(#{id})"))
            }
            Kind::FontSize => {
                let is_keyword = words.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-');
                if is_keyword { Some(words) } else { values::length(value) }
            }
            Kind::OneOf(known) => {
                known.iter().find(|word| word.eq_ignore_ascii_case(value)).map(|&word| word.into())
            }
            Kind::Words | Kind::Page | Kind::TextLayout => Some(words),
            Kind::TransformPart => {
                values::transform_function(self.name, &words.split_whitespace().collect::<Vec<_>>())
            }
            Kind::Origin => words.parse::<svgtypes::TransformOrigin>().is_ok().then_some(words),
            Kind::PathData => syntax::call(value)
                .filter(|call| call.name == "path" && call.rest.is_empty())
                .map(|call| syntax::unquoted(call.arguments).into()),
            Kind::LeftOut => Some(value.into()),
            Kind::Unsupported => None,
        }
    }
}
