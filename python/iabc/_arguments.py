"""Holds each argument to its type hint, so that a wrong one gets one sentence with its name."""

import functools
import inspect
import operator
import os
import reprlib
from collections.abc import Callable, Collection, Container, Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from numbers import Real
from pathlib import PurePath
from types import NoneType, UnionType
from typing import Any, NamedTuple, TypeVar, Union, cast, get_args, get_origin

import numpy as np

from ._errors import InputError

_Function = TypeVar("_Function", bound=Callable[..., Any])


class _Kind(NamedTuple):
    words: str
    fits: Callable[[Any], bool]


def is_whole(value: Any) -> bool:
    try:
        operator.index(value)
    except TypeError:
        return False
    return True


def is_number(value: Any) -> bool:
    is_scalar_array = getattr(value, "shape", None) == () and np.asarray(value).dtype.kind in "biuf"
    is_too_large = isinstance(value, int) and abs(value) > 1e308
    return is_scalar_array or (isinstance(value, Real | Decimal) and not is_too_large)


def _is_range(value: Any) -> bool:
    return isinstance(value, Collection) and np.iterable(value) and [*map(is_number, value)] == [True, True]


_KINDS: dict[Any, _Kind] = {
    int: _Kind("a whole number", is_whole),
    float: _Kind("a number", is_number),
    bool: _Kind("True or False", is_number),
    str: _Kind("text", lambda value: isinstance(value, str | bytes)),
    os.PathLike: _Kind("a path", lambda value: isinstance(value, os.PathLike)),
    datetime: _Kind("a datetime", lambda value: isinstance(value, datetime)),
    tuple: _Kind("a pair of numbers", _is_range),
    Callable: _Kind("a function", callable),
    Iterable: _Kind("a list", np.iterable),
    Mapping: _Kind("a dictionary", lambda value: isinstance(value, Mapping)),
}


def _kinds_of(hint: Any) -> list[_Kind]:
    """Empty if the function must see to it."""
    hints = get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)
    kinds = [_KINDS.get(get_origin(each) or each) for each in hints if each is not NoneType]
    return [] if None in kinds else cast(list[_Kind], kinds)


def shown(value: Any) -> str:
    """Short, and on one line."""
    return (
        "an array"
        if getattr(value, "ndim", 0) > 0
        else repr(value)
        if isinstance(value, str)
        else " ".join(reprlib.repr(value).split())
    )


def _check(name: str, value: Any, kinds: list[_Kind]) -> None:
    if name == "lose" and is_number(value) and 0 < value < 1:
        raise TypeError(
            f"lose= must be a whole number of nodes; for a share of messages, simulate with loss={value}"
        )
    if not any(kind.fits(value) for kind in kinds):
        words = (
            "a path"
            if kinds[-1] is _KINDS[os.PathLike] and len(kinds) == 2
            else " or ".join(kind.words for kind in kinds)
        )
        raise TypeError(f"{name}= must be {words}, not {shown(value)}")


def _require_unicode(name: str, value: Any) -> None:
    try:
        str(value).encode()
    except UnicodeEncodeError:
        raise InputError(f"{name}= is not valid Unicode") from None


def checked(function: _Function, keywords: Mapping[str, inspect.Parameter] | None = None) -> _Function:
    """`keywords` take the place of the function's `**options`."""
    signature = inspect.signature(function)
    own = {name: each for name, each in signature.parameters.items() if each.kind != each.VAR_KEYWORD}
    parameters = own | dict(keywords or {})
    kinds = {name: _kinds_of(each.annotation) for name, each in parameters.items()}
    in_order = [name for name, each in own.items() if each.kind != each.KEYWORD_ONLY]
    # A switch has always taken None for False.
    nullable = {
        name
        for name, each in parameters.items()
        if each.annotation is bool or NoneType in get_args(each.annotation) or name not in own
    }

    @functools.wraps(function)
    def call(*arguments: Any, **given: Any) -> Any:
        for name, value in (*zip(in_order, arguments, strict=False), *given.items()):
            if name not in kinds:
                raise TypeError(f"{function.__name__}() got an unexpected keyword argument {name!r}")
            if kinds[name] and not (value is None and name in nullable):
                _check(name, value, kinds[name])
            if isinstance(value, str | PurePath):
                _require_unicode(name, value)
        return function(*arguments, **given)

    vars(call)["__signature__"] = signature.replace(parameters=list(parameters.values()))
    return cast(_Function, call)


def takes(group: type, *, unset: Container[str] = ()) -> Callable[[_Function], _Function]:
    """Makes the group's keywords the function's own, for `help`, completion, and the refusal of others.

    For those that are `unset`, leaving them out differs from any value.
    """
    keywords = {
        name: inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, annotation=kind, default=None if name in unset else default
        )
        for name, (kind, default) in ((name, get_args(hint)) for name, hint in group.__annotations__.items())
    }
    return lambda function: checked(function, keywords)


def numbers(name: str, value: Any) -> list[float]:
    """One number, or one for each coordinate."""
    try:
        return list(np.asarray(value, dtype=float).ravel().tolist())
    except (TypeError, ValueError, OverflowError):
        raise TypeError(f"{name}= must be a number or a list of numbers, not {shown(value)}") from None
