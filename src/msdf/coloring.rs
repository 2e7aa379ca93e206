//! Gives each edge two of the three channels.
//!
//! Edges that meet at a corner must differ. Edges that merely lie close should differ too: then each side of a thin
//! stroke has a channel to itself, and interpolates as if the other were not there.

use super::texels::{OutlinePoint, TexelGrid};
use crate::shape::{Segment, Shape};
use crate::simd::{SetBits, vectorised};
use fearless_simd::{prelude::*, u32x8};

/// A bit for each channel.
pub(super) type Color = u8;
pub(super) const WHITE: Color = 0b111;
const COLORS: [Color; 3] = [0b011, 0b110, 0b101];

/// An edge shorter than this many texels cannot show on the grid, so its two corners are merged into one.
const SHORT_EDGE: f32 = 0.15;
/// Outweighs any closeness.
const CORNER_WEIGHT: u32 = 1 << 16;
const IMPROVING_SWEEPS: usize = 3;
/// The side of the square of cells in which edges count as close.
const WINDOW: usize = 5;
/// What an edge in each of those cells adds to its rivalry with the edge in the middle one.
const CLOSENESS: [[u32; WINDOW]; WINDOW] =
    [[0, 1, 2, 1, 0], [1, 6, 8, 6, 1], [2, 8, 16, 8, 2], [1, 6, 8, 6, 1], [0, 1, 2, 1, 0]];

/// How much two edges should differ.
#[derive(Clone, Copy)]
struct Rivalry {
    edge: u32,
    other: u32,
    weight: u32,
}

/// Each segment's colour.
pub(super) fn color_segments(
    shape: &Shape,
    corner_angle: f32,
    grid: &TexelGrid,
    points: &[OutlinePoint],
) -> Vec<Color> {
    let mut edge_of = vec![0; shape.segments().len()];
    let mut rivalries = Vec::with_capacity(256);
    let least_straightness = cosine(corner_angle);
    let mut edge_count = 0;
    for range in shape.contours().ranges() {
        let starts = edge_starts(&shape.segments()[range.clone()], least_straightness);
        let count = starts.len() as u32;
        for (place, edge) in edge_of[range].iter_mut().enumerate() {
            // The segments before the first start belong to the last edge.
            *edge = edge_count + (starts.partition_point(|&start| start <= place) as u32 + count - 1) % count;
        }
        rivalries.extend((0..count).filter(|_| count > 1).map(|edge| Rivalry {
            edge: edge_count + edge,
            other: edge_count + (edge + 1) % count,
            weight: CORNER_WEIGHT,
        }));
        edge_count += count;
    }
    vectorised!(simd => add_close_edges(simd, &mut rivalries, grid, points, &edge_of));
    let colors = choose_colors(edge_count as usize, &mut rivalries);
    edge_of.iter().map(|&edge| COLORS[colors[edge as usize]]).collect()
}

/// By its series, so that every platform finds the same corners.
fn cosine(degrees: f32) -> f32 {
    let square = degrees.to_radians() * degrees.to_radians();
    (1..10).rev().fold(1.0, |rest, term| 1.0 - rest * square / ((2 * term - 1) * 2 * term) as f32)
}

/// The segments of a ring at which edges start, ascending. There is at least one.
fn edge_starts(ring: &[Segment], least_straightness: f32) -> Vec<usize> {
    let count = ring.len();
    let straightness = |place: usize| {
        ring[(place + count - 1) % count].velocity(1.0).unit().dot(ring[place].velocity(0.0).unit())
    };
    let mut starts: Vec<usize> = Vec::new();
    for place in (0..count).filter(|&place| straightness(place) < least_straightness) {
        match starts.last_mut() {
            Some(last)
                if place - *last <= 2
                    && ring[*last..place].iter().map(|segment| segment.chord().length()).sum::<f32>()
                        < SHORT_EDGE =>
            {
                *last = if straightness(place) < straightness(*last) { place } else { *last };
            }
            _ => starts.push(place),
        }
    }
    match starts[..] {
        [] => vec![0],
        // A lone corner needs different colours on its two sides, so the ring is cut in three.
        [only] => {
            let mut thirds: Vec<usize> = (0..3).map(|third| (only + third * count / 3) % count).collect();
            thirds.sort_unstable();
            thirds.dedup();
            thirds
        }
        _ => starts,
    }
}

/// Adds a rivalry wherever two edges pass within two cells of each other.
#[inline(always)]
fn add_close_edges<S: Simd>(
    simd: S,
    rivalries: &mut Vec<Rivalry>,
    grid: &TexelGrid,
    points: &[OutlinePoint],
    edge_of: &[u32],
) {
    const NONE: u32 = u32::MAX;
    // The last edge that passed through each cell. The margin lets any window be read, eight cells at a time.
    let stride = grid.width + WINDOW - 1;
    let mut edge_in = vec![NONE; stride * (grid.height + WINDOW - 1) + 8];
    let offsets: [usize; WINDOW * WINDOW] =
        std::array::from_fn(|place| place / WINDOW * stride + place % WINDOW);
    // For each edge, the index of the last rivalry in which it was the other.
    let mut latest = vec![usize::MAX; edge_of.len()];
    let mut last = (NONE, NONE);
    for point in points {
        let edge = edge_of[point.segment as usize];
        if std::mem::replace(&mut last, (point.cell, edge)) == (point.cell, edge) {
            continue;
        }
        let corner = point.cell as usize + (point.cell / grid.width as u32) as usize * (WINDOW - 1);
        let window = &mut edge_in[corner..];
        let mut others = 0;
        for row in 0..WINDOW {
            let edges = u32x8::from_slice(simd, &window[row * stride..][..8]);
            let is_other = !(edges.simd_eq(NONE) | edges.simd_eq(edge));
            others |= (is_other.to_bitmask() as u32 % (1 << WINDOW)) << (row * WINDOW);
        }
        for place in SetBits::new(others) {
            let other = window[offsets[place]];
            let weight = CLOSENESS.as_flattened()[place];
            match rivalries.get_mut(latest[other as usize]).filter(|rivalry| rivalry.edge == edge) {
                Some(rivalry) => rivalry.weight = rivalry.weight.saturating_add(weight),
                None => {
                    latest[other as usize] = rivalries.len();
                    rivalries.push(Rivalry { edge, other, weight });
                }
            }
        }
        window[offsets[WINDOW * WINDOW / 2]] = edge;
    }
}

/// Colours edges in order, each with what its rivals use least, then lets each reconsider.
fn choose_colors(count: usize, rivalries: &mut [Rivalry]) -> Vec<usize> {
    // Each rivalry is listed under its later edge.
    for rivalry in rivalries.iter_mut().filter(|rivalry| rivalry.edge < rivalry.other) {
        std::mem::swap(&mut rivalry.edge, &mut rivalry.other);
    }
    rivalries.sort_unstable_by_key(|rivalry| rivalry.edge);
    let mut colors = vec![0; count];
    // What each colour would cost each edge, from the colours that its later rivals took in the sweep before.
    let mut later_costs = vec![[0u64; COLORS.len()]; count];
    for _ in 0..IMPROVING_SWEEPS {
        let mut lists = rivalries.chunk_by(|a, b| a.edge == b.edge).peekable();
        for edge in 0..count {
            let earlier = lists.next_if(|list| list[0].edge as usize == edge).unwrap_or_default();
            let mut costs = std::mem::take(&mut later_costs[edge]);
            for rivalry in earlier {
                costs[colors[rivalry.other as usize]] += u64::from(rivalry.weight);
            }
            let color = (0..COLORS.len()).min_by_key(|&color| costs[color]).unwrap_or(0);
            for rivalry in earlier {
                later_costs[rivalry.other as usize][color] += u64::from(rivalry.weight);
            }
            colors[edge] = color;
        }
    }
    colors
}
