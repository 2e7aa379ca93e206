//! What a figure starts from: text, a path, a stroke, an image or a component.

use super::Loader;
use super::keyframes::Keyed;
use super::reader::{ANY, POSITIVE, SHARE, Table, Value};
use crate::formats::picture::decode_picture;
use crate::limits::{MAX_SCENE_LETTERS, MIN_NIB_THICKNESS};
use anyhow::{Context, Result, bail, ensure};
use glyphfield::Font;
use glyphfield::design::{Nib, NibShape, Stroke, StrokePoint, transform};
use glyphfield::field::{BitmapOptions, ExactField, SharedField};
use glyphfield::glyphs::KerningSource;
use glyphfield::render::{Pictures, RenderOptions};
use glyphfield::shape::{FillRule, Path, Point, Shape, Transform};
use glyphfield::text::{Layout, LayoutOptions};
use glyphfield::trace::{TraceOptions, trace_image};
use std::sync::Arc;

/// In ems.
const DEFAULT_NIB_WIDTH: f32 = 0.1;

pub(super) enum Source {
    /// Fields that never change. Text has one for each letter.
    Pieces(Vec<SharedField>),
    Pen(Box<Pen>),
    Component(String),
}

enum Track {
    Path(Path),
    Points { points: Vec<StrokePoint>, tolerance: f32 },
}

pub(super) struct Pen {
    track: Track,
    nib: Nib,
    widths: Keyed,
    angles: Keyed,
    written: Keyed,
}

fn filled(path: &Path) -> Result<SharedField> {
    Ok(Arc::new(ExactField::new(Shape::new(path, FillRule::NonZero)?)))
}

fn read_path(value: &Value) -> Result<Path> {
    value.place.blame(Path::from_svg(value.text()?))
}

/// Shapes text, with the font's kerning or else ours. The first baseline passes through the origin, and
/// `anchor` is the share of each line that lies left of it.
fn letters(font: &Font, text: &str, anchor: f32, tracking: f32) -> Result<Vec<SharedField>> {
    ensure!(
        text.chars().count() <= MAX_SCENE_LETTERS,
        "the text has more than {MAX_SCENE_LETTERS} characters"
    );
    let options =
        LayoutOptions::default().with_letter_spacing(tracking).with_kerning(KerningSource::Fallback);
    // Letters become fields, which a picture cannot.
    let render = RenderOptions::new(1.0).with_pictures(Pictures::None);
    let layout = Layout::new(text, std::slice::from_ref(font), &render, &options)?;
    if let Some(character) = layout.missing().first() {
        bail!("the font has no {character:?}");
    }
    let mut letters = Vec::new();
    for line in layout.lines() {
        for glyph in layout.glyphs()[line.glyphs.clone()].iter().filter(|glyph| !glyph.is_hidden) {
            let x = glyph.position.x - line.left - anchor * line.width;
            let y = layout.lines()[0].baseline - glyph.position.y;
            letters.push(transform(&font.field(glyph.glyph)?, &Transform::translate(x, y))?);
        }
    }
    letters.retain(|letter| !letter.info().bounds.is_empty());
    Ok(letters)
}

/// The font that a table names with the keys `font`, `face` and `axes`, or else the one it inherits.
pub(super) fn read_font(table: &Table, load: Loader, inherited: &Font) -> Result<Font> {
    let face = table.count("face", 0..=u32::MAX, 0)?;
    let open =
        |value: &Value| value.place.blame(load(value.text()?).and_then(|bytes| Ok(Font::new(bytes, face)?)));
    let font = table.optional("font", open)?.unwrap_or_else(|| inherited.clone());
    let Some(axes) = table.get("axes") else { return Ok(font) };
    let settings = axes.entries()?.into_iter().map(|(tag, value)| Ok((tag, value.number(ANY)?)));
    axes.place.blame(font.with_axes(&settings.collect::<Result<Vec<_>>>()?))
}

fn read_image(table: &Table, value: &Value, load: Loader) -> Result<SharedField> {
    let defaults = BitmapOptions::default();
    let ink = BitmapOptions::default()
        .with_threshold(table.number("threshold", SHARE, defaults.threshold)?)
        .with_speck_area(table.count("specks", 0..=u32::MAX, defaults.speck_area)?)
        .with_invert(table.flag("invert")?);
    let name = value.text()?;
    let height = table.number("height", POSITIVE, 1.0)?;
    value.place.blame(load(name).and_then(|bytes| {
        let image = decode_picture(&bytes).with_context(|| name.to_owned())?;
        let scale = height / image.height() as f32;
        filled(
            &trace_image(&image, &ink, &TraceOptions::default())?
                .transformed(&Transform::scale(scale, scale)),
        )
    }))
}

impl Pen {
    fn read(table: &Table, track: Track) -> Result<Self> {
        let shapes = [("round", NibShape::Round), ("square", NibShape::Square)];
        let shape = table.optional("nib", |nib| nib.choice(&shapes))?.unwrap_or_default();
        let read = if matches!(track, Track::Path(_)) { Keyed::read_profile } else { Keyed::read_number };
        Ok(Self {
            track,
            nib: Nib::new(shape, table.number("thickness", MIN_NIB_THICKNESS..=1.0, 1.0)?),
            widths: read(table, "width", POSITIVE, DEFAULT_NIB_WIDTH)?,
            angles: read(table, "angle", ANY, 0.0)?,
            written: Keyed::read_number(table, "written", SHARE, 1.0)?,
        })
    }

    pub fn keyed(&self) -> [&Keyed; 3] {
        [&self.widths, &self.angles, &self.written]
    }

    pub fn draw(&self, time: f32) -> glyphfield::Result<SharedField> {
        let widths = self.widths.numbers(time);
        let angles: Vec<f32> = self.angles.numbers(time).into_iter().map(f32::to_radians).collect();
        let stroke = match &self.track {
            Track::Path(path) => Stroke::along(path, &widths, &angles)?,
            Track::Points { points, tolerance } => {
                let turned = |point: &StrokePoint| StrokePoint { angle: point.angle + angles[0], ..*point };
                Stroke::fitted(&points.iter().map(turned).collect::<Vec<_>>(), widths[0], *tolerance)?
            }
        };
        stroke.up_to(self.written.number(time))?.draw(&self.nib)
    }
}

fn read_stroke_point(value: Value) -> Result<StrokePoint> {
    let (x, y, pressure, angle) = match value.list(|number| number.number(ANY))?[..] {
        [x, y] => (x, y, 1.0, 0.0),
        [x, y, pressure] => (x, y, pressure, 0.0),
        [x, y, pressure, angle] => (x, y, pressure, angle),
        _ => return Err(value.place.error("expected [x, y], then a pressure and an angle if wanted")),
    };
    Ok(StrokePoint { position: Point::new(x, y), pressure, angle: f32::to_radians(angle) })
}

impl Source {
    pub fn read(table: &Table, load: Loader, font: &Font) -> Result<Self> {
        const KINDS: [&str; 6] = ["text", "path", "stroke", "points", "image", "component"];
        let given: Vec<_> = KINDS.into_iter().filter_map(|kind| Some((kind, table.get(kind)?))).collect();
        let [(kind, value)] = &given[..] else {
            let place = given.get(1).map_or(&table.whole.place, |second| &second.1.place);
            return Err(place.error(format_args!("give exactly one of {}", KINDS.join(", "))));
        };
        let pen = |track| Ok::<_, anyhow::Error>(Self::Pen(Box::new(Pen::read(table, track)?)));
        Ok(match *kind {
            "text" => {
                let anchors = [("left", 0.0), ("center", 0.5), ("right", 1.0)];
                let anchor = table.optional("align", |align| align.choice(&anchors))?.unwrap_or(0.0);
                let font = read_font(table, load, font)?;
                let tracking = table.number("tracking", ANY, 0.0)?;
                Self::Pieces(value.place.blame(letters(&font, value.text()?, anchor, tracking))?)
            }
            "path" => Self::Pieces(vec![value.place.blame(filled(&read_path(value)?))?]),
            "stroke" => pen(Track::Path(read_path(value)?))?,
            "points" => {
                let tolerance = table.number("tolerance", POSITIVE, 0.0)?;
                pen(Track::Points { points: value.list(read_stroke_point)?, tolerance })?
            }
            "image" => Self::Pieces(vec![read_image(table, value, load)?]),
            _ => Self::Component(value.text()?.to_owned()),
        })
    }
}
