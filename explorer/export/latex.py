"""Trees and tables as LaTeX, whole or as a fragment, with every character printed as typed."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from explorer.draw.text import runs_right_to_left
from explorer.export.nodes import outline
from explorer.export.tables import Value
from explorer.trees.tree import Tree

_FOREST_STYLE = r"parent anchor=south, child anchor=north, inner sep=1pt, font=\strut"
_QTREE_BRANCHES, _QTREE_STACK = 5, 20
_MAX_INDENT = 30

_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho "
        "sigma tau upsilon varphi chi psi omega "
        "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
        strict=True,
    )
)
_MATH = {
    "′": "'", "″": "''", "−": "-", "∼": r"\sim", "≈": r"\approx",
    "≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "∞": r"\infty", "∅": r"\emptyset",
}  # fmt: skip
_ESCAPES = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{sign: rf"\ensuremath{{{formula}}}" for sign, formula in _MATH.items()},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}",
    '"': r"\texttt{\char34}",  # the default text font has no straight double quote
    "[": "{[}",
    "]": "{]}",
    "\xa0": "~",
    **dict.fromkeys("\u2009\u200a\u202f", r"\,"),
}
_CHARACTER = re.compile(
    r"(?P<ligature>[-–,](?=[-,])|[<>](?=[<>])|[!?‘’](?=[‘’]))"
    r"|(?P<space>(?<=\S) (?=\S))"
    r"|(?P<greek>(?<![Ͱ-Ͽ])[Ͱ-Ͽ](?![Ͱ-Ͽ]))"
    r"|.",
    re.DOTALL,
)
# With T1 fonts pdfLaTeX has the Latin letters of Europe, but for a few, and common punctuation.
_BEYOND_PDFLATEX = re.compile("[^\n -~¡-ſȘ-ț–—‘’‚“”„†‡•…‰‹›€™←→]|[ĦħĸĿŀŉŦŧſ]")
# By the first word of a letter's Unicode name: babel's language, and a font.
_SCRIPTS = {
    "ARABIC": ("arabic", "Noto Naskh Arabic"),
    "CJK": ("chinese", "Noto Serif CJK SC"),
    "DEVANAGARI": ("hindi", "Noto Serif Devanagari"),
    "HANGUL": ("korean", "Noto Serif CJK KR"),
    "HEBREW": ("hebrew", "Noto Serif Hebrew"),
    "HIRAGANA": ("japanese", "Noto Serif CJK JP"),
    "KATAKANA": ("japanese", "Noto Serif CJK JP"),
    "THAI": ("thai", "Noto Serif Thai"),
}


def to_forest(tree: Tree, standalone: bool = True) -> str:
    # Braces hide a label's commas and equals signs, which forest would take for options.
    brackets = _brackets(
        tree,
        opening=lambda label: f"[{{{escape(label)}}}" if label else "[{}, coordinate",
        leaf=lambda word: f"[{{{escape(word)}}}]",
        closing="]",
    )
    # On the way down to a common baseline, an untagged word's line would cross others.
    is_tagged = not any(isinstance(token, str) for token in tree.tokens())
    style = _FOREST_STYLE + (", if n children=0{tier=word}{}" if is_tagged else "")
    body = f"\\begin{{forest}}\nfor tree={{{style}}}\n{brackets}\n\\end{{forest}}"
    return _finished(body, "forest", standalone)


def to_qtree(tree: Tree, standalone: bool = True) -> str:
    """Write a tree for qtree or, if it is past that package's limits, for tikz-qtree."""
    brackets = _brackets(
        tree,
        opening=lambda label: f"[.{{{escape(label)}}}",
        leaf=_qtree_word,
        closing=" ]",
    )
    return _finished(
        f"\\Tree {brackets}", "qtree" if _fits_qtree(tree) else "tikz-qtree", standalone
    )


def to_latex(
    header: Sequence[str], rows: Sequence[Sequence[Value]], standalone: bool = False
) -> str:
    """Write a booktabs table. Columns of numbers align right, and fractions are rounded."""
    alignments = "".join(
        "l" if any(isinstance(row[column], str) and row[column] for row in rows) else "r"
        for column in range(len(header))
    )
    head, *body = [" & ".join(map(_cell, row)) + r" \\" for row in [header, *rows]]
    lines = [rf"\begin{{tabular}}{{{alignments}}}", r"\toprule", head, r"\midrule", *body]
    return _finished("\n".join([*lines, r"\bottomrule", r"\end{tabular}"]), "booktabs", standalone)


def _cell(value: Value) -> str:
    if value is None:
        return "--"
    if isinstance(value, str):
        # The \\ that ends the row above would swallow a star, and booktabs a parenthesis.
        return f"{{}}{escape(value)}" if value.startswith(("*", "(")) else escape(value)
    if isinstance(value, float):
        is_small = 0 < abs(value) < 0.1
        return (f"{value:.2g}" if is_small else f"{value:.2f}").replace("-", "$-$")
    return str(value).replace("-", "$-$")


def _brackets(
    tree: Tree, opening: Callable[[str], str], leaf: Callable[[str], str], closing: str
) -> str:
    """Write one node on each line, indented, with a tag's word beside it."""
    entries = outline(tree, mirrored=runs_right_to_left(tree.words()))
    next_depths = [*(entry.depth for entry in entries[1:]), 0]
    parts, follows_tag = [], False
    for (node, _, depth), next_depth in zip(entries, next_depths, strict=True):
        parts.append(" " if follows_tag else "\n" + "  " * min(depth, _MAX_INDENT))
        if isinstance(node, str):
            parts.append(leaf(node) + closing * (depth - next_depth))
        else:
            parts.append(opening(node.label) + closing * (depth + 1 - next_depth))
        follows_tag = not isinstance(node, str) and node.is_tag
    return "".join(parts).lstrip()


def _qtree_word(word: str) -> str:
    # qtree's own spaces would join a right-to-left word, and push it off centre.
    return rf"{{\mbox{{{escape(word)}}}}}" if runs_right_to_left([word]) else f"{{{escape(word)}}}"


def _fits_qtree(tree: Tree) -> bool:
    """Return whether qtree has room. It stacks each finished subtree until its parent closes."""
    entries = outline(tree, mirrored=runs_right_to_left(tree.words()))
    stacked, branches = [0] * len(entries), [0] * len(entries)
    for index, (_, parent, _) in enumerate(entries):
        if parent is not None:
            stacked[index] = stacked[parent] + branches[parent]
            branches[parent] += 1
    deepest = max(entry.depth for entry in entries)
    return max(branches) <= _QTREE_BRANCHES and max(*stacked, deepest) < _QTREE_STACK


def _finished(body: str, package: str, standalone: bool) -> str:
    engine = "lualatex" if needs_lualatex(body) else "pdflatex"
    needs = _preamble(body, package)
    if standalone:
        top = [f"% !TeX program = {engine}", r"\documentclass[border=6pt]{standalone}", *needs]
        lines = [*top, r"\begin{document}", body, r"\end{document}"]
    else:
        comments = [f"%   {line}" for line in needs]
        lines = [f"% Compile with {engine}. The preamble needs:", *comments, body]
    return "\n".join(lines) + "\n"


def escape(text: str) -> str:
    r"""Return LaTeX that prints the text as it was typed.

    >>> print(escape("PRP$"), escape("N′"), escape("--"), escape("TGF-β"))
    PRP\$ N\ensuremath{'} -\kern0pt- TGF-\ensuremath{\beta}
    """
    if runs_right_to_left([text]) and not text[-1].isalpha():
        text += "\u200f"  # this mark of direction keeps final punctuation on the left
    return _CHARACTER.sub(_escaped, unicodedata.normalize("NFC", text))


def _escaped(match: re.Match[str]) -> str:
    character = match[0]
    if match["ligature"]:
        return rf"{_ESCAPES.get(character, character)}\kern0pt"
    if match["greek"] and character in _GREEK:  # on its own it is a symbol, which any engine has
        return rf"\ensuremath{{\{_GREEK[character]}}}"
    if character in _ESCAPES or match["space"]:
        return _ESCAPES.get(character, character)
    if character.isspace():
        return "\\ "
    if unicodedata.category(character) in ("Cc", "Cs"):
        return f"(U+{ord(character):04X})"
    return character


def needs_lualatex(latex: str) -> bool:
    return bool(_BEYOND_PDFLATEX.search(latex))


def _preamble(latex: str, package: str) -> list[str]:
    """Return the lines that a document needs in order to hold `latex`."""
    lines = [rf"\usepackage{{{package}}}"]
    if not needs_lualatex(latex):
        outline_fonts = r"\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}"
        return [r"\usepackage[T1]{fontenc}", outline_fonts, *lines]
    scripts = {unicodedata.name(letter, "").partition(" ")[0] for letter in set(latex)}
    fonts = dict(_SCRIPTS[script] for script in sorted(scripts & _SCRIPTS.keys()))
    if fonts.keys() & {"japanese", "korean"}:  # both borrow Chinese characters
        fonts.pop("chinese", None)
    lines += [r"\usepackage[english,bidi=basic]{babel}", r"\babelfont{rm}{Noto Serif}"]
    for language, font in fonts.items():
        lines.append(rf"\babelprovide[import,onchar=ids fonts]{{{language}}}")
        lines.append(rf"\babelfont[{language}]{{rm}}[Renderer=HarfBuzz]{{{font}}}")
    return [*lines, r"\tracinglostchars=3 % a letter that the font lacks is an error, not a gap"]
