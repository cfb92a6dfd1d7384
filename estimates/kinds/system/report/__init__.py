"""The report on a system, and the comparison of several."""
