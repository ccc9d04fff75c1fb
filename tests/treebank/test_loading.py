import gzip
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer import ExplorerError, Reading, describe, load, load_text, parse_tree
from explorer.treebank import corpus
from explorer.treebank.corpus import lines_around
from explorer.treebank.files import from_bytes
from explorer.treebank.reading import CLEANUPS

TEXT = "( (S (NP (NN café)) (VP (VBZ opens))) )\n"
DISTRIBUTION = {
    "README": TEXT * 5,
    "README.mrg": TEXT * 5,
    "full/b.MRG": "( (S (N b) (V go)) )",
    "full/a.mrg": "( (S (N a) (V go)) )",
    "full/Z.mrg": "( (S (N Z) (V go)) )",
    "full/._a.mrg": "\0\5\26\7",
    "__MACOSX/full/a.mrg": "\0\5\26\7",
    **{f"plain/{name}.prd": "( (S (NP the owl) will (VP go away)) )" for name in "abcd"},
    **{f"raw/{name}": "The owl (a bird) will go away.\n(See over.)" for name in "abcde"},
}


@pytest.fixture(params=["folder", "zip"])
def distribution(request, tmp_path):
    if request.param == "zip":
        with zipfile.ZipFile(tmp_path / "d.zip", "w") as archive:
            for name, text in DISTRIBUTION.items():
                archive.writestr(name, text)
        return tmp_path / "d.zip"
    for name, text in DISTRIBUTION.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path


def test_the_richest_kind_is_read_in_code_point_order(distribution):
    treebank = load(distribution)
    assert [tree.words()[0] for tree in treebank.trees] == ["Z", "a", "b"]
    assert not treebank.problems
    passed_over = {kind.name: kind.files for kind in treebank.corpus.passed_over}
    assert passed_over == {".prd": 4, "README": 2, "none": 5}


def test_the_user_may_choose_another_kind(distribution):
    assert len(load(distribution, reading=Reading(kinds=("prd",)))) == 4
    with pytest.raises(ExplorerError, match=r"no \.xml files in it\. It holds 3 \.mrg files"):
        load(distribution, reading=Reading(kinds=(".xml",)))


@pytest.mark.parametrize(
    "content",
    [
        *(
            TEXT.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        gzip.compress(TEXT.encode()),
    ],
)
def test_a_file_as_people_save_it(tmp_path, content):
    (tmp_path / "t.mrg").write_bytes(content)
    treebank = load(tmp_path / "t.mrg")
    assert treebank.trees[0].words() == ["café", "opens"]
    assert not treebank.problems


def test_a_guessed_encoding_is_said_and_can_be_overridden(tmp_path):
    path = tmp_path / "t.mrg"
    path.write_bytes(f"(N a)\n{TEXT}".encode("cp1252"))
    assert load(path).trees[1].words()[0] == "café"
    [assumed] = load(path).corpus.assumptions
    assert (assumed.setting, assumed.line) == ("encoding", 2)
    assert load(path, reading=Reading("cp1251")).trees[1].words()[0] == "cafй"
    with pytest.raises(ExplorerError, match="line 2 is not valid utf-8"):
        load(path, reading=Reading("utf-8"))
    with pytest.raises(ExplorerError, match="Unknown encoding “klingon”"):
        Reading("klingon")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("t.mrg", b"", "t.mrg: it is empty"),
        ("t.mrg", b" \n\n", "t.mrg: it is empty"),
        ("t.mrg", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "t.mrg: it is a binary file"),
        ("t.mrg", b"\n(S (N a)", "t.mrg, line 2: a tree with a closing bracket too few"),
        ("t.mrg", b"Just prose.", "t.mrg, line 1: text outside any tree"),
        ("t.mrg", b"(S (-NONE- *))", "t.mrg, line 1: a tree with only empty elements"),
        ("t.gz", gzip.compress(TEXT.encode())[:-12], "t.gz: it cannot be read"),
        ("t.zip", b"PK\x03\x04 cut short", "t.zip: the zip is damaged"),
        ("t.zip", b"PK\x05\x06" + bytes(18), "t.zip: there are no treebank files"),
    ],
)
def test_a_bad_file_gets_its_cause_and_place(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(ExplorerError, match=message):
        load(tmp_path / name)


@pytest.mark.parametrize(
    ("encoding", "sentence"),
    [
        ("gb2312", "小猫 睡觉"),
        ("gb2312", "我们 昨天 在 图书馆 看到 一 只 小猫 ， 它 正在 窗户 旁边 睡觉 。"),
        ("gbk", "朱镕基 昨天 在 图书馆 看到 一 只 小猫 ， 它 正在 窗户 旁边 睡觉 。"),
        ("latin-1", "A informação não é má , e a lição também não"),
        ("latin-1", "Þú átt góða bók í húsinu á Ísafirði"),
        ("latin-1", "Größe süß"),
        ("latin-1", "« à é »"),
        ("cp1252", "“ It’s 5 € ” — naïve"),
        ("cp1251", "Вчера мы видели в библиотеке маленькую кошку , которая спала около окна"),
        (
            "shift_jis",
            "私 は 昨日 図書館 で 小さな 猫 を 見 まし た 。 それ は 窓 の そば で 寝て いた",
        ),
        ("euc_kr", "우리는 어제 도서관에서 작은 고양이를 보았다 그것은 창문 옆에서 자고 있었다"),
    ],
)
def test_legacy_encodings_are_detected(tmp_path, encoding, sentence):
    leaves = " ".join(f"(NN {word})" for word in sentence.split())
    (tmp_path / "t.mrg").write_bytes(f"( (S {leaves}) )".encode(encoding))
    assert load(tmp_path / "t.mrg").trees[0].words() == sentence.split()


def test_a_stray_byte_does_not_spoil_a_utf8_file(tmp_path):
    (tmp_path / "t.mrg").write_bytes(TEXT.encode() * 5 + TEXT.encode("latin-1"))
    assert [tree.words()[0] for tree in load(tmp_path / "t.mrg").trees] == ["café"] * 6


def test_a_missing_path_is_named(tmp_path):
    with pytest.raises(ExplorerError, match="nowhere: there is no such file"):
        load(tmp_path / "nowhere")


def test_one_bad_file_does_not_cost_the_others(tmp_path):
    (tmp_path / "a.mrg").write_bytes(bytes(range(256)))
    (tmp_path / "b.mrg").write_text(TEXT, encoding="utf-8")
    treebank = load(tmp_path)
    assert len(treebank) == 1
    assert [problem.file for problem in treebank.problems] == [(tmp_path / "a.mrg").as_posix()]


def test_unpacked_size_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(corpus, "MAX_BYTES", 1000)
    (tmp_path / "t.gz").write_bytes(gzip.compress(TEXT.encode() * 100))
    with pytest.raises(ExplorerError, match=r"t\.gz: the treebank is over the limit"):
        load(tmp_path / "t.gz")


@pytest.mark.parametrize("name", ["t.mrg", "t.zip"])
def test_a_file_over_the_limit_is_refused_unread(tmp_path, name):
    with (tmp_path / name).open("wb") as sparse:
        sparse.truncate(corpus.MAX_BYTES + 1)
    with pytest.raises(ExplorerError, match="over the limit of 500 MB"):
        load(tmp_path / name)


def test_a_file_of_nothing_but_problems_is_given_up():
    with pytest.raises(ExplorerError, match="given up after more than 10,000 problems"):
        load_text("(S (N a)\n" * 11_000)


FRAGMENTS = [
    *"( ) [ ] { } \\ \\Tree [.S ].S \\qroof (S (ID (CODE (META (lemma (.) a/DT *T* * 0=a 0".split(),
    *(
        "#",
        "<S>",
        "/*",
        "*/",
        "(N##x##",
        "a-b",
        " ",
        "\n",
        "\r",
        "\t",
        "é",
        "\udce9",
        "\udcb0\udca1",
    ),
]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(FRAGMENTS), max_size=25), st.sampled_from(["", " "]), st.booleans())
def test_any_mix_of_dialects_gives_trees_that_read_back_or_an_error(fragments, gap, force):
    source = from_bytes("x", gap.join(fragments).encode(errors="surrogateescape"))
    try:
        read = corpus.read_corpus([source], Reading(always=tuple(CLEANUPS) if force else ()))
    except ExplorerError as error:
        assert "x" in str(error).encode().decode()  # noqa: PT017
    else:
        for tree in read.trees:
            assert tree.label == "" or parse_tree(str(tree)) == tree


@given(st.sampled_from([b"", b"(S ", b"\xff\xfe", b"\x1f\x8b", b"PK\x03\x04"]), st.binary())
def test_any_bytes_give_trees_or_an_error_that_names_the_file(start, rest):
    try:
        outcome = corpus.read_corpus([from_bytes("x.mrg", start + rest)], Reading()).places[0].file
    except ExplorerError as error:
        outcome = str(error)
    assert "x.mrg" in outcome


def test_statistics(tmp_path):
    (tmp_path / "t.mrg").write_text("(S (NP (N a) (N a)) (V b))\n(NP (N b))")
    figures = describe(load(tmp_path / "t.mrg"))
    assert (figures.trees, figures.tokens, figures.word_types) == (2, 4, 2)
    assert figures.labels == {"ROOT": 2, "S": 1, "NP": 2}
    assert figures.tags == {"N": 3, "V": 1}
    assert figures.depths == {3: 1, 2: 1}


def test_a_problem_is_shown_among_its_lines():
    source = from_bytes("t.mrg", "a\r\nb\r\nc\r\nd\r\ne\r\n".encode("utf-16"))
    assert lines_around([source], "t.mrg", 4, None) == "  2 │ b\n  3 │ c\n→ 4 │ d\n  5 │ e"
