"""Train the field reranker on jackknifed lists."""

from explorer.experiments.parsers.base import Training
from explorer.experiments.reranking.lists import Listing, Marked, Proposer, jackknifed_lists
from explorer.experiments.reranking.reranker import Reranker
from explorer.models.fields.reranker.counts import Vocabulary
from explorer.models.fields.reranker.induction import Example, induce
from explorer.progress import Progress, part, quiet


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
