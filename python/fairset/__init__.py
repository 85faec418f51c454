"""The best selection under overlapping quotas, with a proof of how good it is.

>>> people = {"merit": [9, 8, 7], "sex": ["m", "m", "f"]}
>>> rank(people, score="merit", top=2, min="sex=f:50%").solution
[0, 2]
"""

from fairset._matching import Matching, match
from fairset._native import InputError
from fairset._native import version as __version__
from fairset._online import OnlineMatcher
from fairset._ranking import Ranking, rank
from fairset._search import Infeasible, InputWarning, NoAnswer, Result
from fairset._solving import solve

__all__ = [
    "Infeasible",
    "InputError",
    "InputWarning",
    "Matching",
    "NoAnswer",
    "OnlineMatcher",
    "Ranking",
    "Result",
    "__version__",
    "match",
    "rank",
    "solve",
]
