"""HTTP as a polite client speaks it: at a set rate, with timeouts, and with retries that heed the server."""

import json
import logging
import math
import time
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any

import httpx

from recon.base.errors import InputError, OracleError

TRIES, FIRST_PAUSE, LONGEST_PAUSE = 7, 0.25, 600.0
TIMEOUT = httpx.Timeout(60, connect=10)
_PASSING = {408, 429, 500, 502, 503, 504}
log = logging.getLogger("recon")


class Client:
    def __init__(self, base: str, rate: float | None) -> None:
        if rate is not None and not 0 < rate < math.inf:
            raise InputError(f"--rate is {rate!r}. It must be a number of requests a second, above 0.")
        self.base, self._interval, self._next = base, 1 / rate if rate else 0.0, 0.0
        is_local = httpx.URL(base).host in ("localhost", "127.0.0.1", "::1")
        self._http = httpx.Client(timeout=TIMEOUT, trust_env=not is_local, headers={"User-Agent": "graph-recon"})
        self.requests = self.lost = 0
        """`lost` counts the replies that the server made, or may have, and that never arrived whole."""

    def close(self) -> None:
        self._http.close()

    def get(self, path: str) -> tuple[int, Any]:
        """The status, and the body as JSON or else None."""
        for attempt in range(TRIES):
            time.sleep(max(0.0, self._next - time.monotonic()))
            self._next, self.requests, status = time.monotonic() + self._interval, self.requests + 1, 0
            pause = FIRST_PAUSE * 2**attempt
            try:
                with self._http.stream("GET", self.base + path) as response:
                    status = response.status_code
                    body = response.read()
                if status not in _PASSING:
                    return status, _parsed(body, status)
                fault, pause = f"status {status}", _retry_after(response.headers.get("Retry-After"), pause)
            except (httpx.RequestError, _CutOff) as error:
                self.lost += status == 200 or isinstance(error, httpx.ReadTimeout)
                fault = str(error) or type(error).__name__
                if isinstance(error, httpx.ConnectError | httpx.ConnectTimeout) and self.requests == attempt + 1 > 1:
                    raise OracleError(
                        f"Cannot reach {self.base} ({fault}). Check the address and the server."
                    ) from None
            if pause > LONGEST_PAUSE:
                fault += f", and is to be left alone for {pause:,.0f} s"
                break
            if pause >= 5:
                log.warning("%s gave %s. Trying again in %.0f s.", self.base, fault, pause)
            self._next = max(self._next, time.monotonic() + pause)
        raise OracleError(
            f"{self.base} keeps failing: {fault}. Try later, or with a lower --rate. With --journal, a run goes on "
            "where it stopped."
        )


class _CutOff(Exception):
    pass


def _parsed(body: bytes, status: int) -> Any:
    try:
        return json.loads(body)
    except (ValueError, RecursionError):
        if status == 200 and body.lstrip()[:1] in (b"{", b""):
            raise _CutOff("a reply that was cut off") from None
        return None


def _retry_after(header: str | None, otherwise: float) -> float:
    """
    >>> _retry_after("3", 1), _retry_after("Wed, 21 Oct 2015 07:28:00 GMT", 1), _retry_after("soon", 1)
    (3.0, 1, 1)
    """
    try:
        if header and header.strip().replace(".", "", 1).isdecimal():
            return max(float(header), otherwise)
        return max((parsedate_to_datetime(header or "") - datetime.now(UTC)).total_seconds(), otherwise)
    except (ValueError, TypeError):
        return otherwise
