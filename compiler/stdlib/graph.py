"""`graph`: operations on streams."""

from compiler.stdlib.function import Function, Overload
from compiler.types.kinds import BOOLEAN, Generic, GraphType
from compiler.types.signatures import Signature

EXISTS = Function(
    ("graph", "tail"),
    "exists",
    None,
    "True while the pattern has a match. The pattern may use the variables around it.",
    (Overload(Signature((GraphType(Generic("T")),), BOOLEAN), None),),
)
FUNCTIONS = (EXISTS,)
