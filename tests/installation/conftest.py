import pytest

from tests import postgres
from tests.requirements import missing


@pytest.fixture
def cluster():
    if not postgres.binaries():
        missing("needs PostgreSQL's initdb")
    with postgres.temporary_cluster() as started:
        yield started


@pytest.fixture
def postgresql(cluster):
    return {"DATABASE_URL": cluster.url}


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request):
    return {} if request.param == "sqlite" else request.getfixturevalue("postgresql")
