import json

from tests.evaluation.test_long_sentences import with_one_long


def test_a_sentence_too_long_for_one_model_spoils_no_column(command, tmp_path):
    (path := tmp_path / "long.mrg").write_text(with_one_long(130))
    models = "-m", "pcfg@id", "-m", "markov-rules"
    output = command("evaluate", path, *models, "--max-length", 250, "--json")
    assert [column["recall"] > 0 for column in json.loads(output.out)] == [True, True]
    [warning] = [line for line in output.err.splitlines() if line.startswith("Warning")]
    assert "long.mrg, line 38: counted as unparsed by markov-rules" in warning
