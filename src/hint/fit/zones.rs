//! The first step of fitting y: puts edges on the rows that they share with other glyphs, and keeps accents clear.

use super::{Fitter, aligned_places};
use crate::hint::{Edge, Extent, FaceHints, FaceKind, Part, Zone};
use crate::shape::{greater, lesser};
use crate::simd::nearest;

/// An edge this far outside a zone, in ems, still belongs to it.
const ZONE_REACH: f32 = 0.012;
/// A zone's slack counts up to this many pixels, so that large glyphs keep their own heights.
const MAX_SLACK: f32 = 0.6;
/// The x-height is rounded up from this fraction of a pixel, because small letters are more legible when taller.
const X_HEIGHT_ROUNDS_UP: f32 = 0.4;
/// The glyph is scaled to the rounded x-height only if that has at least this many pixels.
const MIN_SCALED_X_HEIGHT: f32 = 3.0;
/// An accent that is nearer to the body than this many pixels would seem to touch it.
const MIN_ACCENT_GAP: f32 = 0.5;
/// A glyph above every zone is a mark that goes on another, which fitting often makes taller. It rises this many pixels.
const STACKED_MARK_RISE: f32 = 0.6;
/// A bar lies where the plus's does if both of its edges are this near, in ems.
const AXIS_REACH: f32 = 0.04;

/// A group's zones at one size.
struct Rows<'a> {
    zones: &'a [Zone],
    /// The index of the zone that counts as the x-height.
    x_height: Option<usize>,
    /// The height that the others are rounded from, in ems.
    foot: f32,
    size: f32,
}

impl Rows<'_> {
    fn foot_row(&self) -> f32 {
        nearest(self.foot * self.size)
    }

    /// The whole number of pixels that a zone's flat letters reach.
    fn row(&self, zone: usize) -> f32 {
        let bias = if self.x_height == Some(zone) { 0.5 - X_HEIGHT_ROUNDS_UP } else { 0.0 };
        self.foot_row() + nearest((self.zones[zone].position - self.foot) * self.size + bias)
    }
}

impl Fitter<'_> {
    /// Puts the letter's body on its zones, then keeps each accent a pixel clear of it.
    pub(super) fn place_zones(&mut self, face: &FaceHints) {
        let zones = face.zones();
        let has_own_foot = matches!(face.kind, FaceKind::Small | FaceKind::Ideographs);
        let foot =
            zones.first().filter(|zone| has_own_foot && !zone.is_top).map_or(0.0, |zone| zone.position);
        let rows = Rows { zones, x_height: zones.iter().position(|zone| zone.is_top), foot, size: self.size };
        self.scale_to(&rows);
        let parts = &self.hints.parts;
        let Some(mut body) = self.hints.body() else { return };
        if face.kind == FaceKind::Ideographs {
            return self
                .place_ends(Part { lower: parts[0].lower, upper: parts[parts.len() - 1].upper }, &rows);
        }
        let is_below_it = |zone: &Zone| zone.position < self.hints.extent(0).start;
        if face.kind == FaceKind::Sampled && !zones.is_empty() && zones.iter().all(is_below_it) {
            self.shift += STACKED_MARK_RISE;
        }
        if let FaceKind::Operators(axis) = face.kind
            && let Some(bar) = self.place_on_axis(axis)
        {
            body = parts.iter().position(|part| (part.lower..=part.upper).contains(&bar)).unwrap_or(body);
        } else {
            self.place_body(parts[body], &rows);
        }
        if zones.is_empty() {
            return;
        }
        if face.kind == FaceKind::Sampled {
            if let [first, .., last] | [first @ last] = parts[body + 1..] {
                self.place_accents([parts[body].upper, first.lower, last.upper], &rows);
            }
            if let [last, .., first] | [first @ last] = parts[..body] {
                self.place_accents([parts[body].lower, first.upper, last.lower], &rows);
            }
        }
        for accent in body + 1..parts.len() {
            self.keep_clear(parts[accent].lower, parts[accent - 1].upper, true);
        }
        for accent in (0..body).rev() {
            self.keep_clear(parts[accent].upper, parts[accent + 1].lower, false);
        }
    }

    /// Has what lies in no zone move with the foot and the x-height.
    fn scale_to(&mut self, rows: &Rows<'_>) {
        if let Some(zone) = rows.x_height {
            let height = rows.row(zone) - rows.foot_row();
            if height >= MIN_SCALED_X_HEIGHT {
                self.scale = height / ((rows.zones[zone].position - rows.foot) * self.size);
            }
        }
        self.shift = rows.foot_row() - rows.foot * self.size * self.scale;
    }

    /// Places a bar that lies where the plus's does, from that alone. It gives the index of the bar's lower edge.
    fn place_on_axis(&mut self, axis: Extent) -> Option<usize> {
        let is_near =
            |edge: usize, wanted: f32| (self.hints.edges[edge].position - wanted).abs() <= AXIS_REACH;
        let bar = self
            .hints
            .stems
            .iter()
            .find(|bar| is_near(bar.lower, axis.start) && is_near(bar.upper, axis.end))?;
        let width = self.rounded_width(axis.length() * self.size, false);
        let [low, ..] =
            aligned_places(0.5 * ((axis.start + axis.end) * self.size * self.scale - width), width);
        self.try_place_stem(bar, low, width).then_some(bar.lower)
    }

    /// Places a body's lowest and highest edge, which alone may use their zones' slack.
    fn place_ends(&mut self, body: Part, rows: &Rows<'_>) {
        for edge in [body.lower, body.upper] {
            if let Some(zone) = self.nearest_zone(edge, rows.zones, MAX_SLACK / self.size, |_| true) {
                self.place_in_zone(edge, zone, rows);
            }
        }
    }

    /// Places every edge that lies in a zone. An edge above the body lies in none. One below the body can only sit on
    /// the baseline, as the dot of a question mark does.
    fn place_body(&mut self, body: Part, rows: &Rows<'_>) {
        if rows.zones.iter().any(|zone| zone.slack > 0.0) {
            self.place_ends(body, rows);
        }
        let edges = &self.hints.edges;
        for edge in 0..edges.partition_point(|edge| edge.position <= edges[body.upper].position + ZONE_REACH)
        {
            let is_below_body = edges[edge].position < edges[body.lower].position - ZONE_REACH;
            let is_allowed = |zone: &Zone| !is_below_body || zone.position.abs() < ZONE_REACH;
            if let Some(zone) = self.nearest_zone(edge, rows.zones, 0.0, is_allowed) {
                self.place_in_zone(edge, zone, rows);
            }
        }
    }

    /// Puts the far edge of a letter's accents in its zone, unless their near edge would then crowd the body's.
    fn place_accents(&mut self, [facing, near, far]: [usize; 3], rows: &Rows<'_>) {
        let Some(zone) = self.nearest_zone(far, rows.zones, 0.0, |_| true) else { return };
        let outwards = if self.hints.edges[far].is_upper { 1.0 } else { -1.0 };
        let body_end = if self.is_placed(facing) { self.places[facing] } else { self.interpolated(facing) };
        let room = (rows.row(zone) - body_end) * outwards - (self.design(far) - self.design(near)).abs();
        if room >= MIN_ACCENT_GAP {
            self.place_in_zone(far, zone, rows);
        }
    }

    /// How far an edge passes a zone's flat letters, outwards from its ink, in ems.
    fn overshoot_of(&self, edge: usize, zone: &Zone) -> f32 {
        let edge = &self.hints.edges[edge];
        (edge.position - zone.position) * if edge.is_upper { 1.0 } else { -1.0 }
    }

    /// The index of the nearest zone that an edge belongs to, with up to `most_slack` ems of each zone's slack.
    #[inline(always)]
    fn nearest_zone(
        &self,
        edge: usize,
        zones: &[Zone],
        most_slack: f32,
        is_allowed: impl Fn(&Zone) -> bool,
    ) -> Option<usize> {
        let Edge { position, is_upper, .. } = self.hints.edges[edge];
        let mut nearest = None;
        let mut least_distance = f32::MAX;
        for (index, zone) in zones.iter().enumerate() {
            if zone.is_top != is_upper {
                continue;
            }
            let overshoot = if is_upper { position - zone.position } else { zone.position - position };
            // This is negative for an edge between the zone's flat letters and its round ones.
            let distance = greater(-overshoot, overshoot - zone.overshoot);
            if distance <= ZONE_REACH + lesser(zone.slack, most_slack)
                && distance < least_distance
                && is_allowed(zone)
            {
                nearest = Some(index);
                least_distance = distance;
            }
        }
        nearest
    }

    /// Puts an edge on its zone's row. A round letter's edge goes past that once the overshoot rounds to a pixel.
    fn place_in_zone(&mut self, edge: usize, index: usize, rows: &Rows<'_>) {
        let zone = &rows.zones[index];
        let is_round = self.overshoot_of(edge, zone) > 0.5 * zone.overshoot;
        let overshoot = if is_round { nearest(zone.overshoot * self.size) } else { 0.0 };
        let place = rows.row(index) + if zone.is_top { overshoot } else { -overshoot };
        // Zones matter more than the limits on spacing, so only the edges' order is checked.
        let is_above = |low: usize| self.places[low] < place || self.allows_gap(low, edge, 0.0);
        let is_below = |high: usize| place < self.places[high] || self.allows_gap(edge, high, 0.0);
        if !self.is_placed(edge)
            && self.placed_below(edge).is_none_or(is_above)
            && self.placed_above(edge).is_none_or(is_below)
        {
            self.places[edge] = place;
        }
    }

    /// Places an accent's `edge` at least a pixel above or below the edge that it faces.
    fn keep_clear(&mut self, edge: usize, facing: usize, is_above: bool) {
        self.complete_stems();
        // Without a placed edge to keep clear of, as in an equals sign, the stems are better placed by themselves.
        if !self.is_placed(facing) || self.is_placed(edge) {
            return;
        }
        let gap = nearest((self.design(edge) - self.design(facing)).abs()).max(1.0);
        let place = nearest(self.places[facing]) + if is_above { gap } else { -gap };
        let beyond = if is_above { self.placed_above(edge) } else { self.placed_below(edge) };
        if beyond.is_none() || self.allows_place(edge, place) {
            self.places[edge] = place;
        }
    }
}
