"""Serves share links, and the snapshots that they show."""
