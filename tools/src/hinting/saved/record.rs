//! The record that lies beside exported sources: the outlines that they were written for, and what their format cannot hold.
//!
//! It is JSON with a line for each glyph, in the font's order, so that an edit to a glyph changes one line. It is a file
//! of its own because the other programs that write these formats would drop it, or change every text by carrying it.

use super::folder::MasterText;
use super::format::Format;
use crate::formats::files::Files;
use crate::formats::text::decode_source_text;
use crate::hinting::matching::GlyphNames;
use crate::hinting::revision::written_components;
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::assembly::{parse, placement_line};
use crate::hinting::vtt::{GlyphSource, Master, Sources, Talk, without_trivia};
use crate::limits::MAX_WHOLE_FONT_TEXT_BYTES;
use crate::sfnt::{Component, Glyph, HintLimits, Point, Tag, nesting};
use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use std::path::Path;

const VERSION: u32 = 1;
/// Glyph ids have 16 bits, and so have point numbers.
const MOST_NUMBERED: usize = 1 << 16;
/// Coordinates have 16 bits too, but a side-bearing point lies the sum of three such numbers from the origin.
const MOST_UNITS: u32 = 1 << 18;

pub(super) struct Record {
    pub units_per_em: u16,
    pub axes: Vec<Tag>,
    /// Without their instructions.
    pub glyphs: Vec<Glyph>,
    pub names: GlyphNames,
    /// The [`fingerprint`] of each glyph's sources.
    pub fingerprints: Vec<u32>,
    // A format that holds these itself leaves them empty.
    pub groups: Vec<u16>,
    pub limits: Option<HintLimits>,
    pub masters: Vec<Master>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "HintLimits")]
struct LimitFields {
    twilight_points: u16,
    storage: u16,
    functions: u16,
    instruction_definitions: u16,
    stack: u16,
}

#[derive(Serialize, Deserialize)]
#[serde(transparent)]
struct LimitsText(#[serde(with = "LimitFields")] HintLimits);

#[derive(Serialize, Deserialize)]
struct RecordText {
    version: u32,
    units_per_em: u16,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    axes: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    limits: Option<LimitsText>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    masters: Vec<MasterText>,
    glyphs: Vec<GlyphLine>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct GlyphLine {
    #[serde(skip_serializing_if = "String::is_empty")]
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    character: Option<u32>,
    #[serde(skip_serializing_if = "is_zero")]
    group: u16,
    #[serde(skip_serializing_if = "is_zero")]
    hints: u32,
    sides: [i32; 2],
    /// Each point is its x, its y, and 1 if it is on the curve.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    contours: Vec<Vec<(i32, i32, u8)>>,
    /// As a composite's assembly defines them.
    #[serde(skip_serializing_if = "String::is_empty")]
    components: String,
}

/// Flags are the hinter's, and compiling sets them, so they are left out.
fn placement(component: &Component) -> String {
    placement_line(&Component { flags: Default::default(), ..component.clone() }).to_string()
}

fn is_zero<T: Default + PartialEq>(number: &T) -> bool {
    *number == T::default()
}

/// A checksum of the statements that name a glyph's points, which tells whether they have been edited. It is zero if there
/// are none. Comments, layout and the lines that define components play no part.
pub(super) fn fingerprint(source: &GlyphSource, is_composite: bool) -> u32 {
    let mut statements = if is_composite { String::new() } else { without_trivia(&source.talk) };
    if is_composite || Talk::parse(&source.talk).quits() {
        let lines = parse(&source.assembly).unwrap_or_default();
        let instructions = lines.iter().filter(|line| !line.is_component());
        statements.extend(instructions.map(|line| without_trivia(&source.assembly[line.span.clone()])));
    }
    crc32fast::hash(statements.as_bytes())
}

impl Record {
    pub fn of(font: &Typeface, sources: &Sources) -> Result<Self> {
        let pairs = || std::iter::zip(&font.glyphs, &sources.glyphs);
        Ok(Self {
            units_per_em: font.frame.units_per_em,
            axes: font.file.axes()?,
            glyphs: font
                .glyphs
                .iter()
                .map(|glyph| Glyph { instructions: Vec::new(), ..glyph.clone() })
                .collect(),
            names: GlyphNames { characters: font.names.characters.clone(), names: font.names.names.clone() },
            fingerprints: pairs().map(|(glyph, source)| fingerprint(source, glyph.is_composite())).collect(),
            groups: sources.glyphs.iter().map(|source| source.group).collect(),
            limits: Some(sources.limits),
            masters: sources.variations.masters.clone(),
        })
    }

    /// The file's text, for sources in `format`.
    pub fn write(&self, format: Format) -> Result<String> {
        let holds_tables = matches!(format, Format::Ttx | Format::Ufo);
        let masters = if format == Format::VttXml { &self.masters[..] } else { &[] };
        let heading = serde_json::to_string(&RecordText {
            version: VERSION,
            units_per_em: self.units_per_em,
            axes: self.axes.iter().map(|tag| String::from_utf8_lossy(tag).into_owned()).collect(),
            limits: self.limits.filter(|_| !holds_tables).map(LimitsText),
            masters: masters.iter().map(MasterText::from).collect(),
            glyphs: Vec::new(),
        })?;
        let characters = self.names.first_characters();
        let mut lines = Vec::new();
        for (id, glyph) in self.glyphs.iter().enumerate() {
            let vertex = |number: usize| {
                let Point { x, y } = glyph.points[number];
                (x, y, u8::from(glyph.on_curve[number]))
            };
            lines.push(serde_json::to_string(&GlyphLine {
                name: self.names.names[id].clone(),
                character: characters[id],
                group: if holds_tables { 0 } else { self.groups[id] },
                hints: self.fingerprints[id],
                sides: glyph.sides,
                contours: glyph.contours().map(|contour| contour.map(vertex).collect()).collect(),
                components: Vec::from_iter(glyph.components.iter().map(placement)).join(" "),
            })?);
        }
        // The glyphs come last, so they go before the brackets that end the heading.
        Ok(format!("{}\n{}\n]}}\n", heading.trim_end_matches("]}"), lines.join(",\n")))
    }

    pub fn read(files: &dyn Files, path: &Path) -> Result<Self> {
        let bytes = files.read_at_most(path, MAX_WHOLE_FONT_TEXT_BYTES)?;
        let about_file = || format!("{}: the record of outlines cannot be read", path.display());
        decode_source_text(&bytes).and_then(|text| Self::parse(&text)).with_context(about_file)
    }

    fn parse(text: &str) -> Result<Self> {
        let text: RecordText = serde_json::from_str(text)?;
        ensure!(
            text.version == VERSION,
            "it is of version {}, which needs a newer hint-transfer",
            text.version
        );
        ensure!(text.glyphs.len() <= MOST_NUMBERED, "it has over {MOST_NUMBERED} glyphs");
        let tag = |name: &String| {
            Tag::try_from(name.as_bytes()).ok().with_context(|| format!("`{name}` is no axis tag"))
        };
        let mut record = Self {
            units_per_em: text.units_per_em,
            axes: text.axes.iter().map(tag).collect::<Result<_>>()?,
            glyphs: Vec::new(),
            names: GlyphNames::default(),
            fingerprints: text.glyphs.iter().map(|line| line.hints).collect(),
            groups: text.glyphs.iter().map(|line| line.group).collect(),
            limits: text.limits.map(|LimitsText(limits)| limits),
            masters: text.masters.into_iter().map(Master::from).collect(),
        };
        for (id, line) in (0..=u16::MAX).zip(text.glyphs) {
            record.glyphs.push(line.glyph().with_context(|| format!("glyph {id} ({})", line.name))?);
            record.names.characters.extend(line.character.map(|character| (character, id)));
            record.names.names.push(line.name);
        }
        record.names.characters.sort_unstable();
        nesting(&record.glyphs)?;
        Ok(record)
    }
}

impl GlyphLine {
    fn glyph(&self) -> Result<Glyph> {
        let components = written_components(&self.components)?;
        ensure!(components.is_empty() || self.contours.is_empty(), "it has both contours and components");
        let mut glyph = Glyph { components, sides: self.sides, ..Glyph::default() };
        for contour in &self.contours {
            for &(x, y, on_curve) in contour {
                glyph.points.push(Point::new(x, y));
                glyph.on_curve.push(on_curve == 1);
            }
            if contour.is_empty() || glyph.points.len() > MOST_NUMBERED {
                bail!("it has an empty contour, or over {MOST_NUMBERED} points");
            }
            glyph.contour_ends.push((glyph.points.len() - 1) as u16);
        }
        let mut coordinates = glyph.points.iter().flat_map(|point| [point.x, point.y]).chain(glyph.sides);
        ensure!(
            coordinates.all(|each| each.unsigned_abs() <= MOST_UNITS),
            "a point lies off the font's grid"
        );
        Ok(glyph)
    }
}
