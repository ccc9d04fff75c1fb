"""The command `wgrammar`."""

import os
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

import typer

from explorer.cli.files import read_text
from explorer.cli.options import Json
from explorer.cli.output import print_json, progress_bar
from explorer.errors import ExplorerError
from explorer.papers.wgrammars.experiments.examples import EXAMPLES, example_text
from explorer.papers.wgrammars.model.derivation import MAX_RULES, Derivation, samples
from explorer.papers.wgrammars.model.grammar import WGrammar
from explorer.papers.wgrammars.model.notation import read_grammar
from explorer.parsing.pcfg.notation import write_grammar
from explorer.treebank.files import expanded
from explorer.wording import count

_TREES_PRINTED, _DERIVATIONS_LISTED = 10, 5


def wgrammar(
    source: Annotated[
        str, typer.Argument(metavar="GRAMMAR", help=f"A file, or one of: {', '.join(EXAMPLES)}.")
    ],
    sentence: Annotated[
        str | None, typer.Option("--sentence", "-s", help="Terminals, with spaces between them.")
    ] = None,
    k: Annotated[
        int, typer.Option("-k", min=1, max=100_000, help="How many derivations to search.")
    ] = 100,
    sample: Annotated[
        int, typer.Option(min=0, max=100_000, help="Draw this many random trees.")
    ] = 0,
    seed: Annotated[int, typer.Option(min=0, help="The seed of the random trees.")] = 0,
    pcfg: Annotated[
        bool, typer.Option("--pcfg", help="Print only the underlying PCFG, in NLTK's notation.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Check a constrained W-grammar, find its mass, and parse or sample with it."""
    # SciPy is slow to import.
    from explorer.papers.wgrammars.model.mass import describe_mass, total_mass
    from explorer.papers.wgrammars.model.underlying import underlying_pcfg

    if pcfg and (sentence is not None or sample or as_json):
        raise typer.BadParameter("--pcfg prints a grammar, so it takes no other option.")
    grammar = _load(source)
    if pcfg:
        print(write_grammar(underlying_pcfg(grammar)), end="")
        return
    mass = total_mass(grammar)
    report: dict[str, Any] = {
        "pseudo_rules": len(grammar.pseudo_rules),
        "meta_rules": len(grammar.meta_rules),
        "mass": mass,
        "consistent": None if grammar.is_excerpt else mass == 1,
        **_parse(grammar, sentence, k),
        "samples": [one and str(one.tree) for one in islice(samples(grammar, seed), sample)],
        "sample_limit": MAX_RULES,
    }
    if as_json:
        print_json(report)
        return
    print(f"Pseudo-rules: {report['pseudo_rules']:,}. Meta-rules: {report['meta_rules']:,}.")
    print(describe_mass(grammar, mass))
    if report["parses"]:
        _print_parses(report)
    for tree in report["samples"]:
        print(tree or f"Stopped: over {MAX_RULES:,} rules.")


def _load(source: str) -> WGrammar:
    path = expanded(Path(source))
    if source in EXAMPLES and not os.path.isfile(path):
        return read_grammar(example_text(source), source)
    try:
        text = read_text(Path(source))
    except ExplorerError as error:
        raise ExplorerError(f"{error} The examples are {', '.join(EXAMPLES)}.") from None
    return read_grammar(text, source)


def _parse(grammar: WGrammar, sentence: str | None, k: int) -> dict[str, Any]:
    """Return the report's keys for a sentence. With no sentence, they are empty."""
    from explorer.papers.wgrammars.model.parsing import parse

    if sentence is None:
        keys = "probability", "log_probability", "best_derivation", "exact", "searched"
        return {"parses": [], **dict.fromkeys(keys)}
    if not sentence.split():
        raise ExplorerError("The sentence has no words.")
    with progress_bar() as progress:
        parsing = parse(grammar, sentence.split(), k, progress)
    parses = [
        {
            "tree": str(reading.tree),
            "probability": reading.probability,
            "log_probability": reading.log_probability,
            "derivations": list(
                map(_described, islice(reading.derivations(), _DERIVATIONS_LISTED))
            ),
        }
        for reading in parsing.readings
    ]
    return {
        "parses": parses,
        "probability": parsing.probability,
        "log_probability": parsing.log_probability,
        "best_derivation": _described(parsing.best_derivation),
        "exact": parsing.is_exact,
        "searched": parsing.searched,
    }


def _described(derivation: Derivation) -> dict[str, str | float]:
    return {
        "derivation": str(derivation.picture().tree),
        "tree": str(derivation.tree),
        "probability": derivation.probability,
        "log_probability": derivation.log_probability,
    }


def _print_parses(report: dict[str, Any]) -> None:
    best, parses = report["best_derivation"], report["parses"]
    print(f"\nThe sentence: {_written(report)}")
    print(f"Best derivation: {_written(best)}  {best['derivation']}")
    searched = count(report["searched"], "derivation")
    certainty = "exact" if report["exact"] else f"an approximation from {searched}"
    print(f"Best w-tree ({certainty}): {_written(parses[0])}  {parses[0]['tree']}\n")
    for one in parses[:_TREES_PRINTED]:
        print(f"{_written(one)}\t{one['tree']}")
        for derivation in one["derivations"]:
            print(f"  {_written(derivation)}\t{derivation['derivation']}")
        rest = one["probability"] - sum(d["probability"] for d in one["derivations"])
        if rest > 1e-9 * one["probability"]:
            print(f"  {rest:.6g}\tall its other derivations")
    if len(parses) > _TREES_PRINTED:
        print(f"And {count(len(parses) - _TREES_PRINTED, 'more tree')}; --json lists them all.")


def _written(entry: dict[str, Any]) -> str:
    """Write a probability, from its logarithm if it is too small for a float."""
    value = entry["probability"]
    return f"{value:.6g}" if value > 1e-300 else f"exp({entry['log_probability']:.4f})"
