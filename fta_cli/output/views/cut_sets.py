"""The minimal cut sets."""

from fta_cli.output.parts.minimal_sets import MinimalSetsView


class CutSetsView(MinimalSetsView):
    kind = "cut"
    empty_set_note = (
        "The empty set means that the top event occurs when nothing has failed. "
        "That is not always: some failures prevent it."
    )

    def probability_note(self) -> str:
        which = "these" if self.sets.minimal.partial else "all"
        return f"Share is of the sum of the {self.wording.plural} of {which} {self.noun}s."
