"""A flow's rate, written once as arithmetic, and used both to compute and to typeset."""

import ast
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from analytics.messages import InputError

_FUNCTIONS = {"exp": np.exp, "sin": np.sin, "cos": np.cos}
_SIGNS = {ast.Add: " + ", ast.Sub: " - ", ast.Mult: r"\,"}
_ALLOWED = (
    *(ast.Expression, ast.BinOp, ast.UnaryOp, ast.Call, ast.Name, ast.Constant, ast.Load),
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.USub),
)


def compile_rates(rates: Sequence[str], names: Sequence[str]) -> Callable[..., tuple[Any, ...]]:
    """One function of `names`, in that order, that gives every rate."""
    bodies = [ast.unparse(_parse(rate, names)) for rate in rates]
    source = f"lambda {', '.join(names)}: ({', '.join(bodies)},)"
    return eval(source, {"__builtins__": {}, **_FUNCTIONS})


def to_latex(rate: str, symbols: Mapping[str, str]) -> str:
    """A rate as a term of an equation."""
    return _factor(_parse(rate, list(symbols)), symbols)


def _parse(rate: str, names: Sequence[str]) -> ast.expr:
    try:
        tree = ast.parse(rate, mode="eval")
    except SyntaxError:
        tree = None
    if tree is None or not all(_is_arithmetic(node, names) for node in ast.walk(tree)):
        raise InputError(
            'The rate "{rate}" must be arithmetic on numbers and on: {names}.',
            rate=rate,
            names=", ".join([*names, *_FUNCTIONS]),
        )
    return tree.body


def _is_arithmetic(node: ast.AST, names: Sequence[str]) -> bool:
    match node:
        case ast.Name(name):
            return name in names or name in _FUNCTIONS
        case ast.Constant(value):
            return isinstance(value, int | float)
        case ast.Call(function, arguments):
            return getattr(function, "id", "") in _FUNCTIONS and len(arguments) == 1
    return isinstance(node, _ALLOWED)


def _latex(node: ast.expr, symbols: Mapping[str, str]) -> str:
    match node:
        case ast.Name(name):
            return symbols[name]
        case ast.BinOp(left, ast.Div(), right):
            return rf"\frac{{{_latex(left, symbols)}}}{{{_latex(right, symbols)}}}"
        case ast.BinOp(left, ast.Pow(), right):
            return rf"\left({_latex(left, symbols)}\right)^{{{_latex(right, symbols)}}}"
        case ast.BinOp(left, sign, right):
            write = _factor if isinstance(sign, ast.Mult) else _latex
            return write(left, symbols) + _SIGNS[type(sign)] + _factor(right, symbols)
        case ast.UnaryOp(_, operand):
            return "-" + _factor(operand, symbols)
        case ast.Call(function, [argument]):
            return rf"\{ast.unparse(function)}\left({_latex(argument, symbols)}\right)"
    return ast.unparse(node)


def _factor(node: ast.expr, symbols: Mapping[str, str]) -> str:
    is_sum = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)
    text = _latex(node, symbols)
    return rf"\left({text}\right)" if is_sum or isinstance(node, ast.UnaryOp) else text
