//! Run-length bitmaps, after Naiman and Fournier.
//!
//! Each line of a bitmap is coded as runs of blank and full pixels, with the grey pixels between them as they are. A
//! line that repeats the one before is only counted. The lines are rows or columns, whichever gives the shorter code,
//! and a bitmap is drawn straight from its runs.

mod draw;
mod encode;
mod filter;
mod grey;
mod kernel;
mod marks;
mod mono;
mod rows;

pub use kernel::Filter;

use crate::bytes::{Reader, Writer};
use crate::error::{Result, ensure, error};
use crate::image::{Image, Paint, PixelBox, PixelFormat, checked_place};
use crate::memory;

const FORMATS: [PixelFormat; 3] = [PixelFormat::Grey8, PixelFormat::Mono1, PixelFormat::Rgb8];
/// The flags and four varints.
const MAX_HEADER_BYTES: usize = 21;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Coding {
    Raw,
    Rows,
    Columns,
}

const CODINGS: [Coding; 3] = [Coding::Raw, Coding::Rows, Coding::Columns];

/// A stretch of one line that is not blank. The line stands for `lines` equal ones.
struct Span<'a> {
    line: u32,
    lines: u32,
    start: u32,
    length: u32,
    /// Each pixel's coverage, or `None` if it is full.
    values: Option<&'a [u8]>,
}

/// Black-and-white, grey or LCD coverage, coded without loss.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RleBitmap {
    place: PixelBox,
    format: PixelFormat,
    coding: Coding,
    data: Box<[u8]>,
}

impl RleBitmap {
    /// Codes an image by rows, by columns or raw, whichever is smallest.
    pub fn new(image: &Image) -> Result<Self> {
        Self::smallest_of(image, &[Coding::Rows, Coding::Columns])
    }

    /// Codes an image by rows or raw. That is a little larger, and several times as quick to make and to draw.
    pub(crate) fn by_rows(image: &Image) -> Result<Self> {
        Self::smallest_of(image, &[Coding::Rows])
    }

    fn smallest_of(image: &Image, codings: &[Coding]) -> Result<Self> {
        let place = image.place();
        let format = image.format();
        ensure!(
            FORMATS.contains(&format),
            InvalidArgument,
            "only Grey8, Mono1 and Rgb8 coverage can be run-length coded"
        );
        let code = |coding| match format {
            PixelFormat::Mono1 => mono::encode(image, coding == Coding::Columns),
            _ => encode::encode(image, coding == Coding::Columns),
        };
        let mut smallest = None;
        let mut least = image.pixels().len();
        for &coding in codings {
            let data = code(coding)?;
            if data.len() < least {
                least = data.len();
                smallest = Some((coding, data));
            }
        }
        let (coding, data) = match smallest {
            Some(coded) => coded,
            None => (Coding::Raw, memory::copy(image.pixels())?),
        };
        Ok(Self { place, format, coding, data: data.into() })
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote, checking every run.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let mut reader = Reader(bytes);
        let flags = usize::from(reader.byte()?);
        let (&format, &coding) = (FORMATS.get(flags & 3).zip(CODINGS.get(flags >> 2)))
            .ok_or_else(|| error!(BadData, "this is not a run-length bitmap, or a later release wrote it"))?;
        let place = PixelBox::new(reader.signed()?, reader.signed()?, reader.varint()?, reader.varint()?);
        let raw_bytes = checked_place(place, format)?;
        let bitmap = Self { place, format, coding, data: memory::copy(reader.0)?.into() };
        let is_whole = if coding == Coding::Raw {
            bitmap.data.len() == raw_bytes
        } else {
            bitmap.walk(|_| {}).is_some()
        };
        ensure!(is_whole, BadData, "the bitmap's runs do not match its size");
        Ok(bitmap)
    }

    /// The stored form: a header of about five bytes, then the runs.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.written_to(Writer::default())
    }

    /// The same, but it fails if memory is short.
    pub(crate) fn try_to_bytes(&self) -> Result<Vec<u8>> {
        Ok(self.written_to(Writer(memory::with_capacity(MAX_HEADER_BYTES + self.data.len())?)))
    }

    fn written_to(&self, mut writer: Writer) -> Vec<u8> {
        let format = FORMATS.iter().take_while(|&&format| format != self.format).count();
        writer.byte(format as u8 | (self.coding as u8) << 2);
        writer.signed(self.place.left);
        writer.signed(self.place.top);
        writer.varint(self.place.width);
        writer.varint(self.place.height);
        writer.bytes(&self.data);
        writer.0
    }

    /// Where it belongs, as its image did.
    pub fn place(&self) -> PixelBox {
        self.place
    }

    /// The format of its image.
    pub fn format(&self) -> PixelFormat {
        self.format
    }

    /// The image that was coded.
    pub fn decode(&self) -> Result<Image> {
        let mut image = Image::new(self.place, self.format)?;
        self.draw(0, 0, &mut image.canvas(), &Paint::default());
        Ok(image)
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.data.len()
    }

    /// Visits every span. Gives `None` if the runs are damaged.
    #[inline(always)]
    fn walk(&self, mut visit: impl FnMut(Span<'_>)) -> Option<()> {
        let PixelBox { width, height, .. } = self.place;
        let (length, lines) = if self.coding == Coding::Columns { (height, width) } else { (width, height) };
        match (self.format, self.coding) {
            (PixelFormat::Mono1, Coding::Raw) => mono::walk_raw(&self.data, length, visit),
            (PixelFormat::Mono1, _) => mono::walk(&self.data, length, lines, visit),
            (_, Coding::Raw) => {
                for (line, values) in (0..).zip(self.data.chunks(self.format.row_bytes(width).max(1))) {
                    visit(Span { line, lines: 1, start: 0, length, values: Some(values) });
                }
                Some(())
            }
            (format, _) => grey::walk(&self.data, format.row_bytes(1), length, lines, visit),
        }
    }

    /// A span's pixels, relative to the bitmap's corner.
    #[inline(always)]
    fn area(&self, span: &Span<'_>) -> PixelBox {
        match self.coding {
            Coding::Columns => PixelBox::new(span.line as i32, span.start as i32, span.lines, span.length),
            _ => PixelBox::new(span.start as i32, span.line as i32, span.length, span.lines),
        }
    }
}

/// Frees the scratch memory that is kept between codings.
#[cfg(all(feature = "ffi", any(unix, windows)))]
pub(crate) fn release_scratch() {
    encode::SPARE.release();
}
