"""A formula's syntax tree as LaTeX, in the order in which it was written."""

import ast
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

_SUM, _PRODUCT, _FRACTION, _POWER, _ATOM = range(5)
_TRIGONOMETRIC = {"sin": r"\sin", "cos": r"\cos", "tan": r"\tan", "cot": r"\cot"}
_FUNCTIONS = _TRIGONOMETRIC | {
    "atan": r"\arctan",
    "log": r"\ln",
    "log10": r"\log_{10}",
    "exp": r"\exp",
    "minimum": r"\min",
    "maximum": r"\max",
}


@dataclass(frozen=True)
class Writer:
    """`leaf` gives the text of a name: its symbol or its number. `times` stands between factors."""

    leaf: Callable[[str], str]
    times: str

    def write(self, node: ast.expr, angle: bool = False) -> str:
        return self._write(node, angle)[0]

    def _bracketed(self, node: ast.expr, below: int, angle: bool = False) -> str:
        text, rank = self._write(node, angle)
        return rf"\left({text}\right)" if rank < below else text

    def _write(self, node: ast.expr, angle: bool) -> tuple[str, int]:
        match node:
            case ast.Constant(value=int() | float() as number):
                return (rf"{number:g}^{{\circ}}", _POWER) if angle else (f"{number:g}", _ATOM)
            case ast.Name(id="pi"):
                return r"\pi", _ATOM
            case ast.Name(id=name):
                text = self.leaf(name)
                return text, _SUM if text.startswith("-") else _POWER if "^" in text or r"\;" in text else _ATOM
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return "-" + self._bracketed(operand, _PRODUCT, angle), _SUM
            case ast.BinOp(left=left, op=ast.Add() | ast.Sub() as operator, right=right):
                sign = "+" if isinstance(operator, ast.Add) else "-"
                return f"{self.write(left, angle)} {sign} {self._bracketed(right, _PRODUCT, angle)}", _SUM
            case ast.BinOp(left=left, op=ast.Mult(), right=right):
                second = self._bracketed(right, _PRODUCT)
                between = r" \times " if second[0].isdigit() else self.times
                return self._bracketed(left, _PRODUCT) + between + second, _PRODUCT
            case ast.BinOp(left=left, op=ast.Div(), right=right):
                return rf"\frac{{{self.write(left)}}}{{{self.write(right)}}}", _FRACTION
            case ast.BinOp(left=ast.Call(func=ast.Name(id=name), args=[inner]), op=ast.Pow(), right=right) if (
                name in _TRIGONOMETRIC
            ):
                return rf"{_FUNCTIONS[name]}^{{{self.write(right)}}}\left({self.write(inner, True)}\right)", _POWER
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                return f"{self._bracketed(left, _ATOM)}^{{{self.write(right)}}}", _POWER
            case ast.Call(func=ast.Name(id="sqrt"), args=[inner]):
                return rf"\sqrt{{{self.write(inner)}}}", _POWER
            case ast.Call(func=ast.Name(id="absolute"), args=[inner]):
                return rf"\left|{self.write(inner)}\right|", _ATOM
            case ast.Call(func=ast.Name(id=name), args=arguments) if name in _FUNCTIONS:
                in_degrees = name in _TRIGONOMETRIC or (angle and name in ("minimum", "maximum"))
                inside = r",\;\;".join(self.write(argument, in_degrees) for argument in arguments)
                return rf"{_FUNCTIONS[name]}\left({inside}\right)", _POWER
        raise TypeError(f"a formula cannot hold {ast.unparse(node)}")


def simplified(node: ast.expr, known: Mapping[str, float]) -> ast.expr:
    """The tree without the terms that vanish. `known` has 0 for no load, 1 for no factor and infinity for no cap."""

    def visit(node: ast.expr) -> ast.expr:
        match node:
            case ast.Name(id=name) if name in known:
                return ast.Constant(known[name])
            case ast.UnaryOp(op=operator, operand=operand):
                inner = visit(operand)
                return inner if is_constant(inner, 0) else ast.UnaryOp(operator, inner)
            case ast.BinOp(left=left, op=operator, right=right):
                return _combined(visit(left), operator, visit(right))
            case ast.Call(func=ast.Name(id=name) as function, args=arguments):
                inside = [visit(argument) for argument in arguments]
                if name == "minimum" and is_constant(inside[1], math.inf):
                    return inside[0]
                if all(is_constant(argument, 0) for argument in inside):
                    if name == "cos":
                        return ast.Constant(1)
                    if name in ("sin", "tan", "atan", "sqrt", "absolute", "minimum", "maximum"):
                        return ast.Constant(0)
                return ast.Call(function, inside, [])
        return node

    return visit(node)


def is_constant(node: ast.expr, value: float) -> bool:
    return isinstance(node, ast.Constant) and node.value == value


def _combined(left: ast.expr, operator: ast.operator, right: ast.expr) -> ast.expr:
    match operator:
        case ast.Add() | ast.Sub() if is_constant(right, 0):
            return left
        case ast.Add() if is_constant(left, 0):
            return right
        case ast.Sub() if is_constant(left, 0):
            return ast.UnaryOp(ast.USub(), right)
        case ast.Mult() if is_constant(left, 0) or is_constant(right, 1):
            return left
        case ast.Mult() if is_constant(right, 0) or is_constant(left, 1):
            return right
        case ast.Div() if is_constant(left, 0) or is_constant(right, 1):
            return left
        case ast.Pow() if is_constant(left, 0) or is_constant(left, 1):
            return left
    return ast.BinOp(left, operator, right)
