//! Gathers the [`ShapingRules`] that a pack or a saved cache needs from its font.

use super::Typeface;
use super::closure::Glyphs;
use super::relatives::own_writing;
use super::rules::{GlyphNumbers, LayoutTable, PackedGlyphs, ShapingRules, StandIn, Variant};
use super::shaping::ShapedGlyph;
use super::stand_in::{IDEOGRAPHIC_SELECTORS, PackShaper};
use super::subset::{FeatureChoice, Scope, Subsetter};
use crate::error::Result;
use crate::memory;
use harfrust::{Buffer, Direction, Feature};
use read_fonts::TableProvider;
use read_fonts::types::{GlyphId, Tag};

/// The characters that are shaped by both the font and its cut tables, to compare them.
const COMPARED_CHARACTERS: usize = 256;
/// The ASCII that is mirrored in right-to-left text.
const MIRRORED: &str = "()<>[]{}";

impl PackedGlyphs for Typeface {
    fn glyph_for(&self, character: char) -> Option<u32> {
        self.glyph_for(character)
    }

    fn advance(&self, glyph: u32) -> Option<f32> {
        Some(self.advance(glyph))
    }
}

impl Typeface {
    /// The rules of a pack of `glyphs`, or `None` if its characters and advances say as much.
    pub fn rules_for_pack(&self, glyphs: &[u32], features: &FeatureChoice) -> Result<Option<ShapingRules>> {
        let glyphs: Glyphs = glyphs.iter().copied().map(GlyphId::new).collect();
        let characters = self.characters_of(&glyphs)?;
        let rules = self.rules(&glyphs, &glyphs, &characters, features)?;
        let is_plain = |&(character, _): &(char, u32)| character.is_ascii() && !MIRRORED.contains(character);
        let is_needless =
            rules.tables.is_empty() && rules.variants.is_empty() && characters.iter().all(is_plain);
        Ok((!is_needless).then_some(rules))
    }

    /// The rules that lead to the glyphs that a cache holds, under any features.
    pub fn rules_for_cache(&self, held: &[u32]) -> Result<ShapingRules> {
        let held: Glyphs = held.iter().copied().map(GlyphId::new).collect();
        let mut sources = self.sources(&held)?;
        let rules = self.rules(&held, &sources.glyphs, &sources.characters, &FeatureChoice::all())?;
        sources.characters.retain(|&(_, glyph)| !held.contains(glyph.into()));
        Ok(ShapingRules { unlisted: sources.characters, ..rules })
    }

    /// `drawn` are the glyphs that shaping may end with, and `glyphs` those that it may pass through.
    fn rules(
        &self,
        drawn: &Glyphs,
        glyphs: &Glyphs,
        characters: &[(char, u32)],
        features: &FeatureChoice,
    ) -> Result<ShapingRules> {
        let scope = Scope::new(characters.iter().map(|entry| entry.0), features);
        let mut rules = ShapingRules {
            kerns: scope.has_feature(Tag::new(b"kern")),
            glyph_count: self.glyph_count().try_into().unwrap_or(u16::MAX),
            variants: self.variants(glyphs, characters)?,
            ..ShapingRules::default()
        };
        self.add_metrics(drawn, &scope, &mut rules)?;
        let has_state_machine = self.substitutes_by_states() || self.font.tables().kerx_data().is_some();
        let cut = if has_state_machine { None } else { Subsetter::new(self, &scope)?.cut(glyphs) };
        if let Some(mut tables) = cut {
            tables.extend(self.tracking_tables()?);
            rules.coords = if self.tracks() { self.coords() } else { Vec::new() };
            // The shaper ignores the wrong glyph classes of a few fonts, which it knows by the lengths of their tables.
            for left_out in [None, Some(*b"GDEF")] {
                tables.retain(|table| Some(table.tag) != left_out);
                memory::check_room(tables.iter().map(|table| table.bytes.len()).sum(), 3)?;
                rules.tables = tables.clone();
                if self.places_alike(&rules, drawn, characters, &scope)? {
                    return Ok(rules);
                }
            }
        }
        rules.tables = self.whole_tables()?;
        rules.coords = self.coords();
        Ok(rules)
    }

    fn variants(&self, glyphs: &Glyphs, characters: &[(char, u32)]) -> Result<Vec<Variant>> {
        let variant = |(code, selector, glyph): (u32, u32, GlyphId)| {
            let character = char::from_u32(code)?;
            let selector = char::from_u32(selector)?;
            let own = characters[characters.binary_search_by_key(&character, |entry| entry.0).ok()?].1;
            let is_implied = IDEOGRAPHIC_SELECTORS.contains(&selector) && glyph.to_u32() == own;
            (glyphs.contains(glyph) && !is_implied).then_some(Variant {
                selector,
                character,
                glyph: glyph.to_u32(),
            })
        };
        let mut variants = memory::collect(self.font.charmap().unicode_variants().filter_map(variant))?;
        variants.sort_unstable();
        variants.dedup_by_key(|variant| (variant.selector, variant.character));
        Ok(variants)
    }

    /// Adds what the shaper asks of a glyph in a column, and when it places marks itself.
    fn add_metrics(&self, glyphs: &Glyphs, scope: &Scope, rules: &mut ShapingRules) -> Result<()> {
        let font = self.for_shaping();
        if scope.has_upright {
            let metrics = |glyph: GlyphId| GlyphNumbers {
                glyph: glyph.to_u32(),
                numbers: [font.glyph_v_advance(glyph), font.glyph_v_origin(glyph).1],
            };
            rules.vertical = memory::collect(glyphs.iter().map(metrics))?;
            rules.vertical.dedup_by_key(|run| run.numbers);
        }
        // For Hebrew, it uses `GPOS` only if that names the script.
        let scripts = self.font.tables().gpos().and_then(|gpos| gpos.script_list());
        let is_positioned = scripts.is_ok_and(|scripts| {
            !scope.has_script(b"Hebr") || scripts.index_for_tag(Tag::new(b"hebr")).is_some()
        });
        if scope.has_marks && !is_positioned {
            let extents = |glyph: GlyphId| {
                let ink = font.glyph_extents(glyph)?;
                let numbers = [ink.x_bearing, ink.y_bearing, ink.width, ink.height];
                Some(GlyphNumbers { glyph: glyph.to_u32(), numbers })
            };
            rules.extents = memory::collect(glyphs.iter().filter_map(extents))?;
        }
        Ok(())
    }

    /// Whether a character that some rules give the font's glyphs also has the font's advances.
    fn places_alike(
        &self,
        rules: &ShapingRules,
        drawn: &Glyphs,
        characters: &[(char, u32)],
        scope: &Scope,
    ) -> Result<bool> {
        let stand_in = StandIn::new(rules.clone(), self.font.units_per_em().into())?;
        let shaper = PackShaper { stand_in: &stand_in, glyphs: self };
        let features = memory::collect(scope.left_out().map(|tag| Feature::new(tag, 0, ..)))?;
        let mut buffer = Buffer::new();
        let compared = characters.iter().filter(|entry| drawn.contains(entry.1.into()));
        for &(character, glyph) in compared.take(COMPARED_CHARACTERS) {
            let text = character.to_string();
            let writing = own_writing(&text, Direction::LeftToRight, &features);
            let [mut own, mut packed] = <[Vec<ShapedGlyph>; 2]>::default();
            self.shape(&text, 0..text.len(), &writing, &mut buffer, &mut own)?;
            shaper.shape(&text, 0..text.len(), &writing, &mut buffer, &mut packed)?;
            if let ([own], [packed]) = (&own[..], &packed[..])
                && [own.glyph, packed.glyph] == [glyph; 2]
                && (own.advance - packed.advance).abs() > 1.0
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn coords(&self) -> Vec<i32> {
        self.font.normalized_coords().iter().map(|coord| coord.to_bits().into()).collect()
    }

    /// The shaper applies Apple's tracking only in a font that has both of these tables.
    fn tracks(&self) -> bool {
        self.font.tables().trak_data().is_some() && self.font.tables().stat_data().is_some()
    }

    fn tracking_tables(&self) -> Result<Vec<LayoutTable>> {
        let tables = self.font.tables();
        let listed =
            [(b"trak", tables.trak_data()), (b"STAT", tables.stat_data()), (b"fvar", tables.fvar_data())];
        if self.tracks() { copies(&listed) } else { Ok(Vec::new()) }
    }

    fn whole_tables(&self) -> Result<Vec<LayoutTable>> {
        let tables = self.font.tables();
        let mut whole = copies(&[
            (b"GDEF", tables.gdef_data()),
            (b"GPOS", tables.gpos_data()),
            (b"GSUB", tables.gsub_data()),
            (b"ankr", tables.ankr_data()),
            (b"feat", tables.feat_data()),
            (b"fvar", tables.fvar_data().filter(|_| !self.tracks())),
            (b"kern", tables.kern_data()),
            (b"kerx", tables.kerx_data()),
            (b"ltag", tables.ltag_data()),
            (b"mort", tables.mort_data()),
            (b"morx", tables.morx_data()),
        ])?;
        whole.extend(self.tracking_tables()?);
        Ok(whole)
    }
}

fn copies(tables: &[(&[u8; 4], Option<&[u8]>)]) -> Result<Vec<LayoutTable>> {
    let present = tables.iter().filter_map(|&(&tag, bytes)| Some((tag, bytes?)));
    memory::try_collect(present.map(|(tag, bytes)| Ok(LayoutTable { tag, bytes: memory::copy(bytes)? })))
}
