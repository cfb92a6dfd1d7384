"""Edits a system, whose diagram is built block by block."""
