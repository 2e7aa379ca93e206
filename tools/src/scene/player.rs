//! Runs a scene's clock and draws what it shows.

use super::Scene;
use super::layer::{Bodies, Layer, Simulation};
use super::reader::Place;
use crate::formats::svg::Fill;
use crate::limits::MAX_SCENE_SECONDS;
use anyhow::{Result, ensure};
use glyphfield::field::SharedField;
use glyphfield::image::{Blend, Image, Paint, PixelBox, PixelFormat};
use glyphfield::limits::MAX_MARK_SETS;
use glyphfield::motion::{LevelSet, Particles, World};
use glyphfield::painterly::{Marks, draw_marks};
use glyphfield::render::{RenderOptions, draw};
use glyphfield::shape::{Path, Point, Rect, Transform};
use glyphfield::trace::{TraceOptions, trace};

/// In seconds: how often simulations see their keyframes.
const TICK: f32 = 1.0 / 30.0;
/// The moments that are averaged while the shutter is open.
const EXPOSURES: u16 = 8;

/// How far a layer's simulation has got.
enum State {
    Waiting,
    /// The pieces, and the world's number for each that has been released.
    Bodies(Vec<SharedField>, Vec<usize>),
    /// The level set, and how many of the scene's stirs it has had.
    LevelSet(Box<LevelSet>, usize),
}

/// Something to draw, in ems.
struct Drawing<'a> {
    field: SharedField,
    color: [u8; 4],
    /// They go over the fill.
    marks: Vec<Marks>,
    place: &'a Place,
}

pub struct Player<'a> {
    scene: &'a Scene,
    time: f32,
    world: World,
    states: Vec<State>,
    /// For each layer, its particles once they have started.
    swarms: Vec<Option<Particles>>,
}

/// From -1 to 1, by the golden ratio, so that neighbours differ.
fn scatter(seed: u64, index: usize) -> f32 {
    let turn = (seed.wrapping_mul(7919).wrapping_add(index as u64 + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (turn >> 40) as f32 / (1 << 23) as f32 - 1.0
}

/// Hands the world the pieces that are due `elapsed` seconds after their layer's start.
fn release(
    world: &mut World,
    bodies: &Bodies,
    seed: u64,
    elapsed: f32,
    pieces: &[SharedField],
    numbers: &mut Vec<usize>,
) -> Result<()> {
    for (index, piece) in pieces.iter().enumerate().skip(numbers.len()) {
        if index as f32 * bodies.stagger > elapsed {
            break;
        }
        let mut options = bodies.options;
        options.spin += bodies.tumble * scatter(seed, index);
        numbers.push(world.add_body(&**piece, &options)?);
    }
    Ok(())
}

impl<'a> Player<'a> {
    pub fn new(scene: &'a Scene) -> Result<Self> {
        let view = scene.film.view();
        let mut world = World::new(scene.surroundings.gravity)?;
        for &normal in &scene.surroundings.walls {
            let is_low = normal.x + normal.y > 0.0;
            let point = if is_low {
                Point::new(0.0, scene.surroundings.floor)
            } else {
                Point::new(view.x_max, view.y_max)
            };
            world.add_wall(point, normal)?;
        }
        let states = scene.layers.iter().map(|_| State::Waiting).collect();
        Ok(Self { scene, time: 0.0, world, states, swarms: vec![None; scene.layers.len()] })
    }

    fn begin(&self, layer: &Layer, seed: u64) -> Result<State> {
        let Scene { film, library, surroundings, currents, .. } = self.scene;
        let figure = &layer.figure;
        Ok(match &layer.simulation {
            Simulation::None => State::Waiting,
            Simulation::Bodies(_) => {
                let mut pieces = figure.pieces(layer.start, library)?;
                pieces.retain(|piece| !piece.info().bounds.is_empty());
                State::Bodies(pieces, Vec::new())
            }
            Simulation::LevelSet(flow) => {
                let field = figure.whole(layer.start, library)?;
                let area = Rect { y_min: surroundings.floor, ..film.view() };
                let mut set = figure.place.blame(LevelSet::new(&*field, area, flow.cells, seed))?;
                // The fluid is there from the start, so that the ink keeps its corners until it moves.
                if flow.has_weight() || currents.has_stirs() {
                    figure.place.blame(set.stir(&[]))?;
                }
                State::LevelSet(Box::new(set), 0)
            }
        })
    }

    /// Starts what is due, then lets `seconds` pass.
    fn tick(&mut self, seconds: f32) -> Result<()> {
        let scene = self.scene;
        let time = self.time;
        for (index, layer) in scene.layers.iter().enumerate().filter(|(_, layer)| layer.start <= time) {
            let seed = self.seed(index);
            let place = &layer.figure.place;
            if matches!(self.states[index], State::Waiting) {
                self.states[index] = self.begin(layer, seed)?;
            }
            match (&mut self.states[index], &layer.simulation) {
                (State::Bodies(pieces, numbers), Simulation::Bodies(bodies)) => {
                    place.blame(release(
                        &mut self.world,
                        bodies,
                        seed,
                        time - layer.start,
                        pieces,
                        numbers,
                    ))?;
                }
                (State::LevelSet(set, stirred), Simulation::LevelSet(flow)) => {
                    place.blame(scene.currents.drive(set, stirred, time, seconds))?;
                    place.blame(set.step(&flow.options(time), seconds))?
                }
                _ => {}
            }
        }
        (0..scene.layers.len()).try_for_each(|index| self.move_particles(index, seconds))?;
        Ok(self.world.step(seconds)?)
    }

    fn seed(&self, layer: usize) -> u64 {
        self.scene.film.seed + ((layer as u64) << 32)
    }

    /// The ink of a layer that has no bodies.
    fn ink(&self, index: usize) -> Result<SharedField> {
        match &self.states[index] {
            State::LevelSet(set, _) => Ok(set.field()),
            _ => self.scene.layers[index].figure.whole(self.time, &self.scene.library),
        }
    }

    fn move_particles(&mut self, index: usize, seconds: f32) -> Result<()> {
        let layer = &self.scene.layers[index];
        let Some(swarm) = layer.swarm.as_ref().filter(|swarm| swarm.start <= self.time) else {
            return Ok(());
        };
        let place = &layer.figure.place;
        let field = self.ink(index)?;
        let mut particles = match self.swarms[index].take() {
            Some(particles) => particles,
            None => {
                let area = swarm.area.unwrap_or(self.scene.film.view());
                place.blame(Particles::new(swarm.count, area, self.seed(index)))?
            }
        };
        place.blame(particles.step(&*field, &swarm.options(self.time), seconds))?;
        self.swarms[index] = Some(particles);
        Ok(())
    }

    /// Runs the clock on to `time`. It never runs backwards.
    pub fn seek(&mut self, time: f32) -> Result<()> {
        ensure!(
            (0.0..=MAX_SCENE_SECONDS).contains(&time),
            "the time {time} is not from 0 to {MAX_SCENE_SECONDS} seconds"
        );
        while self.time < time {
            let next = if time - self.time < 1.01 * TICK { time } else { self.time + TICK };
            self.tick(next - self.time)?;
            self.time = next;
        }
        self.tick(0.0)
    }

    fn drawings(&self) -> Result<Vec<Drawing<'a>>> {
        let mut drawings = Vec::new();
        for (index, layer) in self.scene.layers.iter().enumerate() {
            let color = layer.ink.at(self.time);
            let place = &layer.figure.place;
            // Each set of marks falls in places of its own.
            let seed = |set: usize| {
                (self.scene.film.seed as u32).rotate_left(20) ^ (index * MAX_MARK_SETS + set) as u32
            };
            let marks = layer.marks.iter().enumerate().map(|(set, marks)| marks.at(self.time, seed(set)));
            let marks: Vec<Marks> = marks.collect();
            let mut add = |field| drawings.push(Drawing { field, color, marks: marks.clone(), place });
            match &self.states[index] {
                _ if color[3] == 0 && marks.is_empty() => {}
                State::Bodies(pieces, numbers) => {
                    for &number in numbers {
                        add(place.blame(self.world.field(number))?);
                    }
                    pieces[numbers.len()..].iter().cloned().for_each(add);
                }
                State::Waiting | State::LevelSet(..) => add(self.ink(index)?),
            }
            if let (Some(particles), Some(swarm)) = (&self.swarms[index], &layer.swarm) {
                let field = place.blame(particles.field(swarm.radius))?;
                drawings.push(Drawing { field, color: swarm.ink.at(self.time), marks: Vec::new(), place });
            }
        }
        Ok(drawings)
    }

    fn background(&self) -> Result<Image> {
        let film = &self.scene.film;
        let mut image = Image::new(PixelBox::new(0, 0, film.width, film.height), PixelFormat::Rgba8)?;
        // Copying a row is much quicker than painting it.
        let mut canvas = image.canvas();
        canvas.set_clip(PixelBox::new(0, 0, film.width, 1));
        canvas.fill(&Paint::new(film.background).with_blend(Blend::Replace));
        let stride = image.stride();
        let (first, rest) = image.pixels_mut().split_at_mut(stride);
        rest.chunks_exact_mut(stride).for_each(|row| row.copy_from_slice(first));
        Ok(image)
    }

    /// The picture at this moment, in premultiplied RGBA.
    pub fn picture(&self) -> Result<Image> {
        let film = &self.scene.film;
        let mut image = self.background()?;
        let mut canvas = image.canvas();
        let options = RenderOptions::new(film.size);
        let origin = Point::new(0.0, film.height as f32);
        let view = film.view();
        for Drawing { field, color, marks, place } in self.drawings()? {
            // A body may have fallen far out of the picture.
            let ink = field.info().bounds;
            let is_in_view =
                ink.x_max >= 0.0 && ink.y_max >= 0.0 && ink.x_min <= view.x_max && ink.y_min <= view.y_max;
            if is_in_view && color[3] > 0 {
                place.blame(draw(&*field, &options, origin, &mut canvas, &Paint::new(color)))?;
            }
            place.blame(draw_marks(&*field, &marks, film.size, origin, &mut canvas))?;
        }
        Ok(image)
    }

    /// The frame that starts at `time`, blurred over as long as the shutter is open.
    pub fn frame(&mut self, time: f32) -> Result<Image> {
        self.seek(time)?;
        let film = &self.scene.film;
        let mut image = self.picture()?;
        if film.shutter > 0.0 {
            let mut sums: Vec<u16> = image.pixels().iter().map(|&level| u16::from(level)).collect();
            for exposure in 1..EXPOSURES {
                let later = film.shutter * f32::from(exposure)
                    / (f32::from(EXPOSURES) * film.frames_per_second as f32);
                self.seek((time + later).min(MAX_SCENE_SECONDS))?;
                sums.iter_mut()
                    .zip(self.picture()?.pixels())
                    .for_each(|(sum, &level)| *sum += u16::from(level));
            }
            image
                .pixels_mut()
                .iter_mut()
                .zip(sums)
                .for_each(|(level, sum)| *level = ((sum + EXPOSURES / 2) / EXPOSURES) as u8);
        }
        Ok(image)
    }

    /// The outlines at this moment with their colours, in pixels with y up. The first is the background.
    pub fn outlines(&self) -> Result<Vec<Fill>> {
        if let Some(marks) = self.scene.layers.iter().find_map(|layer| layer.marks.first()) {
            return Err(marks.place.error("marks are drawn as pixels, and have no outlines; write a PNG"));
        }
        let film = &self.scene.film;
        let right = film.width as f32;
        let top = film.height as f32;
        let mut paper = Path::new();
        paper.move_to((0.0, 0.0)).line_to((right, 0.0)).line_to((right, top)).line_to((0.0, top)).close();
        let mut outlines = vec![Fill { path: paper, color: film.background }];
        for Drawing { field, color, place, .. } in self.drawings()? {
            let ink = field.info().bounds;
            // A tenth of a pixel, unless the ink is too large for that.
            let tolerance = (0.1 / film.size).max(ink.width().max(ink.height()) / 16_384.0);
            let options = TraceOptions::default().with_tolerance(tolerance);
            let path = place.blame(trace(&*field, &options))?;
            outlines.push(Fill { path: path.transformed(&Transform::scale(film.size, film.size)), color });
        }
        Ok(outlines)
    }
}
