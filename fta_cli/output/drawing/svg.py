"""Whole drawings: each page with its title and captions, as SVG."""

from __future__ import annotations

from collections.abc import Callable
from html import escape

from fta_cli.model.diagnostics import LimitError
from fta_cli.output.drawing.diagram import DiagramDrawer
from fta_cli.output.drawing.lettering import wrapped
from fta_cli.output.drawing.pen import LINE, STYLE, Page, Pen, moved, text
from fta_cli.output.drawing.tree import tree_pages
from fta_cli.output.parts.captions import captions, has_repeats
from fta_cli.output.text import one_line, visible

MAX_BOXES = 20_000
MARGIN, MIN_WIDTH = 18, 420
SIGNATURE = "<!-- Drawn by fta -->"


def pages_of(pen: Pen) -> list[Page]:
    outline, model = pen.outline, pen.model
    diagram = model.diagram if outline.as_diagram else None
    boxes = len(diagram.blocks()) if diagram else outline.size()
    if boxes > MAX_BOXES:
        message = f"the drawing would have {boxes:,} boxes, and the limit is {MAX_BOXES:,}"
        raise LimitError(message, "draw a part, with `--depth N` or `--top NAME`")
    if diagram:
        drawer = DiagramDrawer(pen, diagram)
        repeats = any(n > 1 and name in model.events for name, n in drawer.uses.items())
        pages, notes = drawer.pages, [*captions(outline, pen.highlight, repeats), *drawer.notes]
    else:
        pages, notes = tree_pages(pen), captions(outline, pen.highlight, has_repeats(outline))
    title = model.name or model.top
    return [
        sheet(page, i, len(pages), title, notes, pen.address) for i, page in enumerate(pages, 1)
    ]


def link(body: str, address: Callable[[int], str], key: str, page: int) -> str:
    return f'<a href="{address(page)}#{key}-{page}">{body}</a>'


def sheet(
    page: Page,
    number: int,
    count: int,
    title: str,
    notes: list[str],
    address: Callable[[int], str],
    key: str = "page",
) -> Page:
    """A drawing with its title, its captions, and links to the pages beside it."""
    room = max(page.width, MIN_WIDTH)
    right = room + MARGIN
    heading = wrapped(title, room - 190 if count > 1 else room, 15, bold=True, max_lines=3)
    parts = [text(line, MARGIN, 28 + 18 * i, "title left") for i, line in enumerate(heading)]
    if count > 1:
        parts.append(text(f"Page {number} of {count}", right - 85, 27, "caption"))
        for words, to, x, style in (("‹ back", -1, 170, "left"), ("next ›", 1, 0, "right")):
            if 1 <= number + to <= count:
                parts.append(
                    link(text(words, right - x, 27, f"aside {style}"), address, key, number + to)
                )
    top = 28 + 18 * len(heading)
    parts.append(moved(page.body, MARGIN + (room - page.width) // 2, top))
    bottom = top + page.height + 12
    for line in wrapped(" ".join(notes), room, 11, max_lines=30):
        bottom += LINE
        parts.append(text(line, MARGIN, bottom, "caption left"))
    size = (right + MARGIN, bottom + MARGIN)
    paper = '<rect class="paper" width="{}" height="{}"/>'.format(*size)
    return Page(*size, f'<g id="{key}-{number}">{paper}\n' + "\n".join(parts) + "</g>")


def element(page: Page, head: str = "") -> str:
    size = f'width="{page.width}" height="{page.height}" viewBox="0 0 {page.width} {page.height}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" class="fta" {size}>{head}\n{page.body}</svg>'


def document(page: Page, title: str, style: str = STYLE) -> str:
    head = f"<title>{escape(visible(one_line(title)))}</title>\n<style>\n{style}\n</style>"
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{SIGNATURE}\n{element(page, head)}\n'


def stacked(pages: list[Page]) -> Page:
    """The pages one below the other, for output to a single file."""
    bodies, y = [], 0
    for page in pages:
        bodies.append(moved(page.body, 0, y))
        y += page.height + 2 * MARGIN
    return Page(max(page.width for page in pages), y - 2 * MARGIN, "\n".join(bodies))
