"""Edits a program by asking its questions step by step."""
