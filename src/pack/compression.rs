//! Compresses plain bytes, such as names and tables of 16-bit numbers, by context mixing.
//!
//! Several contexts each predict the next bit. Their log odds are summed with weights that are learnt as the bytes go
//! by, as in Mahoney's PAQ. It needs no stored tables, so it suits a few hundred bytes. It is slow, so longer data is
//! deflated instead.

use super::entropy::{CHANCE_BITS, Chance, Coder, Decoder, Encoder};
use crate::bytes::{Reader, Writer};
use crate::error::{Result, ensure};
use crate::memory;
use crate::stack::with_large_stack;
use miniz_oxide::deflate::{CompressionLevel, compress_to_vec};
use miniz_oxide::inflate::decompress_slice_iter_to_slice;

/// Mixing this many bytes takes about two milliseconds, for which a pack's first text has to wait.
const MOST_MIXED_BYTES: usize = 8192;
/// What the tables of the deflater take.
const DEFLATER_BYTES: usize = 512 << 10;
/// Deflating cannot shrink data by more than this factor.
const MOST_DEFLATION: usize = 1032;
/// Which of the last eight bytes each context is made of. The latest is lowest.
const CONTEXTS: [u64; 6] = [0, 0xFF, 0xFF00, 0xFFFF, 0xFF00_FF00, 0xFFFF_FFFF];
/// The logistic curve in 4,096ths, at log odds from -8 to 8 in steps of a half.
const LOGISTIC: [i32; 33] = [
    1, 2, 4, 6, 10, 17, 27, 45, 74, 120, 194, 311, 488, 747, 1102, 1546, 2048, 2550, 2994, 3349, 3608, 3785,
    3902, 3976, 4022, 4051, 4069, 4079, 4086, 4090, 4092, 4094, 4095,
];
/// Log odds are in 256ths, and no further than this from zero.
const MOST_ODDS: i32 = 2047;
/// Weights are in 65,536ths.
const FIRST_WEIGHT: i32 = 20_000;
const MOST_WEIGHT: i32 = 1 << 19;

const fn chance_of(odds: i32) -> i32 {
    let place = (odds + MOST_ODDS + 1) as usize;
    let below = LOGISTIC[place / 128];
    below + (LOGISTIC[place / 128 + 1] - below) * (place % 128) as i32 / 128
}

/// The inverse of [`chance_of`].
static ODDS: [i16; 1 << CHANCE_BITS] = {
    let mut table = [0; _];
    let mut odds = -MOST_ODDS;
    let mut chance = 0;
    while chance < table.len() {
        while odds < MOST_ODDS && chance_of(odds) < chance as i32 {
            odds += 1;
        }
        table[chance] = odds as i16;
        chance += 1;
    }
    table
};

struct Model {
    /// A hash table. Each entry is a tree of chances for the four bits of half a byte.
    trees: Vec<[Chance; 16]>,
    /// For even and odd bytes.
    weights: [[i32; CONTEXTS.len()]; 2],
    history: u64,
    parity: usize,
}

impl Model {
    fn new(length: usize) -> Result<Self> {
        let trees = memory::filled(16 * length.clamp(16, 1024).next_power_of_two(), [Chance::default(); 16])?;
        Ok(Self { trees, weights: [[FIRST_WEIGHT; _]; _], history: 0, parity: 0 })
    }

    fn byte(&mut self, coder: &mut impl Coder, byte: u8) -> u8 {
        let high = self.half_byte(coder, 16, byte >> 4);
        let byte = high << 4 | self.half_byte(coder, high, byte & 15);
        self.history = self.history << 8 | u64::from(byte);
        self.parity ^= 1;
        byte
    }

    /// `high` is the byte's first half, or 16 if this is that half.
    fn half_byte(&mut self, coder: &mut impl Coder, high: u8, half: u8) -> u8 {
        let trees: [usize; CONTEXTS.len()] = std::array::from_fn(|index| {
            let salt = (index * 2 + self.parity) as u64 * 32 + u64::from(high);
            let hash = ((self.history & CONTEXTS[index]) << 16 | salt).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            (hash >> (64 - self.trees.len().ilog2())) as usize
        });
        let weights = &mut self.weights[self.parity];
        let mut node = 1;
        for place in (0..4).rev() {
            let odds = trees.map(|tree| i32::from(ODDS[self.trees[tree][node].get() as usize]));
            let sum: i32 = odds.iter().zip(&*weights).map(|(odds, weight)| (odds * weight) >> 8).sum();
            let chance = chance_of((sum >> 8).clamp(-MOST_ODDS, MOST_ODDS));
            let bit = coder.bit_at(chance as u32, half >> place & 1 == 1);
            let miss = (i32::from(bit) << CHANCE_BITS) - chance;
            for (weight, odds) in weights.iter_mut().zip(odds) {
                *weight = (*weight + ((odds * miss + 512) >> 10)).clamp(-MOST_WEIGHT, MOST_WEIGHT);
            }
            trees.iter().for_each(|&tree| self.trees[tree][node].learn(bit));
            node = 2 * node + usize::from(bit);
        }
        node as u8 & 15
    }
}

fn mixed(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut model = Model::new(bytes.len())?;
    let mut encoder = Encoder::default();
    bytes.iter().for_each(|&byte| _ = model.byte(&mut encoder, byte));
    encoder.finish()
}

fn unmixed(coded: &[u8], length: usize) -> Result<Vec<u8>> {
    let mut model = Model::new(length)?;
    let mut decoder = Decoder::new(coded);
    memory::try_collect((0..length).map(|_| {
        let byte = model.byte(&mut decoder, 0);
        decoder.check().map(|()| byte)
    }))
}

fn deflated(bytes: &[u8]) -> Result<Vec<u8>> {
    memory::check_room(bytes.len() + DEFLATER_BYTES, 3)?;
    with_large_stack(|| Ok(compress_to_vec(bytes, CompressionLevel::BestCompression as u8)))
}

fn inflated(coded: &[u8], length: usize) -> Result<Vec<u8>> {
    const DAMAGED: &str = "compressed data is damaged";
    ensure!(length / MOST_DEFLATION <= coded.len(), BadData, "{DAMAGED}");
    let mut bytes = memory::zeros(length)?;
    let inflate = || Ok(decompress_slice_iter_to_slice(&mut bytes, [coded].into_iter(), false, true));
    ensure!(with_large_stack(inflate)? == Ok(length), BadData, "{DAMAGED}");
    Ok(bytes)
}

/// A varint of the length, and then the coded bytes.
pub(crate) fn compress(bytes: &[u8]) -> Result<Vec<u8>> {
    ensure!(u32::try_from(bytes.len()).is_ok(), LimitExceeded, "a pack cannot hold more than 4 GiB");
    let coded = if bytes.len() <= MOST_MIXED_BYTES { mixed(bytes) } else { deflated(bytes) };
    let mut writer = Writer::default();
    writer.varint(bytes.len() as u32);
    memory::extend(&mut writer.0, coded?)?;
    Ok(writer.0)
}

/// Undoes [`compress`]. It refuses data that claims to hold more than `most` bytes.
pub(crate) fn decompress(coded: &[u8], most: usize) -> Result<Vec<u8>> {
    let mut reader = Reader(coded);
    let length = reader.varint()? as usize;
    ensure!(length <= most, BadData, "compressed data claims to hold {length} bytes; the limit is {most}");
    if length <= MOST_MIXED_BYTES { unmixed(reader.0, length) } else { inflated(reader.0, length) }
}
