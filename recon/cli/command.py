"""Where typer's defaults do not serve: help says what to type and names no Python type, and no failure exits with 1."""

from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup, TyperOption


def _in_plain_words(parameters: list[Any]) -> list[Any]:
    for parameter in parameters:
        if isinstance(parameter, TyperOption) and parameter.metavar is None:
            parameter.metavar = "" if parameter.is_flag else "NAME" if parameter.multiple else None
    return parameters


class Mistakable(Exception):
    """Carries, as its cause, an exception that typer would end with status 1. That means "the graphs differ" here."""


class Command(TyperCommand):
    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except (EOFError, OSError, SystemExit, typer.Abort) as error:
            raise Mistakable from error

    def get_params(self, ctx: Any) -> list[Any]:
        return _in_plain_words(super().get_params(ctx))


class Group(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _in_plain_words(super().get_params(ctx))
