"""Reads a failure log in any of its usual forms as the fields of a `growth` document.

`sheets.read_sheets` reduces a file to its columns, without their free text. `log.read_log` gives each column a role
(`layout.py`) and accounts for every row (`rows.py`, `filters.py`). It reads a dated list as reports (`reports.py`), and
anything else as a series of times or counts (`series.py`). Whatever could have two meanings becomes a question.
"""
