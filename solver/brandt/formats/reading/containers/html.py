"""The tables of a web page, and the text around them. End tags may be missing, as HTML allows."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser

from brandt.formats import tex
from brandt.formats.reading.containers import spans
from brandt.formats.reading.containers.document import Piece, Text
from brandt.formats.reading.grid.rows import BREAK
from brandt.formats.reading.text.lines import MARKUP_COMMENT, SAMPLE, masked
from brandt.tasks.clock import tick

_BLOCKS = re.compile("p|div|br|li|[uod]l|d[td]|pre|blockquote|section|article|hr|h[1-6]|body")
_KNOWN = re.compile(
    "[abiusq]|em|strong|span|font|small|big|su[bp]|code|tt|var|kbd|samp|mark|center|abbr|cite|del|ins"
    "|t(?:head|body|foot)|col(?:group)?|html|head|meta|link"
)
_MATHML = re.compile("math|m(?:[ino]|row|text|style|su[bp]|subsup|over|frac|padded)")
_VOID = {"br", "hr", "img", "input", "meta", "link", "col"}
_TABLE_TAGS = {"mtable": "table", "mtr": "tr", "mtd": "td"}
_UNSEEN_TAGS = ("script", "style", "title", "caption", "svg", "template", "annotation", "annotation-xml", "mjx-math")
_STRUCK = ("del", "s", "strike")
_UNSEEN_CLASSES = {"MathJax", "MathJax_Preview", "MathJax_Display", "MathJax_CHTML", "sortkey"}
"""MathJax keeps the TeX beside what it draws. The last is for Wikipedia's hidden keys for sorting."""
_LESS = "\ufeff"
"""Stands for a `<` that opens no tag. The parser would search the whole rest of the text for its end."""
_NO_TAG = re.compile(rf"""{MARKUP_COMMENT}|<(?![/!?]?[A-Za-z](?:[^<>"']++|"[^"<]*+"|'[^'<]*+'|["'])*+>)""")
_FORMULA = re.compile(
    r"(?s)<math\b(?:(?!<math\b|</math>).)*?<annotation [^<>]*tex[^<>]*>([^<]*+)</annotation>(?:(?!<math\b).)*?</math>"
)
_PAGE = re.compile(r"(?i)<(?:html|body|!doctype html)")


@dataclass
class _Table:
    line: int
    rows: list[spans.Row] = field(default_factory=list)
    cell: tuple[bool, int, int] | None = None
    """The open cell: whether it is a heading, and its spans."""
    row_is_open: bool = False
    inner: list[Piece] = field(default_factory=list)
    """Tables and text that its cells hold, if it only lays out the page."""


def pieces(text: str) -> Iterator[Piece]:
    if not re.search(r"(?i)</\w++>|<t[rd]\b", masked(text[:SAMPLE]) + text[SAMPLE:]):
        return  # Our own files may have a tag as a name, in quotes.
    page = _Page(is_page=_PAGE.search(text, 0, SAMPLE) is not None)
    if "<annotation " in text:
        text = _FORMULA.sub(lambda found: f"${found[1]}$" + "\n" * (found[0].count("\n") - found[1].count("\n")), text)
    page.feed(_NO_TAG.sub(lambda found: _LESS if found[0] == "<" else "\n" * found[0].count("\n"), text))
    page.close()
    yield from page.pieces


def _is_hidden(tag: str, attributes: dict[str, str | None]) -> bool:
    classes = (attributes.get("class") or "").split()
    is_footnote = tag == "sup" and "reference" in classes
    is_unshown = tag == "span" and re.search(r"display: ?none", attributes.get("style") or "") is not None
    is_drawing = attributes.get("aria-hidden") == "true" or not _UNSEEN_CLASSES.isdisjoint(classes)
    return is_footnote or is_unshown or is_drawing


def _cell_text(text: str) -> str:
    """What a cell shows, with its formulas typeset."""
    text = " ".join(text.split())
    return tex.plain(text) if not text.startswith('"') and re.search(r"\$.*\$|\\[(\[a-zA-Z]", text) else text


class _Page(HTMLParser):
    def __init__(self, is_page: bool) -> None:
        super().__init__()
        self.pieces: list[Piece] = []
        self._is_page = is_page
        """If not, it is Markdown or plain text with some tags, and `<a>` may as well be the group that a generates."""
        self._tables: list[_Table] = []
        self._words: list[str] = []
        self._line = 1
        """Where the words started."""
        self._unseen: list[str] = []
        """The open tags, from the first that shows nothing."""
        self._closers: list[str] = []
        """What ends each open formula or overlined name."""
        self._scripts: list[list[str]] = []
        """For each open MathML element, the signs that are due before its further children."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tick()
        given = dict(attrs)
        tag = _TABLE_TAGS.get(tag, tag)
        if tag in ("table", "tr", "td", "th"):
            self._unseen = self._unseen if self._unseen[:1] in (["script"], ["template"], ["svg"]) else []
        if self._unseen:
            self._unseen += [tag] if tag == self._unseen[0] else []
        elif tag == "script" and "math/tex" in (given.get("type") or ""):
            self._add("$")
            self._closers.append("$")
        elif tag in _UNSEEN_TAGS or _is_hidden(tag, given) or (tag in _STRUCK and self._in_cell()):
            self._unseen = [] if tag in _VOID else [tag]
        elif tag == "table":
            self._flush()
            self._tables.append(_Table(self.getpos()[0]))
        elif tag in ("tr", "td", "th"):
            self._start_in_table(tag, given)
        else:
            self._start_in_text(tag, given)

    def _start_in_table(self, tag: str, given: dict[str, str | None]) -> None:
        if not self._tables:  # The rows were copied without the table around them.
            self._flush()
            self._tables.append(_Table(self.getpos()[0]))
        table = self._tables[-1]
        self._end_cell(table)
        if tag == "tr" or not table.row_is_open:
            table.rows.append(spans.Row(self.getpos()[0], []))
            table.row_is_open = True
        if tag != "tr":
            table.cell = (tag == "th", spans.span(given.get("colspan")), spans.span(given.get("rowspan")))

    def _start_in_text(self, tag: str, given: dict[str, str | None]) -> None:
        if self._scripts and self._scripts[-1]:
            self._add(self._scripts[-1].pop(0))
        if _MATHML.fullmatch(tag):
            self._scripts.append({"msub": ["", "_"], "msup": ["", "^"], "msubsup": ["", "_", "^"]}.get(tag, []))
        elif _BLOCKS.fullmatch(tag):
            self._add("\n")
        elif tag in ("sub", "sup"):
            self._add("_" if tag == "sub" else "^")
        elif tag == "img":
            self._add(given.get("alt") or "[image]")
        elif tag == "input":
            self._add(given.get("value") or "")
        elif not (self._is_page or self._tables or _KNOWN.fullmatch(tag)):
            self._add(self.get_starttag_text() or "")
        if tag == "span" and re.search(r"text-decoration: ?overline", given.get("style") or ""):
            self._closers.append(tex.ACCENTS["bar"])

    def handle_endtag(self, tag: str) -> None:
        tag = _TABLE_TAGS.get(tag, tag)
        if self._unseen and tag != "table":
            if tag == self._unseen[0]:
                self._unseen.pop()
        elif tag in ("script", "span") and self._closers:
            self._add(self._closers.pop())
        elif tag == "table" and self._tables:
            self._unseen = []
            self._end_table()
        elif tag in ("tr", "td", "th") and self._tables:
            self._end_cell(self._tables[-1])
            self._tables[-1].row_is_open &= tag != "tr"
        elif _BLOCKS.fullmatch(tag) and tag != "br":
            self._add("\n")
        elif _MATHML.fullmatch(tag) and self._scripts:
            self._scripts.pop()

    def handle_data(self, data: str) -> None:
        if not self._unseen and not (self._scripts and data.isspace()):
            self._add(data.replace(_LESS, "<").replace("\xa0", " "), is_data=True)

    def _add(self, text: str, *, is_data: bool = False) -> None:
        if text == "\n" and not is_data and not self._in_cell():
            self._flush()  # The lines of the text are those of the file only as long as none is added.
            return
        if not self._words:
            self._line = self.getpos()[0]
        self._words.append(text)

    def _in_cell(self) -> bool:
        return bool(self._tables) and self._tables[-1].cell is not None

    def _flush(self) -> None:
        """Hand on the words so far as text."""
        text, self._words = "".join(self._words), []
        if text and not text.isspace():
            line = self._line + len(text) - len(text.lstrip("\n"))
            (self._tables[-1].inner if self._tables else self.pieces).append(Text(text.strip("\n"), line))

    def _end_cell(self, table: _Table) -> None:
        text = "".join(self._words)
        # A cell of several lines, or with an array in it, may hold a table of another format.
        if table.cell is None or text.strip().count("\n") > 1 or "\\hline" in text:
            self._flush()
        if table.cell:
            table.rows[-1].cells.append(spans.Cell(_cell_text(text), *table.cell))
        table.cell, self._words = None, []

    def _end_table(self) -> None:
        self._end_cell(self._tables[-1])
        table = self._tables.pop()
        found = self._tables[-1].inner if self._tables else self.pieces
        found += [*table.inner, spans.table(table.rows, table.line)]
        if self._in_cell():
            self._add("[table]")

    def close(self) -> None:
        super().close()
        while self._tables:
            self._end_table()
        self._flush()
        self.pieces.append(Text(BREAK, self.getpos()[0]))
