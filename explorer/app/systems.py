"""Controls that choose a parser, and notes on how the chosen ones were scored."""

from collections.abc import Callable, Iterable, Sequence

import streamlit as st

from explorer.app import controls, settings
from explorer.app.settings.kinds import Setting
from explorer.app.text import alert
from explorer.app.widgets import tied
from explorer.errors import ExplorerError
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.registry import MODELS, System, named_models, read_model
from explorer.evaluation.titles import model_title, title_of
from explorer.transforms.registry import NAMED_PIPELINES, TRANSFORMS
from explorer.treebank.treebank import Treebank
from explorer.wording import count

HELP = (
    f"{controls.PIPELINE_HELP} A pipeline alone means its PCFG. Another model runs over the "
    "pipeline that suits it best, or over the one after `@`, as in `collins@id`."
)
_PROBLEMS_SHOWN = 5


def checked(typed: str) -> str | None:
    """Return a parser's typed name, tidied. If it is wrong, leave a message and return None."""
    try:
        return System.read(typed).name
    except ExplorerError as error:
        controls.refuse(error, typed)
        return None


def offered(chosen: Iterable[str]) -> list[str]:
    return list(dict.fromkeys([*TRANSFORMS, *NAMED_PIPELINES, *named_models(), *chosen]))


def several(
    label: str, setting: Setting[list[str]], changed: Callable[[], None] = lambda: None
) -> list[str]:
    """Show a box for choosing several parsers, and return their names."""

    def store(typed: Sequence[str]) -> None:
        setting.set(list(dict.fromkeys(filter(None, map(checked, typed)))))
        changed()

    st.multiselect(
        label,
        **controls.by_title(offered(setting.value)),
        placeholder="Choose transforms or models, or type a pipeline",
        label_visibility="collapsed",
        **setting.widget(store=store),
    )
    return setting.value


def model_picker() -> None:
    def store(typed: str | None) -> None:
        if typed and System(typed, "id").is_default:
            settings.MODEL.reset()
        elif typed and (name := checked(typed)):
            settings.choose_system(name)

    model = System.read(settings.chosen_system()).model
    controls.open_menu(
        "Model",
        [*MODELS, model],
        200,
        format_func=model_title,
        filter_mode="contains",
        **settings.MODEL.widget(model, store),
    )


def pipeline_picker() -> str:
    """Show the choice of pipeline under the model, and return the name of the two together."""
    if not settings.MODEL.value:
        return controls.transform_picker()
    model, transform = System.read(settings.MODEL.value)

    def store(typed: str | None) -> None:
        if typed and (name := checked(f"{model}@{typed}")):
            settings.MODEL.set(name)

    st.text("over")
    controls.titled_menu(
        "The model's pipeline",
        [read_model(model).pipeline, *TRANSFORMS, *NAMED_PIPELINES, transform],
        260,
        **tied("model-pipeline", transform, store),
    )
    return settings.MODEL.value


def protocol(treebank: Treebank, columns: Sequence[Evaluation]) -> str:
    """Say what was trained on and scored, and which columns depart from the standard decoding."""
    split = settings.split()
    training = len(split.parts(len(treebank)).train)
    text = (
        f"Trained on {count(training, 'tree')}; scored on "
        f"{count(columns[0].sentences, f'{split.score_on} sentence')} of at most "
        f"{count(split.max_length, 'token')}."
    )
    names: dict[Decoding, list[str]] = {}
    for column in columns:
        names.setdefault(column.decoding, []).append(title_of(column.name))
    departures = [
        f"it uses {decoding} for {', '.join(users)}" if len(names) > 1 else f"it uses {decoding}"
        for decoding, users in names.items()
        if decoding != Decoding()
    ]
    if departures:
        text += f" This is not the standard protocol: {'; '.join(departures)}."
    return text


def warn_of_long_sentences(columns: Iterable[Evaluation]) -> None:
    problems = [str(problem) for column in columns for problem in column.problems]
    if (more := len(problems) - _PROBLEMS_SHOWN) > 0:
        problems[_PROBLEMS_SHOWN:] = [f"And {more:,} more."]
    if problems:
        alert("\n".join(problems), "warning")


def note_ignored(used: Decoding) -> None:
    """Warn of the sidebar's Decoding options that a view does without."""
    asked = settings.decoding()
    names = {"tags": "predicted tags", "decoder": "brackets decoder", "fallback": "fallback"}
    if ignored := [names[key] for key in names if getattr(asked, key) != getattr(used, key)]:
        alert(
            f"This view ignores the sidebar's {' and '.join(ignored)}, "
            "so scores elsewhere may differ.",
            "warning",
        )
