"""Forecasts the coming months of a running service from its own log."""
