//! Finds a group's zones and standard widths from a sample of its glyphs, without knowing any of its letters.
//!
//! Designers end letters on a few heights, so the tops and bottoms of a script's letters come in clusters. Each
//! cluster that enough letters share is a zone.

use super::face::{FaceKind, SAME_ZONE};
use super::survey::{Few, STEP, merge};
use super::{Extent, FaceHints, GlyphHints, Zone, quantise};
use crate::limits::MAX_HINT_STRETCHES;
use crate::shape::{Command, QuadraticOutline, greater, lesser};

/// A zone needs one letter in this many, and at least two.
const MIN_SHARE: usize = 16;
/// The most zones on each side.
const MAX_ZONES: usize = 4;
/// A cluster takes in neighbours that are this near, in ems, so that round letters stay with the flat ones.
const MAX_GAP: f32 = 0.022;
/// It does so up to this width. Slanted and pointed ends spread that far.
const MAX_SPREAD: f32 = 0.04;
/// An overshoot is taken to be at most this, so that it never shows as a whole pixel at text sizes.
const MAX_OVERSHOOT: f32 = 0.018;
/// Ideographs end within this of their usual top and foot. Those that are framed, such as 国, are drawn the smallest.
const IDEOGRAPH_SLACK: f32 = 0.04;

/// How high and how low a glyph reaches, in ems.
#[derive(Clone, Copy)]
pub(crate) struct Heights {
    whole: Extent,
    /// Without its dots and accents.
    body: Extent,
}

/// Finds a glyph's [`Heights`] from its commands, in a fraction of the time that flattening and analysing it takes.
#[derive(Default)]
pub(crate) struct HeightFinder {
    contours: Few<Extent>,
    pen: f32,
}

impl HeightFinder {
    /// Fonts have a point at each top and bottom. A curve's middle stands in for one that is left out.
    #[inline]
    pub fn add(&mut self, command: Command) {
        let (middle, end) = match command {
            Command::Move(to) => {
                if self.contours.len() < MAX_HINT_STRETCHES {
                    self.contours.push(Extent { start: to.y, end: to.y });
                }
                (to.y, to.y)
            }
            Command::Line(to) => (to.y, to.y),
            Command::Quad(control, to) => (0.25 * (self.pen + to.y) + 0.5 * control.y, to.y),
            Command::Cubic(first, second, to) => {
                (0.125 * (self.pen + to.y) + 0.375 * (first.y + second.y), to.y)
            }
            Command::Close => return,
        };
        self.pen = end;
        if let Some(contour) = self.contours.last_mut() {
            contour.start = lesser(contour.start, lesser(middle, end));
            contour.end = greater(contour.end, greater(middle, end));
        }
    }

    /// The same from points, without making commands of them. Contours past the limit are left out.
    pub fn add_quadratic(&mut self, outline: &QuadraticOutline) {
        for contour in outline.contours().take(MAX_HINT_STRETCHES) {
            let points = outline.ys[contour.clone()].iter().zip(&outline.flags[contour]);
            let mut points = points.map(|(&y, &flag)| (i64::from(y), flag & 1 != 0));
            let (Some(first), Some(mut before)) = (points.clone().next(), points.clone().next_back()) else {
                continue;
            };
            let mut own = points.next().unwrap_or(first);
            // Heights are in eighths of a unit.
            let [mut least, mut most] = [i64::MAX, i64::MIN];
            for after in points.chain([first]) {
                // A curve ends at a neighbour that is on it, and else halfway there.
                let end_towards = |(y, is_on_curve): (i64, bool)| y + if is_on_curve { y } else { own.0 };
                let [middle, end] = match own {
                    (y, true) => [8 * y; 2],
                    (y, false) => [end_towards(before) + 4 * y + end_towards(after), 4 * end_towards(after)],
                };
                least = least.min(middle.min(end));
                most = most.max(middle.max(end));
                (before, own) = (own, after);
            }
            self.contours.push(Extent { start: least as f32 / 8.0, end: most as f32 / 8.0 });
        }
    }

    /// It is `None` for a blank glyph.
    pub fn finish(mut self, ems_per_unit: f32) -> Option<Heights> {
        self.contours.retain(|contour| contour.length() > 0.0);
        let mut parts = Few::new();
        merge(&mut self.contours, STEP / ems_per_unit, &mut parts);
        let in_ems = |start: f32, end: f32| Extent {
            start: quantise(start * ems_per_unit),
            end: quantise(end * ems_per_unit),
        };
        let body = parts.iter().max_by(|a, b| a.length().total_cmp(&b.length()))?;
        Some(Heights {
            whole: in_ems(parts.first()?.start, parts.last()?.end),
            body: in_ems(body.start, body.end),
        })
    }
}

/// A zone, and how many of the sample's letters end in it.
struct Cluster {
    zone: Zone,
    letters: usize,
}

impl FaceHints {
    /// Measures a script, or its small forms, from the heights of many letters and the stems of a few.
    pub(crate) fn of_sample(heights: &[Heights], letters: &[GlyphHints], kind: FaceKind) -> Self {
        let bodies = || heights.iter().map(|letter| letter.body);
        let bottoms = clusters(bodies().map(|body| -body.start).collect(), false);
        let mut tops = clusters(bodies().map(|body| body.end).collect(), true);
        // The first top zone counts as the x-height. Where a script has capitals, they are as common, but taller.
        let commonest = tops.first().map_or(0, |cluster| cluster.letters);
        let common = (0..tops.len()).filter(|&index| 2 * tops[index].letters >= commonest);
        if let Some(lowest) = common.min_by(|&a, &b| tops[a].zone.position.total_cmp(&tops[b].zone.position))
        {
            tops.swap(0, lowest);
        }
        let zones = bottoms.into_iter().chain(tops).map(|cluster| cluster.zone).collect();
        let widths = [0, 1].map(|axis| {
            median(letters.iter().filter_map(|letter| letter.axes[axis].main_width()).collect())
                .into_iter()
                .collect()
        });
        Self { zones, widths, kind }
    }

    /// Gives ideographs one top and one foot, from the heights of some of them.
    pub(crate) fn of_ideographs(heights: &[Heights], widths: [Vec<f32>; 2]) -> Self {
        let zone = |is_top: bool| {
            let height = median(
                heights
                    .iter()
                    .map(|glyph| if is_top { glyph.whole.end } else { glyph.whole.start })
                    .collect(),
            )?;
            Some(Zone { slack: quantise(IDEOGRAPH_SLACK), ..Zone::new(quantise(height), 0.0, is_top) })
        };
        Self {
            zones: [false, true].into_iter().filter_map(zone).collect(),
            widths,
            kind: FaceKind::Ideographs,
        }
    }
}

fn median(mut values: Vec<f32>) -> Option<f32> {
    values.sort_by(f32::total_cmp);
    values.get(values.len() / 2).copied()
}

/// The zones on one side, the commonest first. A reach is a top's height, or a bottom's depth.
fn clusters(mut reaches: Vec<f32>, is_top: bool) -> Vec<Cluster> {
    reaches.sort_by(f32::total_cmp);
    let least_letters = (reaches.len() / MIN_SHARE).max(2);
    let mut found = Vec::new();
    while found.len() < MAX_ZONES {
        let window =
            |first: usize| first..reaches.partition_point(|&reach| reach <= reaches[first] + SAME_ZONE);
        let densest = (0..reaches.len()).map(window).max_by_key(|window| window.len());
        let Some(mut members) = densest.filter(|window| window.len() >= least_letters) else { break };
        loop {
            let least = reaches[members.start];
            let most = reaches[members.end - 1];
            let gap_before = members.start.checked_sub(1).map_or(f32::MAX, |before| least - reaches[before]);
            let gap_after = reaches.get(members.end).map_or(f32::MAX, |after| after - most);
            if gap_before.min(gap_after) > MAX_GAP.min(MAX_SPREAD - (most - least)) {
                break;
            } else if gap_before < gap_after {
                members.start -= 1;
            } else {
                members.end += 1;
            }
        }
        let members = &reaches[members];
        let may_be_baseline = !is_top && found.iter().all(|cluster: &Cluster| cluster.zone.position != 0.0);
        found.push(Cluster { zone: zone_of(members, is_top, may_be_baseline), letters: members.len() });
        // Letters just beside a cluster are fitted to it, and must not form another.
        let taken = members[0] - SAME_ZONE..=members[members.len() - 1] + SAME_ZONE;
        reaches.retain(|reach| !taken.contains(reach));
    }
    found
}

/// The zone of some ascending reaches. The inner ones are taken for flat letters, and the outer ones for round.
fn zone_of(reaches: &[f32], is_top: bool, may_be_baseline: bool) -> Zone {
    let last = reaches.len() - 1;
    let is_baseline = may_be_baseline && reaches[0] - SAME_ZONE <= 0.0 && reaches[last] + SAME_ZONE >= 0.0;
    let flat = if is_baseline { 0.0 } else { reaches[last / 8] };
    let overshoot = (reaches[last - last / 4] - flat).clamp(0.0, quantise(MAX_OVERSHOOT));
    let slack = (flat - reaches[0]).max(reaches[last] - flat - overshoot).max(0.0);
    // Adding zero turns -0 into 0.
    Zone { slack, ..Zone::new(if is_top { flat } else { -flat } + 0.0, overshoot, is_top) }
}
