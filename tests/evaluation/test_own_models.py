"""A user's model, registered from Python or by --plugin, runs wherever ours do."""

import json
from dataclasses import dataclass

import pytest

import explorer
from explorer import Decoding, ExplorerError, FunctionParser, Model, Split, Tree, register_model
from explorer.evaluation.pcfg import Pcfg
from explorer.evaluation.sentence import train
from explorer.parsing.pcfg.grammar import Grammar
from explorer.transforms.base import Identity
from tests.support.plugins import own_registry  # noqa: F401

SHORT = Split(score_on="dev", max_length=10)
FLAT = """\
from dataclasses import dataclass
from explorer import FunctionParser, Model, Tree, register_model

@dataclass(frozen=True)
class Flat(Model):
    label: str = "S"

    def train(self, training, progress):
        return FunctionParser(lambda words: Tree("ROOT", (Tree(self.label, tuple(words)),)))

register_model("flat", Flat)
"""


def returning(parser):
    return type("Mine", (Model,), {"train": lambda *_: parser})


def test_a_plugins_model_is_scored_with_its_options(command, sample, tmp_path):
    (tmp_path / "flat.py").write_text(FLAT)
    models = "-m", "flat", "-m", "flat:label=X"
    result = command("evaluate", "--plugin", tmp_path / "flat.py", *models, "--dev", "--json")
    flat, wrong = json.loads(result.out)
    golds = [sample.trees[index] for index in Split(score_on="dev").scored(sample)]
    clauses = sum(("S", 0, len(gold.words())) in gold.spans() for gold in golds)
    assert flat["precision"] == pytest.approx(100 * clauses / len(golds))
    assert (wrong["precision"], wrong["rules"]) == (0, None)


def test_a_parser_with_a_grammar_is_not_taken_for_a_pcfg(sample):
    class Parser(FunctionParser):
        grammar = "my own"

    register_model("mine", returning(Parser(lambda _: None)))
    assert explorer.evaluate(sample, model="mine", split=SHORT).grammar is None
    with pytest.raises(ExplorerError, match="Only a PCFG has another decoder"):
        explorer.evaluate(sample, model="mine", decoding=Decoding(fallback=True))


def test_another_estimate_of_a_pcfg_can_do_all_that_ours_can(sample):
    @dataclass(frozen=True)
    class Few(Pcfg):
        def grammar(self, training, progress):
            return Grammar.estimate(training.transformed(progress)[:50])

    register_model("few", Few)
    decoding = Decoding(decoder="brackets", fallback=True)
    column = explorer.evaluate(sample, model="few", split=SHORT, decoding=decoding)
    same = explorer.evaluate(sample, split=SHORT, decoding=decoding, train_on=range(50))
    assert (column.f1, column.grammar.rules) == (same.f1, same.grammar.rules)
    assert train(sample, "few").grammar.rules == same.grammar.rules


@pytest.mark.parametrize(
    ("parser", "message"),
    [
        (len, "failed in train: it returned builtin_function_or_method, not a parser"),
        (FunctionParser(lambda _: 1 / 0), r"ZeroDivisionError.*test_own_models.py, line \d+"),
        (FunctionParser(lambda _: "(S a)"), "failed on “.*”: it returned str, not a Parse"),
        (FunctionParser(lambda words: Tree("S", tuple(words[1:]))), "must keep the words"),
    ],
)
def test_a_models_failure_is_a_message(sample, parser, message):
    register_model("mine", returning(parser))
    with pytest.raises(ExplorerError, match=message):
        explorer.evaluate(sample, model="mine", split=SHORT)


def test_models_and_transforms_cannot_share_a_name():
    register_model("mine", returning(None))
    for register, name, kind, message in [
        (register_model, "parent", returning(None), "the explorer's own transforms"),
        (register_model, "dop", returning(None), "the explorer's own models"),
        (explorer.register_transform, "mine", Identity, "your own models"),
        (register_model, "other", Identity, "a subclass of Model"),
        (register_model, "other", Model, "has no train method"),
    ]:
        with pytest.raises(ExplorerError, match=message):
            register(name, kind)
