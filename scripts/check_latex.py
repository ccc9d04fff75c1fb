"""Compile exported LaTeX for real, and check that the PDF shows the text as typed.

    python scripts/check_latex.py [FOLDER]

Needs TeX Live (forest, qtree, tikz-qtree, standalone, LuaLaTeX), Noto fonts and Poppler. With a
FOLDER, each case's .tex, .pdf and .png stay there to be looked at.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import unicodedata
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from explorer import Tree, load, parse_tree
from explorer.export.latex import needs_lualatex, to_forest, to_latex, to_qtree
from explorer.trees.tree import label_of

SPECIALS = r"""PRP$ , = [ ] # % & _ ^ ~ \ { } < > | " `` '' -- --- ,, << ?` *T*-1 (a) N′ a,b=c
\input{x} ^^41 .x !x café Straße""".split()
# The PDF's text spells these differently from the source.
LOOKALIKES = str.maketrans(
    {"ˆ": "^", "˜": "~", "µ": "μ", "∆": "Δ", "′": "0", "ı": "i", "ȷ": "j", "Ð": "Đ"}
)


def over(label: str, texts: list[str]) -> Tree:
    """Each text as a tag and as its word, five to a phrase, which is the most that qtree takes."""
    nodes = [Tree(text, (text,)) for text in texts]
    while len(nodes) > 1:
        nodes = [Tree(label, tuple(nodes[i : i + 5])) for i in range(0, len(nodes), 5)]
    return nodes[0]


def comb(depth: int) -> Tree:
    tree = Tree("N", ("w",))
    for _ in range(depth):
        tree = Tree("X", (Tree("N", ("w",)), tree))
    return tree


def trees() -> dict[str, Tree]:
    latin = "".join(c for c in map(chr, range(0xA1, 0x2200)) if not needs_lualatex(c))
    return {
        "specials": Tree("", (over("N′", SPECIALS), Tree("", ("a  b\u200ac",)), "bare")),
        "latin": over("X", [*re.findall(".{1,14}", latin), "TGF-β", "≤−∞"]),
        "flat": Tree("NP", tuple(Tree(text, (text,)) for text in SPECIALS)),
        "qtree-deepest": comb(18),
        "deep": comb(60),
        "longest": max(load().trees, key=lambda tree: len(tree.words())),
        "hebrew": parse_tree("(S (NP (NN הילדה)) (VP (VB קוראת!) (NP (NN ספר))) (. .))"),
        "scripts": over(
            "X", ["图书管理员", "。", "，", "المكتبة", "Щука", "λόγος", "पुस्तक", "Việt", *SPECIALS]
        ),
        "east": over("X", ["猫が", "カメラ", "한국어", "ภาษา"]),
    }


def cases() -> Iterator[tuple[str, str, list[str]]]:
    """A name, a document, and the texts that it must show."""
    for name, tree in trees().items():
        texts = [label_of(node) for node in tree.nodes()]
        yield f"{name}-forest", to_forest(tree), texts
        yield f"{name}-qtree", to_qtree(tree), texts
    rows = [(text, -1.5, 7) for text in SPECIALS]
    yield "table", to_latex(["[a]", "F_1", "%"], rows, standalone=True), [*SPECIALS, "−1.50"]
    for package, write in ("forest", to_forest), ("qtree", to_qtree):
        # In the barest of documents, whose fonts draw an underscore as a rule.
        top = rf"\documentclass{{standalone}}\usepackage{{{package}}}\begin{{document}}"
        document = f"{top}\n{write(over('X', SPECIALS), standalone=False)}\\end{{document}}"
        yield f"fragment-{package}", document, ["PRP$", "#%&<>|{}[]"]


def fault(folder: Path, name: str, document: str, texts: list[str]) -> str | None:
    def run(*command: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")

    (folder / f"{name}.tex").write_text(document, encoding="utf-8")
    engine = "lualatex" if "program = lualatex" in document else "pdflatex"
    compiled = run(engine, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name)
    if compiled.returncode:
        return " ".join(re.findall("^!.*", compiled.stdout, re.MULTILINE)) or "it did not compile"
    run("pdftoppm", "-png", "-singlefile", "-scale-to", "2400", f"{name}.pdf", name)
    shown = letters(run("pdftotext", "-raw", f"{name}.pdf", "-").stdout)
    lost = letters("".join(texts)) - shown
    return f"the PDF lacks {''.join(lost)}" if lost else None


def letters(text: str) -> Counter[str]:
    plain = unicodedata.normalize("NFKD", text.translate(LOOKALIKES))
    return Counter(
        re.sub("[\\s\xad\u0326\u0327]", "", plain)
    )  # TeX builds accents below from commas


def main() -> None:
    programs = "pdflatex", "lualatex", "pdftotext", "pdftoppm"
    if absent := [program for program in programs if not shutil.which(program)]:
        sys.exit(f"This check needs {', '.join(absent)}.")
    failures = 0
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(sys.argv[1] if len(sys.argv) > 1 else temporary)
        folder.mkdir(parents=True, exist_ok=True)
        for name, document, texts in cases():
            found = fault(folder, name, document, texts)
            print(f"{name}: {found or 'ok'}", flush=True)
            failures += found is not None
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
