"""Systems run event by event, straight from their documents, with none of the engine's mathematics."""

import heapq
import math
import random
from collections import Counter
from itertools import count

from tests.engine.system.reference import members


class Simulation:
    """Each block, standby group and common cause yields its own outages, as (start, end, the way it went down)."""

    def __init__(self, document):
        self.random, self.structure = random.Random(1), document["structure"]
        self.rates = {name: 1 / block["mttf"] for name, block in document["blocks"].items()}
        self.repairs = {name: block["mttr"] for name, block in document["blocks"].items()}
        self.cause_of = {}
        for cause in document.get("common_causes", ()):
            rate = self.rates[cause["name"]] = cause["share"] * min(map(self.rates.get, cause["blocks"]))
            self.repairs[cause["name"]] = max(map(self.repairs.get, cause["blocks"]))
            for name in cause["blocks"]:
                self.rates[name] -= rate
                self.cause_of[name] = cause["name"]
        self.groups = {" → ".join(group["standby"]): group for group in standbys(self.structure)}
        spares = {name for group in self.groups.values() for name in group["standby"]}
        self.units = [*(name for name in self.rates if name not in spares), *self.groups]

    def works(self, down, node=None):
        node = node or self.structure
        if isinstance(node, str):
            return node not in down and self.cause_of.get(node) not in down
        if "standby" in node:
            return " → ".join(node["standby"]) not in down and self.cause_of.get(node["standby"][0]) not in down
        needed = len(node["series"]) if "series" in node else node.get("k", 1)
        return sum(self.works(down, member) for member in members(node)) >= needed

    def with_repair(self, hours):
        """Returns the hours down by (unit, way), and the number of outages.

        Units that are down together are taken in a random order, and the one that stops the system has the time.
        """
        down, blamed, outages, last = {}, Counter(), 0, 0
        for time, unit, way in heapq.merge(*map(self.changes, self.units), key=lambda change: change[0]):
            if was_down := not self.works(down):
                order = self.random.sample(list(down), len(down))
                culprit = next(order[size - 1] for size in count(1) if not self.works(order[:size]))
                blamed[culprit, down[culprit]] += time - last
            if time > hours:
                break
            if way:
                down[unit] = way
            else:
                del down[unit]
            outages, last = outages + (not was_down and not self.works(down)), time
        return blamed, outages

    def life(self):
        """Returns the time of the system's failure with no repair, and the unit and the way that brought it."""
        ends = {unit: next(self.outages(unit, is_repaired=False)) for unit in self.units}
        order = sorted(ends, key=ends.get)
        unit = next(order[size - 1] for size in count(1) if not self.works(order[:size]))
        return ends[unit][0], unit, ends[unit][2]

    def changes(self, unit):
        for start, end, way in self.outages(unit, is_repaired=True):
            yield start, unit, way
            yield end, unit, None

    def outages(self, unit, is_repaired):
        return self.of_group(self.groups[unit], is_repaired) if unit in self.groups else self.of_block(unit)

    def of_block(self, name):
        time = 0
        while True:
            start = time + self.wait(self.rates[name])
            time = start + self.wait(1 / self.repairs[name])
            yield start, time, "failed"

    def of_group(self, group, is_repaired):
        names, failed, time = group["standby"], set(), 0
        while True:
            active = next((name for name in names if name not in failed), None)
            clocks = {
                name: self.wait(is_repaired / self.repairs[name])
                if name in failed
                else self.wait(self.rates[name] * (1 if name == active else group.get("dormant", 0)))
                for name in names
            }
            name = min(clocks, key=clocks.get)
            if not active:
                yield time, time + clocks[name], "all_down"
            time += clocks[name]
            failed ^= {name}
            if name == active and len(failed) < len(names):
                start = time
                if self.random.random() >= group.get("switch", 1):
                    time += group.get("recovery", self.repairs[name])
                    yield start, time, "failed_switches"
                elif is_repaired and group.get("switchover"):
                    time += group["switchover"]
                    yield start, time, "switchovers"

    def wait(self, rate):
        return self.random.expovariate(rate) if rate else math.inf


def standbys(node):
    if isinstance(node, str):
        return []
    return [node] if "standby" in node else [group for member in members(node) for group in standbys(member)]
