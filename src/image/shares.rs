//! Arithmetic on bytes that stand for shares, from 0 for none to 255 for all. Results are rounded to the nearest.

/// Divides by 255 and rounds, for values up to 255².
#[inline]
fn over_255(value: u16) -> u8 {
    ((value + 128 + ((value + 128) >> 8)) >> 8) as u8
}

/// A share of a value.
#[inline]
pub(crate) fn scale(value: u8, share: u8) -> u8 {
    over_255(u16::from(value) * u16::from(share))
}

/// A share of `ink`, and the rest of `under`.
#[inline]
pub(crate) fn mix(under: u8, ink: u8, share: u8) -> u8 {
    over_255(u16::from(under) * u16::from(!share) + u16::from(ink) * u16::from(share))
}

/// A premultiplied channel with its alpha divided out. A caller's canvas may hold a channel above its alpha.
#[inline]
pub(crate) fn straight(channel: u8, alpha: u8) -> u8 {
    ((u16::from(channel) * 255 + u16::from(alpha) / 2) / u16::from(alpha.max(1))).min(255) as u8
}

/// The grey level of a colour, by the weights of ITU-R BT.709.
#[inline]
pub(crate) fn luma(red: u8, green: u8, blue: u8) -> u8 {
    ((54 * u16::from(red) + 183 * u16::from(green) + 19 * u16::from(blue) + 128) >> 8) as u8
}
