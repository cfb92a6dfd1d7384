"""Estimates uploaded tables of programs in steps."""
