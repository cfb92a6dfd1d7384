"""Runs `relicast administrator`, which makes an account an administrator when nobody can get into the admin."""

import argparse

from reliability.cli.options import add_language, open_database, run_on_database
from reliability.engine.problems import Refusal, unknown
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

HELP = N_("Make an account an active administrator, and print a link that resets its password.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help=_("the account's username"))
    add_language(parser)


def run(options: argparse.Namespace) -> int:
    return run_on_database(_recover, options)


def _recover(options: argparse.Namespace) -> None:
    open_database()
    from django.conf import settings

    from estimates.accounts.models import User
    from estimates.accounts.passwords import reset_path
    from estimates.accounts.services import recover_administrator

    try:
        user = recover_administrator(name=options.name)
    except User.DoesNotExist:
        names = User.objects.values_list("username", flat=True)
        raise Refusal(unknown("unknown_key", options.name, names).under("NAME")) from None
    link = (settings.PUBLIC_URL or "http://127.0.0.1:8000") + reset_path(user)
    print(_("{name} is an administrator. If the password is lost, open {link}").format(name=user.username, link=link))
