//! Control values across a variable font: `TSIC` holds them as source, and `cvar` as rasterisers read them.

use crate::limits::MAX_DECLARED_VALUES;
use crate::limits::MAX_MASTERS;
use crate::sfnt::{FontFile, Reader};
use anyhow::{Context, Result, anyhow, ensure};
use read_fonts::{FontData, FontRead};
use std::collections::BTreeMap;
use write_fonts::tables::cvar::{Cvar, CvtDeltas};
use write_fonts::tables::variations::Tent;
use write_fonts::types::{F2Dot14, Fixed};

/// The end of an axis, in normalised coordinates with 14 fractional bits.
pub const AXIS_END: i16 = 0x4000;
const TSIC_VERSION: [u16; 2] = [1, 0];

/// The control values that differ from the default's at one place of the design space.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Master {
    /// A normalised coordinate for each axis of `fvar`, after `avar`. [`AXIS_END`] is 1.
    pub location: Vec<i16>,
    /// Whole values by control value number, not deltas. Those left out follow the other masters.
    pub values: BTreeMap<u16, i16>,
    pub name: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ValueVariations {
    pub masters: Vec<Master>,
}

impl ValueVariations {
    /// Reads `TSIC`, or else recovers the masters from `cvar`.
    pub fn read(font: &FontFile) -> Result<Self> {
        let axes = font.axes()?.len();
        let masters = match (font.table(b"TSIC"), font.table(b"cvar")) {
            _ if axes == 0 => Vec::new(),
            (Some(table), _) => read_tsic(table, axes).context("the TSIC table is damaged")?,
            (None, Some(table)) => {
                let defaults = font.table(b"cvt ").unwrap_or_default();
                read_cvar(table, axes, defaults).context("the cvar table is damaged")?
            }
            (None, None) => Vec::new(),
        };
        Ok(Self { masters })
    }

    /// Replaces `TSIC`.
    pub(super) fn write_source(&self, font: &mut FontFile) -> Result<()> {
        font.remove(b"TSIC");
        if self.masters.is_empty() {
            return Ok(());
        }
        let axes = font.axes()?;
        self.check(axes.len())?;
        let mut fields = Vec::from(TSIC_VERSION);
        fields.extend([0, axes.len() as u16, self.masters.len() as u16, 0]);
        fields.extend(axes.as_flattened().as_chunks().0.iter().copied().map(u16::from_be_bytes));
        fields.extend(self.masters.iter().flat_map(|master| &master.location).map(|&value| value as u16));
        for Master { values, name, .. } in &self.masters {
            let name: Vec<u16> = name.encode_utf16().collect();
            fields.extend([0, values.len().try_into()?, name.len().try_into()?]);
            fields.extend(name);
            fields.extend(values.keys());
            fields.extend(values.values().map(|&value| value as u16));
        }
        font.set(b"TSIC", fields.into_iter().flat_map(u16::to_be_bytes).collect());
        Ok(())
    }

    /// The `cvar` that takes `defaults` to each master's values. It is empty if nothing varies.
    pub fn compile(&self, defaults: &[i16], axes: usize) -> Result<Vec<u8>> {
        self.check(axes)?;
        let mut masters: Vec<&Master> = self.masters.iter().collect();
        // A master corrects those with fewer axes, and those further out along its own.
        masters.sort_by_key(|master| {
            let reach: i32 = master.location.iter().map(|&value| i32::from(value).abs()).sum();
            (master.location.iter().filter(|&&value| value != 0).count(), -reach)
        });
        let mut tuples: Vec<(Region, Vec<i32>)> = Vec::new();
        for (index, master) in masters.iter().enumerate() {
            let weights: Vec<f64> = tuples.iter().map(|tuple| tuple.0.weight(&master.location)).collect();
            let mut deltas = vec![0; defaults.len()];
            for (&number, &value) in &master.values {
                let number = usize::from(number);
                let Some(&default) = defaults.get(number) else { continue };
                let earlier = tuples.iter().zip(&weights);
                let reached: f64 = earlier.map(|(tuple, weight)| weight * f64::from(tuple.1[number])).sum();
                let delta = (f64::from(value) - f64::from(default) - reached).round() as i32;
                ensure!(i16::try_from(delta).is_ok(), "control value {number} varies too much");
                deltas[number] = delta;
            }
            tuples.push((Region::around(master, &masters[..index]), deltas));
        }
        tuples.retain(|(_, deltas)| deltas.iter().any(|&delta| delta != 0));
        if tuples.is_empty() {
            return Ok(Vec::new());
        }
        let tuples = tuples.into_iter().map(|(region, deltas)| CvtDeltas::new(region.tents(), deltas));
        let table = Cvar::new(tuples.collect(), axes as u16).map_err(|error| anyhow!("{error}"))?;
        write_fonts::dump_table(&table).map_err(|error| anyhow!("cannot write cvar: {error}"))
    }

    fn check(&self, axes: usize) -> Result<()> {
        ensure!(self.masters.len() <= MAX_MASTERS, "the control values have over {MAX_MASTERS} masters");
        for (index, Master { location, .. }) in self.masters.iter().enumerate() {
            let place = index + 1;
            ensure!(location.len() == axes, "master {place} does not have the font's {axes} axes");
            let is_inside = location.iter().all(|value| (-AXIS_END..=AXIS_END).contains(value));
            ensure!(is_inside, "master {place} lies beyond the end of an axis");
            ensure!(location.iter().any(|&value| value != 0), "master {place} lies at the default instance");
            let is_new = self.masters[..index].iter().all(|earlier| earlier.location != *location);
            ensure!(is_new, "master {place} lies where an earlier one does");
        }
        Ok(())
    }
}

/// Where a master has influence: the start, peak and end along each axis.
struct Region(Vec<[i16; 3]>);

impl Region {
    /// The largest region that leaves the `earlier` masters as they are.
    fn around(master: &Master, earlier: &[&Master]) -> Self {
        let side = |peak: i16| [peak.signum().min(0) * AXIS_END, peak, peak.signum().max(0) * AXIS_END];
        let mut region = Self(master.location.iter().copied().map(side).collect());
        for other in earlier {
            if region.weight(&other.location) == 0.0 {
                continue;
            }
            let spans = region.0.iter_mut().zip(&other.location);
            if let Some((span, &value)) = spans.max_by_key(|(span, value)| value.abs_diff(span[1])) {
                span[if value < span[1] { 0 } else { 2 }] = value;
            }
        }
        region
    }

    fn weight(&self, location: &[i16]) -> f64 {
        let along = |(&[start, peak, end], &value): (&[i16; 3], &i16)| {
            let edge = if value < peak { start } else { end };
            match value {
                _ if peak == 0 || value == peak => 1.0,
                _ if value <= start || value >= end => 0.0,
                _ => f64::from(value - edge) / f64::from(peak - edge),
            }
        };
        self.0.iter().zip(location).map(along).product()
    }

    fn tents(&self) -> Vec<Tent> {
        let spans = self.0.iter().map(|span| span.map(F2Dot14::from_bits));
        spans.map(|[start, peak, end]| Tent::new(peak, Some((start, end)))).collect()
    }
}

fn read_words(reader: &mut Reader, count: usize) -> Result<Vec<u16>> {
    Ok(reader.bytes(2 * count)?.as_chunks().0.iter().copied().map(u16::from_be_bytes).collect())
}

fn read_tsic(table: &[u8], axes: usize) -> Result<Vec<Master>> {
    let mut reader = Reader::at(table, 6);
    let [axis_count, count, _] = [reader.u16()?, reader.u16()?, reader.u16()?].map(usize::from);
    ensure!(count == 0 || axis_count == axes, "it has {axis_count} axes, and the font {axes}");
    ensure!(count <= MAX_MASTERS, "it has over {MAX_MASTERS} masters");
    reader.bytes(4 * axis_count)?;
    let locations = read_words(&mut reader, count * axes)?;
    let mut masters = Vec::new();
    for location in locations.chunks(axes) {
        let [_flags, entries, name_length] = [reader.u16()?, reader.u16()?, reader.u16()?].map(usize::from);
        let name = String::from_utf16_lossy(&read_words(&mut reader, name_length)?);
        let numbers = read_words(&mut reader, entries)?;
        let values = read_words(&mut reader, entries)?;
        masters.push(Master {
            location: location.iter().map(|&value| value as i16).collect(),
            values: numbers.into_iter().zip(values.into_iter().map(|value| value as i16)).collect(),
            name,
        });
    }
    Ok(masters)
}

/// Takes the peak of each tuple as a master.
fn read_cvar(table: &[u8], axes: usize, defaults: &[u8]) -> Result<Vec<Master>> {
    let defaults: Vec<i16> = defaults.as_chunks().0.iter().copied().map(i16::from_be_bytes).collect();
    let table = read_fonts::tables::cvar::Cvar::read(FontData::new(table)).ok().context("it is cut short")?;
    let data = table.variation_data(axes as u16).context("it is cut short")?;
    let mut masters: Vec<Master> = Vec::new();
    for (index, tuple) in data.tuples().enumerate() {
        ensure!(index < MAX_MASTERS, "it has over {MAX_MASTERS} masters");
        let peak: Vec<F2Dot14> = (0..axes).map(|axis| tuple.peak().get(axis).unwrap_or_default()).collect();
        let location: Vec<i16> = peak.iter().map(|value| value.to_bits()).collect();
        if location.iter().all(|&value| value == 0) || masters.iter().any(|seen| seen.location == location) {
            continue;
        }
        let mut sums = BTreeMap::<u16, f64>::new();
        for (tuple, weight) in data.active_tuples_at(&peak) {
            for delta in tuple.deltas().take(MAX_DECLARED_VALUES) {
                *sums.entry(delta.position).or_default() += f64::from(delta.value) * Fixed::to_f64(weight);
            }
        }
        let values = sums.into_iter().filter_map(|(number, sum)| {
            Some((number, (f64::from(*defaults.get(usize::from(number))?) + sum).round() as i16))
        });
        masters.push(Master { location, values: values.collect(), name: String::new() });
    }
    Ok(masters)
}
