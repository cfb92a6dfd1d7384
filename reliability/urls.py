from django.contrib import admin
from django.http import Http404
from django.urls import include, path
from django.views.defaults import page_not_found
from django.views.i18n import set_language

from estimates.accounts.views import admin_sign_in

handler400 = "reliability.uploads.bad_request"
handler500 = "reliability.outages.server_error"

urlpatterns = [
    path("", include("estimates.projects.urls")),
    path("", include("estimates.wizard.urls")),
    path("", include("estimates.planning.urls")),
    path("", include("estimates.history.urls")),
    path("", include("estimates.architectures.urls")),
    path("", include("estimates.sharing.urls")),
    path("", include("estimates.downloads.urls")),
    path("", include("estimates.systems.urls")),
    path("", include("estimates.editions.urls")),
    path("", include("estimates.batches.urls")),
    path("", include("estimates.transfer.urls")),
    path("", include("estimates.api.urls")),
    path("", include("estimates.revisions.urls")),
    path("", include("estimates.teams.urls")),
    path("account/", include("estimates.accounts.urls")),
    path("language/", set_language, name="set-language"),
    path("admin/login/", admin_sign_in, name="admin-sign-in"),
    # The admin would redirect any staff member from a record's id to its address, which for a share link is its key.
    path("admin/r/<path:rest>", lambda request, rest: page_not_found(request, Http404()), name="admin-shortcut"),
    path("admin/", admin.site.urls),
]
