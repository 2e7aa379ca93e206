//! The options of `atlas` that describe one font, which `--and` lets a command give several times.

use crate::cli::BadUsage;
use crate::cli::glyphfield::atlas_job::Input;
use crate::cli::glyphfield::fonts::FontArguments;
use crate::cli::glyphfield::selection::SelectionArguments;
use anyhow::Result;
use clap::{Args, Command, FromArgMatches};
use std::ffi::OsString;

#[derive(Args, Clone)]
#[command(next_help_heading = "Fonts")]
pub struct InputArguments {
    #[command(flatten)]
    font: FontArguments,
    /// The font gets this many times the atlas's texels per em.
    #[arg(long, value_name = "SCALE")]
    fontscale: Option<f32>,
    /// What the layout files call the font.
    #[arg(long, value_name = "NAME")]
    fontname: Option<String>,
    /// Add another font, described by the options of fonts and glyphs that follow. It keeps the file, the scale and
    /// the glyphs of the one before, unless they are given. Repeatable.
    #[arg(long, num_args = 1.., allow_hyphen_values = true, value_name = "OPTIONS")]
    and: Vec<OsString>,
    #[command(flatten)]
    selection: SelectionArguments,
}

fn font_options() -> Command {
    InputArguments::augment_args(Command::new("--and").no_binary_name(true))
}

/// Moves the whole atlas's options before the first `--and`, which takes every word after it.
pub fn with_further_fonts_last(words: Vec<OsString>) -> Vec<OsString> {
    let options = font_options();
    let mut first = Vec::new();
    let mut further = Vec::new();
    let mut words = words.into_iter();
    while let Some(word) = words.next() {
        let text = word.to_string_lossy();
        let long = text.strip_prefix("--").and_then(|rest| rest.split('=').next());
        let option = options.get_arguments().find(|option| long.is_some() && option.get_long() == long);
        let is_and = long == Some("and");
        let has_value =
            !is_and && !text.contains('=') && option.is_some_and(|option| option.get_action().takes_values());
        let list =
            if is_and || (option.is_some() && !further.is_empty()) { &mut further } else { &mut first };
        list.push(word);
        list.extend(words.by_ref().take(has_value.into()));
    }
    [first, further].concat()
}

impl InputArguments {
    /// The font after `--and`, with what it takes from this one.
    fn next(&self) -> Result<Option<Self>> {
        if self.and.is_empty() {
            return Ok(None);
        }
        let matches = font_options().try_get_matches_from(&self.and);
        let mut next = matches.and_then(|matches| Self::from_arg_matches(&matches)).map_err(|error| {
            let text = error.to_string();
            BadUsage(format!(
                "after --and: {}",
                text.lines().next().unwrap_or_default().trim_start_matches("error: ")
            ))
        })?;
        if next.font.font.is_none() && next.font.face == 0 {
            next.font.face = self.font.face;
            if next.font.axis.is_empty() {
                next.font.axis.clone_from(&self.font.axis);
            }
        }
        next.font.font = next.font.font.or_else(|| self.font.font.clone());
        next.fontscale = next.fontscale.or(self.fontscale);
        if next.selection == SelectionArguments::default() {
            next.selection = self.selection.clone();
        }
        Ok(Some(next))
    }

    /// Opens this font and those after it.
    pub fn open_all(&self) -> Result<Vec<Input>> {
        let mut all = vec![self.clone()];
        while let Some(next) = all[all.len() - 1].next()? {
            all.push(next);
        }
        let mut inputs: Vec<Input> = Vec::new();
        for (index, given) in all.iter().enumerate() {
            let font = given.font.open()?;
            // Standard input can be read only once.
            let earlier = all[..index].iter().position(|earlier| earlier.selection == given.selection);
            let request = match earlier {
                Some(earlier) => inputs[earlier].request.clone(),
                None => given.selection.request()?,
            };
            inputs.push(Input {
                font,
                path: given.font.font.clone(),
                label: given.font.name(),
                name: given.fontname.clone(),
                scale: given.fontscale.unwrap_or(1.0),
                request,
            });
        }
        Ok(inputs)
    }
}
