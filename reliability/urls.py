from django.contrib import admin
from django.http import Http404
from django.urls import include, path
from django.views.defaults import page_not_found
from django.views.i18n import set_language

from estimates.accounts.views import admin_sign_in
from estimates.kinds.registry import PRESENTATIONS
from reliability.server.uploads import upload_progress

handler400 = "reliability.server.error_pages.bad_request"
handler500 = "reliability.server.error_pages.server_error"

urlpatterns = [
    path("", include("estimates.pages.urls")),
    *(route for kind in PRESENTATIONS.values() for route in kind.urls),
    path("", include("estimates.api.urls")),
    path("account/", include("estimates.accounts.urls")),
    path("language/", set_language, name="set-language"),
    path("upload-progress/", upload_progress, name="upload-progress"),
    path("admin/login/", admin_sign_in, name="admin-sign-in"),
    # The admin would redirect any staff member from a record's id to its address, which for a share link is its key.
    path("admin/r/<path:rest>", lambda request, rest: page_not_found(request, Http404()), name="admin-shortcut"),
    path("admin/", admin.site.urls),
]
