"""The notations for an attribute-value grammar and for a dag.

>>> grammar = read_grammar("S -> A A  <1 1> = <2 1>\\nA -> a | b")
>>> print(*grammar.rules, sep="; ")
S → A A  <1 1> = <2 1>; A → a; A → b
>>> read_dag("(S 2:[x] 1:[x]=a)") == read_dag("(S [1]=a [1])")
True
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

from explorer.errors import ExplorerError
from explorer.papers.fields.model.dag import BARE, UNLABELLED, Dag, canonical, has_cycle
from explorer.papers.fields.model.derivation import Derivation
from explorer.papers.fields.model.grammar import MAX_STEPS, STEPS, Grammar, Path, Rule
from explorer.parsing import lexer
from explorer.parsing.lexer import NotationError, Token

VERSION = 1
MAX_CHARACTERS = 500_000
MAX_RULES = 2000
_MAX_ATTRIBUTES_IN_A_RULE = 400

_TOKEN = re.compile(
    rf"""(?P<comment> \# .* )
       | (?P<sign> -+> | [→()<>⟨⟩=:|%] )
       | (?P<tag> \[ \w+ \] )
       | (?P<sentence> ["“] [^"“”]* ["”] )
       | (?P<quoted> '(?:[^'\\]|\\.)+' )
       | (?P<symbol> {BARE} )
       | (?P<stray> \S )""",
    re.VERBOSE,
)
_SAME_SIGN = {"→": "->", "⟨": "<", "⟩": ">"}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b"))


@contextmanager
def reading(text: str, name: str) -> Iterator[Iterator[list[Token]]]:
    """Give the tokens of each line that has any. Meanwhile, an error quotes its line."""
    if len(text) > MAX_CHARACTERS:
        raise ExplorerError(f"{name}: it is over the limit of {MAX_CHARACTERS:,} characters.")
    lines = lexer.split_lines(text.translate(_INVISIBLE))
    with lexer.errors_in(name, quoting=lines):
        tokenized = lexer.tokenize(lines, _TOKEN, _why_stray)
        yield (list(map(_simplified, tokens)) for tokens in tokenized if tokens)


def _why_stray(character: str) -> str:
    return f"“{character}” has no meaning here; in a symbol, write '{character}'."


def _simplified(token: Token) -> Token:
    """Take off a token's quotes or brackets. Each sign, `_` and `ε` is a kind of its own."""
    kind, text, line = token
    if kind == "quoted":
        return Token("symbol", re.sub(r"\\(.)", r"\1", text[1:-1]), line)
    if kind in ("tag", "sentence"):
        return Token(kind, text[1:-1], line)
    if kind == "sign" or text in ("_", "ε"):
        return Token(_SAME_SIGN.get(text, text[-2:]), text, line)
    return token


class Cursor:
    """A cursor over the tokens of one rule or one corpus entry."""

    def __init__(self, tokens: list[Token]) -> None:
        self._left = [Token("end", "", tokens[-1].line), *tokens[::-1]]

    def peek(self, ahead: int = 0) -> Token:
        return self._left[max(len(self._left) - 1 - ahead, 0)]

    def skip(self, kind: str) -> bool:
        """Pass the next token if it is of this kind, and say whether it was."""
        return self.peek().kind == kind and bool(self.take(kind, kind))

    def take(self, kind: str, wanted: str) -> Token:
        """Return the next token. If it is of another kind, the error says what was `wanted`."""
        token = self.peek()
        if token.kind != kind:
            found = "the line ends" if token.kind == "end" else f"there is “{token.text}”"
            raise NotationError(token.line, f"expected {wanted}, but {found}.")
        return token if kind == "end" else self._left.pop()

    def attribute(self, place: int) -> str:
        """Take the attribute before a colon. A child that has none is named by its place."""
        if self.peek(1).kind != ":":
            return str(place)
        name = self.take("symbol", "an attribute").text
        self.skip(":")
        return name


def directive(line: list[Token], kind: str, others: tuple[str, ...] = ()) -> tuple[str, str]:
    """Return the name and value in a line such as `%start S`, and check any version it gives."""
    tokens, number = Cursor(line[1:] or line), line[0].line
    name = tokens.take("symbol", "a name after %").text
    if name in ("grammar", "corpus") and name != kind:
        raise NotationError(number, f"this is a {name}, where a {kind} is needed.")
    if name not in (kind, *others):
        known = ", ".join(f"%{known}" for known in (kind, *others))
        raise NotationError(number, f"%{name} is unknown; a {kind} may have {known}.")
    value = tokens.take("symbol", f"a value after %{name}").text
    tokens.take("end", "the end of the line")
    if name == kind and value != str(VERSION):
        raise NotationError(number, f"this release reads version {VERSION}, not version {value}.")
    return name, value


def versioned(text: str, kind: str) -> str:
    """Return a grammar or corpus as it is saved: as typed, under a line that gives its version."""
    has_version = re.search(rf"^\s*%\s*{kind}\b", text, re.MULTILINE)
    header = "" if has_version else f"%{kind} {VERSION}\n"
    return header + text.rstrip("\n") + "\n"


def read_grammar(text: str, name: str = "The grammar") -> Grammar:
    with reading(text, name) as tokenized:
        settings: dict[str, tuple[str, int]] = {}
        statements: list[list[Token]] = []
        for line in tokenized:
            if line[0].kind == "%":
                setting, value = directive(line, "grammar", ("start", "steps"))
                settings[setting] = value, line[0].line
            elif line[0].kind in ("|", "<") and statements:
                statements[-1] += line
            else:
                statements.append(line)
        lines: dict[Rule, int] = {}
        for statement in statements:
            _read_rules(Cursor(statement), lines)
        if not lines:
            raise ExplorerError(f"{name} has no rules, so its language is empty. Try: S -> a")
        start, at = settings.get("start", (next(iter(lines)).lhs, 0))
        if all(rule.lhs != start for rule in lines):
            raise NotationError(at, f"the start label {start} has no rule.")
        steps, at = settings.get("steps", (str(STEPS), 0))
        if steps not in map(str, range(1, MAX_STEPS + 1)):
            raise NotationError(at, f"%steps takes a whole number from 1 to {MAX_STEPS}.")
        return Grammar(list(lines), start, int(steps))


def _read_rules(tokens: Cursor, lines: dict[Rule, int]) -> None:
    """Add a label's alternatives, each with its line."""
    if tokens.peek().text.rstrip(".").isdigit() and tokens.peek(2).kind == "->":
        tokens.skip("symbol")  # a rule's number, as in the paper
    lhs = tokens.take("symbol", "a label to begin a rule").text
    line = tokens.take("->", f"-> after {lhs}").line
    while True:
        rule = _read_rule(lhs, tokens, line)
        _check(rule, line)
        if rule in lines:
            raise NotationError(line, f"this rule is already on line {lines[rule]}.")
        if len(lines) == MAX_RULES:
            raise NotationError(line, f"a grammar may have at most {MAX_RULES:,} rules.")
        lines[rule] = line
        if tokens.peek().kind == "end":
            return
        line = tokens.take("|", "an equation, | or the end of the line").line


def _read_rule(lhs: str, tokens: Cursor, line: int) -> Rule:
    children: dict[str, str] = {}
    while tokens.peek().kind == "symbol":
        attribute = tokens.attribute(len(children) + 1)
        if attribute in children:
            raise NotationError(line, f"two children have the attribute {attribute}.")
        children[attribute] = tokens.take("symbol", f"a label after {attribute}:").text
    if not children and tokens.peek().kind != "<":
        tokens.take("ε", "a child, or ε for none")
    equations: list[tuple[Path, Path]] = []
    values = []
    while tokens.peek().kind == "<":
        paths = [_read_path(tokens)]
        tokens.take("=", "= after a path")
        while True:
            if tokens.peek().kind != "<":
                values.append((paths[0], tokens.take("symbol", "a path or a label after =").text))
                break
            paths.append(_read_path(tokens))
            if not tokens.skip("="):
                break
        equations += pairwise(paths)
    return Rule(lhs, tuple(children.items()), tuple(equations), tuple(values))


def _read_path(tokens: Cursor) -> Path:
    tokens.skip("<")
    path = []
    while not tokens.skip(">"):
        path.append(tokens.take("symbol", "an attribute, or > to close the path").text)
    return tuple(path)


def _check(rule: Rule, line: int) -> None:
    """Refuse a rule that is too long, or that fails on a bare node and so everywhere."""
    if sum(map(len, rule.paths)) > _MAX_ATTRIBUTES_IN_A_RULE:
        raise NotationError(
            line, f"a rule may name at most {_MAX_ATTRIBUTES_IN_A_RULE} attributes."
        )
    if failure := Derivation(Grammar([rule], rule.lhs)).after(0).failure:
        raise NotationError(line, f"this rule can never apply: its equations {failure.cause}.")


def read_dag(text: str, name: str = "The dag") -> Dag:
    with reading(text, name) as lines:
        tokens = Cursor([token for line in lines for token in line] or [Token("end", "", 1)])
        dag = take_dag(tokens)
        tokens.take("end", "the end of the dag")
        return dag


def take_dag(tokens: Cursor) -> Dag:
    """Read one dag, with a stack of open brackets, so that no depth is too great."""
    labels: list[str] = []
    children: list[dict[str, int]] = []
    tagged: dict[str, int] = {}
    undefined: dict[str, int] = {}
    defined: set[str] = set()
    unclosed: list[int] = []
    first_line = tokens.peek().line
    while unclosed or not labels:
        if unclosed and tokens.skip(")"):
            unclosed.pop()
            continue
        line, node = tokens.peek().line, len(labels)
        attribute = tokens.attribute(len(children[unclosed[-1]]) + 1) if unclosed else ""
        tag = tokens.take("tag", "a tag").text if tokens.peek().kind == "tag" else ""
        if tag:
            node = tagged.setdefault(tag, node)
        if node == len(labels):
            labels.append(UNLABELLED)
            children.append({})
        if unclosed:
            if attribute in children[unclosed[-1]]:
                raise NotationError(line, f"one node has the attribute {attribute} twice.")
            children[unclosed[-1]][attribute] = node
        if tag and not tokens.skip("="):
            undefined.setdefault(tag, line)
            continue
        if tag in defined:
            raise NotationError(line, f"[{tag}] is defined twice.")
        if tag:
            defined.add(tag)
        if tokens.skip("("):
            unclosed.append(node)
        if not tokens.skip("_"):
            labels[node] = tokens.take("symbol", "a label, or _ for none").text
    for tag, line in undefined.items():
        if tag not in defined:
            raise NotationError(line, f"[{tag}] is never defined; at one place, write [{tag}]=….")
    if has_cycle(0, children):
        raise NotationError(first_line, "this is no dag: it has a cycle, with a node below itself.")
    return canonical(labels, children)[0]
