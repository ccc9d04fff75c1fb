"""What can be typed, and what is said when it is wrong."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer import ExplorerError
from explorer.fields import Induction, Options, example, read_study
from explorer.papers.fields.model import sampling
from explorer.papers.fields.model.dag import Dag
from explorer.papers.fields.model.notation import read_dag, read_grammar, versioned

G2 = example("g2")


def refused(message):
    return pytest.raises(ExplorerError, match=re.escape(message))


def test_the_papers_own_spelling_and_a_windows_file_mean_the_same():
    paper = "1. S → 1:A 2:A\n ⟨1 1⟩ = ⟨2 1⟩\n2. S → 1:B\nA --> a\n | b\nB->a|b # done"
    expected = read_grammar(G2.grammar).rules
    assert read_grammar(paper).rules == expected
    assert read_grammar("\ufeff" + G2.grammar.replace("\n", "\r\n")).rules == expected


@given(st.text(st.sampled_from("a1_ε'\"\\#%-><()[]:|&$*é "), min_size=1, max_size=4))
def test_any_label_can_be_written_and_read(label):
    dag = Dag((label, label), ((0, label, 1),))
    assert read_dag(str(dag)) == dag


def test_repeats_add_up_whether_dags_or_sentences():
    corpus = read_study(G2.grammar, '2 "a"\n(S (B a))\n3x (S\n  1:(B 1:a))\n"b b"').corpus
    assert corpus.counts.tolist() == [6, 1]


def test_saving_adds_a_version_once():
    saved = versioned("S -> a  # mine", "grammar")
    assert saved == "%grammar 1\nS -> a  # mine\n" == versioned(saved, "grammar")


@pytest.mark.parametrize(
    ("grammar", "message"),
    [
        ("S -> A\n\nA a", "line 3: expected -> after A, but there is “a”.\nA a"),
        ("S -> A\nA -> a <1 = b", "line 2: expected an attribute, or > to close the path"),
        ("S -> a\nS ->", "line 2: expected a child, or ε for none, but the line ends"),
        ("S -> 'a", "line 1: the quote ' is never closed"),
        ("S -> x:a x:b", "line 1: two children have the attribute x"),
        ("S -> a\nS -> 1:a", "line 2: this rule is already on line 1"),
        ("%grammar 2\nS -> a", "line 1: this release reads version 1, not version 2"),
        (G2.corpus, "line 1: this is a corpus, where a grammar is needed"),
        ("%steps 999\nS -> a", "line 1: %steps takes a whole number from 1 to 200"),
        ("# nothing", "has no rules, so its language is empty"),
        ("S -> a\n%start T", "line 2: the start label T has no rule"),
        ("S -> S a", "The language is empty: no derivation ever ends"),
        ("S -> A <1 1> = c\nA -> a | b", "The language is empty: every derivation fails"),
        (
            "S -> a\nS -> A <1> = <1 1>",
            "line 2: this rule can never apply: its equations would make a cycle",
        ),
        ("S -> A <1 x> = <1 y z>\nA -> a <x> = <y>", "rule 2 (A → a) would make a cycle"),
    ],
)
def test_a_bad_grammar(grammar, message):
    with refused(message):
        read_study(grammar, '"a"')


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("(S (A a) (A b))", "the grammar cannot derive this dag: no rule, with its equations"),
        ("(S (A a) (A a))", "the grammar cannot derive this dag: no rule, with its equations"),
        ("(S (B (a x:y)))", "the grammar cannot derive this dag: it has a label, an arc or"),
        ("(B a)", "the grammar cannot derive this dag: its root is not the start label, S"),
        ('"a b"', "the grammar cannot derive this sentence"),
        ('"c"', "the grammar has no word “c”"),
        ("(S (B a)", "a bracket of this entry is never closed"),
        ("(S (A [1]) (A [1]))", "[1] is never defined"),
        ("(S (A [1]=a) (A [1]=a))", "[1] is defined twice"),
        ("[1]=(S (B [1]))", "this is no dag: it has a cycle"),
        ("0 (S (B a))", "“0” is no count"),
        ("1.5 (S (B a))", "“1.5” is no count"),
    ],
)
def test_a_bad_corpus_entry(entry, message):
    with refused(f"The corpus, line 2: {message}"):
        read_study(G2.grammar, f'3 "a"\n{entry}')


def test_an_empty_corpus_and_sentences_with_too_many_dags():
    with refused("The corpus has no dags"):
        read_study(G2.grammar, "# none")
    with refused("has 60 dags, so write the one you mean, such as\n(S a)\nor (S (S a))"):
        read_study("S -> S | a", '"a"')
    with refused("line 1: the sentence cannot be parsed: there are too many derivations"):
        read_study("S -> S S | ε | a", '"a"')


def test_a_weight_with_no_finite_optimum_is_bounded_once_and_said_to_be():
    last = Induction(read_study("S -> a | b", '3 "a"'), Options("null")).stages()[-1]
    assert last.field.weights == pytest.approx([10_000])
    assert "The weight of a has no finite optimum" in last.warnings[0]


def test_derivations_that_nearly_all_fail():
    words = [f"w{number}" for number in range(30)]
    grammar = f"S -> A A A A <1 1> = <2 1> = <3 1> = <4 1>\nA -> {' | '.join(words)}"
    study = read_study(grammar, "\n".join(f'"{word} {word} {word} {word}"' for word in words))
    with refused("Nearly all derivations fail: 0 of"):
        Induction(study, Options(sample=True))


def test_derivations_that_nearly_all_never_end():
    study = read_study("S -> S S | a", '"a a"')
    with refused("Nearly all derivations never end"):
        study.fit([0.99, 0.01])
    with refused("The null field is uniform, which needs a language that can be listed"):
        Induction(study, Options("null"))


def test_a_sample_cannot_fill_the_memory(monkeypatch):
    monkeypatch.setattr(sampling, "MAX_KEPT", 5000)
    with refused("The sample would fill the memory"):
        Induction(read_study(*example("agreement")))
