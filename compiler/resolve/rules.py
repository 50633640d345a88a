"""The refinements of the thesis's types under which a query might stop checking.

A narrowed value, or the result of a function's own copy, gives a dict narrower keys, and keys must
match exactly. Two paths promise less than the one function type that the thesis makes of them. A
query that fails after meeting any of these is therefore tried without them.
"""

from dataclasses import dataclass


@dataclass
class Rules:
    are_refined: bool = True
    """Whether tests narrow, each use of a function has its own type, and `&` keeps paths apart."""
    might_matter: bool = False
    """Set by whoever meets a form on which the refinements bear."""
