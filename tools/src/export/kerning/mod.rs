//! Kerning as GPOS, a feature file, UFO or CSV.
