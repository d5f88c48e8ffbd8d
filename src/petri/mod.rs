//! General place/transition nets: formats, state spaces, invariants, reductions.
