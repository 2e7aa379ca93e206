//! The outputs that a transfer and a lift share.

use crate::cli::files::{StagedFile, commit_all, extension, refuse_overwriting_input};
use crate::hinting::interpreter::Font;
use crate::hinting::report::{Summary, page};
use crate::hinting::transfer::{Donor, Options, transfer};
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::Sources;
use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Outputs {
    /// The font to write
    #[arg(short, long, value_name = "OUT.ttf", required = true)]
    output: Option<PathBuf>,
    /// Leave the VTT sources out of the output
    #[arg(long)]
    ship: bool,
    /// Print the results as JSON, or write them to a file whose name ends in .json
    #[arg(long, value_name = "OUT.json", num_args = 0..=1, require_equals = true)]
    json: Option<Option<PathBuf>>,
    /// Write a page for reviewing the result
    #[arg(long, value_name = "OUT.html")]
    report: Option<PathBuf>,
}

/// A transfer that is ready to run.
pub struct Job<'a> {
    pub donors: &'a [Donor<'a>],
    /// One for each donor.
    pub source_paths: &'a [&'a Path],
    pub target: &'a Typeface<'a>,
    pub target_path: &'a Path,
    pub options: Options,
    /// Report how closely the result follows the target's own instructions.
    pub compares: bool,
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// Fails if a font's name promises a format that is not written.
pub fn refuse_web_font(path: &Path) -> Result<()> {
    ensure!(
        !extension(path).starts_with("woff"),
        "{}: the output is a TrueType font; name it .ttf",
        path.display()
    );
    Ok(())
}

impl Outputs {
    fn json_file(&self) -> Option<&PathBuf> {
        self.json.as_ref()?.as_ref()
    }

    pub fn check(&self, inputs: &[PathBuf]) -> Result<()> {
        self.output.iter().try_for_each(|path| refuse_web_font(path))?;
        // An option whose file is forgotten takes the next word, which may be a font.
        for (path, option, endings) in
            [(self.json_file(), "json", &["json"][..]), (self.report.as_ref(), "report", &["html", "htm"])]
        {
            if let Some(path) = path.filter(|path| !endings.contains(&extension(path).as_str())) {
                bail!("{}: the file for --{option} must end in .{}", path.display(), endings[0]);
            }
        }
        let mut places = Vec::new();
        for path in self.output.iter().chain(self.json_file()).chain(&self.report) {
            refuse_overwriting_input(path, inputs)?;
            let folder = std::path::absolute(path)?.parent().and_then(|folder| folder.canonicalize().ok());
            let place = path.canonicalize().ok().or(folder.map(|folder| folder.join(file_name(path))));
            ensure!(
                place.is_none() || !places.contains(&place),
                "{} is named for two outputs",
                path.display()
            );
            places.push(place);
        }
        Ok(())
    }

    pub fn produce(
        &self,
        Job { donors, source_paths, target, target_path, options, compares }: Job,
    ) -> Result<()> {
        let about_target = || match source_paths {
            [source] if *source != target_path => {
                format!("cannot hint {} from {}", target_path.display(), source.display())
            }
            _ => format!("cannot hint {}", target_path.display()),
        };
        let progress = crate::cli::progress_bar("Hinting", target.glyphs.len());
        let mut outcome =
            transfer(donors, target, options, &|| progress.inc(1)).with_context(about_target)?;
        progress.finish_and_clear();
        if self.ship {
            Sources::strip(&mut outcome.font);
        }
        let bytes = outcome.font.build().with_context(about_target)?;
        let hinted = Font::new(&bytes).with_context(about_target)?;
        let fidelity = if compares {
            crate::hinting::lift::compare(&target.font, &hinted).with_context(about_target)?
        } else {
            Vec::new()
        };
        let source_files: Vec<_> = source_paths.iter().map(|path| file_name(path)).collect();
        let summary =
            Summary::new(donors, &source_files, target, file_name(target_path), &outcome, &fidelity);
        let json = self
            .json
            .is_some()
            .then(|| serde_json::to_string_pretty(&summary).map(|text| text + "\n"))
            .transpose()?;
        let mut staged = Vec::new();
        if let Some(path) = &self.report {
            staged.push(StagedFile::new(
                path,
                page(&summary, donors, target, &outcome.drafts, &hinted)
                    .with_context(about_target)?
                    .as_bytes(),
            )?);
        }
        for (path, contents) in self
            .json_file()
            .zip(json.as_ref().map(String::as_bytes))
            .into_iter()
            .chain(self.output.as_ref().zip(Some(&*bytes)))
        {
            staged.push(StagedFile::new(path, contents)?);
        }
        commit_all(staged)?;
        let said = json.filter(|_| self.json_file().is_none()).unwrap_or_else(|| summary.to_string());
        // The process is about to end, which frees these thousands of pieces at once.
        std::mem::forget((outcome, summary));
        super::terminal::say(&said)
    }
}
