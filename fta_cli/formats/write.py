"""Writes a model in a chosen format."""

from __future__ import annotations

from fta_cli.formats.losses import Losses
from fta_cli.model.diagnostics import Diagnostic, ModelError, warning
from fta_cli.model.tree import Model


def write_model(model: Model, target: str) -> tuple[str, list[Diagnostic]]:
    """The text, and a warning for each thing that the format could not hold."""
    try:
        text, warnings = _written(model, target)
    except ModelError as refusal:
        needed = {gate.name for gate in model.gates_under()} & model.sequence_gates
        if not model.event_trees or model.top_implied or needed:
            raise
        # Event trees must not stand in the way of a top that does not need them.
        losses = Losses("The new file")
        text, warnings = _written(losses.without_event_trees(model.as_written()), target)
        reasons = [reason._replace(severity="warning") for reason in refusal.diagnostics]
        warnings = [*reasons, *losses.warnings, *warnings]
    return text, [*_unkept(model), *warnings]


def write_workbook(model: Model) -> tuple[bytes, list[Diagnostic]]:
    """As `write_model`, for the one format that is not text."""
    from fta_cli.formats.table.write import model_rows
    from fta_cli.formats.workbook.write import workbook_bytes

    rows, warnings = model_rows(model.as_written())
    return workbook_bytes({"Model": rows}), [*_unkept(model), *warnings]


def _unkept(model: Model) -> list[Diagnostic]:
    message = "the label, notes or unit of this part are left out"
    return [warning("not-kept", message, "", place) for place in model.unkept]


def _written(model: Model, target: str) -> tuple[str, list[Diagnostic]]:
    if target == "open-psa":
        from fta_cli.formats.open_psa.write import write_open_psa

        return write_open_psa(model.as_written())
    if target == "csv":
        from fta_cli.formats.table.write import write_csv_table

        return write_csv_table(model.as_written())
    if target == "galileo":
        from fta_cli.formats.galileo.write import write_galileo

        return write_galileo(model.as_written())
    from fta_cli.formats.native.write import write_native

    return write_native(model.as_written(), target)
