//! Media queries, for a screen with the usual settings and no known size.

use super::syntax;

/// Each feature that is known, with its value.
const FEATURES: &[(&str, &str)] = &[
    ("prefers-color-scheme", "light"),
    ("prefers-contrast", "no-preference"),
    ("prefers-reduced-motion", "no-preference"),
    ("prefers-reduced-transparency", "no-preference"),
    ("forced-colors", "none"),
    ("inverted-colors", "none"),
    ("hover", "hover"),
];

/// Whether a list of queries holds, or `None` if that depends on something unknown, such as the screen's width.
pub fn holds(list: &str) -> Option<bool> {
    let list = list.to_ascii_lowercase().replace(char::is_whitespace, " ");
    let answers: Vec<_> = syntax::split(&list, b',').map(query_holds).collect();
    if answers.is_empty() || answers.contains(&Some(true)) {
        return Some(true);
    }
    (!answers.contains(&None)).then_some(false)
}

fn query_holds(query: &str) -> Option<bool> {
    let mut words = syntax::split(query, b' ').peekable();
    let is_negated = words.next_if(|&word| word == "not" || word == "only") == Some("not");
    let words: Vec<_> = words.filter(|&word| word != "and").collect();
    if words.iter().any(|&word| word == "or" || word == "not") {
        return None;
    }
    let answers: Vec<_> = words.into_iter().map(term_holds).collect();
    if answers.contains(&Some(false)) {
        return Some(is_negated);
    }
    (!answers.contains(&None)).then_some(!is_negated)
}

fn term_holds(term: &str) -> Option<bool> {
    let Some(feature) = term.strip_prefix('(').and_then(|term| term.strip_suffix(')')) else {
        return Some(matches!(term, "all" | "screen"));
    };
    let (name, wanted) = syntax::split_once(feature, b':');
    let &(_, value) = FEATURES.iter().find(|known| known.0 == name.trim())?;
    Some(wanted.map_or(!matches!(value, "none" | "no-preference"), |wanted| wanted.trim() == value))
}
