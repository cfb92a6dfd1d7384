"""Words the document on a program, or on several, that is handed in."""
