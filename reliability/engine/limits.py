"""Sets the span that each kind of number may take, and the size of a job."""

from dataclasses import dataclass

from reliability.engine.problems import Problem


@dataclass(frozen=True)
class Limits:
    low: float
    high: float
    above_low: bool = False
    below_high: bool = False

    def admit(self, value: float) -> bool:
        """Tells whether a value lies within the limits, which NaN never does."""
        over_low = value > self.low if self.above_low else value >= self.low
        under_high = value < self.high if self.below_high else value <= self.high
        return over_low and under_high

    def clip(self, value: float) -> float:
        return min(max(value, self.low), self.high)

    def problem(self, code: str = "out_of_range", **params: str) -> Problem:
        return Problem(code, {**vars(self), **params})


AMOUNT = Limits(0, 1e12)
POSITIVE_AMOUNT = Limits(0, 1e12, above_low=True)
RATE = Limits(1e-15, 1e15)
FACTOR = Limits(0.01, 100)
DENSITY = Limits(1e-6, 1)
LOAD = Limits(0.01, 1000)
LINES = Limits(1, 1e9)
FUNCTION_POINTS = Limits(1, 1e7)
LINES_A_POINT = Limits(1, 1000)
SHARE = Limits(0, 1)
CRITICAL_SHARE = Limits(1e-6, 1)
ORGANISATION = Limits(0.5, 2)
TEST_EFFECTIVENESS = Limits(1, 1e6)
MIPS = Limits(0.001, 1e9)
CPU_SHARE = Limits(1e-9, 1)
EXPANSION = Limits(1, 1000)
TEST_HOURS = Limits(0, 1e6)
TEST_LENGTH = Limits(0, 100)
RIGS = Limits(1, 1e6)
HOURS_A_DAY = Limits(0.1, 24)
SIZE_MULTIPLE = Limits(0.001, 1000)
STRICT_PROBABILITY = Limits(0, 1, above_low=True, below_high=True)
SEED = Limits(0, 2**53)

MAX_FILE_BYTES = 10 * 1024 * 1024
# A table is read as a stream, so it may be larger than a document.
MAX_TABLE_BYTES = 100 * 1024 * 1024
MAX_COLUMNS = 2_000
MAX_ROW_NUMBER = 2**20
MAX_ROW_LENGTH = 5_000_000
# In the columns of a table that are used.
MAX_CELLS, MAX_TEXT = 2_000_000, 10_000_000
MAX_DOCUMENTS = 10_000
MAX_HOURS = 1_000
MAX_ALTERNATIVES = 50
# Over all the systems of a comparison. Each keeps its whole result.
MAX_PROGRAMS_COMPARED = 10_000
MAX_NESTING = 500
MAX_HISTORY = 10_000
MAX_SIZE_PARTS = 100
MAX_OWN_FACTORS = 20
