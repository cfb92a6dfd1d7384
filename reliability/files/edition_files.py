"""Reads and writes an edition as CSV or XLSX: a row for each coefficient, under headings in either language."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from reliability.engine import limits
from reliability.engine.authoring.checks import conflicting_rows, row_problems
from reliability.engine.authoring.tables import LONGEST, TABLE_NAMES, is_table, table_names, table_spec
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import KEY, STATUSES, Edition, Row
from reliability.engine.problems import Problem, Refusal
from reliability.reading.numbers import Quantity
from reliability.reading.progress import Notify, no_notice
from reliability.reading.table_cells import Cell, ColumnReader, Flag, Key, Number, Text, folded, from_decree_letter
from reliability.reading.table_stream import Source
from reliability.reading.table_writer import write_csv, write_xlsx
from reliability.reading.tables import Column, ParsedTable, TableRow, read_table
from reliability.wording.edition_tables import COLUMN_NAMES, table_title
from reliability.wording.language import LANGUAGES, current_language, decimal_mark, use_language
from reliability.wording.language import gettext as _
from reliability.wording.terms import status_name

FILE_TYPES = ("csv", "xlsx")

_WITH_DECREE_LETTERS = ("novelty", "labour.stage")
_LATIN = str.maketrans("АВЕКМНОРСТХаеорсух–—", "ABEKMHOPCTXaeopcyx--")


def write_edition(edition: Edition, file_type: str) -> bytes:
    """Writes an edition's file. In English the headings are the columns' own names, which suits other programs too."""
    is_english = current_language() == "en"
    rows: list[list[str | float]] = [[name if is_english else _(title) for name, title in COLUMN_NAMES.items()]]
    for name in table_names(edition):
        for row in edition.rows_of(name):
            cells = {**vars(row), "status": status_name(row.status), "retired": _("yes") if row.retired else ""}
            rows.append([cells[column] for column in COLUMN_NAMES])
    return write_xlsx({edition.name: rows}) if file_type == "xlsx" else write_csv(rows, decimal_mark())


def read_edition(source: Source, name: str, known: Edition | None = None, notify: Notify = no_notice) -> Edition:
    """Refuses with every bad cell. A row of the `known` edition, or of the bundled one, may be named by its label."""
    familiar = (*bundled_edition().rows, *(known.rows if known else ()))
    table = read_table(source, _columns(familiar), decimal_mark=decimal_mark(), ignore_unknown=True)
    for note in table.notes:
        notify(note)
    problems = table.problems
    # A misspelt heading would otherwise bring every retired row back without a word.
    for heading in table.ignored if "retired" not in table.columns else ():
        if folded(heading).startswith(tuple(folded(word)[:4] for word in _in_each_language(_, "Retired"))):
            problems.append(Problem("unknown_column", {"given": heading, "nearest": _("Retired")}))
    read = list(_rows(table))
    for origin, row in read:
        problems += [table.locate(problem, origin, problem.field) for problem in row_problems(row)]
    sources = {id(row): origin for origin, row in read}
    for row, code, params in conflicting_rows([row for _source, row in read]):
        problems.append(table.locate(Problem(code, params), sources[id(row)], "key"))
    if problems:
        raise Refusal(*sorted(problems, key=lambda problem: problem.params.get("row", 0)))
    return Edition(name, (row for _source, row in read))


def value_reader(table: str, key: str) -> Number:
    is_share = table == "labour.stage" or (
        table.startswith("constant") and key in ("peak_share", "after_testing", "reused_weight")
    )
    return Number(Quantity(table_spec(table).limits_of(key), is_share=is_share))


def new_key(table: str, text: str) -> str:
    """Returns a key as it was meant, where Cyrillic letters were typed for Latin ones."""
    meant = from_decree_letter(text) if table in _WITH_DECREE_LETTERS else text
    has_latin = any(letter.isascii() and letter.isalpha() for letter in meant)
    return meant.translate(_LATIN) if has_latin and meant.translate(_LATIN).isascii() else meant


@dataclass(frozen=True)
class _TableName:
    built_in: Key

    def read(self, cell: Cell, decimal_mark: str) -> str:
        return cell if isinstance(cell, str) and is_table(cell) else self.built_in.read(cell)


@dataclass(frozen=True)
class _RowKey:
    table: str
    known: Key

    def read(self, cell: Cell, decimal_mark: str) -> str:
        if (key := self.known.find(cell)) is not None:
            return key
        if is_table(self.table) and table_spec(self.table).by_threshold:
            return str(int(Number(Quantity(limits.AMOUNT, is_count=True)).read(cell, decimal_mark)))
        text = new_key(self.table, Text(LONGEST["label_en"]).read(cell))
        try:
            return self.known.read(cell)
        except Refusal as refusal:
            if refusal.problems[0].code != "unknown_key":
                raise
        return Text(LONGEST["key"]).read(text)


def _columns(familiar: tuple[Row, ...]) -> list[Column]:
    @cache
    def keys(name: str) -> _RowKey:
        general = name.partition("@")[0]
        rows = {row.key: (row.label_en, row.label_ru) for row in familiar if row.table.partition("@")[0] == general}
        return _RowKey(name, Key(rows, decree_letters=name in _WITH_DECREE_LETTERS))

    def value(row: Mapping[str, Any]) -> Number:
        return value_reader(row["table"], row.get("key", "")) if "table" in row else Number(Quantity(limits.AMOUNT))

    readings: dict[str, ColumnReader] = {
        "table": _TableName(Key({name: _in_each_language(table_title, name) for name in TABLE_NAMES})),
        "key": lambda row: keys(row.get("table", "")),
        "value": value,
        "status": Key({status: _in_each_language(status_name, status) for status in STATUSES}),
        **{name: Text(LONGEST[name]) for name in ("source", "label_en", "label_ru")},
        "retired": Flag(),
    }
    columns = []
    for name, reading in readings.items():
        english, russian = _in_each_language(_, COLUMN_NAMES[name])
        columns.append(Column(name, english, russian, reading, required=name != "retired"))
    return columns


def _rows(table: ParsedTable) -> Iterator[tuple[TableRow, Row]]:
    spelt_out = {(source.values.get("table"), source.texts["key"]) for source in table.rows}
    for source in table.rows:
        if source.problems:
            continue
        row, text = Row(**source.values), source.texts["key"]
        # A row of its own whose key happens to be another row's label.
        if (row.table, row.key) in spelt_out and KEY.fullmatch(text) and folded(text) != folded(row.key):
            row = replace(row, key=text)
        yield source, row


def _in_each_language(word: Callable[[str], str], name: str) -> list[str]:
    words = []
    for language in LANGUAGES:
        with use_language(language):
            words.append(word(name))
    return words
