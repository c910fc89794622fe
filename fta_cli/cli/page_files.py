"""Writes a drawing's pages as linked files: tree.svg, tree-p2.svg and so on."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from itertools import count, takewhile
from urllib.parse import quote

from fta_cli.cli.run import Run
from fta_cli.cli.streams import cause_of, opened, remark
from fta_cli.formats.source import is_special
from fta_cli.model.diagnostics import Diagnostic, UsageError
from fta_cli.output.drawing.pen import STYLE, Page
from fta_cli.output.drawing.svg import SIGNATURE, document, stacked


def write_pages(
    run: Run,
    title: str,
    draw: Callable[[Callable[[int], str]], list[Page]],
    warnings: Sequence[Diagnostic],
    style: str = STYLE,
) -> None:
    """`draw` makes the pages, given the address of each. It may add to `warnings`."""
    target = run.output or "-"
    if target == "-" or is_special(target) or not run.ending:
        whole = document(stacked(draw(lambda page: "")), title, style)
        with run.writing(warnings, encoding="utf-8") as out:
            out.write(whole)
        return

    def path(page: int) -> str:
        stem, ending = os.path.splitext(target)
        return target if page == 1 else f"{stem}-p{page}{ending}"

    first, *others = draw(lambda page: quote(os.fsencode(os.path.basename(path(page)))))
    files = {path(number): page for number, page in enumerate(others, 2)}
    for file in files:
        if os.path.lexists(file) and not _is_a_page(file):
            raise UsageError(
                f"a page would replace `{file}`, which fta did not draw", "pick another name"
            )
    with run.writing(warnings) as out:
        out.write(document(first, title, style))
        for file, page in files.items():
            with opened(file) as other:
                other.write(document(page, title, style))
    # Pages left from a longer drawing would pass for part of this one.
    for file in takewhile(_is_a_page, map(path, count(len(files) + 2))):
        try:
            os.remove(file)
        except OSError as problem:
            message = f"cannot remove `{file}`, a page of an earlier drawing: {cause_of(problem)}"
            raise UsageError(message, "close it and delete it") from None
    if files:
        remark(f"the drawing has {len(files) + 1} linked pages, from {target} to {[*files][-1]}")


def _is_a_page(file: str) -> bool:
    if not os.path.isfile(file) or not os.access(file, os.R_OK):
        return False
    with open(file, "rb") as stream:
        return SIGNATURE.encode() in stream.read(200)
