//! Lifts TrueType bytecode to VTT Talk.
