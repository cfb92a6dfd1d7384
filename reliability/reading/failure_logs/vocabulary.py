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


_SCOPE = re.compile(r"^(?:.*[:/]|(?:type|kind|status|[a-z])-)")


@lru_cache(1024)
def _forms(value: str) -> tuple[str, str]:
    return folded(value), folded(re.sub(r"[^\w']", " ", _SCOPE.sub("", value.casefold().rstrip(":"))))


BUGS = Words(
    """bug, bugs, sub-bug, defect, failure, fault, crash, exception, error, regression, performance problem, ошибка,
    дефект, баг, отказ, сбой, исключение, помилка, fehler, anomalie, bogue, errores, defeito, erro, segnalazione, błąd,
    バグ, 错误, 缺陷, 故障"""
)
# A team's own type, such as "Production Bug".
KIND_OF_BUG = re.compile(r"\b(?:bug|defect|ошибка|дефект|баг)\b", re.IGNORECASE)
INCIDENTS = Words("incident, outage, инцидент, авария")
# Planned work and questions.
OTHER_WORK = Words(
    """story, user story, task, sub-task, epic, feature, new feature, feature request, improvement, enhancement, wish,
    initiative, spike, chore, question, support, service request, documentation, test, test case, test plan, test suite,
    requirement, product backlog item, change request, maintenance, история, задача, задание, функция, подзадача, эпик,
    улучшение, поддержка, функциональность, новая функция, плановые работы, властивість, підтримка, aufgabe,
    unteraufgabe, unterstützung, tâche, sous-tâche, récit, evolution, assistance, historia, tarea, tareas, subtarea,
    soporte, história, tarefa, subtarefa, funcionalidade, suporte, funzione, supporto, zadanie, podzadanie, wsparcie,
    機能, サポート, タスク, 功能, 支持, 任务"""
)
# A bug that will not be fixed was a failure all the same, so "won't fix" is not among these.
NO_FAILURE = Words(
    """duplicate, duplicated, invalid, rejected, declined, not a bug, not a defect, not a problem, not an issue,
    not planned, as designed, by design, works as designed, works as intended, works for me, cannot reproduce,
    can't reproduce, can not reproduce, could not reproduce, unable to reproduce, not reproducible, irreproducible,
    unreproducible, no repro, false alarm, false positive, removed, cancelled, canceled, дубликат, дубль, повтор,
    не ошибка, не баг, не является ошибкой, отклонена, отклонено, отклонён, отменена, отменено, отменён,
    не воспроизводится, не удаётся воспроизвести, невозможно воспроизвести, не могу воспроизвести, відмовлено, duplikat,
    abgewiesen, abgelehnt, nicht reproduzierbar, doublon, rejeté, impossible à reproduire, duplicado, duplicada,
    rechazada, no se puede reproducir, rejeitada, não é possível reproduzir, duplicato, rifiutato, odrzucony, 重複,
    却下, 重复, 已拒绝"""
)
CLOSED = Words(
    """closed, done, resolved, fixed, verified, completed, released, postmortem, won't fix, won't do, obsolete, закрыта,
    закрыт, закрыто, решена, решён, решено, готово, выполнено, исправлена, исправлен, исправлено, проверена, проверено,
    устранено, зачинено, вирішено, erledigt, gelöst, geschlossen, fertig, fermé, fermée, résolu, terminé, terminé(e),
    cerrada, resuelta, finalizada, listo, fechada, resolvida, concluído, chiuso, risolto, zamknięty, rozwiązany, gotowe,
    終了, 解決, 完了, 已关闭, 已解决"""
)
OPEN = Words(
    """open, opened, reopened, new, to do, backlog, active, in progress, assigned, confirmed, unconfirmed, submitted,
    approved, committed, feedback, открыта, открыт, открыто, переоткрыта, переоткрыт, новая, новый, в работе,
    к выполнению, нужен отклик, новий, в процесі, offen, neu, in bearbeitung, nouveau, en cours, à faire, nueva,
    en curso, tareas por hacer, nova, em andamento, nuovo, in elaborazione, nowy, w toku, 新規, 進行中, 新建, 进行中"""
)
# What stands in the column of resolutions while there is none. Bugzilla's dashes fold to nothing.
UNRESOLVED = Words(
    ", unresolved, none, n/a, не решён, не решено, нерешённый, нет решения, nicht erledigt, non résolu, sin resolver"
)
# A label that gives a priority, where the tracker has no field for one.
PRIORITY_LABEL = re.compile(r"(?:priority|prio|severity|приоритет)\W.*|[ps]-?\d|p-\w+", re.IGNORECASE)
