//! Makes an existing file say what a new document does, and changes only the elements that differ.
//!
//! The file's comments, its layout, the order of its elements and whatever it holds for other programs stay as they are.

use super::{Document, Edits, Node, elements, text_of};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// What a format says about its elements.
pub struct Update<'a> {
    /// The attributes that tell elements of one name apart.
    pub keys: &'a [&'a str],
    /// Whether an element of the file is removed when the new document lacks it.
    pub is_ours: &'a dyn Fn(Node) -> bool,
    /// Whether two texts, of the file and of the new document, mean the same.
    pub is_same_text: &'a dyn Fn(&str, &str) -> bool,
}

/// The text of `old`, changed to say what `new` does.
pub fn update(old: &Document, new: &Document, rules: &Update) -> String {
    let mut edits = Edits::default();
    rules.compare(old.root_element(), new.root_element(), &mut edits);
    edits.apply(old.input_text())
}

impl Update<'_> {
    fn compare(&self, old: Node, new: Node, edits: &mut Edits) {
        if self.is_same(old, new) {
            return;
        }
        let new_text = new.document().input_text();
        let new_keys: HashSet<_> = elements(new).map(|child| self.key(child)).collect();
        let are_distinct = new_keys.len() == elements(new).count();
        let Some(first) = elements(old).next().filter(|_| are_distinct && !new_keys.is_empty()) else {
            return edits.replace(old.range(), &new_text[new.range()]);
        };
        let mut counterparts = HashMap::new();
        for child in elements(old) {
            let key = self.key(child);
            if new_keys.contains(&key) && !counterparts.contains_key(&key) {
                counterparts.insert(key, child);
            } else if (self.is_ours)(child) {
                edits.replace(with_space_before(child), "");
            }
        }
        // A new element goes after the one that it follows in the new document.
        let mut place = with_space_before(first).start;
        for child in elements(new) {
            match counterparts.get(&self.key(child)) {
                Some(&counterpart) => {
                    self.compare(counterpart, child, edits);
                    place = counterpart.range().end;
                }
                None => edits.replace(place..place, &new_text[with_space_before(child)]),
            }
        }
    }

    /// What tells an element from the others of its parent.
    fn key(&self, element: Node) -> (String, Option<String>) {
        let value = self.keys.iter().find_map(|&name| element.attribute(name));
        (element.tag_name().name().to_owned(), value.map(str::to_owned))
    }

    fn is_same(&self, old: Node, new: Node) -> bool {
        let has_attributes = new.attributes().all(|each| old.attribute(each.name()) == Some(each.value()));
        old.tag_name() == new.tag_name()
            && has_attributes
            && old.attributes().len() == new.attributes().len()
            && elements(old).count() == elements(new).count()
            && elements(old).zip(elements(new)).all(|(old, new)| self.is_same(old, new))
            && (self.is_same_text)(text_of(old).trim(), text_of(new).trim())
    }
}

/// The stretch of an element and of the white space that leads up to it.
fn with_space_before(element: Node) -> Range<usize> {
    let Range { start, end } = element.range();
    element.document().input_text()[..start].trim_end().len()..end
}

#[cfg(test)]
mod tests {
    use super::*;

    fn updated(old: &str, new: &str) -> String {
        let rules = Update {
            keys: &["name"],
            is_ours: &|element| element.has_tag_name("a"),
            is_same_text: &|old, new| old.eq_ignore_ascii_case(new),
        };
        update(&Document::parse(old).unwrap(), &Document::parse(new).unwrap(), &rules)
    }

    #[test]
    fn only_what_differs_is_changed() {
        let old = "<r v='1'>\n <!-- why -->\n <a name='2'>TWO</a>\n <other/>\n <a name='1'>1</a>\n <a name='9'/>\n</r>";
        let new = r#"<r> <a name="0"/> <a name="1">one</a> <a name="2">two</a> <a name="3"/></r>"#;
        let expected = "<r v='1'>\n <!-- why --> <a name=\"0\"/>\n <a name='2'>TWO</a> <a name=\"3\"/>\n <other/>\n \
                        <a name=\"1\">one</a>\n</r>";
        assert_eq!(updated(old, new), expected);
    }

    #[test]
    fn elements_that_cannot_be_told_apart_are_replaced_together() {
        assert_eq!(
            updated("<r><s><b>1</b></s></r>", "<r><s><b>1</b><b>2</b></s></r>"),
            "<r><s><b>1</b><b>2</b></s></r>"
        );
    }
}
