"""Lists the addresses of the pages that every kind shares."""

from django.urls import path, register_converter
from django.urls.converters import StringConverter

from estimates.pages import storage, visitors
from estimates.pages.batches import views as batches
from estimates.pages.downloads import views as downloads
from estimates.pages.downloads.form import keep_title_page
from estimates.pages.downloads.job import FORMATS
from estimates.pages.editions import impact_page, moving
from estimates.pages.editions.reference import reference
from estimates.pages.help import guide
from estimates.pages.home import home
from estimates.pages.projects import changes, lists, reports
from estimates.pages.revisions import recomputing
from estimates.pages.revisions import views as revisions
from estimates.pages.sharing import views as sharing
from estimates.pages.teams import joining, members
from estimates.pages.transfer import views as transfer

_TEAM = "projects/<uuid:project_id>/team/"
_EXAMPLES = [f"example/{key}{place}" for key in ("", "<slug:key>/") for place in ("", "<int:place>/")]


class _Extension(StringConverter):
    regex = "|".join(FORMATS)


register_converter(_Extension, "extension")

urlpatterns = [
    path("", home, name="home"),
    path("new/report/", visitors.report, name="visitor-report"),
    path("help/", guide, name="help"),
    path("projects/", lists.projects, name="projects"),
    path("projects/examples/<slug:key>/", changes.add_example, name="add-example"),
    path("projects/<uuid:project_id>/", lists.project, name="project"),
    path("projects/<uuid:project_id>/compare/", reports.comparison, name="comparison"),
    path("projects/<uuid:project_id>/start/", changes.start, name="start"),
    path("estimates/<uuid:estimate_id>/", reports.report, name="estimate"),
    *(
        path(f"{noun}s/<uuid:{noun}_id>/{view.__name__}/", view, name=f"{view.__name__}-{noun}")
        for noun in ("project", "estimate")
        for view in (changes.rename, changes.copy, changes.delete, changes.restore)
    ),
    path("projects/<uuid:project_id>/purge/", storage.purge_project, name="purge-project"),
    path("estimates/<uuid:estimate_id>/purge/", storage.purge_estimate, name="purge-estimate"),
    path("storage/", storage.overview, name="storage"),
    path("storage/drafts/", storage.discard_drafts, name="discard-drafts"),
    path("estimates/<uuid:estimate_id>/results/", revisions.history, name="estimate-history"),
    path("estimates/<uuid:estimate_id>/results/<int:number>/", revisions.earlier_report, name="earlier-report"),
    path("estimates/<uuid:estimate_id>/results/<int:number>/restore/", revisions.restore, name="restore-revision"),
    path("estimates/<uuid:estimate_id>/recompute/", recomputing.recompute, name="recompute"),
    path("s/<slug:token>/", sharing.shared, name="shared"),
    path("s/<slug:token>/<int:place>/", sharing.shared, name="shared"),
    *(path(page, sharing.example, name="example") for page in _EXAMPLES),
    path("projects/<uuid:project_id>/links/", sharing.links, name="links"),
    path("links/<uuid:share_id>/revoke/", sharing.revoke, name="revoke-link"),
    path("invitation/<slug:secret>/", joining.invitation, name="invitation"),
    path(_TEAM, members.team, name="team"),
    path(_TEAM + "leave/", members.leave, name="leave-project"),
    path(_TEAM + "invitations/<int:invitation_id>/withdraw/", members.withdraw, name="withdraw-invitation"),
    path(_TEAM + "<int:member_id>/role/", members.change_role, name="change-role"),
    path(_TEAM + "<int:member_id>/remove/", members.remove, name="remove-member"),
    path(_TEAM + "<int:member_id>/hand-over/", members.hand_over, name="hand-over"),
    path("editions/", reference, name="current-reference"),
    path("editions/<slug:digest>/", reference, name="edition-reference"),
    # Beside the workbench's other pages, which cannot import estimates.
    path("admin/coefficients_admin/edition/<int:number>/impact/", impact_page.preview, name="edition-impact"),
    path("estimates/<uuid:estimate_id>/edition/", moving.move, name="move-estimate"),
    path("batches/", batches.upload, name="batches"),
    path("batches/template.<slug:ending>", batches.template, name="batch-template"),
    path("batches/<uuid:batch_id>/", batches.show, name="batch"),
    path("batches/<uuid:batch_id>/step/", batches.step, name="batch-step"),
    path("batches/<uuid:batch_id>/results.<slug:ending>", batches.download, name="batch-results"),
    path("batches/<uuid:batch_id>/add/", batches.add, name="batch-add"),
    path("projects/import/", transfer.import_file, name="import-project"),
    path("projects/<uuid:project_id>/export/", transfer.export, name="export-project"),
    path("projects/<uuid:project_id>/title-page/", keep_title_page, name="keep-title-page"),
    # A report's files lie under the address of its page, which is how one menu serves every page.
    *(
        route
        for page, view in (
            ("estimates/<uuid:estimate_id>/", downloads.estimate),
            ("estimates/<uuid:estimate_id>/results/<int:number>/", downloads.estimate),
            ("projects/<uuid:project_id>/compare/", downloads.comparison),
            ("new/report/", downloads.visitor),
            ("s/<slug:token>/", downloads.shared),
            ("s/<slug:token>/<int:place>/", downloads.shared),
            *((page, downloads.example) for page in _EXAMPLES),
        )
        for route in (
            path(f"{page}report.<extension:extension>", view, name=f"download-{view.__name__}"),
            path(f"{page}download", view, {"extension": ""}, name=f"download-{view.__name__}-options"),
        )
    ),
]
