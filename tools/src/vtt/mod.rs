//! Visual TrueType sources: their tables, their languages and our compiler for them.
