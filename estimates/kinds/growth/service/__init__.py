"""Shows and edits a failure log in its service phase."""
