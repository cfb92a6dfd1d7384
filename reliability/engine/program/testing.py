"""States the one law of testing, Musa and Okumoto's: the effectiveness Q grows in step with the test time.

A length is a multiple of the usual test time, so hours are length × `usual_hours` in both directions.
"""

from reliability.engine.results import divide, logarithm


def effectiveness_of(length: float, usual_Q: float) -> float:
    """Returns the Q of testing `length` times as long as usual."""
    return 1 + (usual_Q - 1) * length


def length_for(Q: float, usual_Q: float) -> float:
    """Returns the length of testing that reaches Q."""
    return divide(Q - 1, usual_Q - 1)


def usual_hours(usual_Q: float, rate_per_fault: float) -> float:
    """Returns the usual test time, ln(usual Q) · N0 / λ0, which is what Musa's basic model needs for the usual Q.

    `rate_per_fault` is λ0 / N0 by the tables. Calibration leaves the time alone, and so scales λ by just its factor,
    however the testing was given.
    """
    return divide(logarithm(usual_Q), rate_per_fault)
