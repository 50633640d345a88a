"""Go to definition, rename and quick fixes."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from compiler.assist import navigation
from compiler.assist.analysis import analyse
from compiler.assist.edits import edited
from compiler.assist.fixes import QuickFix, quick_fixes
from compiler.diagnostics.source import Source, Span
from compiler.pipeline import compile_query
from compiler.resolve.surroundings import Surroundings
from compiler.syntax.ast import Name
from studio.model.opening import open_file
from studio.model.session import Session
from studio.ui.actions import add_action, add_remark, pop_up
from studio.ui.editor.editor import Editor
from studio.ui.text import caption


def go_to_definition(
    session: Session, offset: int, reveal: Callable[[Span], None], show_type: Callable[[str], None]
) -> None:
    def go(found: Span | str | None) -> None:
        if found is None:
            session.remarked.emit("There is no name here that a query or the ontology declares.")
        elif isinstance(found, str):
            show_type(found)
        elif found.source == session.document.query.source or open_file(
            session, Path(found.source.name), keeps_current=True
        ):
            reveal(found)

    session.assistant.ask(
        "command", lambda *given: navigation.definition(analyse(*given), offset), go
    )


def rename(owner: QWidget, session: Session, offset: int) -> None:
    document = session.document

    def renamed(name: str, source: Source, surroundings: Surroundings) -> str:
        edits = navigation.rename(analyse(source, surroundings), offset, name.strip(), surroundings)
        return edited(source.text, edits)

    def ask(names: list[Name]) -> None:
        dialog = QInputDialog(owner)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("Rename")
        dialog.setLabelText("&New name:")
        dialog.setTextValue(names[0].text)
        dialog.textValueSelected.connect(
            lambda name: session.assistant.ask("command", partial(renamed, name), document.rewrite)
        )
        dialog.open()

    session.assistant.ask(
        "command", lambda *given: navigation.occurrences(analyse(*given), offset), ask
    )


def offer_fixes(editor: Editor, session: Session) -> None:
    """Those at the cursor, or else all."""
    start, end = editor.selection

    def find(source: Source, surroundings: Surroundings) -> list[QuickFix]:
        compilation = compile_query(source, surroundings)
        return quick_fixes(compilation, start, end) or quick_fixes(compilation, 0, len(source.text))

    def fill(fixes: list[QuickFix], menu: QMenu) -> None:
        for fix in fixes[:20]:
            add_action(menu, caption(fix.title), partial(editor.apply, [fix.edit]))
        if fixes:
            menu.setActiveAction(menu.actions()[0])
        else:
            add_remark(menu, "There is no fix to offer")

    point = editor.viewport().mapToGlobal(editor.cursorRect().bottomLeft())
    session.assistant.ask(
        "command", find, lambda fixes: pop_up(editor, point, partial(fill, fixes))
    )
