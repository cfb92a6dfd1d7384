"""Builds the report on a program, and the comparison of several."""

from estimates.reports.report_input import ReportInput
from reliability.engine.program.result import ProgramResult

ProgramInput = ReportInput[ProgramResult]
