//! Chooses the places in a variable font's design space where it is kerned, and turns kerns there into deltas.
//!
//! The masters lie on a grid, whose stops on each axis are where the letters' own deltas peak. A master's region reaches
//! to the next stops, so at another master it weighs either nothing or one. Deltas are then whole numbers, and any
//! master's kern comes out exactly. Coordinates are normalised and come after `avar`, as those of all regions do.

use crate::limits::{MAX_KERNING_MASTERS, MAX_KERNING_STOPS};
use crate::sfnt::FontFile;
use anyhow::{Result, ensure};
use glyphfield::Font;
use read_fonts::TableProvider;
use read_fonts::tables::variations::ItemVariationStore;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use write_fonts::tables::variations::{RegionAxisCoordinates, VariationRegion};
use write_fonts::types::F2Dot14;

/// The end of an axis.
const END: i16 = 1 << 14;
/// The letters whose outlines show where the masters lie.
const LETTERS: std::ops::Range<char> = 'A'..'\u{1100}';
/// A peak is a master's if one in this many letters has it. A rarer one corrects a few glyphs.
const RAREST_MASTER: usize = 4;
/// Masters off the axes are added only up to this count in all, since each makes the font larger.
const ENOUGH_MASTERS: usize = 32;

/// A coordinate for each axis.
pub(super) type Location = Vec<i16>;

#[derive(Clone)]
pub(super) struct Masters {
    /// The default comes first, and each master before those that are off the default on more axes.
    pub locations: Vec<Location>,
    /// Other places where the designer's kerning may peak.
    pub own_peaks: Vec<Location>,
    /// For each axis.
    stops: Vec<BTreeSet<i16>>,
    /// For each master, the earlier ones whose deltas apply there.
    beneath: Vec<Vec<usize>>,
}

fn store_peaks(store: &ItemVariationStore) -> Option<BTreeSet<Location>> {
    let regions = store.variation_region_list().ok()?.variation_regions();
    let regions = regions.iter().map_while(Result::ok);
    Some(
        regions
            .map(|region| region.region_axes().iter().map(|axis| axis.peak_coord().to_bits()).collect())
            .collect(),
    )
}

/// The peaks of the outlines' deltas, each with the number of letters that have it, where the format tells that.
fn outline_peaks(file: &FontFile, font: &Font) -> BTreeMap<Location, usize> {
    let mut peaks = BTreeMap::new();
    if let Ok(gvar) = file.gvar() {
        let letters = font
            .characters()
            .into_iter()
            .filter(|entry| LETTERS.contains(&entry.0) && entry.0.is_alphabetic());
        for variations in letters.filter_map(|(_, glyph)| gvar.glyph_variation_data(glyph.into()).ok()?) {
            for tuple in variations.tuples() {
                let peak =
                    tuple.peak().values().iter().map(|coordinate| coordinate.get().to_bits()).collect();
                *peaks.entry(peak).or_default() += 1;
            }
        }
        return peaks;
    }
    let outlines =
        file.table(b"CFF2").and_then(|table| read_fonts::ps::cff::CffFontRef::new_cff2(table, None).ok());
    let outlines = outlines.and_then(|outlines| store_peaks(outlines.var_store()?));
    let advances = file.hvar().ok().and_then(|hvar| store_peaks(&hvar.item_variation_store().ok()?));
    peaks.extend(outlines.into_iter().chain(advances).flatten().map(|peak| (peak, 1)));
    peaks
}

/// The stops on one side of an axis, which has the sign `side`. An axis that no letter varies on has none.
fn side_stops(peaks: &BTreeMap<Location, usize>, least_uses: usize, axis: usize, side: i16) -> Vec<i16> {
    let mut uses: BTreeMap<i16, usize> = BTreeMap::new();
    for (peak, &count) in peaks.iter().filter(|(peak, _)| peak[axis].signum() == side) {
        let stop = if count < least_uses { side * END } else { peak[axis].clamp(-END, END) };
        *uses.entry(stop).or_default() += count;
    }
    if !uses.is_empty() {
        uses.insert(side * END, usize::MAX);
    }
    let mut stops: Vec<i16> = uses.keys().copied().collect();
    stops.sort_by_key(|stop| Reverse(uses[stop]));
    stops.truncate(MAX_KERNING_STOPS);
    stops
}

fn axes_used(location: &[i16]) -> usize {
    location.iter().filter(|&&coordinate| coordinate != 0).count()
}

impl Masters {
    /// The one master of a static font, or of an instance.
    pub fn single() -> Self {
        Self {
            locations: vec![Vec::new()],
            own_peaks: Vec::new(),
            stops: Vec::new(),
            beneath: vec![Vec::new()],
        }
    }

    pub fn of(file: &FontFile, font: &Font) -> Result<Self> {
        let axes = file.axes()?.len();
        if axes == 0 {
            return Ok(Self::single());
        }
        let mut peaks = outline_peaks(file, font);
        peaks.retain(|peak, _| peak.len() == axes);
        let least_uses = peaks.values().max().map_or(0, |most| most.div_ceil(RAREST_MASTER));
        let stops = (0..axes).map(|axis| {
            [-1, 1]
                .into_iter()
                .flat_map(|side| side_stops(&peaks, least_uses, axis, side))
                .chain([0])
                .collect()
        });
        let stops: Vec<BTreeSet<i16>> = stops.collect();
        let count = 1 + stops.iter().map(|stops| stops.len() - 1).sum::<usize>();
        ensure!(
            count <= MAX_KERNING_MASTERS,
            "its axes have {count} masters, and the limit is {MAX_KERNING_MASTERS}; kern static instances"
        );
        let mut masters = Self { locations: vec![vec![0; axes]], stops, ..Self::single() };
        for axis in 0..axes {
            for side in [-1, 1] {
                masters.add_orthant(
                    &(0..axes).map(|other| if other == axis { side } else { 0 }).collect::<Vec<_>>(),
                );
            }
        }
        let common = peaks.iter().filter(|&(peak, &count)| count >= least_uses && axes_used(peak) > 1);
        let corners =
            common.map(|(peak, _)| peak.iter().map(|coordinate| coordinate.signum()).collect::<Vec<_>>());
        for (_, signs) in corners.map(|signs| (axes_used(&signs), signs)).collect::<BTreeSet<_>>() {
            masters.add_orthant(&signs);
        }

        let Self { locations, .. } = &masters;
        let applies =
            |master: &Location, place: &Location| master.iter().zip(place).all(|(a, b)| *a == 0 || a == b);
        let beneath =
            |(index, place)| (0..index).filter(|&other| applies(&locations[other], place)).collect();
        let beneath = locations.iter().enumerate().map(beneath).collect();
        let own = file.gdef().ok().and_then(|gdef| store_peaks(&gdef.item_var_store()?.ok()?));
        let own = own.into_iter().flatten().filter(|peak| peak.len() == axes && !locations.contains(peak));
        let own_peaks = own.take(MAX_KERNING_MASTERS).collect();
        Ok(Self { beneath, own_peaks, ..masters })
    }

    /// Adds the points of the grid whose coordinates have these signs. Off the axes, that is done only if there is room.
    fn add_orthant(&mut self, signs: &[i16]) {
        let mut points = vec![Location::new()];
        for (stops, &sign) in self.stops.iter().zip(signs) {
            let stops = stops.iter().filter(|stop| stop.signum() == sign);
            points = stops
                .flat_map(|&stop| points.iter().map(move |point| [point, &[stop][..]].concat()))
                .collect();
            if axes_used(signs) > 1 && self.locations.len() + points.len() > ENOUGH_MASTERS {
                return;
            }
        }
        self.locations.extend(points);
    }

    /// From a value at each master: the default's value, and then a delta for each of [`Self::regions`].
    pub fn deltas(&self, values: &[i16]) -> Vec<i16> {
        let mut deltas: Vec<i16> = Vec::with_capacity(values.len());
        for (&value, beneath) in values.iter().zip(&self.beneath) {
            deltas.push(beneath.iter().fold(value, |rest, &other| rest.saturating_sub(deltas[other])));
        }
        deltas
    }

    /// The region of each master but the default.
    pub fn regions(&self) -> Vec<VariationRegion> {
        let tent = |(&peak, stops): (&i16, &BTreeSet<i16>)| {
            let ends = [stops.range(..peak).next_back(), Some(&peak), stops.range(peak + 1..).next()];
            let [start, peak, end] =
                ends.map(|stop| F2Dot14::from_bits(if peak == 0 { 0 } else { *stop.unwrap_or(&peak) }));
            RegionAxisCoordinates::new(start, peak, end)
        };
        let region =
            |location: &Location| VariationRegion::new(location.iter().zip(&self.stops).map(tent).collect());
        self.locations[1..].iter().map(region).collect()
    }
}
