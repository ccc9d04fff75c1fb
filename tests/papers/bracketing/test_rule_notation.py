import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer import ExplorerError
from explorer.papers.bracketing.model.notation import (
    Entry,
    RuleList,
    read_rule,
    read_rules,
    write_rules,
)
from explorer.papers.bracketing.model.rules import Cue, Operation, Rule, Trigger

HEADER = "bracketing rules, version 1\n"
AWKWARD = [*", # #1 '' `` \" “ ” “a” \\ and the word of off: PRP$ -LRB- 名".split(), "", "a\u200ab"]
TEXTS = st.sampled_from(AWKWARD) | st.text(max_size=4)
CUES = st.builds(lambda text, word: Cue(text.lower() if word else text, word), TEXTS, st.booleans())
SIDES = st.lists(CUES, max_size=2).map(tuple)
TRIGGERS = st.tuples(SIDES, SIDES).filter(any).map(lambda sides: Trigger(*sides))
RULES = st.builds(Rule, st.sampled_from(Operation), TRIGGERS, st.booleans())
NOTES = st.text('a #"“', max_size=5).map(str.strip)
COMMENTS = st.lists(NOTES, max_size=2).map(tuple)
ENTRIES = st.lists(st.builds(Entry, RULES, st.booleans(), NOTES, COMMENTS), max_size=3).map(tuple)


@given(ENTRIES, st.integers(-9, 10**20), COMMENTS)
def test_a_list_reads_back(entries, seed, comments):
    rules = RuleList(entries, "random", seed, comments)
    assert read_rules(write_rules(rules)) == rules


@pytest.mark.parametrize("text", AWKWARD)
def test_an_awkward_tag_or_word_reads_back(text):
    tag, word = Cue(text), Cue(text.lower(), is_word=True)
    rule = Rule(Operation.ADD_LEFT, Trigger((tag, word), (tag, tag)))
    assert read_rule(f'{rule}  # “and” "') == rule


def test_a_list_as_someone_might_type_it():
    rules = read_rules(
        "\ufeff# Mine\r\nBracketing rules version 1\r\n\r\n"
        "  Delete a left\tparen between NNP and NNP # names\r"
        "OFF: repeatedly add a right paren left of the word “Of”\n# The end"
    )
    assert write_rules(rules) == (
        f"{HEADER}start: right-linear\n\n# Mine\n"
        "delete a left paren between NNP and NNP  # names\n"
        'off: repeatedly add a right paren left of the word "of"\n# The end\n'
    )
    assert rules.rules == [Rule(Operation.DELETE_LEFT, Trigger((Cue("NNP"),), (Cue("NNP"),)))]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("remove a left paren left of NN", "“add” or “delete”.* found “remove a left paren”"),
        ("off:", "found nothing"),
        ("add a left paren near NN", "“left of X”.* found “near NN”"),
        ("add a left paren between DT NN", "“between X and Y”"),
        ("add a left paren between DT and", "A tag is missing"),
        ("add a left paren left of #", 'write "#"'),
        ("add a left paren left of A B C", "one or two tags"),
        ("add a left paren left of A and B", "one or two tags"),
        ("add a left paren left of the word", "one or two tags"),
        ('add a left paren left of "NN', "double quotes"),
        ("start: left-linear", "start: right-linear"),
        ("start: random", "seed 0"),
        (HEADER, "two lists were joined"),
    ],
)
def test_a_bad_line_is_reported_by_number(line, message):
    with pytest.raises(ExplorerError, match=f"^my.rules, line 4: .*{message}"):
        read_rules(f"{HEADER}\n# a\u2028b\n{line}", "my.rules")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# only this", "is empty"),
        ("add a left paren left of NN", "Line 1: A rule list begins"),
        ("bracketing rules, version 2\nnew things", "Line 1: .* version 2 .* Upgrade"),
        (
            f"{HEADER}add a left paren left of NN\nstart: right-linear",
            "Line 3: .* before the rules",
        ),
    ],
)
def test_a_bad_heading_is_refused(text, message):
    with pytest.raises(ExplorerError, match=message):
        read_rules(text)
