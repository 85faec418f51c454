"""The best selection under overlapping quotas, with a proof of how good it is.

>>> people = {"merit": [9, 8, 7], "sex": ["m", "m", "f"]}
>>> rank(people, score="merit", top=2, min="sex=f:50%").solution
[0, 2]
"""

from fairset._audit import Audit, audit
from fairset._matching import Matching, match
from fairset._native import InputError
from fairset._native import version as __version__
from fairset._online import OnlineMatcher, Simulation, Stream, online, simulate
from fairset._ranking import Ranking, Rankings, rank
from fairset._results import Result
from fairset._running import Verification, reductions, run, verify
from fairset._scheduling import Timetable, schedule
from fairset._search import Infeasible, InputWarning, NoAnswer, Progress
from fairset._solving import convert, generate, solve

__all__ = [
    "Audit",
    "Infeasible",
    "InputError",
    "InputWarning",
    "Matching",
    "NoAnswer",
    "OnlineMatcher",
    "Progress",
    "Ranking",
    "Rankings",
    "Result",
    "Simulation",
    "Stream",
    "Timetable",
    "Verification",
    "__version__",
    "audit",
    "convert",
    "generate",
    "match",
    "online",
    "rank",
    "reductions",
    "run",
    "schedule",
    "simulate",
    "solve",
    "verify",
]
