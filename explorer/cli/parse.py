import math
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from explorer.cli.files import read_grammar_file, read_text
from explorer.cli.options import Json, Steps, TreebankOptions, file_option, spec_of
from explorer.cli.output import note, print_json, progress_bar
from explorer.evaluation import trained
from explorer.evaluation.decoding import Decoding, check_decoding
from explorer.evaluation.registry import MODELS, PCFG, System, read_model, split_name
from explorer.evaluation.sentence import TaggedText, TextReader, retagging_that_parses, train
from explorer.parsing.cfg.grammar import CFG
from explorer.parsing.cfg.parses import MAX_PARSES, Parses
from explorer.parsing.lexer import split_lines
from explorer.parsing.parser import TooLongError
from explorer.tagging.tokeniser import Word, join
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank

NO_PARSE = "(())"


def parse(
    options: TreebankOptions,
    sentence: Annotated[
        str | None,
        typer.Option("--sentence", "-s", help="Plain text. Write duck/VB to choose a tag."),
    ] = None,
    k: Annotated[int, typer.Option("-k", min=1, help="How many parses, the best first.")] = 1,
    specs: Steps = None,
    model: Annotated[
        str, typer.Option("--model", "-m", metavar="MODEL", help=f"One of: {', '.join(MODELS)}.")
    ] = PCFG,
    brackets: Annotated[
        bool,
        typer.Option("--brackets", help="Print the tree with the most expected brackets instead."),
    ] = False,
    grammar: Annotated[
        Path | None, file_option("Parse with this CFG or PCFG, not with a treebank's.", "--grammar")
    ] = None,
    input_file: Annotated[
        Path | None, file_option("With --grammar, the sentences. - is standard input.", "--input")
    ] = None,
    lines: Annotated[
        bool, typer.Option("--lines", help="The input has one sentence on each line.")
    ] = False,
    tokenized: Annotated[
        bool, typer.Option("--tokenized", help="With --grammar, only spaces divide words.")
    ] = False,
    every: Annotated[
        bool, typer.Option("--all", help=f"With --grammar, list every parse, up to {MAX_PARSES:,}.")
    ] = False,
    only_count: Annotated[
        bool, typer.Option("--count", help="With --grammar, print only the number of parses.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Parse text with your grammar, or with a treebank's model: by default, -t parent's PCFG."""
    if (sentence is None) == (input_file is None):
        raise typer.BadParameter("Give one sentence with --sentence, or a file with --input.")
    if grammar:
        if options.paths or specs or brackets or model != PCFG:
            raise typer.BadParameter("--grammar takes no treebank, -t, -m or --brackets.")
        if every + only_count + (k > 1) > 1:
            raise typer.BadParameter("Choose one of -k, --all and --count.")
        if input_file and not lines:
            raise typer.BadParameter("Put one sentence on each line of --input, and add --lines.")
        if input_file == grammar:
            raise typer.BadParameter("--grammar and --input name the same file.")
        wanted = 0 if only_count else MAX_PARSES if every else k
        job = _GrammarJob(read_grammar_file(grammar), wanted, tokenized, every)
        if input_file:
            job.print_file(input_file, as_json)
        else:
            job.print_sentence(sentence or "", as_json)
        return
    if sentence is None or every or only_count or tokenized:
        raise typer.BadParameter("--input, --tokenized, --all and --count need --grammar.")
    if brackets and k > 1:
        raise typer.BadParameter("--brackets gives one tree, so it takes no -k.")
    model, own = split_name(model)
    if own is not None:
        if specs:
            raise typer.BadParameter("Give the pipeline after @ or after -t, not both.")
        specs = [own]
    check_decoding(model, Decoding(decoder="brackets" if brackets else "viterbi"))
    usual = "parent" if System(model, "id").is_default else read_model(model).pipeline
    spec, split = spec_of(specs or [usual]), options.split
    treebank = options.load()
    text = TextReader(treebank, split).read(sentence)
    note(
        f"Tags: {join(Word(w.text, t.label) for w, t in zip(text.words, text.tokens, strict=True))}"
    )
    system = System(model, spec)
    if system.has_grammar:
        parses = _parses_by_pcfg(treebank, system.name, split, text, k, brackets)
    else:
        parses = _parses_by_model(treebank, system, split, text, k)
    _print(parses, as_json)


class _Printed(NamedTuple):
    tree: str
    log_probability: float | None = None
    share: float | None = None


def _print(parses: list[_Printed], as_json: bool) -> None:
    if as_json:
        print_json([parse._asdict() for parse in parses])
        return
    for tree, log_probability, _ in parses:
        print(tree if log_probability is None else f"{log_probability:.4f}\t{tree}")


class _GrammarJob(NamedTuple):
    """Parsing with a user's grammar, where each sentence also has an exact number of parses."""

    grammar: CFG
    wanted: int
    """So many parses of each sentence are listed."""
    is_tokenized: bool
    wants_all: bool

    def print_sentence(self, text: str, as_json: bool) -> None:
        parses = self._parse(text, "")
        if self.wanted:
            note(f"{parses.summary()}.")
            if not parses:
                note(f"The largest partial parses: {parses.partial_parse()}")
            _print(self._listed(parses, ""), as_json)
        else:
            print(_written(parses.count, as_json))

    def print_file(self, path: Path, as_json: bool) -> None:
        if as_json:
            print_json(list(self._records(path)))
            return
        for record in self._records(path):
            if not self.wanted:
                print("?" if "error" in record else _written(record["count"], as_json=False))
                continue
            print("\n".join(parse["tree"] for parse in record["parses"]) or NO_PARSE)
            if self.wanted > 1:  # a blank line ends a sentence's trees
                print()

    def _records(self, path: Path) -> Iterator[dict[str, Any]]:
        *lines, last = split_lines(read_text(path))
        for number, text in enumerate([*lines, last] if last else lines, 1):
            place = f"{path}, line {number}: "
            try:
                parses = self._parse(text, place)
                found = [parse._asdict() for parse in self._listed(parses, place)]
                total = None if parses.count == math.inf else parses.count
            except TooLongError as error:
                note(f"Warning: {place}{error}")
                yield {"sentence": text, "parses": [], "error": str(error)}
            else:
                if self.wanted:
                    note(f"Line {number}: {parses.summary().lower()}.")
                yield {"sentence": text, "parses": found, "count": total}

    def _parse(self, text: str, place: str) -> Parses:
        parses = self.grammar.parse(text.split() if self.is_tokenized else text)
        if parses.unknown:
            note(f"Warning: {place}{self.grammar.lacking(parses.unknown)}")
        return parses

    def _listed(self, parses: Parses, place: str) -> list[_Printed]:
        if self.wants_all and parses.count > MAX_PARSES:
            note(f"Warning: {place}--all lists only the {MAX_PARSES:,} most probable parses.")
        best = parses.best(self.wanted) if self.wanted else []
        return [_Printed(str(one.tree), one.log_probability, parses.share(one)) for one in best]


def _written(total: float | None, as_json: bool) -> str:
    if total is None or total == math.inf:
        return "null" if as_json else "infinite"
    return str(total)


def _parses_by_pcfg(
    treebank: Treebank, spec: str, split: Split, text: TaggedText, k: int, brackets: bool
) -> list[_Printed]:
    with progress_bar() as progress:
        analyser = train(treebank, spec, split, progress)
        progress("Parsing (the first use compiles the parser)", 1)
        found = analyser.analyse(text.tokens)
        best = found.best(k)
    if not best:
        note(f"No parse under {spec}. {found.why_no_parse()}")
        note(f"The largest partial parses: {found.partial_parse()}")
        if saving := retagging_that_parses(text, analyser):
            note(f"It has a parse with {text.words[saving[0]].text}/{saving[1]}.")
    elif brackets:
        return [_Printed(str(found.expected_brackets()))]
    return [_Printed(str(one.tree), one.log_probability, found.share(one)) for one in best]


def _parses_by_model(
    treebank: Treebank, system: System, split: Split, text: TaggedText, k: int
) -> list[_Printed]:
    with progress_bar() as progress:
        best = trained.train(treebank, system, split, progress=progress).best(text.tokens, k)
        plain = None if best else train(treebank, "id", split, progress).analyse(text.tokens)
    if plain:
        tree, why = plain.stand_in()
        note(f"No parse under {system.name}. {why}\n{tree}")
    return [_Printed(str(one.tree), one.log_probability) for one in best]
