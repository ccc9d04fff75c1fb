"""The public interface to constrained W-grammars. The modules behind it may change."""

from explorer.experiments.wgrammars.bilexical import train as learn_bilexical
from explorer.experiments.wgrammars.dependency_scores import score_bilexical
from explorer.experiments.wgrammars.examples import EXAMPLES, example_text
from explorer.experiments.wgrammars.learning import LEARNERS, tag_tree, try_learner
from explorer.export.conllu import to_conllu
from explorer.models.wgrammars.bilexical.dependencies import Word, dependencies_of
from explorer.models.wgrammars.bilexical.parser import parse as parse_dependencies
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
