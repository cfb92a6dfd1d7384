"""Reads the unit in an imported heading such as “TU, ms”, and brings the times under it to the editor's own."""

from dataclasses import replace

from estimates.editor.sheets.cells import Row
from estimates.editor.sheets.tables import Imported
from reliability.engine.architecture.document import HOURS_IN

SPELLINGS = {
    "": ("ticks", "такты", "тактов"),
    "ms": ("ms", "msec", "milliseconds", "мс", "миллисекунды", "миллисекунд"),
    "s": ("s", "sec", "seconds", "с", "сек", "секунды", "секунд"),
    "min": ("min", "minutes", "мин", "минуты", "минут"),
    "h": ("h", "hr", "hours", "ч", "час", "часы", "часов"),
}


def in_one_unit(imported: Imported, settings: Row) -> Imported:
    """Converts imported times to one unit.

    An editor that has no unit yet takes TU's, whatever the order of the columns.
    """
    stated = {name: unit for name, unit in imported.units.items() if unit}
    if not stated:
        return imported
    own = settings.get("time_unit") or stated.get("TU") or stated[min(stated)]
    scales = {name: HOURS_IN[unit] / HOURS_IN[own] for name, unit in stated.items() if unit != own}

    def converted(row: Row) -> Row:
        times = [name for name in scales if isinstance(row.get(name), float)]
        return row | {name: float(f"{row[name] * scales[name]:.12g}") for name in times}

    rows = list(map(converted, imported.rows))
    return replace(imported, rows=rows, settings={"time_unit": own}, converted=list(scales))
