"""The choices in a model of all fragments. The defaults were chosen on the WSJ sample's dev set."""

from dataclasses import dataclass
from typing import Literal

from explorer.runtime.options import check_options, option


@dataclass(frozen=True)
class Options:
    estimate: Literal["decay", "dop1"] = option(
        "decay", "Whether larger fragments weigh less, or every occurrence the same."
    )
    keep: int = option(
        65, "Under decay, how often in 100 a fragment keeps a phrase.", least=0, most=99
    )
    words: int = option(5, "Under decay, how often in 100 it keeps a tag's word.", least=0, most=99)
    order: int = option(
        0, "How many siblings the intermediate nodes of a long rule remember.", least=0, most=9
    )
    smooth: bool = option(True, "Whether unseen words and rules get some probability.")
    decoder: Literal["rules", "brackets"] = option(
        "brackets", "Whether a parse has the likeliest rules, or the likeliest brackets."
    )
    prune: int = option(
        4, "A rule is tried if a PCFG gives it over 10 to minus this.", least=1, most=12
    )

    def __post_init__(self) -> None:
        check_options(self)
