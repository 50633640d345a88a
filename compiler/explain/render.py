"""The steps of a plan as text and as JSON."""

from collections.abc import Iterator

from compiler.diagnostics.wording import counted, shortened
from compiler.explain.steps import Step
from compiler.sqltext.fragments import BULK_SETTING, Statement

_LONGEST_PARAMETER = 200


def format_seconds(seconds: float) -> str:
    return f"{seconds * 1000:,.1f} ms" if seconds < 10 else f"{seconds:,.1f} s"


def statement_text(statement: Statement) -> str:
    """With its parameters in comments."""
    values = (
        f"-- ${number} = {shortened(' '.join(value.splitlines()), _LONGEST_PARAMETER)}"
        for number, value in enumerate(statement.parameters, 1)
    )
    return "\n".join([*[f"{BULK_SETTING};"] * statement.is_bulk, statement.text, *values])


def plan_as_text(root: Step) -> str:
    statements = [step.statement for step in root.walk() if step.statement]

    def lines(step: Step) -> Iterator[str]:
        place = f"[{step.place}] " if step.reason or step.span else ""
        yield f"{place}{step.title}  ({_figures(step)})"
        if step.reason:
            notes = [*step.details, f"why here: {step.reason}"]
            notes += [f"SQL {statements.index(step.statement) + 1}"] if step.statement else []
            yield from (f"{'│' if step.children else ' '}  {note}" for note in notes)
        for child in step.children:
            is_last, (first, *rest) = child is step.children[-1], lines(child)
            yield f"{'└─' if is_last else '├─'} {first}"
            yield from (f"{' ' if is_last else '│'}  {line}" for line in rest)

    texts = (f"SQL {n}:\n{statement_text(each)}" for n, each in enumerate(statements, 1))
    return "\n\n".join(["\n".join(lines(root)), *texts])


def _figures(step: Step) -> str:
    parts = [] if step.estimated_rows is None else [f"{step.estimated_rows:,} estimated"]
    if step.rows is None or step.seconds is None:
        return ", ".join([*parts, "not measured"])
    parts += [counted(step.rows, "row"), format_seconds(step.seconds)]
    return ", ".join([*parts, f"{step.runs:,} runs"] if step.runs > 1 else parts)


def plan_as_json(step: Step) -> dict[str, object]:
    return {
        "title": step.title,
        "place": str(step.place),
        "reason": step.reason,
        "details": step.details,
        "estimated_rows": step.estimated_rows,
        "estimated_cost": step.estimated_cost,
        "rows": step.rows,
        "seconds": step.seconds,
        "runs": step.runs,
        "sql": step.statement and step.statement.text,
        "parameters": step.statement and step.statement.parameters,
        "children": list(map(plan_as_json, step.children)),
    }
