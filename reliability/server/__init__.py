"""Holds what the web server needs beside the pages: its environment, middleware, logs and error pages."""

# A worker's threads. A long job holds one while it waits its turn, and may not take those that are kept for pages.
PAGE_THREADS, LONG_JOB_THREADS = 4, 8
