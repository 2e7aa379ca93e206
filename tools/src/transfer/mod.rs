//! Rewrites a source font's hints for a target, and verifies them.
