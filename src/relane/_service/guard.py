"""Who may ask: this machine or the holder of the token, and never another site's page."""

from __future__ import annotations

import re
import secrets
from hmac import compare_digest
from ipaddress import ip_address

from fastapi import Request, Response
from fastapi.responses import RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .http import response
from .replies import refusal, unexpected

_HEADERS = [
    (b"cache-control", b"no-store"),
    (b"content-security-policy", b"frame-ancestors 'none'"),
    (b"cross-origin-resource-policy", b"same-origin"),
    (b"referrer-policy", b"same-origin"),
    (b"x-content-type-options", b"nosniff"),
]


def is_loopback(host: str) -> bool:
    """By its spelling alone: what any other name resolves to is up to its owner."""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class Guard:
    def __init__(self, app: ASGIApp, token: str | None) -> None:
        self._app = app
        self._token = token
        # Cookies go to every port of a host, so a browser's is not the token itself.
        self._pass = secrets.token_urlsafe(32)
        self._cookie = f"relane-{secrets.token_hex(4)}"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        started = False

        async def send_with_headers(message: Message) -> None:
            nonlocal started
            if message["type"] == "http.response.start":
                started, message["headers"] = True, [*message["headers"], *_HEADERS]
            await send(message)

        try:
            await (self._objection(Request(scope)) or self._app)(scope, receive, send_with_headers)
        except Exception as error:
            reply = response(unexpected(error))
            if not started:
                await reply(scope, receive, send_with_headers)
        return None

    def _objection(self, request: Request) -> Response | None:
        headers, host = request.headers, request.headers.get("host", "")
        name = re.fullmatch(r"(?:\[([^]]*)\]|([^:]*))(?::\d+)?", host)
        # A site can point its own name at this machine, but cannot hide that name.
        if self._token is None and not (name and is_loopback(name[1] or name[2] or "")):
            return response(refusal(403, "without a token, only localhost or 127.0.0.1 is served"))
        is_visit = (request.method, request.scope["path"]) == ("GET", "/")
        from_elsewhere = headers.get("sec-fetch-site") in ("cross-site", "same-site")
        is_link = is_visit and headers.get("sec-fetch-dest") == "document"
        own_origins = (None, f"http://{host}", f"https://{host}")
        if headers.get("origin") not in own_origins or (from_elsewhere and not is_link):
            return response(refusal(403, "requests from the pages of other sites are refused"))
        if self._token is None:
            return None
        if is_visit and _same(request.query_params.get("token", ""), self._token):
            onward = RedirectResponse("./", 303)  # which takes the token out of the address bar
            onward.set_cookie(self._cookie, self._pass, httponly=True, samesite="lax")
            return onward
        scheme, _, given = headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer" and _same(given.strip(), self._token):
            return None
        if _same(request.cookies.get(self._cookie, ""), self._pass):
            return None
        advice = (
            "give the header 'Authorization: Bearer TOKEN' or, in a browser, open /?token=TOKEN"
        )
        return response(refusal(401, advice), {"WWW-Authenticate": "Bearer"})


def _same(given: str, secret: str) -> bool:
    return compare_digest(given.encode(errors="replace"), secret.encode())
