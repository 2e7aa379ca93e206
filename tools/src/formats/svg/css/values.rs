//! Writes CSS values as usvg reads them. Each function gives `None` for a value that it does not know.

use super::syntax::{self, Call};
use svgtypes::{Angle, Length, LengthUnit};

/// The size of a browser's default font, which `em` and `rem` start from.
pub const DEFAULT_FONT_SIZE: f64 = 16.0;

/// The system colours that are the same in every browser, in a light scheme and in a dark one.
const PLAIN_SYSTEM_COLORS: &[(&str, [&str; 2])] = &[
    ("canvastext", ["black", "white"]),
    ("windowtext", ["black", "white"]),
    ("canvas", ["white", "#121212"]),
    ("window", ["white", "#121212"]),
];
/// The rest, which depend on the platform.
const OTHER_SYSTEM_COLORS: &str = "accentcolor accentcolortext activeborder activecaption activetext appworkspace \
    background buttonborder buttonface buttonhighlight buttonshadow buttontext captiontext field fieldtext graytext \
    highlight highlighttext inactiveborder inactivecaption inactivecaptiontext infobackground infotext linktext mark \
    marktext menu menutext scrollbar selecteditem selecteditemtext threeddarkshadow threedface threedhighlight \
    threedlightshadow threedshadow visitedtext windowframe";

pub fn is_system_color(word: &str) -> bool {
    let plain = PLAIN_SYSTEM_COLORS.iter().map(|&(name, _)| name);
    plain.chain(OTHER_SYSTEM_COLORS.split(' ')).any(|name| name.eq_ignore_ascii_case(word))
}

pub fn color(value: &str) -> Option<String> {
    // Inkscape may follow a colour with its value in a printer's profile.
    let value = value.split(" icc-color(").next()?.trim();
    if value.eq_ignore_ascii_case("currentcolor") {
        return Some("currentColor".into());
    }
    let Ok(parsed) = ::color::parse_color(value) else {
        return value.parse::<svgtypes::Color>().ok().map(|_| value.into());
    };
    Some(format!(
        "#{:08x}",
        u32::from_be_bytes(parsed.to_alpha_color::<::color::Srgb>().to_rgba8().to_u8_array())
    ))
}

/// A value with each `light-dark()`, or a system colour, replaced by the colour for one scheme.
pub fn in_scheme(mut value: &str, is_dark: bool) -> String {
    const NAME: &[u8] = b"light-dark(";
    if let Some((_, colors)) = PLAIN_SYSTEM_COLORS.iter().find(|(name, _)| name.eq_ignore_ascii_case(value)) {
        return colors[usize::from(is_dark)].into();
    }
    let mut written = String::new();
    while let Some(start) =
        value.as_bytes().windows(NAME.len()).position(|bytes| bytes.eq_ignore_ascii_case(NAME))
        && let Some(call) = syntax::call(&value[start..])
        && let Some(color) = syntax::split(call.arguments, b',').nth(usize::from(is_dark))
    {
        written += &format!("{}{color} ", &value[..start]);
        value = call.rest;
    }
    written + value
}

pub fn paint(value: &str) -> Option<String> {
    let word = value.to_ascii_lowercase();
    if matches!(word.as_str(), "none" | "context-fill" | "context-stroke") {
        return Some(word);
    }
    match linked(value) {
        Some((id, "")) => Some(format!("url(#{id})")),
        Some((id, "none")) => Some(format!("url(#{id}) none")),
        Some((id, fallback)) => Some(format!("url(#{id}) {}", color(fallback)?)),
        None => color(value),
    }
}

/// The id in a `url()` that stays within the file, and what follows it.
pub fn linked(value: &str) -> Option<(&str, &str)> {
    let Call { arguments, rest, .. } = syntax::call(value).filter(|call| call.name == "url")?;
    Some((syntax::unquoted(arguments).strip_prefix('#')?, rest))
}

pub fn length(value: &str) -> Option<String> {
    let value = value.trim().to_ascii_lowercase();
    if let Some(count) = value.strip_suffix("rem") {
        return Some((number(count)? * DEFAULT_FONT_SIZE).to_string());
    }
    value.parse::<Length>().is_ok().then_some(value)
}

pub fn lengths(value: &str) -> Option<String> {
    let parts = value.split(|letter: char| letter == ',' || letter.is_whitespace());
    Some(parts.filter(|part| !part.is_empty()).map(length).collect::<Option<Vec<_>>>()?.join(" "))
}

/// A length that depends on neither a font nor a box.
pub fn pixels(value: &str) -> Option<f64> {
    let Length { number, unit } = length(value)?.parse().ok()?;
    let pixels_in_unit = match unit {
        LengthUnit::None | LengthUnit::Px => 1.0,
        LengthUnit::In => 96.0,
        LengthUnit::Cm => 96.0 / 2.54,
        LengthUnit::Mm => 96.0 / 25.4,
        LengthUnit::Pt => 96.0 / 72.0,
        LengthUnit::Pc => 16.0,
        LengthUnit::Em | LengthUnit::Ex | LengthUnit::Percent => return (number == 0.0).then_some(0.0),
    };
    Some(number * pixels_in_unit)
}

/// A number, or a percentage of one.
pub fn number(value: &str) -> Option<f64> {
    match value.parse().ok()? {
        Length { number, unit: LengthUnit::None } => Some(number),
        Length { number, unit: LengthUnit::Percent } => Some(number / 100.0),
        _ => None,
    }
}

/// A list of CSS transform functions, in the syntax of the attribute.
pub fn transform(value: &str) -> Option<String> {
    let value = value.to_ascii_lowercase();
    let mut rest = if value == "none" { "" } else { &value };
    let mut written = String::new();
    while !rest.is_empty() {
        let call = syntax::call(rest)?;
        written += &transform_function(&call.name, &syntax::split(call.arguments, b',').collect::<Vec<_>>())?;
        rest = call.rest;
    }
    Some(written)
}

pub fn transform_function(name: &str, arguments: &[&str]) -> Option<String> {
    // Browsers drop a transform whose units are missing, and editors do not, so what it means is not known.
    let has_unit = |value: &str| value.parse::<f64>().ok().is_none_or(|number| number == 0.0);
    let offset = |value: &str| pixels(value).filter(|_| has_unit(value));
    let angle = |value: &str| degrees(value).filter(|_| has_unit(value));
    Some(match (name, arguments) {
        ("matrix", [_, _, _, _, _, _]) => {
            let numbers = arguments.iter().map(|value| Some(number(value)?.to_string()));
            format!("matrix({})", numbers.collect::<Option<Vec<_>>>()?.join(" "))
        }
        ("translate" | "translatex", [x]) => format!("translate({})", offset(x)?),
        ("translate", [x, y]) | ("translate3d", [x, y, _]) => {
            format!("translate({} {})", offset(x)?, offset(y)?)
        }
        ("translatey", [y]) => format!("translate(0 {})", offset(y)?),
        ("translatez", [_]) => String::new(),
        ("scale", [both]) => format!("scale({})", number(both)?),
        ("scale", [x, y]) | ("scale3d", [x, y, _]) => format!("scale({} {})", number(x)?, number(y)?),
        ("scalex", [x]) => format!("scale({} 1)", number(x)?),
        ("scaley", [y]) => format!("scale(1 {})", number(y)?),
        ("rotate" | "rotatez", [turn]) => format!("rotate({})", angle(turn)?),
        ("skew" | "skewx", [x]) => format!("skewX({})", angle(x)?),
        ("skewy", [y]) => format!("skewY({})", angle(y)?),
        ("skew", [x, y]) => {
            format!("matrix(1 {} {} 1 0 0)", angle(y)?.to_radians().tan(), angle(x)?.to_radians().tan())
        }
        _ => return None,
    })
}

fn degrees(value: &str) -> Option<f64> {
    Some(value.parse::<Angle>().ok()?.to_degrees())
}
