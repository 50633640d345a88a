"""The Plan panel."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabBar, QTreeWidgetItemIterator

from tests.support.window import LEFT

SPLIT = 'match (p: Person) where p.name > "B" && upper(p.name) < "<b>M" return p.name'


def show_tab(user, title):
    [(bar, index)] = [
        (bar, index)
        for bar in user.window.findChildren(QTabBar)
        for index in range(bar.count())
        if bar.isVisible() and bar.tabText(index).replace("&", "") == title
    ]
    user.qtbot.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())


def items(user):
    return [each.value() for each in QTreeWidgetItemIterator(user.docks.plan.tree)]


def open_plan(user):
    show_tab(user, "Plan")
    user.until(lambda: items(user))
    return items(user)


def test_it_shows_where_each_step_runs_and_the_sql(user):
    user.run(SPLIT.replace("<b>", ""))
    result, filtered, read, *_ = open_plan(user)
    assert [each.text(1) for each in (result, filtered, read)] == ["VM", "VM", "PostgreSQL"]
    assert result.text(3) == filtered.text(3) == str(len(user.table()))
    assert int(read.text(3)) > len(user.table()) > 0
    assert "SELECT" in user.docks.plan.details.toPlainText()
    user.docks.plan.tree.setCurrentItem(filtered)
    assert "`upper(p.name)` has no exact form in SQL" in user.docks.plan.details.toPlainText()


def test_a_step_leads_to_its_text_and_shows_it_as_text(user):
    user.run(SPLIT)
    _, filtered, *_ = open_plan(user)
    assert "<b>" in filtered.text(0)
    assert "&lt;b&gt;" in filtered.toolTip(0)
    user.docks.plan.tree.setCurrentItem(filtered)
    user.qtbot.keyClick(user.docks.plan.tree, Qt.Key.Key_Return)
    assert user.docks.editor.textCursor().selectedText().startswith("match")


def test_it_costs_nothing_while_hidden_and_follows_each_run_while_shown(user):
    user.run(SPLIT)
    user.qtbot.wait(300)
    assert items(user) == []
    open_plan(user)
    user.run("match (c: Company) return count()")
    user.until(lambda: any("Company" in each.text(0) for each in items(user)))
    assert not any("Person" in each.text(0) for each in items(user))
