"""Registers the program as a kind of estimate."""

from reliability.engine.kind import Kind
from reliability.engine.program.contrast import differences, measures, mixed_methods
from reliability.engine.program.document import Program
from reliability.engine.program.evaluation import evaluate_program
from reliability.engine.program.result import ProgramResult
from reliability.engine.program.uncertainty import chances_of_best

_POINTS_FOR_WAYS = 60

PROGRAM = Kind(
    Program,
    ProgramResult,
    evaluate_program,
    cost=lambda program, limit, is_compared: [_POINTS_FOR_WAYS] if program.get("ways") else [],
    mttf=lambda result: result.mttf / result.service_factor,
    measures=measures,
    differences=differences,
    chances_of_best=chances_of_best,
    comparison_warnings=mixed_methods,
)
