"""Reading the keys and values of one mapping, with a located message for each that is wrong."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeVar

from fta_cli.formats.native.nodes import (
    Items,
    Node,
    Pairs,
    Scalar,
    as_data,
    is_null,
    report_duplicate,
)
from fta_cli.model.diagnostics import Location, listed
from fta_cli.model.draft import INLINE, Draft
from fta_cli.model.hints import keyword_hint
from fta_cli.model.tree import NOTHING

T = TypeVar("T")
FREE_KEYS = ("label", "description", "meta")
SYNONYMS = {
    **dict.fromkeys(("prob", "p", "q", "unavailability", "failure_probability"), "probability"),
    **dict.fromkeys(("lambda", "λ", "failure_rate"), "rate"),
    **dict.fromkeys(("mu", "μ"), "repair_rate"),
    **dict.fromkeys(("repair_time", "mean_time_to_repair"), "mttr"),
    "mean_time_to_failure": "mttf",
    "proof_test_interval": "test_interval",
    "proof_test_coverage": "test_coverage",
    "diagnostic_coverage": "dc",
}


@lru_cache(maxsize=1024)
def keyword(text: str, choices: tuple[str, ...] = ()) -> str:
    """The usual word for it. One of the `choices` stands for itself, and is no synonym."""
    word = text.lower().replace("-", "_").replace(" ", "_")
    return word if word in choices else SYNONYMS.get(word, word)


def wrong_shape(node: Node, wanted: str, draft: Draft, advice: str = "") -> None:
    actual = "a list" if isinstance(node, Items) else "a mapping"
    if isinstance(node, Scalar):
        actual = f"`{node.text[:60]}`" if node.text else "nothing"
    draft.error("wrong-shape", f"expected {wanted}, found {actual}", node.location, advice)


def read_name(node: Node, draft: Draft) -> str | None:
    if isinstance(node, Scalar) and node.text.strip() and INLINE not in node.text:
        return node.text
    wrong_shape(node, "a name", draft)
    return None


def read_value(node: Node, parser: Callable[[str], T], wanted: str, draft: Draft) -> T | None:
    if isinstance(node, Scalar):
        return draft.parse(parser, node.text, node.location)
    wrong_shape(node, wanted, draft)
    return None


def read_section(node: Node | None, wanted: str, draft: Draft) -> list[tuple[str, Location, Node]]:
    """The entries of a mapping whose keys are names."""
    if node is None or is_null(node):
        return []
    if not isinstance(node, Pairs):
        wrong_shape(node, f"a mapping of names to {wanted}", draft, "write `name: ...`, no dash")
        draft.broken.add(INLINE)
        return []
    pairs = node.pairs.values()
    return [(key.text, key.location, value) for key, value in pairs if read_name(key, draft)]


class Fields:
    """A mapping whose keys are keywords."""

    def __init__(self, node: Pairs, draft: Draft) -> None:
        self.draft, self.location = draft, node.location
        self.pairs: dict[str, tuple[Scalar, Node]] = {}
        self.notes: Mapping[str, Any] = NOTHING
        for text, pair in node.pairs.items():
            word = keyword(text)
            if word.startswith("x_") or word in ("description", "meta"):
                name = text if word.startswith("x_") else word
                self.notes = {**self.notes, name: as_data(pair[1])}
            elif word in self.pairs:
                report_duplicate(pair[0], self.pairs[word][0], draft)
            else:
                self.pairs[word] = pair

    def __contains__(self, word: str) -> bool:
        return word in self.pairs

    def get(self, word: str) -> Node | None:
        pair = self.pairs.get(word)
        return pair[1] if pair else None

    def at(self, word: str) -> Location:
        return self.pairs[word][0].location

    def among(self, words: Collection[str]) -> list[str]:
        return [word for word in self.pairs if word in words]

    def allow(self, words: Collection[str], what: str) -> bool:
        """Report every other key; true if there is none."""
        unknown = [pair for word, pair in self.pairs.items() if word not in words]
        unknown = [pair for pair in unknown if keyword(pair[0].text) != "label"]
        for key, value in unknown:
            advice = keyword_hint(key.text, [*words, *FREE_KEYS])
            if ":" in key.text:
                advice = "put a space after the colon"
            elif not advice and is_null(value) and "label" in self.pairs:
                advice = "inside braces, put a label with a comma in quotes"
            advice = (
                advice or f"it takes {listed(words, most=30)}; keys of your own start with `x-`"
            )
            message = f"{what} has no key `{key.text[:60]}`"
            self.draft.error("unknown-key", message, key.location, advice)
        return not unknown

    def clash(self, name: str, words: Sequence[str]) -> None:
        """Report keys of the event `name` that cannot stand together."""
        message = f"`{name}` has both {listed(words)}"
        self.draft.error("conflict", message, self.at(words[1]), "an event has one law; keep one")

    def drop_text(self) -> None:
        if self.notes or "label" in self.pairs:
            self.draft.unkept.append(self.location)

    def need(self, word: str, what: str) -> Node | None:
        if word not in self.pairs:
            self.draft.error("missing-key", f"{what} needs `{word}`", self.location)
        return self.get(word)

    def value(self, word: str, parser: Callable[[str], T], wanted: str) -> T | None:
        node = self.get(word)
        return None if node is None else read_value(node, parser, wanted, self.draft)

    def text(self, word: str) -> str:
        node = self.get(word)
        if node is None or is_null(node):
            return ""
        return (read_value(node, str, "text", self.draft) or "").strip()

    def choice(self, word: str, choices: Collection[str], what: str) -> str | None:
        text = self.value(word, str, what)
        if text is None:
            return None
        if (chosen := keyword(text, tuple(choices))) in choices:
            return chosen
        advice = keyword_hint(text, choices) or f"use {listed(choices, 'or', most=20)}"
        where = self.pairs[word][1].location
        self.draft.error("bad-value", f"`{text}` is not {what}", where, advice)
        return None
