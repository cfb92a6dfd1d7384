"""A methodologist's evidence, from a table of simulated projects to values in a draft."""

import io
import json
import math
import re

import numpy as np
import pytest
from django.urls import reverse

from coefficients_admin import services
from coefficients_admin.models import AuditEntry, CurrentEdition
from coefficients_admin.roles import set_methodologist
from coefficients_admin.selectors import current_edition
from estimates.kinds.program.past_projects import entries_of
from estimates.models import PastProject
from reliability.cli import main
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.program.evidence import calibrated
from reliability.engine.program.methods import EMPIRICAL
from reliability.engine.program.study import Study
from reliability.engine.program.track_record import root_mean_square
from reliability.reading.observations import observations, read_grouped
from tests.coefficients_admin.workbench import TESTER
from tests.forms import choose
from tests.pages import charts_of, text_of, value_of

# The empirical method's density for management systems, and the team table's values.
DENSITY, TEAMS = 0.004, {"junior": 1.3, "senior": 0.7}
# Within 2.5 standard errors of 0.15 · √(2 / 30) in log10.
A_HALF = pytest.approx(0.5, rel=0.25)


def simulated(count=60, seed=0, junior=1.0):
    """Static analysis halves the faults, and the linter goes with it. `junior` is how far that row is off."""
    rng = np.random.default_rng(seed)
    lines = ["name,area,lines,team,faults,Static analysis,Linter,Coffee,Office"]
    for place in range(count):
        analysed, team = place % 2, "junior" if place % 3 else "senior"
        truth = DENSITY * 50_000 * TEAMS[team] * (0.5 if analysed else 1) * (junior if team == "junior" else 1)
        answers = [["no", "Нет"][place % 4 // 2] if not analysed else "Yes", ["off", "on"][analysed]]
        cells = [f"P{place}", "management", 50_000, team, round(truth * 10 ** rng.normal(0, 0.15)), *answers]
        lines.append(",".join(map(str, [*cells, rng.choice(["tea", "coffee"]), "Minsk"])))
    return "\n".join(lines)


@pytest.fixture
def bench(make_user, client_of):
    set_methodologist(user := make_user("maria"), True)
    return client_of(user)


@pytest.fixture
def draft(db):
    return services.copy_to_draft(edition=CurrentEdition.objects.get().edition, name="Ours", by=TESTER)


@pytest.fixture
def url(draft):
    return reverse("edition-evidence", args=[draft.pk])


def take(bench, url, column, page=None):
    page = page or bench.get(url)
    return bench.post(url, {"take": column, **{name: value_of(page, name) for name in ("seen", "mark")}}, follow=True)


def test_each_column_gets_its_verdict(bench, url):
    text = text_of(bench.post(url, {"pasted": simulated()}, follow=True))

    for verdict in ("Static analysis Helps", "Coffee Does not help", "Office One answer only", "experience Helps"):
        assert verdict in text
    assert float(re.search(r"yes 30 1 ([\d.]+)", text)[1]) ** 2 == A_HALF
    assert "The present values hold" in text
    assert "“Static analysis” and “Linter” tell the same story" in text
    assert "association, not cause" in text


def test_one_click_makes_a_measured_question_and_the_draft_is_better(bench, url, draft):
    bench.post(url, {"pasted": simulated()})

    text = text_of(take(bench, url, ":Static analysis"))

    rows = draft.content().table("factor.static_analysis")
    assert rows["yes"].value / rows["no"].value == A_HALF
    assert (rows["yes"].status, rows["yes"].label_ru) == ("measured", "да")
    assert "60 of our finished projects" in rows["yes"].source
    assert AuditEntry.objects.first().reason == "Static analysis"
    assert text.count("The draft is better") == 2
    # What the linter seemed to explain is now explained.
    assert "Linter Does not help" in text
    assert "Static analysis Helps" in text
    assert services.publish(draft=draft, note="Our data", by=TESTER).is_published


def test_a_built_in_row_moves_towards_the_data_once(bench, url, draft):
    bench.post(url, {"pasted": simulated(junior=3)})
    first_tab = bench.get(url)

    take(bench, url, "team:team", first_tab)
    rows = draft.content().table("team")
    refused = take(bench, url, "team:team", first_tab)

    # Two projects in three have juniors, and the mean prediction stays.
    expected = (1.3 * 3 ** (1 / 3), 0.7 / 3 ** (2 / 3))
    assert (rows["junior"].value, rows["senior"].value) == pytest.approx(expected, rel=0.15)
    assert "have changed since that page was shown" in text_of(refused)
    assert draft.content().table("team") == rows


def test_values_fitted_on_noise_are_not_scored_in_sample(bench, url, draft):
    rng = np.random.default_rng(1)
    teams = np.tile(list(bundled_edition().table("team")), 10)
    rows = (f"50000,{team},{round(300 * 10 ** rng.normal(0, 0.3))}" for team in teams)
    bench.post(url, {"pasted": (text := "\n".join(["lines,team,faults", *rows]))})
    mark = value_of(bench.get(url), "mark")
    take(bench, url, "team:team")

    def study(edition, mark=""):
        return Study(observations(read_grouped(text, edition, ".")[1]), edition, EMPIRICAL, mark, [bundled_edition()])

    groups = np.zeros(len(teams), int)
    in_sample = root_mean_square(calibrated(study(draft.content()).errors, groups))
    _alone, left_out = study(draft.content(), mark).against(study(bundled_edition()))
    assert left_out.draft > in_sample * 1.02
    saved_anew = text.replace("50000", "50k")
    for page in (bench.get(url), bench.post(url, {"pasted": saved_anew}, follow=True)):
        scores = re.search(r"Calibrated on the other projects ×\S+ ×(\S+)", text_of(page))
        assert float(scores[1]) == pytest.approx(10**left_out.draft, abs=0.006)


def test_bad_rows_are_named_and_a_useless_table_replaces_nothing(bench, url):
    bench.post(url, {"pasted": simulated() + "\nBad,management,many,junior,3"})

    page = bench.post(url, {"pasted": "lines,failures,hours\n900,1,5"})

    assert "Row 62, column C (lines)" in text_of(page)
    assert "No row has a fault count" in text_of(page)
    assert "900,1,5" in page.text


def test_nobody_else_sees_the_table(bench, url, make_user, client_of):
    bench.post(url, {"pasted": simulated()})
    set_methodologist(colleague := make_user("pavel"), True)

    assert "Coffee" not in client_of(colleague).get(url).text
    assert "Coffee" not in bench.post(url, {"forget": ""}, follow=True).text


@pytest.fixture
def track_record(owner_client):
    preview = owner_client.post(reverse("import-past"), {"pasted": simulated(20)}, follow=True)
    assert "Kept as your own columns, which change no prediction: Static analysis, Linter" in text_of(preview)
    choose(owner_client, preview)


def test_a_track_record_colours_its_chart_by_a_column(track_record, owner_client):
    (chart,) = charts_of(owner_client.get(reverse("history"), {"colour": "Static analysis"}))

    points = chart["data"][0]
    pairs = set(zip(points["marker"]["color"], (text.split("<")[1] for text in points["hovertext"]), strict=True))
    assert sorted(answer for _colour, answer in pairs) == ["b>no", "b>yes"]
    assert len({colour for colour, _answer in pairs}) == 2


def test_a_records_form_keeps_and_changes_its_columns(track_record, owner_client):
    record = PastProject.objects.get(entry__program__name="P1")
    url = reverse("edit-past", args=[record.pk])
    form = {"name": "P1", "lines": "900", "faults": "5", "tag.Linter": "off"}

    owner_client.post(url, form | {"tag.Office": value_of(owner_client.get(url), "tag.Office")})

    record.refresh_from_db()
    assert record.tags == {"Linter": "off", "Office": "Minsk"}
    assert "Minsk" not in json.dumps(entries_of([record], current_edition()))


def test_a_second_tab_does_not_silently_undo_a_correction(track_record, owner_client):
    record = PastProject.objects.get(entry__program__name="P1")
    url = reverse("edit-past", args=[record.pk])
    form = {"name": "P1", "lines": "900", "seen": value_of(owner_client.get(url), "seen")}
    owner_client.post(url, form | {"faults": "5"})

    asked = owner_client.post(url, form | {"faults": "7"})
    record.refresh_from_db()
    assert ("changed after you opened it" in text_of(asked), record.entry["faults"]) == (True, 5)

    owner_client.post(url, form | {"faults": "7", "seen": value_of(asked, "seen")})
    record.refresh_from_db()
    assert record.entry["faults"] == 7


@pytest.mark.parametrize(("ending", "language"), [("csv", "ru"), ("xlsx", "en")])
def test_the_workbench_reads_an_exported_track_record_and_only_that(
    track_record, owner_client, bench, url, ending, language
):
    assert "Linter" not in bench.get(url).text
    exported = owner_client.get(reverse("export-past", args=[ending]), headers={"accept-language": language})

    def tables(form):
        return re.findall(r"<table.*?</table>", bench.post(url, form, follow=True).text, re.S)

    from_file = tables({"file": io.BytesIO(exported.content)})
    assert sorted(from_file) == sorted(tables({"pasted": simulated(20)}))
    assert len(from_file) == 4


def test_the_command_gives_the_same_evidence(tmp_path, capsys):
    (tmp_path / "ours.csv").write_text(simulated(), encoding="utf-8")

    assert main(["validate", str(tmp_path / "ours.csv"), "--method", "empirical", "--json"]) == 0

    result = json.loads(capsys.readouterr().out)
    found = {one["column"]: one for one in result["evidence"]}
    assert {name for name, one in found.items() if one["verdict"] == "helps"} == {"Static analysis", "Linter", "team"}
    assert found["Linter"]["error_with"] == pytest.approx(0.15, rel=0.2)
    assert found["Linter"]["error_without"] == pytest.approx(math.hypot(0.15, math.log10(2) / 2), rel=0.2)
    assert result["same_story"] == [["Static analysis", "Linter"]]


def evidence_of(text, edition):
    study = Study(observations(read_grouped(text, edition, ".")[1]), edition, EMPIRICAL)
    return {one.question.table or one.question.name: one for one in study.evidence}


def test_a_column_still_matters_once_the_edition_has_its_values(bench, url, draft):
    bench.post(url, {"pasted": simulated(14, seed=1)})
    take(bench, url, ":Static analysis")

    text = text_of(bench.post(url, {"pasted": simulated(40)}, follow=True))

    assert "Static analysis Helps" in text
    found = evidence_of(simulated(40), draft.content())["factor.static_analysis"]
    assert found.new_values.verdict != "helps"
    assert found.finding.error_without == pytest.approx(math.hypot(0.15, math.log10(2) / 2), rel=0.2)


def test_a_table_that_is_right_matters_and_needs_no_new_values():
    right, wrong = (evidence_of(simulated(120, junior=off), bundled_edition())["team"] for off in (1, 0.7 / 1.3))

    assert (right.finding.verdict, right.new_values.verdict) == ("helps", "does_not_help")
    assert (wrong.finding.verdict, wrong.new_values.verdict) == ("does_not_help", "helps")


@pytest.mark.parametrize(("common", "rare"), [("always", "never"), ("yes", "no")])
def test_taken_values_keep_the_mean_prediction(bench, url, draft, common, rare):
    # The tables are right on average, and three projects in four have a third of the others' faults.
    truth, rng = {common: 3**-0.25, rare: 3**0.75}, np.random.default_rng(0)
    answers = [common, common, common, rare] * 10
    rows = (f"management,50000,{round(200 * truth[one] * 10 ** rng.normal(0, 0.1))},{one}" for one in answers)
    bench.post(url, {"pasted": "\n".join(["area,lines,faults,Reviews", *rows])})

    text = text_of(take(bench, url, ":Reviews"))

    values = {key: row.value for key, row in draft.content().table("factor.reviews").items()}
    assert values == pytest.approx(truth, rel=0.15)
    assert math.prod(values[one] for one in answers) ** (1 / 40) == pytest.approx(1, abs=0.005)
    assert text.count("The draft is better") == 2
