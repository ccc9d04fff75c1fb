"""W-grammars as text: `$ADJ` is a variable, `Noun` a nonterminal and `'ball'` a terminal."""

import re
from collections.abc import Iterator, Sequence

from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model.grammar import Nonterminal, Rule, RuleError, Symbol, WGrammar
from explorer.papers.wgrammars.model.syntax import Written, read_piece, read_rules, statements
from explorer.parsing.pcfg.syntax import NotationError, Piece

VERSION = 1
_EMPTY, _SHARED, _EXCERPT = "empty-pseudo-rules", "shared-names", "missing-rules"
_ALLOWANCES = (_EMPTY, _SHARED, _EXCERPT)


def write_grammar(grammar: WGrammar) -> str:
    """The text that `read_grammar` turns back into an equal grammar."""
    has_shared = any(_clashes(grammar.rules))
    needs = {_EMPTY: grammar.allows_empty, _SHARED: has_shared, _EXCERPT: grammar.is_excerpt}
    lines = [f"%w-grammar {VERSION}", f"%start {grammar.start}"]
    lines += [f"%allow {name}" for name, is_needed in needs.items() if is_needed]
    level = None
    for rule in grammar.rules:
        if level is not (level := type(rule.lhs)):
            lines.append("")
        lines.append(f"{rule} [{float(rule.probability)!r}]")
    return "\n".join(lines) + "\n"


def read_grammar(text: str, file: str = "grammar") -> WGrammar:
    r"""The grammar of a text, with its constraints checked. `file` names it in errors.

    >>> grammar = read_grammar("S -> $X \n $X -> 'a' $X [1/4] | ε [0.75]")
    >>> [(str(rule), rule.probability) for rule in grammar.meta_rules]
    [("$X -> 'a' $X", 0.25), ('$X -> ε', 0.75)]
    """
    try:
        return _read(re.split(r"\r\n?|\n", text.removeprefix("\ufeff")))
    except NotationError as error:
        raise ExplorerError(f"{file}, {error}") from None


def _read(lines: Sequence[str]) -> WGrammar:
    start: Piece | None = None
    allowed: set[str] = set()
    written: list[Written] = []
    for statement in statements(lines):
        first, *rest = statement
        if first.kind != "directive":
            written += read_rules(statement)
        elif first.text == "%start" and len(rest) == 1 and rest[0].kind == "nonterminal":
            if start:
                raise NotationError(first.line, f"line {start.line} names the start already.")
            start = rest[0]
        elif first.text == "%allow" and rest and all(p.text in _ALLOWANCES for p in rest):
            allowed.update(piece.text for piece in rest)
        else:
            _check_version(first, rest)
    rules = tuple(one.rule for one in written)
    for index, symbol, earlier, other in () if _SHARED in allowed else _clashes(rules):
        cause = (
            f"{symbol.name} is in two alphabets: it is a {type(symbol).__name__.lower()} here, and "
            f"a {type(other).__name__.lower()} on line {written[earlier].line}. Rename one, or add "
            f"the line “%allow {_SHARED}”."
        )
        raise NotationError(written[index].line, cause)
    _check_stated(written)
    try:
        return WGrammar(_start(start, rules), rules, _EMPTY in allowed, _EXCERPT in allowed)
    except RuleError as error:
        raise NotationError(written[error.index].line, error.cause) from None
    except ExplorerError:
        assert start  # any other start symbol has a rule
        raise NotationError(start.line, f"the start symbol {start.text} has no rule.") from None


def _start(named: Piece | None, rules: Sequence[Rule]) -> Nonterminal:
    for symbol in [read_piece(named)] if named else [rule.lhs for rule in rules]:
        if isinstance(symbol, Nonterminal):
            return symbol
    raise NotationError(1, "there is no pseudo-rule to start from. One looks like S -> $ADJ Noun.")


def _check_version(directive: Piece, rest: Sequence[Piece]) -> None:
    stated = " ".join(piece.text for piece in rest)
    if directive.text != "%w-grammar" or not re.fullmatch("[1-9][0-9]{0,8}", stated):
        cause = (
            f"a directive is “%w-grammar {VERSION}”, “%start” with one nonterminal, or “%allow” "
            f"with {', '.join(_ALLOWANCES[:-1])} or {_ALLOWANCES[-1]}."
        )
        raise NotationError(directive.line, cause)
    if int(stated) > VERSION:
        cause = f"this grammar's format is version {stated}, and this program reads up to {VERSION}"
        raise NotationError(directive.line, f"{cause}. Update Treebank Explorer.")


def _check_stated(written: Sequence[Written]) -> None:
    """Only a symbol's sole rule may leave out its probability."""
    first: dict[Symbol, Written] = {}
    for one in written:
        if (other := first.setdefault(one.rule.lhs, one)) is not one:
            for rule, line, has_probability in (other, one):
                if not has_probability:
                    cause = f"{rule} has no probability, and {rule.lhs} has other rules."
                    raise NotationError(line, f"{cause} Add one, as in [0.5].")


def _clashes(rules: Sequence[Rule]) -> Iterator[tuple[int, Symbol, int, Symbol]]:
    """Each use of a name that another alphabet had first: both rules' positions and symbols."""
    first: dict[str, tuple[int, Symbol]] = {}
    for index, rule in enumerate(rules):
        for symbol in (rule.lhs, *rule.body):
            earlier, other = first.setdefault(symbol.name, (index, symbol))
            if other != symbol:
                yield index, symbol, earlier, other
