"""Every derivation of a sentence, listed by brute force in exact fractions."""

from fractions import Fraction
from itertools import combinations, pairwise
from math import prod

from explorer import Tree
from explorer.parsing.pcfg.grammar import Grammar, Rule, Terminal, terminal_of
from tests.parsing.pcfg.oracle import Oracle

SYMBOLS = ["S", "A", "B", Terminal("a"), Terminal("b"), Terminal("A")]


def random_grammar(rng, cycles):
    """With no cycles, a unary rule only leads down the list of symbols."""
    counts = {Rule(rng.choice("SAB"), (tag,)): rng.randint(1, 9) for tag in SYMBOLS[3:]}
    for _ in range(rng.randint(6, 16)):
        lhs = rng.choice("SSAB")
        rhs = tuple(rng.choices(SYMBOLS, [3, 3, 3, 2, 2, 1], k=rng.choice([1, 1, 2, 2, 2, 3, 4])))
        if cycles or len(rhs) > 1 or SYMBOLS.index(rhs[0]) > SYMBOLS.index(lhs):
            counts[Rule(lhs, rhs)] = rng.randint(1, 3)
    return Grammar(counts, "S")


def random_sentence(rng, longest):
    tags = rng.choices("aabbA", k=rng.randint(1, longest))
    return [Tree(tag, (f"w{position}",)) for position, tag in enumerate(tags)]


def parses(grammar, sentence, floor=0):
    """{tree: probability} for all above `floor`, which a grammar with cycles needs."""
    best = Oracle(grammar, sentence).best

    def derive(item, floor):
        symbol, start, end = item
        if isinstance(symbol, Terminal):
            yield sentence[start], 1
        for rule in grammar.rules:
            p = Fraction(grammar.counts[rule], grammar.totals[rule.lhs])
            for splits in combinations(range(start + 1, end), len(rule.rhs) - 1):
                spans = pairwise((start, *splits, end))
                parts = [(child, *span) for child, span in zip(rule.rhs, spans, strict=True)]
                if rule.lhs == symbol and p * at_best(parts) > floor:
                    for children, q in derive_all(parts, floor / p):
                        yield Tree(symbol, children), p * q

    def derive_all(parts, floor):
        if not parts:
            yield (), 1
            return
        for child, p in derive(parts[0], floor / at_best(parts[1:])):
            for others, q in derive_all(parts[1:], floor / p):
                yield (child, *others), p * q

    def at_best(parts):
        return prod(best.get(part, 0) for part in parts)

    return dict(derive((grammar.start, 0, len(sentence)), Fraction(floor)))


def total_probability(grammar, sentence, boost=None):
    """The sum over all derivations, by iterating each span's equations until they settle.

    `boost` is ((label, start, end), factor): each use of that bracket is multiplied by the factor.
    """
    inside = {(terminal_of(token), i, i + 1): 1.0 for i, token in enumerate(sentence)}
    for length in range(1, len(sentence) + 1):
        for start in range(len(sentence) - length + 1):
            end, before = start + length, None
            while before != inside:
                before, sums = dict(inside), {}
                for rule in grammar.rules:
                    for splits in combinations(range(start + 1, end), len(rule.rhs) - 1):
                        p = grammar.probability(rule)
                        spans = pairwise((start, *splits, end))
                        for symbol, span in zip(rule.rhs, spans, strict=True):
                            p *= inside.get((symbol, *span), 0)
                        item = rule.lhs, start, end
                        p *= boost[1] if boost and boost[0] == item else 1
                        sums[item] = sums.get(item, 0) + p
                inside |= sums
    return inside.get((grammar.start, 0, len(sentence)), 0)
