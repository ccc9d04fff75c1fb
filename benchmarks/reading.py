"""Reading CRAFT beside NLTK's reader, and how the cost grows with the data."""

import sys
import tempfile
import zipfile
from functools import partial
from pathlib import Path

import nltk
from nltk.corpus.reader import BracketParseCorpusReader

from benchmarks.common import Report, median_seconds, peak_bytes, treebank_paths
from explorer.treebank.corpus import read_corpus
from explorer.treebank.files import from_bytes, from_path
from explorer.treebank.reading import Reading
from explorer.treebank.treebank import Treebank


def read_with_nltk(folder: Path) -> int:
    reader = BracketParseCorpusReader(str(folder), r".*\.tree")
    return len([tree for tree in reader.parsed_sents()])  # noqa: C416 (list() would read twice)


def read(folder: Path) -> int:
    return len(read_corpus([from_path(folder)], Reading()).trees)


def load(content: bytes) -> Treebank:
    return Treebank(read_corpus([from_bytes("trees", content)], Reading()))


def compare_with_nltk(folder: Path, report: Report) -> None:
    nltk.data.path.append(str(folder))  # NLTK reads only below its data path
    if read(folder) != read_with_nltk(folder):
        sys.exit("The two readers found different numbers of trees.")
    ours = median_seconds(partial(read, folder), runs=3)
    theirs = median_seconds(partial(read_with_nltk, folder), runs=3)
    report.note("Read CRAFT", ours, "s")
    report.note("Read CRAFT with NLTK", theirs, "s")
    report.at_least("Reading, against NLTK", theirs / ours, "times", 4)


def measure_growth(folder: Path, report: Report) -> None:
    """Every tenth tree against all of them, as one file: sound, and with every 20th tree broken."""
    files = sorted(folder.rglob("*.tree"))
    sound = [line for file in files for line in file.read_bytes().splitlines() if line.strip()]
    broken = [line[1:] if index % 200 < 10 else line for index, line in enumerate(sound)]
    for name, lines in ("sound", sound), ("broken", broken):
        small, large = (partial(load, b"\n".join(part)) for part in (lines[::10], lines))
        time = median_seconds(large, runs=3) / median_seconds(small)
        report.at_most(f"Time to load ten times the trees, {name}", time, "times", 12)
        memory = peak_bytes(large) / peak_bytes(small)
        report.at_most(f"Memory to load ten times the trees, {name}", memory, "times", 12)


def main() -> int:
    craft, report = treebank_paths(__doc__)["craft"], Report()
    with tempfile.TemporaryDirectory() as scratch:
        if craft.is_file():
            with zipfile.ZipFile(craft) as archive:
                archive.extractall(scratch)
            craft = Path(scratch)
        compare_with_nltk(craft, report)
        measure_growth(craft, report)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
