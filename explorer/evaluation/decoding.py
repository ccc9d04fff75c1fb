"""How sentences are parsed, where that may depart from the standard protocol."""

from dataclasses import dataclass
from typing import Literal

from explorer.errors import ExplorerError
from explorer.evaluation.registry import read_model
from explorer.parsing.parser import Parser
from explorer.runtime.options import check_options, option
from explorer.transforms.base import Transform
from explorer.wording import listed


@dataclass(frozen=True)
class Decoding:
    """The defaults are the standard protocol."""

    tags: Literal["gold", "predicted"] = option(
        "gold", "Give the parser the gold tags, or those of a tagger trained on the same trees."
    )
    decoder: Literal["viterbi", "brackets"] = option(
        "viterbi", "Find the most probable tree, or the one with the most expected brackets."
    )
    fallback: bool = option(
        False,
        "Score a sentence with no parse on its best partial parse. The standard protocol gives "
        "it no credit.",
        title="Fall back on a partial parse",
    )

    def __post_init__(self) -> None:
        check_options(self)

    def fit_for(self, model: str) -> "Decoding":
        """Drop what a model cannot do: only a PCFG has another decoder or a fallback."""
        return self if read_model(model).has_grammar else Decoding(self.tags)

    def __str__(self) -> str:
        """
        >>> print(Decoding(tags="predicted", fallback=True))
        predicted tags and a fallback for sentences with no parse
        """
        parts = [f"{self.tags} tags"]
        if self.decoder == "brackets":
            parts.append("most expected brackets")
        if self.fallback:
            parts.append("a fallback for sentences with no parse")
        return listed(parts)


def check_decoding(model: str, decoding: Decoding) -> None:
    if decoding != decoding.fit_for(model):
        raise ExplorerError(f"Only a PCFG has another decoder or a fallback; {model} is not one.")


def decoder_for(parser: Parser, pipeline: Transform, decoding: Decoding) -> Parser:
    """Return the parser itself, or one over the same grammar that decodes as asked."""
    if decoding.decoder == "viterbi" and not decoding.fallback:
        return parser
    from explorer.parsing.forest.decoding import ForestDecoder  # Numba is slow to import
    from explorer.parsing.pcfg.viterbi import ViterbiParser

    assert isinstance(parser, ViterbiParser)
    return ForestDecoder(parser, pipeline, decoding.decoder == "brackets", decoding.fallback)
