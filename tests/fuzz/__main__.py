"""A coverage-guided run of one target: python -m tests.fuzz TARGET SECONDS FOLDER. It needs atheris.

FOLDER keeps the corpus between runs, and one input for each place that raised.
"""

import os
import sys
import traceback
from contextlib import nullcontext
from functools import cache
from pathlib import Path

import atheris

name, seconds, folder = sys.argv[1], sys.argv[2], Path(sys.argv[3])
with atheris.instrument_imports(include=["reliability", "estimates"]):
    from reliability.engine.architecture import evaluation
    from reliability.reading import past_projects, programs
    from tests.fuzz import targets

    if name == "projects":
        from benchmarks.harness import install

        install()
        from estimates.pages.transfer import importing

        # It would watch every call that records coverage.
        importing.Pace.throughout = lambda pace: nullcontext()

# Or one long simulation would use up the run.
evaluation.MAX_CALLS = 10**5
# Building the columns would take most of each input's time.
programs.table_columns = cache(programs.table_columns)
past_projects.past_project_columns = cache(past_projects.past_project_columns)
target = getattr(targets, name)


def run(data):
    try:
        target(data)
    except BaseException as error:
        if isinstance(error, KeyboardInterrupt | SystemExit):
            raise
        place = traceback.extract_tb(error.__traceback__)[-1]
        found = folder / f"fault-{name}-{type(error).__name__}-{Path(place.filename).stem}-{place.lineno}"
        if not found.exists():
            found.write_bytes(data)
            traceback.print_exc()


corpus = folder / name
corpus.mkdir(parents=True, exist_ok=True)
for number, seed in enumerate(targets.TARGETS[target]):
    (corpus / f"seed-{number}").write_bytes(seed)
options = [f"-max_total_time={seconds}", "-timeout=30", "-rss_limit_mb=2048", f"-artifact_prefix={folder}{os.sep}"]
atheris.Setup([sys.argv[0], str(corpus), "-len_control=0", *options], run)
atheris.Fuzz()
