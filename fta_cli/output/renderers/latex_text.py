"""Users' text as LaTeX that pdflatex can set with its standard fonts and no further package."""

from __future__ import annotations

import unicodedata
from typing import NamedTuple


class Glyph(NamedTuple):
    source: str
    width: float  # in ems, rounded up
    faithful: bool = True  # false for a stand-in, where the fonts lack the character


def _table(characters: str, spellings: str) -> dict[str, str]:
    return dict(zip(characters, spellings.split(), strict=True))


_SPECIAL = {
    **{character: "\\" + character for character in "#$%&_{}"},
    **_table("\\~^", r"\textbackslash{} \textasciitilde{} \textasciicircum{}"),
    **_table("<>|", r"\textless{} \textgreater{} \textbar{}"),
    **_table('"`', r"\texttt{\char34} \`{}"),
    **_table("ßæÆœŒøØłŁı", r"\ss{} \ae{} \AE{} \oe{} \OE{} \o{} \O{} \l{} \L{} \i{}"),
    **_table("–—‘’“”…¡¿§", r"{--} {---} {`} {'} {``} {''} \dots{} {!`} {?`} \S{}"),
    "\N{NO-BREAK SPACE}": "~",
}
_MATH = {
    **_table("αβγδεζηθ", r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta"),
    **_table("ικλμνξοπρ", r"\iota \kappa \lambda \mu \nu \xi o \pi \rho"),
    **_table("ςστυφχψω", r"\varsigma \sigma \tau \upsilon \varphi \chi \psi \omega"),
    **_table(
        "ΓΔΘΛΞΠΣΥΦΨΩ", r"\Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Upsilon \Phi \Psi \Omega"
    ),
    **{a: rf"\mathrm{{{b}}}" for a, b in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)},
    **_table("°±×·−≤≥≠≈", r"{}^\circ \pm \times \cdot - \leq \geq \neq \approx"),
    **_table("→←∞¬", r"\to \gets \infty \lnot"),
    **{a: "{}^" + b for a, b in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-", strict=True)},
    **{a: "{}_" + b for a, b in zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True)},
    "\N{MICRO SIGN}": r"\mu",
}
_ACCENTS = _table(
    "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
    "` ' ^ ~ = u . \" r H v d c",
)
_ROMANISED = {
    **_table("абвгдеёжзийклмнопр", "a b v g d e yo zh z i j k l m n o p r"),
    **_table("стуфхцчшщъыьэюя", "s t u f kh ts ch sh shch \" y ' eh yu ya"),
    **_table("іїєґўђјљњћџ", "i yi ye g w dj j lj nj c dzh"),
    **_table("ðđþ«»„", 'd d th " " "'),
}


def glyphs(text: str) -> list[Glyph]:
    """The LaTeX source and the width of each character."""
    result = [_glyph(character) for character in text]
    for i in range(1, len(text)):
        if text[i - 1] == text[i] and text[i] in "-',":  # TeX would merge the two into one sign
            result[i] = result[i]._replace(source="{}" + result[i].source)
    return result


def _glyph(character: str) -> Glyph:
    if character in _SPECIAL:
        return Glyph(_SPECIAL[character], 0.55 if character == "_" else 1.2)
    if character.isascii():
        return Glyph(character, _width(character))
    if character in _MATH:
        return Glyph(f"${_MATH[character]}$", 1.0)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        accent = _ACCENTS[marks[0]]
        base = "\\" + letter if letter in "ij" and accent not in "cd" else letter  # without its dot
        return Glyph(f"\\{accent}{{{base}}}", max(0.5, _width(letter)))
    parts = glyphs(_stand_in(character))
    return Glyph("".join(p.source for p in parts), sum(p.width for p in parts), faithful=False)


def _stand_in(character: str) -> str:
    if romanised := _ROMANISED.get(character.lower()):
        return romanised.capitalize() if character.isupper() else romanised
    bare = [c for c in unicodedata.normalize("NFKD", character) if not unicodedata.combining(c)]
    is_symbol = unicodedata.category(character) == "Sm"  # without its stroke, ≮ would read as <
    if bare and not is_symbol and all(c.isascii() or c in _MATH for c in bare):
        return "".join(bare)
    return f"[U+{ord(character):04X}]"


def _width(character: str) -> float:
    if character in "MWmw":
        return 1.05
    if character in "fijlt.,:;!'()[]":
        return 0.4
    return 0.57 if character.islower() or character.isdigit() or character == " " else 0.8
