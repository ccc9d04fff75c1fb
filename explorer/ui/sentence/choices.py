"""What any trained model makes of the sentence, through the parser protocol alone."""

from explorer.experiments.parsers.registry import read_model
from explorer.experiments.parsers.trained import Choice, Trained
from explorer.trees.tree import Sentence
from explorer.ui import controls, exports
from explorer.ui.sentence import ranking
from explorer.ui.settings import sentence as link
from explorer.ui.text import alert, count
from explorer.ui.work import Task


def best(training: Task[Trained], trained: Trained, sentence: Sentence, k: int) -> list[Choice]:
    key = "choices", training.key, tuple(sentence), k
    return Task(
        "Parsing", key, lambda _: trained.best(sentence, k), lambda found: 10 + len(found)
    ).now()


def show(training: Task[Trained], trained: Trained, sentence: Sentence) -> None:
    name, model = trained.system.name, read_model(trained.system.model)
    if not (parses := best(training, trained, sentence, link.K.value)):
        alert(f"No parse under {name}. Check the tags, or try another model.", "warning")
        return
    at = ranking.chosen(parses)
    ranking.show_chosen(parses, f"{model.title}. {model.summary}")
    if trained.has_runners_up:
        ranking.show_list(parses, f"{count(len(parses), 'parse')},", "in the model's own order.")
    rows = [(rank, one.log_probability, str(one.tree)) for rank, one in enumerate(parses, start=1)]
    exports.table_downloads("parses", ["rank", "log_probability", "tree"], rows, "parses")
    controls.brackets_and_files({"parse": parses[at].tree}, at + 1)
