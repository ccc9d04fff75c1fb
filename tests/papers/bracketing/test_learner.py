import random
from dataclasses import replace

import pytest

from explorer import ExplorerError, Tree
from explorer.papers.bracketing.model.batch import Batch
from explorer.papers.bracketing.model.bracketing import binarised, right_linear
from explorer.papers.bracketing.model.learner import learn
from explorer.papers.bracketing.model.options import SCORINGS, Example, Options
from explorer.papers.bracketing.model.rules import Cue, Operation, Rule, Trigger
from tests.papers.bracketing import slow_learner as slow

EVERYTHING = Options(start="random", repeats=True, words=True, wide=True, scoring="mixed")
CHOICES = {
    "paper": Options(),
    "random": Options(start="random", seed=3),
    "min_gain": Options(min_gain=2),
    "max_rules": Options(max_rules=3),
    "pruned": Options(prune_percent=40),
    "repeats": Options(repeats=True),
    "words": Options(words=True),
    "wide": Options(wide=True),
    "matched": Options(scoring="matched"),
    "mixed": Options(scoring="mixed"),
    "everything": replace(EVERYTHING, prune_percent=30),
}


def random_trees(seed, count):
    """Few tags, so that a trigger matches a sentence often and its moves disturb each other."""
    chance, made = random.Random(seed), []
    for _ in range(count):
        length = chance.randint(1, 10)
        row = [Tree(chance.choice("AAB."), (chance.choice("xXyA"),)) for _ in range(length)]
        while len(row) > 1:
            at, size = chance.randrange(len(row)), chance.randint(1, 3)
            row[at : at + size] = [Tree("P", tuple(row[at : at + size]))]
        made.append(Tree("ROOT", tuple(row)))
    return made


@pytest.mark.parametrize("options", CHOICES.values(), ids=CHOICES)
def test_learning_equals_the_oracle(options):
    for seed in range(2):
        examples = list(map(options.example, random_trees(seed, 14)))
        expected = slow.learn(examples, options)
        assert expected
        assert slow.plain(learn(examples, options)) == expected


def test_learning_equals_the_oracle_on_sentences_with_thousands_of_candidates(sample):
    options = replace(EVERYTHING, max_rules=8)
    examples = [options.example(tree) for tree in sample.trees if len(tree.words()) < 11][:10]
    assert slow.plain(learn(examples, options)) == slow.learn(examples, options)


def test_correcting_other_trees_equals_the_oracle():
    others = {len(tree.words()): binarised(tree) for tree in random_trees(1, 100)}
    examples = [Example(t.tokens(), others[len(t.words())], t.spans()) for t in random_trees(2, 14)]
    assert slow.plain(learn(examples)) == slow.learn(examples, Options())


def random_rules(seed, count):
    chance = random.Random(seed)
    cues = [*map(Cue, "AAAABB.?"), *(Cue(word, is_word=True) for word in "xxya?")]
    sizes = [(0, 1), (1, 0)] * 3 + [(1, 1), (0, 2), (2, 0), (1, 2), (2, 1), (2, 2)]
    return [
        Rule(
            chance.choice(list(Operation)),
            Trigger(*(tuple(chance.choices(cues, k=size)) for size in chance.choice(sizes))),
            chance.random() < 0.3,
        )
        for _ in range(count)
    ]


@pytest.mark.parametrize("scoring", SCORINGS)
def test_a_replay_equals_the_oracle_of_one_sentence_at_a_time(scoring):
    trees, rules = random_trees(scoring, 30), random_rules(scoring, 150)
    examples = list(map(EVERYTHING.example, trees))
    replay = Batch(examples).replay(rules, scoring)
    state = [example.start for example in examples]
    for rule, effect, accuracy in zip(rules, replay.effects, replay.curve[1:], strict=True):
        changes = []
        for number, (tokens, _, spans) in enumerate(examples):
            state[number], moves = state[number].apply(rule, tokens)
            gold = {span[1:] for span in spans}
            gains = [
                slow.points(move.added, gold, scoring) - slow.points(move.removed, gold, scoring)
                for move in moves
            ]
            if moves:
                won = sum(gain for gain in gains if gain > 0)
                changes.append((number, won, won - sum(gains)))
        assert effect.changes() == changes
        assert effect.helped() == [change for change in changes if change[1] > change[2]]
        assert effect.harmed() == [change for change in changes if change[1] < change[2]]
        crossings = [len(one.crossing(tree)) for one, tree in zip(state, trees, strict=True)]
        brackets = sum(len(one.spans) for one in state)
        assert accuracy == pytest.approx(100 - 100 * sum(crossings) / brackets)
    assert (replay.bracketings(), replay.crossings) == (state, crossings)
    assert replay.percent_within(1) == pytest.approx(100 * sum(n < 2 for n in crossings) / 30)


@pytest.mark.parametrize("sentences", [0, 1, 3])
def test_like_the_oracle_it_learns_nothing_from_single_words(sentences):
    examples = [EVERYTHING.example(Tree("ROOT", (Tree("A", ("x",)),)))] * sentences
    assert learn(examples, EVERYTHING) == slow.learn(examples, EVERYTHING) == []
    replay = Batch(examples).replay(random_rules(0, 50))
    assert (replay.accuracy, replay.crossings) == (100, [0] * sentences)


def test_progress_rises_and_can_stop_the_learner():
    shares = []

    def stop_at_the_fifth(activity, share):
        shares.append(share)
        if "rule 5," in activity:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        learn(list(map(Options().example, random_trees(0, 200))), progress=stop_at_the_fifth)
    assert shares == sorted(shares)
    assert 0 < shares[-1] < 1


@pytest.mark.parametrize(
    "example",
    [Example("abc", right_linear("ab")), Example("ab", right_linear("ab"), [("S", 0, 3)])],
)
def test_brackets_of_another_sentence_are_refused(example):
    with pytest.raises(ExplorerError, match="Sentence 1 and its brackets differ"):
        learn([example])
