from django.contrib import admin
from django.urls import include, path
from django.views.i18n import set_language

urlpatterns = [
    path("", include("estimates.projects.urls")),
    path("", include("estimates.wizard.urls")),
    path("", include("estimates.planning.urls")),
    path("", include("estimates.history.urls")),
    path("", include("estimates.architectures.urls")),
    path("", include("estimates.sharing.urls")),
    path("", include("estimates.systems.urls")),
    path("", include("estimates.editions.urls")),
    path("", include("estimates.batches.urls")),
    path("", include("estimates.transfer.urls")),
    path("account/", include("estimates.accounts.urls")),
    path("language/", set_language, name="set-language"),
    path("admin/", admin.site.urls),
]
