"""Serves the pages on which a methodologist drafts, reviews and publishes editions."""
