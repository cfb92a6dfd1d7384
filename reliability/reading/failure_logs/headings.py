"""Tells from a heading what a column of a failure log holds.

The trackers' headings are those of Jira, GitLab, GitHub, Azure DevOps, YouTrack, Redmine and Bugzilla.
"""

import re
from enum import Enum, auto

from reliability.reading.table_cells import Cell, Key, cell_text, folded


class Meaning(Enum):
    NONE = auto()
    CREATED = auto()
    DATE = auto()
    # The start and end of an incident or a period. An end may also be a time since testing began.
    START = auto()
    END = auto()
    LENGTH = auto()
    DOWNTIME = auto()
    CLOSED = auto()
    # A date of change or a deadline, which says nothing of when a failure came.
    OTHER_DATE = auto()
    SINCE_START = auto()
    GAP = auto()
    # Either of those two.
    TIME = auto()
    PERIOD = auto()
    COUNT = auto()
    TOTAL = auto()
    # Either of those two.
    FAILURES = auto()
    # Rsrat counts the failures inside a row's time, and marks whether one ends it.
    FAULT = auto()
    INDICATOR = auto()
    ROW_NUMBER = auto()
    KEY = auto()
    TYPE = auto()
    LABELS = auto()
    PRIORITY = auto()
    RESOLUTION = auto()
    STATUS = auto()
    # A component, a version or the like, by which rows may be chosen.
    GROUP = auto()
    PULL_REQUEST = auto()
    # The report that this one duplicates.
    ORIGINAL = auto()
    # Free text, or people.
    TEXT = auto()


DATES = (Meaning.CREATED, Meaning.DATE, Meaning.START, Meaning.END, Meaning.CLOSED, Meaning.OTHER_DATE)
TIMES = (Meaning.SINCE_START, Meaning.END, Meaning.GAP, Meaning.LENGTH, Meaning.TIME)
LENGTHS = (Meaning.DOWNTIME, Meaning.LENGTH)
COUNTS = (Meaning.COUNT, Meaning.FAULT, Meaning.FAILURES, Meaning.TOTAL)
CATEGORIES = (Meaning.TYPE, Meaning.LABELS, Meaning.PRIORITY, Meaning.RESOLUTION, Meaning.STATUS, Meaning.GROUP)

_FAILURES = "failures, faults, bugs, defects, errors, crashes, incidents"
_OF_FAILURES = "отказов, ошибок, дефектов, сбоев, багов, инцидентов"
# Where a file has several headings of one meaning, the one that is listed earlier is preferred.
_HEADINGS = {
    Meaning.CREATED: """created, created at, created on, created date, date created, creation date, creation time,
        creation ts, created time, opendate, submit date,
        opened, opened at, open date, reported, reported at, reported on, date reported, submitted,
        date submitted, создано, создан, создана, дата создания, время создания, дата регистрации, зарегистрировано,
        створено, erstellt, angelegt, création, créé, creada, creado, criado, criado em, creato, utworzono,
        data utworzenia, 作成日, 创建于, 创建日期""",
    Meaning.DATE: """date, timestamp, datetime, date time, failure date, incident date, date found, found on, detected,
        detected at, occurred, occurred at, дата, дата и время, дата отказа, дата инцидента, дата обнаружения,
        обнаружено""",
    Meaning.START: """start, started, started at, start time, start date, begin, began, from, outage start,
        incident start, impact start, начало, дата начала, время начала, дата и время начала, начало простоя,
        начало инцидента, начата""",
    Meaning.END: """end, ended, ended at, end time, end date, period end, week ending, to, restored, restored at,
        recovered, outage end, incident end, impact end, конец, окончание, дата окончания, время окончания,
        конец периода, конец простоя, окончание простоя, восстановлено, дата и время окончания,
        дата и время восстановления""",
    Meaning.DOWNTIME: """downtime, outage minutes, downtime minutes, downtime hours, outage duration, простой,
        время простоя, длительность простоя""",
    Meaning.LENGTH: """duration, duration minutes, duration hours, duration seconds, length, длительность,
        продолжительность""",
    Meaning.CLOSED: """resolved, resolved at, resolved on, resolved date, resolution date, date resolved, closed,
        closed at, closed on, closed date, date closed, last resolved, cf last resolved, fixed, fixed on, date fixed,
        resolved time, closed time, завершенная, завершённая,
        дата решения, решено, решена, завершена, закрыта, закрыто, дата закрытия, дата исправления, устранено, закрито,
        erledigt, gelöst, geschlossen am, résolue, résolu, fermé, resuelta, cerrada, resolvido, concluído, risolto,
        chiuso, rozwiązane, data zamknięcia, 解決日, 終了日, 已解决, 结束日期""",
    Meaning.OTHER_DATE: """updated, updated at, updated on, last updated, changed, changed date, last changed,
        last change time, delta ts, modified, last modified, date modified, last viewed, state change date,
        status category changed, activated date, due, due date, deadline, target date, обновлено, обновлена, изменено,
        дата изменения, дата обновления, срок, срок исполнения, срок завершения, дата выполнения, оновлено,
        aktualisiert, abgabedatum, fälligkeitsdatum, mise à jour, mis à jour, echéance, date d'échéance,
        fecha de vencimiento, actualizado, actualizada, fecha fin, alterado em, atualizado, data prevista, aggiornato,
        scadenza, zaktualizowano, data modyfikacji, data oddania, 更新日, 期日, 更新于, 计划完成日期""",
    Meaning.SINCE_START: """ft, t, failure time, failure times, time of failure, cumulative time, cumulative hours,
        total hours, elapsed, elapsed time, time since start, время отказа, момент отказа, время от начала,
        суммарная наработка, накопленное время""",
    Meaning.GAP: """if, gap, gaps, tbf, time between failures, hours between failures, interfailure time,
        interfailure times, time since last failure, время между отказами, интервал между отказами,
        наработка между отказами, промежуток""",
    Meaning.TIME: """time, times, hours, test hours, testing hours, hours tested, test time, execution time, cpu time,
        interval, minutes, seconds, days, runs, test runs, requests, время, часы, часов, часы тестирования,
        часов тестирования, время тестирования, наработка, интервал, минуты, секунды, дни, прогоны, запросы""",
    Meaning.PERIOD: """week, weeks, week of, week starting, week beginning, week commencing, week number, week no, wk,
        day, test day, month, period, sprint, iteration, неделя, номер недели, № недели, день, месяц, период, спринт,
        итерация""",
    Meaning.COUNT: "fc, failure count, bug count, defect count, за период",
    Meaning.TOTAL: "cfc, cumulative, cumulative count, running total, нарастающим итогом, накопленный итог",
    Meaning.FAILURES: f"""{_FAILURES}, {_OF_FAILURES}, count, found, failed, total,
        отказы, ошибки, дефекты, сбои, баги,
        инциденты, найдено, количество""",
    Meaning.FAULT: "fault",
    Meaning.INDICATOR: "indicator",
    Meaning.ROW_NUMBER: "fn, №, n, failure, failure number, номер, № п/п, номер отказа",
    Meaning.KEY: """issue key, work item key, key, ключ проблемы, ключ задачи, ключ запроса, ключ, код,
        vorgangsschlüssel, clé de ticket, clé, clave de incidencia, clave, chave da item, chave do item, chave,
        課題キー, 问题关键字, iid, number, issue number, id readable, issue id, bug id, work item id, incident id,
        incident number, id задачи, идентификатор задачи, klucz zgłoszenia,
        id de ticket, id. zgłoszenia, #, id""",
    Meaning.TYPE: """issue type, work item type, work type, tracker, bug type, type, kind, тип задачи, тип запроса,
        тип проблемы, тип рабочего элемента, трекер, тип, координатор, vorgangstyp, typ, type de ticket,
        tipo de incidencia, tipo de item, tipo, typ zgłoszenia, typ zagadnienia, 課題タイプ, トラッカー, 问题类型,
        跟踪""",
    Meaning.LABELS: """labels, label, tags, keywords, метки, теги, stichwörter, étiquettes, etiquetas, etykiety, ラベル,
        标签""",
    Meaning.PRIORITY: """priority, приоритет, пріоритет, priorität, priorité, prioridad, prioridade, priorità,
        priorytet, 優先度, 优先级, severity, bug severity, серьёзность, важность, критичность, impact, urgency,
        влияние""",
    Meaning.RESOLUTION: """resolution, state reason, resolved reason, решение, резолюция, lösung, résolution,
        resolución, resolução, risoluzione, rozwiązanie, 解決状況, 解决结果""",
    Meaning.STATUS: """status, state, bug status, статус, состояние, statut, état, estado, situação, stato, ステータス,
        状态, status category, категория статуса, catégorie d'état, reason, причина""",
    Meaning.GROUP: """component, components, component/s, subsystem, module, category, product, project, project name,
        area path, iteration path, service, milestone, target milestone, version, affects version/s, affects versions,
        affected versions, fix version/s, fix versions, target version, outage, компонент, компоненты, подсистема,
        модуль, категория, проект, сервис, версия, затронуты версии, затронутые версии""",
    Meaning.PULL_REQUEST: "pull request, pull request url, pull request html url, is pull request",
    Meaning.ORIGINAL: "dupe of, duplicate of, duplicated issue, is duplicate, links closed as duplicate of",
}
_PHRASES: dict[Meaning, dict[str, tuple[str, ...]]] = {
    Meaning.COUNT: {_FAILURES: ("new {}",), _OF_FAILURES: ("новых {}",)},
    Meaning.FAILURES: {
        _FAILURES: ("{} found", "{} raised", "{} reported", "{} detected", "number of {}", "no of {}", "total {}"),
        _OF_FAILURES: ("найдено {}", "обнаружено {}", "число {}", "количество {}", "кол-во {}", "всего {}"),
    },
    Meaning.TOTAL: {
        _FAILURES: ("cumulative {}", "{} so far", "{} to date"),
        _OF_FAILURES: ("{} нарастающим итогом", "накоплено {}"),
    },
}
# Any heading with one of these words is taken for text or people.
_TEXT = re.compile(
    r"""(?<![^\W_])(?:summary|title|subject|description|body|comments?|notes?|steps|desc|attachment|name|author
    |assignees?|assigned|reporter|creator|owner|user(?:name)?|watchers?|voters?|participants|tester|developer|contact|by|cc
    |e?mail|login|тема|заголовок|название|описание|комментари\w+|примечани\w+|автор|исполнитель|назначена|создатель
    |ответственный|тестировщик|наблюдатели|фио|zusammenfassung|thema|beschreibung|autor|bearbeiter|zugewiesene?|résumé
    |sujet|auteur|rapporteur|assignée?|responsable|resumen|asunto|descripción|informador|asignad[oa]|resumo|título
    |responsável|relator|lead|manager|approvers?|chef|créateur|observateurs|creador|observadores|criador|líder
    |заявитель|osoba|osoby|twórca|lider|obserwujący|seguidores|ersteller|beobachter
    |руководитель|podsumowanie|temat|oggetto|autore|題名|要約|担当者|作成者|主题|概要|作者|经办人)(?![^\W_])""",
    re.VERBOSE | re.IGNORECASE,
)
_UNITS = Key(
    {
        "seconds": ("s", "sec", "secs", "second", "с", "сек", "секунды", "секунд"),
        "minutes": ("min", "mins", "minute", "мин", "минуты", "минут"),
        "hours": ("h", "hr", "hrs", "hour", "ч", "час", "часы", "часов"),
        "days": ("d", "day", "дн", "день", "дни", "дней", "сут", "сутки"),
        "weeks": ("wk", "week", "нед", "неделя", "недели"),
        "months": ("month", "мес", "месяц", "месяцы"),
        "runs": ("run", "прогоны", "прогонов"),
        "requests": ("запросы", "запросов"),
    }
)
_REMARK = re.compile(r"(?:\([^()]*\)|\[[^\[\]]*\]|\bUTC|, (\w+)\.?)$")
_OF_A_STATE = re.compile(r"[(\[](?:open|fixed|closed|resolved|remaining|откр|закр|исправл|остал)\w*[)\]]$", re.I)
# The trackers' APIs nest a field, as in "fields.issuetype.name" or "fields.System.State".
_NESTING = re.compile(
    r"^(?:(?:custom_?)?[fF]ields\.)?(?:System\.|Microsoft\.VSTS\.Common\.)?|\.name$|(?<=milestone)\.title$"
)
_CUSTOM_SEVERITY = re.compile(r".+\((severity|серь[её]зность|критичность)\)", re.IGNORECASE)
_MAX_HEADING = 200


def _names(meaning: Meaning) -> list[str]:
    phrases = _PHRASES.get(meaning, {}).items()
    listed = _HEADINGS[meaning].split(",")
    return listed + [form.format(word) for words, forms in phrases for word in words.split(",") for form in forms]


_KNOWN = {folded(name): (meaning, rank) for meaning in _HEADINGS for rank, name in enumerate(_names(meaning))}


def meaning_of(heading: Cell) -> tuple[Meaning, int]:
    """Returns a heading's meaning, and its rank among those of that meaning. A unit or a remark may follow it."""
    text = cell_text(heading)[:_MAX_HEADING]
    text = custom[1] if (custom := _CUSTOM_SEVERITY.fullmatch(text)) else _NESTING.sub("", text)
    # After a comma only a unit is a remark, or a line of two headings would pass for one.
    remark = _REMARK.search(text)
    bare = text[: remark.start()] if remark and (not remark[1] or _UNITS.find(remark[1])) else ""
    # "Bugs (open)" is not the count of those found.
    bare = "" if _OF_A_STATE.search(text) else bare
    unknown = Meaning.TEXT if _TEXT.search(text) else Meaning.NONE
    return _KNOWN.get(folded(text)) or _KNOWN.get(folded(bare)) or (unknown, 0)


class Headings(Key):
    """Finds the headings that a log can use, for the table reader."""

    def __init__(self) -> None:
        super().__init__({})

    def find(self, cell: Cell) -> str | None:
        meaning = meaning_of(cell)[0] if cell != "" else Meaning.NONE
        return None if meaning in (Meaning.NONE, Meaning.TEXT) else meaning.name


def unit_in(heading: str) -> str:
    """Returns the unit of time that a heading names, or ""."""
    return next(filter(None, map(_UNITS.find, reversed(re.findall(r"[^\W_]+", heading)))), "")
