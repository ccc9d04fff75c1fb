"""The models by name, and the names of a model over a pipeline."""

from difflib import get_close_matches
from typing import NamedTuple, Self

from explorer.errors import ExplorerError
from explorer.evaluation.model import Model
from explorer.evaluation.pcfg import Pcfg
from explorer.runtime.registry import Registry
from explorer.transforms import spec
from explorer.transforms.guard import blaming
from explorer.transforms.registry import PLUGINS

PCFG = "pcfg"
"""The default model, which goes by the name of its pipeline alone."""
MODELS: Registry[type[Model]] = Registry(
    {
        PCFG: Pcfg,
        "brill": "explorer.papers.bracketing.trainer:Brill",
        "markov-rules": "explorer.papers.collins.trainer:MarkovRules",
        "collins": "explorer.papers.collins.trainer:CollinsModel",
        "dop": "explorer.papers.dop.trainer:Dop",
        "frame-reranker": "explorer.papers.reranking.trainer:FrameReranker",
        "field-reranker": "explorer.papers.reranking.trainer:FieldReranker",
    }
)


def named_models() -> list[str]:
    """Return the models that go by their own names: all but the default."""
    return [name for name in MODELS if not System(name, "id").is_default]


def read_model(text: str) -> Model:
    """Return the model that a name, with any options after a colon, stands for."""
    name, _, options = (part.strip() for part in text.partition(":"))
    if name not in MODELS:
        guess = get_close_matches(name.lower(), MODELS, n=1)
        hint = f" Did you mean {guess[0]}?" if guess else ""
        raise ExplorerError(f"Unknown model “{name}”.{hint} The models are: {', '.join(MODELS)}.")
    values = spec.read_options(name, MODELS[name], options, f" in “{text}”")
    if name not in PLUGINS:
        return MODELS[name](**values)
    with blaming(f"The model “{text}” cannot be made"):
        return MODELS[name](**values)


def split_name(text: str) -> tuple[str, str | None]:
    """Return the model, and the pipeline if an `@` gives one. Neither is checked.

    >>> split_name("collins @ id"), split_name("collins")
    (('collins', 'id'), ('collins', None))
    """
    model, has_pipeline, transform = text.partition("@")
    return model.strip(), transform.strip() if has_pipeline else None


class System(NamedTuple):
    """A model over a pipeline: one column of scores.

    A PCFG goes by its pipeline's name, and another model by its own. `@` gives a model a
    pipeline other than the one that suits it best.

    >>> System.read("parent"), System.read("brill")
    (System(model='pcfg', transform='parent'), System(model='brill', transform='splits'))
    >>> [System.read(text).name for text in ("pcfg@id", "brill @ splits", "brill@id + nbar")]
    ['id', 'brill', 'brill@id+nbar']
    """

    model: str
    transform: str

    @classmethod
    def read(cls, text: str) -> Self:
        model, transform = split_name(text)
        if model.partition(":")[0].strip() not in MODELS:
            model, transform = PCFG, text
        elif transform is None:
            transform = read_model(model).pipeline
        read_model(model)
        spec.pipeline(transform)
        return cls("".join(model.split()), "+".join(spec.split_steps(transform)))

    @property
    def is_default(self) -> bool:
        """Whether no model needs naming. To ask what a model can do, use its class."""
        return self.model == PCFG

    @property
    def is_plugin(self) -> bool:
        return self.model.partition(":")[0].strip() in PLUGINS

    @property
    def has_grammar(self) -> bool:
        return read_model(self.model).has_grammar

    @property
    def name(self) -> str:
        if self.is_default:
            return self.transform
        is_usual = self.transform == read_model(self.model).pipeline
        return self.model if is_usual else f"{self.model}@{self.transform}"
