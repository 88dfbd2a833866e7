"""A class on one server: each visitor has their own seed, and drags φ for one second in every five."""

import argparse
import statistics
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import psutil

from bvs_app.text import plain
from bvs_core.links import from_link
from bvs_core.posterior.sentence import result_sentence

from .measure import report
from .serving import Server, Visitor, serving

_PAUSE = 5.0
_DRAG_SECONDS, _REST_SECONDS = 0.8, 0.2  # the hand moves, and then rests before it lets go
_PRIORS = ("point-mass", "mixture", "susie", "sven", "g")
_CHECKED = 150  # updates that are computed again here, to see that each visitor got their own


class Update(NamedTuple):
    seconds: float
    link: dict[str, str]  # what the visitor should have
    right: bool  # no error, and that link in the address
    texts: list[str]
    frames: int  # that came while the slider was held


def _link(seed: int) -> dict[str, str]:
    return {"prior": _PRIORS[seed % len(_PRIORS)], "seed": str(seed)}


def _drag(visitor: Visitor, start: int, end: int) -> int:
    """Carry φ between two stops, asking for the one under the thumb. Counts the frames in time."""
    told, begun, frames = visitor.following(), time.monotonic(), list[bool]()
    let_go = threading.Event()

    def ask() -> None:
        asked = start
        while asked != end and not let_go.is_set():
            stop = round(start + (end - start) * min((time.monotonic() - begun) / _DRAG_SECONDS, 1))
            if stop == asked:
                time.sleep(0.02)
            else:
                frames.append(visitor.frame(told, {"phi": f"{(asked := stop) / 100:g}"}))

    threading.Thread(target=ask, daemon=True).start()
    time.sleep(_DRAG_SECONDS + _REST_SECONDS)
    let_go.set()
    return sum(frames)


def _student(server: Server, seed: int, start: float, stop: float, pause: float) -> list[Update]:
    rng, updates = np.random.default_rng(seed), []
    time.sleep(max(start - time.monotonic(), 0))
    visitor = Visitor(server, "&".join(f"{key}={value}" for key, value in _link(seed).items()))
    visitor.open()
    last = 5
    for move, hundredths in enumerate(rng.permutation(np.arange(6, 60)), 1):
        due = start + (move + rng.uniform(-0.2, 0.2)) * pause
        if max(due, time.monotonic()) > stop:
            break
        time.sleep(max(due - time.monotonic(), 0))
        link = _link(seed) | {"phi": f"{hundredths / 100:g}"}
        frames, last = _drag(visitor, last, hundredths), hundredths
        seconds = visitor.slide("phi", link["phi"])
        right = (
            visitor.link == link
            and len(visitor.of_kind("bidi_component")) >= 3
            and not visitor.of_kind("exception")
        )
        updates.append(
            Update(seconds, link, right, [each.body for each in visitor.of_kind("markdown")], frames)
        )
    visitor.leave()
    return updates


def _enumerator(server: Server, stop: float) -> None:
    """Keeps asking for all 2³⁰ models, and leaves in the middle of it."""
    seed = 0
    while time.monotonic() < stop:
        visitor = Visitor(server, f"prior=point-mass&method=exact&seed={(seed := seed + 1)}")
        visitor.open()
        with suppress(TimeoutError):
            visitor.click("fit:run", stop)
        visitor.leave()


def _is_own(update: Update) -> bool:
    sentence = plain(result_sentence(from_link(update.link)[0].fit(), spelt_out=True))
    return any(sentence in text for text in update.texts)


def run(visitors: int, seconds: float, heavy: bool = False, targets: bool = True) -> None:
    with serving() as server, ThreadPoolExecutor(visitors + 1) as pool:
        server.wait_until_warm()
        process, alone, lone_frames = psutil.Process(server.pid), {}, []
        for seed in range(1000, 1000 + len(_PRIORS)):
            updates = _student(server, seed, now := time.monotonic(), now + 16, 2)
            alone[updates[0].link["prior"]] = statistics.median(update.seconds for update in updates)
            lone_frames += [update.frames for update in updates]
        start = time.monotonic()
        stop, memory = start + seconds, []
        students = [
            pool.submit(_student, server, at + 1, start + _PAUSE * at / visitors, stop, _PAUSE)
            for at in range(visitors)
        ]
        others = [pool.submit(_enumerator, server, stop)] if heavy else []
        while time.monotonic() < stop:
            memory.append(process.memory_info().rss / 1e6)
            time.sleep(1)
        failed = sum(future.exception() is not None for future in students + others)
        time.sleep(2)
        busy = process.cpu_percent(1)
    updates = [update for future in students if not future.exception() for update in future.result()]
    failed += sum(not update.right for update in updates)
    mixed_up = sum(not _is_own(update) for update in updates[:: max(len(updates) // _CHECKED, 1)])
    slowdown = np.quantile([update.seconds / alone[update.link["prior"]] for update in updates], [0.5, 0.95])
    thirds = [max(part) for part in np.array_split(memory, 3)]

    def line(text: str, met: bool) -> None:
        report(f"  {text}", met if targets else None)

    report(f"{visitors} visitors for {seconds:g} s{', and one who enumerates 2³⁰ models' * heavy}")
    line(
        f"{len(updates):,} updates, {failed} errors, {mixed_up} with another's result", not failed + mixed_up
    )
    lone = f"{1000 * min(alone.values()):.0f} to {1000 * max(alone.values()):.0f} ms"
    line(
        f"median {slowdown[0]:.1f}× and 95% within {slowdown[1]:.1f}× a lone visitor's {lone} (4×)",
        slowdown[1] <= 4,
    )
    frames = statistics.mean(update.frames for update in updates)
    report(f"  {frames:.1f} frames a drag, beside a lone visitor's {statistics.mean(lone_frames):.1f}")
    level = thirds[2] < 1.1 * thirds[1] and thirds[2] < 1500
    line(
        f"memory by thirds of the time: {', '.join(f'{part:.0f}' for part in thirds)} MB (level, 1,500)",
        level,
    )
    line(f"once all have left, the server uses {busy:.0f}% of a core", busy < 20)


def main() -> None:
    run(30, 180)
    run(30, 180, heavy=True)
    run(100, 60, targets=False)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=180)
    parser.add_argument("--heavy", action="store_true", help="add a visitor who keeps enumerating")
    run(**vars(parser.parse_args()))
