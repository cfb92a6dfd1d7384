"""Serves every editor by one protocol. The page's half is templates/editor/ and static/editor.js.

A GET is always a whole page, at an address that names its draft. A POST carries the page's state and the inputs that
changed, or all of them. With `?live` it gets the panel and stores nothing, unless it has an action in `do`. Otherwise
it is stored: the script's autosave ends there, and a button in `go` leads to another page.
"""

from http import HTTPStatus
from typing import Any, Generic, TypeVar
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views import View
from django.views.i18n import set_language

from estimates import access
from estimates.access import Action
from estimates.accounts.throttle import VISITORS_BYTES, client_of
from estimates.editor.drafts import Answers, DraftEditor
from estimates.editor.versions import PageState
from estimates.models import canonical_id
from estimates.web import Request

Editor = TypeVar("Editor", bound=DraftEditor)

# In the session: the answers that were sent after a sign-in had expired, by their page's path and draft.
_RESCUED = "rescued answers"
_MAX_RESCUED_BYTES = 500_000
_MAX_RESCUED_PAGES = 4


def open_editor(
    editor_class: type[Editor],
    request: Request,
    posted: QueryDict,
    project_id: UUID | None = None,
    estimate_id: UUID | None = None,
) -> Editor:
    """Opens the draft that the address and the `posted` page name, if the person may edit its target."""
    page = PageState.of(request, posted)
    if estimate_id:
        estimate = access.get_estimate(request.user, Action.EDIT, estimate_id, kind=editor_class.kind)
        return editor_class(request, page, estimate.project, estimate)
    project = access.get_project(request.user, Action.EDIT, project_id) if project_id else None
    return editor_class(request, page, project)


class EditorView(View, Generic[Editor]):
    """Serves an editor's pages. A subclass supplies `with_inputs`, `whole_page`, `live_panel` and `press`."""

    editor_class: type[Editor]
    # The steps in its addresses. A draft is continued at the first.
    steps: tuple[str, ...] = ("",)
    request: Request
    editor: Editor
    slug: str

    def with_inputs(self, posted: QueryDict) -> Answers:
        """Returns the draft's answers with the posted inputs. An input that is left out has not changed."""
        raise NotImplementedError

    def whole_page(self) -> HttpResponse:
        raise NotImplementedError

    def live_panel(self, answers: Answers) -> HttpResponse:
        raise NotImplementedError

    def press(self, go: str) -> HttpResponse:
        """Does what a button asks, once the inputs are stored."""
        raise NotImplementedError

    def after_discarding(self) -> HttpResponse:
        return redirect(self.editor.estimate or self.editor.url(self.steps[0]))

    def get(self, request: Request, slug: str = "", **ids: UUID) -> HttpResponse:
        if ids and not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        rescued = _take_rescued(request)
        self._open(rescued or QueryDict(), slug, ids)
        if rescued:
            self.editor.keep(self.with_inputs(rescued))
            page = PageState(self.editor.draft.key)
            self.editor = self.editor_class(request, page, self.editor.project, self.editor.estimate)
        if request.GET.get("draft") != str(self.editor.draft.key):
            return redirect(self.address())
        return self.whole_page()

    def post(self, request: Request, slug: str = "", **ids: UUID) -> HttpResponse:
        if not request.user.is_authenticated and (ids or request.POST.get("signed_in")):
            return _ask_to_sign_in(request)
        self._open(request.POST, slug, ids)
        go = request.POST.get("go", "")
        if go == "discard":
            self.editor.close()
            return self.after_discarding()
        answers = self.with_inputs(request.POST)
        if "live" in request.GET and not request.POST.get("do"):
            return self.live_panel(answers)
        self.editor.keep(answers)
        if request.htmx and "live" not in request.GET:
            return HttpResponse(status=HTTPStatus.NO_CONTENT, headers={"Content-Location": self.editor.url(slug)})
        if "language" in request.POST:
            response = redirect(self.address())
            response.cookies = set_language(request).cookies
            return response
        if self.editor.is_guessed and not request.htmx:
            warning = _("This page was out of date. What you typed is kept, but check your answers before you go on.")
            messages.warning(request, warning)
            return redirect(self.address())
        return self.press(go)

    def address(self, slug: str | None = None) -> str:
        """Returns the request's own address, or that of another step, for the draft that is now open."""
        query = {name: str(text) for name, text in self.request.GET.items() if name not in ("draft", "start", "live")}
        return self.editor.url(self.slug if slug is None else slug, **query)

    def render(self, template: str, context: dict[str, Any]) -> HttpResponse:
        """Renders a page with what the templates in editor/ need."""
        editor = self.editor
        shared = {
            "editor": editor,
            "form_url": self.address(),
            "live_url": f"{self.address()}&live",
            "continue_url": editor.path(self.steps[0]),
            "language_form": "editor",
        }
        return render(self.request, template, shared | context)

    def _open(self, posted: QueryDict, slug: str, ids: dict[str, UUID]) -> None:
        if slug not in self.steps:
            raise Http404
        editor = open_editor(self.editor_class, self.request, posted, **ids)
        self.slug, self.editor = slug, editor.continued(by_visitor="signed_in" not in posted) or editor


def _ask_to_sign_in(request: Request) -> HttpResponse:
    """Keeps what was typed and asks for a sign-in. `login_required` would drop it."""
    answers = request.POST.urlencode()
    if answers and len(answers) < _MAX_RESCUED_BYTES:
        VISITORS_BYTES.spend(client_of(request), len(answers))
        rescued = request.session.get(_RESCUED, {}) | {_page_name(request): answers}
        request.session[_RESCUED] = dict(list(rescued.items())[-_MAX_RESCUED_PAGES:])
    return HttpResponse(status=HTTPStatus.UNAUTHORIZED) if request.htmx else redirect_to_login(request.get_full_path())


def _take_rescued(request: Request) -> QueryDict | None:
    """Returns what `_ask_to_sign_in` kept for this page, once."""
    if not request.user.is_authenticated or _page_name(request) not in request.session.get(_RESCUED, {}):
        return None
    request.session.modified = True
    return QueryDict(request.session[_RESCUED].pop(_page_name(request)))


def _page_name(request: Request) -> str:
    return f"{request.path} {canonical_id(request.GET.get('draft'))}"
