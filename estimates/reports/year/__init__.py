"""Shows a year in service, for a planned program and for a running service alike."""
