"""Files as people save them, files past the limits, and files at random."""

import random
import re
from contextlib import suppress

import pytest

import fta_cli
from fta_cli.formats.write import write_model
from tests.support import SAMPLES, close

TEXT = "gates:\n  T: {or: [Kühlung, b]}\nevents:\n  Kühlung: 0.1\n  b: 0.5\n"
TARGETS = ("yaml", "json", "open-psa", "galileo")


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("target", TARGETS)
def test_encodings_and_line_ends(target, newline, encoding):
    text = write_model(fta_cli.loads(TEXT), target)[0].replace("Kuhlung", "Kühlung")
    model = fta_cli.loads(text.replace("\n", newline).encode(encoding))
    assert (set(model.events), fta_cli.quantify(model).unavailability) == (
        {"Kühlung", "b"},
        close(0.55),
    )


def test_an_accent_may_be_a_character_of_its_own():
    model = fta_cli.loads(TEXT.replace("ü", "u\u0308", 1), set={"Ku\u0308hlung": 0.2})
    assert fta_cli.quantify(model).unavailability == close(0.6)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"```yaml\n{TEXT}```", "Markdown fence"),
        (TEXT.replace("T: ", "T:\xa0"), "2:5: this is a no-break space"),
        (TEXT.replace("  b", "\tb"), "tab"),
        ('// why\n{"top": {"or": ["a"]}}', "starts no comment"),
        (TEXT.replace("0.5", "{probability: 0,5}"), "decimal comma"),
    ],
)
def test_the_message_names_the_cause(text, words):
    with pytest.raises(fta_cli.ModelError, match=words):
        fta_cli.loads(text)


def test_anchors_merge_keys_and_document_marks():
    text = "%YAML 1.1\n---\nx-pump: &pump {probability: 0.1}\ntop: {and: [a, b, c]}\n"
    text += "events: {a: *pump, b: {<<: *pump, label: B}, c: {<<: *pump, probability: 0.5}}\n...\n"
    assert fta_cli.quantify(fta_cli.loads(text)).unavailability == close(0.005)


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60))


@pytest.mark.parametrize(
    "text",
    [LAUGHS, "top: " + "[" * 10**5, '{"top": ' + "[" * 10**5, "<opsa-mef>" + "<and>" * 10**5],
    ids=["aliases", "yaml", "json", "xml"],
)
def test_past_a_limit_is_exit_3(fta, text):
    outcome = fta("cutsets", stdin=text)
    assert (outcome.code, outcome.out) == (3, "") and "limit of" in outcome.err


def test_limits_on_size_and_files(fta, monkeypatch, tmp_path):
    monkeypatch.setattr("fta_cli.formats.merge.MAX_FILES", 3)
    for i in range(4):
        (tmp_path / f"{i}.yaml").write_text(f"include: {i + 1}.yaml")
    assert fta("cutsets", "0.yaml").code == 3
    monkeypatch.setattr("fta_cli.formats.source.MAX_BYTES", 10)
    assert fta("cutsets", stdin=TEXT).code == 3


def test_entities_and_tags_read_and_run_nothing(fta, tmp_path):
    (tmp_path / "private.txt").write_text("hidden words")
    body = "<opsa-mef><label>&e;</label></opsa-mef>"
    for text in (
        f'<!DOCTYPE opsa-mef [<!ENTITY e SYSTEM "private.txt">]>{body}',
        f'<!DOCTYPE opsa-mef SYSTEM "private.txt">{body}',
        "top: !!python/object/apply:os.mkdir [made]",
        "top: !include private.txt",
    ):
        outcome = fta("convert", stdin=text)
        assert outcome.code == 2 and re.search("entity|tag", outcome.err)
        assert "hidden words" not in outcome.err and not (tmp_path / "made").exists()


PIECES = [
    *"[]{}:,;=\"'<>/&*#-.\n\t 0\0é",
    "1e999",
    "-1",
    "nan",
    "<<",
    "null",
    "and",
    "name",
    "9" * 30,
]
TABLE = 'Data;;\nName;Rate (1/y);MTTR;Label\nA;0,5;24;"x; y"\nB;2E-3;;\n'


def mutated(rng, text):
    pieces = re.findall(r"[\w.]+|.|\n", text)
    for _ in range(rng.randint(1, 3)):
        i, how = rng.randrange(len(pieces)), rng.random()
        if how < 0.75:
            pieces[i] = rng.choice(
                PIECES if how < 0.3 else [p for p in pieces if p[:1].isalnum()] or PIECES
            )
        else:
            pieces[i : i + rng.randint(1, 12)] = [""]
    return "".join(pieces)


def fuzz(target, rounds, seed=0):
    """Any exception but a refusal escapes, and fails the test."""
    texts = [TABLE] if target == "csv" else []
    for path in sorted(SAMPLES.glob("*.yaml")) if not texts else ():
        with suppress(fta_cli.ModelError):
            texts.append(
                path.read_text() if target == "yaml" else write_model(fta_cli.load(path), target)[0]
            )
    rng, outcomes = random.Random(seed), set()
    for _ in range(rounds):
        text = mutated(rng, rng.choice(texts))
        try:
            model = fta_cli.loads(text, file="x.csv" if target == "csv" else "x", time=10)
            fta_cli.cut_sets(model, limit=3)
            written = write_model(model, rng.choice(TARGETS[:3]))[0]
            outcomes.add("result")
        except fta_cli.FtaError as refusal:
            assert refusal.diagnostics, text
            outcomes.add("refusal")
        else:
            fta_cli.loads(written)
    return outcomes


@pytest.mark.parametrize("target", [*TARGETS, "csv"])
def test_every_outcome_is_a_result_or_a_diagnostic(target):
    assert fuzz(target, 400) == ({"refusal"} if target == "csv" else {"result", "refusal"})
