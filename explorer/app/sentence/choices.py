"""What any trained model makes of the sentence, through the parser protocol alone."""

from explorer.app import controls, exports
from explorer.app.sentence import ranking
from explorer.app.settings import sentence as link
from explorer.app.text import alert
from explorer.app.work import Task
from explorer.evaluation.registry import read_model
from explorer.evaluation.trained import Choice, Trained
from explorer.trees.tree import Sentence
from explorer.wording import count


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
