import json

import explorer

TEXT = "She saw the man with the telescope."


def test_parse_prints_the_librarys_parses(command, sample):
    printed = json.loads(command("parse", "--sentence", TEXT, "-k", "4", "--json").out)
    expected = [(str(tree), log) for tree, log in explorer.parse(sample, TEXT, k=4)]
    assert [(one["tree"], one["log_probability"]) for one in printed] == expected
    assert len(expected) == 4
    assert 0.9 < sum(one["share"] for one in printed) < 1


def test_a_typed_tag_is_kept(command):
    result = command("parse", "-t", "id", "--brackets", "-s", "I saw her duck/VB.")
    assert "(VB duck)" in result.out


def test_no_parse_is_explained(command, tmp_path):
    path = tmp_path / "tiny.mrg"
    path.write_text("(S (NP (N owls)) (VP (V hoot)))")
    result = command("parse", path, "-s", "hoot owls", "--json")
    assert json.loads(result.out) == []
    assert "holds both “hoot” and “owls”" in result.err
    assert "(ROOT (VP (V hoot)) (NP (N owls)))" in result.err


def test_evaluate_says_how_it_decoded(command):
    arguments = "evaluate", "-t", "id", "--tags", "predicted", "--fallback"
    assert "predicted tags and a fallback" in command(*arguments).out
    [column] = json.loads(command(*arguments, "--json").out)
    assert (column["tags"], column["decoder"], column["fallback"]) == ("predicted", "viterbi", True)


def test_a_word_that_never_had_a_tag_is_parsed_bare(command, tmp_path):
    tree = "(ROOT (S (NP (N owls)) do (VP (V hoot) (R now)) (. .)))"
    (file := tmp_path / "mixed.mrg").write_text(f"{tree}\n" * 10)
    text = "-s", "owls do hoot now ."
    assert command("parse", file, *text).out.endswith(f"\t{tree}\n")
    assert "(do do)" not in command("brackets", file, *text).out
    scores = command("evaluate", file, "-t", "id", "--tags", "predicted", "--json").out
    assert json.loads(scores)[0]["f1"] == 100


def test_a_model_with_no_parse_shows_the_plain_grammars_pieces(command, tmp_path):
    (path := tmp_path / "tiny.mrg").write_text("(S (NP (N owls)) (VP (V hoot)))\n" * 10)
    result = command("parse", path, "-m", "markov-rules", "-s", "hoot/V owls/N", "--json")
    assert json.loads(result.out) == []
    assert "holds both “hoot” and “owls”" in result.err
    assert "(ROOT (VP (V hoot)) (NP (N owls)))" in result.err


def test_your_own_grammar_shows_its_pieces_too(command, tmp_path):
    (path := tmp_path / "tiny.cfg").write_text("S -> N V\nN -> 'owls'\nV -> 'hoot'\n")
    result = command("parse", "--grammar", path, "-s", "hoot owls loudly")
    assert not result.out
    assert "(? (V hoot) (N owls) loudly)" in result.err
