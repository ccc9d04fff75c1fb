import json

import pytest

from tests.support.needs import CHECKOUT

TREES = "(S (NP (NN owls)) (VP (VBP see) (NP (DT the) (NN mice))) (. .))\n" * 10


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "owls.mrg").write_text(TREES)
    return path


def test_scores(command, file):
    systems = json.loads(command("dependencies", file, "--rivals", "--json").out)
    found = {
        one["model"]: (one["right"]["words"], one["right"]["no_punctuation"]) for one in systems
    }
    assert found == {"bilexical": (100, 100), "parent PCFG": (100, 100), "next word": (40, 50)}
    assert json.loads(command("dependencies", file, "--baselines", "--json").out) == systems
    assert "100.0" in command("dependencies", file).out


def test_conllu(command, file):
    stored = (CHECKOUT / "tests" / "stored" / "version-2.conllu").read_text(encoding="utf-8")
    for which in "gold", "parsed":
        assert command("dependencies", file, "--conllu", which).out == stored
    everything = command("dependencies", file, "--conllu", "all").out
    assert everything.count("# sent_id") == 10
    assert everything.endswith(stored)


def test_a_typed_sentence(command, file):
    found = json.loads(command("dependencies", file, "-s", "the owls see elk/NN .", "--json").out)
    assert (found["tags"], found["heads"]) == (["DT", "NN", "VBP", "NN", "."], [2, 3, 0, 3, 3])
    assert "1\tsee\t_\t_\tVBP\t_\t0\troot" in command("dependencies", file, "-s", "see").out
    assert "empty" in command("dependencies", file, "-s", "", status=1).err
    assert "one format" in command("dependencies", "--conllu", "all", "--json", status=2).err
