"""Serves the HTTP API, its description, and personal tokens."""
