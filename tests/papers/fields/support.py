"""Random attribute-value grammars, and a derivation procedure that shares no code with ours."""

from itertools import product
from random import Random

from explorer.errors import ExplorerError
from explorer.papers.fields.experiments.study import read_study
from explorer.papers.fields.model.dag import canonical
from explorer.papers.fields.model.notation import read_grammar
from explorer.papers.fields.model.search import language

_BELOW = {"S": "AB", "A": "Bxy", "B": "xy"}


def random_grammar(seed):
    """Its language is finite. Equations join only f and g, whose values are never expanded."""
    random, lines = Random(seed), {}
    for lhs in "SSAABB":
        children = random.choices(_BELOW[lhs], k=random.randint(1, 2))
        places = ["", *(str(place) for place, label in enumerate(children, 1) if label.isupper())]
        paths = [f"<{place} {name}>" for place in places for name in ("f", "g", "f g")]
        equations = [
            f"{random.choice(paths)} = {random.choice([*paths, *'pqpq'])}"
            for _ in range(random.randint(1, 3))
        ]
        line = " ".join([lhs, "->", *children, *equations])
        try:
            lines.setdefault(read_grammar(line).rules[0], line)
        except ExplorerError:  # it contradicts itself
            lines[lhs] = f"{lhs} -> {'z ' * (1 + len(lines))}"
    return "\n".join(lines.values())


def random_study(seed):
    """Its corpus has every dag of the language, so the best weights are finite."""
    random = Random(seed)
    while True:
        text = random_grammar(random.random())
        if len(brute_language(grammar := read_grammar(text))) >= 4:
            corpus = (f"{random.randint(1, 9)} {dag}" for dag in language(grammar))
            return read_study(text, "\n".join(corpus))


def brute_language(grammar):
    """Build each context-free tree whole, and only then solve its equations."""
    found = {}
    for uses in _trees(grammar, grammar.start, ()):
        if dag := _solved(grammar, uses):
            found.setdefault(dag, []).append(tuple(rule for _, rule in uses))
    return found


def _trees(grammar, label, address):
    if label not in grammar.expansions:
        yield []
    for index in grammar.expansions.get(label, ()):
        children = grammar.rules[index].children
        for parts in product(*(_trees(grammar, c, (*address, name)) for name, c in children)):
            yield [(address, index), *(use for part in parts for use in part)]


def _solved(grammar, uses):
    """A node is a class of paths from the root. Classes merge until nothing forces more."""
    labelled, equal = [((), grammar.start)], []
    for at, index in uses:
        rule = grammar.rules[index]
        labelled += [((*at, name), label) for name, label in rule.children]
        labelled += [(at + path, label) for path, label in rule.values]
        equal += [(at + one, at + other) for one, other in rule.equations]
    named = [path for path, _ in labelled] + [path for pair in equal for path in pair]
    paths = sorted({path[:end] for path in named for end in range(len(path) + 1)})
    node = {path: number for number, path in enumerate(paths)}
    while equal:
        kept, gone = sorted(node[path] for path in equal.pop())
        node = {path: kept if number == gone else number for path, number in node.items()}
        equal = equal or [
            (one, other)
            for one, other in product(paths[1:], repeat=2)
            if one[-1] == other[-1] and node[one[:-1]] == node[other[:-1]]
            if node[one] != node[other]
        ]
    labels, children = [""] * len(paths), [{} for _ in paths]
    for path, label in labelled:
        if labels[node[path]] not in ("", label):
            return None
        labels[node[path]] = label
    for path in paths[1:]:
        children[node[path[:-1]]][path[-1]] = node[path]
    level = {0}
    for _ in paths:
        level = {child for parent in level for child in children[parent].values()}
    return None if level else canonical(labels, children)[0]
