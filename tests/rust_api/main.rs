//! Holds the library to the Rust API of each release. The check is that this program compiles.
//!
//! A release's module uses every documented public item as a client could. It calls each function with the released
//! argument and result types, reads each field, names each variant, and requires each trait that a type had. It also
//! builds the structs and matches the enums that were exhaustive, and requires that no limit has become stricter.
//!
//! A compile error here means that a change would break programs, so mend the library and not the module. A release
//! that adds to the API adds a module.

// Nothing is ever called, and a client may go on using what has been deprecated.
#![allow(dead_code, unused_imports, deprecated, clippy::all)]

#[rustfmt::skip]
mod release_0_1;
#[rustfmt::skip]
mod release_0_2;
