"""The routes, and their OpenAPI description."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from importlib.metadata import version
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.openapi.utils import get_openapi
from pydantic import create_model

from .. import limits
from ..http import body_of, response
from ..replies import refusal
from . import schema
from .calls import ROUTES
from .workers import Workers

_PROBLEMS = {
    408: "The body did not arrive in time.",
    413: "Too many bytes or lanes, or more work than the deadline allows.",
    422: "Bad input.",
    429: "Too many requests are waiting.",
    503: "The worker died. Another takes its place.",
}
_EXAMPLE = {
    "lanes": ["Oak", "Elm"],
    "bookings": [
        {"id": "ada", "start": "2027-07-03", "end": "2027-07-10", "lane": "Oak"},
        {"id": "bo", "start": "2027-07-14", "end": "2027-07-20", "lane": "Elm"},
    ],
}
_EXAMPLE_OPTIONS = {"start": "2027-07-08", "end": "2027-07-16"}


def api_routes(workers: Workers) -> APIRouter:
    router = APIRouter(prefix="/v1")
    under_way = 0

    def endpoint(name: str) -> Callable[[Request], Awaitable[Response]]:
        async def answer(request: Request) -> Response:
            nonlocal under_way
            if under_way >= workers.count + limits.WAITING:
                busy = refusal(429, f"{limits.WAITING} requests are waiting already: try again")
                return response(busy, {"Retry-After": "1"})
            under_way += 1
            try:
                return response(await workers.ask(name, await body_of(request, limits.BYTES)))
            finally:
                under_way -= 1

        return answer

    for name, route in ROUTES.items():
        problems = {
            status: {"model": schema.Problem, "description": text}
            for status, text in _PROBLEMS.items()
        }
        router.add_api_route(
            f"/{name}",
            endpoint(name),
            methods=["POST"],
            operation_id=name,
            summary=route.summary,
            responses={200: {"model": route.answer, "description": "The answer."}, **problems},  # type: ignore[dict-item]
        )
    return router


def description(router: APIRouter, needs_token: bool) -> dict[str, Any]:
    """FastAPI cannot see the requests' models, since the routes leave their bodies unread."""
    whole = get_openapi(
        title="relane",
        version=version("relane"),
        summary="Assign bookings to lanes: accept all that fit, move as few as possible.",
        routes=router.routes,
    )
    components = whole["components"]
    for name, route in ROUTES.items():
        title = f"{name.title()}Request"
        model = create_model(title, __base__=(route.options, schema.Document))
        own = model.model_json_schema(ref_template="#/components/schemas/{model}")
        components["schemas"] |= own.pop("$defs") | {title: own}
        options = {key: value for key, value in _EXAMPLE_OPTIONS.items() if key in own["required"]}
        content = {
            "schema": {"$ref": f"#/components/schemas/{title}"},
            "example": _EXAMPLE | options,
        }
        body = {"required": True, "content": {"application/json": content}}
        whole["paths"][f"/v1/{name}"]["post"]["requestBody"] = body
    if needs_token:
        components["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        whole["security"] = [{"token": []}]
    return whole
