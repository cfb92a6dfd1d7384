"""Checks, compares and edits editions. It knows what the program's calculation demands of their tables."""
