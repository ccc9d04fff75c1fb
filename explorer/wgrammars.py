"""The public interface to constrained W-grammars. The modules behind it may change."""

from explorer.experiments.wgrammars.examples import EXAMPLES, example_text
from explorer.experiments.wgrammars.learning import LEARNERS, tag_tree, try_learner
from explorer.models.wgrammars.derivation import Derivation
from explorer.models.wgrammars.grammar import Nonterminal, Rule, Terminal, Variable, WGrammar
from explorer.models.wgrammars.learning import (
    learn_by_counting,
    learn_by_merging,
    learn_by_ngrams,
    local_trees,
)
from explorer.models.wgrammars.mass import total_mass
from explorer.models.wgrammars.notation import read_grammar, write_grammar
from explorer.models.wgrammars.parsing import parse, sentence_log_probability
from explorer.models.wgrammars.probability import (
    rule_probability,
    tree_derivations,
    tree_log_probability,
    tree_probability,
)
from explorer.models.wgrammars.sampling import samples
from explorer.models.wgrammars.underlying import underlying_pcfg

__all__ = [
    "EXAMPLES",
    "LEARNERS",
    "Derivation",
    "Nonterminal",
    "Rule",
    "Terminal",
    "Variable",
    "WGrammar",
    "example_text",
    "learn_by_counting",
    "learn_by_merging",
    "learn_by_ngrams",
    "local_trees",
    "parse",
    "read_grammar",
    "rule_probability",
    "samples",
    "sentence_log_probability",
    "tag_tree",
    "total_mass",
    "tree_derivations",
    "tree_log_probability",
    "tree_probability",
    "try_learner",
    "underlying_pcfg",
    "write_grammar",
]
