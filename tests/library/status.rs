//! The panic barrier behind the C ABI, which no input should be able to reach, and the version that it reports.

use glyphfield::test_hooks::status::*;
use std::ffi::CStr;

#[test]
#[allow(unsafe_code)]
fn a_panic_becomes_a_status_and_breaks_only_its_handle() {
    let mut handle = Exclusive::new(0);
    assert_eq!(guard(|| handle.change(|_| panic!("deliberate"))), GFLD_INTERNAL_ERROR);
    assert_eq!(unsafe { CStr::from_ptr(gfld_last_error()) }, c"internal error: deliberate");
    assert_eq!(guard(|| handle.change(|_| Ok(()))), GFLD_INTERNAL_ERROR);
    assert_eq!(guard(|| Exclusive::new(0).change(|_| Ok(()))), GFLD_OK);
}

#[test]
fn the_header_has_the_crates_version() {
    assert_eq!(
        format!("{GFLD_VERSION_MAJOR}.{GFLD_VERSION_MINOR}.{GFLD_VERSION_PATCH}"),
        env!("CARGO_PKG_VERSION")
    );
}
