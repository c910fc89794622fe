"""An option that takes one value, given twice."""

import click
import pytest

from fta_cli.cli import main

TREE = {
    "top": "T",
    "gates": {"T": {"and": ["a", "pumps"]}, "pumps": {"or": ["b", "c"]}},
    "events": {"a": 0.5, "b": 0.1, "c": 0.2},
}


def test_the_last_top_counts_and_the_first_is_named(fta):
    done = fta("quantify", "--top", "T", "--top=pumps", "--format", "json", stdin=TREE)
    assert done.data["unavailability"] == pytest.approx(1 - 0.9 * 0.8)
    [found] = [w for w in done.data["warnings"] if w["code"] == "repeated-option"]
    assert "`--top T` is dropped" in found["message"]
    assert done.err.count("`--top T` is dropped") == 1


@pytest.mark.parametrize("name", main.COMMANDS)
def test_every_option_of_every_command(fta, name):
    for option in main.fta.get_command(click.Context(main.fta), name).params:
        if isinstance(option, click.Option) and not (option.is_flag or option.multiple):
            flag = option.opts[0]
            done = fta(name, option.opts[-1], "1", flag, "2", "--help")
            assert f"`{flag} 1` is dropped" in done.err


def test_settings_clash_only_by_name(fta):
    done = fta("quantify", "--set", "a=1", "--gates", "--set", "b=0", "--set", "a=0", stdin=TREE)
    assert done.err.count("is dropped") == 1
    assert "`--set a=1` is dropped" in done.err


@pytest.mark.parametrize(
    "args",
    [
        ["--time", "24", "--time", "1 d"],
        ["--format", "JSON", "--format", "json"],
        ["--containing", "a", "--containing", "b"],
    ],
)
def test_nothing_is_dropped(fta, args):
    done = fta("cutsets", *args, stdin=TREE)
    assert done.code == 0
    assert "dropped" not in done.err
