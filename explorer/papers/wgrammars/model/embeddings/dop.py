"""A tree-substitution grammar as a W-grammar (the chapter's Definition 4.2.6).

A whole tree is spelled as the body of one w-rule: in preorder, a *marker* for each local tree and a
terminal for each word. A fragment is a meta-rule that spells itself, with a variable at each
substitution site. So the derivations of a tree are the hidden derivations of its w-rule. Markers
rewrite to nothing, which leaves the sentence.
"""

import re

from explorer.papers.dop.model.stsg import Stsg
from explorer.papers.wgrammars.model.embeddings import Embedded
from explorer.papers.wgrammars.model.grammar import (
    Nonterminal,
    Rule,
    Symbol,
    Terminal,
    Variable,
    WGrammar,
)
from explorer.trees.tree import Node, Tree

START = Nonterminal("START")
"""No marker has this name, as each holds an arrow."""


def embed(grammar: Stsg, tree: Tree) -> Embedded:
    return Embedded.parse(to_w_grammar(grammar), to_w_tree(tree), grammar.log_probability(tree))


def to_w_grammar(grammar: Stsg) -> WGrammar:
    meta = [Rule(Variable(one.label), spelled(one), p) for one, p in grammar.fragments.items()]
    meta.sort(key=lambda rule: rule.lhs.name not in grammar.roots)
    markers = {symbol: None for rule in meta for symbol in rule.body}
    starts = [Rule(START, (Variable(label),), p) for label, p in grammar.roots.items()]
    vanishing = [Rule(one, (), 1) for one in markers if isinstance(one, Nonterminal)]
    rules = (*starts, *vanishing, *meta)
    return WGrammar(START, rules, allows_empty=True, is_excerpt=grammar.is_excerpt)


def to_w_tree(tree: Tree) -> Tree:
    """Return the flat w-tree that spells a tree.

    >>> from explorer import parse_tree
    >>> print(to_w_tree(parse_tree("(S (A a) (B b))")))
    (START (S→A·B) (A→‘a’) a (B→‘b’) b)
    """
    body = spelled(tree)
    return Tree(
        START.name, tuple(s.name if type(s) is Terminal else Tree(s.name, ()) for s in body)
    )


def spelled(fragment: Tree) -> tuple[Symbol, ...]:
    return tuple(map(_symbol, fragment.nodes()))


def _symbol(node: Node) -> Symbol:
    if isinstance(node, str):
        return Terminal(node)
    if not node.children:
        return Variable(node.label)
    names = (f"‘{_plain(c)}’" if isinstance(c, str) else _plain(c.label) for c in node.children)
    return Nonterminal(f"{_plain(node.label)}→{'·'.join(names)}")


def _plain(name: str) -> str:
    """Escape the signs that markers use, so that different local trees get different markers."""
    return re.sub("([→·‘’¦])", r"¦\1", name)
