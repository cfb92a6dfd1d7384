"""Holds the engine, the readers and the wording, with the command and the server that run relicast."""

__version__ = "0.3.0"
