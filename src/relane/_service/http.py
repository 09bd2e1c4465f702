"""Bodies in and replies out, for the API and the desk alike."""

from __future__ import annotations

import asyncio
from collections.abc import Mapping

from fastapi import HTTPException, Request, Response
from starlette.requests import ClientDisconnect

from . import limits
from .replies import Reply


def response(reply: Reply, headers: Mapping[str, str] | None = None) -> Response:
    return Response(reply.body, reply.status, headers, "application/json")


async def body_of(request: Request, most: int) -> bytes:
    """Stops as soon as it is known to be too long."""
    too_long = HTTPException(413, f"the request is past the limit of {most:,} bytes")
    if int(request.headers.get("content-length", 0)) > most:
        raise too_long
    body = bytearray()
    try:
        async with asyncio.timeout(limits.UPLOAD_SECONDS):
            async for chunk in request.stream():
                body += chunk
                if len(body) > most:
                    raise too_long
    except (TimeoutError, ClientDisconnect):
        late = f"the request did not arrive within {limits.UPLOAD_SECONDS} s"
        raise HTTPException(408, late) from None
    return bytes(body)
