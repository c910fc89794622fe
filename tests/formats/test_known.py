"""A format that we know and do not read gets its name."""

import io
import zipfile

import pytest

from fta_cli import ModelError, loads
from fta_cli.formats.known import known_format

OFFICE = b"\xd0\xcf\x11\xe0" + bytes(60)
MODEL = "gates:\n  top: {or: [a, b]}\n"


def zipped(*names):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name in names:
            archive.writestr(name, "")
    return stream.getvalue()


FILES = [
    ("a.caf", b"\x01\0\0\0tree", "CAFTA fault tree.*`.ftp`"),
    ("a.CAF", OFFICE, "CAFTA fault tree"),
    ("a.rr", b"\0\1\0\0Standard Jet DB\0", "CAFTA database"),
    ("a", b"\0\1\0\0Standard ACE DB\0", "Access"),
    ("a.sra", b"some text", "SAPHIRE project.*MAR-D"),
    ("a.zip", zipped("plant/plant.SRA"), "SAPHIRE project"),
    ("a.rpp", bytes(99), "RiskSpectrum"),
    ("a.rwb", b"<?xml version='1.0'?><Project/>", "Isograph"),
    ("a", OFFICE + "Workbook".encode("utf-16-le"), "old Excel.*`.xlsx`"),
    ("a.xlsx", OFFICE + "EncryptedPackage".encode("utf-16-le"), "password"),
    ("a", zipped("mimetype", "content.xml"), "OpenDocument spreadsheet"),
    ("a", zipped("word/document.xml"), "Word"),
    ("a", zipped("visio/document.xml"), "Visio"),
    ("a", zipped("tree.yaml"), "zip archive.*unpack"),
    ("a", b"\x1f\x8b\x08\0", "archive"),
    ("a", b"%PDF-1.7\n", "PDF"),
    ("a", b"\x89PNG\r\n", "picture"),
    ("a.xml", b'<?xml version="1.0"?>\n<!-- a -->\n<mxfile host="x"/>', "draw.io"),
    ("a", b"<!DOCTYPE html>\n<html>", "web page"),
    ("a", b"// a tree\ndigraph G {\n a -> b\n}", "Graphviz"),
    ("a", b"flowchart TD\n a --> b\n", "Mermaid"),
    ("a", b'{"version": "1.0", "saphireresults": {}}', "`.JSInp`"),
    ("a.ETL", b"DEMO, LOSP =\n^TOPS\n", "SAPHIRE file of event trees"),
]


@pytest.mark.parametrize("file, data, words", FILES, ids=[words for _, _, words in FILES])
def test_the_format_is_named(file, data, words):
    with pytest.raises(ModelError, match=words) as caught:
        loads(data, file=file)
    assert [diagnostic.code for diagnostic in caught.value.diagnostics] == ["other-format"]


def test_a_workbook_is_left_to_its_reader():
    assert known_format(zipped("xl/workbook.xml"), "a.xlsx") is None


@pytest.mark.parametrize("file", ["a.caf", "a.psa", "a.ftl", "a.ftp", "a.mard", "a.fta", "a.bei"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_a_model_may_have_any_ending(file, encoding):
    assert loads(MODEL.encode(encoding), file=file).top == "top"
