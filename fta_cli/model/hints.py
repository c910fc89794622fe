"""Advice on an unknown keyword. A near miss may be the opposite quantity, so only typos count."""

from __future__ import annotations

import re
from collections.abc import Collection

from fta_cli.model.diagnostics import listed

# Words of the field that look like a typo of one of ours, and mean something else.
_OTHER_WORDS = {
    "mtbf": "an MTBF may include the repair time; give the mean time to failure as `mttf`",
    "max_unavailability": "the limit on the unavailability is `max_probability`",
    "atmost": "a vote counts failures: `atleast: k` occurs when k or more inputs fail",
    **dict.fromkeys(("mttd", "mtta", "mtbr", "mtbm", "xnor", "nxor", "pand", "por"), ""),
}
_OPPOSING = re.compile(r"m(?:in|ax)_|un(?!iform)|non_?|no[t_]_?")


def keyword_hint(typed: str, keywords: Collection[str]) -> str:
    """Advice that names the keyword of which `typed` is a typo, or nothing."""
    close = [keyword for keyword in keywords if is_typo(typed, keyword)]
    return f"did you mean {listed(close, 'or')}?" if close else _OTHER_WORDS.get(_plain(typed), "")


def is_typo(typed: str, keyword: str) -> bool:
    word, keyword = _plain(typed), _plain(keyword)
    allowed = 2 if len(word) > 7 else 1
    if word in _OTHER_WORDS or abs(len(word) - len(keyword)) > allowed:
        return False
    return _edits(word, keyword) <= allowed and not _opposed(word, keyword)


def _plain(text: str) -> str:
    return text.lower().lstrip("-").replace("-", "_").replace(" ", "_")


def _opposed(a: str, b: str) -> bool:
    """As `min_x` and `max_x`, or `x` and `unx`."""
    starts = [match[0] if (match := _OPPOSING.match(word)) else "" for word in (a, b)]
    stems = a.removeprefix(starts[0]), b.removeprefix(starts[1])
    return starts[0] != starts[1] and (all(starts) or _edits(*stems) <= 1)


def _edits(a: str, b: str) -> int:
    """The fewest letters added, dropped, changed or swapped that turn one word into the other."""
    rows = [list(range(len(b) + 1))]
    for i, x in enumerate(a, 1):
        row = [i]
        for j, y in enumerate(b, 1):
            best = min(rows[-1][j] + 1, row[-1] + 1, rows[-1][j - 1] + (x != y))
            if i > 1 and j > 1 and x == b[j - 2] and y == a[i - 2]:
                best = min(best, rows[-2][j - 2] + 1)
            row.append(best)
        rows.append(row)
    return rows[-1][-1]
