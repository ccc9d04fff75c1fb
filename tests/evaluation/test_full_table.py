import pytest

from explorer import evaluate, parse_tree
from explorer.evaluation import full_table
from explorer.evaluation.full_table import ATTACHMENTS, LINES, PAPER
from explorer.parsing.pcfg.grammar import rules_of
from tests.support.needs import shared_file


def test_the_papers_figures_are_those_in_its_text():
    paper = shared_file("papers/johnson-1998-tree-representations.txt").read_text(encoding="utf-8")
    schemas = (f"{schema} attachments" for schema in ("NP", "VP", "NP*", "VP*"))
    titles = {"rules": "rules", "precision": "Precision", "recall": "Recall"}
    titles |= zip(ATTACHMENTS, schemas, strict=True)
    for key in titles:
        figures = [record[key] for record in PAPER.values() if record[key] is not None]
        texts = [
            f"{figure:,}" if isinstance(figure, int) else f"{figure / 100:.3f}".removesuffix(".000")
            for figure in figures
        ]
        assert f"{titles[key]} {' '.join(texts)} " in paper


def test_the_round_trip_has_its_reference_value(wsj):
    found = full_table.details(column := evaluate(wsj, "flatten"))
    assert (found.round_trip.precision, found.round_trip.recall) == pytest.approx(
        (99.9, 97.0), abs=0.05
    )
    assert set() < set(found.not_restored) < {outcome.index for outcome in column.outcomes}


def test_training_on_test_reads_the_grammar_off_the_scored_trees(sample):
    column = full_table.train_on_test(sample)
    rules = {rule for outcome in column.outcomes for rule in rules_of(outcome.gold)}
    assert (set(column.grammar.rules), column.unparsed) == (rules, 0)


def test_the_trees_behind_an_attachment_count_add_up_to_it(sample):
    column = evaluate(sample, "parent")
    record = full_table.record(column, full_table.details(column))
    parses = {outcome.index: outcome.parse for outcome in column.outcomes if outcome.parse}
    for key, indices in full_table.with_attachment(parses).items():
        assert sum(len(full_table.attached(parses[i], key)) for i in indices) == record[key]
    assert record["np_attachments"] > 0


def test_only_the_matching_verb_phrase_is_lit():
    tree = parse_tree("(VP (MD can) (VP (VB eat) (NP (NN rice)) (PP (IN at) (NP (NN noon)))))")
    assert full_table.attached(tree, "vp_attachments") == {3}
    assert full_table.attached(tree, "np_attachments") == set()


def test_only_a_perfect_round_trip_reads_100():
    record = {"round_trip_precision": 100.0, "round_trip_recall": 99.999}
    assert LINES["round-trip"].text(record) == "100 / 99.99"
