"""A formula: a NumPy function that carries the name of its result and its source."""

import ast
import inspect
import math
import textwrap
from collections.abc import Callable
from functools import cache, cached_property
from importlib import import_module

from mse_rel.formula.functions import Value


class Formula:
    """Wraps a function whose body is one `return`, and whose arguments are named from the table of quantities."""

    def __init__(self, name: str, source: str, function: Callable[..., Value], verified: bool = True) -> None:
        self.name = name
        self.source = source if verified else f"{source} (unverified)"
        self.function = function
        self.arguments = function.__code__.co_varnames[: function.__code__.co_argcount]

    def __call__(self, *arguments: Value, **named: Value) -> Value:
        return self.function(*arguments, **named)

    def __reduce__(self) -> tuple[Value, ...]:
        """By reference: a copy of the function would have no source text to print from."""
        return _found_again, (self.name, self.source, self.function.__module__, self.function.__name__)

    def evaluate(self, values: list[Value]) -> Value:
        return self.function(*values)

    @cached_property
    def tree(self) -> ast.expr:
        definition = ast.parse(textwrap.dedent(inspect.getsource(self.function))).body[0]
        assert isinstance(definition, ast.FunctionDef)
        body = definition.body[1:] if ast.get_docstring(definition) else definition.body
        if len(body) != 1 or not isinstance(body[0], ast.Return) or body[0].value is None:
            raise TypeError(f"the body of the formula {definition.name} must be a single return statement")
        return body[0].value


@cache
def _found_again(name: str, source: str, module: str, function: str) -> Formula:
    found = getattr(import_module(module), function)
    return Formula(name, source, getattr(found, "function", found))


def formula(name: str, source: str, verified: bool = True) -> Callable[[Callable[..., Value]], Formula]:
    return lambda function: Formula(name, source, function, verified)


Term = tuple[int, tuple[str, ...]]


class _SumOfProducts(Formula):
    def __init__(self, name: str, source: str, terms: tuple[Term, ...]) -> None:
        self.name, self.source, self.terms = name, source, terms
        self.arguments = tuple(dict.fromkeys(factor for _, factors in terms for factor in factors))

    def __reduce__(self) -> tuple[Value, ...]:
        return sum_of_products, (self.name, self.source, self.terms)

    def evaluate(self, values: list[Value]) -> Value:
        known = dict(zip(self.arguments, values, strict=True))
        return sum((math.prod((known[name] for name in factors), start=sign) for sign, factors in self.terms), 0.0)

    @cached_property
    def tree(self) -> ast.expr:
        total: ast.expr = ast.Constant(0)
        for position, (sign, factors) in enumerate(self.terms):
            product: ast.expr = ast.Name(factors[0])
            for name in factors[1:]:
                product = ast.BinOp(product, ast.Mult(), ast.Name(name))
            if position:
                total = ast.BinOp(total, ast.Add() if sign > 0 else ast.Sub(), product)
            else:
                total = product if sign > 0 else ast.UnaryOp(ast.USub(), product)
        return total


@cache
def sum_of_products(name: str, source: str, terms: tuple[Term, ...]) -> Formula:
    """A formula whose terms depend on the wall, such as the sum of the forces on a free body."""
    return _SumOfProducts(name, source, terms)
