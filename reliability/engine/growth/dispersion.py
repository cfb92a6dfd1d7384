"""Estimates φ, by which bursts multiply the variance of counts, from the differences between neighbouring bins."""

import numpy as np

from reliability.engine.growth.log import FEW, Array, Log

# Bins are merged by twos and by fours, if this many remain.
_FEWEST_MERGED = 8
# A log may have gone quiet if its rows are so many times the bins that hold this share of its failures.
_QUIET_TIMES, _BULK = 8, 0.9


def dispersion(bins: Log) -> float:
    """Returns the whole log's dispersion φ, for judging its trend. It errs high, since a low φ promises dates.

    A large burst counts in full, as it does in the Laplace statistic. One that spills over several bins shows only
    in wider ones, so the width that gives the highest φ decides.
    """
    rows = len(bins.ends)
    widths = (bins.binned(most) for most in (rows, rows // 2, rows // 4) if most >= min(rows, _FEWEST_MERGED))
    highest = max(1.0, *(_pooled(wider, rows) for wider in widths))
    # An estimate from so few bins is itself uncertain: this does for the threshold what Student's t does.
    return 1 + (highest - 1) * (1 + 4 / min(rows, 10))


def recent_dispersion(bins: Log, memory: float) -> float:
    """Returns the dispersion of the failures to come.

    Older neighbours count for less, and no pair counts for more by its size.
    """
    if np.count_nonzero(bins.counts) < FEW:
        return 1.0
    squares, variances = _differences(bins)
    held = variances > 0
    weights = np.exp((bins.ends[:-1][held] - 1) / memory)
    return max(1.0, float(weights @ (squares[held] / variances[held]) / weights.sum()))


def _pooled(bins: Log, rows: int) -> float:
    # A long quiet time squeezes the failures into the first few bins, which must not pass for a burst. Among few
    # `rows`, a burst that happens to come first looks just the same.
    bulk = np.searchsorted(bins.totals, _BULK * bins.failures)
    is_squeezed = max(np.count_nonzero(bins.counts), bulk) < FEW and (bulk + 1) * _QUIET_TIMES <= rows
    squares, variances = _differences(bins)
    return 1.0 if is_squeezed or not variances.any() else float(squares.sum() / variances.sum())


def _differences(bins: Log) -> tuple[Array, Array]:
    """Returns each pair's squared difference of rates, and what it would average in a Poisson process.

    Both are scaled by the pair's widths, so that a very short period does not outweigh the rest.
    """
    widths = bins.ends - bins.starts
    share = widths[1:] / (widths[1:] + widths[:-1])
    both = bins.counts[1:] + bins.counts[:-1]
    return (bins.counts[1:] - both * share) ** 2, both * share * (1 - share)
