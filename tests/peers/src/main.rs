//! Measures Glyphfield beside its peers. Each line is `NAME VALUE`, then a remark.
//!
//! Arguments name the figures to measure. Without any, all are.

mod caching;
mod first_draws;
mod fonts;
mod freetype;
mod growth;
mod harfbuzz;
mod hinting;
mod kerning;
mod pictures;
mod potrace;
mod quality;
mod rendering;
mod textures;
mod timing;
mod tracing;
mod transfer;

use std::process::ExitCode;

/// A figure's name, and what measures it and prints its line.
type Figure = (&'static str, fn(&str));

const AREAS: &[&[Figure]] = &[
    first_draws::FIGURES,
    pictures::FIGURES,
    rendering::FIGURES,
    quality::FIGURES,
    textures::FIGURES,
    hinting::FIGURES,
    caching::FIGURES,
    kerning::FIGURES,
    tracing::FIGURES,
    transfer::FIGURES,
    growth::FIGURES,
];

fn main() -> ExitCode {
    if growth::serve_as_child() {
        return ExitCode::SUCCESS;
    }
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let figures = || AREAS.iter().copied().flatten();
    if let Some(unknown) = wanted.iter().find(|name| figures().all(|figure| figure.0 != *name)) {
        let known: Vec<&str> = figures().map(|figure| figure.0).collect();
        eprintln!("there is no figure {unknown}; there are {}", known.join(", "));
        return ExitCode::from(2);
    }
    for (name, measure) in
        figures().filter(|figure| wanted.is_empty() || wanted.iter().any(|name| name == figure.0))
    {
        measure(name);
    }
    ExitCode::SUCCESS
}
