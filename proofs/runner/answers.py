"""Outcomes for many obligations: from the cache where it has them, and otherwise from workers."""

from collections.abc import Generator, Iterable
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from proofs.script.obligation import Obligation

from . import cache
from .outcome import Outcome
from .pool import default_jobs, run_all

DEFAULT_SECONDS = 20.0


@dataclass(frozen=True)
class Settings:
    jobs: int = field(default_factory=default_jobs)
    seconds: float = DEFAULT_SECONDS  # for one obligation
    cache: Path | None = field(default_factory=cache.default_folder)


def answers(
    obligations: Iterable[Obligation], settings: Settings
) -> Generator[tuple[int, Outcome], None, None]:
    """Each obligation's position and outcome, as they become known. Close it to end the workers early."""
    missing: dict[object, tuple[Obligation, list[int]]] = {}
    for position, obligation in enumerate(obligations):
        kept = cache.fetch(settings.cache, obligation, settings.seconds) if settings.cache else None
        if kept is not None:
            yield position, kept
        else:  # equal obligations are asked once
            missing.setdefault(position if obligation.hint else obligation, (obligation, []))[1].append(
                position
            )
    asked = list(missing.values())
    with closing(
        run_all([obligation for obligation, _ in asked], settings.jobs, settings.seconds)
    ) as outcomes:
        for at, outcome in outcomes:
            obligation, positions = asked[at]
            if settings.cache:
                cache.store(settings.cache, obligation, settings.seconds, outcome)
            yield from ((position, outcome) for position in positions)
