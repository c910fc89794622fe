"""The keys and types that scripts give to the nodes of a tree."""

from __future__ import annotations

import re
from functools import lru_cache

from fta_cli.formats.native.fields import keyword

# In each of these, the first key that a node has is the one that counts.
IDS = ("id", "node_id", "gate_id", "event_id", "key", "ref")
NAMES = ("name", "event", "event_name", "top_event", "label", "title", "text")
DESCRIPTIONS = ("description", "desc")

TYPES = (
    *("gate", "gate_type", "logic_gate", "logic", "logic_type", "operator", "op"),
    *("type", "node_type", "event_type", "kind"),
)
CHILDREN = (
    *("children", "inputs", "causes", "operands", "args", "sub_events", "subevents"),
    *("child_nodes", "child_ids", "children_ids", "input_ids", "input_events"),
)
PARENTS = ("parent", "parent_id")
THRESHOLDS = ("k", "threshold", "k_value", "vote_threshold", "voting_threshold", "min")
LEAF_FLAGS = ("basic", "is_basic", "leaf", "is_leaf")
HOUSE_STATES = ("state", "value", "house")

# Around the nodes.
TOPS = (
    *("tree", "fault_tree", "faulttree", "fta", "root", "root_node", "root_event", "root_id"),
    *("top", "top_event", "top_gate", "top_node", "top_id", "top_event_id", "top_gate_id"),
)
NODE_LISTS = (
    *("nodes", "gates", "events", "basic_events", "intermediate_events", "undeveloped_events"),
    *("house_events", "probabilities"),
)
TREE_LISTS = ("trees", "fault_trees", "top_events")
MISSION_TIMES = ("mission_time", "mission_time_hours", "mission_hours")

# These cannot change a result. Layout and stored results are dropped, and remarks are kept.
DROPPED = frozenset(
    """x y position pos layout width height size color colour style shape icon collapsed expanded
    selected level depth order index $schema schema schema_version version format
    calculated_probability computed_probability cut_sets minimal_cut_sets results""".split()  # noqa: SIM905
)
REMARKS = frozenset(
    """note notes comment comments remark remarks details summary rationale justification evidence
    assumptions source sources data_source reference references url tags category severity impact
    cost owner author date created created_at updated updated_at modified revision project system
    subsystem component failure_mode mitigation mitigations recommendation recommendations hazard
    asil sil standard scope uuid meta metadata reason analyst problem_statement fault_code
    system_name tree_name tree_id fault_tree_id safety_goal safety_goal_id safety_goal_ids
    requirement requirements""".split()  # noqa: SIM905
)
TRANSLATION = re.compile(r"(?:name|label|title|description|note)_[a-z]{2}")  # `name_de`

# What a type says of a node, other than its logic.
ROLES = {
    **dict.fromkeys(("", "none", "null", "~", "node", "na", "n/a"), ""),
    **dict.fromkeys(("top", "root", "intermediate", "gate", "logic", "te", "ie"), "gate"),
    **dict.fromkeys(("basic", "base", "leaf", "primary", "be"), "basic"),
    **dict.fromkeys(("condition", "conditional", "conditioning"), "condition"),
    **dict.fromkeys(("transfer", "transferin", "ref", "reference"), "transfer"),
    "event": "event",
    "undeveloped": "undeveloped",
    "house": "house",
}
LOGIC = {
    **{kind: kind for kind in ("and", "or", "not", "xor", "nand", "nor", "inhibit")},
    **dict.fromkeys(("atleast", "vote", "voting", "vot", "kofn", "koon", "k/n", "kn"), "atleast"),
    **dict.fromkeys(("koutofn", "mofn", "moon"), "atleast"),
    **dict.fromkeys(("pand", "priorityand"), "priority_and"),
    "exclusiveor": "xor",
}
VOTE = re.compile(r"(?:vote|voting)?([0-9]{1,6})(?:/|oo|of|outof)([0-9]{1,6})")


@lru_cache(maxsize=1024)
def key_word(text: str) -> str:
    """`gateType`, `Gate Type` and `gate-type` are all `gate_type`."""
    return keyword(re.sub(r"(?<=[a-z])(?=[A-Z])", "_", text.strip()))


@lru_cache(maxsize=1024)
def type_word(text: str) -> str:
    """`AND_GATE` is `and`, and `Basic Event` is `basic`."""
    word = re.sub(r"[\s_-]", "", text.lower())
    return word.removesuffix("event").removesuffix("gate").removeprefix("gate") or word
