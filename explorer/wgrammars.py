"""The public interface to constrained W-grammars. The modules behind it may change."""

from explorer.export.conllu import to_conllu
from explorer.papers.bilexical.experiments import score_bilexical
from explorer.papers.bilexical.experiments import train as learn_bilexical
from explorer.papers.bilexical.model.parser import parse as parse_dependencies
from explorer.papers.wgrammars.experiments.examples import EXAMPLES, example_text
from explorer.papers.wgrammars.experiments.learning import LEARNERS, tag_tree, try_learner
from explorer.papers.wgrammars.model.derivation import Derivation, samples
from explorer.papers.wgrammars.model.grammar import Nonterminal, Rule, Terminal, Variable, WGrammar
from explorer.papers.wgrammars.model.learning import (
    learn_by_counting,
    learn_by_merging,
    learn_by_ngrams,
    local_trees,
)
from explorer.papers.wgrammars.model.mass import total_mass
from explorer.papers.wgrammars.model.notation import read_grammar, write_grammar
from explorer.papers.wgrammars.model.parsing import (
    parse,
    rule_probability,
    sentence_log_probability,
    tree_derivations,
    tree_log_probability,
    tree_probability,
)
from explorer.papers.wgrammars.model.underlying import underlying_pcfg
from explorer.treebank.dependencies import Word, dependencies_of

__all__ = [
    "EXAMPLES",
    "LEARNERS",
    "Derivation",
    "Nonterminal",
    "Rule",
    "Terminal",
    "Variable",
    "WGrammar",
    "Word",
    "dependencies_of",
    "example_text",
    "learn_bilexical",
    "learn_by_counting",
    "learn_by_merging",
    "learn_by_ngrams",
    "local_trees",
    "parse",
    "parse_dependencies",
    "read_grammar",
    "rule_probability",
    "samples",
    "score_bilexical",
    "sentence_log_probability",
    "tag_tree",
    "to_conllu",
    "total_mass",
    "tree_derivations",
    "tree_log_probability",
    "tree_probability",
    "try_learner",
    "underlying_pcfg",
    "write_grammar",
]
