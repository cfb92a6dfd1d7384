"""Runs `relicast schema`, which prints the document format as JSON Schema."""

import argparse
import json

from reliability.engine.evaluation import json_schema
from reliability.wording.language import gettext_noop as N_

HELP = N_("Print the JSON Schema of documents.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Adds nothing, since the command takes no arguments."""


def run(options: argparse.Namespace) -> int:
    print(json.dumps(json_schema(), indent=2))
    return 0
