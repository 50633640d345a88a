"""`hashql lsp` as a process, spoken to by pygls's client."""

import asyncio
import sys
from contextlib import asynccontextmanager

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.client import LanguageClient

from compiler.assist.colouring import ROLES

QUERY = """\
// 🏠\u2028\r
match (p: Person) -[t: Tenancy]-> (landlord)\r
where "🏠" != p.nme && t.rent > rules::most\r
return starts_with(p.name,   "A")\r
"""


class Editor:
    def __init__(self, client):
        self.client, self.heard = client, asyncio.Queue()
        for method in (types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, types.WINDOW_SHOW_MESSAGE):
            client.feature(method)(lambda params: self.heard.put_nowait(params))

    async def open(self, path, text):
        self.file, self.text = types.TextDocumentIdentifier(path.as_uri()), text
        item = types.TextDocumentItem(self.file.uri, "hashql", 1, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return await self.heard.get()

    async def change(self, text):
        self.text, file = text, types.VersionedTextDocumentIdentifier(2, self.file.uri)
        change = types.TextDocumentContentChangeWholeDocument(text)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(file, [change]))
        return (await self.heard.get()).diagnostics

    def after(self, text):
        *lines, last = self.text[: self.text.index(text) + len(text)].split("\n")
        position = types.Position(len(lines), len(last.encode("utf-16-le")) // 2)
        return {"text_document": self.file, "position": position}

    async def apply(self, edits):
        lines = [line.encode("utf-16-le") for line in self.text.split("\n")]
        whole = "\n".encode("utf-16-le").join(lines)
        for edit in reversed(edits):
            start, end = (
                sum(len(line) + 2 for line in lines[: each.line]) + 2 * each.character
                for each in (edit.range.start, edit.range.end)
            )
            whole = whole[:start] + edit.new_text.encode("utf-16-le") + whole[end:]
        return await self.change(whole.decode("utf-16-le"))


@asynccontextmanager
async def serving(*options):
    client = LanguageClient("tests", "1")
    editor = Editor(client)
    await client.start_io(sys.executable, "-m", "studio.cli", "lsp", "--stdio", *options)
    try:
        await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
        client.initialized(types.InitializedParams())
        yield editor
    finally:
        await client.shutdown_async(None)
        client.exit(None)
        await client.stop()


def test_an_editor_gets_all_that_the_window_has(example, tmp_path):
    (tmp_path / "rules.hql").write_text("\nlet most = 900;")

    async def work():
        async with serving("--db", example.url) as editor:
            client = editor.client
            [problem] = (await editor.open(tmp_path / "q.hql", QUERY)).diagnostics
            assert problem.code == "type-check::field-not-found"
            assert problem.range.end == editor.after("p.nme")["position"]

            asked = types.CodeActionParams(editor.file, problem.range, types.CodeActionContext([]))
            [fix] = await client.text_document_code_action_async(asked)
            assert await editor.apply(fix.edit.changes[editor.file.uri]) == ()

            found = await client.text_document_completion_async(
                types.CompletionParams(**editor.after("-[t: "))
            )
            assert [each.label for each in found] == ["Ownership", "Tenancy"]
            found = await client.text_document_hover_async(
                types.HoverParams(**editor.after("t.re"))
            )
            assert (
                found.contents.value == "```hashql\nrent: Number\n```\n\nThe rent for one month\\."
            )
            found = await client.text_document_signature_help_async(
                types.SignatureHelpParams(**editor.after("p.name, "))
            )
            assert found.signatures[0].parameters[found.active_parameter].label == "part: String"
            found = await client.text_document_definition_async(
                types.DefinitionParams(**editor.after("::mo"))
            )
            assert (found.uri, found.range.start) == (
                (tmp_path / "rules.hql").as_uri(),
                types.Position(1, 4),
            )
            found = await client.text_document_semantic_tokens_full_async(
                types.SemanticTokensParams(editor.file)
            )
            assert list(found.data[:10]) == [0, 0, 6, ROLES.index("comment"), 0, 1, 0, 5, 0, 0]

            with pytest.raises(JsonRpcException, match="would mean something else"):
                await client.text_document_rename_async(
                    types.RenameParams(new_name="t", **editor.after("(p"))
                )
            found = await client.text_document_rename_async(
                types.RenameParams(new_name="who", **editor.after("(p"))
            )
            assert await editor.apply(found.changes[editor.file.uri]) == ()
            options = types.FormattingOptions(2, insert_spaces=True)
            await editor.apply(
                await client.text_document_formatting_async(
                    types.DocumentFormattingParams(editor.file, options)
                )
            )
            assert editor.text.endswith('return starts_with(who.name, "A")\r\n')

            await editor.open(tmp_path / "q.jsonc", '{"#match": "(p: Person)", "#return": "p.')
            found = await client.text_document_completion_async(
                types.CompletionParams(**editor.after('"p.'))
            )
            assert found[0].label == "birth_year"

    asyncio.run(work())


def test_a_graph_that_cannot_be_opened_is_told_once_and_only_when_needed(tmp_path):
    (tmp_path / "file").touch()

    async def work():
        async with serving("--workspace", str(tmp_path / "file")) as editor:
            assert (await editor.open(tmp_path / "a.hql", "1 + 1")).diagnostics == ()
            told = await editor.open(tmp_path / "b.hql", "match (p: Person) return p")
            assert "it is not a folder" in told.message
            assert (await editor.heard.get()).diagnostics[0].code == "resolve::type-not-found"

    asyncio.run(work())
