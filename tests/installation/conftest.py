import pytest

from tests import postgres
from tests.requirements import missing


@pytest.fixture
def postgresql():
    if not postgres.binaries():
        missing("needs PostgreSQL's initdb")
    with postgres.temporary_server() as url:
        yield {"DATABASE_URL": url}


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request):
    return {} if request.param == "sqlite" else request.getfixturevalue("postgresql")
