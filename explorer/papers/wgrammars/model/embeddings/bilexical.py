"""A bilexical grammar as a W-grammar (the chapter's Definition 4.2.2).

Each word w has a nonterminal w′, whose one pseudo-rule puts w between two variables. A variable
is a state of one of w's automata, and its meta-rules are that state's arcs.
"""

from collections.abc import Iterator

import numpy as np

from explorer.papers.bilexical.model.grammar import (
    NO_DEPENDENT,
    START,
    BilexicalGrammar,
    Numbers,
    Steps,
)
from explorer.papers.wgrammars.model.embeddings import Embedded
from explorer.papers.wgrammars.model.grammar import (
    Nonterminal,
    Rule,
    Symbol,
    Terminal,
    Variable,
    WGrammar,
)
from explorer.treebank.dependencies import LEFT, RIGHT, SIDES, Dependencies, Word
from explorer.trees.tree import Tree

_ROOT, _BELOW_ROOT = Nonterminal("ROOT′"), Variable("L:ROOT")


def embed(grammar: BilexicalGrammar, tree: Dependencies) -> Embedded:
    log_probability = grammar.log_probability(tree)
    return Embedded.parse(excerpt(grammar, tree), w_tree(grammar, tree), log_probability)


def whole_grammar(grammar: BilexicalGrammar) -> WGrammar:
    """Write out every rule. With one for each pair of words, only a toy's can be listed."""
    words, states = np.arange(len(grammar.vocabulary)), np.unique(grammar.state_after)
    grid = np.meshgrid(words, SIDES, states, np.append(words, NO_DEPENDENT), indexing="ij")
    steps = Steps(*(np.ravel(column) for column in grid))
    return WGrammar(_ROOT, tuple(_rules(grammar, words, steps)))


def excerpt(grammar: BilexicalGrammar, tree: Dependencies) -> WGrammar:
    """Write out the rules of a tree's derivation. The automata are deterministic: it has one."""
    root = grammar.vocabulary.numbers([tree.words[tree.root]])
    rules = dict.fromkeys(_rules(grammar, root, grammar.steps([tree])))
    return WGrammar(_ROOT, tuple(rules), is_excerpt=True)


def w_tree(grammar: BilexicalGrammar, tree: Dependencies) -> Tree:
    """Return the w-tree in which each word, as the vocabulary has it, is among its dependents."""
    vocabulary, dependents = grammar.vocabulary, tree.dependents()
    built: dict[int, Tree] = {}
    for position in tree.bottom_up():
        word = vocabulary.entries[vocabulary.number(tree.words[position])]
        left, right = ([built[below] for below in side] for side in dependents[position])
        built[position] = Tree(_primed(word).name, (*reversed(left), word.text, *right))
    return Tree(_ROOT.name, (built[tree.root],))


def _rules(grammar: BilexicalGrammar, roots: Numbers, steps: Steps) -> Iterator[Rule]:
    words, tags = grammar.vocabulary.entries, grammar.vocabulary.tags

    def variable(head: int, side: int, state: int = START) -> Variable:
        last = [] if state == START else [tags[state - 1]]
        return Variable(f"{'LR'[side]}:{_joined(*words[head], *last)}")

    yield Rule(_ROOT, (_BELOW_ROOT,), 1.0)
    for head in dict.fromkeys(steps.heads.tolist()):
        around = variable(head, LEFT), Terminal(words[head].text), variable(head, RIGHT)
        yield Rule(_primed(words[head]), around, 1.0)
    for root, probability in zip(roots, grammar.root_probabilities(roots).tolist(), strict=True):
        yield Rule(_BELOW_ROOT, (_primed(words[root]),), probability)
    columns = *steps, grammar.probabilities(steps)
    for head, side, state, dependent, probability in zip(*columns, strict=True):
        body: tuple[Symbol, ...] = ()
        if dependent != NO_DEPENDENT:
            # Whatever the automaton reads later lies further from the head.
            read = _primed(words[dependent])
            further = variable(head, side, grammar.state_after[dependent])
            body = (further, read) if side == LEFT else (read, further)
        yield Rule(variable(head, side, state), body, float(probability))


def _primed(word: Word) -> Nonterminal:
    return Nonterminal(f"{_joined(*word)}′")


def _joined(*parts: str) -> str:
    """Join parts with slashes, escaping their own, so that different parts give different names."""
    return "/".join(part.replace("\\", "\\\\").replace("/", "\\/") for part in parts)
