//! Colours, as the command line and scenes write them.

/// Reads `#RGB`, `#RGBA`, `#RRGGBB`, `#RRGGBBAA`, a CSS name or `none`. The `#` may be left out.
pub fn parse(text: &str) -> Result<[u8; 4], &'static str> {
    from_digits(text.strip_prefix('#').unwrap_or(text))
        .or_else(|| from_name(&text.to_ascii_lowercase()))
        .ok_or("expected #RGB, #RGBA, #RRGGBB, #RRGGBBAA, a CSS colour name or none")
}

fn from_digits(text: &str) -> Option<[u8; 4]> {
    let digits: Vec<u32> = text.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    let levels: Vec<u32> = match digits.len() {
        3 | 4 => digits.iter().map(|digit| 17 * digit).collect(),
        6 | 8 => digits.chunks(2).map(|pair| 16 * pair[0] + pair[1]).collect(),
        _ => return None,
    };
    Some(std::array::from_fn(|channel| levels.get(channel).map_or(u8::MAX, |&level| level as u8)))
}

fn from_name(name: &str) -> Option<[u8; 4]> {
    match name {
        "none" => Some([0; 4]),
        // CSS gained this name after SVG took its list.
        "rebeccapurple" => from_digits("663399"),
        // The parser would also take functions such as rgb(), which the Python package does not.
        _ if name.bytes().all(|letter| letter.is_ascii_alphabetic()) => {
            let svgtypes::Color { red, green, blue, alpha } = name.parse().ok()?;
            Some([red, green, blue, alpha])
        }
        _ => None,
    }
}
