//! The four attributes that say what a control value measures.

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
    /// Puts an attribute in force. Gives false for a word that is none.
    pub fn apply(&mut self, word: &str) -> bool {
        let Attributes { group, colour, direction, category } = &mut self.attributes;
        let kinds: [(_, &[&str], &[String]); 4] = [
            (group, &STANDARD_GROUPS, &self.groups),
            (colour, &COLOURS, &[]),
            (direction, &DIRECTIONS, &[]),
            (category, &STANDARD_CATEGORIES, &self.categories),
        ];
        for (field, standard, declared) in kinds {
            let mut names = standard.iter().copied().chain(declared.iter().map(String::as_str));
            if let Some(name) = names.find(|name| name.eq_ignore_ascii_case(word)) {
                name.clone_into(field);
                return true;
            }
        }
        false
    }
}
