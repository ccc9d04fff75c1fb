"""Read a grammar.

>>> grammar = read_grammar("S -> A A  <1 1> = <2 1>\\nA -> a | b")
>>> print(*grammar.rules, sep="; ")
S → A A  <1 1> = <2 1>; A → a; A → b
"""

from itertools import pairwise

from explorer.errors import ExplorerError
from explorer.papers.fields.model.derivation import Derivation
from explorer.papers.fields.model.grammar import MAX_STEPS, STEPS, Grammar, Path, Rule
from explorer.papers.fields.model.symbols import (
    MistakeError,
    Piece,
    Pieces,
    directive,
    lines_of_pieces,
    reading,
)

MAX_RULES = 2000
_LONGEST_RULE = 400
"""In symbols and signs."""


def read_grammar(text: str, name: str = "The grammar") -> Grammar:
    with reading(text, name):
        settings: dict[str, tuple[str, int]] = {}
        statements: list[list[Piece]] = []
        for line in lines_of_pieces(text):
            if line[0].kind == "%":
                setting, value = directive(line, "grammar", ("start", "steps"))
                settings[setting] = value, line[0].line
            elif line[0].kind in ("|", "<") and statements:
                statements[-1] += line
            else:
                statements.append(line)
        lines: dict[Rule, int] = {}
        for statement in statements:
            _read_rules(Pieces(statement), lines)
        if not lines:
            raise ExplorerError(f"{name} has no rules, so its language is empty. Try: S -> a")
        start, at = settings.get("start", (next(iter(lines)).lhs, 0))
        if all(rule.lhs != start for rule in lines):
            raise MistakeError(at, f"the start label {start} has no rule, so the language is empty")
        steps, at = settings.get("steps", (str(STEPS), 0))
        if steps not in map(str, range(1, MAX_STEPS + 1)):
            raise MistakeError(at, f"%steps takes a whole number from 1 to {MAX_STEPS}")
        return Grammar(list(lines), start, int(steps))


def _read_rules(pieces: Pieces, lines: dict[Rule, int]) -> None:
    """Add a label's alternatives, each with its line."""
    if pieces.peek().text.rstrip(".").isdigit() and pieces.peek(2).kind == "->":
        pieces.skip("symbol")  # a rule's number, as in the paper
    lhs = pieces.take("symbol", "a label to begin a rule").text
    line = pieces.take("->", f"-> after {lhs}").line
    while True:
        rule = _read_rule(lhs, pieces, line)
        _check(rule, line)
        if rule in lines:
            raise MistakeError(line, f"this rule is already on line {lines[rule]}")
        if len(lines) == MAX_RULES:
            raise MistakeError(line, f"a grammar may have at most {MAX_RULES:,} rules")
        lines[rule] = line
        if pieces.peek().kind == "end":
            return
        line = pieces.take("|", "an equation, | or the end of the line").line


def _read_rule(lhs: str, pieces: Pieces, line: int) -> Rule:
    children: dict[str, str] = {}
    while pieces.peek().kind == "symbol":
        attribute = pieces.attribute(len(children) + 1)
        if attribute in children:
            raise MistakeError(line, f"two children have the attribute {attribute}")
        children[attribute] = pieces.take("symbol", f"a label after {attribute}:").text
    if not children and pieces.peek().kind != "<":
        pieces.take("ε", "a child, or ε for none")
    equations: list[tuple[Path, Path]] = []
    values = []
    while pieces.peek().kind == "<":
        paths = [_read_path(pieces)]
        pieces.take("=", "= after a path")
        while True:
            if pieces.peek().kind != "<":
                values.append((paths[0], pieces.take("symbol", "a path or a label after =").text))
                break
            paths.append(_read_path(pieces))
            if not pieces.skip("="):
                break
        equations += pairwise(paths)
    return Rule(lhs, tuple(children.items()), tuple(equations), tuple(values))


def _read_path(pieces: Pieces) -> Path:
    pieces.skip("<")
    path = []
    while not pieces.skip(">"):
        path.append(pieces.take("symbol", "an attribute, or > to close the path").text)
    return tuple(path)


def _check(rule: Rule, line: int) -> None:
    """A rule that fails with nothing around it fails everywhere."""
    if sum(map(len, rule.paths)) > _LONGEST_RULE:
        raise MistakeError(line, f"a rule may name at most {_LONGEST_RULE} attributes")
    if failure := Derivation(Grammar([rule], rule.lhs)).after(0).failure:
        raise MistakeError(line, f"this rule can never apply: its equations {failure.cause}")
