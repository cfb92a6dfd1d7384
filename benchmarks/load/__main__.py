"""Runs the load test, and exits with 1 at an error or a lost write. A missed target is only printed."""

import argparse
import signal
import sys
import time

from benchmarks.harness import database_setting, install
from benchmarks.server import Failure, serving

_PARTS = ("lists", "links", "crowd", "copy", "jobs")
_MAX_SECONDS = 900


def run(parts: list[str]) -> None:
    started = time.monotonic()
    install()
    from benchmarks.load import copying, crowd, links, long_jobs
    from benchmarks.load.lists import Lists
    from benchmarks.load.seeding import Organisation, copy_installation
    from estimates.models import Estimate, Project

    organisation = Organisation()
    organisation.grow(tenths=1)
    lists, tenth = Lists(organisation), copy_installation()
    organisation.grow(tenths=9)
    shared = links.share_links(organisation)
    counts = f"{Project.objects.count():,} projects and {Estimate.objects.count():,} estimates"
    print(f"{counts}, stored in {time.monotonic() - started:.0f} s")

    with serving(**database_setting()) as server:
        if "lists" in parts:
            with serving(**tenth) as smaller:
                lists.measure(server, smaller)
        if "links" in parts:
            links.measure(server, organisation, shared)
        if "crowd" in parts:
            crowd.measure(server, organisation, shared)
        if "copy" in parts:
            copying.measure(server, organisation)
        if "jobs" in parts:
            long_jobs.measure(server, organisation)
    print(f"\nDone in {time.monotonic() - started:.0f} s")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.load", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=_PARTS, default=_PARTS)
    options = parser.parse_args()
    # By an exception, so that the servers stop and the data goes.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("Stopped"))
    signal.signal(signal.SIGALRM, lambda *_: sys.exit(f"Stopped after {_MAX_SECONDS} s"))
    signal.alarm(_MAX_SECONDS)
    try:
        run(options.only)
    except Failure as failure:
        sys.exit(f"Failed: {failure}")


if __name__ == "__main__":
    main()
