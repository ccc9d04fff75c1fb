"""Three searches over derivations: for the whole language, for one dag, and for one string."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

from explorer.errors import ExplorerError
from explorer.papers.fields.model.dag import Dag
from explorer.papers.fields.model.derivation import MAX_WORDS, Derivation, Failure, Rules
from explorer.papers.fields.model.grammar import Grammar, Path, Rule

Derived: TypeAlias = dict[Dag, list[Rules]]
"""This maps each dag to all its derivations."""
MAX_EFFORT = 1_000_000
"""One search may spend this much. A step costs the size of its dag, and a little more."""
_OVERHEAD = 15


class TooHardError(ExplorerError):
    """A search has spent its effort."""


def derivations(
    grammar: Grammar, options: Callable[[Derivation], Iterable[int]] | None = None
) -> Iterator[Derivation]:
    """Yield every derivation that has ended or failed. `options` narrows the rules to try next."""
    unexplored = [iter([Derivation(grammar)])]
    spent = 0
    while unexplored:
        derivation = next(unexplored[-1], None)
        if derivation is None:
            unexplored.pop()
            continue
        spent += _OVERHEAD + len(derivation.labels)
        if spent > MAX_EFFORT:
            raise TooHardError("there are too many derivations to search")
        if derivation.waiting is None:
            yield derivation
        else:
            label = derivation.labels[derivation.waiting]
            rules = options(derivation) if options else grammar.productive[label]
            unexplored.append(map(derivation.after, rules))


def language(grammar: Grammar) -> Derived | None:
    """Return all the grammar's dags, or None if they are infinite or too many to list."""
    if not grammar.productive[grammar.start]:
        endless = [label for label, rules in grammar.productive.items() if not rules]
        raise ExplorerError(
            f"The language is empty: no derivation ever ends. Every rule for {', '.join(endless)} "
            f"brings in {'it' if len(endless) == 1 else 'one of them'} again."
        )
    found: Derived = {}
    failures: Counter[Failure] = Counter()
    try:
        for derivation in derivations(grammar):
            if derivation.failure is None:
                found.setdefault(derivation.dag(), []).append(derivation.used)
            elif derivation.failure.rule is None:
                return None
            else:
                failures[derivation.failure] += 1
    except TooHardError:
        return None
    if not found:
        cause = failures.most_common(1)[0][0].explained(grammar)
        raise ExplorerError(f"The language is empty: every derivation fails. Most often, {cause}.")
    return found


def parse(grammar: Grammar, words: Sequence[str]) -> Derived:
    """Return the dags that yield these words, each with those of its derivations that do."""
    if len(words) > MAX_WORDS:
        raise ExplorerError(f"A sentence may have at most {MAX_WORDS} words.")
    spoken = {label for rule in grammar.rules for _, label in rule.children}
    if unknown := [word for word in words if word not in spoken or word in grammar.expansions]:
        raise ExplorerError(f"The grammar has no word “{unknown[0]}”.")

    def options(derivation: Derivation) -> list[int]:
        frontier = derivation.frontier()
        if sum(grammar.fewest_words.get(label, 1) for label in frontier) > len(words):
            return []
        for label, word in zip(frontier, words, strict=False):
            if label in grammar.expansions:
                break
            if label != word:
                return []
        left = iter(words)  # words further on must at least come in order
        if not all(label in left for label in frontier if label not in grammar.expansions):
            return []
        return grammar.productive[derivation.labels[derivation.waiting or 0]]

    found: Derived = {}
    try:
        for derivation in derivations(grammar, options):
            if not derivation.failure and derivation.frontier() == list(words):
                found.setdefault(derivation.dag(), []).append(derivation.used)
    except TooHardError as error:
        raise TooHardError(f"The sentence cannot be parsed: {error}.") from None
    return found


class Recogniser:
    """Finds the derivations of given dags, trying at each node only the rules that fit it."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        # An attribute that a node's own rule does not give it must come from a longer path.
        self._given_from_above = {
            name for rule in grammar.rules for path in rule.paths for name in path[1:]
        }
        self._by_first_child: dict[tuple[object, ...], list[int]] = {}
        for index, rule in enumerate(grammar.rules):
            self._by_first_child.setdefault((rule.lhs, *rule.children[:1]), []).append(index)
        self._own = [{path[0] for path in rule.paths if path} for rule in grammar.rules]

    def derivations(self, dag: Dag) -> list[Rules]:
        """Return the dag's derivations, or raise an ExplorerError that says why it has none."""
        grammar, children = self.grammar, dag.children()
        if dag.labels[0] != grammar.start:
            raise ExplorerError(f"its root is not the start label, {grammar.start}")
        fitting = {
            node: self._fitting(dag, children, node)
            for node, label in enumerate(dag.labels)
            if label in grammar.expansions
        }
        for node, rules in fitting.items():
            if not rules:
                below = " ".join(
                    f"{name}:{dag.labels[n] or '_'}" for name, n in children[node].items()
                )
                raise ExplorerError(
                    f"no rule, with its equations, fits the {dag.labels[node]} over "
                    f"{below or 'nothing'}"
                )
        if len(fitting) > grammar.steps:
            raise ExplorerError(f"it needs {len(fitting)} steps, and %steps allows {grammar.steps}")

        def options(derivation: Derivation) -> list[int]:
            return fitting[_counterpart(derivation, children)]

        finished = (each for each in derivations(grammar, options) if not each.failure)
        if found := [each.used for each in finished if each.dag() == dag]:
            return found
        raise ExplorerError("it has a label, an arc or a shared node that no rule calls for")

    def _fitting(self, dag: Dag, children: Sequence[dict[str, int]], node: int) -> list[int]:
        def end(path: Path) -> int | None:
            at: int | None = node
            for name in path:
                at = None if at is None else children[at].get(name)
            return at

        def fits(rule: Rule) -> bool:
            labelled = [*(((name,), label) for name, label in rule.children), *rule.values]
            return all(
                (at := end(path)) is not None and dag.labels[at] == label
                for path, label in labelled
            ) and all(end(one) is not None and end(one) == end(two) for one, two in rule.equations)

        lhs, needed = dag.labels[node], children[node].keys() - self._given_from_above
        keys = [(lhs,), *((lhs, (name, dag.labels[n])) for name, n in children[node].items())]
        indices = sorted(index for key in keys for index in self._by_first_child.get(key, ()))
        return [i for i in indices if needed <= self._own[i] and fits(self.grammar.rules[i])]


def _counterpart(derivation: Derivation, children: Sequence[dict[str, int]]) -> int:
    """Return the node of the finished dag that the waiting node will become."""
    images, order = {0: 0}, [0]
    for node in order:  # the list grows as it is read
        for name, child in derivation.children[node].items():
            if (child := derivation.find(child)) not in images:
                images[child] = children[images[node]][name]
                order.append(child)
    return images[derivation.waiting or 0]
