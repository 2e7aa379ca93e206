//! The edge of a level set while a flow carries it, as rings of markers.
//!
//! Moving the distances on a grid would round every corner, and break each thread that gets thinner than a cell. A flow
//! that keeps area never joins or parts ink, so it is enough to move the edge, as in front tracking. The edge is a chain
//! of parabolas through three markers each. They are halved as they stretch and joined as they shrink, and neither
//! changes the area.

use crate::error::Result;
use crate::field::{Nodes, SampledField};
use crate::memory;
use crate::shape::{Command, FillRule, Path, Point, Segment, Shape};

/// A piece is halved when its middle is further from its chord's than this share of the chord.
const MAX_BOW: f32 = 0.05;
/// As shares of the longest piece: a bow that is too small to matter, and how far joining may move the edge.
const NEGLIGIBLE_BOW: f32 = 1.0 / 4096.0;
const JOINING_ERROR: f32 = 1.0 / 16_384.0;
/// Two pieces are joined only well within the limits that would part them again.
const JOINING_MARGIN: f32 = 0.5;
/// Enough to cut a grid's diagonal into halves of cells.
const MAX_HALVINGS: u32 = 13;
/// Enough to find a swelling to a thousandth of a cell.
const SWELLING_HALVINGS: usize = 12;
/// One plus the cosine of the sharpest turn that keeps its point when the edge is offset.
const SHARPEST_MITRE: f32 = 0.25;

/// A parabola that ends where the next one starts.
#[derive(Clone, Copy, Debug)]
struct Piece {
    start: Point,
    middle: Point,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Front {
    /// The ink is on their left.
    rings: Vec<Vec<Piece>>,
}

impl Piece {
    fn of(segment: &Segment) -> Self {
        let middle = if segment.is_line { segment.start.lerp(segment.end, 0.5) } else { segment.at(0.5) };
        Self { start: segment.start, middle }
    }

    /// From the middle of the chord to that of the curve.
    fn bow(&self, end: Point) -> Point {
        self.middle - self.start.lerp(end, 0.5)
    }

    /// The area between the curve and the rays from `origin` to its ends. It is positive if it runs anticlockwise.
    fn swept_area(&self, end: Point, origin: Point) -> f32 {
        let chord = end - self.start;
        0.5 * (self.start - origin).cross(chord) + 2.0 / 3.0 * self.bow(end).cross(chord)
    }

    /// Adds it to `ring` in parts that are short and flat enough.
    fn push_parts(self, end: Point, longest: f32, halvings: u32, ring: &mut Vec<Self>) -> Result<()> {
        let chord = (end - self.start).length();
        let bow = self.bow(end);
        let rounding = 16.0 * f32::EPSILON * end.largest();
        let allowed_bow = (MAX_BOW * chord).max(NEGLIGIBLE_BOW * longest).max(rounding);
        if halvings == 0 || (chord <= longest.max(rounding) && bow.length() <= allowed_bow) {
            return memory::push(ring, self);
        }
        let half = |start: Point, end: Point| Self { start, middle: start.lerp(end, 0.5) + bow * 0.25 };
        half(self.start, self.middle).push_parts(self.middle, longest, halvings - 1, ring)?;
        half(self.middle, end).push_parts(end, longest, halvings - 1, ring)
    }

    /// One piece with the area of this and the `next`, if it is short and passes through their markers.
    fn joined(&self, next: &Self, end: Point, longest: f32) -> Option<Self> {
        let chord = end - self.start;
        let length = chord.length();
        if length > JOINING_MARGIN * longest || length < JOINING_ERROR * longest {
            return None;
        }
        let along = chord * (1.0 / length);
        let area = self.swept_area(next.start, self.start) + next.swept_area(end, self.start);
        let height = -1.5 * area / length;
        let is_near = |marker: Point| {
            let share = (marker - self.start).dot(along) / length;
            let error = along.cross(marker - self.start) - 4.0 * height * share * (1.0 - share);
            (0.0..=1.0).contains(&share) && error.abs() <= JOINING_ERROR * longest
        };
        let is_flat = height.abs() <= JOINING_MARGIN * (MAX_BOW * length).max(NEGLIGIBLE_BOW * longest);
        (is_flat && [self.middle, next.start, next.middle].into_iter().all(is_near))
            .then(|| Self { start: self.start, middle: self.start.lerp(end, 0.5) + along.left() * height })
    }
}

/// Each piece of a ring, and its end.
fn with_ends(ring: &[Piece]) -> impl Iterator<Item = (&Piece, Point)> {
    ring.iter().zip(ring.iter().cycle().skip(1).map(|next| next.start))
}

impl Front {
    pub fn of_shape(shape: &Shape) -> Result<Self> {
        let rings = shape.contours().rings().map(|ring| memory::collect(ring.iter().map(Piece::of)));
        Ok(Self { rings: memory::try_collect(rings)? })
    }

    /// The edge where a grid's levels change sign.
    pub fn of_levels(nodes: Nodes, levels: &[f32]) -> Result<Self> {
        let ring = |corners: &Vec<Point>| {
            let sides = corners.iter().zip(corners.iter().cycle().skip(1));
            memory::collect(sides.map(|(&start, &end)| Piece { start, middle: start.lerp(end, 0.5) }))
        };
        let polygons = SampledField::edge_of_levels(nodes, levels)?;
        Ok(Self { rings: memory::try_collect(polygons.iter().map(ring))? })
    }

    pub fn pieces(&self) -> usize {
        self.rings.iter().map(Vec::len).sum()
    }

    pub fn area(&self) -> f64 {
        let ring_area = |ring: &Vec<Piece>| {
            with_ends(ring).map(|(piece, end)| f64::from(piece.swept_area(end, ring[0].start))).sum::<f64>()
        };
        self.rings.iter().map(ring_area).sum()
    }

    /// Gives `visit` the middle and the chord of each piece.
    pub fn for_each_chord(&self, mut visit: impl FnMut(Point, Point)) {
        for (piece, end) in self.rings.iter().flat_map(|ring| with_ends(ring)) {
            visit(piece.middle, end - piece.start);
        }
    }

    /// Moves every marker with the flow, by the classical Runge-Kutta method.
    pub fn carry(&mut self, velocity: impl Fn(Point) -> Point, seconds: f32) {
        let carried = |point: Point| {
            let first = velocity(point);
            let second = velocity(point + first * (0.5 * seconds));
            let third = velocity(point + second * (0.5 * seconds));
            let fourth = velocity(point + third * seconds);
            point + (first + (second + third) * 2.0 + fourth) * (seconds / 6.0)
        };
        for piece in self.rings.iter_mut().flatten() {
            *piece = Piece { start: carried(piece.start), middle: carried(piece.middle) };
        }
    }

    /// Halves the pieces that are longer than `longest` or bend too much, and joins those that have shrunk.
    pub fn respace(&mut self, longest: f32) -> Result<()> {
        let mut respaced = Vec::new();
        for ring in &mut self.rings {
            respaced.clear();
            let mut pieces = with_ends(ring).peekable();
            while let Some((piece, end)) = pieces.next() {
                match pieces.peek().and_then(|&(next, end)| piece.joined(next, end, longest)) {
                    Some(joined) => {
                        memory::push(&mut respaced, joined)?;
                        pieces.next();
                    }
                    None => piece.push_parts(end, longest, MAX_HALVINGS, &mut respaced)?,
                }
            }
            drop(pieces);
            ring.clear();
            memory::extend(ring, respaced.iter().copied())?;
        }
        Ok(())
    }

    /// Moves the edge outwards. Where that makes it cross itself, it is left so.
    fn offset(&mut self, distance: f32) {
        let outwards = |from: Point, to: Point| (from - to).unit().left();
        let moved = |behind: &Piece, piece: &Piece| {
            let [before, after] = [outwards(behind.middle, piece.start), outwards(piece.start, piece.middle)];
            piece.start + (before + after) * (distance / (1.0 + before.dot(after)).max(SHARPEST_MITRE))
        };
        for ring in &mut self.rings {
            let first = ring[0];
            let moved_first = moved(&ring[ring.len() - 1], &first);
            let mut start = moved_first;
            for index in 0..ring.len() {
                let piece = ring[index];
                let next = ring.get(index + 1);
                let end = next.map_or(moved_first, |next| moved(&piece, next));
                // The piece keeps its shape, or a short one would curl up.
                let old_end = next.unwrap_or(&first).start;
                let shrinking = ((end - start).length() / (old_end - piece.start).length()).min(1.0);
                ring[index] = Piece { start, middle: start.lerp(end, 0.5) + piece.bow(old_end) * shrinking };
                start = end;
            }
        }
    }

    /// The edge with each run of pieces that is shorter than `length` made one line.
    fn coarsened(&self, length: f32) -> Result<Self> {
        let mut rings = Vec::new();
        for ring in &self.rings {
            let mut kept: Vec<Piece> = Vec::new();
            for (&piece, end) in with_ends(ring) {
                match kept.last_mut() {
                    Some(last) if (end - last.start).length() < length => {
                        last.middle = last.start.lerp(end, 0.5)
                    }
                    _ => memory::push(&mut kept, piece)?,
                }
            }
            if kept.len() > 2 {
                memory::push(&mut rings, kept)?;
            }
        }
        Ok(Self { rings })
    }

    /// How far the edge must move outwards for the ink to have an area, if it does not meet itself on the way.
    pub fn swelling_for(&self, area: f64) -> f32 {
        let mut length = f64::MIN_POSITIVE;
        self.for_each_chord(|_, chord| length += f64::from(chord.length()));
        ((area - self.area()) / length) as f32
    }

    /// Gives the ink an area, by moving the edge no further than `most`.
    pub fn swell_to(&mut self, area: f64, most: f32) {
        self.offset(self.swelling_for(area).clamp(-most, most));
    }

    /// How much must be added to a grid's levels for their ink to have an area. It is at most `most`, either way.
    pub fn swelling_of_levels(nodes: Nodes, levels: &[f32], area: f64, most: f32) -> Result<f32> {
        let mut range = [-most, most];
        for _ in 0..SWELLING_HALVINGS {
            let middle = range[0].midpoint(range[1]);
            let swollen = memory::collect(levels.iter().map(|level| level + middle))?;
            range[usize::from(Self::of_levels(nodes, &swollen)?.area() > area)] = middle;
        }
        Ok(range[0].midpoint(range[1]))
    }

    /// The ink with its edge moved outwards by a small distance.
    pub fn grown_shape(&self, distance: f32) -> Result<Shape> {
        if distance == 0.0 {
            return self.shape();
        }
        let mut front = self.coarsened(distance.abs())?;
        front.offset(distance);
        if distance > 0.0 { front.shape() } else { front.thinned_shape() }
    }

    /// The edge without the threads and the gaps that are narrower than `width`.
    pub fn without_threads(&self, width: f32) -> Result<Self> {
        let mut front = self.coarsened(width)?;
        front.offset(-0.5 * width);
        front = Self::of_shape(&front.thinned_shape()?)?.coarsened(width)?;
        front.offset(width);
        front = Self::of_shape(&front.shape()?)?.coarsened(width)?;
        front.offset(-0.5 * width);
        front.coarsened(width)
    }

    /// A thread that was thinned to less than nothing winds the other way, and is no ink.
    fn thinned_shape(&self) -> Result<Shape> {
        Shape::wound_anticlockwise(&self.path()?)
    }

    fn path(&self) -> Result<Path> {
        let mut path = Path::new();
        for ring in &self.rings {
            let curves =
                with_ends(ring).map(|(piece, end)| Command::Quad(piece.middle + piece.bow(end), end));
            path.try_extend(
                [Command::Move(ring[0].start)].into_iter().chain(curves).chain([Command::Close]),
            )?;
        }
        Ok(path)
    }

    pub fn shape(&self) -> Result<Shape> {
        Shape::new(&self.path()?, FillRule::NonZero)
    }
}
