"""XInclude: the elements of other local files, put in the place of each `<xi:include>`."""

from __future__ import annotations

import os
import re
from collections.abc import Callable

from fta_cli.formats.detect import format_of
from fta_cli.formats.files import beside
from fta_cli.formats.open_psa.elements import ROOTS, Element, parse_xml
from fta_cli.formats.source import MAX_EXPANSION, MAX_NESTING, Source, too_deep
from fta_cli.model.diagnostics import LimitError, Location, ModelError, error
from fta_cli.model.draft import Draft, Reference


class Documents:
    """Each file is parsed once, so an element that is included twice is one object."""

    def __init__(self, draft: Draft, read: Callable[[str, Location], Source]) -> None:
        self.draft, self.read = draft, read
        self.roots: dict[str, Element] = {}  # by real path
        self.open: set[str] = set()
        self.sizes: dict[int, tuple[int, int]] = {}  # elements and levels, of those included
        self.added = 0

    def root(self, source: Source, depth: int = 0) -> Element:
        key = os.path.realpath(source.file)
        if key not in self.roots:
            root = parse_xml(source)
            if "include" in source.text:
                self.open.add(key)
                holder = Element("", {}, root.location)
                holder.children = [root]
                self._expand(holder, depth)
                self.open.remove(key)
                if len(holder.children) != 1:
                    raise _refusal("a file needs one root element", "", root)
                [root] = holder.children
            self.roots[key] = root
        return self.roots[key]

    def _expand(self, parent: Element, depth: int) -> None:
        if depth > MAX_NESTING:
            raise too_deep(parent.location)
        children = []
        for child in parent.children:
            if "xml:base" in child.attributes and _has_include(child):
                raise _refusal("`xml:base` is not read", "put the folder in each `href`", child)
            if child.tag == "include":
                children += self._included(child, parent, depth + 1)
            else:
                self._expand(child, depth + 1)
                children.append(child)
        parent.children = children

    def _included(self, include: Element, parent: Element, depth: int) -> list[Element]:
        where, name = include.location, _file_name(include)
        path = beside(where.file, name)
        fallback = next((child for child in include.children if child.tag == "fallback"), None)
        if fallback and not os.path.exists(path):
            self.draft.warn("include", f"`{path}` is missing, so the fallback is used", where)
            self._expand(fallback, depth)
            return fallback.children
        source, pointer = self.read(path, where), include.attributes.get("xpointer", "").strip()
        whole_model = parent.tag in ROOTS and not pointer
        if parent.tag == "label" and include.attributes.get("parse") == "text":
            parent.text += f" {source.text}"
            return []
        if format_of(source) != "open-psa":
            if not whole_model:
                raise _refusal(
                    f"`{path}` is not XML", "include it whole, under `<opsa-mef>`", include
                )
            self.draft.includes.append(Reference(name, where))
            return []
        if include.attributes.get("parse", "xml") != "xml":
            raise _refusal("only a label can be included as text", "remove `parse`", include)
        if os.path.realpath(path) in self.open:
            if parent.tag in ROOTS and re.fullmatch(r"|xpointer\(/[-\w*]+/\*\)", pointer):
                return []  # all of it is being read already
            raise _refusal(f"`{path}` includes itself", "break the loop", include)
        included = [self.root(source, depth + 1)]
        if pointer:
            from fta_cli.formats.open_psa.xpointer import select

            included = select(included[0], pointer, where)
        if parent.tag:
            included = [
                item
                for element in included
                for item in (element.content() if element.tag in ROOTS else [element])
            ]
        for element in included:
            self._count(element, depth, where)
        return included

    def _count(self, element: Element, depth: int, where: Location) -> None:
        """A file's own elements are free; those that it repeats count against the limit."""
        repeated = id(element) in self.sizes
        size, levels = self._size(element)
        if repeated:
            self.added += size
        if self.added > MAX_EXPANSION:
            message = f"the includes repeat more than the limit of {MAX_EXPANSION:,} elements"
            raise LimitError(message, "", where)
        if depth + levels > MAX_NESTING:
            raise too_deep(where)

    def _size(self, element: Element) -> tuple[int, int]:
        if id(element) not in self.sizes:
            size = levels = 0
            for child in element.children:
                inner = self._size(child)
                size, levels = size + inner[0], max(levels, inner[1])
            self.sizes[id(element)] = size + 1, levels + 1
        return self.sizes[id(element)]


def _has_include(element: Element) -> bool:
    return element.tag == "include" or any(map(_has_include, element.children))


def _file_name(include: Element) -> str:
    from urllib.parse import unquote

    href = include.attributes.get("href") or include.attributes.get("file")
    if not href:
        raise _refusal("`<include>` needs an `href`", "name the file to include", include)
    name = unquote(href.strip())
    if re.match(r"[A-Za-z][-+.\w]+:|[/\\]{2}", name):
        message = f"`{href[:80]}` is a URL, and nothing is ever fetched"
        raise _refusal(message, "give the path of a local file", include)
    if "#" in href:
        raise _refusal("an `href` takes no `#`", "choose a part with `xpointer`", include)
    return name


def _refusal(message: str, advice: str, element: Element) -> ModelError:
    return ModelError(error("include", message, advice, element.location))
