//! The Chinese, Japanese and Korean encodings that character maps used before Unicode.

use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS};
use read_fonts::tables::cmap::PlatformId;

pub(super) enum Encoding {
    /// One that the web uses too.
    Web(&'static encoding_rs::Encoding),
    /// Korean, with each syllable spelled in its code's bits.
    Johab,
}

impl Encoding {
    pub fn of(platform: PlatformId, id: u16) -> Option<Self> {
        use PlatformId::{Macintosh, Windows};
        Some(match (platform, id) {
            (Windows, 2) | (Macintosh, 1) => Self::Web(SHIFT_JIS),
            (Windows, 3) | (Macintosh, 25) => Self::Web(GBK),
            (Windows, 4) | (Macintosh, 2) => Self::Web(BIG5),
            (Windows, 5) | (Macintosh, 3) => Self::Web(EUC_KR),
            (Windows, 6) => Self::Johab,
            _ => return None,
        })
    }

    /// The character of a code beyond ASCII, which has one byte or two.
    pub fn decode(&self, code: u16) -> Option<char> {
        let bytes = code.to_be_bytes();
        match self {
            Self::Web(encoding) => one_character(encoding, &bytes[usize::from(code < 0x100)..]),
            Self::Johab if code < 0xD400 => johab_hangul(code),
            Self::Johab => one_character(EUC_KR, &johab_to_euc_kr(bytes)?),
        }
    }
}

fn one_character(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> Option<char> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes)?.parse().ok()
}

/// Below its top bit, the code has five bits each for the initial consonant, the vowel and the final consonant.
fn johab_hangul(code: u16) -> Option<char> {
    // The values that each field takes, in Unicode's order. The first final is that of a syllable without one.
    const VOWELS: [u16; 21] = [3, 4, 5, 6, 7, 10, 11, 12, 13, 14, 15, 18, 19, 20, 21, 22, 23, 26, 27, 28, 29];
    const NO_INITIAL: u16 = 1;
    const NO_VOWEL: u16 = 2;
    // A consonant by itself is a letter of Unicode's compatibility block.
    const LONE_INITIALS: &str = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ";
    const LONE_FINALS: &str = "\u{3164}ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ";
    let [initial_bits, vowel_bits, final_bits] = [10, 5, 0].map(|shift| code >> shift & 31);
    let initial = (2..=20).position(|bits| bits == initial_bits);
    let vowel = VOWELS.iter().position(|&bits| bits == vowel_bits);
    let last = (1..=17).chain(19..=29).position(|bits| bits == final_bits).filter(|_| code >= 0x8000)?;
    match (initial, vowel) {
        (Some(initial), Some(vowel)) => char::from_u32(0xAC00 + ((initial * 21 + vowel) * 28 + last) as u32),
        (Some(initial), None) if vowel_bits == NO_VOWEL && last == 0 => LONE_INITIALS.chars().nth(initial),
        (None, Some(vowel)) if initial_bits == NO_INITIAL && last == 0 => {
            char::from_u32('ㅏ' as u32 + vowel as u32)
        }
        (None, None) if initial_bits == NO_INITIAL && vowel_bits == NO_VOWEL => LONE_FINALS.chars().nth(last),
        _ => None,
    }
}

/// Johab has the symbols and the hanja of EUC-KR, with two rows of 94 under each first byte.
fn johab_to_euc_kr([first, second]: [u8; 2]) -> Option<[u8; 2]> {
    let row = match first {
        0xD9..=0xDE => 0xA1 + 2 * (first - 0xD9),
        0xE0..=0xF9 => 0xCA + 2 * (first - 0xE0),
        _ => return None,
    };
    let place = (0x31..=0x7E).chain(0x91..=0xFE).position(|byte| byte == second)? as u8;
    Some([row + place / 94, 0xA1 + place % 94])
}
