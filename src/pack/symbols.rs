//! Codes symbols with fixed tables of frequencies, by Duda's range variant of asymmetric numeral systems (rANS).
//!
//! The tables are counted over a whole pack and stored once, so each glyph is a short stream that is read by itself,
//! with one look-up and one multiplication to a symbol. A model is written once, against [`SymbolCoder`], and serves
//! for counting, pricing, writing and reading.

use crate::bytes::{Reader, Writer};
use crate::error::{Result, ensure};
use crate::limits::MAX_STORED_SYMBOL_TABLES;
use crate::memory;
use std::ops::Range;

/// A table's frequencies add up to two to this power.
const SLOT_BITS: u32 = 10;
const SLOTS: usize = 1 << SLOT_BITS;
/// No table has more symbols.
pub(super) const ALPHABET: usize = 128;
/// A frequency is stored in half a byte, as one of these weights.
const WEIGHTS: [u32; 16] = [0, 2, 4, 8, 14, 23, 36, 54, 81, 120, 175, 255, 370, 530, 760, 1090];
/// Prices are in this many parts of a bit.
pub(super) const BIT: u64 = 256;

/// Writes or reads. Each call takes the value to write, and gives back the value that was written or read.
pub(super) trait SymbolCoder {
    /// If so, the values that are passed in do not matter.
    const READS: bool = false;

    fn symbol(&mut self, context: usize, symbol: u8) -> u8;

    /// Up to 31 bits that are not worth modelling.
    fn bits(&mut self, count: u32, value: u32) -> u32;
}

/// Contexts with one meaning. One that is too rare for a table of its own uses its group's, or else its family's.
#[derive(Clone, Copy)]
pub(super) struct Family {
    pub first: usize,
    pub groups: usize,
    pub group_size: usize,
}

impl Family {
    pub const fn end(self) -> usize {
        self.first + self.groups * self.group_size
    }

    /// The family whose contexts follow this one's.
    pub const fn next(self, groups: usize, group_size: usize) -> Self {
        Self { first: self.end(), groups, group_size }
    }

    #[inline(always)]
    pub const fn context(self, group: usize, member: usize) -> usize {
        self.first + group * self.group_size + member
    }
}

/// The logarithm to base 2, in 256ths and the same on every CPU.
pub(super) fn log2(value: u64) -> u64 {
    let whole = value.max(1).ilog2();
    let fraction = ((u128::from(value.max(1)) << 16 >> whole) & 0xFFFF) as u64;
    // A parabola makes up nearly all that a straight line between the powers of two lacks.
    let bulge = (fraction * (0x10000 - fraction) * 89) >> 24;
    u64::from(whole) * BIT + ((fraction + bulge) >> 8)
}

/// How often each symbol was seen.
#[derive(Clone, Copy)]
struct Histogram([u64; ALPHABET]);

impl Histogram {
    const EMPTY: Self = Self([0; _]);

    fn total(&self) -> u64 {
        self.0.iter().sum()
    }

    fn plus(mut self, other: &Self) -> Self {
        self.0.iter_mut().zip(other.0).for_each(|(count, more)| *count += more);
        self
    }

    /// What these symbols take if they are coded with the frequencies of `model`.
    fn price_under(&self, model: &Self) -> u64 {
        let total = log2(model.total());
        self.0.iter().zip(model.0).map(|(count, known)| count * (total - log2(known))).sum()
    }

    /// The symbols up to the last that was seen.
    fn used(&self) -> &[u64] {
        &self.0[..self.0.iter().rposition(|&count| count > 0).map_or(0, |last| last + 1)]
    }

    /// Whether a table of its own saves more than `least_gain` and its own size.
    fn repays_table(&self, shared: &Self, least_gain: u64) -> bool {
        let size = (4 * self.used().len() as u64 + 32) * BIT;
        self.total() > 0 && self.price_under(shared) > self.price_under(self) + size + least_gain
    }

    /// For each symbol, the index of the nearest of [`WEIGHTS`].
    fn weights(&self) -> Vec<u8> {
        let greatest = log2(self.0.into_iter().max().unwrap_or(0));
        let nearest = |count: u64| {
            let wanted = log2(count) + log2(WEIGHTS[15].into());
            let miss = |&index: &u8| (log2(WEIGHTS[usize::from(index)].into()) + greatest).abs_diff(wanted);
            (1..16).min_by_key(miss).filter(|_| count > 0).unwrap_or(0)
        };
        self.used().iter().copied().map(nearest).collect()
    }
}

/// A table and the contexts that use it, unless a later table names them.
struct Choice {
    contexts: Range<usize>,
    weights: Vec<u8>,
}

/// Counts the symbols of each context.
pub(super) struct Census(Vec<Histogram>);

impl Census {
    pub fn new(contexts: usize) -> Result<Self> {
        memory::filled(contexts, Histogram::EMPTY).map(Self)
    }

    /// The stored form of the tables that code these symbols in the least room.
    pub fn tables(&self, families: &[Family]) -> Vec<u8> {
        let mut least_gain = 0;
        let choices = loop {
            let choices: Vec<_> =
                families.iter().flat_map(|&family| self.choose(family, least_gain)).collect();
            if choices.len() <= MAX_STORED_SYMBOL_TABLES {
                break choices;
            }
            least_gain += least_gain / 4 + 64 * BIT;
        };
        let mut writer = Writer::default();
        let mut previous = 0;
        writer.list(&choices, |writer, Choice { contexts, weights }| {
            writer.varint((contexts.start - previous) as u32);
            writer.varint(contexts.len() as u32);
            let pair = |pair: &[u8]| pair[0] | pair.get(1).map_or(0, |second| second << 4);
            writer.list(weights.chunks(2).map(pair), Writer::byte);
            previous = contexts.start;
        });
        writer.0
    }

    fn choose(&self, family: Family, least_gain: u64) -> Vec<Choice> {
        let sum = |contexts: Range<usize>| self.0[contexts].iter().fold(Histogram::EMPTY, Histogram::plus);
        let whole = sum(family.first..family.end());
        let mut choices = Vec::new();
        let mut left_to_family = Histogram::EMPTY;
        for group in 0..family.groups {
            let contexts = family.context(group, 0)..family.context(group + 1, 0);
            let shared = sum(contexts.clone());
            let place = choices.len();
            let mut left = Histogram::EMPTY;
            for context in contexts.clone() {
                let own = &self.0[context];
                if own.repays_table(&shared, least_gain) && own.repays_table(&whole, least_gain) {
                    choices.push(Choice { contexts: context..context + 1, weights: own.weights() });
                } else {
                    left = left.plus(own);
                }
            }
            if left.repays_table(&whole, least_gain) {
                choices.insert(place, Choice { contexts, weights: left.weights() });
            } else {
                left_to_family = left_to_family.plus(&left);
            }
        }
        if left_to_family.total() > 0 {
            choices.insert(
                0,
                Choice { contexts: family.first..family.end(), weights: left_to_family.weights() },
            );
        }
        choices
    }

    /// What each symbol would take if the counts stayed as they are. A rare context leans on its family.
    pub fn prices(&self, families: &[Family]) -> Result<Prices> {
        const FAMILY_SIGHTINGS: u64 = 64;
        let mut prices = memory::with_capacity(self.0.len())?;
        for family in families {
            let members = &self.0[family.first..family.end()];
            let whole = members.iter().fold(Histogram([1; _]), Histogram::plus);
            let total = whole.total();
            prices.extend(members.iter().map(|own| {
                let all = log2((own.total() + FAMILY_SIGHTINGS) << 16);
                std::array::from_fn(|symbol| {
                    let borrowed = ((FAMILY_SIGHTINGS * whole.0[symbol]) << 16) / total;
                    (all - log2((own.0[symbol] << 16) + borrowed)) as u16
                })
            }));
        }
        Ok(Prices(prices))
    }
}

impl SymbolCoder for Census {
    #[inline]
    fn symbol(&mut self, context: usize, symbol: u8) -> u8 {
        self.0[context].0[usize::from(symbol)] += 1;
        symbol
    }

    #[inline]
    fn bits(&mut self, _: u32, value: u32) -> u32 {
        value
    }
}

/// The price of each symbol in each context.
pub(super) struct Prices(Vec<[u16; ALPHABET]>);

/// Adds up the prices of what is coded.
pub(super) struct Bill<'a> {
    pub prices: &'a Prices,
    pub total: u64,
}

impl SymbolCoder for Bill<'_> {
    #[inline]
    fn symbol(&mut self, context: usize, symbol: u8) -> u8 {
        self.total += u64::from(self.prices.0[context][usize::from(symbol)]);
        symbol
    }

    #[inline]
    fn bits(&mut self, count: u32, value: u32) -> u32 {
        self.total += u64::from(count) * BIT;
        value
    }
}

/// The slots that stand for one symbol.
#[derive(Clone, Copy, Default)]
struct Share {
    first: u16,
    count: u16,
}

#[derive(Clone)]
struct Table {
    /// The symbol of each slot.
    symbols: [u8; SLOTS],
    shares: [Share; ALPHABET],
}

impl Table {
    const EMPTY: Self = Self { symbols: [0; _], shares: [Share { first: 0, count: 0 }; _] };

    /// Each symbol that has a weight gets one slot, and its part of the others.
    fn fill(&mut self, pairs: &[u8]) -> Result<()> {
        let weights =
            || pairs.iter().flat_map(|pair| [pair & 15, pair >> 4]).map(|index| WEIGHTS[usize::from(index)]);
        ensure!(2 * pairs.len() <= ALPHABET, BadData, "a table of symbols in the pack is too long");
        let total: u32 = weights().sum();
        ensure!(total > 0, BadData, "a table of symbols in the pack is empty");
        let spare = (SLOTS - weights().filter(|&weight| weight > 0).count()) as u64;
        let scale = (spare << 32).div_ceil(total.into());
        let mut sum = 0;
        let mut seen = 0;
        let mut first = 0;
        for (symbol, weight) in weights().enumerate().filter(|&(_, weight)| weight > 0) {
            sum += u64::from(weight);
            seen += 1;
            let end = ((sum * scale) >> 32) as usize + seen;
            self.symbols[first..end].fill(symbol as u8);
            self.shares[symbol] = Share { first: first as u16, count: (end - first) as u16 };
            first = end;
        }
        Ok(())
    }
}

/// The table of every context.
pub(super) struct Tables {
    indices: Vec<u16>,
    tables: Vec<Table>,
}

impl Tables {
    /// A context that no table names was never used, and gets the first.
    pub fn read(mut reader: Reader<'_>, contexts: usize) -> Result<Self> {
        let count = reader.count()?;
        ensure!(
            (1..=MAX_STORED_SYMBOL_TABLES).contains(&count),
            BadData,
            "the pack has {count} tables of symbols; it may have 1 to {MAX_STORED_SYMBOL_TABLES}"
        );
        let mut indices = memory::filled(contexts, 0)?;
        let mut tables = memory::filled(count, Table::EMPTY)?;
        let mut first = 0;
        for (index, table) in (0..).zip(&mut tables) {
            first += (reader.varint()? as usize).min(contexts + 1);
            let end = first + (reader.varint()? as usize).min(contexts + 1);
            ensure!(end <= contexts, BadData, "a table of symbols in the pack has no context");
            indices[first..end].fill(index);
            table.fill(reader.blob()?)?;
        }
        Ok(Self { indices, tables })
    }

    #[inline(always)]
    fn of(&self, context: usize) -> &Table {
        &self.tables[usize::from(self.indices[context])]
    }
}

/// Some of the slots among two to the power of `bits`.
struct Event {
    first: u32,
    count: u32,
    bits: u32,
}

/// Writes streams of the symbols that the tables were counted from.
pub(super) struct StreamWriter<'a> {
    tables: &'a Tables,
    events: Vec<Event>,
    shortage: Result<()>,
}

impl<'a> StreamWriter<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        Self { tables, events: Vec::new(), shortage: Ok(()) }
    }

    fn note(&mut self, event: Event) {
        if self.shortage.is_ok() {
            self.shortage = memory::push(&mut self.events, event);
        }
    }

    /// Appends the stream so far to `bytes`, and starts another.
    ///
    /// The last symbol is coded first, so a reader starts at the stream's end. The state starts at zero and is stored
    /// without its leading zeros, so that a stream wastes only about a byte.
    pub fn finish(&mut self, bytes: &mut Vec<u8>) -> Result<()> {
        self.shortage.clone()?;
        memory::reserve(bytes, 4 * self.events.len() + 8)?;
        let mut state = 0_u64;
        for Event { first, count, bits } in self.events.drain(..).rev() {
            let count = u64::from(count);
            if state >> (64 - bits) >= count {
                bytes.extend((state as u32).to_le_bytes());
                state >>= 32;
            }
            state = ((state / count) << bits) + state % count + u64::from(first);
        }
        bytes.extend(&state.to_le_bytes()[..8 - state.leading_zeros() as usize / 8]);
        Ok(())
    }
}

impl SymbolCoder for StreamWriter<'_> {
    fn symbol(&mut self, context: usize, symbol: u8) -> u8 {
        let Share { first, count } = self.tables.of(context).shares[usize::from(symbol)];
        self.note(Event { first: first.into(), count: count.into(), bits: SLOT_BITS });
        symbol
    }

    fn bits(&mut self, count: u32, value: u32) -> u32 {
        if count > 0 {
            self.note(Event { first: value, count: 1, bits: count });
        }
        value
    }
}

/// Reads one stream. Any bytes give some symbols, so a model must bound its own loops.
pub(super) struct StreamReader<'a> {
    tables: &'a Tables,
    words: &'a [[u8; 4]],
    state: u64,
}

impl<'a> StreamReader<'a> {
    #[inline]
    pub fn new(tables: &'a Tables, bytes: &'a [u8]) -> Self {
        let (words, state) = bytes.split_at(bytes.len().saturating_sub(5) / 4 * 4);
        let state = state.iter().rev().fold(0, |state, &byte| state << 8 | u64::from(byte));
        Self { tables, words: words.as_chunks().0, state }
    }

    #[inline(always)]
    fn refill(&mut self) {
        if self.state >> 32 == 0
            && let [earlier @ .., word] = self.words
        {
            self.state = self.state << 32 | u64::from(u32::from_le_bytes(*word));
            self.words = earlier;
        }
    }

    /// Whether just what was written has been read.
    pub fn is_spent(&self) -> bool {
        self.state == 0 && self.words.is_empty()
    }
}

impl SymbolCoder for StreamReader<'_> {
    const READS: bool = true;

    #[inline(always)]
    fn symbol(&mut self, context: usize, _: u8) -> u8 {
        let table = self.tables.of(context);
        let slot = self.state % SLOTS as u64;
        let symbol = table.symbols[slot as usize] % ALPHABET as u8;
        let Share { first, count } = table.shares[usize::from(symbol)];
        self.state = (self.state >> SLOT_BITS) * u64::from(count) + (slot - u64::from(first));
        self.refill();
        symbol
    }

    #[inline(always)]
    fn bits(&mut self, count: u32, _: u32) -> u32 {
        let value = self.state as u32 & ((1 << count) - 1);
        self.state >>= count;
        self.refill();
        value
    }
}
