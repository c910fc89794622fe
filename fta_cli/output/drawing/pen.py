"""The SVG that trees and diagrams share: description boxes, wires, links and their style."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache
from html import escape
from typing import NamedTuple

from fta_cli.engine.show import Highlight, Outline
from fta_cli.output.drawing.lettering import wrapped
from fta_cli.output.parts.captions import value_of
from fta_cli.output.text import named, visible

BOX_WIDTH, PADDING, LINE = 126, 5, 14
LABEL_SIZE, NAME_SIZE = 12, 11
STYLE = """\
.fta{font-family:Arial,"Liberation Sans",Helvetica,sans-serif;font-size:12px}
.fta text{fill:#1b2430;text-anchor:middle}
.fta .name{font-size:11px;font-weight:bold}
.fta .value{font-size:11px}
.fta .word{font-size:10px;font-weight:bold}
.fta .aside{font-size:10px;fill:#44505f}
.fta .title{font-size:15px;font-weight:bold}
.fta .caption{font-size:11px;fill:#44505f}
.fta .left{text-anchor:start}
.fta .right{text-anchor:end}
.fta a .aside{fill:#14539a}
.fta .wire,.fta .box,.fta .gate,.fta .event,.fta .transfer,.fta .cut{stroke:#2f3b4a}
.fta .wire,.fta .box,.fta .trace{fill:none}
.fta .wire,.fta .box{shape-rendering:crispEdges}
.fta .paper,.fta .ground,.fta .cut{fill:#fff}
.fta .strip{fill:#edf1f6}
.fta .gate{fill:#d5e4f7}
.fta .event{fill:#dff0dc}
.fta .transfer{fill:#fdf3cf}
.fta .cut{stroke-dasharray:3 2}
.fta .frame{fill:none;stroke:#7c8a9c;stroke-dasharray:5 3}
.fta .dot{fill:#2f3b4a}
.fta .trace.on,.fta .on .box,.fta .on .wire,.fta .on.frame{stroke:#c0261b;stroke-width:2.6}
.fta .on .gate,.fta .on .event,.fta .on .transfer{stroke:#c0261b;stroke-width:2.2;fill:#ffc9c2}
.fta .on.stub .cut{stroke:#c0261b;stroke-width:2.2}
.fta .on .strip,.fta .on.stub .cut{fill:#ffddd8}
.fta .node :target .transfer{fill:#ffd23f}"""


class Page(NamedTuple):
    width: int
    height: int
    body: str


def text(words: str, x: float, y: float, style: str = "") -> str:
    kind = f' class="{style}"' if style else ""
    return f'<text x="{x:g}" y="{y:g}"{kind}>{escape(visible(words), quote=False)}</text>'


def moved(body: str, x: float, y: float) -> str:
    return f'<g transform="translate({x:g} {y:g})">{body}</g>' if x or y else body


def wire(path: str) -> str:
    return f'<path class="wire" d="{path}"/>' if path else ""


class Pen:
    """Draws boxes. `address` gives the file of a page; if `live`, a script may highlight them."""

    def __init__(
        self,
        outline: Outline,
        highlight: Highlight,
        address: Callable[[int], str] = lambda page: "",
        live: bool = False,
    ) -> None:
        self.outline, self.model, self.highlight = outline, outline.model, highlight
        self.address, self.live = address, live
        self.ids = {name: i for i, name in enumerate([*self.model.gates, *self.model.events])}
        self._lines = cache(self._lettering)

    def _lettering(self, name: str, subject: str) -> tuple[list[str], list[tuple[str, str]]]:
        room = BOX_WIDTH - 2 * PADDING
        value = value_of(self.outline, subject, 4, "Q")
        strip = [(line, "name") for line in wrapped(name, room, NAME_SIZE, bold=True)]
        strip += [(line, "value") for line in wrapped(value, room, NAME_SIZE)]
        return wrapped(self.model.label_of(name), room, LABEL_SIZE), strip

    def height(self, name: str, subject: str = "") -> int:
        label, strip = self._lines(name, subject or name)
        return LINE * (len(label) + len(strip)) + (16 if label else 8)

    def box(self, name: str, height: int, subject: str = "") -> str:
        """A description box below (0, 0), with the probability of `subject` or else its own."""
        label, strip = self._lines(name, subject or name)
        split = height - LINE * len(strip) - 8 if label else 0

        def rectangle(style: str, top: int) -> str:
            size = f'width="{BOX_WIDTH}" height="{height - top}"'
            return f'<rect class="{style}" x="{-BOX_WIDTH // 2}" y="{top}" {size}/>'

        def centred(lines: list[tuple[str, str]], top: int, bottom: int) -> str:
            first = (top + bottom - LINE * len(lines)) // 2 + 11
            return "".join(
                text(t, 0, first + LINE * i, style) for i, (t, style) in enumerate(lines)
            )

        return (
            (rectangle("ground", 0) if label else "")
            + rectangle("strip", split)
            + rectangle("box", 0)
            + centred([(line, "") for line in label], 0, split)
            + centred(strip, split, height)
        )

    def plain_box(self, words: str, height: int) -> str:
        size = f'width="{BOX_WIDTH}" height="{height}"'
        return f'<rect class="cut" x="{-BOX_WIDTH // 2}" {size}/>' + text(words, 0, height // 2 + 4)

    def marked(self, style: str, *names: str, test: Callable[[Iterable[bool]], bool] = all) -> str:
        """The attributes of a part that is lit when all, or any, of `names` are."""
        on = " on" if test(name in self.highlight.lit for name in names) else ""
        ids = " ".join(str(self.ids[name]) for name in names)
        data = f' data-{test.__name__}="{ids}"' if self.live else ""
        return f'class="{style}{on}"{data}'

    def node(self, name: str, body: str, x: float, y: float, subject: str = "") -> str:
        tip = f"<title>{escape(visible(named(self.model, name)), quote=False)}</title>"
        place = f'transform="translate({x:g} {y:g})"'
        return f"<g {self.marked('node', subject or name)} {place}>{tip}{body}</g>"

    def trace(self, path: str, *names: str) -> str:
        wanted = self.live or self.highlight.lit.issuperset(names)
        return f'<path {self.marked("trace", *names)} d="{path}"/>' if wanted else ""

    def link(self, body: str, page: int, anchor: str = "") -> str:
        return f'<a href="{self.address(page)}#{anchor or f"page-{page}"}">{body}</a>'
