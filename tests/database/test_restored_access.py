"""What `restore --replace` keeps of the database that it replaces, judged by who can then get in."""

import json

import pytest

from tests.server.servers import ROOT
from tests.server.sites import Site

pytestmark = pytest.mark.slow

RELEASES = ROOT / "tests/releases"
START = """
import json, django; django.setup()
from django.contrib.auth import authenticate
from django.utils import timezone
from coefficients_admin.roles import role_of
from estimates.accounts.models import Token, User
from estimates.api.models import PersonalToken
from estimates.api.tokens import issue_token, use_token
from estimates.models import Membership, Share
facts = json.load(open({facts!r}))
Share.objects.update(expires_at=None)
Token.objects.update(expires_at=timezone.now().replace(year=2999, day=1))
def change_password(name, password):
    user = User.objects.get(username=name)
    user.set_password(password)
    user.save()
"""
LOOK = """
print(json.dumps({
    "links": Share.objects.filter(revoked_at=None).count(),
    "token": bool(use_token(facts["token"])),
    "one-time links": Token.objects.count(),
    "passwords": [one for one in (facts["password"], "second") if authenticate(username="ольга", password=one)],
    "ed": bool(authenticate(username="ed", password=facts["password"])),
    "roles": [role_of(User.objects.get(username=name)).value for name in ("root", "mia")],
    "email": User.objects.get(username="root").email,
}))
"""
# In SQL, which is the same in every release's tables.
WITHDRAWALS = [
    "UPDATE estimates_share SET revoked_at = created_at WHERE expires_at IS NOT NULL",
    "DELETE FROM api_personaltoken",
    "DELETE FROM estimates_invitation",
    "DELETE FROM accounts_token",
    "UPDATE accounts_user SET is_active = false WHERE username = 'ed'",
    "UPDATE accounts_user SET is_superuser = false, is_staff = false, email = 'new@example.org' WHERE is_staff",
    "UPDATE accounts_user SET password = '!' WHERE username = 'ольга'",
    "UPDATE estimates_membership SET role = 'viewer' WHERE role = 'editor'",
]
WITHDRAWN = {"token": False, "one-time links": 0, "ed": False, "roles": ["user", "user"], "email": "new@example.org"}


def run(site, script, release="0.2.0"):
    start = START.format(facts=str(RELEASES / f"{release}.facts.json"))
    setting = "import os; os.environ['DJANGO_SETTINGS_MODULE'] = 'reliability.settings'"
    return json.loads(site.python("-c", setting + start + script).stdout or "null")


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_what_was_withdrawn_since_the_backup_stays_withdrawn(tmp_path, database, release):
    site, backup = Site(tmp_path, **database), RELEASES / f"{release}.backup.gz"
    site.run("restore", backup)
    for statement in WITHDRAWALS[:4]:
        site.query(statement)
    links = site.query("SELECT COUNT(*) FROM estimates_share WHERE revoked_at IS NULL")[0][0]
    # One more link goes with its estimate, for good.
    script = """
Share.objects.filter(revoked_at=None).first().delete()
change_password("ольга", "second")
Membership.objects.filter(user__username="ed").delete()
User.objects.filter(is_staff=True).update(is_staff=False, is_superuser=False, email="new@example.org")
"""
    run(site, script, release)
    printed = site.run("restore", "--replace", backup)
    assert "ed (Editor)" in printed

    site.query(WITHDRAWALS[4])
    site.run("restore", "--replace", backup)
    assert run(site, LOOK, release) == WITHDRAWN | {"links": links - 1, "passwords": ["second"]}


def test_the_replaced_database_may_be_of_an_earlier_release(tmp_path, database):
    site, backup = Site(tmp_path, **database), RELEASES / "0.1.0.backup.gz"
    as_it_was = "from reliability.cli.options import set_up_django; set_up_django(); "
    as_it_was += "from reliability.database import migrating; migrating.bring_up_to_date = lambda: None; "
    site.python("-c", as_it_was + "import reliability.__main__", "restore", backup)
    for statement in WITHDRAWALS:
        site.query(statement)
    links = site.query("SELECT COUNT(*) FROM estimates_share WHERE revoked_at IS NULL")[0][0]

    site.run("restore", "--replace", backup)

    assert run(site, LOOK, "0.1.0") == WITHDRAWN | {"links": links, "passwords": []}


def test_a_database_that_is_older_than_the_backup_takes_nothing_away(tmp_path):
    live, standby = Site(tmp_path / "live"), Site(tmp_path / "standby")
    for site in (live, standby):
        site.run("restore", RELEASES / "0.2.0.backup.gz")
    script = """
change_password("ольга", "second")
share = Share.objects.filter(revoked_at=None).first()
estimates = list(share.estimates.all())
share.pk, share.token = None, "later"
share.save()
share.estimates.set(estimates)
print(json.dumps(issue_token(user=User.objects.get(username="ed"), name="Later")))
"""
    token = run(live, script)
    live.run("backup", tmp_path / "later.gz")

    standby.run("restore", "--replace", tmp_path / "later.gz")

    assert run(standby, LOOK) == run(live, LOOK)
    assert run(standby, f"print(json.dumps(use_token({token!r}).username))") == "ed"


@pytest.mark.parametrize("harm", ["another installation", "ALTER TABLE accounts_user DROP COLUMN password"])
def test_what_cannot_be_kept_is_said_and_the_backup_comes_back_whole(tmp_path, database, harm):
    site, backup = Site(tmp_path, **database), RELEASES / "0.2.0.backup.gz"
    site.run("restore", backup)
    whole = run(site, LOOK)
    if harm == "another installation":
        site.run("restore", "--replace", RELEASES / "0.1.0.backup.gz")
    else:
        site.query(harm)

    assert "work again" in site.run("restore", "--replace", backup)
    assert run(site, LOOK) == whole
