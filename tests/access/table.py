"""Every route, with who may use it by each method. A method that is not named is refused to everybody."""

from dataclasses import dataclass, field

from django.contrib.auth.models import Group

from tests.access.world import PEOPLE

NOBODY = frozenset()
ANYONE = frozenset(PEOPLE)
SIGNED_IN = ANYONE - {"visitor"}
OWNER = frozenset({"owner"})
EDITORS = OWNER | {"editor"}
MEMBERS = EDITORS | {"viewer"}
ADMINISTRATOR = frozenset({"administrator"})
METHODOLOGISTS = ADMINISTRATOR | {"methodologist"}


@dataclass
class Rule:
    get: frozenset = NOBODY
    post: frozenset = NOBODY
    put: frozenset = NOBODY
    patch: frozenset = NOBODY
    delete: frozenset = NOBODY
    # The address's parameters where they are not the usual ones: values, or functions of the world.
    given: dict = field(default_factory=dict)
    body: dict = field(default_factory=lambda: {"name": "Taken", "lines": "5", "go": "report", "role": "editor"})
    # Django's own views take methods that they do nothing about.
    any_method: bool = False


def page(who, **more):
    return Rule(get=who, **more)


def button(who, **more):
    return Rule(post=who, **more)


def form(who, **more):
    return Rule(get=who, post=who, **more)


def django_view(who, **more):
    return form(who, any_method=True, **more)


def of_kind(kind, **given):
    return {"estimate_id": lambda world: world.of_kind(kind).pk, **given}


NAMING = {"name": "Taken"}
A_LOG = NAMING | {"unit": "hours", "planned": "90"}
A_GROUP = {"object_id": lambda world: Group.objects.get().pk}

RULES = {
    # Without an account
    "home": page(ANYONE),
    "help": page(ANYONE),
    "example": page(ANYONE),
    "shared": page(ANYONE),
    "accuracy": page(ANYONE),
    "current-reference": page(ANYONE),
    "edition-reference": page(ANYONE),
    "wizard": form(ANYONE),
    "new-log": form(ANYONE),
    "import-new-log": form(ANYONE, body={"pasted": "IF\n1"}),
    "visitor-report": page(ANYONE),
    "live-panel": button(ANYONE, body=lambda world: {"lines": "5", "signed_state": world.signed_state()}),
    "upload-progress": page(ANYONE),
    "set-language": django_view(ANYONE),
    # Accounts
    "sign-up": django_view(ANYONE),
    "sign-in": django_view(ANYONE),
    "sign-out": button(ANYONE),
    "forgotten-password": django_view(ANYONE),
    "reset-password": django_view(
        ANYONE, given={"uidb64": lambda world: world.reset_link()[0], "token": lambda world: world.reset_link()[1]}
    ),
    "change-password": django_view(SIGNED_IN),
    "change-email": form(SIGNED_IN),
    # There is an administrator already.
    "setup": form(NOBODY),
    "invitation": form(ANYONE),
    # Projects
    "projects": page(SIGNED_IN),
    "add-example": button(SIGNED_IN, given={"key": "worked"}),
    "project": page(MEMBERS),
    "comparison": page(MEMBERS),
    "start": button(EDITORS, body={"starter": "topology/paper"}),
    "wizard-add": form(EDITORS),
    "rename-project": form(OWNER),
    "copy-project": button(OWNER),
    "delete-project": button(OWNER),
    "restore-project": button(OWNER, given={"project_id": lambda world: world.deleted(world.project).pk}),
    "purge-project": form(OWNER, given={"project_id": lambda world: world.deleted(world.project).pk}),
    "storage": page(SIGNED_IN),
    "discard-drafts": form(SIGNED_IN),
    "links": form(EDITORS),
    "revoke-link": button(EDITORS),
    # Teams
    "team": Rule(get=MEMBERS, post=OWNER),
    "leave-project": form(MEMBERS),
    "withdraw-invitation": button(OWNER),
    "change-role": button(OWNER),
    "remove-member": button(OWNER),
    "hand-over": form(OWNER),
    # Estimates
    "estimate": page(MEMBERS),
    "wizard-edit": form(EDITORS),
    "rename-estimate": form(EDITORS),
    "copy-estimate": button(EDITORS),
    "delete-estimate": button(EDITORS),
    "restore-estimate": button(EDITORS, given={"estimate_id": lambda world: world.deleted(world.estimate).pk}),
    "purge-estimate": form(OWNER, given={"estimate_id": lambda world: world.deleted(world.estimate).pk}),
    "estimate-history": page(MEMBERS),
    "earlier-report": page(MEMBERS),
    "restore-revision": button(EDITORS, body={"base": "2"}),
    "recompute": Rule(get=MEMBERS, post=EDITORS, body={"base": "2"}),
    "move-estimate": Rule(get=MEMBERS, post=OWNER),
    "ways": Rule(get=MEMBERS, post=EDITORS, body={"changes": '{"team": "senior"}'}),
    "calibrate": form(EDITORS),
    "system-add": form(EDITORS),
    "add-architecture": form(EDITORS, given={"slug": "components"}),
    "system-edit": form(EDITORS, given=of_kind("system")),
    "system-update": button(EDITORS, given=of_kind("system")),
    "replace-requirement": button(EDITORS, body=lambda world: {"change": world.requirement_change()}),
    "system-require": button(EDITORS, given=of_kind("system")),
    "edit-architecture": form(EDITORS, given=of_kind("architecture", slug="components")),
    "edit-topology": form(EDITORS, given=of_kind("topology")),
    "add-log": form(EDITORS),
    "import-added-log": form(EDITORS, body={"pasted": "IF\n1"}),
    "track-testing": form(EDITORS, body=A_LOG),
    "try-lever": button(EDITORS, given=of_kind("growth"), body={"lever": "freeze"}),
    "edit-log": form(EDITORS, given=of_kind("growth")),
    "import-log": form(EDITORS, given=of_kind("growth"), body={"pasted": "IF\n1"}),
    # A track record is its owner's alone, and an outcome goes into the sender's own.
    "outcome": form(MEMBERS),
    "history": page(SIGNED_IN),
    "add-past": form(SIGNED_IN),
    "import-past": form(SIGNED_IN),
    "past-template": page(SIGNED_IN, given={"ending": "csv"}),
    "export-past": page(SIGNED_IN, given={"ending": "csv"}),
    "edit-past": form(OWNER),
    "delete-past": button(OWNER),
    "restore-past": button(OWNER, given={"past_id": lambda world: world.deleted_past().pk}),
    "purge-past": form(SIGNED_IN),
    # Files in and out. An uploaded table is its sender's alone.
    "export-project": page(EDITORS),
    "import-project": form(SIGNED_IN),
    "batches": form(SIGNED_IN),
    "batch-template": page(SIGNED_IN, given={"ending": "csv"}),
    "batch": page(OWNER),
    "batch-step": button(OWNER),
    "batch-results": page(OWNER, given={"ending": "csv"}),
    "batch-add": form(OWNER),
    # Downloads
    "download-estimate": page(MEMBERS),
    "download-comparison": page(MEMBERS),
    "download-visitor": page(ANYONE),
    "download-shared": page(ANYONE),
    "download-example": page(ANYONE),
    "download-estimate-options": page(MEMBERS),
    "download-comparison-options": page(MEMBERS),
    "download-visitor-options": page(ANYONE),
    "download-shared-options": page(ANYONE),
    "download-example-options": page(ANYONE),
    "keep-title-page": form(EDITORS),
    # The API
    "api-tokens": form(SIGNED_IN),
    "revoke-token": button(OWNER),
    "api-docs": page(ANYONE),
    "api-schema": page(ANYONE),
    "api-start": page(ANYONE),
    "api:api-root": page(ANYONE),
    "api:evaluate": button(ANYONE, body={"lines": 1}),
    "api:list-editions": page(ANYONE),
    "api:read-edition": page(ANYONE),
    "api:list-projects": page(SIGNED_IN),
    "api:create-project": button(SIGNED_IN, body=NAMING),
    "api:read-project": page(MEMBERS),
    "api:rename-project": Rule(patch=OWNER, body=NAMING),
    "api:delete-project": Rule(delete=OWNER),
    "api:compare-estimates": page(MEMBERS),
    "api:list-estimates": page(MEMBERS),
    "api:create-estimate": button(EDITORS, body={"document": {"lines": 1}}),
    "api:read-estimate": page(MEMBERS),
    "api:save-estimate": Rule(put=EDITORS, body={"revision": 2, "document": {"lines": 1}}),
    "api:rename-estimate": Rule(patch=EDITORS, body=NAMING),
    "api:delete-estimate": Rule(delete=EDITORS),
    "api:list-revisions": page(MEMBERS),
    "api:read-revision": page(MEMBERS),
    "api:list-share-links": page(EDITORS),
    "api:create-share-link": button(EDITORS, body=lambda world: {"estimates": [str(world.estimate.pk)]}),
    "api:revoke-share-link": Rule(delete=EDITORS),
    # The workbench
    "admin:coefficients_admin_edition_changelist": page(METHODOLOGISTS),
    "admin:edition-import": form(METHODOLOGISTS),
    "admin:edition-new-tables": form(METHODOLOGISTS),
    "admin:editions-trail": page(METHODOLOGISTS),
    "admin:edition-tables": page(METHODOLOGISTS),
    "admin:edition-edit": form(METHODOLOGISTS, given={"table": "team"}, body=lambda world: world.edited_table()),
    "admin:edition-new-question": form(METHODOLOGISTS),
    "admin:edition-question": form(METHODOLOGISTS, given={"name": lambda world: world.own_question()}),
    "admin:edition-changes": page(METHODOLOGISTS),
    "admin:edition-trail": page(METHODOLOGISTS),
    "admin:edition-copy": form(METHODOLOGISTS),
    "admin:edition-delete": form(METHODOLOGISTS),
    "admin:edition-publish": form(METHODOLOGISTS),
    "admin:edition-current": form(METHODOLOGISTS, given={"number": lambda world: world.bundled.pk}),
    "edition-evidence": form(METHODOLOGISTS),
    "edition-impact": page(METHODOLOGISTS),
    # The rest of the admin
    "admin-sign-in": django_view(METHODOLOGISTS),
    "admin:login": django_view(METHODOLOGISTS),
    "admin:index": django_view(METHODOLOGISTS),
    "admin:logout": button(ANYONE, any_method=True),
    "admin-shortcut": page(NOBODY, given={"rest": "1/1/"}),
    "admin:password_change": django_view(METHODOLOGISTS),
    "admin:password_change_done": page(METHODOLOGISTS),
    "admin:jsi18n": page(METHODOLOGISTS),
    "admin:autocomplete": page(NOBODY),
    "admin:view_on_site": page(NOBODY, given={"content_type_id": 1, "object_id": 1}),
    "admin:app_list": django_view(ADMINISTRATOR, given={"app_label": "accounts"}),
    "admin:invite-user": button(ADMINISTRATOR),
    "admin:hand-over-projects": form(ADMINISTRATOR, given={"object_id": lambda world: world.deactivated().pk}),
    "admin:auth_user_password_change": django_view(ADMINISTRATOR),
    "admin:accounts_user_delete": form(NOBODY),
    **{
        f"admin:accounts_user_{view}": django_view(ADMINISTRATOR) for view in ("changelist", "add", "change", "history")
    },
    **{
        f"admin:auth_group_{view}": django_view(ADMINISTRATOR, given=A_GROUP)
        for view in ("changelist", "add", "change", "history", "delete")
    },
}
