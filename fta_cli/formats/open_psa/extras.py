"""What fta keeps in a file's free attributes, so that it comes back as it went."""

from __future__ import annotations

from collections.abc import Mapping

from fta_cli.formats.open_psa.elements import Element

OURS = "fta-"
TOP, MISSION, KIND = "fta-top", "fta-mission-time", "fta-kind"
MEASURE = "fta-measure"
NAME = "fta-name-"  # followed by a name in the file; its value is the name in the model


def attributes_of(element: Element) -> dict[str, str]:
    attributes = {}
    for child in element.children:
        if child.tag == "attributes":
            for item in child.children:
                attributes[item.attributes.get("name", "")] = item.attributes.get("value", "")
    return attributes


def former_names(root: Element) -> dict[str, str]:
    attributes = attributes_of(root).items()
    return {key.removeprefix(NAME): name for key, name in attributes if key.startswith(NAME)}


def restore_names(root: Element, names: Mapping[str, str]) -> None:
    stack = [root] if names else []
    while stack:
        element = stack.pop()
        stack += element.content()
        if (name := element.attributes.get("name", "")) in names:
            element.attributes["name"] = names[name]
