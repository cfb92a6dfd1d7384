"""Predicts a program's reliability before it is written. It needs no Django, database or set-up.

>>> import relicast
>>> relicast.evaluate({"area": "aviation", "lines": 77_000})["kind"]
'program'
"""

from relicast._evaluation import Refused, Result, evaluate

__all__ = ["Refused", "Result", "evaluate"]
