import re
from random import Random

import pytest

from explorer.errors import ExplorerError
from explorer.evaluation.own_grammar import example_sentence
from explorer.wgrammars import (
    EXAMPLES,
    Nonterminal,
    Rule,
    Terminal,
    Variable,
    WGrammar,
    example_text,
    parse,
    read_grammar,
    write_grammar,
)

AWKWARD = [
    "PRP$",
    ",",
    "$",
    "#",
    "''",
    "a b",
    "ε",
    "->",
    "a->b",
    "-",
    "<",
    ">",
    "\\",
    "%",
    "|",
    "[",
]
PIECES = [*AWKWARD, *"ab1 \t\n\r\x00\xa0\u2028\u200b\"'‘’“”–→]{}é名🦉", "\\u{41}"]


def assert_round_trip(name, other):
    start, variable = Nonterminal(name), Variable(other)
    rules = (
        Rule(start, (variable, start, Terminal(name)), 1 / 3),
        Rule(variable, (), 1.0),
        Rule(start, (Terminal(other),), 2 / 3),
    )
    for grammar in WGrammar(start, rules), WGrammar(start, rules[:1], True, True):
        assert read_grammar(write_grammar(grammar)) == grammar


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_names_survive(name):
    assert_round_trip(name, name)


def test_any_name_survives():
    random = Random(0)
    for _ in range(400):
        assert_round_trip(*("".join(random.choices(PIECES, k=random.randint(1, 3))) for _ in "ab"))


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_parses_its_own_sentence(name):
    text = example_text(name)
    words = example_sentence(text).split()
    assert parse(read_grammar(text), words, k=5).readings[0].tree.words() == words


def test_what_a_word_processor_does_makes_no_difference():
    typed = "\ufeffS→$X  # a comment\r\n$X –> ‘a’\u00a0$X [ 1/4 ]\r\n\r\n\t| [.75]"
    assert read_grammar(typed) == read_grammar("S -> $X \n $X -> 'a' $X [0.25] | ε [0.75]")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("$X -> 'a'\nS -> $X $X", "line 2: the pseudo-rule S -> $X $X repeats the variable $X"),
        ("S -> $A\n$A -> A\nA -> 'a'", "line 2: A is in two alphabets: it is a nonterminal here"),
        ("S -> a\na -> 'a'", "line 2: a is in two alphabets: it is a terminal here"),
        ("S -> $Adj\n$ADJ -> 'a'", "line 1: the variable $Adj is undefined"),
        ("S -> ADJ\n%start S\n$ADJs -> 'a'", "ADJ is undefined: it has no pseudo-rule. Did you"),
        ("S -> 'a' [.5]\n | ball [.5]", "line 2: the nonterminal ball is undefined"),
        ("S -> $X\n$X -> 'a' [.5] | 'b' [.4]", "line 2: the probabilities of $X sum to 0.9, not 1"),
        ("S -> 'a' [.33] | 'b' [.33] | 'c' [.33]", "such as [1/3], is exact"),
        ("%allow missing-rules\nS -> 'a' [.6] | B [.6]", "line 2: the probabilities of S sum"),
        ("S -> ε", "line 1: the pseudo-rule S -> ε has an empty body"),
        ("S -> 'a' [.5]\nS -> 'a' [.5]", "line 2: S -> 'a' is there twice"),
        ("S -> 'a' [.5] | 'b'", "S -> 'b' has no probability"),
        ("S -> 'a' [1e999]", "is inf, which is not from 0 to 1"),
        ("S -> 'a' [1/0]", "[1/0] is not a probability"),
        ("S -> 'a' [.5] 'b' [.5]", "Is a | missing?"),
        ("S $X -> 'a'", "a rule rewrites a single symbol"),
        ("'a' -> S", "a rule begins with a variable or a nonterminal"),
        ("S -> 'a", "the quote ' is never closed"),
        ("S -> '\\u{d800}'", "names no character"),
        ("$X -> 'a'", "there is no pseudo-rule"),
        ("S -> 'a'\n%start T", "line 2: the start symbol T has no rule"),
        ("%start $X", "“%start” with one nonterminal"),
        ("%w-grammar 2\nS -> 'a'", "version 2"),
    ],
)
def test_a_fault_is_named_with_its_line(text, message):
    with pytest.raises(ExplorerError, match=rf"^mine\.wg, (?=line \d).*{re.escape(message)}"):
        read_grammar(text, "mine.wg")
