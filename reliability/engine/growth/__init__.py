"""Forecasts reliability growth and a release date from a failure log."""
