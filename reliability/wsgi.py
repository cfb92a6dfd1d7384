"""Makes the WSGI application, after collecting static files."""

import os

import django
from django.core.handlers.wsgi import WSGIHandler

from reliability.server.static_files import collect_if_changed

# Requests already run side by side, and NumPy's own threads would only spin over matrices as small as ours.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("DJANGO_SETTINGS_MODULE", "reliability.settings")
django.setup(set_prefix=False)
# WhiteNoise lists the collected files once, when the handler is made.
collect_if_changed()
application = WSGIHandler()
