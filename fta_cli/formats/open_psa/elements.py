"""XML text to located elements. Nothing outside the text is ever read."""

from __future__ import annotations

from pyexpat import ErrorString, ExpatError, ParserCreate

from fta_cli.formats.source import MAX_NESTING, Source, too_deep
from fta_cli.model.diagnostics import Location, ModelError, error, new_record

ROOTS = ("opsa-mef", "open-psa")


class Element:
    __slots__ = ("attributes", "children", "location", "remarks", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], location: Location) -> None:
        self.tag, self.attributes, self.location = tag, attributes, location
        self.children: list[Element] = []
        self.text = ""
        self.remarks: tuple[tuple[str, Location], ...] = ()  # on a root: the file's comments

    def content(self) -> list[Element]:
        return [child for child in self.children if child.tag not in ("label", "attributes")]

    def label(self) -> str:
        for child in self.children:
            if child.tag == "label":
                return " ".join(child.text.split())
        return ""

    def may_have_unit(self) -> bool:
        for child in self.children:
            if child.tag == "attributes":
                return True
        return "unit" in self.attributes

    def plain_content(self) -> tuple[Element | None, str]:
        """Its one child and its label, if it has nothing else; or else None and no label."""
        children = self.children
        if len(children) == 1:
            return children[0], ""
        if len(children) == 2 and children[0].tag == "label":
            return children[1], " ".join(children[0].text.split())
        return None, ""


def parse_xml(source: Source) -> Element:
    # A declaration must come first, so blank lines before it go, and are counted back in.
    text = source.text.lstrip()
    first_line = source.text.count("\n", 0, len(source.text) - len(text))
    parser = ParserCreate("utf-8")
    file = source.file
    stack = [Element("", {}, Location(file))]

    def here() -> Location:
        return Location(file, first_line + parser.CurrentLineNumber, parser.CurrentColumnNumber + 1)

    remarks: list[tuple[str, Location]] = []

    def take_text(data: str) -> None:
        stack[-1].text += data

    def start(tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        line, column = first_line + parser.CurrentLineNumber, parser.CurrentColumnNumber + 1
        element = Element(tag, attributes, new_record(Location, (file, line, column)))
        stack[-1].children.append(element)
        stack.append(element)
        if tag == "label":
            parser.CharacterDataHandler = take_text
        if len(stack) > MAX_NESTING:
            raise too_deep(element.location)

    def end(tag: str) -> None:
        if stack.pop().tag == "label":
            parser.CharacterDataHandler = None

    def refuse_entity(name: str, *details: object) -> None:
        advice = "write its text in place; join files with `<xi:include>` or `--with`"
        raise ModelError(
            error("xml-entity", f"the XML entity `{name}` is not read", advice, here())
        )

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CommentHandler = lambda text: remarks.append((text, here()))
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(text.encode(errors="replace"), True)
    except ExpatError as problem:
        where = Location(file, first_line + problem.lineno, problem.offset + 1)
        opened = stack[-1]
        advice = f"`<{opened.tag}>` from line {opened.location.line} is open" if opened.tag else ""
        message = f"this is not well-formed XML: {ErrorString(problem.code)}"
        raise ModelError(error("syntax", message, advice, where)) from None
    [root] = stack[0].children
    root.remarks = tuple(remarks)
    return root
