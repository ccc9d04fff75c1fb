import re
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer import ExplorerError, Tree
from explorer.tagging.tokeniser import Tokeniser, Word, join


def learned_from(words):
    return Tokeniser.learn([Tree("S", tuple(Tree("X", (word,)) for word in words.split()))])


@pytest.fixture(scope="module")
def penn(sample):
    return Tokeniser.learn(sample.trees)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("We can't, and won’t.", "We ca n't , and wo n't ."),
        ("I cannot see the dogs' bowls!", "I can not see the dogs ' bowls !"),
        ('"Go," he said (twice).', "`` Go , '' he said -LRB- twice -RRB- ."),
        ("She said “no.”", "She said `` no . ''"),
        ('He said " no " .', "He said `` no '' ."),
        ("It cost $1,234.50, or 5%.", "It cost $ 1,234.50 , or 5 % ."),
        ("Dr. Oz left the U.S. at 10:30.", "Dr. Oz left the U.S. at 10:30 ."),
        ("Ask (Mr. Oz).", "Ask -LRB- Mr. Oz -RRB- ."),
        ("He left the U.S.", "He left the U.S. ."),
        ("He left. We stayed.", "He left . We stayed ."),
        ("A well-known and/or 1/2 AC/DC fan", "A well-known and/or 1/2 AC/DC fan"),
        ("Wait—no...why?", "Wait -- no ... why ?"),
        ("See https://example.org/a?b=1.", "See https://example.org/a?b=1 ."),
        ("a\u00a0b\n\tc", "a b c"),
        ("  ", ""),
    ],
)
def test_penn_conventions(penn, text, words):
    assert join(penn.split(text)) == words


@pytest.mark.parametrize(
    ("vocabulary", "text", "words"),
    [
        (
            "a - - - - - b / anti-a anti-b ( ) “ ” .",
            '"Wild-type (anti-mouse) x/y."',
            "“ Wild - type ( anti-mouse ) x / y . ”",
        ),
        ('a " .', "“a”", '" a "'),
        ("l' qu' eau .", "L'eau qu’il boit.", "L' eau qu' il boit ."),
        ("我们 我 喜欢 猫 。", "我们喜欢狗和DNA猫。", "我们 喜欢 狗 和 DNA 猫 。"),
        ("我们 我 喜欢 猫 。", "我们 喜欢 小狗 。", "我们 喜欢 小狗 。"),
        ("a - - b .", "a new-found b .", "a new-found b ."),
    ],
)
def test_other_conventions_are_learned(vocabulary, text, words):
    assert join(learned_from(vocabulary).split(text)) == words


def test_a_slash_fixes_a_tag(penn):
    assert penn.split("(her/PRP$ and/or/CC duck/VB), (/-LRB- 1/2 ./.") == [
        Word("-LRB-"),
        Word("her", "PRP$"),
        Word("and/or", "CC"),
        Word("duck", "VB"),
        Word("-RRB-"),
        Word(","),
        Word("-LRB-", "-LRB-"),
        Word("1/2"),
        Word(".", "."),
    ]


@pytest.mark.parametrize(("typed", "nearest"), [("NNN", "NN"), ("nns", "NNS"), ("JJJ", "JJ")])
def test_a_misspelt_tag_is_named(penn, typed, nearest):
    with pytest.raises(ExplorerError, match=rf"“{typed}” in “dog/{typed}” .* dog/{nearest}\?"):
        penn.split(f"The dog/{typed}.")


def test_an_endless_word_is_refused(penn):
    assert len(penn.split("猫" * 1000)) == 1000
    with pytest.raises(ExplorerError, match="over 1,000 characters without a space"):
        penn.split("a " + "猫" * 1001)


PIECES = [*"\"'’“”().,-/$%:?`", " ", " ", " ", *"dog U.S Zq n't s 1 000 /NN /. 猫 A".split()]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join), st.data())
def test_words_survive_being_joined_and_retagged(penn, text, data):
    try:
        words = penn.split(text)
    except ExplorerError:
        return
    assert penn.split(join(words)) == words
    retagged = [word._replace(tag="NN") if data.draw(st.booleans()) else word for word in words]
    assert penn.split(join(retagged)) == retagged


def test_a_treebanks_own_sentences_pass_through(penn, sample):
    for tree in sample.trees:
        assert [word.text for word in penn.split(" ".join(tree.words()))] == tree.words()


def test_the_wsjs_raw_text_is_cut_as_its_trees_are(wsj, wsj_zip):
    def letters(text):
        return re.sub(r"-[LR].B-|\W", "", text)

    tokeniser = Tokeniser.learn(wsj.trees[:3131])
    with zipfile.ZipFile(wsj_zip) as archive:
        files = [archive.read(name) for name in archive.namelist() if "/raw/wsj_01" in name]
    raw = {letters(line): line for file in files for line in file.decode("latin-1").splitlines()}
    gold = [" ".join(tree.words()).replace("\\/", "/") for tree in wsj.trees[3131:3522]]
    right = [join(tokeniser.split(raw[letters(s)])) == s for s in gold if letters(s) in raw]
    assert len(right) > 300
    assert sum(right) / len(right) > 0.95


@pytest.mark.parametrize("known", ["caf\u00e9", "cafe\u0301"])
@pytest.mark.parametrize("typed", ["caf\u00e9 na\u00efve", "cafe\u0301 nai\u0308ve"])
def test_accents_may_be_composed_or_not(known, typed):
    assert join(Tokeniser.learn([Tree("NN", (known,))]).split(typed)) == f"{known} na\u00efve"
