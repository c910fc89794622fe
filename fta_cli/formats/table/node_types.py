"""What the words in a `type` column mean."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Literal, NamedTuple

Role = Literal["gate", "event", "definition", "dynamic", "untold"]


class NodeType(NamedTuple):
    role: Role  # `untold` is for words such as "intermediate", which name no logic
    kind: str
    k: int | None = None  # of a vote, and `n` the number of its inputs
    n: int | None = None


UNTYPED = NodeType("untold", "nothing")
OPEN_VOTE = NodeType("gate", "atleast")  # its k stands in another cell


def _types(role: Role, **kinds: str) -> dict[str, NodeType]:
    return {
        word: NodeType(role, kind.rstrip("_"))
        for kind, words in kinds.items()
        for word in words.split()
    }


_WORDS = {
    **_types(
        "gate",
        and_="and und et 与 与门",
        or_="or oder ou 或 或门",
        not_="not",
        nand="nand",
        nor="nor",
        xor="xor exor exclusiveor xorodd",
        inhibit="inhibit inh",
        priority_and="priorityand pand",
        atleast="atleast vote voting voter vot votingor kofn koon kn koutofn kon mofn moon mn "
        "moutofn combination comb",
    ),
    **_types(
        "event",
        basic="basic be base leaf primary basisereignis",
        undeveloped="undeveloped ue diamond",
        condition="condition conditional conditioning",
        house="house",
        probability="pe pointestimate probability prob",
        rate="rate failurerate lambda exponential",
    ),
    **_types("definition", parameter="parameter", setting="setting", group="commoncausegroup"),
    **_types("dynamic", dynamic="spare csp wsp hsp coldspare warmspare hotspare fdep pdep seq por"),
    **_types(
        "untold",
        top="top root toplevel",
        gate="gate intermediate logic",
        transfer="transfer transferin tran",
        nothing="event none null na nan",
    ),
}
_VOTE = "(?:vote|voting|vot|at ?least|k ?of ?n|koon|k/n|>=|≥)"
_COUNTS = re.compile(
    rf"{_VOTE}?[ (:=]*(?:k ?= ?)?([0-9]{{1,6}}) ?"
    rf"(?:/|oo|o|of|out ?of) ?([0-9]{{1,6}})\)?(?: {_VOTE})?"
    rf"|{_VOTE}[ (:=]*(?:k ?= ?)?([0-9]{{1,6}})\)?"
)
TYPE_ADVICE = "use `and`, `or`, a vote such as `2/3`, `not`, `nand`, `nor`, `xor`, or `basic`"


@lru_cache(maxsize=1024)
def node_type(text: str) -> NodeType | None:
    if len(text) > 40:
        return None
    words = " ".join(re.sub("(?<=.)[_-]", " ", text.casefold()).split())
    words = re.sub(r"^gate[ :]+(?=.)|(?<=.) ?(?:gate|event|node)$", "", words)
    if counts := _COUNTS.fullmatch(words):
        n = int(counts[2]) if counts[2] else None
        return NodeType("gate", "atleast", int(counts[1] or counts[3]), n)
    return _WORDS.get(re.sub("[ /()]", "", words))


def role_of(text: str) -> Role | None:
    known = node_type(text)
    return known.role if known else None
