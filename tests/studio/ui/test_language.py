"""Inputs, both syntaxes and modules, in the window."""

from PySide6.QtCore import Qt

from compiler.diagnostics.source import Syntax
from studio.model.examples import examples

FORM = """(
  word: input("word", String, "none"),
  twice: input("count", Integer, 1) * 2,
  flag: input("flag", Boolean, false),
)"""
SUM = '["+", {"#literal": 1}, {"#literal": 2}]'


def values(user):
    return [row[:-1] for row in user.table()]


def test_the_form_is_there_only_while_the_query_has_inputs(user):
    form = user.docks.inputs
    assert not form.isVisible()
    user.run(FORM)
    assert (form.isVisible(), list(form.fields)) == (True, ["word", "count", "flag"])
    assert form.fields["count"].placeholderText() == "Integer, by default 1"
    user.choose("Convert to J-Expr")
    user.until(lambda: "#literal" in user.session.document.compilation.source.text)
    assert form.fields["word"].placeholderText() == 'String, by default "none"'
    user.choose("Undo")
    user.write(FORM[:-1])
    user.until(lambda: "Error" in user.problems()[0])
    assert form.isVisible()
    user.write("1")
    user.until(lambda: not form.isVisible())


def test_what_is_typed_in_the_form_is_run(user):
    user.run(FORM)
    fields = user.docks.inputs.fields
    assert values(user) == [["none", "2", "false"]]
    user.type_into(fields["word"], '<b>"Ada"')
    user.type_into(fields["count"], "354331826812817408")
    user.qtbot.keyClick(fields["flag"], Qt.Key.Key_Down)
    user.wait()
    assert values(user) == [['<b>"Ada"', "708663653625634816", "true"]]
    user.type_into(fields["word"], "")
    assert values(user)[0][0] == "none"


def test_a_wrong_value_marks_its_field(user):
    user.run(FORM)
    field = user.docks.inputs.fields["count"]
    user.type_into(field, "1.5")
    assert field.property("invalid")
    assert "`count` is not of the type `Integer`" in user.notice
    user.type_into(field, "lots")
    assert 'It has `"lots"`, where `Integer` is needed' in user.problems()[0]
    user.type_into(field, "[1")
    assert "not JSON: expecting ',' delimiter at character 3" in user.problems()[0]
    user.type_into(field, "3")
    assert (field.property("invalid"), user.notice, values(user)[0][1]) == (False, "", "6")


def test_inputs_and_a_syntax_from_the_command_line(open_window, example, tmp_path):
    (tmp_path / "q.txt").write_text('["input", "word", "String"]')
    inputs = {"word": '"Ada"'}
    user = open_window(example.location, tmp_path / "q.txt", syntax=Syntax.JEXPR, inputs=inputs)
    field = user.docks.inputs.fields["word"]
    assert (values(user), field.text()) == ([["Ada"]], "Ada")
    user.type_into(field, "")
    assert "`word` has no value" in user.notice


def test_opening_another_query_empties_the_form(user, tmp_path):
    (tmp_path / "same.hql").write_text(FORM + "\n")
    user.run(FORM)
    user.type_into(user.docks.inputs.fields["word"], "Ada")
    user.choose_with_file("Open Query…", tmp_path / "same.hql")
    user.wait()
    assert user.docks.inputs.fields["word"].text() == ""
    user.choose("Previous Tab")
    assert user.docks.inputs.fields["word"].text() == "Ada"


def test_a_failure_while_running_is_underlined(user):
    user.run('let none = length("🏠") - 1; ("🏠", 1 / none)')
    assert "At 1:35" in user.notice
    user.qtbot.wait(200)
    assert user.underlined() == ["1 / none"]


def test_formatting_and_converting_can_be_undone(open_window, example, tmp_path):
    (tmp_path / "q.hql").write_text("1+2 // three")
    user = open_window(example.location, tmp_path / "q.hql")
    document = user.session.document
    user.choose("Format")
    user.until(lambda: document.text == "1 + 2 // three\n")
    user.choose("Convert to J-Expr")
    user.until(lambda: document.text == f"{SUM} // three\n")
    assert (document.path, user.action("Treat as J-Expr").isChecked()) == (None, True)
    user.choose("Run")
    user.wait()
    assert values(user) == [["3"]]
    user.choose("Undo")
    assert (document.path, document.syntax) == (tmp_path / "q.hql", Syntax.HQL)
    user.choose("Undo")
    assert (document.text, document.modified) == ("1+2 // three", False)


def test_a_text_that_cannot_be_read_is_not_formatted(user):
    user.write("1 +")
    user.choose("Format")
    user.until(lambda: "left as it is. At 1:4" in user.notice)
    assert user.session.document.text == "1 +"


def test_each_tab_has_its_own_syntax(user):
    user.write("1 + 2")
    user.choose(next(each.title for each in examples() if each.syntax is Syntax.JEXPR))
    user.wait()
    assert (user.problems(), bool(user.table())) == (["No problems."], True)
    user.choose("Previous Tab")
    assert user.action("Treat as Readable Syntax").isChecked()
    assert (user.session.document.text, user.session.document.syntax) == ("1 + 2", Syntax.HQL)


def test_unsaved_jexpr_survives_a_restart(open_window, example):
    first = open_window(example.location)
    first.choose("Treat as J-Expr")
    first.write(SUM)
    first.close()
    assert values(open_window(example.location)) == [["3"]]


def test_an_error_in_a_module_is_listed_with_its_file(open_window, example, tmp_path):
    (tmp_path / "rules.hql").write_text('let most = 1 + "x";')
    (tmp_path / "q.hql").write_text("rules::most")
    user = open_window(example.location, tmp_path / "q.hql")
    assert user.problems()[0].startswith("Error at rules.hql:1:16")
    (tmp_path / "rules.hql").write_text("let most = 7;")
    user.choose("Run")
    user.wait()
    assert (values(user), user.problems()) == ([["7"]], ["No problems."])
