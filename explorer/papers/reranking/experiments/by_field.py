"""Train the field reranker on jackknifed lists."""

from explorer.evaluation.model import Training
from explorer.papers.reranking.experiments.lists import Listing, Marked, Proposer, jackknifed_lists
from explorer.papers.reranking.experiments.reranker import Reranker
from explorer.papers.reranking.model.counts import Vocabulary
from explorer.papers.reranking.model.induction import Example, induce
from explorer.runtime.progress import Progress, part, quiet


def train_field_reranker(
    training: Training, listing: Listing, most_features: int, progress: Progress = quiet
) -> Reranker:
    vocabulary = Vocabulary()

    def example(marked: Marked) -> Example:
        return Example(vocabulary.count(marked.candidates), marked.scores, marked.errors)

    proposer = Proposer.train(training, listing, part(progress, 0, 0.03))
    dev = list(map(example, proposer.dev_lists(training, part(progress, 0.03, 0.1))))
    lists = jackknifed_lists(training, listing, example, part(progress, 0.1, 0.8))
    models = ["PCFG", *listing.judges]
    field = induce(lists, dev, vocabulary, models, most_features, part(progress, 0.8, 1))
    return Reranker(proposer, field)
