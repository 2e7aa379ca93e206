//! Runs glyph programs at many sizes, and at the ends of a variable font's axes.

use super::distortion::{Findings, Inspector};
use crate::hinting::interpreter::{Error, Font, Machine, Outline, PIXEL, Programs, Size, Version};
use crate::hinting::typeface::{Typeface, flatten};
use crate::hinting::vtt::control::{ControlProgram, Setting};
use crate::hinting::vtt::{Axis, ValueVariations};
use anyhow::{Context as _, Result};
use std::cell::{OnceCell, RefCell};

/// Every glyph is run at these text sizes, where rounding distorts.
const TEXT_SIZES: [u16; 7] = [9, 11, 12, 13, 15, 17, 22];
const MORE_TEXT_SIZES: [u16; 10] = [10, 14, 16, 18, 19, 20, 21, 24, 26, 28];
/// And at these large ones, where unsuitable control values do.
const LARGE_SIZES: [u16; 2] = [38, 71];
const MORE_LARGE_SIZES: [u16; 10] = [32, 44, 50, 56, 64, 75, 84, 96, 110, 127];
/// A composite's parts have passed already, and its own hints move them by under a pixel or so.
const COMPOSITE_SIZES: [u16; 3] = [11, 13, 16];
/// In pixels: a glyph that strays this far, at text sizes or at large ones, may pass the limit at others.
const SUSPECT_STRAYS: [f32; 2] = [1.5, 1.1];
/// Rasterisers that ignore horizontal moves take other branches of the font program.
const SUBPIXEL_SIZE: u16 = 14;
const LARGEST_SIZE: usize = 127;
/// In 64ths: how far from a pixel's boundary an edge still looks sharp.
const SHARP: i32 = 4;

/// A size of one instance.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    instance: usize,
    size: u16,
    version: Version,
}

struct Instance<'a> {
    font: Font<'a>,
    programs: Programs,
    /// By size, then by version.
    sizes: Vec<[OnceCell<Result<Size, Error>>; 2]>,
}

pub(super) struct Bench<'a> {
    target: &'a Typeface<'a>,
    instances: Vec<Instance<'a>>,
    large_sizes: Vec<u16>,
    machine: RefCell<Machine>,
}

/// A glyph at each instance, ready to be run.
pub(super) struct Subject {
    instances: Vec<(Outline, Vec<Inspector>)>,
    /// Its points may jump from one size to the next, so it is run at all of them.
    pub is_erratic: bool,
}

impl Subject {
    /// The default instance's view of heights.
    pub fn heights(&self) -> &Inspector {
        &self.instances[0].1[0]
    }

    pub fn outline(&self) -> &Outline {
        &self.instances[0].0
    }

    pub fn set_component_programs(&mut self, program_of: &dyn Fn(u16) -> Vec<u8>) {
        self.instances.iter_mut().for_each(|(outline, _)| outline.set_programs(program_of));
    }
}

#[derive(Default)]
pub(super) struct Examination {
    pub findings: Findings,
    /// The trials that found something.
    pub flawed: Vec<Trial>,
    /// For each horizontal edge, the share of text sizes at which it missed the grid.
    pub unfitted: Vec<f32>,
}

/// A wrong value does the most harm just before a wide cut-in narrows, so that size is run too.
fn large_sizes(control: &ControlProgram) -> Vec<u16> {
    let mut sizes = LARGE_SIZES.to_vec();
    for setting in control.settings() {
        let Setting::CutIn(first, steps) = setting else { continue };
        let widths = [*first].into_iter().chain(steps.iter().map(|step| step.0));
        let ends = widths
            .zip(steps)
            .filter(|(width, _)| *width > 2 * PIXEL)
            .map(|(_, step)| step.1.saturating_sub(1));
        sizes.extend(ends.filter(|&size| size > LARGE_SIZES[0] && usize::from(size) <= LARGEST_SIZE));
    }
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}

impl<'a> Bench<'a> {
    pub fn new(
        target: &'a Typeface,
        control: &ControlProgram,
        plain: &Programs,
        variations: &ValueVariations,
    ) -> Result<Self> {
        let instance = |location: Vec<read_fonts::types::F2Dot14>| {
            let mut programs = plain.clone();
            let is_here = |master: &&crate::hinting::vtt::Master| {
                master.location.iter().copied().eq(location.iter().map(|value| value.to_bits()))
            };
            for (&number, &value) in
                variations.masters.iter().filter(is_here).flat_map(|master| &master.values)
            {
                programs
                    .control_values
                    .get_mut(usize::from(number))
                    .into_iter()
                    .for_each(|slot| *slot = i32::from(value) * 64);
            }
            let font = target.font.at(&location);
            programs.coordinates = font.coordinates().to_vec();
            Instance { font, programs, sizes: vec![Default::default(); LARGEST_SIZE + 1] }
        };
        let instances = [Vec::new()].into_iter().chain(target.font.extremes()).map(instance).collect();
        let bench =
            Self { target, instances, large_sizes: large_sizes(control), machine: RefCell::default() };
        for trial in
            bench.trials(&TEXT_SIZES, Version::V35).chain(bench.trials(&[SUBPIXEL_SIZE], Version::V40))
        {
            bench.size(trial).context("the source's font program or Control Program fails")?;
        }
        Ok(bench)
    }

    fn trials(&self, sizes: &[u16], version: Version) -> impl Iterator<Item = Trial> {
        (0..self.instances.len())
            .flat_map(move |instance| sizes.iter().map(move |&size| Trial { instance, size, version }))
    }

    fn size(&self, Trial { instance, size, version }: Trial) -> Result<&Size, Error> {
        let Instance { programs, sizes, .. } = &self.instances[instance];
        sizes[usize::from(size)][version as usize]
            .get_or_init(|| Size::new(programs, size, version))
            .as_ref()
            .map_err(Error::clone)
    }

    pub fn subject(&self, id: u16, moves_in_x: bool) -> Result<Subject, Error> {
        let axes: &[Axis] = if moves_in_x { &[Axis::Y, Axis::X] } else { &[Axis::Y] };
        let prepare = |instance: &Instance| {
            let outline = instance.font.outline(id)?;
            let drawing = flatten(&outline);
            Ok((
                outline,
                axes.iter()
                    .map(|&axis| Inspector::new(&drawing, axis, self.target.frame.units_per_em))
                    .collect(),
            ))
        };
        self.instances
            .iter()
            .map(prepare)
            .collect::<Result<_, _>>()
            .map(|instances| Subject { instances, is_erratic: false })
    }

    /// Runs `program` at the first sizes of each band, and at the others if it comes near a limit.
    pub fn examine(&self, subject: &Subject, program: &[u8]) -> Result<Examination, Error> {
        let mut examination =
            Examination { unfitted: vec![0.0; subject.heights().edges.len()], ..Examination::default() };
        if subject.outline().is_composite() {
            self.run(subject, program, self.trials(&COMPOSITE_SIZES, Version::V35), &mut examination)?;
            if !examination.flawed.is_empty() || examination.findings.furthest_stray <= SUSPECT_STRAYS[0] {
                return Ok(examination);
            }
        }
        let bands: [[&[u16]; 2]; 2] =
            [[&TEXT_SIZES, &MORE_TEXT_SIZES], [&self.large_sizes, &MORE_LARGE_SIZES]];
        for ([first, others], suspect_stray) in bands.into_iter().zip(SUSPECT_STRAYS) {
            examination.findings.furthest_stray = 0.0;
            self.run(subject, program, self.trials(first, Version::V35), &mut examination)?;
            let is_suspect = subject.is_erratic || examination.findings.furthest_stray > suspect_stray;
            if is_suspect && examination.flawed.is_empty() {
                self.run(subject, program, self.trials(others, Version::V35), &mut examination)?;
            }
        }
        self.run(subject, program, self.trials(&[SUBPIXEL_SIZE], Version::V40), &mut examination)?;
        Ok(examination)
    }

    /// Whether two programs put every point in the same place, at every size that a glyph is ever run at.
    pub fn agree(&self, subject: &Subject, programs: [&[u8]; 2]) -> bool {
        let sizes = [&TEXT_SIZES[..], &MORE_TEXT_SIZES, &self.large_sizes, &MORE_LARGE_SIZES].concat();
        let mut trials = self.trials(&sizes, Version::V35).chain(self.trials(&[SUBPIXEL_SIZE], Version::V40));
        let mut machine = self.machine.borrow_mut();
        let agrees = |trial: Trial| {
            let outline = &subject.instances[trial.instance].0;
            let [first, second] = programs
                .map(|program| Some(machine.run(self.size(trial).ok()?, outline, program).ok()?.to_vec()));
            first.is_some() && first == second
        };
        programs[0] == programs[1] || trials.all(agrees)
    }

    pub fn run(
        &self,
        subject: &Subject,
        program: &[u8],
        trials: impl Iterator<Item = Trial>,
        examination: &mut Examination,
    ) -> Result<(), Error> {
        let mut machine = self.machine.borrow_mut();
        let text_sizes = &TEXT_SIZES;
        for trial in trials {
            let (outline, inspectors) = &subject.instances[trial.instance];
            let points = machine.run(self.size(trial)?, outline, program)?;
            let before = examination.findings.severity;
            inspectors
                .iter()
                .for_each(|inspector| inspector.inspect(points, trial.size, &mut examination.findings));
            if examination.findings.severity > before {
                examination.flawed.push(trial);
            }
            if trial.instance == 0 && text_sizes.contains(&trial.size) {
                for (edge, unfitted) in inspectors[0].edges.iter().zip(&mut examination.unfitted) {
                    let misses =
                        points[usize::from(edge.point)].y.wrapping_add(SHARP).rem_euclid(PIXEL) > 2 * SHARP;
                    *unfitted += f32::from(u8::from(misses)) / text_sizes.len() as f32;
                }
            }
        }
        Ok(())
    }
}
