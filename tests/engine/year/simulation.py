"""Simulates years outage by outage, which shares nothing with the engine's convolution."""

import numpy as np


def draw_counts(random, means, dispersion=1):
    return random.poisson(random.gamma(means / (dispersion - 1), dispersion - 1) if dispersion > 1 else means)


def draw_minutes(random, outages, log_means, log_sds):
    """Returns each month's downtime. `outages` has a row for each year, and the lengths have a value for each."""
    cells = np.repeat(np.arange(outages.size), outages.ravel())
    years = cells // outages.shape[1]
    minutes = random.lognormal(
        np.broadcast_to(log_means, len(outages))[years], np.broadcast_to(log_sds, len(outages))[years]
    )
    return np.bincount(cells, minutes, outages.size).reshape(outages.shape)


def band(values):
    return np.quantile(values, (0.05, 0.5, 0.95), method="inverted_cdf")
