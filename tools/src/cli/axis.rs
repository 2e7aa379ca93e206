//! The value of `--axis`, which both programs take.

/// A place on one axis of a variable font, on that axis's own scale.
#[derive(Clone)]
pub struct AxisSetting {
    pub tag: String,
    pub value: f64,
}

impl std::str::FromStr for AxisSetting {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "give a tag and a number, such as wght=700";
        let (tag, value) = text.split_once('=').ok_or(FORM)?;
        let value = value.trim().parse().ok().filter(|value: &f64| value.is_finite()).ok_or(FORM)?;
        Ok(Self { tag: tag.trim().to_owned(), value })
    }
}
