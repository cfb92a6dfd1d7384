"""Quantities that people write with their unit."""

from reliability.engine import limits
from reliability.reading.numbers import Quantity

_LINES = ("line", "lines", "lines of code", "loc", "sloc", "строка", "строки", "строк", "строк кода", "стр")

LINES = Quantity(limits.LINES, is_count=True, units=dict.fromkeys(_LINES, 1) | {"kloc": 1000, "ksloc": 1000})
MIPS = Quantity(limits.MIPS, units={"mips": 1, "gips": 1000})
