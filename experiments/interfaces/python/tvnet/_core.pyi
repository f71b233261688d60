from collections.abc import Callable, Mapping, Sequence
from typing import Any

version: str

def call(
    command: str,
    parts: Mapping[str, Mapping[str, bool | list[float] | list[str]]],
    arrays: Sequence[Any],
    by_gene: bool,
    show: Callable[[str], None] | None,
    /,
) -> tuple[dict[str, dict[str, Any]], dict[str, dict[str, Any]], dict[str, list[str]]]: ...
