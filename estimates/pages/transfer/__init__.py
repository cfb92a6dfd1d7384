"""Exports a project to a file, and imports one."""
