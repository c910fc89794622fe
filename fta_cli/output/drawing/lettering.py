"""Measures and wraps text without a font file, by the widths that Arial and its kin share."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from fta_cli.output.text import one_line, visible

# In hundredths of the font's size, rounded up.
_REGULAR = {
    20: "'",
    25: "ijl",
    30: " !,./:;I[\\]ft|",
    35: "()-`r{}",
    40: '"*',
    50: "J^cksvxyz",
    60: "#$+0123456789<=>?L_abdeghnopqu~",
    65: "FTZ",
    70: "&ABEKPSVXY",
    75: "CDHNRUw",
    80: "GOQ",
    85: "Mm",
    90: "%",
    95: "W",
    105: "@",
}
_BOLD = {
    25: "'",
    30: " ,./I\\ijl|",
    35: "!()-:;[]`ft",
    40: "*r{}",
    50: '"z',
    60: "#$+0123456789<=>J^_aceksvxy~",
    65: "?FLTZbdghnopqu",
    70: "EPSVXY",
    75: "&ABCDHKNRU",
    80: "GOQw",
    85: "M",
    90: "%m",
    95: "W",
    100: "@",
}
_WIDTHS = [{c: w for w, group in table.items() for c in group} for table in (_REGULAR, _BOLD)]


@lru_cache(maxsize=4096)
def _advance(letter: str, bold: bool) -> int:
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF":
        return 135 if unicodedata.category(letter) == "So" else 105
    plain = unicodedata.normalize("NFD", letter)[0]
    return _WIDTHS[bold].get(plain, 80 if letter.islower() or letter in "×≤≈·" else 105)


def width(text: str, size: float, bold: bool = False) -> float:
    return sum(_advance(letter, bold) for letter in text) * size / 100


def wrapped(
    text: str, room: float, size: float, bold: bool = False, max_lines: int = 16
) -> list[str]:
    """Lines no wider than `room`: broken at spaces, else after punctuation, else anywhere."""

    def fits(piece: str) -> bool:
        return width(piece.rstrip(), size, bold) <= room

    lines = [""]
    for word in re.findall(r"\S+ ?", visible(one_line(text))[: max_lines * int(room)]):
        for part in [word] if fits(word) else re.findall(r"[^-_./+\[]*(?:[-_./+\[] ?|$)", word):
            for piece in [part] if fits(part) else part:
                if not fits(lines[-1] + piece):
                    lines.append("")
                lines[-1] += piece
    lines = [line.strip() for line in lines if line.strip()]
    return (
        lines
        if len(lines) <= max_lines
        else [*lines[: max_lines - 1], lines[max_lines - 1][:-2] + "…"]
    )
