"""The minimal path sets."""

from fta_cli.output.parts.minimal_sets import MinimalSetsView


class PathSetsView(MinimalSetsView):
    kind = "path"
    empty_set_note = (
        "The empty set means that the top event does not occur when everything has failed."
    )

    def probability_note(self) -> str:
        return "Probability is that the whole set works."
