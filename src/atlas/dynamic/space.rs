//! Finds the topmost, and then leftmost, place where a box fits among those that a texture already holds.
//!
//! A bit for each texel says whether it is taken. Unlike shelves or a skyline, that finds a place whenever there is
//! one, and room that is freed joins the room around it.

use crate::error::Result;
use crate::image::PixelBox;
use crate::memory;
use foldhash::HashMap;
use std::ops::Range;

const WORD_BITS: u32 = u64::BITS;
/// Searches are remembered for this many sizes of box.
const REMEMBERED_SIZES: usize = 4096;

/// The size of a box in texels.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    pub fn of(place: PixelBox) -> Self {
        Self { width: place.width, height: place.height }
    }

    pub fn area(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    pub fn fits_in(self, other: Self) -> bool {
        self.width <= other.width && self.height <= other.height
    }
}

/// Which texels of a texture are taken.
pub(super) struct Space {
    size: Size,
    /// Each row starts a new word, and has its first texel in the lowest bit.
    taken: Vec<u64>,
    free_area: u64,
    /// For a size of box, the row above which there is no place. It holds until room is freed.
    searched: HashMap<Size, u32>,
}

impl Space {
    pub fn new(size: Size) -> Result<Self> {
        let taken = memory::zeros(size.width.div_ceil(WORD_BITS) as usize * size.height as usize)?;
        Ok(Self { size, taken, free_area: size.area(), searched: HashMap::default() })
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn free_area(&self) -> u64 {
        self.free_area
    }

    /// The first free place for a box that is not empty.
    pub fn find(&mut self, size: Size) -> Option<PixelBox> {
        if self.searched.len() >= REMEMBERED_SIZES {
            self.searched.clear();
        }
        let first_row = self.searched.get(&size).copied().unwrap_or(0);
        let found = self.find_within(size, 0..self.size.width, first_row..self.size.height);
        self.searched.insert(size, found.map_or(self.size.height, |place| place.top as u32));
        found
    }

    /// The same among the places that overlap `freed`, which are the only ones that freeing it can have opened.
    pub fn find_over(&self, size: Size, freed: PixelBox) -> Option<PixelBox> {
        let around = |start: i32, length: u32, reach: u32, end: u32| {
            (start as u32).saturating_sub(reach - 1)..(start as u32 + length + reach - 1).min(end)
        };
        let columns = around(freed.left, freed.width, size.width, self.size.width);
        let rows = around(freed.top, freed.height, size.height, self.size.height);
        self.find_within(size, columns, rows)
    }

    /// Reads each band of rows from its bottom upwards, keeping the runs of columns that are free in all of them and
    /// wide enough. If a row leaves none, no band that holds all those rows can serve, so the next starts below it.
    fn find_within(&self, size: Size, columns: Range<u32>, rows: Range<u32>) -> Option<PixelBox> {
        let mut runs = Vec::new();
        let mut narrowed = Vec::new();
        let mut top = rows.start;
        while top + size.height <= rows.end {
            runs.clear();
            runs.push(columns.clone());
            let blocking_row = (top..top + size.height).rev().find(|&row| {
                narrowed.clear();
                for run in &runs {
                    add_free_runs(&self.taken[self.words_of(row)], run.clone(), size.width, &mut narrowed);
                }
                std::mem::swap(&mut runs, &mut narrowed);
                runs.is_empty()
            });
            match blocking_row {
                Some(row) => top = row + 1,
                None => {
                    return Some(PixelBox::new(runs[0].start as i32, top as i32, size.width, size.height));
                }
            }
        }
        None
    }

    /// Takes a place that is free.
    pub fn take(&mut self, place: PixelBox) {
        self.flip(place);
        self.free_area -= place.area();
    }

    /// Frees a place that was taken.
    pub fn free(&mut self, place: PixelBox) {
        self.flip(place);
        self.free_area += place.area();
        self.searched.clear();
    }

    fn flip(&mut self, place: PixelBox) {
        let end = place.right() as u32;
        for row in place.top as u32..place.bottom() as u32 {
            let first_word = self.words_of(row).start;
            let mut column = place.left as u32;
            while column < end {
                let shift = column % WORD_BITS;
                let count = (end - column).min(WORD_BITS - shift);
                self.taken[first_word + (column / WORD_BITS) as usize] ^=
                    u64::MAX >> (WORD_BITS - count) << shift;
                column += count;
            }
        }
    }

    fn words_of(&self, row: u32) -> Range<usize> {
        let length = self.size.width.div_ceil(WORD_BITS) as usize;
        row as usize * length..(row as usize + 1) * length
    }
}

/// Lists the runs of free texels among some columns of a row that are at least `least` long.
fn add_free_runs(row: &[u64], columns: Range<u32>, least: u32, runs: &mut Vec<Range<u32>>) {
    let mut start = columns.start;
    loop {
        start = first_column(row, start..columns.end, |taken| !taken);
        if start + least > columns.end {
            return;
        }
        let end = first_column(row, start..columns.end, |taken| taken);
        if end - start >= least {
            runs.push(start..end);
        }
        start = end;
    }
}

/// The first of some columns whose bit is set in what `wanted` makes of its word, or else their end.
fn first_column(row: &[u64], columns: Range<u32>, wanted: impl Fn(u64) -> u64) -> u32 {
    let mut column = columns.start;
    while column < columns.end {
        let bits = wanted(row[(column / WORD_BITS) as usize]) >> (column % WORD_BITS);
        if bits != 0 {
            return (column + bits.trailing_zeros()).min(columns.end);
        }
        column = (column + 1).next_multiple_of(WORD_BITS);
    }
    columns.end
}
