"""Small charts in block characters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from fta_cli.output.view import Text

COLUMNS, ROWS = 60, 8
_BLOCKS = " ▁▂▃▄▅▆▇█"


def chart(heights: Sequence[float], top: str, left: str, right: str) -> Iterator[Text]:
    """A bar for each height, from 0 up. `top` labels the highest; the others, the two ends."""
    highest, margin = max(heights) or 1, len(top)
    eighths = [max(round(8 * ROWS * (height / highest)), height > 0) for height in heights]
    for row in range(ROWS - 1, -1, -1):
        bars = "".join(_BLOCKS[min(8, max(0, level - 8 * row))] for level in eighths)
        axis = f"{top} ┤" if row == ROWS - 1 else " " * margin + " │"
        yield Text(f"  {axis}{bars}".rstrip(), "code")
    yield Text(f"  {'0':>{margin}} └{'─' * len(heights)}", "code")
    yield Text(f"  {' ' * margin}  {left}{right:>{len(heights) - len(left)}}", "code")
