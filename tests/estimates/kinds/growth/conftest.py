import pytest

from coefficients_admin.selectors import current_edition
from estimates import services
from tests.estimates.kinds.growth.importer import Importer
from tests.estimates.kinds.growth.logs import Editor


@pytest.fixture
def add_log(project, owner):
    return lambda document, name="System test": services.create_estimate(
        project=project, author=owner, name=name, document=document, edition=current_edition()
    )


@pytest.fixture
def edit(add_log, owner_client):
    return lambda document: Editor(owner_client, add_log(document))


@pytest.fixture
def importer_of(add_log, owner_client):
    return lambda **fields: Importer(owner_client, add_log({"kind": "growth", "failures": [], **fields}))


@pytest.fixture
def importer(importer_of):
    return importer_of()
