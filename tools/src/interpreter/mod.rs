//! A TrueType interpreter that gives numbered points.
