"""The expressions in a lesson: arithmetic, comparisons and named quantities.

Python's parser builds the tree. Only the nodes listed here are let through, and nothing is ever executed.
"""

import ast
import difflib
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, listed, quoted
from .fields import LessonError, blaming

# By variant, and under "" for a name that stands alone: each name and its numbers of arguments, if any.
Vocabulary = Mapping[str, Mapping[str, range | None]]
LookUp = Callable[[str, str, Sequence[Any]], Any]  # variant, name, arguments

_LONGEST = 400  # characters; it also bounds the depth of the tree
_DEEPEST = 30
FUNCTIONS: dict[str, tuple[Callable[..., Any], range]] = {
    "abs": (abs, range(1, 2)),
    "round": (round, range(1, 3)),
    "sqrt": (math.sqrt, range(1, 2)),
    "log": (math.log, range(1, 2)),
    "exp": (math.exp, range(1, 2)),
    "min": (min, range(2, 21)),
    "max": (max, range(2, 21)),
    "count": (len, range(1, 2)),
}
_ARITHMETIC: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_COMPARISONS: dict[type, Callable[[Any, Any], bool]] = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.In: lambda name, names: name in names,
    ast.NotIn: lambda name, names: name not in names,
}


@dataclass(frozen=True, eq=False)
class Expression:
    source: str
    place: str
    tree: ast.expr

    @classmethod
    def read(cls, source: str, place: str, vocabulary: Vocabulary) -> "Expression":
        source = " ".join(source.split())
        if len(source) > _LONGEST:
            raise LessonError(place, f"An expression may have at most {_LONGEST} characters.")
        try:
            tree = ast.parse(source, mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise LessonError(place, f"{quoted(source, 80)} is not a complete expression.") from None
        with blaming(place):
            _check(tree, vocabulary, 0)
        return cls(source, place, tree)

    def value(self, look_up: LookUp) -> Any:
        try:
            return _value(self.tree, look_up)
        except LessonError:
            raise
        except (ValueError, TypeError, ArithmeticError) as error:
            raise LessonError(self.place, f"{quoted(self.source, 80)} has no value here: {error}") from None

    def holds(self, look_up: LookUp) -> bool:
        value = self.value(look_up)
        if not isinstance(value, bool):
            raise LessonError(self.place, f"{quoted(self.source, 80)} must be a condition, such as size > 1.")
        return value


def _named(node: ast.expr) -> tuple[str, str]:
    match node:
        case ast.Name(name):
            return "", name
        case ast.Attribute(ast.Name(variant), name):
            return variant, name
    raise InputError(
        f"{quoted(ast.unparse(node))} is not allowed. Use numbers, quantities, + - * / **, comparisons, "
        "and, or, not."
    )


def _check(node: ast.expr, vocabulary: Vocabulary, depth: int) -> None:
    parts: Sequence[ast.expr] = ()
    if depth > _DEEPEST:
        raise InputError("The expression is nested too deeply.")
    match node:
        case ast.Constant(int(number)) if number >= 2**63:
            raise InputError("A whole number is too large. It may have at most 18 digits.")
        case ast.Constant(int() | float() | str()):
            pass
        case ast.BinOp(left, op, right) if type(op) in _ARITHMETIC:
            parts = left, right
        case ast.UnaryOp(ast.USub() | ast.Not(), operand):
            parts = (operand,)
        case ast.BoolOp(_, values):
            parts = values
        case ast.Compare(left, ops, others) if all(type(op) in _COMPARISONS for op in ops):
            parts = left, *others
        case ast.Call(function, parts, []):
            _check_name(*_named(function), len(parts), vocabulary)
        case _:
            _check_name(*_named(node), None, vocabulary)
    for part in parts:
        _check(part, vocabulary, depth + 1)


def _check_name(variant: str, name: str, given: int | None, vocabulary: Vocabulary) -> None:
    if variant not in vocabulary:
        variants = listed(filter(None, vocabulary)) or "none"
        raise InputError(f"{quoted(variant)} is not a variant. This step has {variants}.")
    known = dict(vocabulary[variant])
    if not variant:
        known |= {key: counts for key, (_, counts) in FUNCTIONS.items()}
    if name not in known:
        if owners := [owner for owner, names in vocabulary.items() if name in names]:
            raise InputError(f"Say which variant's {name} is meant, as in {owners[0]}.{name}.")
        hint = "".join(f" Did you mean {near}?" for near in difflib.get_close_matches(name, known, 1))
        raise InputError(f"{quoted(name)} is not a quantity, or a setting of this scenario.{hint}")
    counts = known[name]
    if counts is None and given is not None:
        raise InputError(f"{name} takes no brackets.")
    if counts is not None and given not in counts:
        wanted = f"{counts[0]}" if len(counts) == 1 else f"{counts[0]} to {counts[-1]}"
        raise InputError(f"{name} needs brackets with {wanted} in them, as in pip('x1') or max(n, p).")


def _value(node: ast.expr, look_up: LookUp) -> Any:
    match node:
        case ast.Constant(value):
            return value
        case ast.BinOp(left, op, right):
            return _ARITHMETIC[type(op)](float(_value(left, look_up)), float(_value(right, look_up)))
        case ast.UnaryOp(op, operand):
            inner = _value(operand, look_up)
            return not inner if isinstance(op, ast.Not) else -inner
        case ast.BoolOp(op, values):
            return (all if isinstance(op, ast.And) else any)(_value(part, look_up) for part in values)
        case ast.Compare(left, ops, others):
            sides = [_value(part, look_up) for part in (left, *others)]
            return all(_COMPARISONS[type(op)](*sides[at : at + 2]) for at, op in enumerate(ops))
        case ast.Call(function, parts):
            (variant, name), arguments = _named(function), [_value(part, look_up) for part in parts]
            if not variant and name in FUNCTIONS:
                return FUNCTIONS[name][0](*arguments)
            return look_up(variant, name, arguments)
    return look_up(*_named(node), ())
