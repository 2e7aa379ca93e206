//! Scene files: text, components, strokes, keyframes and simulations. docs/design-and-motion.md has the keys.

mod currents;
mod figure;
mod keyframes;
mod layer;
mod marks;
mod player;
mod reader;
mod source;

pub use player::Player;

use crate::formats::built_in::built_in_font;
use crate::limits::{
    MAX_FRAME_PIXELS, MAX_FRAME_SIDE, MAX_FRAMES_PER_SECOND, MAX_SCENE_BYTES, MAX_SCENE_PIXELS,
    MAX_SCENE_SECONDS,
};
use anyhow::Result;
use currents::Currents;
use figure::Library;
use glyphfield::Font;
use glyphfield::field::SharedField;
use glyphfield::shape::{Point, Rect};
use layer::{Layer, Simulation, read_point};
use reader::{ANY, SHARE, Table, Value};

/// Pixels per em.
const SIZES: std::ops::RangeInclusive<f32> = 1.0..=glyphfield::limits::MAX_SIZE;

/// Gives the bytes of a font or an image that a scene names.
pub type Loader<'a> = &'a dyn Fn(&str) -> Result<Vec<u8>>;

/// The picture and the clock.
#[derive(Clone, Copy)]
pub struct Film {
    pub width: u32,
    pub height: u32,
    /// Pixels per em.
    pub size: f32,
    pub frames_per_second: u32,
    pub frames: u32,
    pub background: [u8; 4],
    /// The share of a frame's time that it shows.
    shutter: f32,
    seed: u64,
}

/// What acts on bodies.
struct Surroundings {
    gravity: Point,
    floor: f32,
    /// The normal of each wall.
    walls: Vec<Point>,
}

pub struct Scene {
    pub film: Film,
    surroundings: Surroundings,
    currents: Currents,
    library: Library,
    layers: Vec<Layer>,
}

impl Film {
    fn read(table: &Table) -> Result<Self> {
        let width = table.count("width", 1..=MAX_FRAME_SIDE, 640)?;
        let height = table.count("height", 1..=MAX_FRAME_SIDE, 360)?;
        let frames_per_second = table.count("fps", 1..=MAX_FRAMES_PER_SECOND, 30)?;
        let frames = ((table.number("duration", 0.0..=MAX_SCENE_SECONDS, 0.0)? * frames_per_second as f32)
            .round() as u32)
            .max(1);
        if let Some(side) = table.get("width").filter(|_| width * height > MAX_FRAME_PIXELS) {
            return Err(side
                .place
                .error(format_args!("{width} x {height} is past the limit of {MAX_FRAME_PIXELS} pixels")));
        }
        if let Some(duration) =
            table.get("duration").filter(|_| u64::from(width * height) * u64::from(frames) > MAX_SCENE_PIXELS)
        {
            let cause = format!(
                "{frames} frames of {width} x {height} are past the limit of {MAX_SCENE_PIXELS} pixels in all"
            );
            return Err(duration.place.error(cause));
        }
        Ok(Self {
            width,
            height,
            size: table.number("size", SIZES, 100.0)?,
            frames_per_second,
            frames,
            background: table.optional("background", Value::color)?.unwrap_or([u8::MAX; 4]),
            shutter: table.number("shutter", SHARE, 0.0)?,
            seed: table.count("seed", 0..=u32::MAX, 0)?.into(),
        })
    }

    /// Shows the same view in a picture of another width.
    pub fn resize(&mut self, width: u32) -> Result<()> {
        let scale = f64::from(width) / f64::from(self.width);
        let height = (f64::from(self.height) * scale).round().max(1.0) as u32;
        let size = (f64::from(self.size) * scale) as f32;
        let pixels = u64::from(width) * u64::from(height);
        anyhow::ensure!(
            width.max(height) <= MAX_FRAME_SIDE
                && pixels <= MAX_FRAME_PIXELS.into()
                && pixels * u64::from(self.frames) <= MAX_SCENE_PIXELS,
            "frames of {width} x {height} are past the limits of {MAX_FRAME_SIDE} pixels a side, {MAX_FRAME_PIXELS} in each and {MAX_SCENE_PIXELS} in all"
        );
        anyhow::ensure!(
            SIZES.contains(&size),
            "a width of {width} makes the size {size}, which is not from {} to {}",
            SIZES.start(),
            SIZES.end()
        );
        *self = Self { width, height, size, ..*self };
        Ok(())
    }

    /// What the picture shows, in ems.
    fn view(&self) -> Rect {
        Rect::new(0.0, 0.0, self.width as f32 / self.size, self.height as f32 / self.size)
    }
}

impl Surroundings {
    fn read(table: &Table) -> Result<Self> {
        let sides =
            [("floor", (0.0, 1.0)), ("left", (1.0, 0.0)), ("right", (-1.0, 0.0)), ("ceiling", (0.0, -1.0))];
        let walls = table.optional("walls", |list| list.list(|side| side.choice(&sides)))?;
        let walls = walls.unwrap_or_else(|| sides[..3].iter().map(|side| side.1).collect());
        Ok(Self {
            gravity: table.optional("gravity", read_point)?.unwrap_or(Point::new(0.0, -10.0)),
            floor: table.number("floor", ANY, 0.0)?,
            walls: sides
                .iter()
                .map(|side| side.1)
                .filter(|side| walls.contains(side))
                .map(Point::from)
                .collect(),
        })
    }
}

impl Scene {
    /// Reads a scene, with the fonts and images that it names.
    pub fn parse(text: &str, load: Loader) -> Result<Self> {
        anyhow::ensure!(
            text.len() <= MAX_SCENE_BYTES,
            "the scene is larger than the limit of {MAX_SCENE_BYTES} bytes"
        );
        let scene = reader::read_document(text, |table| {
            let font = source::read_font(table, load, &Font::new(built_in_font(), 0)?)?;
            let read_layers =
                |list: &Value| list.list(|layer| layer.table(|layer| Layer::read(layer, load, &font)));
            Ok(Self {
                film: Film::read(table)?,
                surroundings: Surroundings::read(table)?,
                currents: Currents::read(table)?,
                library: table
                    .optional("component", |value| Library::read(value, load, &font))?
                    .unwrap_or_default(),
                layers: table.optional("layer", read_layers)?.unwrap_or_default(),
            })
        })?;
        anyhow::ensure!(!scene.layers.is_empty(), "the scene has no [[layer]], so there is nothing to draw");
        let has_level_set =
            scene.layers.iter().any(|layer| matches!(layer.simulation, Simulation::LevelSet(_)));
        if let Some(place) = scene.currents.place.as_ref().filter(|_| !has_level_set) {
            return Err(place.error("this moves only level sets; give a layer `level_set = {}`"));
        }
        scene.library.check(scene.layers.iter().map(|layer| &layer.figure))?;
        Ok(scene)
    }

    /// The components for whose names `choose` gives something, as they are at a time, each with what it gave.
    pub fn components<T>(
        &self,
        time: f32,
        choose: impl Fn(&str) -> Option<T>,
    ) -> Result<Vec<(T, SharedField)>> {
        let chosen = self.library.names().filter_map(|name| Some((name, choose(name)?)));
        chosen.map(|(name, choice)| Ok((choice, self.library.field(name, time)?))).collect()
    }
}
