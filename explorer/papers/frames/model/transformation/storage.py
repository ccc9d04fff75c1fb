"""Save and load a trained model as JSON. Loading builds the graph again from the rules."""

import json
import math
import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.frames.model.backoff import Constants
from explorer.papers.frames.model.frame import HEAD, FlatRule
from explorer.papers.frames.model.options import MAX_CORE_SIZE, Options
from explorer.papers.frames.model.transformation.lexicon import (
    Lexicon,
    Trigrams,
    check_frames,
    graph_of,
    trigrams,
)
from explorer.papers.frames.model.transformation.model import Point, TransformationModel
from explorer.papers.frames.model.transformation.objective import Objective
from explorer.runtime.versioned import read_stored, require
from explorer.runtime.writing import write_file
from explorer.wording import count

FORMAT = "treebank-explorer transformation model"
VERSION = 1
"""Raise it with any change to the features or their order, which give the weights their meaning."""


def to_json(model: TransformationModel) -> str:
    return json.dumps(
        {
            "format": FORMAT,
            "version": VERSION,
            "options": asdict(model.options),
            "labels": model.labels,
            "rules": [(*rule, model.counts[rule]) for rule in model.lexicon.rules],
            "core": model.graph.frames[: model.graph.core_size],
            "trigrams": [trigram.constants for trigram in model.lexicon.trigrams],
            "curve": model.curve,
            "parameters": {block: values.tolist() for block, values in model.parameters.items()},
        },
        separators=(",", ":"),
    )


def from_json(text: str | bytes, name: str = "The file") -> TransformationModel:
    """Read a saved model. An error calls the text by `name`."""
    with np.errstate(over="raise", divide="raise", invalid="raise"):
        return read_stored(text, name, "transformation model", FORMAT, VERSION, _model)


def save(model: TransformationModel, path: str | Path) -> None:
    write_file(path, to_json(model))


def load(path: str | Path) -> TransformationModel:
    try:
        text = Path(os.path.expanduser(path)).read_bytes()
    except OSError as error:
        raise ExplorerError(f"Cannot read {path}: {error.strerror}.") from None
    return from_json(text, str(path))


def _model(stored: dict[str, Any]) -> TransformationModel:
    options, labels = Options(**stored["options"]), stored["labels"]
    counts = {FlatRule(head, tuple(frame)): n for head, frame, n in stored["rules"]}
    core = [tuple(frame) for frame in stored["core"]]
    require(0 < len(labels) == len(set(labels) - {HEAD}), "its labels are missing or repeated")
    words = *labels, *(rule.head for rule in counts)
    require(all(isinstance(word, str) for word in words), "a label or head is not text")
    require(len(counts) > 0, "it has no rules")
    require(all(isinstance(n, int) and n > 0 for n in counts.values()), "a count is impossible")
    require(0 < len(core) == len(set(core)) <= MAX_CORE_SIZE, "its core is impossible")
    check_frames([*core, *(rule.frame for rule in counts)], labels)
    tuned = [
        trigram.with_constants(_constants(given, len(trigram.constants)))
        for given, trigram in zip(stored["trigrams"], trigrams(counts, labels), strict=True)
    ]
    graph = graph_of(counts, labels, core, options.edits)
    objective = Objective(Lexicon(counts, graph, Trigrams(*tuned)), options)
    parameters = {}
    for block, zeros in objective.zeros().items():
        parameters[block] = values = np.array(stored["parameters"][block], dtype=float)
        require(values.shape == zeros.shape, f"“{block}” should hold {count(len(zeros), 'number')}")
        require(bool(np.isfinite(values).all()), f"“{block}” holds something that is no number")
    curve = tuple(
        Point(int(step), float(value), float(training), None if dev is None else float(dev))
        for step, value, training, dev in stored["curve"]
    )
    return TransformationModel(objective, parameters, curve)


def _constants(given: list[list[float]], levels: int) -> Constants:
    constants = tuple((float(gamma), float(beta)) for gamma, beta in given)
    positive = all(0 < value < math.inf for pair in constants for value in pair)
    require(positive and len(constants) == levels, "a trigram's constants are impossible")
    return constants
