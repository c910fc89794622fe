"""The elements that an include's `xpointer` chooses."""

from __future__ import annotations

import re
from xml.etree import ElementTree

from fta_cli.formats.open_psa.elements import Element
from fta_cli.model.diagnostics import Location, ModelError, error

_STEP = r"""//?(?:\*|[\w-]+)(?:\[(?:[1-9]\d*|last\(\)|@[\w-]+(?:!?=(?:'[^']*'|"[^"]*"))?)\])?"""
_ADVICE = "write such as `xpointer(/opsa-mef/*)`, `xpointer(//*[@name='x'])` or `element(/1/2)`"


def select(root: Element, pointer: str, where: Location) -> list[Element]:
    """In the order of the document. The first part of the pointer that finds any counts."""
    document = ElementTree.Element("document")
    originals: dict[ElementTree.Element, Element] = {}
    stack = [(document, root)]
    while stack:
        parent, element = stack.pop()
        copy = ElementTree.SubElement(parent, element.tag, element.attributes)
        originals[copy] = element
        stack += [(copy, child) for child in reversed(element.children)]
    for part in re.split(r"(?<=\))\s*(?=xpointer\(|element\()", pointer):
        selected: set[ElementTree.Element] = set()
        if steps := re.fullmatch(r"element\(((?:/[1-9]\d{0,8})+)\)", part):
            chosen = [document]
            for number in map(int, steps[1].split("/")[1:]):
                chosen = [child for parent in chosen for child in parent[number - 1 : number]]
            selected.update(chosen)
        elif not part.startswith("xmlns("):
            for path in _paths(part, where):
                selected.update(document.iterfind(f".{path}"))
        if selected:
            return [element for copy, element in originals.items() if copy in selected]
    raise ModelError(error("include", f"`{pointer[:80]}` finds no element", _ADVICE, where))


def _paths(part: str, where: Location) -> list[str]:
    inner = re.fullmatch(r"xpointer\((.*)\)", part, re.DOTALL)
    text = re.sub(r"\s*(!?=)\s*", r"\1", inner[1] if inner else "").replace("node()", "*")
    paths = [path.strip() for path in text.replace("child::", "").split("|")]
    paths = [path if path.startswith("/") else f"/{path}" for path in paths]
    for path in paths:
        # ElementTree counts `*[2]` among the elements of one tag, which XPath does not.
        if not re.fullmatch(f"(?:{_STEP})+", path) or re.search(r"\*\[[^@]", path):
            message = f"the pointer `{part[:80]}` is not supported"
            raise ModelError(error("include", message, _ADVICE, where))
    return paths
