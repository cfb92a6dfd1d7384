import os

# The command and the server run NumPy in this way too.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
