"""A grammar with its corpus, and how well weights on its rules can fit that corpus."""

from functools import cached_property

import numpy as np

from explorer.papers.fields.model.arrays import Floats, normalised
from explorer.papers.fields.model.corpus import Corpus, read_corpus
from explorer.papers.fields.model.erf import Fit, log_dag_weights, relative_weights, rule_counts
from explorer.papers.fields.model.notation import read_grammar
from explorer.papers.fields.model.sampling import Proposer
from explorer.papers.fields.model.search import Derived, language
from explorer.runtime.progress import Progress, quiet


class Study:
    """A grammar with its corpus. Its `language` is None if that is infinite or too large."""

    def __init__(self, corpus: Corpus, language: Derived | None) -> None:
        self.grammar, self.corpus, self.language = corpus.grammar, corpus, language
        self.rule_counts = rule_counts(corpus)
        self.erf_weights = relative_weights(self.grammar, self.rule_counts)

    def fit(self, weights: Floats | None = None, samples: int = 2000, seed: int = 1) -> Fit:
        """Return the fit of some rule weights, or else of the relative frequencies.

        Weights count as shares of their label's total. If the language cannot be listed, Z is
        estimated from random derivations.
        """
        weights = (
            self.erf_weights
            if weights is None
            else relative_weights(self.grammar, np.array(weights))
        )
        in_corpus = log_dag_weights(self.corpus.derivations, weights)
        if self.language is None:
            proposals = Proposer(self.grammar, weights, seed).draw(samples)
            known = dict(zip(self.corpus.dags, in_corpus, strict=True))
            log_z = proposals.log_z(known, np.zeros(len(proposals.dags)))
            return Fit(self.corpus.shares, in_corpus, *log_z)
        total = np.logaddexp.reduce(log_dag_weights(self.language.values(), weights))
        return Fit(self.corpus.shares, in_corpus, float(total))

    @cached_property
    def best_rule_weights(self) -> Floats | None:
        """Return the rule weights that L-BFGS finds best, if the language is listed.

        The paper shows such weights for G2, to prove that relative frequencies are not the best.
        """
        if self.language is None:
            return None
        from scipy.optimize import minimize
        from scipy.sparse import csr_array

        grammar, shares = self.grammar, dict(zip(self.corpus.dags, self.corpus.shares, strict=True))
        derivations = [rules for each in self.language.values() for rules in each]
        places = [(row, rule) for row, rules in enumerate(derivations) for rule in rules]
        shape = len(derivations), len(grammar.rules)
        uses = csr_array((np.ones(len(places)), tuple(np.array(places).T)), shape)
        sizes = [len(each) for each in self.language.values()]
        starts = np.cumsum(sizes) - sizes
        wanted = np.array([shares.get(dag, 0) for dag in self.language])

        def loss(logs: Floats) -> tuple[float, Floats]:
            weights = relative_weights(grammar, np.exp(logs))
            scores = uses @ np.log(weights)
            (q, log_z), of_dags = normalised(scores), np.logaddexp.reduceat(scores, starts)
            posterior = np.repeat(wanted, sizes) * np.exp(scores - np.repeat(of_dags, sizes))
            slope = (q - posterior) @ uses
            for rules in grammar.expansions.values():
                slope[rules] -= weights[rules] * slope[rules].sum()
            return float(log_z - wanted @ of_dags), slope

        start = np.log(np.maximum(self.erf_weights, 1e-3))
        limits = {"bounds": [(-7, 0)] * len(start), "tol": 1e-14, "options": {"maxfun": 300}}
        found = minimize(loss, start, jac=True, method="L-BFGS-B", **limits)
        return relative_weights(grammar, np.exp(found.x))


def read_study(
    grammar: str,
    corpus: str,
    names: tuple[str, str] = ("The grammar", "The corpus"),
    progress: Progress = quiet,
) -> Study:
    """Read the texts of a grammar and a corpus. `names` stand for them in messages."""
    read = read_grammar(grammar, names[0])
    progress("Listing the language", 0)
    listed = language(read)  # first, since an empty language is why no corpus could be derived
    return Study(read_corpus(corpus, read, names[1], progress), listed)
