"""Plain names for pipelines and models. Pages show these; links and commands take short names."""

from collections.abc import Iterable

from explorer.errors import ExplorerError
from explorer.evaluation.model import Model
from explorer.evaluation.registry import MODELS, System, read_model
from explorer.transforms.guard import unguarded
from explorer.transforms.registry import PIPELINE_TITLES, TRANSFORMS
from explorer.transforms.spec import pipeline, split_steps

_STEPS_NAMED = 4


def title_of(name: str) -> str:
    """Return the plain name of a pipeline or a model. Any other text is returned as it is.

    >>> title_of("nbar+parent:label=NP")
    'N′ and V′ levels + Parent annotation of NP only'
    >>> title_of("dop"), title_of("markov-rules:order=2@flatten"), title_of("output.txt")
    ('Data-oriented parsing', 'Markov rules (order=2) over Flat NPs', 'output.txt')
    """
    try:
        system = System.read(name)
    except ExplorerError:
        return name
    if system.is_default:
        return _pipeline_title(system.transform)
    over = "" if system.name == system.model else f" over {_pipeline_title(system.transform)}"
    return model_title(system.model) + over


def titles_of(names: Iterable[str]) -> dict[str, str]:
    """Return each name's title. One that would repeat an earlier title also gets its short name."""
    titles: dict[str, str] = {}
    for name in dict.fromkeys(names):
        title = title_of(name)
        titles[name] = f"{title} ({name})" if title in titles.values() else title
    return titles


def summary_of(name: str) -> str:
    """Say what a model does, or else each step of a pipeline."""
    system = System.read(name)
    if not system.is_default:
        return read_model(system.model).summary
    return " ".join(unguarded(step).summary for step in pipeline(system.transform).steps)


def model_title(model: str) -> str:
    """Return a model's title, followed by any options that are set."""
    name, _, options = model.partition(":")
    title = MODELS[name].title if name in MODELS else Model.title
    return _with_options(name if title == Model.title else title, options)


def _pipeline_title(spec: str) -> str:
    steps = split_steps(spec)
    more = [f"{len(steps) - _STEPS_NAMED} more"] if len(steps) > _STEPS_NAMED else []
    return " + ".join([*map(_step_title, steps[:_STEPS_NAMED]), *more])


def _step_title(step: str) -> str:
    if step in PIPELINE_TITLES:
        return PIPELINE_TITLES[step]
    name, _, options = (part.strip() for part in step.partition(":"))
    title = TRANSFORMS[name].title or name
    heading = pipeline(step).steps[0].heading if options else title
    return _with_options(title, options) if heading == title else heading


def _with_options(title: str, options: str) -> str:
    return f"{title} ({options})" if options else title
