from pathlib import Path
from typing import Annotated

import typer

from explorer.cli.files import check_output
from explorer.cli.options import Json, Steps, TreebankOptions, spec_of
from explorer.cli.output import note, print_json, progress_bar
from explorer.evaluation.estimation import Estimate, estimate
from explorer.evaluation.transformation import fit
from explorer.runtime.writing import write_file
from explorer.wording import count


def grammar(
    options: TreebankOptions,
    specs: Steps = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Write the grammar here.", readable=False
        ),
    ] = None,
    as_json: Json = False,
) -> None:
    """Print the training trees' PCFG in NLTK's notation, or with --json its statistics."""
    from explorer.parsing.pcfg.notation import write_grammar

    spec, split = spec_of(specs), options.split
    treebank = options.load()
    if output:
        check_output(output, options, treebank)
    with progress_bar() as progress:
        found = estimate(treebank, fit(treebank, spec, split), split, progress)
    if not found.coverage:
        note("The treebank is too small to split, so every tree trains.")
    if output:
        write_file(output, write_grammar(found.grammar))
        note(f"Wrote {count(len(found.grammar), 'rule')} to {output}.")
    if as_json:
        print_json({"transform": spec, **_statistics(found)})
    elif not output:
        print(write_grammar(found.grammar), end="")


def _statistics(found: Estimate) -> dict[str, object]:
    from explorer.parsing.forest.subsumption import subsumed_rules

    with progress_bar() as progress:
        subsumed = subsumed_rules(found.grammar, progress)
    shares = found.coverage._asdict() if found.coverage else {}
    return {
        "training_trees": found.training_trees,
        "rules": len(found.grammar),
        "labels": len(found.grammar.expansions),
        "seen_once": len(found.seen_once),
        "entropy": found.entropy,
        "coverage": {name: share.percent for name, share in shares.items()} or None,
        "subsumed": len(subsumed),
    }
