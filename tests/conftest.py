import pytest
from django.core.cache import caches
from django.utils import translation
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings

from coefficients_admin.selectors import current_edition, public_edition
from estimates import services
from estimates.accounts import turns
from estimates.accounts.models import User
from estimates.accounts.throttle import METER
from estimates.pages.downloads import process
from estimates.pages.downloads import views as downloads
from tests import postgres
from tests.marks import slow
from tests.requirements import missing
from tests.tabs import Tab

hypothesis_settings.register_profile(
    "relicast", deadline=None, derandomize=True, suppress_health_check=[HealthCheck.too_slow]
)
hypothesis_settings.load_profile("relicast")

PASSWORD = "tulip-river-9"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Marks the tests that pytest-django lets into the database, which are the ones to repeat on PostgreSQL."""
    for item in items:
        if item.get_closest_marker("django_db") or {"django_db_setup", "live_server"} & set(item.fixturenames):
            item.add_marker("database")


@pytest.fixture(autouse=True)
def _fresh_process_state():
    public_edition.cache_clear()
    for cache in caches.all():
        cache.clear()
    METER.clear()
    downloads.METER.clear()
    translation.activate("en")


@pytest.fixture(autouse=True)
def _patient_downloads(monkeypatch):
    """A download's process gives way to all others, so on a busy machine it may take more than its minute."""
    monkeypatch.setattr(process, "TIMEOUT_SECONDS", 600)
    monkeypatch.setattr(turns, "MAX_WAIT_SECONDS", 600)


@pytest.fixture
def password():
    return PASSWORD


@pytest.fixture
def make_user(db):
    return lambda name, **fields: User.objects.create_user(name, password=PASSWORD, **fields)


@pytest.fixture
def client():
    return Tab()


@pytest.fixture
def client_of():
    def signed_in(user):
        client = Tab()
        client.force_login(user)
        return client

    return signed_in


@pytest.fixture
def owner(make_user):
    return make_user("owner")


@pytest.fixture
def owner_client(client_of, owner):
    return client_of(owner)


@pytest.fixture
def project(owner):
    return services.create_project(owner=owner, name="Autopilot")


@pytest.fixture
def make_estimate(project, owner):
    def make(name="", **answers):
        document = {"area": "aviation", "lines": 77231, **answers}
        return services.create_estimate(
            project=project, author=owner, name=name, document=document, edition=current_edition()
        )

    return make


@pytest.fixture
def estimate(make_estimate):
    return make_estimate()


@pytest.fixture
def cluster():
    if not postgres.binaries():
        missing("needs PostgreSQL's initdb")
    with postgres.temporary_cluster() as started:
        yield started


@pytest.fixture
def postgresql(cluster):
    return {"DATABASE_URL": cluster.url}


@pytest.fixture(params=["sqlite", slow("postgresql")])
def database(request):
    return {} if request.param == "sqlite" else request.getfixturevalue("postgresql")
