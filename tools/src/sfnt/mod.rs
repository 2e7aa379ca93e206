//! Writes fonts, and verifies them with a second reader.
