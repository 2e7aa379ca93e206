//! The macro that gives an option struct its `with_*` methods.
//!
//! Option structs are `#[non_exhaustive]` so that a release can add fields. Other crates therefore cannot build one
//! with `..Default::default()`, and chain these methods instead.

/// Defines one method for each field of a struct. It fails to compile if a field is left out.
macro_rules! setters {
    ($options:ident $(<$lifetime:lifetime>)? { $($setter:ident($field:ident: $type:ty),)* }) => {
        impl $(<$lifetime>)? $options $(<$lifetime>)? {
            $(
                #[doc = concat!(
                    "Sets [`", stringify!($field), "`](Self::", stringify!($field), ") and keeps the other fields."
                )]
                #[must_use]
                pub fn $setter(mut self, $field: $type) -> Self {
                    self.$field = $field;
                    self
                }
            )*
        }

        // A pattern without `..` must name every field.
        const _: fn($options) = |$options { $($field: _),* }| {};
    };
}
