//! `hint-transfer points`.

use super::terminal::print;
use crate::cli::axis::AxisSetting;
use crate::cli::files::read_bytes;
use crate::hinting::interpreter::{Font, Machine, PIXEL, Size, Version};
use crate::hinting::report::plain;
use crate::hinting::typeface::Typeface;
use anyhow::{Context, Result};
use read_fonts::types::Tag;
use serde::{Serialize, Serializer};
use std::io::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A font with TrueType outlines
    font: PathBuf,
    /// Characters, as plain text [default: every glyph]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    chars: Option<String>,
    /// Glyph names or ids, separated by commas
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    glyphs: Vec<String>,
    /// Sizes at which to hint, in pixels per em, separated by commas
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = clap::value_parser!(u16).range(1..))]
    sizes: Vec<u16>,
    /// The version of FreeType's interpreter to follow
    #[arg(long, value_name = "35|40", default_value = "35", value_parser = parse_version)]
    interpreter: Version,
    /// A variable font's value on one axis; may be repeated
    #[arg(long, value_name = "TAG=VALUE")]
    axis: Vec<AxisSetting>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

fn parse_version(text: &str) -> Result<Version, &'static str> {
    match text {
        "35" => Ok(Version::V35),
        "40" => Ok(Version::V40),
        _ => Err("choose 35 or 40"),
    }
}

#[derive(Serialize)]
struct Record {
    id: u16,
    name: String,
    /// In font units.
    points: Vec<[i32; 2]>,
    on_curve: Vec<bool>,
    contour_ends: Vec<u16>,
    hinted: Vec<Hinted>,
}

#[derive(Serialize)]
struct Hinted {
    size: u16,
    /// In pixels.
    points: Option<Vec<[f64; 2]>>,
    error: Option<String>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let bytes = read_bytes(&arguments.font)?;
    let records = records(&bytes, arguments).with_context(|| arguments.font.display().to_string())?;
    print(|out| {
        if arguments.json {
            serde_json::Serializer::new(&mut *out).collect_seq(&records)?;
            writeln!(out)
        } else {
            records.iter().try_for_each(|record| write_table(out, record))
        }
    })
}

fn chosen_glyphs(typeface: &Typeface, arguments: &Arguments) -> Result<Vec<u16>> {
    let all = 0..typeface.font.glyph_count();
    if arguments.chars.is_none() && arguments.glyphs.is_empty() {
        return Ok(all.collect());
    }
    let by_character = arguments.chars.iter().flat_map(|text| text.chars()).map(|character| {
        typeface.names.glyph_of(character.into()).with_context(|| format!("the font lacks {character:?}"))
    });
    let by_name = arguments.glyphs.iter().map(|name| {
        let id = name.parse().ok().filter(|id| all.contains(id));
        id.or_else(|| all.clone().find(|&id| typeface.glyph_label(id.into()) == *name))
            .with_context(|| format!("the font has no glyph {name}"))
    });
    by_character.chain(by_name).collect()
}

/// The instance at these settings, if the font has their axes.
fn instance<'a>(font: &Font<'a>, settings: &[AxisSetting]) -> Option<Font<'a>> {
    let values = settings.iter().map(|setting| Some((setting.tag.parse().ok()?, setting.value)));
    font.at_values(&values.collect::<Option<Vec<(Tag, f64)>>>()?)
}

fn records(bytes: &[u8], arguments: &Arguments) -> Result<Vec<Record>> {
    let typeface = Typeface::new(bytes)?;
    let font =
        instance(&typeface.font, &arguments.axis).context("the font lacks an axis that --axis names")?;
    let programs = font.programs();
    let mut records = Vec::new();
    for id in chosen_glyphs(&typeface, arguments)? {
        let outline = font.outline(id)?;
        records.push(Record {
            id,
            name: typeface.glyph_label(id.into()).into_owned(),
            points: outline.flattened_points().iter().map(|point| [point.x, point.y]).collect(),
            on_curve: outline.on_curve().to_vec(),
            contour_ends: outline.contour_ends().to_vec(),
            hinted: Vec::new(),
        });
    }
    let mut machine = Machine::default();
    for &size in &arguments.sizes {
        let prepared = Size::new(&programs, size, arguments.interpreter)?;
        for record in &mut records {
            let in_pixels = |value| f64::from(value) / f64::from(PIXEL);
            record.hinted.push(match machine.hint(&prepared, &font.outline(record.id)?) {
                Ok(points) => {
                    let points = points.iter().map(|point| [point.x, point.y].map(in_pixels)).collect();
                    Hinted { size, points: Some(points), error: None }
                }
                Err(error) => Hinted { size, points: None, error: Some(error.to_string()) },
            });
        }
    }
    Ok(records)
}

fn write_table(out: &mut dyn Write, record: &Record) -> std::io::Result<()> {
    let Record { id, name, .. } = record;
    let count = record.points.len();
    writeln!(
        out,
        "{} (glyph {id}); its side bearings are points {count} and {}",
        plain(name, 64),
        count + 1
    )?;
    let hinted = record.hinted.iter().filter_map(|hinted| Some((hinted.size, hinted.points.as_ref()?)));
    write!(out, "point  contour  curve{:>14}", "font units")?;
    hinted.clone().try_for_each(|(size, _)| write!(out, "{:>16}", format!("{size} ppem")))?;
    for (number, ([x, y], on_curve)) in record.points.iter().zip(&record.on_curve).enumerate() {
        let contour = record.contour_ends.partition_point(|&end| usize::from(end) < number);
        write!(out, "\n{number:5}{contour:9}{:>7} {x:7} {y:5}", if *on_curve { "on" } else { "off" })?;
        hinted.clone().try_for_each(|(_, points)| {
            write!(out, " {:8.2} {:6.2}", points[number][0], points[number][1])
        })?;
    }
    for Hinted { size, error, .. } in &record.hinted {
        error.iter().try_for_each(|error| write!(out, "\nIt fails at {size} ppem: {error}"))?;
    }
    writeln!(out, "\n")
}
