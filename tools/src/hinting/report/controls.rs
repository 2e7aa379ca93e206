//! The form controls of the page. Their names and values are ours, and `page.js` reads them.

use std::fmt::Display;

/// A group of radio buttons, of which `first` is chosen when the page opens.
pub(super) fn choice<T: Display + PartialEq>(
    legend: &str,
    name: &str,
    values: impl IntoIterator<Item = T>,
    first: T,
) -> String {
    let buttons = values.into_iter().map(|value| {
        let checked = if value == first { " checked" } else { "" };
        format!("<label><input type=\"radio\" name=\"{name}\" value=\"{value}\"{checked}>{value}</label>")
    });
    format!("<fieldset><legend>{legend}</legend>{}</fieldset>", buttons.collect::<String>())
}

/// A check box that is on when the page opens.
pub(super) fn switch(name: &str, value: &str, label: &str) -> String {
    format!("<label><input type=\"checkbox\" name=\"{name}\" value=\"{value}\" checked>{label}</label>")
}

/// An entry of a [`filter`].
pub(super) struct FilterOption {
    pub value: &'static str,
    pub label: &'static str,
    /// How many glyphs it lets through.
    pub count: usize,
}

/// A menu whose first entry lets every glyph through. Options that let none through are left out.
pub(super) fn filter(legend: &str, name: &str, options: impl IntoIterator<Item = FilterOption>) -> String {
    let entries = options
        .into_iter()
        .filter(|option| option.count > 0)
        .map(|option| format!("<option value=\"{}\">{} ({})", option.value, option.label, option.count));
    format!(
        "<fieldset><legend>{legend}</legend><select name=\"{name}\" aria-label=\"{legend}\">\
         <option value=\"\">all glyphs{}</select></fieldset>",
        entries.collect::<String>()
    )
}
