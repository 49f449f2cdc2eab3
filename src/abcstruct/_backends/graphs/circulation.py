"""Committees on a voter line as circulations, with a charge for each member in place of a size.

Flow runs right along the line, one unit for each member that a ballot approves, and returns
over the members' intervals. The out-of-kilter method keeps a valid circulation at all times and
mends, by one shortest path each, the groups whose value is on the wrong side of the charge.
"""

from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from itertools import accumulate

from abcstruct._task.clones import Counts, Spans

_ALONG_LINE = -1


class Circulation:
    """`gain(place, held)` is what the ballot at `place` gains from one more member.

    It must not grow with `held`. A ballot's price is the difference of the potentials at its two
    ends. It must lie between the ballot's next and last gain; all potentials start at 0.
    """

    def __init__(
        self,
        line: Spans,
        gain: Callable[[int, int], int],
        counts: Counts,
        lower: Counts,
        upper: Counts,
    ) -> None:
        self.counts, self.size = counts.copy(), sum(counts)
        self.gained = 0
        self._gain, self._lower, self._upper = gain, lower, upper
        self._start: list[int] = line.start.tolist()
        self._stop: list[int] = line.stop.tolist()
        length = len(line.order)
        self._starting: list[list[int]] = [[] for _ in range(length + 1)]
        self._ending: list[list[int]] = [[] for _ in range(length + 1)]
        change = [0] * (length + 1)
        for group, (start, stop) in enumerate(zip(self._start, self._stop, strict=True)):
            self._starting[start].append(group)
            self._ending[stop].append(group)
            change[start] += counts[group]
            change[stop] -= counts[group]
        self.held = list(accumulate(change[:length]))
        self.next_gain = [gain(place, held) for place, held in enumerate(self.held)]
        self.last_gain = [gain(place, max(held - 1, 0)) for place, held in enumerate(self.held)]
        self.potential = [0] * (length + 1)
        self._charge = 0

    def values(self) -> list[int]:
        """For each group, the sum of its supporters' prices."""
        potential, ends = self.potential, zip(self._start, self._stop, strict=True)
        return [potential[stop] - potential[start] for start, stop in ends]

    def improvements(self, charge: int) -> Iterator[None]:
        """Makes the circulation optimal at this charge, pausing after each change of counts."""
        self._charge = charge
        potential, counts = self.potential, self.counts
        values = self.values()
        # A group that is in order stays so, hence one round is enough.
        for group in sorted(range(len(values)), key=lambda group: -abs(values[group] - charge)):
            while surplus := potential[self._stop[group]] - potential[self._start[group]] - charge:
                limit = self._upper[group] if surplus > 0 else self._lower[group]
                if counts[group] == limit:
                    break
                if self.push(group, 1 if surplus > 0 else -1, abs(surplus)):
                    yield

    def push(self, group: int, step: int, limit: int) -> bool:
        """Changes a group by `step` if a path shorter than `limit` closes the cycle."""
        ends = self._start[group], self._stop[group]
        source, target = ends if step > 0 else ends[::-1]
        came = self._shortest_path(source, target, limit)
        if came is None:
            return False
        self.counts[group] += step
        self.size += step
        node = target
        while node != source:
            before, via = came[node]
            step = 1 if node > before else -1
            if via == _ALONG_LINE:
                self._carry(min(node, before), step)
            else:
                self.counts[via] -= step
                self.size -= step
            node = before
        return True

    def _carry(self, place: int, step: int) -> None:
        self.gained += self.next_gain[place] if step > 0 else -self.last_gain[place]
        held = self.held[place] = self.held[place] + step
        self.next_gain[place] = self._gain(place, held)
        self.last_gain[place] = self._gain(place, max(held - 1, 0))

    def _shortest_path(
        self, source: int, target: int, limit: int
    ) -> dict[int, tuple[int, int]] | None:
        """Dijkstra's method on reduced costs. Shifts the potentials by the distances found."""
        potential, counts, charge, held = self.potential, self.counts, self._charge, self.held
        next_gain, last_gain, end = self.next_gain, self.last_gain, len(held)
        starting, ending, lower, upper = self._starting, self._ending, self._lower, self._upper
        distance = [limit] * (end + 1)
        distance[source] = 0
        came: dict[int, tuple[int, int]] = {}
        settled = []
        heap = [(0, source)]
        while heap:
            reached, node = heappop(heap)
            if reached >= distance[target]:
                break
            if reached > distance[node]:
                continue
            settled.append(node)
            level = reached - potential[node]
            if node < end:
                length = level + potential[node + 1] - next_gain[node]
                if length < distance[node + 1]:
                    distance[node + 1], came[node + 1] = length, (node, _ALONG_LINE)
                    heappush(heap, (length, node + 1))
            if node and held[node - 1]:
                length = level + potential[node - 1] + last_gain[node - 1]
                if length < distance[node - 1]:
                    distance[node - 1], came[node - 1] = length, (node, _ALONG_LINE)
                    heappush(heap, (length, node - 1))
            for group in starting[node]:
                if counts[group] > lower[group]:
                    other = self._stop[group]
                    length = max(reached, level + potential[other] - charge)
                    if length < distance[other]:
                        distance[other], came[other] = length, (node, group)
                        heappush(heap, (length, other))
            for group in ending[node]:
                if counts[group] < upper[group]:
                    other = self._start[group]
                    length = max(reached, level + potential[other] + charge)
                    if length < distance[other]:
                        distance[other], came[other] = length, (node, group)
                        heappush(heap, (length, other))
        farthest = distance[target]
        for node in settled:
            potential[node] += farthest - distance[node]
        return came if farthest < limit else None


def blend(line: Spans, one: Counts, other: Counts, seats: int) -> Counts:
    """An optimum with `seats` members, from two of sizes on either side at the same charge.

    Their weighted mean is a fractional optimum. Shifting a fraction from an interval to one that
    contains it loses nothing, and once none are nested, rounding along the line changes each
    ballot's total by less than 1.
    """
    share_of_one, share_of_other = abs(sum(other) - seats), abs(sum(one) - seats)
    whole = share_of_one + share_of_other
    amounts = [a * share_of_one + b * share_of_other for a, b in zip(one, other, strict=True)]
    start, stop = line.start.tolist(), line.stop.tolist()
    fractional = [group for group, amount in enumerate(amounts) if amount % whole]
    chain: list[int] = []
    for group in sorted(fractional, key=lambda group: (start[group], stop[group])):
        while chain and amounts[group] % whole and stop[chain[-1]] > stop[group]:
            shifted = min(amounts[group] % whole, -amounts[chain[-1]] % whole)
            amounts[group] -= shifted
            amounts[chain[-1]] += shifted
            if amounts[chain[-1]] % whole == 0:
                chain.pop()
        if amounts[group] % whole:
            chain.append(group)
    counts = [amount // whole for amount in amounts]
    carried = 0
    for group in chain:
        rounded_up, carried = divmod(carried + amounts[group] % whole, whole)
        counts[group] += rounded_up
    return counts
