"""Lists and search on the whole of the data, taking turns with the same pages on a tenth of it."""

from functools import partial

from benchmarks.harness import cookies_of, median_seconds
from benchmarks.load.seeding import Organisation
from benchmarks.server import Client, Server
from estimates.api.tokens import issue_token

TARGET, ROUNDS = 1.5, 41


class Lists:
    """Times the lists.

    It is made before the first tenth is copied, so that its sign-ins and addresses hold on both servers.
    """

    def __init__(self, organisation: Organisation) -> None:
        person = organisation.people[0]
        self._readers = [
            (
                {"Cookie": cookies_of(user), "Authorization": f"Bearer {issue_token(user=user, name='load')}"},
                project_id,
            )
            for user, project_id in [
                (person, person.memberships.all()[0].project_id),
                (organisation.prolific, organisation.long_project.pk),
            ]
        ]

    def measure(self, whole: Server, tenth: Server) -> None:
        print(f"\nLists and search: ms with a tenth of the data, with all of it, and the ratio (target: {TARGET})")
        print(f"{'':32}{'the same 20 projects':>24}{'200 projects, then 2,000':>28}")
        for name, path in _PAGES.items():
            cells = []
            for headers, project_id in self._readers:
                jobs = {
                    size: partial(Client(server, headers).get, path.format(project=project_id))
                    for size, server in {"tenth": tenth, "whole": whole}.items()
                }
                few, many = median_seconds(jobs, ROUNDS).values()
                cells.append(f"{few * 1000:6.1f}{many * 1000:7.1f}{many / few:7.2f}")
            print(f"{name:32}{cells[0]:>24}{cells[1]:>28}")


_PAGES = {
    "Projects": "/projects/",
    "Projects, the last page": "/projects/?page=1000",
    "Search, many found": "/projects/?q=senior",
    "Search, two words": "/projects/?q=billing+senior",
    "Search, nothing found": "/projects/?q=submarine",
    "A project": "/projects/{project}/",
    "Search in a project": "/projects/{project}/?q=e",
    "The wizard's earlier sizes": "/new/program/?draft=00000000-0000-4000-8000-000000000000",
    "API: projects": "/api/v1/projects",
    "API: a project's estimates": "/api/v1/projects/{project}/estimates",
}
