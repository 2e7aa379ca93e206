//! Colours, as the command line and scenes write them.

/// Reads `#RGB`, `#RGBA`, `#RRGGBB`, `#RRGGBBAA`, `black`, `white` or `none`. The `#` may be left out.
pub fn parse(text: &str) -> Result<[u8; 4], &'static str> {
    let digits = match text {
        "black" => "000",
        "white" => "fff",
        "none" => "0000",
        _ => text.strip_prefix('#').unwrap_or(text),
    };
    let digits: Vec<u32> =
        digits.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>().unwrap_or_default();
    let levels: Vec<u32> = match digits.len() {
        3 | 4 => digits.iter().map(|digit| 17 * digit).collect(),
        6 | 8 => digits.chunks(2).map(|pair| 16 * pair[0] + pair[1]).collect(),
        _ => return Err("expected #RGB, #RGBA, #RRGGBB, #RRGGBBAA, black, white or none"),
    };
    Ok(std::array::from_fn(|channel| levels.get(channel).map_or(u8::MAX, |&level| level as u8)))
}
