"""Click commands from annotated functions."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Any, get_args, get_origin

import click


@dataclass(frozen=True)
class Argument:
    metavar: str
    help: str = ""


class Option:
    """With no flags, the parameter's name gives one."""

    def __init__(self, *flags: str, metavar: str | None = None, help: str, min: int | None = None):
        self.flags, self.metavar, self.help, self.min = flags, metavar, help, min


def command(name: str, function: Callable[..., Any], callback: Callable[..., Any]) -> click.Command:
    parameters: list[click.Parameter] = []
    text = inspect.getdoc(function) or ""
    for each in inspect.signature(function).parameters.values():
        kind, mark = get_args(each.annotation)
        if isinstance(mark, Argument):
            parameters.append(click.Argument([each.name], metavar=mark.metavar))
            text += f"\n\n{mark.metavar}: {mark.help}" * bool(mark.help)
        else:
            parameters.append(_option(each, kind, mark))
    return click.Command(name, callback=callback, params=parameters, help=text)


def _option(each: inspect.Parameter, kind: Any, mark: Option) -> Any:
    if isinstance(kind, UnionType):
        (kind,) = set(get_args(kind)) - {NoneType}
    required = each.default is each.empty
    settings: dict[str, Any] = {"required": True} if required else {"default": each.default}
    if kind is bool:
        settings["is_flag"] = True
    elif get_origin(kind) is list:
        settings |= {"multiple": True, "default": ()}
    else:
        settings["type"] = kind if mark.min is None else click.IntRange(mark.min)
        settings["show_default"] = not required and each.default is not None
    flags = mark.flags or [f"--{each.name.replace('_', '-')}"]
    return click.Option([*flags, each.name], metavar=mark.metavar, help=mark.help, **settings)
