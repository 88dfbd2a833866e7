"""The route on which a dragged slider asks for its frames, around Streamlit's reruns.

A request is JSON: `link` has the link parameters of the stop, `start` those of the drag's beginning, `charts`
names the charts in view, and `ahead` marks a stop that the slider has yet to reach. The header `X-Visitor`
holds the visit's secret. The answer is a frame, no content if the request was overtaken, or a refusal.
"""

import asyncio
import json
from http import HTTPStatus
from typing import Any

from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from . import warming

NAME = "bvs-frame"
_MOST_BYTES = 16_000


async def _body(request: Request) -> Any:
    content = b""
    async for part in request.stream():
        content += part
        if len(content) > _MOST_BYTES:
            raise ValueError("too long")
    return json.loads(content)


async def _send(request: Request) -> Response:
    if not warming.imported.is_set():
        return PlainTextResponse("The server is starting.", HTTPStatus.SERVICE_UNAVAILABLE)
    from .frames import Refused, answer  # not at the top, or the server could not answer while the core loads

    try:
        body = await _body(request)
    except (ValueError, RecursionError, ClientDisconnect):
        return PlainTextResponse("A request must be a short piece of JSON.", HTTPStatus.BAD_REQUEST)
    try:
        frame = await asyncio.wrap_future(answer(body, request.headers.get("X-Visitor", "")))
    except Refused as refused:
        return PlainTextResponse(refused.reason, refused.status)
    if frame is None:  # overtaken, or stale
        return Response(status_code=HTTPStatus.NO_CONTENT)
    # Naming an encoding keeps Streamlit from compressing it, which would cost more time than it saves.
    return Response(
        frame,
        headers={"Cache-Control": "no-store", "Content-Encoding": "identity"},
        media_type="application/json",
    )


# In any folder, since Streamlit does not put its base path before an application's own routes.
ROUTE = Route(f"/{{folder:path}}{NAME}", _send, methods=["POST"])
