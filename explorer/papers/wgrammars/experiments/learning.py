"""Learn a W-grammar each way, and weigh its size against its coverage and its F1."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple, cast

from explorer.errors import ExplorerError
from explorer.evaluation import evaluate
from explorer.evaluation.evaluate import Outcome, require_tags
from explorer.papers.wgrammars.model import learning
from explorer.papers.wgrammars.model.earley import Chart, Leaf
from explorer.papers.wgrammars.model.grammar import Nonterminal, Rule, Symbol, WGrammar
from explorer.papers.wgrammars.model.underlying import underlying_pcfg
from explorer.parsing.parser import Attempt, Parse
from explorer.parsing.pcfg import grammar as pcfg
from explorer.parsing.pcfg.grammar import ANY_ROOT, rules_of, terminal_of
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet, reporting
from explorer.scoring.brackets import Score, percent, score
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Node, Sentence, Tree

COUNTING, NGRAMS, MERGING = "Fixed meta-rules", "n-grams", "State merging"


class Learner(NamedTuple):
    title: str
    family: str
    summary: str
    learn: Callable[[learning.LocalTrees], WGrammar]


def _counting(scheme: str, title: str, summary: str) -> Learner:
    return Learner(title, COUNTING, summary, partial(learning.learn_by_counting, scheme=scheme))


def _ngrams(n: int) -> Learner:
    memory = {1: "nothing", 2: "the last child"}.get(n, f"the last {n - 1} children")
    summary = f"Each label has an automaton for its bodies, whose states remember {memory}."
    return Learner(f"{n}-grams", NGRAMS, summary, partial(learning.learn_by_ngrams, n=n))


def _merging(alpha: float) -> Learner:
    summary = (
        "Each label's automaton starts as a tree of its bodies. Two states merge unless their "
        f"futures differ at the level α = {alpha:g}."
    )
    learn = partial(learning.learn_by_merging, alpha=alpha)
    return Learner(f"α = {alpha:g}", MERGING, summary, learn)


LEARNERS = {
    "none": _counting("none", "PCFG", "With no meta-rules, counting gives the treebank PCFG."),
    "runs": _counting(
        "runs", "Runs", "A run of one child X is hidden in a variable, with $X → $X X | X."
    ),
    "sides": _counting(
        "sides", "Sides", "Each side of a head is a variable, which draws modifiers independently."
    ),
    **{f"{n}-grams": _ngrams(n) for n in (1, 2, 3)},
    "merge-most": _merging(0.0001),
    "merge": _merging(0.3),
    "merge-least": _merging(1),
}


class HeldOutRule(NamedTuple):
    rule: pcfg.Rule
    trees: list[int]
    """The index of a held-out tree, for each use of the rule."""
    is_seen: bool
    """Whether a training tree has the rule."""
    is_covered: bool
    """Whether the grammar derives it as a w-rule."""


@dataclass(frozen=True, eq=False)
class Trial:
    """A learned grammar, tried on the held-out sentences within the length limit."""

    learner: Learner
    grammar: WGrammar = field(repr=False)
    held_out: Sequence[HeldOutRule] = field(repr=False)
    """The rules of those sentences' gold trees, the most used first."""
    outcomes: Sequence[Outcome] = field(repr=False)

    @property
    def rules(self) -> int:
        return len(self.grammar.rules)

    @cached_property
    def coverage(self) -> float:
        """Return the percentage of the gold trees that the grammar can derive."""
        missed = {index for one in self.held_out if not one.is_covered for index in one.trees}
        return percent(len(self.outcomes) - len(missed), len(self.outcomes))

    @cached_property
    def f1(self) -> float:
        return sum((outcome.score for outcome in self.outcomes), Score()).f1


def try_learner(
    treebank: Treebank,
    name: str,
    split: Split = Split(),
    threads: int | None = None,
    progress: Progress = quiet,
) -> Trial:
    """Learn from the training trees by one of `LEARNERS`, and parse the held-out ones."""
    if name not in LEARNERS:
        raise ExplorerError(f"There is no learner “{name}”. There are {', '.join(LEARNERS)}.")
    require_tags(treebank)
    golds = {index: treebank.trees[index] for index in split.scored(treebank)}
    with building_trees():
        counted = learning.local_trees(
            reporting(split.training(treebank), "Counting", part(progress, 0, 0.1))
        )
        grammar = LEARNERS[name].learn(counted)
        held_out = _held_out_rules(grammar, counted, golds)
        progress("Loading the parser (its first use compiles it)", 0.3)
        sentences = [gold.tokens() for gold in golds.values()]
        parses = ChartParser(grammar).parse_all(sentences, threads, part(progress, 0.3, 1))
        outcomes = []
        for (index, gold), parse in zip(golds.items(), parses, strict=True):
            tree, log_probability = parse or (None, None)
            outcomes.append(Outcome(index, gold, tree, tree, log_probability, score(gold, tree)))
    return Trial(LEARNERS[name], grammar, held_out, outcomes)


def _held_out_rules(
    grammar: WGrammar, counted: learning.LocalTrees, golds: dict[int, Tree]
) -> list[HeldOutRule]:
    uses: dict[pcfg.Rule, list[int]] = {}
    for index, gold in golds.items():
        for rule in rules_of(gold):
            uses.setdefault(rule, []).append(index)
    chart = Chart(grammar, is_flat=True)
    found = []
    for rule, trees in sorted(uses.items(), key=lambda item: -len(item[1])):
        lhs, body = learning.w_rule(rule)
        is_seen = body in counted.bodies.get(lhs, ())
        is_covered = is_seen or chart.parse(lhs, list(map(Leaf, body))) is not None
        found.append(HeldOutRule(rule, trees, is_seen, is_covered))
    return found


def tag_tree(grammar: WGrammar, tree: Tree) -> Tree:
    """Return a treebank's tree as a w-tree of a learned grammar: its tags become the leaves."""
    done: list[Node] = []  # a stack, with a node's first child on top
    for node in reversed(list(tree.nodes())):
        if isinstance(node, str):
            done.append(str(terminal_of(node)))
        elif node.is_tag:
            done[-1] = node.label
        else:
            done.append(Tree(node.label, tuple(done.pop() for _ in node.children)))
    is_rooted = isinstance(done[0], Tree) and grammar.start.name != ANY_ROOT
    return cast(Tree, done[0]) if is_rooted else Tree(grammar.start.name, tuple(done))


def expected_seconds(treebank: Treebank, split: Split, name: str) -> float:
    """Guess the time from a binarized PCFG's. An automaton's many states slow the chart."""
    slowdown = 1 if LEARNERS[name].family == COUNTING else 3
    return slowdown * evaluate.expected_seconds(treebank, split, transform="markov")


def likeliest_arcs(grammar: WGrammar, label: str, limit: int) -> list[Rule]:
    """Return the arcs of a label's automaton, by the probability of the best path to each."""
    [pseudo_rule] = grammar.expansions[Nonterminal(label)]
    reached: set[Symbol] = set()
    waiting: list[tuple[float, Rule]] = []
    arcs: list[Rule] = []
    probability, rule = 1.0, pseudo_rule
    while len(arcs) < limit:
        if rule.body and (state := rule.body[-1]) not in reached:
            reached.add(state)
            waiting += [
                (probability * r.probability, r) for r in grammar.expansions[state] if r.body
            ]
            waiting.sort(key=lambda pair: pair[0])
        if not waiting:
            break
        probability, rule = waiting.pop()
        arcs.append(rule)
    return arcs


class ChartParser:
    """A fast parser for a learned W-grammar: Viterbi on its underlying PCFG, then Γ.

    A parse is the w-tree of the best derivation, with that derivation's probability.
    """

    def __init__(self, grammar: WGrammar) -> None:
        from explorer.parsing.pcfg.viterbi import ViterbiParser  # Numba is slow to import

        self._viterbi = ViterbiParser(underlying_pcfg(grammar))
        self._visible = {str(s): s.name for s in grammar.expansions if isinstance(s, Nonterminal)}

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None = None, progress: Progress = quiet
    ) -> list[Attempt]:
        tags = [[str(terminal_of(token)) for token in sentence] for sentence in sentences]
        parses = self._viterbi.parse_all(tags, threads, progress)
        return [
            parse and Parse(self._splice(parse.tree, sentence), parse.log_probability)
            for parse, sentence in zip(parses, sentences, strict=True)
        ]

    def _splice(self, derivation: Tree, sentence: Sentence) -> Tree:
        """Apply Γ, and put the sentence's tokens in place of their tags."""
        tokens = list(sentence)
        results: list[list[Node]] = []  # a stack, with a node's first child on top
        for node in reversed(list(derivation.nodes())):
            if isinstance(node, str):
                results.append([tokens.pop()])
                continue
            children = [child for _ in node.children for child in results.pop()]
            label = self._visible.get(node.label)
            is_hidden = label is None or label == ANY_ROOT
            results.append(children if is_hidden else [Tree(str(label), tuple(children))])
        [[tree]] = results
        assert isinstance(tree, Tree)
        return tree
