"""The editor's help, by its keys."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QApplication, QToolTip


def place_after(user, text):
    offset = user.session.document.text.index(text) + len(text)
    user.docks.editor.select(offset, offset)


def completions(user):
    completer = user.docks.queries.page.completer
    user.until(completer.popup.isVisible)
    return [each.label for each in completer.shown]


def test_completion_follows_typing_and_leaves_a_finished_word_alone(user):
    editor, popup = user.docks.editor, user.docks.queries.page.completer.popup
    user.write("/* 🏠 */ match (h: Property) <-[")
    user.qtbot.keyClicks(editor, ":")
    assert completions(user) == ["Occupancy", "Ownership"]
    assert user.window.rect().contains(popup.geometry())
    user.press("Down", "Return")
    user.qtbot.keyClicks(editor, "]- (o) return h.")
    assert completions(user)[:2] == ["address", "built"]
    user.qtbot.keyClicks(editor, "di")
    assert completions(user) == ["district"]
    user.press("Esc")
    assert not popup.isVisible()
    user.press("Ctrl+Space")
    completions(user)
    user.qtbot.keyClicks(editor, "strict")
    user.press("Return")
    assert (
        editor.query.text == "/* 🏠 */ match (h: Property) <-[:Ownership]- (o) return h.district\n"
    )


def test_the_signature_follows_the_cursor(user):
    editor, label = user.docks.editor, user.docks.queries.page.hints.signature
    user.write("")
    user.qtbot.keyClicks(editor, "starts_with(")
    user.until(lambda: label.isVisible() and "<u>text: String" in label.text())
    user.qtbot.keyClicks(editor, '"a", ')
    user.until(lambda: "<u>part: String" in label.text())
    user.qtbot.keyClicks(editor, '"b")')
    user.until(lambda: not label.isVisible())


def test_hovering_tells_the_type_or_the_problem(user):
    editor = user.docks.editor
    user.write("match (p: Person)\nreturn (p.name, p.nme)")
    user.until(user.underlined)
    for text, told in ((".na", "name: String</pre>"), (".nm", "Alt+Return fixes it")):
        place_after(user, text)
        point = editor.cursorRect().center()
        QApplication.sendEvent(
            editor.viewport(),
            QHelpEvent(QEvent.Type.ToolTip, point, editor.viewport().mapToGlobal(point)),
        )
        user.until(lambda told=told: told in QToolTip.text())
    QToolTip.hideText()


def test_fixing_renaming_and_going_to_a_definition(hand, user, tmp_path):
    (tmp_path / "rules.hql").write_text("\nlet most = 7;")
    (tmp_path / "q.hql").write_text('match (p: Person) return ("🏠", p.nme, rules::most)')
    user.choose_with_file("Open Query…", tmp_path / "q.hql")
    user.press("Alt+Return")
    hand.pick("Replace `nme` with `name`")
    place_after(user, ", p")
    user.press("F2")
    hand.dialog().setTextValue("who")
    user.press("Return")
    user.until(lambda: hand.text == 'match (who: Person) return ("🏠", who.name, rules::most)')
    place_after(user, ".na")
    user.press("F12")
    user.until(
        lambda: (item := user.docks.ontology.tree.currentItem()) and item.text(0) == "name: String"
    )
    place_after(user, "::m")
    user.press("F12")
    user.until(lambda: user.tabs() == ["q.hql •", "rules.hql"])
    assert user.docks.editor.textCursor().selectedText() == "most"
    user.press("Ctrl+Shift+Tab", "Ctrl+Z", "Ctrl+Z")
    assert user.tabs() == ["q.hql", "rules.hql"]


def test_indenting_commenting_and_brackets(user):
    editor, marks = user.docks.editor, user.docks.queries.page.marks
    user.write("[]")
    user.press("Left", "Return", "1", "Ctrl+/")
    assert editor.query.text == "[\n  // 1\n]"
    user.press("Ctrl+/", "Shift+Backtab", "Ctrl+End")
    assert editor.query.text == "[\n1\n]"
    user.until(lambda: [each.cursor.selectionStart() for each in marks.brackets] == [4, 0])


def test_find_and_replace(user):
    bar = user.docks.queries.find_bar
    user.write("🏠 a.b A.B a.bc")
    user.press("Ctrl+H")
    user.qtbot.keyClicks(bar.sought, "a.b")
    user.press("Return")
    assert (bar.count.text(), user.docks.editor.textCursor().selectedText()) == ("2 of 3", "A.B")
    bar.words.click()
    bar.replacement.setText(r"\1")
    bar.replace_all.click()
    assert (user.session.document.text, bar.count.text()) == (r"🏠 \1 \1 a.bc", "No match")
    user.press("Esc", "Ctrl+Z")
    assert (user.session.document.text, bar.isVisible()) == ("🏠 a.b A.B a.bc", False)
