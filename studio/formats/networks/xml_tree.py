"""Reads XML into elements that know their line. Nothing is expanded, and nothing is fetched."""

import codecs
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from xml.sax import ContentHandler, SAXParseException
from xml.sax.xmlreader import AttributesImpl

from defusedxml.expatreader import DefusedExpatParser

from studio.errors import ImportRefusedError, Place, Problem
from studio.files import InputFile, unreadable

_CHUNK = 2**20
_MAX_DEPTH = 200
_DECLARED_ENCODING = re.compile(rb"<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")


@dataclass(slots=True)
class Element:
    tag: str
    """Without its prefix. Writers disagree on the namespaces, and often leave them out."""
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    def get(self, name: str) -> str:
        return self.attributes.get(name, "")

    def below(self, *path: str) -> Iterator["Element"]:
        """The elements that these tags lead to, one for each level."""
        for child in self.children:
            if child.tag == path[0]:
                yield from child.below(*path[1:]) if path[1:] else (child,)

    def descendants(self) -> Iterator["Element"]:
        for child in self.children:
            yield child
            yield from child.descendants()


def read_xml(path: InputFile, check_in: Callable[[], None]) -> Element:
    parser = _Parser()
    try:
        for chunk in _chunks(path):
            check_in()
            parser.feed(chunk)
        parser.close()
    except OSError as error:
        raise unreadable(path, error) from None
    except SAXParseException as error:
        where = f"{error.getMessage()}, at column {(error.getColumnNumber() or 0) + 1}"
        cause = f"this is not well-formed XML ({where})"
    except (LookupError, ValueError):
        cause = "this is not text in the encoding that it declares; save the file as UTF-8"
    except _RefusedError as error:
        cause = str(error)
    else:
        return parser.builder.document.children[0]
    raise ImportRefusedError([Problem(Place(str(path), parser.getLineNumber()), cause)])


def _chunks(path: InputFile) -> Iterator[bytes | str]:
    """Expat decodes UTF-8 and UTF-16 by itself, but not the likes of Shift JIS."""
    with path.open("rb") as stream:
        first = stream.read(_CHUNK)
        chunks = chain([first], iter(partial(stream.read, _CHUNK), b""))
        declared = _DECLARED_ENCODING.match(first)
        if not declared or (encoding := declared[1].decode()).lower().startswith("utf"):
            yield from chunks
        else:
            b"?".decode(encoding, "ignore")  # refuses the codecs that are not for text
            yield from codecs.iterdecode(chunks, encoding)


class _RefusedError(Exception):
    pass


class _Parser(DefusedExpatParser):
    def __init__(self) -> None:
        # Older files name a DTD. It is passed over unread, since SAX loads none by default.
        super().__init__(forbid_dtd=True, forbid_external=False)
        self.builder = _Builder(self.getLineNumber)
        self.setContentHandler(self.builder)

    def defused_start_doctype_decl(
        self, name: str, sysid: str | None, pubid: str | None, has_internal_subset: bool
    ) -> None:
        if has_internal_subset:
            raise _RefusedError(
                "its DOCTYPE has declarations of its own. An XML entity can swell without limit"
                " or read other files, so none is expanded; remove the DOCTYPE"
            )


class _Builder(ContentHandler):
    def __init__(self, line: Callable[[], int | None]) -> None:
        super().__init__()
        self._line = line
        self.document = Element("", {}, 0)
        self._open = [self.document]
        self._text: list[str] = []

    def startElement(self, name: str, attrs: AttributesImpl) -> None:  # noqa: N802
        if len(self._open) > _MAX_DEPTH:
            raise _RefusedError(f"it is nested more than {_MAX_DEPTH} deep")
        self._end_text()
        element = Element(name.rpartition(":")[2], dict(attrs.items()), self._line() or 1)
        self._open[-1].children.append(element)
        self._open.append(element)

    def endElement(self, name: str) -> None:  # noqa: N802
        self._end_text()
        self._open.pop()

    def characters(self, content: str) -> None:
        self._text.append(content)

    def skippedEntity(self, name: str) -> None:  # noqa: N802
        raise _RefusedError(f"the XML entity `&{name};` is defined elsewhere, and is not fetched")

    def _end_text(self) -> None:
        """An element's text is what comes before its first child."""
        if not self._open[-1].children:
            self._open[-1].text = "".join(self._text)
        self._text.clear()
