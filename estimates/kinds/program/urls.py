from django.urls import path

from estimates.kinds.program import ways
from estimates.kinds.program.calibration import accuracy, calibrating, evidence, importing, records, track_record
from estimates.kinds.program.wizard import live, views

wizard = views.WizardView.as_view()

urlpatterns = [
    path("panel/<slug:slug>/", live.panel, name="live-panel"),
    path("new/<slug:slug>/", wizard, name="wizard"),
    path("projects/<uuid:project_id>/new/<slug:slug>/", wizard, name="wizard-add"),
    path("estimates/<uuid:estimate_id>/edit/<slug:slug>/", wizard, name="wizard-edit"),
    path("estimates/<uuid:estimate_id>/ways/", ways.ways, name="ways"),
    # Beside the workbench's other pages, which cannot import estimates.
    path("admin/coefficients_admin/edition/<int:number>/evidence/", evidence.evidence, name="edition-evidence"),
    path("accuracy/", accuracy.accuracy, name="accuracy"),
    path("history/", track_record.history, name="history"),
    path("history/new/", records.edit, name="add-past"),
    path("history/deleted/", records.purge, name="purge-past"),
    path("history/import/", importing.import_table, name="import-past"),
    path("history/template.<slug:ending>", importing.template, name="past-template"),
    path("history/export.<slug:ending>", importing.export, name="export-past"),
    path("history/<uuid:past_id>/", records.edit, name="edit-past"),
    path("history/<uuid:past_id>/delete/", records.delete, name="delete-past"),
    path("history/<uuid:past_id>/restore/", records.restore, name="restore-past"),
    path("estimates/<uuid:estimate_id>/outcome/", records.outcome, name="outcome"),
    path("estimates/<uuid:estimate_id>/calibrate/", calibrating.calibrate, name="calibrate"),
]
