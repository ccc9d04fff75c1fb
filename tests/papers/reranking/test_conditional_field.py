"""The reranker's field, against sums written out in full."""

from collections import Counter

import numpy as np
import pytest
from scipy import optimize, sparse

from explorer import parse_tree
from explorer.papers.reranking.model.counts import Vocabulary, matrix
from explorer.papers.reranking.model.features import TEMPLATES, Feature, count_sites
from explorer.papers.reranking.model.field import Example, induce
from explorer.papers.reranking.model.likelihood import Gains, Likelihood, Lists
from explorer.papers.reranking.model.nbest import Candidates
from explorer.papers.reranking.views.pictures import picture

SIZES = [3, 1, 6, 4, 5, 2]


def attachments(preposition, noun="owl"):
    """The PP under the noun, then under the verb."""
    pp = f"(PP (IN {preposition}) (NP (NP (NN tea)) (CC and) (NP (NN jam))))"
    forms = "(VP (VBD fed) (NP (NP (NN {})) {}))", "(VP (VBD fed) (NP (NN {})) {})"
    return [parse_tree(f"(S (NP (PRP we)) {form.format(noun, pp)})") for form in forms]


@pytest.fixture(params=range(4))
def problem(request):
    random = np.random.default_rng(request.param)
    values = random.integers(-2, 3, (sum(SIZES), 5)) * (random.random((sum(SIZES), 5)) < 0.5)
    target = np.concatenate([random.dirichlet(np.ones(size)) for size in SIZES])

    def loss(weights):
        total = 0
        ends = np.cumsum(SIZES)[:-1]
        for rows, p in zip(np.split(values, ends), np.split(target, ends), strict=True):
            odds = np.exp(rows @ weights)
            total -= p @ np.log(odds / odds.sum())
        return total

    return Likelihood(Lists(np.array(SIZES)), sparse.csr_array(values * 1.0), target), loss


def test_the_weights_are_the_most_probable(problem):
    likelihood, loss = problem
    best = optimize.minimize(lambda w: loss(w) + w @ w / (2 * 0.7), np.zeros(5))
    found = likelihood.fit(np.zeros(5), np.full(5, 0.7))
    assert found == pytest.approx(best.x, abs=0.03)
    assert likelihood.loss(found, np.full(5, 0.7))[0] == pytest.approx(best.fun, rel=1e-3)


def test_a_gain_is_what_the_best_weight_adds(problem):
    likelihood, loss = problem
    weights = np.array([0.5, -0.3, 0, 0, 0])
    measuring = Gains(likelihood.lists, likelihood.values, likelihood.target)
    gains, alphas = measuring.under(likelihood.shares(weights), 0.7)
    for feature, axis in enumerate(np.eye(5)):
        best = optimize.minimize_scalar(lambda a, x=axis: loss(weights + a * x) + a * a / 1.4)
        assert gains[feature] == pytest.approx(loss(weights) - best.fun, abs=1e-5)
        assert alphas[feature] == pytest.approx(best.x, abs=1e-3)


def test_shared_counting_equals_counting_each_parse_alone():
    def alone(tree):
        sites, (counts,) = count_sites(Candidates.of([tree], [0]))
        found = Counter()
        for site, count in zip(sites, counts, strict=True):
            for template in TEMPLATES:
                if isinstance(site, template.site):
                    found[Feature(template, template.read(site))] += count
        return found

    low, high = attachments("with")
    vocabulary = Vocabulary()
    counts = vocabulary.count(Candidates.of([low, high], [-1, -2]))
    first, second = matrix([counts], np.arange(len(vocabulary))).toarray()
    expected = alone(high)
    expected.subtract(alone(low))
    found = dict(zip(vocabulary.features(range(len(vocabulary))), second, strict=True))
    assert not first.any()
    assert {f: n for f, n in found.items() if n} == {f: n for f, n in expected.items() if n}
    drawn = {feature.template: str(picture(feature)) for feature in alone(high)}
    assert set(drawn) == set(TEMPLATES)


def test_it_learns_that_of_goes_with_nouns_and_with_goes_with_verbs():
    vocabulary, scores = Vocabulary(), np.array([[-1.0], [-1.1]])

    def listed(*words):
        return Candidates.of(attachments(*words), scores[:, 0])

    examples = [
        Example(vocabulary.count(listed(word, f"noun{at}")), scores, np.array(errors))
        for at in range(8)
        for word, errors in (("of", [0, 2]), ("with", [2, 0]))
    ]
    field = induce(examples, examples[:2], vocabulary, ["PCFG"], max_features=3)
    assert len(field.features) == 3
    assert all({"of", "with"} & set(one.parts.values()) for one in field.features)
    for word, winner in ("of", 0), ("with", 1):
        totals = field.totals(listed(word), scores)
        assert totals.argmax() == winner
        assert totals == pytest.approx(field.values(listed(word), scores) @ field.weights)
