//! Gives each edge two of the three channels.
//!
//! Edges that meet at a corner must differ. Edges that merely lie close should differ too: then each side of a thin
//! stroke has a channel to itself, and interpolates as if the other were not there.

use super::texels::{OutlinePoint, TexelGrid};
use crate::shape::{Segment, Shape};

/// A bit for each channel.
pub(super) type Color = u8;
pub(super) const WHITE: Color = 0b111;
const COLORS: [Color; 3] = [0b011, 0b110, 0b101];

/// An edge shorter than this many texels cannot show on the grid, so its two corners are merged into one.
const SHORT_EDGE: f32 = 0.15;
/// Outweighs any closeness.
const CORNER_WEIGHT: u32 = 1 << 16;
const IMPROVING_SWEEPS: usize = 3;

/// Each segment's colour.
pub(super) fn color_segments(
    shape: &Shape,
    corner_angle: f32,
    grid: &TexelGrid,
    points: &[OutlinePoint],
) -> Vec<Color> {
    let mut edge_of = vec![0; shape.segments().len()];
    let mut rivals = Vec::new();
    let least_straightness = cosine(corner_angle);
    let mut edge_count = 0;
    for range in shape.contours().ranges() {
        let starts = edge_starts(&shape.segments()[range.clone()], least_straightness);
        let count = starts.len() as u32;
        for (place, edge) in edge_of[range].iter_mut().enumerate() {
            // The segments before the first start belong to the last edge.
            *edge = edge_count + (starts.partition_point(|&start| start <= place) as u32 + count - 1) % count;
        }
        rivals.extend(
            (0..count)
                .filter(|_| count > 1)
                .map(|edge| (edge_count + edge, edge_count + (edge + 1) % count, CORNER_WEIGHT)),
        );
        edge_count += count;
    }
    add_close_edges(&mut rivals, grid, points, &edge_of);
    let colors = choose_colors(edge_count as usize, &rivals);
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
fn add_close_edges(
    rivals: &mut Vec<(u32, u32, u32)>,
    grid: &TexelGrid,
    points: &[OutlinePoint],
    edge_of: &[u32],
) {
    const NONE: u32 = u32::MAX;
    let stride = grid.width + 4;
    let mut edge_in = vec![NONE; stride * (grid.height + 4)];
    let mut last = (NONE, NONE);
    for point in points {
        let cell = point.cell as usize;
        let edge = edge_of[point.segment as usize];
        if std::mem::replace(&mut last, (point.cell, edge)) == (point.cell, edge) {
            continue;
        }
        let corner = cell + cell / grid.width * 4;
        for (row, weights) in
            [[0, 1, 2, 1, 0], [1, 6, 8, 6, 1], [2, 8, 16, 8, 2], [1, 6, 8, 6, 1], [0, 1, 2, 1, 0]]
                .iter()
                .enumerate()
        {
            for (&other, &weight) in edge_in[corner + row * stride..][..5].iter().zip(weights) {
                if other != NONE && other != edge {
                    match rivals.iter_mut().rev().take(4).find(|rival| (rival.0, rival.1) == (edge, other)) {
                        Some(rival) => rival.2 = rival.2.saturating_add(weight),
                        None => rivals.push((edge, other, weight)),
                    }
                }
            }
        }
        edge_in[corner + 2 * stride + 2] = edge;
    }
}

/// Colours edges in order, each with what its rivals use least, then lets each reconsider.
fn choose_colors(count: usize, rivals: &[(u32, u32, u32)]) -> Vec<usize> {
    let mut both_ways: Vec<(u32, u32, u32)> =
        rivals.iter().flat_map(|&(a, b, weight)| [(a, b, weight), (b, a, weight)]).collect();
    both_ways.sort_unstable_by_key(|rival| rival.0);
    let mut colors = vec![COLORS.len(); count];
    for _ in 0..IMPROVING_SWEEPS {
        for own in both_ways.chunk_by(|a, b| a.0 == b.0) {
            let mut costs = [0u64; COLORS.len() + 1];
            own.iter().for_each(|&(_, other, weight)| costs[colors[other as usize]] += u64::from(weight));
            colors[own[0].0 as usize] = (0..COLORS.len()).min_by_key(|&color| costs[color]).unwrap_or(0);
        }
    }
    colors.iter().map(|color| color % COLORS.len()).collect()
}
