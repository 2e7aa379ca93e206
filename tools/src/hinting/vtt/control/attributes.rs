//! The four attributes that say what a control value measures: its group, colour, direction and category.
//!
//! A Control Program writes an attribute as a lone word, which holds until another of its kind replaces it.

/// The groups that every font has, in the order of their numbers in `TSI5`.
pub const STANDARD_GROUPS: [&str; 5] = ["AnyGroup", "Other", "UpperCase", "LowerCase", "Figure"];
/// The number in `TSI5` of the first declared group.
pub const FIRST_DECLARED_GROUP: usize = 8;

const COLOURS: [&str; 4] = ["AnyColor", "Black", "Grey", "White"];
const DIRECTIONS: [&str; 4] = ["AnyDirection", "X", "Y", "Diag"];
const STANDARD_CATEGORIES: [&str; 16] = [
    "AnyCategory",
    "Distance",
    "StraightStroke",
    "RoundStroke",
    "LSB",
    "RSB",
    "BlackBody",
    "SerifThin",
    "SerifHeight",
    "SerifExt",
    "SerifCurve",
    "SerifOther",
    "SquareHeight",
    "RoundHeight",
    "ItalicRun",
    "ItalicRise",
];

/// Each field is the word as VTT spells it, or a declared name.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize)]
pub struct Attributes {
    pub group: String,
    pub colour: String,
    pub direction: String,
    pub category: String,
}

impl Default for Attributes {
    fn default() -> Self {
        Self::new(STANDARD_GROUPS[0], COLOURS[0], DIRECTIONS[0], STANDARD_CATEGORIES[0])
    }
}

impl Attributes {
    /// For example `("LowerCase", "Black", "Y", "Distance")`.
    pub fn new(group: &str, colour: &str, direction: &str, category: &str) -> Self {
        Self {
            group: group.into(),
            colour: colour.into(),
            direction: direction.into(),
            category: category.into(),
        }
    }

    /// The group, the colour, the direction and the category.
    pub fn words(&self) -> [&str; 4] {
        [&self.group, &self.colour, &self.direction, &self.category]
    }
}

/// The attributes in force at some place in a Control Program, and the names declared before it.
#[derive(Default)]
pub(super) struct Scope {
    pub attributes: Attributes,
    pub groups: Vec<String>,
    pub categories: Vec<String>,
}

impl Scope {
    /// Puts the attribute `word` in force, and tells whether there is one of that name.
    pub fn apply(&mut self, word: &str) -> bool {
        let attributes = &mut self.attributes;
        set_if_named(&mut attributes.group, word, &STANDARD_GROUPS, &self.groups)
            || set_if_named(&mut attributes.colour, word, &COLOURS, &[])
            || set_if_named(&mut attributes.direction, word, &DIRECTIONS, &[])
            || set_if_named(&mut attributes.category, word, &STANDARD_CATEGORIES, &self.categories)
    }
}

/// If `word` is one of the names in any case, sets `field` to that name's proper spelling.
fn set_if_named(field: &mut String, word: &str, standard: &[&str], declared: &[String]) -> bool {
    let mut names = standard.iter().copied().chain(declared.iter().map(String::as_str));
    let Some(name) = names.find(|name| name.eq_ignore_ascii_case(word)) else { return false };
    name.clone_into(field);
    true
}
