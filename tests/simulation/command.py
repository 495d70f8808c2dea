"""`make simulate`: lives through many towns on all cores, and shrinks each kind of fault."""

import argparse
import gc
import multiprocessing
import os
import sys
import time
from collections import Counter, defaultdict

from tests.simulation import database, drawing, shrinking
from tests.simulation.events import KINDS
from tests.simulation.town import live


def say(*lines):
    sys.stdout.write("".join(f"{line}\n" for line in lines))
    sys.stdout.flush()


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.simulation", description=__doc__)
    parser.add_argument("--lives", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1, help="of the first town")
    parser.add_argument("--processes", type=int, default=os.cpu_count())
    parser.add_argument("--no-shrinking", action="store_true")
    parser.add_argument("--replay", nargs="+", metavar="SEED:LIVES:EVENTS", help="and tell all")
    options = parser.parse_args()
    database.prepare()
    gc.freeze()
    gc.set_threshold(50_000)
    return _replay(options.replay) if options.replay else _simulate(options)


def _replay(keys):
    faults = []
    for key in keys:
        plan = drawing.replayed(key)
        say(*plan.story(), "")
        faults += live(plan, tell=say).faults
    return int(bool(faults))


def _live(plan):
    started = time.process_time()
    return plan, live(plan), time.process_time() - started


def _shrink(case):
    return shrinking.shrink(*case)


def _simulate(options):
    size = drawing.LIVES_A_TOWN
    plans = [
        drawing.town(options.seed + number, min(size, options.lives - first))
        for number, first in enumerate(range(0, options.lives, size))
    ]
    found, done, refused, seconds = defaultdict(list), Counter(), Counter(), 0
    with multiprocessing.get_context("fork").Pool(options.processes) as pool:
        for plan, outcome, spent in pool.imap(_live, plans):
            say(f"Town {plan.seed}: {len(plan.lives)} lives, {len(outcome.faults)} faults")
            for fault in outcome.faults:
                say(f"  {plan.seed}:{fault.life or ''} {fault.day} {fault.kind}. {fault.detail}")
                found[fault.kind].append((plan, fault))
            done, refused, seconds = done + outcome.done, refused + outcome.refused, seconds + spent
        say("", f"{'Step':32}{'done':>8}{'refused':>8}")
        say(*(f"{name:32}{done[name]:8}{refused[name]:8}" for name in sorted({*KINDS, *done})))
        say("", f"{options.lives} lives, {seconds / options.lives:.1f} s each")
        say(f"{sum(map(len, found.values()))} faults of {len(found)} kinds")
        earliest = [min(cases, key=_effort) for cases in found.values()]
        shrunk = earliest if options.no_shrinking else pool.imap(_shrink, earliest)
        for cases, (plan, fault) in zip(found.values(), shrunk, strict=True):
            places = " ".join(f"{each.seed}:{it.life or ''}".rstrip(":") for each, it in cases[:12])
            say(
                "", f"{fault.kind} ({len(cases)} times: {places})", f"  {fault.day}: {fault.detail}"
            )
            if not options.no_shrinking:
                say(*(f"  {line}" for line in plan.story()), f"  make simulate REPLAY={plan.key}")
    return int(bool(found))


def _effort(case):
    _, fault = case
    return fault.life is None, fault.day
