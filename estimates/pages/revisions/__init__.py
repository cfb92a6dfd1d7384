"""Shows an estimate's history, and restores an earlier revision."""
