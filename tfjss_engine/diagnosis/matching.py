"""A running assignment of jobs to limited classes. A set of classes is an integer's bits."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator


def members(classes: int) -> Iterator[int]:
    while classes:
        lowest = classes & -classes
        yield lowest.bit_length() - 1
        classes ^= lowest


class Matching:
    """Jobs come and go. Each is known only by its `able` set: the classes that can do it."""

    def __init__(self, available: list[int]) -> None:
        self._spare = list(available)
        self._with_spare = sum(1 << index for index, number in enumerate(available) if number)
        self._served_by: defaultdict[int, Counter[int]] = defaultdict(Counter)  # able -> classes
        self._serves: defaultdict[int, set[int]] = defaultdict(set)  # class -> able sets

    def add(self, able: int, count: int) -> int | None:
        """Finds machines for a job, moving other jobs if need be.

        If it cannot, returns a set of classes that Hall's theorem blames: they have fewer
        machines than there are jobs that only they can do.
        """
        while count:
            path, reached = self._augmenting_path(able)
            if not path:
                return reached
            amount = min(
                count,
                self._spare[path[0][2]],
                *(self._served_by[mover][old] for mover, old, _ in path if old is not None),
            )
            for mover, old, new in path:
                self._assign(mover, new, amount)
                if old is not None:
                    self._assign(mover, old, -amount)
            count -= amount
        return None

    def remove(self, able: int, count: int) -> None:
        while count:
            index, held = next(iter(self._served_by[able].items()))
            self._assign(able, index, -min(count, held))
            count -= min(count, held)

    def _augmenting_path(self, able: int) -> tuple[list[tuple[int, int | None, int]], int]:
        """Moves (able set, old class, new class), from a spare machine back to the new job."""
        leaves: dict[int, int | None] = {able: None}
        entered_by: dict[int, int] = {}
        reached = 0
        queue = deque([able])
        while queue:
            mover = queue.popleft()
            if spare := mover & self._with_spare:
                path = [(mover, leaves[mover], next(members(spare)))]
                while (vacated := path[-1][1]) is not None:
                    mover = entered_by[vacated]
                    path.append((mover, leaves[mover], vacated))
                return path, reached
            for index in members(mover & ~reached):
                entered_by[index] = mover
                for other in self._serves[index]:
                    if other not in leaves:
                        leaves[other] = index
                        queue.append(other)
            reached |= mover
        return [], reached

    def _assign(self, able: int, index: int, amount: int) -> None:
        self._served_by[able][index] += amount
        if self._served_by[able][index]:
            self._serves[index].add(able)
        else:
            del self._served_by[able][index]
            self._serves[index].discard(able)
        self._spare[index] -= amount
        if self._spare[index]:
            self._with_spare |= 1 << index
        else:
            self._with_spare &= ~(1 << index)
