"""Each export holds two bugs, of 2 and 13 March, of which the first is closed, a duplicate, and some other work."""

import json

import pytest

from tests.reading.failure_logs.logs import aside, asked, places, read, saved_from, table

DAYS = (2, 13, 14, 20)


def export(header, line, date, *rows, separator=","):
    """Fills each row into `line`, whose {created} and {closed} are written as `date`."""
    lines = [
        line.format(*row, n=n, created=date.format(day), closed=date.format(15) if n in (1, 3) else "")
        for n, (row, day) in enumerate(zip(rows, DAYS, strict=True), 1)
    ]
    return "\n".join([header, *lines]).replace("|", separator)


def as_json(made, wrapper=""):
    kinds = (("bug", "closed"), ("bug", "open"), ("duplicate", "closed"), ("other", "open"))
    items = [made(n, f"2026-03-{DAYS[n - 1]:02}T12:00:00Z", *kind) for n, kind in enumerate(kinds, 1)]
    return json.dumps({wrapper: items} if wrapper else items)


def closed_at(state):
    return "2026-03-15T12:00:00Z" if state == "closed" else None


def labels(kind):
    return {"bug": ["ui", "type: bug"], "duplicate": ["type: bug", "duplicate"], "other": ["ui", "enhancement"]}[kind]


def redmine(header, date, bug, other, closed, new, rejected, separator=";"):
    rows = ((bug, closed), (bug, new), (bug, rejected), (other, new))
    return export(header, "{n}|{0}|{1}|High|Gauge {n} sticks|{created}|{closed}", date, *rows, separator=separator)


def jira(header, date, bug, other, done, duplicate):
    rows = ((bug, done, done), (bug, "QA", ""), (bug, done, duplicate), (other, "QA", ""))
    return export(header, "Gauge {n} sticks|K-{n}|1000{n}|{0}|{1}|High|{2}|{created}|{closed}", date, *rows)


EXPORTS = {
    "jira": jira(
        "Summary|Issue key|Issue id|Issue Type|Status|Priority|Resolution|Created|Resolved",
        *("{:02}/Mar/26 12:00 PM", "Bug", "Story", "Done", "Cannot Reproduce"),
    ),
    "jira-ru": jira(
        "Тема|Ключ проблемы|Идентификатор проблемы|Тип задачи|Статус|Приоритет|Решение|Создано|Дата решения",
        *("{:02}/мар/26 12:00 ПП", "Ошибка", "История", "Готово", "Дубликат"),
    ),
    "jira-de": jira(
        "Zusammenfassung|Vorgangsschlüssel|Vorgangs-ID|Vorgangstyp|Status|Priorität|Lösung|Erstellt|Erledigt",
        *("{:02}.03.2026 12:00", "Bug", "Aufgabe", "Fertig", "Duplikat"),
    ),
    "jira-fr": jira(
        "Résumé|Clé de ticket|ID de ticket|Type de ticket|État|Priorité|Résolution|Création|Résolue",
        *("{:02}/mars/26 12:00 PM", "Bug", "Tâche", "Terminé(e)", "Doublon"),
    ),
    "jira-pt": jira(
        "Resumo|Chave da item|ID da item|Tipo de item|Status|Prioridade|Resolução|Criado|Resolvido",
        *("{:02}/mar/26 12:00 PM", "Bug", "Tarefa", "Concluído", "Duplicado"),
    ),
    "jira-pl": jira(
        "Podsumowanie|Klucz zgłoszenia|Id. zgłoszenia|Typ zgłoszenia|Status|Priorytet|Rozwiązanie|Utworzono|Rozwiązane",
        *("{:02}/mar/26 12:00 PM", "Błąd w programie", "Epik", "Gotowe", "Duplikat"),
    ),
    "jira-api": as_json(
        lambda n, created, kind, state: {
            "id": str(10000 + n),
            "key": f"K-{n}",
            "fields": {
                "issuetype": {"name": "Story" if kind == "other" else "Bug"},
                "resolution": {"name": "Duplicate" if kind == "duplicate" else "Done"} if state == "closed" else None,
                "created": created.replace("12:00:00Z", "15:00:00.000+0300"),
                "resolutiondate": closed_at(state),
            },
        },
        "issues",
    ),
    "gitlab": export(
        "ID|IID|Title|Type|State|Labels|Author|Created At (UTC)|Closed At (UTC)|Start Date|Weight",
        '90{n}|{n}|Gauge {n} sticks|Issue|{0}|"{1}"|Some One|{created}|{closed}|2026-04-01|3',
        "2026-03-{:02} 12:00:00",
        *(("Closed", "type::bug, ui"), ("Open", "type::bug"), ("Closed", "type::bug, Duplicate"), ("Open", "ui")),
    ),
    "gh": as_json(
        lambda n, created, kind, state: {
            "closedAt": closed_at(state) or "0001-01-01T00:00:00Z",
            "createdAt": created,
            "labels": [{"id": "LA_1", "name": "enhancement" if kind == "other" else "🐛 Bug"}],
            "number": n,
            "stateReason": {"duplicate": "DUPLICATE"}.get(kind, "COMPLETED") if state == "closed" else "",
        }
    ),
    "github-api": as_json(
        lambda n, created, kind, state: (
            {
                "id": 7000 + n,
                "number": n,
                "user": {"login": "someone", "type": "User"},
                "labels": [{"name": name} for name in labels("bug" if kind == "other" else kind)],
                "state": state,
                "milestone": {"title": "2.0", "state": "open", "created_at": "2026-01-01T00:00:00Z"},
                "comments": 3,
                "created_at": created,
                "closed_at": closed_at(state),
            }
            | ({"pull_request": {"url": "https://example.org/pulls/4"}} if kind == "other" else {})
        )
    ),
    "azure": export(
        "ID|Work Item Type|Title|Assigned To|State|Reason|Severity|Created Date|Changed Date|Closed Date",
        '"{n}"|"{0}"|"Gauge {n}"|"Some One <one@example.org>"|"{1}"|"{2}"|"2 - High"|"{created}"|"4/1/2026"|"{closed}"',
        "3/{}/2026 12:00:00 PM",
        *(
            ("Bug", "Closed", "Verified"),
            ("Bug", "New", "New"),
            ("Bug", "Closed", "As Designed"),
            ("Task", "New", "New"),
        ),
    ),
    "youtrack": export(
        "Issue Id|Project|Tags|Summary|Reporter|Created|Resolved|Priority|Type|State|Votes",
        'K-{n}|Kiln||Gauge {n} sticks|someone|"{created}"|"{closed}"|Major|{0}|{1}|0',
        "Monday, March {}, 2026 12:00:00 PM UTC",
        *(("Bug", "Fixed"), ("Exception", "To be discussed"), ("Bug", "Can't Reproduce"), ("Feature", "Submitted")),
    ),
    "youtrack-ru": export(
        "ID задачи|Проект|Теги|Заголовок|Заявитель|Создана|Завершенная|Тип|Состояние|Голоса",
        "K-{n}|Kiln|Звезда|Датчик {n} залипает|someone|{created}|{closed}|{0}|{1}|0",
        "{} Mar 2026 12:00",
        *(("Ошибка", "Исправлена"), ("Ошибка", "Открыта"), ("Ошибка", "Дубликат"), ("Задание", "Открыта")),
    ),
    "youtrack-api": as_json(
        lambda n, created, kind, state: {
            "idReadable": f"K-{n}",
            "created": created,
            "resolved": closed_at(state),
            "customFields": [
                {"name": "Type", "value": {"name": "Task" if kind == "other" else "Bug"}},
                {"name": "State", "value": {"name": "Duplicate" if kind == "duplicate" else state}},
                {"name": "Fix versions", "value": []},
            ],
        }
    ),
    "gitlab-api": as_json(
        lambda n, created, kind, state: {
            "iid": n,
            "state": state,
            "created_at": created,
            "closed_at": closed_at(state),
            "labels": ["Issue-Feature" if kind == "other" else "Issue-Bug"],
            "_links": {"closed_as_duplicate_of": "https://example.org/issues/1" if kind == "duplicate" else None},
        }
    ),
    "redmine": redmine(
        "#|Tracker|Status|Priority|Subject|Created|Closed",
        *("03/{:02}/2026 12:00 PM", "Bug", "Feature", "Closed", "New", "Rejected", ","),
    ),
    "redmine-ru": redmine(
        "#|Трекер|Статус|Приоритет|Тема|Создано|Закрыта",
        *("{:02}.03.2026 12:00", "Ошибка", "Улучшение", "Закрыта", "Новая", "Отклонена"),
    ),
    "redmine-de": redmine(
        "#|Tracker|Status|Priorität|Thema|Angelegt|Geschlossen am",
        *("{:02}.03.2026 12:00", "Fehler", "Feature", "Erledigt", "Neu", "Abgewiesen"),
    ).encode("latin-1"),
    "redmine-es": redmine(
        "#|Tipo|Estado|Prioridad|Asunto|Creado|Cerrada",
        *("2026-03-{:02} 12:00", "Errores", "Tareas", "Cerrada", "Nueva", "Rechazada"),
    ),
    "redmine-ja": redmine(
        "#|トラッカー|ステータス|優先度|題名|作成日|終了日",
        *("2026/03/{:02} 12:00", "バグ", "機能", "終了", "新規", "却下", ","),
    ),
    "bugzilla": export(
        'bug_id|"bug_severity"|"priority"|"bug_status"|"resolution"|"short_desc"|"opendate"|"cf_last_resolved"',
        '{n}|"{0}"|"--"|"{1}"|"{2}"|"Gauge {n} sticks"|"{created}"|"{closed}"',
        "2026-03-{:02} 12:00:00",
        ("major", "RESOLVED", "WONTFIX"),
        ("minor", "NEW", " ---"),
        ("major", "RESOLVED", "WORKSFORME"),
        ("enhancement", "NEW", " ---"),
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_a_trackers_export_reads_at_once(name):
    log = read(EXPORTS[name])

    assert (log.problems, log.open_questions) == ((), [])
    assert (log.fields["failures"], log.fields["start"], log.fields["observed"]) == ([0.5, 11.5], "2026-03-02", 19)
    first, second = log.fields["reports"]
    assert (first["closed"], second["open"]) == ("2026-03-15", True)
    assert first["key"] != second["key"]
    assert sorted(aside(log)) == [4, 5]


def dated(header, *rows):
    return table(f"Key,Created,{header}", *((f"K-{n}", f"2026-03-{n:02}", row) for n, row in enumerate(rows, 2)))


@pytest.mark.parametrize(
    ("header", "rows", "left_out"),
    [
        ("Labels", ("bug", "confirmed-bug", "bug report", "type_bug", "not-a-bug", "ui"), [6, 7]),
        ("Labels", ("regression", "", "ui"), []),
        ("Keywords", ("crash", "", "documentation"), []),
        ("Type", ("Crash", "Exception", "Incident"), []),
        ("Type", ("Error", "Historia", "Épica"), [3, 4]),
        ("Type,Labels", ("Bug,", ",bug", ",ui", "Feature,bug"), [4, 5]),
        ("Type,Labels", ("Task,bug", "Task,", "Story,bug"), [3]),
        ("Category", ("Bug", "Feature request", "Bug"), [3]),
        ("cf_kind", ("Defect", "Feature", "Defect"), [3]),
        ("Status", ("Passed", "Failed", "Passed"), [2, 4]),
        ("Component", ("Crash", "Documentation", "Kiln", "Gauge", "Door"), []),
        ("Type,Custom field (Triage)", ("Bug,Valid", "Bug,Duplicate", "Bug,Valid"), [3]),
        ("Type,Custom field (Approval)", ("Bug,Declined", "Bug,Approved", "Bug,Approved"), []),
    ],
)
def test_bugs_are_told_from_other_rows_by_whatever_says_so(header, rows, left_out):
    log = read(dated(header, *rows))

    assert sorted(aside(log)) == left_out
    assert len(log.fields["failures"]) == len(rows) - len(left_out)


def test_types_of_unknown_meaning_are_asked_about():
    source = dated("Type", "Crash", "Hang", "Research")

    assert asked(read(source)) == ["types"]
    assert len(read(source, types="as-ticked").fields["failures"]) == 3
    assert len(read(source, ticks={"Type": {"Crash": True, "Hang": True, "Research": False}}).fields["failures"]) == 2


def test_a_short_year_that_may_come_first_is_asked_about_and_remembered():
    source = table("Key,Created", *((f"K-{day}", f"26/03/{day:02} 12:00") for day in (2, 5, 14, 20)))

    assert asked(read(source)) == ["order"]
    saved = saved_from(source, order="year-first")
    assert (saved["start"], saved["failures"]) == ("2026-03-02", [0.5, 3.5, 12.5, 18.5])
    assert read("Key,Created\nK-24,26/03/24 12:00", saved=saved).fields["failures"][-1] == 22.5


def test_dates_that_span_a_few_years_are_not_taken_for_those():
    assert read("Key,Created\nK-1,26/03/24\nK-2,26/04/25\nK-3,14/01/26").fields["start"] == "2024-03-26"


@pytest.mark.parametrize(("size", "status", "note"), [(20, "Open", "all_open"), (1000, "Done", "export_may_be_cut")])
def test_an_export_that_may_lack_reports_is_said_to(size, status, note):
    def notes(count):
        rows = ((f"K-{n}", status, "2026-03-02") for n in range(count))
        return [one.code for one in read(table("Key,Status,Created", *rows)).notes]

    assert (notes(size), notes(size - 1)) == ([note], [])


def test_the_earliest_full_column_of_moments_is_proposed_as_that_of_creation():
    rows = [(f"2026-04-0{n} 09:30", "2026-03-01", f"2026-03-0{n} 12:00") for n in (2, 3)]

    assert read(table("Muokattu,Alku,Luotu", *rows)).provisional["start"] == "2026-03-02"


def test_an_export_in_an_unknown_language_is_asked_about():
    source = "Yhteenveto,Luotu,Äänet\nMittari 1 jumittuu,2.3.2026 12:00,0\nMittari 2 jumittuu,13.3.2026 12:00,1"

    assert asked(read(source)) == ["count", "time"]
    assert read(source, time="Luotu", count="none").fields["failures"] == [0.5, 11.5]


@pytest.mark.parametrize("heading", ["Updated", "Resolved", "Due date", "Start date"])
def test_no_other_date_is_taken_for_that_of_the_failure(heading):
    log = read(f"Issue key,Issue Type,{heading},Story Points\nK-1,Bug,2026-03-02,3\nK-2,Bug,2026-03-04,5")

    assert asked(log) == ["time"]


def test_an_export_with_no_bugs_ticks_nothing():
    log = read("Issue Type,Created\nEpic,2026-03-02\nSub-task,2026-03-03")

    assert (places(log), aside(log)) == ([("no_rows_count", None, None)], {2: "Epic", 3: "Sub-task"})


def test_overlapping_pages_and_a_footer_are_set_aside():
    rows = [("K-1", "Bug", "2026-03-02"), ("K-2", "Bug", "2026-03-03"), ("K-2", "Bug", "2026-03-03")]
    log = read(table("Key,Type,Created", *rows, ("Generated by Jira 9.4", "", "")))

    assert (log.fields["failures"], aside(log)) == ([0.5, 1.5], {4: "repeated", 5: "undated"})


@pytest.mark.parametrize(
    ("created", "closed", "expected"),
    [
        ("", "", ("empty", 3, "C")),
        ("2062-03-04", "", ("day_to_come", 3, "C")),
        ("2026-03-04", "2026-03-03", ("closed_before_opened", 3, "D")),
    ],
)
def test_a_report_with_a_wrong_date_is_refused_at_its_cell(created, closed, expected):
    source = table("Key,Type,Created,Resolved", ("K-1", "Bug", "2026-03-02", ""), ("K-2", "Bug", created, closed))

    assert places(read(source)) == [expected]


def test_a_label_gives_the_priority_and_the_user_says_which_statuses_are_closed():
    source = 'Labels,State,Created\n"bug,priority::high",Shipped,2026-03-02\nbug,Open,2026-03-03'

    assert [one["open"] for one in read(source).fields["reports"]] == [True, True]
    assert read(source, ticks={"closing:State": {"Shipped": True}}).fields["reports"] == [
        {"at": 0.5, "priority": "priority::high", "open": False},
        {"at": 1.5, "open": True},
    ]
