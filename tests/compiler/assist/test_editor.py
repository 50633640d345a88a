"""`‸` is the cursor."""

import gc
import random

import pytest

from compiler.assist import editing
from compiler.assist.analysis import analyse
from compiler.assist.completion import complete, matching
from compiler.assist.edits import RefusalError, difference, edited
from compiler.assist.fixes import quick_fixes
from compiler.assist.hover import hover
from compiler.assist.navigation import definition, occurrences, rename
from compiler.assist.searching import Search
from compiler.assist.signatures import signature_help
from compiler.assist.tokens import code_tokens
from compiler.diagnostics.source import Source, Syntax
from compiler.pipeline import format_query
from compiler.resolve.surroundings import Surroundings
from studio.engine.query import ModuleFolder
from tests.support.language import compiled, json_of
from tests.support.ontologies import HARBOUR, base, ontology_of

ONTOLOGY = ontology_of({**each, "description": f"About <b>{each['title']}"} for each in HARBOUR)
SURROUNDINGS = Surroundings(lambda: ONTOLOGY)
FIELDS = "id properties link_data metadata encodings"
VESSEL = f"afloat code launched length name tag {FIELDS}"
PROGRAM = """\
use std::list::{range, sum as total};
type Pair<T> = (first: T, second: T);
// Twice as much.
let double = (n: Integer) -> n * 2;
let pair: Pair<Integer> = (first: 1, second: double(n: 2));
let n = total(range(0, 4));
match (v: Ferry) -[d: DocksAt]-> (p), (d) -[:GuidedBy]-> (pilot)
where v.seats > n + pair.second && p.contact.email != null
return (who: pilot.name, most: max(v.length)) order by most desc
"""


def at(marked):
    syntax = Syntax.JEXPR if marked.startswith(('["', '{"')) else Syntax.HQL
    return Source("query", marked.replace("‸", ""), syntax), marked.index("‸")


def analysed(marked, surroundings=SURROUNDINGS):
    source, offset = at(marked)
    return analyse(source, surroundings), offset


def offered(marked, surroundings=SURROUNDINGS):
    source, offset = at(marked)
    found = complete(source, offset, surroundings)
    return [each.text for each in matching(found.items, source.text[found.start : offset])]


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("match (v: Vessel) where v.‸", VESSEL),
        ("match (v: Vessel) where v.la‸ return v", "launched"),
        ("match (v: Vessel) where v.‸ == return (", VESSEL),
        ("match (v: Vessel) where v.name == && v.nme. && (v.‸", VESSEL),
        ("match (v) -[:DocksAt]-> (p) return (a: v.name, b: p.contact.‸", "contact email"),
        ("match (p: Port) return p.‸", f"contact `{base('Metadata')}` name {FIELDS}"),
        ("match (v) optional match (v) -[:DocksAt]-> (p) return p.n‸", "name"),
        ("entities(Ferry) |> filter(f -> f.s‸", "seats"),
        ("let a = (x: 1, y: (2, 3));\nlet b = a.y.‸\nlet c = 1; c", "0 1"),
        ("let a = (x: 1); if a.‸", "x"),
        ("match (v: Vessel) -[:‸", "DocksAt"),
        ("match (v: Vessel) -[d: ‸]\nreturn v", "DocksAt"),
        ("match (p: Pilot) <-[:‸", "GuidedBy"),
        ("match () -[d: DocksAt]-> (), (d) -[:‸]-> () return d", "GuidedBy"),
        ("match () -[:‸]-> (p: Port) return p", "DocksAt"),
        ("match (p: Port) -[:‸", "DocksAt GuidedBy"),
        ("match (p: Port) <-[:DocksAt]- (v: ‸", "Ferry Vessel"),
        ("match (v: Vessel) where !exists(match (v) -[:‸", "DocksAt"),
        ("match (v: ‸", "Ferry Pilot Port Vessel DocksAt GuidedBy"),
        ("match (v: at‸", "DocksAt"),
        ("let n = 1; match () -[d: DocksAt]-> (p), (‸", "d p"),
        ("match (v: Vessel) ‸", "where return optional match create set archive"),
        ("match (v: Vessel) return v.name ‸", "order by limit"),
        ("match (v: Vessel) where v.afloat == true re‸", "return"),
        ("match (v: Vessel) set v.la‸", "launched"),
        ("match (p: Port) set p.contact.‸", "contact email"),
        ("create Fe‸", "Ferry"),
        ("match (v: Vessel) where v is Ferry && v.s‸", "seats"),
        ("match (v: Vessel) return case v { Ferry => v.s‸", "seats"),
        ("match (v: Vessel) where v is Fe‸", "Ferry"),
        ("match (v: Vessel) return v?.la‸", "launched"),
        ("let f = r -> (..r, x: 1); f((a: 1)).‸", "a x"),
        ("let f = r -> r.‸; f((a: 1, b: 2))", "a b"),
        ("case #A(size: 1) { #A(inner) => inn‸", "inner"),
        ("case #A(size: 1) { #A(inner) => inner.‸", "size"),
        ("let rec again = n -> ag‸", "again"),
        ("merge_d‸", "merge_deep"),
        ('create Ferry(name: "A", ‸', "afloat code launched length seats tag"),
        ("match (v: Vessel), (p: Port) create (v) -[:‸", "DocksAt"),
        ("let alpha = 1; let f = al‸; let also = 2; f", "alpha always"),
        ("std::string::sta‸", "starts_with"),
        ("use std::list::{ran‸", "range"),
        ("type Size = Integer; let a: Si‸", "Size"),
        ("match (v: Vessel) return outgoing(v, Do‸", "DocksAt"),
        ("match (v: Vessel) return outgoing(v, Gui‸", ""),
        ('"a" |> sta‸', "starts_with"),
        ("1 |> sta‸", ""),
        ('match (v: Vessel) return "v.‸', ""),
        ("match (v: Vessel) // v.‸", ""),
        ('{"#match": "(v: Vessel)", "#return": "v.‸', VESSEL),
        ('{"#return": "v.la‸", "#match": "(v: Vessel)"}', "launched"),
        ('{"#match": "(v: Vessel) -[:‸', "DocksAt"),
        ('{"#match": "(v: Vessel) -[:‸", "#return": "v"}', "DocksAt"),
        ('{"#match": "(v: Vessel)", "#r‸', "#return"),
        ('{"#l‸', "#literal #list"),
        ('["let", "alpha", {"#literal": 1}, ["let", "b", ["+", "alp‸', "alpha"),
        ('["let", "alpha", {"#literal": 1}, alp‸]', '"alpha"'),
        ('["newt‸', "newtype"),
        ('{"#literal": "al‸', ""),
    ],
)
def test_completion(marked, expected):
    assert " ".join(offered(marked)) == expected


def test_what_fits_the_parameter_comes_first():
    assert offered('let word = "a"; let n = 1; upper(‸')[0] == "word"
    assert offered("let n = 1; entities(‸")[0] == "Ferry"


@pytest.mark.parametrize("syntax", [Syntax.HQL, Syntax.JEXPR])
def test_each_name_of_a_program_is_offered_where_the_text_is_cut_off_before_it(syntax):
    text, checked = format_query(Source("", PROGRAM), syntax)[0], 0
    analysis = analyse(Source("query", text, syntax), SURROUNDINGS)
    uses = {each.name for each in analysis.sightings.seen if each.declaration is not each.name}
    uses |= {node.field for node in analysis.nodes() if hasattr(node, "field")}
    imports = text.index("Pair")
    # Cut off there, J-Expr does not say whether a type or the value of the `let` comes next.
    uses = {name for name in uses if not text[: name.span.start].endswith('"pair", "')}
    for name in uses:
        if name.span.text == name.text and name.text.isidentifier() and name.span.start > imports:
            cut = Source("query", text[: name.span.start], syntax)
            found = complete(cut, len(cut.text), SURROUNDINGS)
            assert name.text in [each.label for each in found.items], cut.text
            checked += 1
    assert checked > 25


@pytest.mark.parametrize("syntax", [Syntax.HQL, Syntax.JEXPR])
def test_no_damaged_text_raises(syntax):
    chance, whole = random.Random(6), format_query(Source("", PROGRAM), syntax)[0]
    for _ in range(250):
        text = whole[: chance.randrange(len(whole) * 2)]
        for token in reversed(chance.sample(code_tokens(whole, syntax), 2)):
            text = (
                text[: token.span.start]
                + chance.choice(["", "(", '"', ".", "]"])
                + text[token.span.end :]
            )
        source, offset = Source("query", text, syntax), chance.randint(0, len(text))
        found, analysis = complete(source, offset, SURROUNDINGS), analyse(source, SURROUNDINGS)
        assert found.start <= offset <= found.end
        (
            signature_help(source, offset, SURROUNDINGS),
            hover(analysis, offset),
            definition(analysis, offset),
        )
        edit, cursor = editing.line_break(text, offset, offset, syntax)
        assert edited(text, [edit])[:cursor].rstrip(" ").endswith("\n")


def marked_in(before, after=""):
    assert PROGRAM.count(before + after) == 1
    return PROGRAM.replace(before + after, f"{before}‸{after}")


@pytest.mark.parametrize(
    ("marked", "code", "about"),
    [
        (marked_in("v.sea"), "seats: Number", "About <b>Seats"),
        (marked_in("contact.em"), "email: String | Null", "About <b>Email"),
        (marked_in("-> (p", "),"), "p: Port", "About <b>Port"),
        (marked_in("who: ", "pilot"), "pilot: Pilot", "About <b>Pilot"),
        (marked_in("Docks"), "DocksAt: Vessel → Port", "About <b>Docks At"),
        (marked_in("second: dou"), "double(n: Integer) -> Integer", "Twice as much."),
        (marked_in("pair: Pa"), "type Pair<T> = (first: T, second: T)", ""),
        (marked_in("by mo"), "most: Number | Null", ""),
        ("match (v: Vessel) where v.‸name == ", "name: String", "About <b>Name"),
        ('{"#match": "(v: Vessel)", "#return": "v.na‸me"}', "name: String", "About <b>Name"),
    ],
)
def test_hover(marked, code, about):
    assert hover(*analysed(marked))[2:] == (code, about)


@pytest.mark.parametrize(
    ("marked", "active"),
    [
        ('starts_with("a,b", ‸', "part: String"),
        ('"a" |> std::string::starts_with(‸)', "part: String"),
        ("let f = (a: Integer, b: String) -> a; f(max([1, 2]), [‸", "b: String"),
        ('let f = (a: Integer, b: String) -> a; f(b: "‸', "b: String"),
        ('input("a", ‸', "type"),
        ('["starts_with", "a", ‸', "part: String"),
        ('["if", {"#list": [‸', "test"),
    ],
)
def test_signature_help(marked, active):
    found = signature_help(*at(marked), SURROUNDINGS)
    signature = found.signatures[found.active]
    assert signature.label[slice(*signature.parameters[signature.active])] == active


def test_definitions():
    assert definition(*analysed(marked_in("seats > ", "n"))).position == (6, 5)
    assert definition(*analysed(marked_in("-> ", "n * 2"))).position == (4, 15)
    assert definition(*analysed(marked_in(", (", "d) -"))).position == (7, 20)
    assert definition(*analysed(marked_in("pair: P"))).position == (2, 6)
    assert definition(*analysed(marked_in("v: Fe"))) == base("Ferry")
    assert definition(*analysed(marked_in("v.sea"))) == base("Seats")
    assert definition(*analysed(marked_in("most: ma"))) is None


def test_modules_are_completed_and_followed(tmp_path):
    (tmp_path / "rules.hql").write_text("\nlet most = 3;")
    surroundings = Surroundings(lambda: ONTOLOGY, ModuleFolder(tmp_path))
    assert (offered("ru‸", surroundings), offered("rules::‸", surroundings)) == (
        ["rules"],
        ["most"],
    )
    for marked in ("rules::mo‸st", "use rules::most; mo‸st"):
        place = definition(*analysed(marked, surroundings))
        assert (place.source.name, place.position) == (str(tmp_path / "rules.hql"), (2, 5))


@pytest.mark.parametrize("syntax", [Syntax.HQL, Syntax.JEXPR])
def test_renaming_any_declaration_keeps_the_value(syntax):
    text = PROGRAM[: PROGRAM.index("match")] + "[n, pair.second] |> map(n -> n + 1)"
    text = format_query(Source("", text), syntax)[0]
    analysis, renamed = analyse(Source("query", text, syntax), SURROUNDINGS), []
    for name in {each.declaration for each in analysis.sightings.seen} - {None}:
        if name.text != "range":
            edits = rename(analysis, name.span.start, "fresh", SURROUNDINGS)
            assert json_of(edited(text, edits), syntax) == "[7,5]"
            renamed.append((name.text, len(edits)))
    assert {("n", 3), ("n", 2), ("T", 3), ("total", 2), ("Pair", 2)} < set(renamed)


def test_the_occurrences_of_a_pattern_variable_and_of_a_column():
    assert len(occurrences(*analysed(marked_in("(v", ": Ferry")))) == 3
    assert len(occurrences(*analysed(marked_in("by mo")))) == 2


@pytest.mark.parametrize(
    ("marked", "name", "cause"),
    [
        ("let a = 1; let ‸b = 2; a + b", "a", "would mean something else"),
        ("let ‸a = 1; abs(a)", "abs", "would mean something else"),
        ("match (‸a: Port), (b: Port) return 1", "b", "would mean something else"),
        ("let ‸a = 1; a", "where", "cannot be a name"),
        ("let ‸a = 1; a", "two words", "cannot be a name"),
        ("a‸bs(1)", "other", "only a name that this file declares"),
        ("use std::list::range; ‸range(1, 2)", "other", "only a name that this file declares"),
    ],
)
def test_a_rename_that_would_change_the_meaning_is_refused(marked, name, cause):
    with pytest.raises(RefusalError, match=cause):
        rename(*analysed(marked), name, SURROUNDINGS)


def test_a_quick_fix_mends_the_text():
    text = "match (v: Vessel) return v.nme"
    [fix] = quick_fixes(compiled(text), len(text), len(text))
    assert (fix.title, compiled(edited(text, [fix.edit])).errors) == (
        "Replace `nme` with `name`",
        [],
    )
    assert quick_fixes(compiled(text), 0, 3) == []


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("  a‸", "  a\n  ‸"),
        ("f(‸)", "f(\n  ‸\n)"),
        ("return (a: 1,‸ b: 2)", "return (a: 1,\n        ‸b: 2)"),
        ("match (a),‸", "match (a),\n      ‸"),
        ("let a =‸", "let a =\n  ‸"),
        ("let a =\n  1;‸", "let a =\n  1;\n‸"),
        ('"(" // (‸', '"(" // (\n‸'),
    ],
)
def test_a_line_break_indents(marked, expected):
    source, offset = at(marked)
    edit, cursor = editing.line_break(source.text, offset, offset, source.syntax)
    assert (edited(source.text, [edit]), cursor) == (at(expected)[0].text, at(expected)[1])


def test_brackets_comments_and_search():
    text = 'f(")", [1) // (\n  g()\n\nx'
    partners = [editing.matching_brackets(text, place, Syntax.HQL) for place in (0, 4, 9, 19)]
    assert partners == [None, None, (9, None), (19, 20)]
    commented = edited(text, editing.toggle_comment(text, 3, len(text) - 1))
    assert commented == '// f(")", [1) // (\n//   g()\n\nx'
    assert edited(commented, editing.toggle_comment(commented, 0, 22)) == text
    assert Search("a.", is_whole_word=True).places("A. ab ba. a.") == [(0, 2), (10, 12)]
    assert difference("aXYa", "aZa") == (1, 3, "Z")


@pytest.mark.parametrize("syntax", [Syntax.HQL, Syntax.JEXPR])
def test_checking_leaves_nothing_for_the_cycle_collector(syntax):
    """In the window that runs on the Qt thread, where it would hold up typing."""
    text = format_query(Source("", PROGRAM), syntax)[0]
    gc.collect()
    gc.disable()
    try:
        assert not compiled(text, syntax).errors
        assert complete(Source("query", text, syntax), text.index("seats"), SURROUNDINGS).items
        for length in range(0, len(text), 7):
            compiled(text[:length], syntax)
        assert gc.collect() < 50
    finally:
        gc.enable()


@pytest.mark.parametrize(
    ("marked", "code"),
    [
        (
            "let ol‸der = p -> p.age + 1; older((age: 1))",
            "older<A: Number>(p: #(age: A)) -> A | Integer",
        ),
        (
            "let f = x -> case x { #A => 1, #B => null }; f‸(#A)",
            "f(x: #A(?)) -> Integer\nf(x: #B(?)) -> Null",
        ),
        ("(x: String | Null) -> x != null && upper(x‸) == x", "x: String"),
        ("case Some(1) { Some(n‸) => n }", "n: Integer"),
    ],
)
def test_hover_shows_principal_and_narrowed_types(marked, code):
    assert hover(*analysed(marked)).code == code
