//! The room that a glyph needs at any size, and where its origin lies in a box of whole texels.

use super::{AtlasOptions, Axes};
use crate::error::Result;
use crate::memory;
use crate::shape::{Point, Rect, Shape, Transform};

/// A length this far past a whole number of texels is rounding noise, and takes no further texel.
const ROUNDING: f32 = 1e-3;

/// The width and height of a box, a cell or a page, in texels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Extent {
    pub width: u32,
    pub height: u32,
}

impl Extent {
    pub fn area(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    pub fn holds(self, other: Self) -> bool {
        other.width <= self.width && other.height <= self.height
    }
}

impl std::fmt::Display for Extent {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} x {}", self.width, self.height)
    }
}

/// The point that a convex corner's edges meet in when both are moved outwards.
struct Mitre {
    corner: Point,
    /// From the corner to that point, for edges moved by 1.
    tip: Point,
}

/// What a glyph's box must hold, in ems at the atlas's size with y up.
pub(super) struct Ink {
    bounds: Rect,
    mitres: Vec<Mitre>,
}

impl Ink {
    pub fn new(bounds: Rect) -> Self {
        Self { bounds, mitres: Vec::new() }
    }

    /// Adds the mitres of a shape that is drawn `scale` times its size, cut short at `limit`.
    pub fn add_mitres(&mut self, shape: &Shape, scale: f32, limit: f32) -> Result<()> {
        for ring in shape.contours().rings() {
            for (before, after) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let arriving = before.velocity(1.0).unit();
                let leaving = after.velocity(0.0).unit();
                // The ink is on the left, so a convex corner turns left.
                if arriving.cross(leaving) > 0.0 {
                    let half_sine = (0.5 * (1.0 + arriving.dot(leaving))).max(0.0).sqrt();
                    let tip = (arriving - leaving).unit() * limit.min(1.0 / half_sine);
                    // A shorter one lies within the range round the bounds.
                    if tip.largest() > 1.0 {
                        memory::push(&mut self.mitres, Mitre { corner: before.end * scale, tip })?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// The rules for glyphs' boxes at one size.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    size: f32,
    /// How far from the ink its values change, in texels.
    reach: f32,
    /// All the padding to the left, below, to the right and above, in texels.
    padding: [f32; 4],
    pub alignment: Axes,
}

impl Frame {
    pub fn new(options: &AtlasOptions, size: f32) -> Self {
        let texture = options.texture_at(size);
        let outside = (0.5 * texture.range - texture.range_middle).max(0.0);
        let inner = options.inner_padding.in_texels(size).sides();
        let outer = options.outer_padding.in_texels(size).sides();
        Self {
            size,
            reach: if texture.kind.is_distance() { outside } else { 0.5 },
            padding: std::array::from_fn(|side| options.padding as f32 + inner[side] + outer[side]),
            alignment: options.alignment,
        }
    }

    /// The ink with its range and padding.
    pub fn room(&self, ink: &Ink) -> Room {
        let bounds = Transform::scale(self.size, self.size).apply_to_rect(ink.bounds).grown(self.reach);
        let tips = ink.mitres.iter().map(|mitre| mitre.corner * self.size + mitre.tip * self.reach);
        let bounds = tips.fold(bounds, |bounds, tip| bounds.union(Rect::spanning(tip, tip)));
        let [left, bottom, right, top] = self.padding;
        Room {
            x: Span { low: bounds.x_min - left, high: bounds.x_max + right },
            y: Span { low: bounds.y_min - bottom, high: bounds.y_max + top },
        }
    }

    /// The least box round some room.
    pub fn extent(&self, room: Room) -> Extent {
        Extent { width: room.x.texels(self.alignment.has_x()), height: room.y.texels(self.alignment.has_y()) }
    }

    /// The sides of a box that has some room in its middle, in texels from the origin with y up.
    pub fn centred(&self, room: Room, extent: Extent) -> Rect {
        let left = room.x.start(extent.width, self.alignment.has_x());
        let bottom = room.y.start(extent.height, self.alignment.has_y());
        Rect::new(left, bottom, left + extent.width as f32, bottom + extent.height as f32)
    }
}

/// What must lie between the centres of a box's outermost texels, where sampling cannot reach a neighbour.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub x: Span,
    pub y: Span,
}

/// One axis of a [`Room`], in texels from the origin.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub low: f32,
    pub high: f32,
}

impl Span {
    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn aligned_start(self) -> f32 {
        (self.low - 0.5 + ROUNDING).floor()
    }

    /// The length of the least box. If it `is_aligned`, the origin lies on a texel's side.
    pub fn texels(self, is_aligned: bool) -> u32 {
        let texels = match is_aligned {
            true => (self.high + 0.5 - ROUNDING).ceil() - self.aligned_start(),
            false => (self.high - self.low - ROUNDING).ceil() + 1.0,
        };
        (texels as u32).max(2)
    }

    /// The low side of a box of that many texels.
    fn start(self, texels: u32, is_aligned: bool) -> f32 {
        let centred = 0.5 * (self.low + self.high - texels as f32);
        match texels.checked_sub(self.texels(true)) {
            _ if !is_aligned => centred,
            Some(spare) => self.aligned_start() - (spare / 2) as f32,
            None => centred.round(),
        }
    }
}
