"""The class of the routes below ``/v1``. FastAPI describes their input, and the engine reads it.

FastAPI's own parsing would take ``true`` and ``NaN`` for numbers, keep the last of a repeated
parameter, insist on a ``Content-Type``, and hold a whole upload in memory.
"""

from collections.abc import Callable, Coroutine
from typing import Any

from fastapi import Request, Response
from fastapi.routing import APIRoute, _effective_route_context_var
from starlette.routing import Match
from starlette.types import Receive, Scope, Send

from .problems import EXPECTED, as_problem


class EngineRoute(APIRoute):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        if not self.dependencies:  # then nothing needs the exit stacks that FastAPI would set up
            self.app = self._send_answer

    def matches(self, scope: Scope) -> tuple[Match, Scope]:
        """Our paths have no parameters, so a look at the end rules out nearly every route."""
        return super().matches(scope) if scope["path"].endswith(self.path) else (Match.NONE, {})

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        """An application that includes the route may add dependencies, as for its own sign-in."""
        included = _effective_route_context_var.get()
        route: Any = included if included and included.original_route is self else self
        if not route.dependencies:
            return self._answer
        return APIRoute(
            route.path,
            self._answer,
            dependencies=route.dependencies,
            dependency_overrides_provider=route.dependency_overrides_provider,
        ).get_route_handler()

    async def _answer(self, request: Request) -> Response:
        try:
            response: Response = await self.endpoint(request)
        except EXPECTED as error:  # an application that includes us has no handlers for these
            response = await as_problem(request, error)
        return response

    async def _send_answer(self, scope: Scope, receive: Receive, send: Send) -> None:
        response = await self._answer(Request(scope, receive))
        await response(scope, receive, send)
