"""HTTP as a polite client speaks it: at a set rate, with timeouts, and with retries that heed the server."""

import json
import logging
import re
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any
from urllib.parse import urljoin

import httpx

from recon.base.errors import InputError, OracleError
from recon.base.pace import RateLimiter
from recon.extras.osrm.keys import ApiKeys

TRIES = 7
FIRST_PAUSE = 0.25
LONGEST_PAUSE = 600.0
TIMEOUT = httpx.Timeout(60, connect=10)
_PASSING = {408, 429, 500, 502, 503, 504}
_AFTER_SENDING = httpx.ReadError, httpx.ReadTimeout, httpx.RemoteProtocolError
log = logging.getLogger("recon")


class Client:
    """Sends requests to a routing server, within its rate, and tries again where that may help."""

    def __init__(self, base: str, rate: float | None, keys: ApiKeys) -> None:
        self.base = base
        self._pace = RateLimiter(rate)
        self.keys, self._http = keys, _connect(base, keys)
        logging.getLogger("httpx").addFilter(self._hide_keys)
        self.requests = self.lost = 0
        """`lost` counts the answers that the server worked out, or may have, and that never arrived whole."""

    def close(self) -> None:
        self._http.close()
        logging.getLogger("httpx").removeFilter(self._hide_keys)

    def get(self, path: str, queries: int) -> tuple[int, Any]:
        """The status, and the body as JSON or else None, of a request that holds this many queries."""
        for attempt in range(TRIES):
            self._pace.wait()
            self.requests += 1
            status = 0
            pause = FIRST_PAUSE * 2**attempt
            try:
                with self._http.stream("GET", self.base + path + self.keys.query) as response:
                    status = response.status_code
                    body = response.read()
                if status not in _PASSING:
                    self._refuse_detour(response)
                    return status, _parsed(body, status)
                self.lost += queries * (status in (502, 504))  # A proxy gave up on a server that may have been at work.
                fault = f"status {status}"
                pause = _retry_after(response.headers.get("Retry-After"), pause)
            except (httpx.RequestError, _CutOff) as error:
                self.lost += queries * (status == 200 or (not status and isinstance(error, _AFTER_SENDING)))
                fault = self.keys.hidden_in(str(error)) or type(error).__name__
                if way_out := _lasting(error, never_reached=self.requests == attempt + 1 > 1):
                    raise OracleError(f"Cannot reach {self.base} ({fault}). {way_out}") from None
            if pause > LONGEST_PAUSE:
                fault += f", and is to be left alone for {pause:,.0f} s"
                break
            if pause >= 5:
                log.warning("%s gave %s. Trying again in %.0f s.", self.base, fault, pause)
            self._pace.pause(pause)
        raise OracleError(
            f"{self.base} keeps failing: {fault}. Try later, or with a lower --rate. With --journal, a run goes on "
            "where it stopped."
        )

    def _refuse_detour(self, response: httpx.Response) -> None:
        """A redirect is not followed, since the key would go along."""
        status = response.status_code
        answered = f"{self.base} answered with status {status}"
        if status in (401, 403):
            has_key = self.keys.headers or self.keys.query
            fault = "refuses the key in" if has_key else "wants a key. Put it in"
            raise OracleError(f"{answered}, so it {fault} RECON_OSRM_HEADER or RECON_OSRM_QUERY.")
        if status == 407:
            raise OracleError(f"{answered}: a proxy wants a password. Put it in the address in HTTP_PROXY.")
        if 300 <= status < 400:
            location = urljoin(str(response.url), response.headers.get("Location", ""))
            target = re.sub(r"(?<=//)[^/]*@|\?.*", "", location)
            target = re.sub(r"^http(s?)(://.*)/\w+/v1(/[\w-]+).*", r"osrm+\1\2\3", target).replace("+://", "://")
            raise OracleError(
                f"{answered}, a redirect to {self.keys.hidden_in(target):.200}. recon follows none: name that address."
            )

    def _hide_keys(self, record: logging.LogRecord) -> bool:
        """httpx logs each URL."""
        record.msg, record.args = self.keys.hidden_in(record.getMessage()), ()
        return True


def _connect(base: str, keys: ApiKeys) -> httpx.Client:
    """A server on this machine is reached without a proxy."""
    url = httpx.URL(base)
    headers = {"User-Agent": "graph-recon", **keys.headers}
    try:
        trusted = httpx.create_ssl_context() if url.scheme == "https" else True
        proxied = url.host not in ("localhost", "127.0.0.1", "::1")
        return httpx.Client(timeout=TIMEOUT, verify=trusted, trust_env=proxied, headers=headers)
    except OSError as error:
        raise InputError(f"Cannot read the certificates that SSL_CERT_FILE or SSL_CERT_DIR names: {error}.") from None
    except (ImportError, ValueError, httpx.InvalidURL):
        raise InputError(
            "Cannot use the proxy in ALL_PROXY, HTTP_PROXY or HTTPS_PROXY. A SOCKS proxy needs `pip install socksio` "
            "and an address that begins with socks5://. To do without a proxy, unset them."
        ) from None


def _lasting(error: Exception, *, never_reached: bool) -> str | None:
    """The way out of a fault that trying again will not cure."""
    if "CERTIFICATE_VERIFY_FAILED" in str(error):
        return "Its certificate is not trusted. For a private CA, set SSL_CERT_FILE to the file of its certificate."
    if isinstance(error, httpx.ConnectError) and re.search(
        "WRONG_VERSION_NUMBER|RECORD_LAYER_FAILURE|record layer", str(error)
    ):
        return "It does not speak HTTPS. Write osrm:// for osrm+s://."
    if isinstance(error, httpx.ProxyError):
        return "The proxy refused. Check HTTPS_PROXY and ALL_PROXY, or name the server in NO_PROXY."
    if never_reached and isinstance(error, httpx.ConnectError | httpx.ConnectTimeout):
        return "Check the address and the server, and any proxy that HTTP_PROXY or ALL_PROXY names."
    return None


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
    """The seconds that a Retry-After header asks for.

    >>> _retry_after("3", 1), _retry_after("Wed, 21 Oct 2015 07:28:00 GMT", 1), _retry_after("soon", 1)
    (3.0, 1, 1)
    """
    try:
        if header and header.strip().replace(".", "", 1).isdecimal():
            return max(float(header), otherwise)
        return max((parsedate_to_datetime(header or "") - datetime.now(UTC)).total_seconds(), otherwise)
    except (ValueError, TypeError):
        return otherwise
