"""Runs `relicast serve`, which prepares the data folder and the database, and then runs a production server."""

import argparse
import itertools
import os
import signal
import socket
import sys
from typing import Any

from reliability.cli.options import set_up_django
from reliability.paths import data_folder
from reliability.server import LONG_JOB_THREADS, PAGE_THREADS
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

HELP = N_("Run the web application.")

_THREADS = PAGE_THREADS + LONG_JOB_THREADS
REQUESTS_A_WORKER = 2000
# A worker that is leaving may still be making a download, which is allowed a minute.
STOP_SECONDS = 70
_ANY_ADDRESS = ("0.0.0.0", "::")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000, metavar="N", help=_("the port to listen on (8000)"))
    parser.add_argument("--host", default="127.0.0.1", help=_("the address to listen on (127.0.0.1)"))
    parser.add_argument("--workers", type=int, default=2, metavar="N", help=_("worker processes (2)"))


def run(options: argparse.Namespace) -> int:
    from django.core.exceptions import ImproperlyConfigured
    from django.db import DatabaseError

    from reliability.server.environment import LOOPBACK

    try:
        listener = _listen(options.host, options.port)
    except (OSError, OverflowError) as error:
        message = _("Cannot listen on {address}: {cause}. Choose another port with --port.")
        print(message.format(address=f"{options.host}:{options.port}", cause=error), file=sys.stderr)
        return 1
    address = os.environ.get("RELICAST_URL", "").strip().rstrip("/") or _address(
        options.host, listener.getsockname()[1]
    )
    if options.host not in (*LOOPBACK, *_ANY_ADDRESS):
        os.environ["RELICAST_URL"] = address
    if options.host not in LOOPBACK and not os.environ.get("RELICAST_SIGN_UP", "").strip():
        # Even with no public address: whoever reaches the port can name localhost in a request.
        os.environ["RELICAST_SIGN_UP"] = "invitation"
    try:
        application, setup_path = _prepare()
    except ImproperlyConfigured as error:
        print(_("relicast cannot start: {cause}").format(cause=error), file=sys.stderr)
        return 1
    except (DatabaseError, OSError) as error:
        message = _("relicast cannot start: {cause}\nCheck RELICAST_DATA and DATABASE_URL.")
        print(message.format(cause=str(error).strip()), file=sys.stderr)
        return 1

    lines = [
        _("relicast is running at {address}").format(address=address + "/"),
        _("Data folder: {folder}").format(folder=data_folder()),
    ]
    if setup_path:
        lines.append(
            _("Create the first administrator with this one-time link: {link}").format(link=address + setup_path)
        )
    print("\n".join(lines), flush=True)
    (_run_gunicorn if hasattr(os, "fork") else _run_waitress)(application, listener, max(options.workers, 1))
    return 0


def _listen(host: str, port: int) -> socket.socket:
    """Opens the port early, so that a busy one is reported at once and the printed address already answers."""
    return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=2048)


def _address(host: str, port: int) -> str:
    name = "localhost" if host in _ANY_ADDRESS else f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}"


def _prepare() -> tuple[Any, str | None]:
    set_up_django()
    from django.db import connections

    from estimates.accounts.services import issue_setup_path
    from estimates.pages.housekeeping import remove_expired
    from reliability.database.server_lock import hold_server_lock
    from reliability.database.startup import migrate

    hold_server_lock()
    migrate()
    remove_expired()
    setup_path = issue_setup_path()
    from reliability.wsgi import application

    # Forked workers must not share this process's connection.
    connections.close_all()
    return application, setup_path


def _run_gunicorn(application: Any, listener: socket.socket, workers: int) -> None:
    from gunicorn.app.base import BaseApplication
    from gunicorn.arbiter import Arbiter
    from gunicorn.glogging import Logger

    from reliability.server.logs import WithoutTokens

    class Log(Logger):  # type: ignore[misc]
        def setup(self, configuration: Any) -> None:
            super().setup(configuration)
            for handler in self.error_log.handlers:
                handler.setFormatter(WithoutTokens())

    class Master(Arbiter):  # type: ignore[misc]
        def handle_usr2(self) -> None:
            """Starts one worker too many, upon which gunicorn lets the oldest finish its requests and leave."""
            self.spawn_worker()

    served = itertools.count(1)

    def renew_in_time(worker: Any, request: Any) -> None:
        # A new worker gives back the memory that large requests left behind. gunicorn's own max_requests would start
        # it only when the old one's long jobs have ended.
        if next(served) % REQUESTS_A_WORKER == 0 and worker.is_parent_alive():
            os.kill(worker.ppid, signal.SIGUSR2)

    # gunicorn takes SIGHUP for "reload", so closing the terminal would leave an unseen server. nohup ignores it.
    is_nohup = signal.getsignal(signal.SIGHUP) is signal.SIG_IGN
    on_hangup = signal.SIG_IGN if is_nohup else lambda number, frame: signal.raise_signal(signal.SIGTERM)
    settings = {
        "when_ready": lambda arbiter: signal.signal(signal.SIGHUP, on_hangup),
        "post_worker_init": lambda worker: signal.signal(signal.SIGHUP, signal.SIG_IGN),
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "threads": _THREADS,
        "worker_class": "gthread",
        # A worker takes a request only when it has a thread for it, so the rest wait in one line, in order. Kept-alive
        # connections would tie most of a crowd to one worker, and make them wait several times as long as the others.
        "worker_connections": _THREADS,
        "keepalive": 0,
        "control_socket_disable": True,
        "logger_class": Log,
        "loglevel": "warning",
        "pre_request": renew_in_time,
        "graceful_timeout": STOP_SECONDS,
    }

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in settings.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return application

    Master(Server()).run()


def _run_waitress(application: Any, listener: socket.socket, workers: int) -> None:
    from waitress import serve

    from reliability.server.uploads import MAX_BODY_BYTES

    serve(
        application,
        sockets=[listener],
        threads=workers * _THREADS,
        # waitress stores a whole body before the application sees it, by default up to a gigabyte.
        max_request_body_size=2 * MAX_BODY_BYTES,
        # The application decides which proxies to believe, as it does under gunicorn.
        clear_untrusted_proxy_headers=False,
    )
