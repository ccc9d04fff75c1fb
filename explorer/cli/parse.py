from typing import Annotated

import typer

from explorer.cli.options import Json, Steps, TreebankOptions, spec_of, with_treebank
from explorer.cli.output import note, print_json, progress_bar
from explorer.experiments.sentence import TextReader, saving_tag, train
from explorer.tagging.tokeniser import Word, join


@with_treebank
def parse(
    options: TreebankOptions,
    sentence: Annotated[
        str, typer.Option("--sentence", "-s", help="Plain text. Write duck/VB to choose a tag.")
    ],
    k: Annotated[int, typer.Option("-k", min=1, help="How many parses, the best first.")] = 1,
    specs: Steps = None,
    brackets: Annotated[
        bool,
        typer.Option("--brackets", help="Print the tree with the most expected brackets instead."),
    ] = False,
    as_json: Json = False,
) -> None:
    """Parse plain text with the training trees' grammar; by default, under -t parent."""
    if brackets and k > 1:
        raise typer.BadParameter("--brackets gives one tree, so it takes no -k.")
    spec, split = spec_of(specs or ["parent"]), options.split()
    treebank = options.load()
    text = TextReader(treebank, split).read(sentence)
    note(
        f"Tags: {join(Word(w.text, t.label) for w, t in zip(text.words, text.tokens, strict=True))}"
    )
    with progress_bar() as progress:
        analyser = train(treebank, spec, split, progress)
        progress("Parsing (the first use compiles the parser)", 1)
        found = analyser.analyse(text.tokens)
        parses: list[dict[str, str | float | None]] = [
            {
                "tree": str(one.tree),
                "log_probability": one.log_probability,
                "share": found.share(one),
            }
            for one in found.best(k)
        ]
    if not parses:
        note(f"No parse under {spec}. {found.why_no_parse()}")
        note(f"The largest pieces found: {found.pieces()}")
        if saving := saving_tag(text, analyser):
            note(f"It has a parse with {text.words[saving[0]].text}/{saving[1]}.")
    elif brackets:
        parses = [{"tree": str(found.expected_brackets()), "log_probability": None, "share": None}]
    if as_json:
        print_json(parses)
        return
    for one in parses:
        print(one["tree"] if brackets else f"{one['log_probability']:.4f}\t{one['tree']}")
