//! Draws type from distance fields.
