"""Lists the addresses of a log's pages."""

from django.urls import path

from estimates.accounts.throttle import metered
from estimates.kinds.growth import tracking
from estimates.kinds.growth.importing import views

urlpatterns = [
    path("log/", metered(views.edit_log), name="new-log"),
    path("log/import/", metered(views.import_log), name="import-new-log"),
    path("projects/<uuid:project_id>/log/", views.edit_log, name="add-log"),
    path("projects/<uuid:project_id>/log/import/", views.import_log, name="import-added-log"),
    path("estimates/<uuid:estimate_id>/log/", views.edit_log, name="edit-log"),
    path("estimates/<uuid:estimate_id>/log/import/", views.import_log, name="import-log"),
    path("estimates/<uuid:estimate_id>/track/", tracking.start, name="track-testing"),
]
