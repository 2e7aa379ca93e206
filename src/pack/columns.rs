//! A list of numbers that is packed into few bits, and is read in place without being expanded.
//!
//! The numbers come in blocks. Each block has a line through them, and stores their heights above it in as many bits as
//! the greatest needs. A block of equal or consecutive numbers thus takes only its line.

use crate::bytes::{Reader, Writer};
use crate::error::{Result, ensure};
use crate::font::FontBytes;
use crate::memory;
use std::ops::Range;
use std::sync::Arc;

const BLOCK: usize = 64;
/// A block's entry in the directory: a `u32` base, a `u16` slope, and a `u32` sum of the widths up to and with its own.
const ENTRY_BYTES: usize = 10;

struct Line {
    base: u32,
    slope: u16,
    /// The bits of each height.
    width: u32,
}

impl Line {
    fn under(values: &[u32], slope: u16) -> Self {
        let levelled =
            || (0..).zip(values).map(|(place, &value)| i64::from(value) - place * i64::from(slope));
        let base = levelled().min().unwrap_or(0);
        let greatest = (levelled().max().unwrap_or(0) - base) as u64;
        Self { base: base as u32, slope, width: u64::BITS - greatest.leading_zeros() }
    }

    fn best(values: &[u32]) -> Self {
        let rise = values[values.len() - 1].saturating_sub(values[0]) as usize;
        let run = values.len().max(2) - 1;
        let sloping = Self::under(values, u16::try_from((rise + run / 2) / run).unwrap_or(0));
        let level = Self::under(values, 0);
        if sloping.width < level.width { sloping } else { level }
    }

    #[inline(always)]
    fn at(&self, place: usize) -> u32 {
        self.base.wrapping_add(place as u32 * u32::from(self.slope))
    }
}

fn pack(values: &[u32]) -> Result<Writer> {
    let mut writer = Writer::default();
    let lines = memory::collect(values.chunks(BLOCK).map(Line::best))?;
    writer.reserve_numbers(values.len() + 2 * lines.len() + 1)?;
    writer.varint(values.len() as u32);
    let mut widths = 0;
    for line in &lines {
        widths += line.width;
        writer.u32(line.base);
        writer.bytes(&line.slope.to_le_bytes());
        writer.u32(widths);
    }
    for (block, line) in values.chunks(BLOCK).zip(&lines) {
        let mut pending = 0_u64;
        let mut count = 0;
        for (place, value) in block.iter().enumerate() {
            pending |= u64::from(value.wrapping_sub(line.at(place))) << count;
            count += line.width;
            while count >= 8 {
                writer.byte(pending as u8);
                pending >>= 8;
                count -= 8;
            }
        }
        if count > 0 {
            writer.byte(pending as u8);
        }
    }
    Ok(writer)
}

/// Where a part of a file lies in it.
pub(super) fn range_in(file: &FontBytes, part: &[u8]) -> Range<usize> {
    let start = part.as_ptr().addr() - (**file).as_ref().as_ptr().addr();
    start..start + part.len()
}

pub(super) struct Column {
    file: FontBytes,
    count: usize,
    /// Where its directory starts, where its heights do, and where they end.
    directory: usize,
    heights: usize,
    end: usize,
}

/// The line of one block, and the sum of the widths before it.
#[inline(always)]
fn entry(directory: &[[u8; ENTRY_BYTES]], block: usize) -> (Line, usize) {
    let widths = |&[.., a, b, c, d]: &[u8; ENTRY_BYTES]| u32::from_le_bytes([a, b, c, d]);
    let before = block.checked_sub(1).map_or(0, |earlier| widths(&directory[earlier]));
    let [a, b, c, d, e, f, ..] = directory[block];
    let width = widths(&directory[block]).wrapping_sub(before);
    (
        Line { base: u32::from_le_bytes([a, b, c, d]), slope: u16::from_le_bytes([e, f]), width },
        before as usize,
    )
}

impl Column {
    pub fn new(values: impl IntoIterator<Item = u32>) -> Result<Self> {
        let mut packed = pack(&memory::collect(values)?)?.0;
        packed.shrink_to_fit();
        let file: FontBytes = Arc::new(packed);
        Self::read(&file, &mut Reader((*file).as_ref()))
    }

    pub fn write(&self, writer: &mut Writer) -> Result<()> {
        writer.reserve_numbers(1)?;
        writer.varint(self.count as u32);
        memory::extend(&mut writer.0, (*self.file).as_ref()[self.directory..self.end].iter().copied())
    }

    /// Checks the directory. `reader` is over a part of `file`.
    pub fn read(file: &FontBytes, reader: &mut Reader<'_>) -> Result<Self> {
        let count = reader.varint()? as usize;
        let directory = reader.take(count.div_ceil(BLOCK) * ENTRY_BYTES)?;
        let mut bits = 0;
        for (block, first) in (0..count).step_by(BLOCK).enumerate() {
            let (line, before) = entry(directory.as_chunks().0, block);
            ensure!(
                line.width <= u32::BITS && before as u64 * BLOCK as u64 == bits,
                BadData,
                "a list of numbers in the pack is damaged"
            );
            bits += u64::from(line.width) * BLOCK.min(count - first) as u64;
        }
        let heights = reader.take(usize::try_from(bits.div_ceil(8)).unwrap_or(usize::MAX))?;
        let Range { start: heights, end } = range_in(file, heights);
        Ok(Self { file: file.clone(), count, directory: range_in(file, directory).start, heights, end })
    }

    pub fn len(&self) -> usize {
        self.count
    }

    #[inline(always)]
    fn value(&self, file: &[u8], index: usize) -> u32 {
        let (line, before) = entry(file[self.directory..self.heights].as_chunks().0, index / BLOCK);
        let bit = index % BLOCK * line.width as usize;
        let rest = &file[self.heights + before * (BLOCK / 8) + bit / 8..];
        let word = match rest.first_chunk() {
            Some(&bytes) => u64::from_le_bytes(bytes),
            None => rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        line.at(index % BLOCK).wrapping_add((word >> (bit % 8) & ((1 << line.width) - 1)) as u32)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<u32> {
        (index < self.count).then(|| self.value((*self.file).as_ref(), index))
    }

    /// From one number to the next, in a column of offsets.
    #[inline]
    pub fn span(&self, index: usize) -> Option<Range<usize>> {
        let file = (*self.file).as_ref();
        (index < self.count.saturating_sub(1))
            .then(|| self.value(file, index) as usize..self.value(file, index + 1) as usize)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = u32> {
        (0..self.count).map(|index| self.value((*self.file).as_ref(), index))
    }

    /// The index of a number among some that ascend, or else where it would go.
    pub fn search(&self, among: Range<usize>, wanted: u32) -> Result<usize, usize> {
        let file = (*self.file).as_ref();
        let mut low = among.start;
        let mut high = among.end.min(self.count);
        while low < high {
            let middle = low + (high - low) / 2;
            match self.value(file, middle).cmp(&wanted) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return Ok(middle),
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        Err(low)
    }
}
