"""Queries that a user defines: each distinct call is counted, remembered and held to the budget."""

import copy
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any

from recon.base.errors import InputError, OracleError, ReconError

QueryFunctions = Mapping[str, Callable[..., Any]]


class OwnQueries:
    """Answers, counts and remembers the queries that a user defined."""

    def __init__(self, functions: QueryFunctions, pay: Callable[[], None]) -> None:
        """`pay` comes before each distinct call, and raises if the budget is reached."""
        self._functions = functions
        self._pay = pay
        self._answers: dict[Hashable, Any] = {}
        self.asked = Counter(dict.fromkeys(functions, 0))
        self.paid = self.asked.copy()

    def ask(self, name: str, /, *arguments: Any, **keywords: Any) -> Any:
        call = name, arguments, tuple(sorted(keywords.items()))
        try:
            is_known = call in self._answers
        except TypeError as error:
            raise InputError(
                f"The answer to {_spelled(name, arguments, keywords)} cannot be cached ({error}). "
                "Pass a tuple in place of a list, and a frozenset in place of a set."
            ) from None
        if not is_known:
            self._pay()
            self.paid[name] += 1
            self._answers[call] = self._answer(name, arguments, keywords)
        self.asked[name] += 1
        return copy.deepcopy(self._answers[call])  # The learner may change what it gets.

    def _answer(self, name: str, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        try:
            answer = self._functions[name](*arguments, **keywords)
            return copy.deepcopy(list(answer) if isinstance(answer, Iterator) else answer)
        except ReconError:
            raise
        except (Exception, SystemExit) as error:
            call = _spelled(name, arguments, keywords)
            raise OracleError(f"The query {call} raised {error!r}. Correct it, or what the learner asks.") from error


def _spelled(name: str, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> str:
    given = [*map(repr, arguments), *(f"{key}={value!r}" for key, value in keywords.items())]
    return f"{name}({', '.join(given):.200})"
