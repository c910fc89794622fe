"""The gate types and constant events that all of SAPHIRE's files share."""

from __future__ import annotations

import re

from fta_cli.model.numbers import BadValue

CONSTANTS = {"<TRUE>": True, "<PASS>": True, "<FALSE>": False}
HOUSE_TYPES = {"T": True, "F": False}
IGNORED = "SAPHIRE leaves an event of type `I` out of the logic; here it stays, with no data"
_VOTE = re.compile(r"([0-9]{1,9})/([0-9]{1,9})")


def process_flag_note(name: str, flag: str) -> tuple[str, str, str]:
    """A flag tells SAPHIRE to use a tree's stored value, or how to treat its success."""
    message = f"SAPHIRE's process flag `{flag[:20]}` is not applied, so its result may differ"
    return name, "process-flag", message


def gate_kind(word: str, input_count: int) -> tuple[str, int]:
    """Our kind of gate, and its `k`."""
    kind = word.lower()
    if kind in ("and", "or", "nand", "nor"):
        return kind, 0
    vote = _VOTE.fullmatch(kind)
    if not vote:
        advice = "fta reads AND, OR, NAND, NOR and votes such as 2/3"
        raise BadValue(f"the gate type `{word[:60]}` is not supported", advice)
    if int(vote[2]) != input_count:
        raise BadValue(f"`{word}` needs {vote[2]} inputs, and the gate has {input_count}")
    return "atleast", int(vote[1])
