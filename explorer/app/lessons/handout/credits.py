"""Which treebank a lesson's file quotes, and under what licence."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import Any

from explorer.treebank.corpus import Corpus, read_corpus
from explorer.treebank.download import PUBLIC_TREEBANKS, PublicTreebank, find, is_download
from explorer.treebank.reading import Reading
from explorer.treebank.treebank import sample_source

SAMPLE_TITLE = "Model-labelled sample"
SAMPLE_CREDIT = "Written and labelled for this project by a language model, in Penn Treebank style."
_SAMPLE_LICENCE = "It is part of Treebank Explorer, and has no separate licence."
_UNKNOWN_LICENCE = "It is not known to us. Check it before you pass this file on."


@dataclass(frozen=True)
class Quoted:
    id: str
    """Links name the treebank by this."""
    title: str
    credit: str
    licence: str
    corpus: Corpus = field(repr=False)
    is_private: bool = False

    @property
    def cache_key(self) -> tuple[str, str, str]:
        return self.id, self.title, self.corpus.digest


def quoted(
    corpus: Corpus, name: str = "files", title: str = "", is_private: bool = False
) -> Quoted:
    """Credit a corpus. A file's name proves nothing, so an upload's licence is never known."""
    files = sorted({place.file for place in corpus.places})
    if name == "sample" or (not is_private and _is_the_sample(corpus, files)):
        return Quoted(name, SAMPLE_TITLE, SAMPLE_CREDIT, _SAMPLE_LICENCE, corpus)
    for public in PUBLIC_TREEBANKS.values():
        if name == public.id or (not is_private and _is_our_copy(public, files)):
            return Quoted(name, public.title, public.credit, public.licence, corpus)
    return Quoted(name, title or _title(files), "", _UNKNOWN_LICENCE, corpus, is_private)


def _is_the_sample(corpus: Corpus, files: list[str]) -> bool:
    sample = sample_source()
    return files == [sample.name] and corpus.trees == read_corpus([sample], Reading()).trees


def _is_our_copy(public: PublicTreebank, files: list[str]) -> bool:
    """Return whether the files all lie in the download, wherever it is, or in NLTK's copy."""
    if is_download(public, Path(_whole(files))):
        return True
    copy = find(public)
    return copy is not None and all(
        Path(file).resolve().is_relative_to(copy.resolve()) for file in files
    )


def without_paths(corpus: Corpus) -> Corpus:
    """Drop the folders above a treebank from its files' names, since pages quote those."""
    above = _whole(sorted({place.file for place in corpus.places})).parent

    def shortened(items: Sequence[Any]) -> list[Any]:
        return [item._replace(file=item.file.removeprefix(f"{above}/")) for item in items]

    places, problems = shortened(corpus.places), shortened(corpus.problems)
    return replace(
        corpus, places=places, problems=problems, assumptions=shortened(corpus.assumptions)
    )


def _title(files: list[str]) -> str:
    return _whole(files).name or f"{len(files):,} files: {PurePosixPath(files[0]).name}, …"


def _whole(files: list[str]) -> PurePosixPath:
    """Return the zip, or else the file or folder, that holds all these files. They are sorted."""
    first, last = PurePosixPath(files[0]), PurePosixPath(files[-1])
    shared = [path for path in (first, *first.parents) if last.is_relative_to(path)]
    zips = [path for path in shared if path.suffix.lower() == ".zip"]
    return [*zips, *shared, PurePosixPath()][0]
