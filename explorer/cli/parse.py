from typing import Annotated, NamedTuple

import typer

from explorer.cli.options import Json, Steps, TreebankOptions, spec_of
from explorer.cli.output import note, print_json, progress_bar
from explorer.evaluation import trained
from explorer.evaluation.decoding import Decoding, check_decoding
from explorer.evaluation.registry import MODELS, PCFG, System, read_model, split_name
from explorer.evaluation.sentence import TaggedText, TextReader, retagging_that_parses, train
from explorer.tagging.tokeniser import Word, join
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank


def parse(
    options: TreebankOptions,
    sentence: Annotated[
        str, typer.Option("--sentence", "-s", help="Plain text. Write duck/VB to choose a tag.")
    ],
    k: Annotated[int, typer.Option("-k", min=1, help="How many parses, the best first.")] = 1,
    specs: Steps = None,
    model: Annotated[
        str, typer.Option("--model", "-m", metavar="MODEL", help=f"One of: {', '.join(MODELS)}.")
    ] = PCFG,
    brackets: Annotated[
        bool,
        typer.Option("--brackets", help="Print the tree with the most expected brackets instead."),
    ] = False,
    as_json: Json = False,
) -> None:
    """Parse plain text with a model of the training trees; by default, the PCFG of -t parent."""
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
    if as_json:
        print_json([parse._asdict() for parse in parses])
        return
    for tree, log_probability, _ in parses:
        print(tree if log_probability is None else f"{log_probability:.4f}\t{tree}")


class _Printed(NamedTuple):
    tree: str
    log_probability: float | None = None
    share: float | None = None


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
    if not best:
        note(f"No parse under {system.name}.")
    return [_Printed(str(one.tree), one.log_probability) for one in best]
