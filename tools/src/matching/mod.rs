//! Matches the glyphs, contours and knots of two fonts.
