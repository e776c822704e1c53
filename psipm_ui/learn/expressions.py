"""Evaluate the expressions in lesson files with a small interpreter, so no code is executed."""

import ast
import math
import operator
import re
from collections.abc import Callable
from typing import Any

from psipm_core import InputError
from psipm_core.formatting import format_number

Facts = Callable[[list[str]], Any]  # given a dotted name in its parts
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: lambda a, b: a / b if b else math.nan,
    ast.USub: operator.neg,
    ast.Not: operator.not_,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.And: all,
    ast.Or: any,
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "abs": abs,
    "near": lambda a, b: math.isclose(a, b, rel_tol=1e-6, abs_tol=1e-6),
}


def evaluate(text: str, facts: Facts) -> Any:
    """
    >>> evaluate("near(2 * before.cost, cost) and 1 < cost < 9", lambda name: 6 / len(name))
    True
    """
    try:
        return _value(ast.parse(text.strip(), mode="eval").body, facts)
    except (SyntaxError, KeyError, TypeError):
        raise InputError(f"{text!r} is not an expression that a lesson can use.") from None


def fill_in(template: str, facts: Facts) -> str:
    """Put the value of each `{{ expression }}` in its place."""
    return re.sub(
        r"\{\{(.+?)\}\}", lambda found: _format_value(evaluate(found[1], facts)), template
    )


def _format_value(value: Any) -> str:
    if isinstance(value, float):
        if 1e4 <= abs(value) < 1e7:
            return f"{float(format_number(value)):,.0f}"
        return "unknown" if math.isnan(value) else format_number(value, 4 if abs(value) >= 1 else 3)
    return f"{value:,}" if isinstance(value, int) else str(value)


def _value(node: ast.expr, facts: Facts) -> Any:
    match node:
        case ast.Constant(value=int() | float() | str() as constant):
            return constant
        case ast.Name() | ast.Attribute():
            return facts(ast.unparse(node).split("."))
        case ast.UnaryOp(op, operand):
            return _OPERATORS[type(op)](_value(operand, facts))
        case ast.BinOp(left, op, right):
            a, b = _value(left, facts), _value(right, facts)
            result = _OPERATORS[type(op)](a + 0, b + 0)
            # The difference of two equal costs is rounding error, so show it as 0.
            return 0.0 if isinstance(op, ast.Sub) and math.isclose(a, b, rel_tol=1e-8) else result
        case ast.BoolOp(op, values):
            return _OPERATORS[type(op)]([_value(each, facts) for each in values])
        case ast.Compare(left, ops, rest):
            terms = [_value(each, facts) for each in (left, *rest)]
            return all(_OPERATORS[type(op)](*terms[i : i + 2]) for i, op in enumerate(ops))
        case ast.Call(ast.Name(name), arguments, []):
            return _FUNCTIONS[name](*(_value(each, facts) for each in arguments))
    raise SyntaxError
