"""Reading and writing grammars, against NLTK."""

import math
from fractions import Fraction
from pathlib import Path

import nltk
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer import ExplorerError, load_grammar, parse_tree
from explorer.evaluation.own_grammar import example_sentence, toy_text
from explorer.parsing.cfg.reader import read_grammar
from explorer.parsing.pcfg.costs import cost
from explorer.parsing.pcfg.grammar import ANY_ROOT, Grammar, Rule, Terminal
from explorer.parsing.pcfg.notation import write_grammar
from explorer.parsing.pcfg.viterbi import ViterbiParser
from explorer.transforms.spec import pipeline
from explorer.treebank.decoding import decode_file

IN_NLTKS_NOTATION = "attachment", "categories"
AWKWARD = ["PRP$", ",", "''", "``", "NP^S", "N′", "@NP|x", "-LRB-", "", "#", "\\", "'\"", "a b"]
LIKE_ESCAPES = [
    "/",
    "/at/",
    "/word/x",
    "/start/",
    "S/np/x",
    "/u0041/",
    "->",
    "%start",
    "²",
    ANY_ROOT,
]
NAMES = (
    st.sampled_from(AWKWARD + LIKE_ESCAPES)
    | st.text("/at'\"$\n", max_size=5)
    | st.text(st.characters(exclude_categories=["Cs"]), max_size=4)
)


def exact(grammar):
    return {rule: Fraction(n, grammar.totals[rule.lhs]) for rule, n in grammar.counts.items()}


@st.composite
def grammars(draw):
    labels = draw(st.lists(NAMES, min_size=1, max_size=4, unique=True))
    terminals = st.builds(Terminal, NAMES, st.booleans())
    bodies = st.lists(terminals | st.sampled_from(labels), min_size=1, max_size=3).map(tuple)
    counts = {
        Rule(label, rhs): draw(st.integers(1, 10**7))
        for label in labels
        for rhs in [(draw(terminals),), *draw(st.lists(bodies, max_size=2))]
    }
    return Grammar(counts, labels[-1])


@settings(max_examples=150)
@given(grammars())
def test_an_export_loads_here_and_in_nltk(grammar):
    text = write_grammar(grammar)
    back = read_grammar(text.encode().decode())
    assert (back.start, back.counts, back.totals) == (grammar.start, grammar.counts, grammar.totals)

    # NLTK must see the same grammar under a one-to-one renaming.
    theirs = nltk.PCFG.fromstring(text)
    ours = [rule for rules in grammar.expansions.values() for rule in rules]
    pairs = {(grammar.start, theirs.start())}
    for rule, production in zip(ours, theirs.productions(), strict=True):
        assert production.prob() == pytest.approx(grammar.probability(rule), rel=1e-15)
        pairs |= {(rule.lhs, production.lhs()), *zip(rule.rhs, production.rhs(), strict=True)}
    assert len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})
    assert all(isinstance(a, Terminal) == isinstance(b, str) for a, b in pairs)


def test_nltk_gives_our_probabilities_under_an_exported_grammar(sample):
    trees = list(map(pipeline("nbar+parent").fit(sample.trees).apply, sample.trees[:120]))
    grammar = Grammar.estimate(trees)
    theirs = nltk.ViterbiParser(nltk.PCFG.fromstring(write_grammar(grammar)))
    ours, again = ViterbiParser(grammar), ViterbiParser(read_grammar(write_grammar(grammar)))
    for sentence in sorted((tree.tokens() for tree in trees), key=len)[:16:4]:
        [best] = theirs.parse([token.label for token in sentence])
        assert ours.parse(sentence).log_probability == pytest.approx(math.log(best.prob()))
        assert again.parse(sentence) == ours.parse(sentence)


def test_trees_with_several_roots_and_bare_words_come_back():
    grammar = Grammar.estimate(map(parse_tree, ["(S (NN a) NN)", "(NP (PRP$ my) (NN b))"]))
    back = read_grammar(write_grammar(grammar))
    assert (back.start, back.counts) == (ANY_ROOT, grammar.counts)
    parse = ViterbiParser(back).parse(back.tokens("my/PRP$ b/NN"))
    assert str(parse.tree) == "(NP (PRP$ my) (NN b))"


@pytest.mark.parametrize(
    "text",
    [
        *map(toy_text, IN_NLTKS_NOTATION),
        "# c \\\n\n%start B\nA -> 'x' [1.]\n  B -> A \\\n B [.5]|\"it's\" '#|[' [0.5]",
        "S/np/x ->Ä^<b>-1'a'[1]\nÄ^<b>-1 -> [0.333] 'b' | 'c' [0.333] | 'd e' [0.333]",
    ],
)
def test_a_typed_grammar_means_what_it_does_in_nltk(text):
    ours, theirs = read_grammar(text), nltk.PCFG.fromstring(text)
    assert ours.start == theirs.start().symbol()
    assert {rule: ours.probability(rule) for rule in ours.rules} == {
        Rule(
            p.lhs().symbol(),
            tuple(Terminal(s, True) if isinstance(s, str) else s.symbol() for s in p.rhs()),
        ): p.prob()
        for p in theirs.productions()
    }
    assert exact(read_grammar(write_grammar(ours))) == exact(ours)


@pytest.mark.parametrize("name", IN_NLTKS_NOTATION)
def test_a_toy_is_ambiguous_and_parses_as_in_nltk(name):
    text = toy_text(name)
    grammar, sentence = read_grammar(text), example_sentence(text)
    parses = list(nltk.InsideChartParser(nltk.PCFG.fromstring(text)).parse(sentence.split()))
    ours = ViterbiParser(grammar).parse(grammar.tokens(sentence))
    assert len(parses) > 1
    assert str(ours.tree) == nltk.Tree.convert(parses[0]).pformat(margin=999)
    assert ours.log_probability == pytest.approx(math.log(parses[0].prob()))


@pytest.mark.parametrize("last", ["0.48", "0.49", "0.4901", "0.5099", "0.51", "0.52"])
def test_the_tolerance_is_nltks(last):
    def accepts(read):
        try:
            return not getattr(read(f"S -> 'a' [0.5] | 'b' [{last}]"), "notes", ())
        except (ValueError, ExplorerError):
            return False

    assert accepts(read_grammar) == accepts(nltk.PCFG.fromstring)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("A 'a' [1]", "-> must follow “A”"),
        ("A -> 'a [1]", "never closed"),
        ("A -> 'a' [1", "no partner"),
        ("A -> 'a' PRP$ [1]", "PRP$ has no rule"),
        ("A -> 'a' [1] B -> 'b' [1]", "Start a new line"),
        ("A -> 'a' [0.5] 'b' [0.5]", "Is a | missing"),
        ("A -> 'a'", "no probability"),
        ("A -> 'a' [1] | 'b' [0.0]", "probability 0"),
        ("A -> 'a' [1.001]", "over 1"),
        ("A -> 'a' [0,5]", "not a probability"),
        (f"A -> 'a' [0.{'9' * 5000}]", "over 100 digits"),
        ("A -> 'a' [0.5] | 'b' [0.6]", "of A sum to 1.1,"),
        ("A -> 'a' dog [1]", "dog has no rule"),
        ("A -> 'a' s [1]", "Did you mean S?"),
        ("A -> 'a' '' [1]", "empty word"),
        ("S -> A [1]", "on line 1 already"),
        ("A -> A [1] | 'a' [0.001]", "leads back to itself"),
        ("%start T", "T has no rule"),
        ("%begin S", "only directive"),
        ("# Treebank Explorer grammar, version 2: all new", "version 2"),
        ("# Treebank Explorer grammar, version one", "the header should be"),
    ],
    ids=lambda text: text[:30],
)
def test_a_malformed_grammar_names_its_line_and_cause(line, cause):
    with pytest.raises(ExplorerError, match=r"^toy\.pcfg, line 3: ") as error:
        read_grammar(f"S -> A [1]\n\n{line}", "toy.pcfg")
    assert cause in str(error.value)


@given(st.lists(st.sampled_from([*"SA|\\\n#%'[", " -> ", "'a'", "[1]", "[.5]", "S -> 'a' [1]\n"])))
def test_any_text_is_a_grammar_or_a_message(pieces):
    try:
        grammar = read_grammar("".join(pieces))
    except ExplorerError:
        return
    assert exact(read_grammar(write_grammar(grammar))) == exact(grammar)


def test_an_edit_of_an_export_counts_and_a_bad_escape_is_named():
    text = write_grammar(Grammar.estimate(map(parse_tree, ["(S (A a))", "(S (B b))"])))
    edited = text.replace("'A' [0.5]", "'A' [0.3]").replace("[0.5]", "[0.7]")
    assert sorted(exact(read_grammar(edited)).values()) == [Fraction(3, 10), Fraction(7, 10)]
    with pytest.raises(ExplorerError, match=r"line 6: /ud800/ in"):
        read_grammar(text.replace("'A'", "'/ud800/'"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_file_from_a_word_processor(encoding, newline):
    saved = f"S\u00a0→ ‘café’ [0.5] \\ {newline}| “it’s” [ 0.5 ] # a remark{newline}"
    grammar = read_grammar(decode_file(saved.encode(encoding), "toy").text)
    assert exact(grammar) == exact(read_grammar("S -> 'café' [0.5] | 'it’s' [0.5]"))


def test_probabilities_of_many_digits_are_exact_and_parse():
    prime = 2**127 - 1
    grammar = read_grammar(f"S -> 'a' [0.{prime}] | 'b' [0.83]")
    assert Fraction(prime, 10**39) in exact(grammar).values()
    assert ViterbiParser(grammar).parse(["a"]).log_probability == pytest.approx(-1.7711267)
    assert cost(prime, 10**39, 2**30) / 2**30 == pytest.approx(39 * math.log(10) - math.log(prime))


@pytest.mark.parametrize(
    ("file", "sentence", "probability", "note"),
    [
        ("plain.cfg", "herons eat eels", 0.125, "equal shares"),
        ("weights.gr", "herons eat eels .", 0.1875, "are weights"),
        ("nltk-printed.pcfg", "Our herons wait .", 1, ""),
        ("empty-rule.pcfg", "herons wait", 0.4, "empty rule for Det"),
    ],
)
def test_files_as_courses_hand_them_out(file, sentence, probability, note):
    grammar = load_grammar(Path(__file__).parents[2] / "inputs" / "grammars" / file)
    parses = grammar.parse(sentence)
    assert (parses.count, parses.probability) == (1, pytest.approx(probability))
    assert [note in one for one in grammar.notes] == ([True] if note else [])


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ("S->N'\nN'→the N' | ε", "S → N' 1; N' → “the” N' 1/2; N' → ε 1/2"),
        ("S --> A\nA ::= 'a'\n  | ''", "S → A 1; A → “a” 1/2; A → ε 1/2"),
        ("वाक्य -> संज्ञा '।'\nसंज्ञा -> 'बगुला'", "वाक्य → संज्ञा “।” 1; संज्ञा → “बगुला” 1"),
        (
            "S -> # '' A|B # \n# -> '#'\n'' -> \"''\"\n# a remark\nA|B -> , | $\n"
            ", -> ','\n$ -> '$'",
            "S → # '' A|B # 1; # → “#” 1; '' → “''” 1; A|B → , 1/2; A|B → $ 1/2; , → “,” 1; "
            "$ → “$” 1",
        ),
        ("S -> NP<-LRB->\nNP<-LRB-> -> 'a' # S -> 'b'", "S → NP<-LRB-> 1; NP<-LRB-> → “a” 1"),
        ("S -> 'a' [3] | 'b' [0.5]\nS -> 'b' [0.5]", "S → “a” 3/4; S → “b” 1/4"),
        ("S -> 'a' [1] | 'b' [1]", "S → “a” 1/2; S → “b” 1/2"),
        ("S -> 'a' [1/3] | 'b' [2e-1]", "S → “a” 1/3; S → “b” 1/5"),
        ("0.25 S -> a\n[0.75] S -> b", "S → “a” 1/4; S → “b” 3/4"),
        ("S -> a ; 0.25\nS -> b (0.5) | 7 .25", "S → “a” 1/4; S → “b” 1/2; S → “7” 1/4"),
        ("S -> 1 | 2 | 1", "S → “1” 1/2; S → “2” 1/2"),
        ("# a remark\n2 S it 's\n1 ROOT S # more\n2 S", "S → “it” “'s” 1/2; ROOT → S 1; S → ε 1/2"),
    ],
)
def test_notations_of_courses(text, rules):
    grammar = read_grammar(text)
    assert "; ".join(f"{rule} {one}" for rule, one in exact(grammar).items()) == rules
    assert list(read_grammar(str(grammar)).counts) == list(grammar.counts)


@pytest.mark.parametrize("with_probabilities", [True, False])
def test_what_nltk_prints_for_a_treebanks_grammar(sample, with_probabilities):
    odd = r"""(ROOT (QP (# #) (CD 1\/2) (ADVP|PRT it's) ('' '') (X "it's")))"""
    trees = [nltk.Tree.fromstring(str(tree)) for tree in [*sample.trees[:150], odd]]
    for tree in trees[:20]:
        tree.chomsky_normal_form(horzMarkov=2, vertMarkov=1)
    productions = [one for tree in trees for one in tree.productions()]
    start = nltk.Nonterminal("ROOT")
    theirs = nltk.induce_pcfg(start, productions)
    printed = theirs if with_probabilities else nltk.CFG(start, list(dict.fromkeys(productions)))
    ours = read_grammar(str(printed))
    assert (ours.start, ours.has_probabilities) == ("ROOT", with_probabilities)
    for rule, one in zip(ours.counts, theirs.productions(), strict=True):
        rhs = (Terminal(s, True) if isinstance(s, str) else s.symbol() for s in one.rhs())
        assert rule == (one.lhs().symbol(), tuple(rhs))
        if with_probabilities:
            assert ours.probability(rule) == pytest.approx(one.prob(), rel=1e-5)
    with pytest.raises(ExplorerError, match="line 1: it announces"):
        read_grammar(str(printed).rpartition("\n")[0])
