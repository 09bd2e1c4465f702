"""The page, and the calls that it makes. They are no part of the API, and may change with it."""

from __future__ import annotations

import json
from collections.abc import Awaitable, Callable
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse
from pydantic import ValidationError
from starlette.concurrency import run_in_threadpool

from ..._chart.page import Assets, page_of
from ..http import body_of, response
from ..replies import Reply, Speller, refusal, spelt
from .desk import Desk, StaleError
from .edits import Acceptance, Answer, Ask, Edit, UnknownError
from .questions import as_sentence
from .source import ChangedOnDiskError

_PAGE = Assets(
    __package__,
    "desk.html",
    "desk.css",
    "server times overlay forms side dialogs editing gestures keys desk",
)
_MOST_BYTES = 2**14


def desk_routes(desk: Desk, spell: Speller) -> APIRouter:
    router = APIRouter(include_in_schema=False)

    @router.get("/")
    def page() -> Response:
        html = page_of(spelt(desk.view(), spell), desk.name, _PAGE)
        return HTMLResponse(html.encode(errors="replace"))

    @router.get("/desk/view")
    def view() -> Response:
        return _json(desk.view(), spell)

    @router.get("/desk/status")
    def status() -> Response:
        return _json(desk.status(), spell)

    calls: list[tuple[Callable[[Any], Any], type[Ask]]] = [
        *((desk.preview, Edit), (desk.accept, Acceptance), (desk.answer, Answer)),
        *((call, Ask) for call in (desk.undo, desk.redo, desk.save, desk.copy, desk.reread)),
    ]
    for call, model in calls:
        router.post(f"/desk/{call.__name__}")(_endpoint(call, model, spell))
    return router


def _endpoint(
    call: Callable[[Any], Any], model: type[Ask], spell: Speller
) -> Callable[[Request], Awaitable[Response]]:
    def outcome(body: bytes) -> Response:
        # What a planner can run into is an answer (200): a browser logs any other as an error.
        try:
            result = call(model.model_validate_json(body))
        except (ValidationError, UnknownError):
            return response(refusal(422, "the desk does not know what this request names"))
        except StaleError:
            result = {"stale": True}
        except ChangedOnDiskError as error:
            result = {"changedOnDisk": str(error), "error": f"{error} has changed on disk."}
        except OSError as error:
            result = {"error": f"{error.filename}: {error.strerror}."}
        except ValueError as error:
            result = {"error": as_sentence(str(error))}
        if isinstance(result, bytes):
            return Response(result, media_type="application/octet-stream")
        return _json(result, spell)

    async def endpoint(request: Request) -> Response:
        return await run_in_threadpool(outcome, await body_of(request, _MOST_BYTES))

    return endpoint


def _json(data: Any, spell: Speller) -> Response:
    text = json.dumps(spelt(data, spell), separators=(",", ":"), allow_nan=False)
    return response(Reply(200, text.encode()))
