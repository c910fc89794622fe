"""What fta keeps in a file's free attributes, so that it comes back as it went."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from fta_cli.formats.open_psa.elements import Element
from fta_cli.model.tree import NOTHING

OURS = "fta-"
TOP, MISSION, KIND = "fta-top", "fta-mission-time", "fta-kind"
MEASURE = "fta-measure"
NAME = "fta-name-"  # followed by a name in the file; its value is the name in the model
TOP_IMPLIED = "fta-top-implied"  # by the event trees, though the fault trees may have one root
OWN_NAME = "fta-name"  # of an initiator, an event tree or a sequence
END, NO_END = "fta-end-state", "fta-no-end-state"
FREQUENCY = "fta-frequency"
FREQUENCY_PARAMETER = "fta-frequency-parameter"  # its value is per hour, unless it has a unit


def attributes_of(element: Element) -> dict[str, str]:
    attributes = {}
    for child in element.children:
        if child.tag == "attributes":
            for item in child.children:
                attributes[item.attributes.get("name", "")] = item.attributes.get("value", "")
    return attributes


def notes_of(element: Element) -> Mapping[str, Any]:
    meta = {key: text for key, text in attributes_of(element).items() if not key.startswith(OURS)}
    return {"meta": meta} if meta else NOTHING


def former_names(root: Element) -> dict[str, str]:
    attributes = attributes_of(root).items()
    return {key.removeprefix(NAME): name for key, name in attributes if key.startswith(NAME)}


def restore_names(root: Element, names: Mapping[str, str]) -> None:
    stack = [root] if names else []
    while stack:
        element = stack.pop()
        stack += element.content()
        key = "functional-event" if element.tag == "fork" else "name"
        if (name := element.attributes.get(key, "")) in names:
            element.attributes[key] = names[name]
