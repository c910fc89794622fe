"""The standard symbols. Each hangs from (0, 0), and is HEIGHT tall at most."""

from __future__ import annotations

from fta_cli.model.tree import Event, Gate

HEIGHT = 40
_AND = "M-20 40V20A20 20 0 0 1 20 20V40Z"
_OR = "M-21 40Q0 30 21 40C21 22 15 8 0 0C-15 8-21 22-21 40Z"
_BUBBLE = "M0 0a4 4 0 0 0 0 8a4 4 0 0 0 0-8Z"
# For each of GATE_KINDS: the outline, the baseline of its word, and the y where its inputs join.
_GATES = {
    "and": (_AND, 30, 40),
    "or": (_OR, 27, 35),
    "atleast": (_OR, 28, 35),
    "xor": (
        "M-21 35Q0 26 21 35C21 19 15 7 0 0C-15 7-21 19-21 35ZM-21 40Q0 31 21 40Q0 31-21 40",
        25,
        36,
    ),
    "not": (_BUBBLE + "M0 8L22 40H-22Z", 37, 40),
    "nand": (_BUBBLE + "M-20 40V26A20 18 0 0 1 20 26V40Z", 33, 40),
    "nor": (_BUBBLE + "M-21 40Q0 32 21 40C21 25 15 14 0 8C-15 14-21 25-21 40Z", 31, 36),
    "inhibit": ("M0 0L18 10V30L0 40L-18 30V10Z", 24, 40),
    "priority_and": (_AND + "M-20 34H20", 27, 40),
}
_EVENTS = {
    "basic": "M0 0a17 17 0 0 0 0 34a17 17 0 0 0 0-34Z",
    "undeveloped": "M0 0L26 18L0 36L-26 18Z",
    "condition": "M0 0V6a26 14 0 0 0 0 28a26 14 0 0 0 0-28Z",
    "house": "M0 0L17 14V36H-17V14Z",
}
_WORDS = {"inhibit": "INH", "priority_and": "PAND"}


def _shape(path: str, style: str, word: str = "", baseline: int = 0) -> str:
    size = ' style="font-size:8px"' if len(word) > 5 else ""
    text = f'<text class="word" y="{baseline}"{size}>{word}</text>' if word else ""
    return f'<path class="{style}" d="{path}"/>{text}'


def gate_symbol(gate: Gate) -> str:
    path, baseline, _ = _GATES[gate.kind]
    if gate.logic.needs == "k":
        return _shape(path, "gate", f"{gate.k}/{len(gate.inputs)}", baseline)
    return _shape(path, "gate", _WORDS.get(gate.kind, gate.kind.upper()), baseline)


def input_y(gate: Gate) -> int:
    return _GATES[gate.kind][2]


def event_symbol(event: Event, is_condition: bool) -> str:
    kind = "house" if event.house is not None else "condition" if is_condition else event.kind
    return _shape(_EVENTS[kind], "event")


def transfer_symbol(number: int | None) -> str:
    """The transfer-in triangle. With no number, it stands for a part that is not shown."""
    return _shape("M0 0L20 34H-20Z", "transfer" if number else "cut", str(number or "…"), 29)


def transfer_out_symbol(number: int) -> str:
    """The transfer-out triangle, to the left of the gate that a transfer leads to."""
    triangle = _shape("M0 0L17 27H-17Z", "transfer", str(number), 24)
    return f'<path class="wire" d="M0-4H-47V0"/><g transform="translate(-47)">{triangle}</g>'
