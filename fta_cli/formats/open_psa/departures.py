"""Warnings for the places where fta reads a file as SCRAM does, and not as the standard says."""

from __future__ import annotations

from fta_cli.model.draft import Draft
from fta_cli.model.expression import Call


def warn_of_departures(call: Call, draft: Draft) -> None:
    if call.op == "histogram":
        message = (
            "a histogram's bins are read as SCRAM reads them, which departs from the Open-PSA"
            " standard: the bounds are values, and each bin's second number is its weight"
        )
        advice = (
            "in the standard the second number is the value, and the bin's width is its weight;"
            " a file that means this gets a wrong result, so write its mean or another deviate"
        )
        draft.warn("histogram", message, call.location, advice)
    elif call.op == "periodic-test" and len(call.args) == 11 and call.args[9] != 0:
        message = "the probability of a bad restart is applied after a repair, not after a test"
        advice = "SCRAM reads it so too; the Open-PSA standard says after either"
        draft.warn("bad-restart", message, call.location, advice)
