"""Holds a report's typed blocks and their renderers. It knows no kind."""
