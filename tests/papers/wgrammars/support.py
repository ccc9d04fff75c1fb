"""Random W-grammars, and every derivation of one, found with no chart."""

from random import Random

from explorer.errors import ExplorerError
from explorer.trees.tree import Tree
from explorer.wgrammars import Nonterminal, Rule, Terminal, Variable, WGrammar

_REWRITTEN = [Nonterminal("S"), Variable("X"), Nonterminal("A"), Variable("Y"), Variable("Z")]
_WORDS = [Terminal("a"), Terminal("b")]


def random_grammar(seed, has_cycles):
    """Without cycles, a symbol's rules use only later symbols. With them, few rules recurse."""
    random = Random(seed)
    while True:
        rules = []
        for position, lhs in enumerate(_REWRITTEN):
            lengths = [0, 1, 1, 2] if isinstance(lhs, Variable) else [1, 2, 2]
            later = _REWRITTEN[position + 1 :] * 2 + _WORDS
            weights = {
                tuple(random.choices(later, k=random.choice(lengths))): random.randint(20, 40)
                for _ in range(2)
            }
            if has_cycles:
                earlier = _REWRITTEN[: position + 1]
                body = random.choice(earlier), *random.choices(later, k=random.randint(0, 1))
                weights[body[:: random.choice([1, -1])]] = 1
            rules += [Rule(lhs, body, w / sum(weights.values())) for body, w in weights.items()]
        try:
            return WGrammar(_REWRITTEN[0], tuple(rules))
        except ExplorerError:  # a pseudo-rule repeats a variable
            continue


def every_derivation(grammar, least=0):
    """The (probability, w-tree) of each derivation that is more probable than `least`."""

    def rewrite(symbols, probability):
        if not symbols:
            yield probability, ()
            return
        first, *rest = symbols
        for so_far, nodes in expand(first, probability):
            for total, more in rewrite(rest, so_far):
                yield total, nodes + more

    def expand(symbol, probability):
        if isinstance(symbol, Terminal):
            yield probability, (symbol.name,)
            return
        for rule in grammar.expansions[symbol]:
            if probability * rule.probability > least:
                for total, nodes in rewrite(rule.body, probability * rule.probability):
                    is_hidden = isinstance(symbol, Variable)
                    yield total, nodes if is_hidden else (Tree(symbol.name, nodes),)

    return [(probability, tree) for probability, (tree,) in expand(grammar.start, 1)]
