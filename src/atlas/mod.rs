//! Many glyphs in one texture, made at once or while a program runs.
//!
//! An [`Atlas`] measures every glyph's box, packs the boxes on shelves, and then draws each glyph's [`Texture`] into
//! its place, on several threads if asked. A [`DynamicAtlas`] finds room for one glyph at a time, and grows or evicts
//! when it is full.

mod dynamic;
mod layout;
mod tile;

pub(crate) use dynamic::TileKey;
pub use dynamic::{AtlasBitmap, AtlasMove, Content, DynamicAtlas, DynamicAtlasOptions};
pub use layout::Dimensions;
pub use tile::AtlasGlyph;

use crate::error::{Result, ensure, error};
use crate::glyphs::Font;
use crate::limits::{MAX_ATLAS_BYTES, MAX_THREADS};
use crate::memory;
use crate::msdf::{Texture, TextureOptions};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use tile::TileStyle;

/// Texels that all threads together work on. Each takes about 32 bytes meanwhile.
const WORKING_TEXELS: usize = 1 << 22;

/// What a new thread takes of the address space: its stack, and twice the heap that glibc reserves for it.
const THREAD_BYTES: usize =
    if cfg!(all(target_os = "linux", target_env = "gnu")) { 130 << 20 } else { 2 << 20 };

/// How an atlas is made.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AtlasOptions {
    /// Texels per em. The default is 32.
    pub size: f32,
    /// What the texels hold.
    pub texture: TextureOptions,
    /// Texels added on every side of a glyph's box, beyond its distance range.
    pub padding: u32,
    /// Blank texels between boxes.
    pub spacing: u32,
    /// How the size of a page is chosen.
    pub dimensions: Dimensions,
    /// A page's width if the dimensions are fixed, or else the most it may be. The default is 8192.
    pub width: u32,
    /// The same for its height. Glyphs that do not fit go on further pages.
    pub height: u32,
    /// Threads to work on. The default, 1, starts none. The texels are the same for any number.
    pub threads: u32,
}

setters!(AtlasOptions {
    with_size(size: f32),
    with_texture(texture: TextureOptions),
    with_padding(padding: u32),
    with_spacing(spacing: u32),
    with_dimensions(dimensions: Dimensions),
    with_width(width: u32),
    with_height(height: u32),
    with_threads(threads: u32),
});

impl Default for AtlasOptions {
    fn default() -> Self {
        Self {
            size: 32.0,
            texture: TextureOptions::default(),
            padding: 0,
            spacing: 0,
            dimensions: Dimensions::Smallest,
            width: 8192,
            height: 8192,
            threads: 1,
        }
    }
}

/// Pages of equal size, and where each glyph lies on them.
#[derive(Clone, Debug, PartialEq)]
pub struct Atlas {
    pages: Vec<Texture>,
    glyphs: Vec<AtlasGlyph>,
}

impl Atlas {
    /// Makes an atlas of some glyphs. One that is listed twice is stored once.
    pub fn new(font: &Font, glyphs: &[u32], options: &AtlasOptions) -> Result<Self> {
        Self::with_progress(font, glyphs, options, &|| {})
    }

    /// The same, calling `on_glyph` from a working thread after each glyph.
    pub fn with_progress(
        font: &Font,
        glyphs: &[u32],
        options: &AtlasOptions,
        on_glyph: &(dyn Fn() + Sync),
    ) -> Result<Self> {
        let style = TileStyle::new(options.size, options.texture, options.padding)?;
        ensure!(
            (1..=MAX_THREADS).contains(&options.threads),
            InvalidArgument,
            "{} threads were asked for; give 1 to {MAX_THREADS}",
            options.threads
        );
        // Outlines are read again when they are drawn, which costs less than keeping thousands.
        let glyphs = crate::glyphs::ascending(glyphs.iter().copied())?;
        let mut glyphs = memory::try_collect(glyphs.into_iter().map(|glyph| style.measure(font, glyph)))?;
        let (width, height, page_count) = layout::arrange(&mut glyphs, options)?;
        let page_bytes = width as usize
            * height as usize
            * options.texture.kind.channels()
            * if options.texture.is_float { 4 } else { 1 };
        ensure!(
            page_bytes.saturating_mul(page_count) <= MAX_ATLAS_BYTES,
            LimitExceeded,
            "{page_count} pages of {width} x {height} texels are past the limit of {} MiB",
            MAX_ATLAS_BYTES >> 20
        );
        let pages = (0..page_count).map(|_| Texture::blank(width, height, &options.texture));
        let pages = Mutex::new(memory::try_collect(pages)?);
        let texels = glyphs.iter().map(|glyph| glyph.place.width as usize * glyph.place.height as usize);
        let threads = (WORKING_TEXELS / texels.fold(1, usize::max)).clamp(1, options.threads as usize);
        for_each_on_threads(&glyphs, threads, &|glyph| {
            let tile = style.draw(font, glyph)?;
            pages.lock().unwrap_or_else(PoisonError::into_inner)[glyph.page as usize].paste(
                &tile,
                glyph.place.left as u32,
                glyph.place.top as u32,
            );
            on_glyph();
            Ok(())
        })?;
        Ok(Self { pages: pages.into_inner().unwrap_or_else(PoisonError::into_inner), glyphs })
    }

    /// The textures. There is at least one.
    pub fn pages(&self) -> &[Texture] {
        &self.pages
    }

    /// The glyphs, ascending by id.
    pub fn glyphs(&self) -> &[AtlasGlyph] {
        &self.glyphs
    }

    /// One glyph's record.
    pub fn glyph(&self, glyph: u32) -> Option<&AtlasGlyph> {
        self.glyphs.binary_search_by_key(&glyph, |record| record.glyph).ok().map(|place| &self.glyphs[place])
    }
}

/// Gives the failure of the earliest item, so that the outcome does not depend on the threads.
fn for_each_on_threads<T: Sync>(
    items: &[T],
    threads: usize,
    work: &(dyn Fn(&T) -> Result<()> + Sync),
) -> Result<()> {
    let next = AtomicUsize::new(0);
    let run = || {
        loop {
            let index = next.fetch_add(1, Relaxed);
            if let Err(error) = work(items.get(index)?) {
                next.store(items.len(), Relaxed);
                return Some((index, error));
            }
        }
    };
    // A thread that gets its stack but nothing more ends the process as it starts.
    let mut threads = threads.min(items.len());
    while threads > 1 && memory::check_room(threads - 1, THREAD_BYTES).is_err() {
        threads /= 2;
    }
    // Even an empty scope leaves a handle for the caller's thread, which leak checkers report.
    if threads <= 1 {
        return items.iter().try_for_each(work);
    }
    let failure = std::thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let others: Vec<_> =
            (1..threads).filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, run).ok()).collect();
        let own = run();
        let joined = others.into_iter().map(|thread| {
            thread.join().unwrap_or_else(|_| Some((0, error!(Internal, "an atlas thread failed"))))
        });
        joined.chain([own]).flatten().min_by_key(|failure| failure.0)
    });
    failure.map_or(Ok(()), |failure| Err(failure.1))
}
