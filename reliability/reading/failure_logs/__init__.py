"""Reads a failure log in any of its usual forms as the fields of a `growth` document.

`columns.read_sheets` reduces a file to its dates, numbers and categories. `log.read_log` gives those a meaning, and
wherever they could have two, puts a question (`questions.py`).
"""
