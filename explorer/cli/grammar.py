from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from explorer.cli.files import check_output, read_grammar_file
from explorer.cli.options import Json, Steps, TreebankOptions, file_option, spec_of
from explorer.cli.output import note, print_json, progress_bar
from explorer.evaluation.estimation import Estimate, estimate
from explorer.evaluation.transformation import fit
from explorer.parsing.cfg.grammar import CFG
from explorer.parsing.pcfg.grammar import Grammar
from explorer.parsing.pcfg.notation import write_grammar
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
    source: Annotated[
        Path | None, file_option("Check this CFG or PCFG, in place of a treebank's.", "--from")
    ] = None,
    cnf: Annotated[bool, typer.Option("--cnf", help="Convert to Chomsky normal form.")] = False,
    as_json: Json = False,
) -> None:
    """Print a treebank's PCFG or your grammar in NLTK's notation, or with --json its sizes."""
    if source:
        if options.paths or specs:
            raise typer.BadParameter("--from takes no treebank and no -t.")
        if output:
            check_output(output, options, None, source)
        own = read_grammar_file(source)
        for warning in own.warnings():
            note(f"Warning: {warning}")
        note(f"{source}: {own.summary()}")
        own = own.to_cnf() if cnf else own
        _write(own, str(own), output, partial(_own_statistics, own) if as_json else None)
        return

    spec, split = spec_of(specs), options.split
    treebank = options.load()
    if output:
        check_output(output, options, treebank)
    with progress_bar() as progress:
        found = estimate(treebank, fit(treebank, spec, split), split, progress)
    if not found.coverage:
        note("The treebank is too small to split, so every tree trains.")
    if cnf:
        own = CFG(found.grammar.counts, found.grammar.start).to_cnf()
        _write(own, str(own), output, partial(_own_statistics, own) if as_json else None)
    else:
        statistics = partial(_statistics, found, spec) if as_json else None
        _write(found.grammar, write_grammar(found.grammar), output, statistics)


def _write(
    found: Grammar, text: str, output: Path | None, statistics: Callable[[], object] | None
) -> None:
    if output:
        write_file(output, text)
        note(f"Wrote {count(len(found), 'rule')} to {output}.")
    if statistics:
        print_json(statistics())
    elif not output:
        print(text, end="")


def _own_statistics(own: CFG) -> dict[str, object]:
    return {
        "start": str(own.start),
        "rules": len(own),
        "labels": len(own.expansions),
        "terminals": len(own.terminals),
        "has_probabilities": own.has_probabilities,
        "is_cnf": own.is_cnf,
        "notes": [*own.notes, *own.warnings()],
    }


def _statistics(found: Estimate, spec: str) -> dict[str, object]:
    from explorer.parsing.forest.subsumption import subsumed_rules

    with progress_bar() as progress:
        subsumed = subsumed_rules(found.grammar, progress)
    shares = found.coverage._asdict() if found.coverage else {}
    return {
        "transform": spec,
        "training_trees": found.training_trees,
        "rules": len(found.grammar),
        "labels": len(found.grammar.expansions),
        "seen_once": len(found.seen_once),
        "entropy": found.entropy,
        "coverage": {name: share.percent for name, share in shares.items()} or None,
        "subsumed": len(subsumed),
    }
