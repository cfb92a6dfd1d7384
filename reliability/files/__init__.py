"""Reads and writes the files that are worded in the user's language: editions, and results for many programs."""
