"""Draws a system's diagram for the editor, the page and paper."""
