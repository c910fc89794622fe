"""Names the formats that we know and do not read, each with the export to make."""

from __future__ import annotations

import io
import os
import re

from fta_cli.model.diagnostics import Diagnostic, Location, error

Known = tuple[str, str]  # what the file is, and what to do
_RETYPE = "list its gates in a spreadsheet, one a row: name, type and inputs"
_SAVE = "save it as `.xlsx` or CSV"
_TABLES = "export its gates and its events as tables, in `.xlsx` or CSV"
_MAR_D = "in SAPHIRE, extract the MAR-D files FTL, BEI, BED and GTD"
_PICTURE = ("a picture", _RETYPE)
_WORD = ("a Word document", _RETYPE)
_SLIDES = ("a PowerPoint presentation", _RETYPE)
_VISIO = ("a Visio drawing", _RETYPE)
_ARCHIVE = ("a compressed archive", "unpack it, and name the model file inside")
_ACCESS = ("an Access database", _TABLES)
_SAPHIRE = ("a SAPHIRE project", _MAR_D)
_RISKSPECTRUM = ("a RiskSpectrum project", f"export it as Open-PSA XML, or {_TABLES}")
_ISOGRAPH = ("an Isograph project", _TABLES)
_ZIP, _OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_HEAD = 4096

# An ending counts only for a file that is not text, since a model may have any name.
_ENDINGS = {
    ".caf": ("a CAFTA fault tree", "in CAFTA, export it as an FTREX `.ftp` or a SAPHIRE `.FTL`"),
    ".rr": ("a CAFTA database", "in CAFTA, export its table of basic events as CSV"),
    ".cut": ("a CAFTA file of cut sets", "export the fault tree as an FTREX `.ftp`"),
    ".sra": _SAPHIRE,
    **dict.fromkeys((".rpp", ".rsa", ".rsd"), _RISKSPECTRUM),
    **dict.fromkeys((".rwb", ".rwbx", ".awb", ".awbx", ".psa", ".wkb"), _ISOGRAPH),
    **dict.fromkeys((".mdb", ".accdb"), _ACCESS),
    **dict.fromkeys((".vsd", ".vsdx"), _VISIO),
    **dict.fromkeys((".bmp", ".emf", ".wmf", ".heic"), _PICTURE),
    ".numbers": ("a Numbers spreadsheet", _SAVE),
    ".mat": ("a MATLAB data file", _TABLES),
    ".tar": _ARCHIVE,
}
_SIGNATURES = (
    (rb"%PDF-", ("a PDF document", _RETYPE)),
    (rb"\{\\rtf", ("an RTF document", _RETYPE)),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP", _PICTURE),
    (rb"....Standard (?:Jet|ACE) DB", _ACCESS),
    (rb"SQLite format 3\0", ("an SQLite database", _TABLES)),
    (rb"\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", _ARCHIVE),
)
_OFFICE_STREAMS = {
    "EncryptedPackage": ("an Office file with a password", "save a copy that has none"),
    "WordDocument": _WORD,
    "VisioDocument": _VISIO,
    "PowerPoint Document": _SLIDES,
    "Workbook": ("an old Excel workbook (`.xls`)", _SAVE),
}
_ZIP_MEMBERS = {
    "xl/workbook.bin": ("a binary Excel workbook (`.xlsb`)", _SAVE),
    "word/document.xml": _WORD,
    "visio/document.xml": _VISIO,
    "ppt/presentation.xml": _SLIDES,
}
_XML_ROOTS = {
    **dict.fromkeys(("mxfile", "mxgraphmodel"), ("a draw.io drawing", _RETYPE)),
    "svg": ("an SVG picture", _RETYPE),
    "html": ("a web page", "it is not an Open-PSA model; if it shows one, download the raw file"),
    "visiodocument": _VISIO,
    "graphml": ("a GraphML drawing", _RETYPE),
    "workbook": ("an Excel 2003 XML workbook", _SAVE),
    "xmi": ("an XMI model", f"export it as Open-PSA XML, or {_TABLES}"),
}
_XML_ROOT = r"(?:\s|<\?[^>]*>|<!--(?:[^-]|-(?!->))*-->|<!DOCTYPE[^>]*>)*<(?:[\w.-]+:)?([\w.-]+)"
_COMMENTS = r"(?:\s|(?://|#|%%).*\n|/\*(?:[^*]|\*(?!/))*\*/)*"
_TEXTS = (
    (r'(?:strict\s+)?(?:di)?graph\s*(?:"[^"\n]*"|\w+)?\s*\{', ("a Graphviz drawing", _RETYPE)),
    (r"(?:flowchart|graph) +(?:TD|TB|BT|LR|RL)[ ;]*\n", ("a Mermaid drawing", _RETYPE)),
    (r"@startuml\b", ("a PlantUML drawing", _RETYPE)),
    (r"\\documentclass\b|\\begin\{tikzpicture\}", ("a LaTeX document", _RETYPE)),
    (
        r'\{[^{]*"saphireresults"\s*:',
        ("a result of SAPHIRE's solver (`.JSCut`)", "name the `.JSInp` file that it came from"),
    ),
    (
        r"version https://git-lfs",
        ("a Git LFS pointer", "fetch the file itself with `git lfs pull`"),
    ),
)


def known_format(data: bytes, file: str) -> Diagnostic | None:
    """The error for a file in such a format, or None. An `.xlsx` workbook is not among them."""
    head = data[:_HEAD]
    by_ending = _ENDINGS.get(_ending(file))
    if head.startswith(_ZIP):
        return _refusal(_zipped(data, by_ending), file)
    if head.startswith(_OFFICE):
        return _refusal(by_ending or _office(data), file)
    if by_ending and _is_binary(head):
        return _refusal(by_ending, file)
    if head[:64].isascii() and b"\0" not in head and not head.startswith((b"%", b"{\\", b"GIF")):
        return None  # the usual case, which needs no pattern compiled
    for signature, known in _SIGNATURES:
        if re.match(signature, head, re.DOTALL):
            return _refusal(by_ending or known, file)
    return None


def known_text_format(text: str, file: str) -> Diagnostic | None:
    """As `known_format`, for drawings and documents that are text."""
    head = text[:_HEAD]
    if head.lstrip().startswith("<"):
        root = re.match(_XML_ROOT, head, re.IGNORECASE)
        name = root[1].lower() if root else "opsa-mef"
        by_ending = None if name == "opsa-mef" else _ENDINGS.get(_ending(file))
        return _refusal(_XML_ROOTS.get(name, by_ending), file)
    for pattern, known in _TEXTS:
        if re.match(f"{_COMMENTS}(?:{pattern})", head):
            return _refusal(known, file)
    return None


def known_ending(file: str) -> Diagnostic | None:
    """For text that shows no sign of any format that we read."""
    return _refusal(_ENDINGS.get(_ending(file)), file)


def _refusal(known: Known | None, file: str) -> Diagnostic | None:
    if known is None:
        return None
    what, advice = known
    return error(
        "other-format", f"this is {what}, which fta does not read", advice, Location(file, 1, 1)
    )


def _ending(file: str) -> str:
    return os.path.splitext(file)[1].lower()


def _is_binary(head: bytes) -> bool:
    """Text in UTF-16 has zero bytes too, but never three together."""
    is_utf32 = head.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff"))
    return b"\0\0\0" in head and not is_utf32


def _office(data: bytes) -> Known:
    for stream, known in _OFFICE_STREAMS.items():
        if stream.encode("utf-16-le") in data:
            return known
    return "an old Office file, such as an `.xls` workbook", _SAVE


def _zipped(data: bytes, by_ending: Known | None) -> Known | None:
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = {name.lower() for name in archive.namelist()}
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError):
        return by_ending  # a damaged workbook is for its reader to report
    for member, known in _ZIP_MEMBERS.items():
        if member in names:
            return known
    if any(name.startswith(("xl/", "xl\\")) for name in names):
        return None
    if b"opendocument.spreadsheet" in data[:_HEAD] or {"mimetype", "content.xml"} <= names:
        if b"opendocument.text" in data[:_HEAD] or b"opendocument.graphics" in data[:_HEAD]:
            return "an OpenDocument text or drawing", _RETYPE
        return "an OpenDocument spreadsheet (`.ods`)", _SAVE
    if any(name.endswith(".sra") for name in names):
        return _SAPHIRE
    return by_ending or ("a zip archive", _ARCHIVE[1])
