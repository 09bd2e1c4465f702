"""The application, and the server that runs it."""

from __future__ import annotations

import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

import uvicorn
from fastapi import APIRouter, FastAPI, Request, Response
from starlette.exceptions import HTTPException

from .api.calls import ROUTES
from .api.routes import api_routes, description
from .api.workers import Workers
from .guard import Guard
from .http import response
from .replies import refusal


def application(workers: Workers, token: str | None, desk: APIRouter | None) -> FastAPI:
    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        if desk is None:  # a planner may never need one
            workers.keep_one_ready()
        yield
        await workers.close()

    async def as_json(_: Request, error: Exception) -> Response:
        assert isinstance(error, HTTPException)
        return response(refusal(error.status_code, error.detail), error.headers)

    # FastAPI's own pages of documentation would load their scripts from the network.
    app = FastAPI(docs_url=None, redoc_url=None, redirect_slashes=False, lifespan=lifespan)
    api = api_routes(workers)
    app.include_router(api)
    app.include_router(desk or _signpost())
    app.openapi = lambda: description(api, token is not None)  # type: ignore[method-assign]
    app.add_exception_handler(HTTPException, as_json)
    app.add_middleware(Guard, token=token)
    return app


def _signpost() -> APIRouter:
    router = APIRouter()

    @router.get("/")
    async def routes() -> dict[str, object]:
        return {
            "routes": [f"POST /v1/{name}" for name in ROUTES],
            "description": "/openapi.json",
            "desk": "start relane serve with a file",
        }

    return router


def listening(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    made = socket.create_server((host, port), family=family, backlog=1024)
    # asyncio turns Nagle's delay off only where a socket names TCP as its protocol.
    return socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP, made.detach())


def run(
    app: FastAPI, listener: socket.socket, on_ready: Callable[[], None], on_end: Callable[[], None]
) -> None:
    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            on_ready()

        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            await super().shutdown(sockets)
            on_end()

    # A log of requests would show the token, and a log set up here would replace the caller's.
    config = uvicorn.Config(
        app,
        loop="asyncio",
        ws="none",
        access_log=False,
        log_config=None,
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=5,
    )
    Server(config).run([listener])
