"""Arithmetic on named parameters, such as `2 * (l1 + l2)`. The text is parsed and never executed."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from functools import lru_cache

MAX_LENGTH = 400
_MEND = "Use only numbers, parameters, brackets and + - * / ^."
_OPERATIONS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}
# Put before each name, so that words Python reserves, such as `lambda`, can be parameters.
_NAME_MARK = "p_"


def evaluate(expression: float | str, parameters: Mapping[str, float]) -> float:
    """The finite value of an expression. A ValueError gives the cause and the mend."""
    if not isinstance(expression, str):
        return float(expression)
    try:
        value = _value_of(_parsed(expression), parameters)
    except (SyntaxError, RecursionError):
        raise ValueError(f"`{expression[:60]}` is not arithmetic on the parameters. {_MEND}") from None
    except KeyError as unknown:
        mend = f"Those given are {', '.join(parameters)}." if parameters else "Add it under `parameters`."
        raise ValueError(f"`{unknown.args[0]}` is not a parameter. {mend}") from None
    except (ArithmeticError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"`{expression[:60]}` has no finite value. Look for a division by zero.")
    return value


@lru_cache(maxsize=4096)
def _parsed(expression: str) -> ast.expr:
    if len(expression) > MAX_LENGTH or re.search(r"[#\0]", expression):
        raise SyntaxError
    marked = re.sub(r"(?<![\w.])(?=[^\W\d])", _NAME_MARK, " ".join(expression.split()))
    return ast.parse(marked.replace("^", "**"), mode="eval").body


def _value_of(node: ast.expr, parameters: Mapping[str, float]) -> float:
    match node:
        case ast.Constant(value=int(number) | float(number)):
            return float(number)
        case ast.Name(id=name):
            return parameters[name.removeprefix(_NAME_MARK)]
        case ast.UnaryOp(op=sign, operand=operand) if type(sign) in _OPERATIONS:
            return _OPERATIONS[type(sign)](_value_of(operand, parameters))
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATIONS:
            return _OPERATIONS[type(sign)](_value_of(left, parameters), _value_of(right, parameters))
    raise SyntaxError
