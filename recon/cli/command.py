"""Overrides of typer's defaults: help says what to type and names no Python type, and no failure exits with 1."""

from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup, TyperOption

from recon.cli.output import say_error_as_json


def _in_plain_words(parameters: list[Any]) -> list[Any]:
    for parameter in parameters:
        if isinstance(parameter, TyperOption) and parameter.metavar is None:
            parameter.metavar = "" if parameter.is_flag else "NAME" if parameter.multiple else None
    return parameters


class WrappedCliError(Exception):
    """Carries, as its cause, an exception that typer would end with status 1. That means "the graphs differ" here."""


class Command(TyperCommand):
    """A command whose usage errors and failures never end with status 1."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except Exception as error:
            if hasattr(error, "format_message"):  # typer prints this one itself.
                say_error_as_json(error.format_message())
            raise

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except (EOFError, OSError, SystemExit, typer.Abort) as error:
            raise WrappedCliError from error

    def get_params(self, ctx: Any) -> list[Any]:
        return _in_plain_words(super().get_params(ctx))


class CommandGroup(TyperGroup):
    """The group of commands, with the same help as each of them."""

    def get_params(self, ctx: Any) -> list[Any]:
        return _in_plain_words(super().get_params(ctx))
