"""Keeps the whole database in one file, which either database and any later release restores."""
