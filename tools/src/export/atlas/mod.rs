//! Atlas layouts as msdf-atlas-gen and BMFont write them.
