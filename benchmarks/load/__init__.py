"""Puts an organisation's worth of data and users on a real server: `python -m benchmarks.load`."""
