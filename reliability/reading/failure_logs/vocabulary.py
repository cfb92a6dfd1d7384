"""Knows the words in which trackers say what a report is, and what became of it."""

import re
from functools import lru_cache

from reliability.reading.table_cells import folded


class Words:
    """Holds words that match in any case and spacing, and inside a label such as "type::bug" or "🐛 Bug"."""

    def __init__(self, listed: str) -> None:
        self._folded = frozenset(map(folded, listed.split(",")))

    def __contains__(self, value: str) -> bool:
        return not self._folded.isdisjoint(_forms(value))


_SCOPE = re.compile(r"^(?:.*[:/]|(?:type|kind|issue|status|resolution|[a-z])[-_ ])")


@lru_cache(1024)
def _forms(value: str) -> tuple[str, str]:
    return folded(value), folded(re.sub(r"[^\w']", " ", _SCOPE.sub("", value.casefold().rstrip(":"))))


_BUGS = Words("fehler, anomalie, bogue, errores, erro, segnalazione, помилка, バグ, 错误, 缺陷, 故障, 버그")
# A team's own name for them, such as "Production Bug" or "confirmed-bug".
_NAMES_A_BUG = re.compile(r"(?<![^\W_])(?:bugs?|defects?|ошибка|дефект|баг|błąd|defeito)(?![^\W_])", re.IGNORECASE)


def is_bug(value: str) -> bool:
    """Returns whether a type or a label is a tracker's word for all of its bugs."""
    return value in _BUGS or (bool(_NAMES_A_BUG.search(value)) and value not in NO_FAILURE)


# These are failures, but only some of them, so they do not show that the other rows are something else.
SYMPTOMS = Words(
    """failure, fail, failed, fault, crash, exception, error, regression, performance problem, down, отказ, сбой,
    исключение"""
)
INCIDENTS = Words("incident, outage, инцидент, авария")
# Planned work, questions, tests that passed, and a monitor's rows for the time between outages.
OTHER_WORK = Words(
    """story, user story, task, sub-task, epic, feature, new feature, feature request, improvement, enhancement, wish,
    initiative, spike, chore, question, support, service request, documentation, test, test case, test plan, test suite,
    requirement, product backlog item, change request, maintenance, история, задача, задание, функция, подзадача, эпик,
    улучшение, поддержка, функциональность, новая функция, плановые работы, властивість, підтримка, aufgabe,
    unteraufgabe, unterstützung, tâche, sous-tâche, récit, evolution, assistance, historia, tarea, tareas, subtarea,
    soporte, história, tarefa, subtarefa, funcionalidade, suporte, funzione, supporto, zadanie, podzadanie, wsparcie,
    epik, epopeya, épico, pass, passed, up, 機能, サポート, タスク, 功能, 支持, 任务"""
)
# A bug that will not be fixed was a failure all the same, so "won't fix" is not among these.
_NOT_A_BUG = """duplicate, duplicated, duplicate issue, duplicate bug, not a bug, not bug, not a defect, not our bug,
    not a problem, not an issue, as designed, by design, works as designed, working as designed, works as intended,
    working as intended, works as expected, working as expected, expected behavior, expected behaviour, works for me,
    cannot reproduce, can't reproduce, can not reproduce, could not reproduce, unable to reproduce, not reproducible,
    not reproduced, irreproducible, unreproducible, no repro, no change required, false alarm, false positive, дубликат,
    дубль, не ошибка, не баг, не дефект, не является ошибкой, не воспроизводится, не удаётся воспроизвести,
    невозможно воспроизвести, не могу воспроизвести, duplikat, nicht reproduzierbar, doublon, impossible à reproduire,
    duplicado, duplicada, no se puede reproducir, não é possível reproduzir, duplicato, 重複, 重复"""
# These say so under any heading, whereas it may be anything that is "rejected" or "cancelled".
NOT_A_BUG = Words(_NOT_A_BUG)
NO_FAILURE = Words(
    f"""{_NOT_A_BUG}, invalid, rejected, declined, not planned, removed, cancelled, canceled, повтор, отклонена,
    отклонено, отклонён, отменена, отменено, отменён, відмовлено, abgewiesen, abgelehnt, rejeté, rechazada, rejeitada,
    rejeitado, rifiutato, odrzucony, 却下, 已拒绝"""
)
CLOSED = Words(
    """closed, done, resolved, fixed, verified, completed, released, postmortem, won't fix, won't do, obsolete, закрыта,
    закрыт, закрыто, решена, решён, решено, готово, выполнено, исправлена, исправлен, исправлено, проверена, проверено,
    устранено, зачинено, вирішено, erledigt, gelöst, geschlossen, fertig, fermé, fermée, résolu, terminé, terminé(e),
    cerrada, resuelta, finalizada, listo, fechada, resolvida, concluído, chiuso, risolto, zamknięty, rozwiązany, gotowe,
    itens concluídos, 終了, 解決, 完了, 已关闭, 已解决"""
)
OPEN = Words(
    """open, opened, reopened, new, to do, backlog, active, in progress, assigned, confirmed, unconfirmed, submitted,
    approved, committed, feedback, открыта, открыт, открыто, переоткрыта, переоткрыт, новая, новый, в работе,
    к выполнению, нужен отклик, новий, в процесі, offen, neu, in bearbeitung, nouveau, en cours, à faire, nueva,
    en curso, tareas por hacer, por hacer, nova, em andamento, tarefas pendentes, nuovo, in elaborazione, nowy, w toku,
    do zrobienia, 新規, 進行中, 新建, 进行中"""
)
# What stands in the column of resolutions while there is none. Bugzilla's dashes fold to nothing.
UNRESOLVED = Words(
    ", unresolved, none, n/a, не решён, не решено, нерешённый, нет решения, nicht erledigt, non résolu, sin resolver"
)
# A label that gives a priority, where the tracker has no field for one.
PRIORITY_LABEL = re.compile(r"(?:priority|prio|severity|приоритет)\W.*|[ps]-?\d|p-\w+", re.IGNORECASE)
# What stands in a column of marks where a row has none.
UNMARKED = Words(", false, no, 0, null, nan")
