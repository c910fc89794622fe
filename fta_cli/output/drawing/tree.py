"""The pages of a fault tree."""

from __future__ import annotations

from itertools import accumulate

from fta_cli.output.drawing import symbols
from fta_cli.output.drawing.branches import Shape, Spot, inputs_of
from fta_cli.output.drawing.paging import paged
from fta_cli.output.drawing.pen import Page, Pen, moved, text, wire

COLUMN, STEM, DROP = 140, 10, 12  # DROP is from a bus down to its boxes
BELOW_BOX = STEM + symbols.HEIGHT + 2 * DROP
PAGE_HEIGHT = 780


def tree_pages(pen: Pen) -> list[Page]:
    heights = sorted(map(pen.height, pen.outline.shown))
    rows = PAGE_HEIGHT // (heights[len(heights) * 9 // 10] + BELOW_BOX)
    sheets = paged(pen.outline, max(3, min(6, rows)))
    drawer = _Drawer(pen, sheets)
    return [drawer.page(shapes, number) for number, shapes in enumerate(sheets, 1)]


class _Drawer:
    def __init__(self, pen: Pen, sheets: list[list[Shape]]) -> None:
        self.pen, self.model = pen, pen.model
        # Both are keyed by a gate's name and `Spot.start`.
        self.pages: dict[tuple[str, int], int] = {}
        self.transfers: dict[tuple[str, int], tuple[int, int]] = {}  # its number, and first page
        for number, shapes in enumerate(sheets, 1):
            for spot in (spot for shape in shapes for spot in shape.spots):
                place = (spot.name, spot.start)
                if spot.role == "open":
                    self.pages[place] = number
                elif pen.outline.is_open(spot.name):
                    self.transfers.setdefault(place, (len(self.transfers) + 1, number))

    def page(self, shapes: list[Shape], number: int) -> Page:
        pen, spots = self.pen, [spot for shape in shapes for spot in shape.spots]
        heights = [0] * max(shape.rows for shape in shapes)
        for spot in spots:
            heights[spot.row] = max(heights[spot.row], pen.height(spot.name))
        tops = [0, *accumulate(height + BELOW_BOX for height in heights)]

        def centre(spot: Spot) -> int:
            return round((spot.x + 0.5) * COLUMN)

        wires, traces = [], []
        for shape in shapes:
            owners = {spot.name: spot for spot in shape.spots if spot.role == "open"}
            for spot in shape.spots[1:]:
                owner, x = owners[spot.owner], centre(spot)
                hang = tops[owner.row] + heights[owner.row] + STEM
                path = f"M{centre(owner)} {hang + symbols.input_y(self.model.gates[owner.name])}"
                path += f"V{tops[owner.row + 1] - DROP}"
                if spot.joint == "spine":
                    path += f"H{x - COLUMN // 2}V{tops[spot.row] - DROP}"
                path += f"H{x}V{tops[spot.row]}"
                if spot.joint == "side":
                    path = f"M{centre(owner)} {hang + 20}H{x}"
                wires.append(path)
                traces.append(pen.trace(path, owner.name, spot.name))
        nodes = []
        for spot in spots:
            height = heights[spot.row]
            symbol = moved(wire(f"M0 0V{-STEM}") + self._symbol(spot, number), 0, height + STEM)
            box = pen.box(spot.name, height)
            if spot.role == "more":
                left = len(inputs_of(self.model, spot.name)[0]) - spot.start
                box = pen.plain_box(f"{left:,} more inputs", height)
            nodes.append(pen.node(spot.name, box + symbol, centre(spot), tops[spot.row]))
        body = "\n".join([wire("".join(wires)), *filter(None, traces), *nodes])
        return Page(max(map(centre, spots)) + COLUMN // 2, tops[-1] - 2 * DROP, body)

    def _symbol(self, spot: Spot, number: int) -> str:
        pen, name = self.pen, spot.name
        if name in self.model.events:
            uses = pen.outline.uses[name]
            mark = text(f"×{uses}", 29, 22, "aside left") if uses > 1 else ""
            return symbols.event_symbol(self.model.events[name], spot.joint == "side") + mark
        place = (name, spot.start)
        if place not in self.pages:
            return symbols.transfer_symbol(None) + text("not shown", 17, 18, "aside left")
        transfer, origin = self.transfers.get(place, (0, 0))
        if spot.role != "open":
            page = self.pages[place]
            aside = text(f"page {page}", 19, 22, "aside left") if page != number else ""
            return pen.link(symbols.transfer_symbol(transfer) + aside, page, f"to-{transfer}")
        symbol = symbols.gate_symbol(self.model.gates[name])
        if spot.start > 0:
            symbol += text("continued", 24, 22, "aside left")
        if transfer:
            back = ""
            if origin != number:
                back = pen.link(text(f"from p. {origin}", -25, 39, "aside right"), origin)
            symbol += f'<g id="to-{transfer}">{symbols.transfer_out_symbol(transfer)}{back}</g>'
        return symbol
