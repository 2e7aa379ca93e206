//! `hint-transfer points`.

use crate::interpreter::{Font, Machine, Size, Version};
use anyhow::{Context, Result, ensure};
use read_fonts::types::Tag;
use serde::Serialize;
use std::io::{BufWriter, ErrorKind, Write};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A font with TrueType outlines
    font: PathBuf,
    /// Sizes in pixels per em, separated by commas
    #[arg(long, required = true, value_delimiter = ',', value_parser = clap::value_parser!(u16).range(1..))]
    size: Vec<u16>,
    /// Glyph ids, separated by commas [default: all]
    #[arg(long, value_delimiter = ',')]
    glyph: Vec<u16>,
    /// The version of FreeType's interpreter to follow
    #[arg(long, value_name = "35|40", default_value = "35", value_parser = parse_version)]
    interpreter: Version,
    /// A position on an axis of a variable font; may be repeated
    #[arg(long, value_name = "TAG=VALUE", value_parser = parse_axis)]
    axis: Vec<(Tag, f64)>,
}

fn parse_version(text: &str) -> Result<Version, &'static str> {
    match text {
        "35" => Ok(Version::V35),
        "40" => Ok(Version::V40),
        _ => Err("choose 35 or 40"),
    }
}

fn parse_axis(text: &str) -> Result<(Tag, f64), &'static str> {
    text.split_once('=')
        .and_then(|(tag, value)| {
            Some((tag.parse().ok()?, value.parse().ok().filter(|v: &f64| v.is_finite())?))
        })
        .ok_or("write a tag and a number, as in wght=700")
}

#[derive(Serialize)]
struct Record {
    size: u16,
    glyph: u16,
    #[serde(flatten)]
    outcome: Outcome,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Outcome {
    Points(Vec<[i32; 2]>),
    Error(String),
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let name = arguments.font.display();
    let bytes = std::fs::read(&arguments.font).with_context(|| format!("cannot read {name}"))?;
    match print_points(&bytes, arguments) {
        // A reader such as `head` has seen enough.
        Err(error) if error.downcast_ref().map(std::io::Error::kind) == Some(ErrorKind::BrokenPipe) => Ok(()),
        outcome => outcome.with_context(|| name.to_string()),
    }
}

fn print_points(bytes: &[u8], arguments: &Arguments) -> Result<()> {
    let font =
        Font::new(bytes)?.at_values(&arguments.axis).context("the font lacks an axis that --axis names")?;
    let (programs, count) = (font.programs(), font.glyph_count());
    let glyphs = if arguments.glyph.is_empty() { (0..count).collect() } else { arguments.glyph.clone() };
    ensure!(glyphs.iter().all(|&glyph| glyph < count), "the font has only {count} glyphs, numbered from 0");
    let mut machine = Machine::default();
    let mut out = BufWriter::new(std::io::stdout().lock());
    for &ppem in &arguments.size {
        let size = Size::new(&programs, ppem, arguments.interpreter)?;
        for &glyph in &glyphs {
            let outcome = match font.outline(glyph).and_then(|outline| machine.hint(&size, &outline)) {
                Ok(points) => Outcome::Points(points.iter().map(|point| [point.x, point.y]).collect()),
                Err(error) => Outcome::Error(error.to_string()),
            };
            writeln!(out, "{}", serde_json::to_string(&Record { size: ppem, glyph, outcome })?)?;
        }
    }
    Ok(out.flush()?)
}
