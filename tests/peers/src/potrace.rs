//! The system's potrace library.

use std::ffi::{c_int, c_ulong, c_void};

const CORNER: c_int = 2;

#[repr(C)]
struct RawBitmap {
    width: c_int,
    height: c_int,
    words_per_row: c_int,
    words: *const c_ulong,
}

/// The leading members of potrace's own structs.
#[repr(C)]
struct RawPath {
    area: c_int,
    sign: c_int,
    count: c_int,
    tags: *const c_int,
    points: *const [[f64; 2]; 3],
    next: *const RawPath,
}

#[repr(C)]
struct State {
    status: c_int,
    paths: *const RawPath,
}

#[link(name = "potrace")]
unsafe extern "C" {
    fn potrace_param_default() -> *mut c_void;
    fn potrace_param_free(parameters: *mut c_void);
    fn potrace_trace(parameters: *const c_void, bitmap: *const RawBitmap) -> *mut State;
    fn potrace_state_free(state: *mut State);
}

/// A square of bits in potrace's layout, whose side is a multiple of a word.
pub struct Bitmap {
    side: usize,
    words: Vec<c_ulong>,
}

impl Bitmap {
    /// From rows of black ink on white, top first.
    pub fn new(side: usize, levels: &[u8]) -> Self {
        let word =
            |levels: &[u8]| levels.iter().fold(0, |word, &level| word << 1 | c_ulong::from(level == 0));
        Self {
            side,
            words: levels
                .rchunks(side)
                .flat_map(|row| row.chunks(c_ulong::BITS as usize))
                .map(word)
                .collect(),
        }
    }

    /// The outline with potrace's default settings, with y up.
    pub fn trace(&self) -> glyphfield::shape::Path {
        let side = self.side as c_int;
        let bitmap = RawBitmap {
            width: side,
            height: side,
            words_per_row: side / c_ulong::BITS as c_int,
            words: self.words.as_ptr(),
        };
        let mut outline = glyphfield::shape::Path::new();
        unsafe {
            let parameters = potrace_param_default();
            let state = potrace_trace(parameters, &bitmap);
            assert_eq!((*state).status, 0);
            for path in std::iter::successors((*state).paths.as_ref(), |path| path.next.as_ref()) {
                let points = |at: usize| (*path.points.add(at)).map(|[x, y]| (x as f32, y as f32));
                outline.move_to(points(path.count as usize - 1)[2]);
                for at in 0..path.count as usize {
                    let [a, b, c] = points(at);
                    if *path.tags.add(at) == CORNER {
                        outline.line_to(b).line_to(c)
                    } else {
                        outline.cubic_to(a, b, c)
                    };
                }
                outline.close();
            }
            potrace_state_free(state);
            potrace_param_free(parameters);
        }
        outline
    }
}
