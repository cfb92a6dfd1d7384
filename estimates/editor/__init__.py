"""Holds what every kind's editor shares: drafts, saving, fields and sheets."""
