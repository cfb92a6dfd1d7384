"""Serves a class of 30 behind one address, on a real server: `python -m benchmarks.classroom`."""

import time
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

from benchmarks.harness import CSRF_TOKEN, database_setting, install, timed
from benchmarks.pages import ANSWERS
from benchmarks.server import Client, Failure, Server, serving

PEOPLE, ARRIVING_SECONDS = 30, 24
_RETRY_SECONDS, _MAX_TRIES = 5, 60


def share_link() -> str:
    from coefficients_admin.selectors import current_edition
    from estimates import services
    from estimates.accounts.models import User
    from estimates.pages.sharing.services import create_share

    owner = User.objects.create_user("teacher")
    project = services.create_project(owner=owner, name="Class")
    one = services.create_estimate(project=project, author=owner, name="", document=ANSWERS, edition=current_edition())
    return create_share(project=project, estimates=[one], author=owner).get_absolute_url()


def visitor(server: Server) -> Client:
    from django.contrib.sessions.backends.db import SessionStore

    session = SessionStore()
    session.create()
    return Client(server, {"Cookie": f"relicast_session={session.session_key}; relicast_csrf={CSRF_TOKEN}"})


def download(client: Client, path: str) -> int:
    """Asks again as a browser does, and gives the number of tries."""
    for tries in range(1, _MAX_TRIES):
        if client.get(path, expected=(200, 429)).status == 200:
            return tries
        time.sleep(_RETRY_SECONDS)
    raise Failure(f"{path} never came")


def in_class(server: Server, name: str, path: str) -> None:
    """Acts as one student, who saves an answer, downloads, and saves another."""
    from django.urls import reverse

    step, clients = reverse("wizard", args=["program"]), [visitor(server) for _person in range(PEOPLE)]

    def person(place: int) -> tuple[int, float]:
        draft = f"{step}?draft={uuid4()}"

        def autosave() -> None:
            clients[place].post(draft, {"lines": 1000 + place}, 204, **{"HX-Request": "true"})

        time.sleep(place * ARRIVING_SECONDS / PEOPLE)
        before, tries, after = timed(autosave), download(clients[place], path), timed(autosave)
        return tries, max(before, after)

    started = time.monotonic()
    with ThreadPoolExecutor(PEOPLE) as pool:
        tries, saves = zip(*pool.map(person, range(PEOPLE)), strict=True)
    print(
        f"{name}: all {PEOPLE} in {time.monotonic() - started:.0f} s, {tries.count(1)} at the first try; "
        f"slowest autosave {max(saves):.1f} s",
        flush=True,
    )


def main() -> None:
    install()
    from django.urls import reverse

    link = share_link()
    with serving(**database_setting()) as server:
        in_class(server, "One shared PDF", link + "report.pdf")
        in_class(server, "A PDF of their own", reverse("visitor-report") + "report.pdf")


if __name__ == "__main__":
    main()
