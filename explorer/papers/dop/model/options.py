"""The choices in a model of all fragments. The defaults were chosen on the WSJ sample's dev set."""

from dataclasses import dataclass, field
from typing import Literal

from explorer.errors import ExplorerError


@dataclass(frozen=True)
class Options:
    estimate: Literal["decay", "dop1"] = field(
        default="decay",
        metadata={"help": "Whether larger fragments weigh less, or every occurrence the same."},
    )
    keep: int = field(
        default=65, metadata={"help": "Under decay, how often in 100 a fragment keeps a phrase."}
    )
    words: int = field(
        default=5, metadata={"help": "Under decay, how often in 100 it keeps a tag's word."}
    )
    order: int = field(
        default=0, metadata={"help": "How many siblings the pieces of a long rule remember."}
    )
    smooth: bool = field(
        default=True, metadata={"help": "Whether unseen words and rules get some probability."}
    )
    decoder: Literal["rules", "brackets"] = field(
        default="brackets",
        metadata={"help": "Whether a parse has the likeliest rules, or the likeliest brackets."},
    )
    prune: int = field(
        default=4, metadata={"help": "A rule is tried if a PCFG gives it over 10 to minus this."}
    )

    def __post_init__(self) -> None:
        for name, low, high in ("keep", 0, 99), ("words", 0, 99), ("order", 0, 9), ("prune", 1, 12):
            if not low <= (value := getattr(self, name)) <= high:
                raise ExplorerError(
                    f"The option {name} of dop must be {low} to {high}, not {value}."
                )
