"""The file formats that are both read and written in the user's language: editions, and results for many programs."""
