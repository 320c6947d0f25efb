from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from typing import TypeVar

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)
N = TypeVar("N", int, Decimal)


def batched(items: Iterable[T], size: int) -> Iterator[list[T]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


def grouped(items: Iterable[T], key: Callable[[T], K]) -> defaultdict[K, list[T]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def sum_by(pairs: Iterable[tuple[K, N]]) -> dict[K, N]:
    sums: dict[K, N] = {}
    for key, amount in pairs:
        sums[key] = sums[key] + amount if key in sums else amount
    return sums


def connected(items: Sequence[T], *keys: Callable[[T], Hashable]) -> list[list[T]]:
    """Groups of items that agree in a key, directly or through others. An empty value connects nothing."""
    leaders = list(range(len(items)))

    def leader(index: int) -> int:
        while leaders[index] != index:
            leaders[index] = leaders[leaders[index]]
            index = leaders[index]
        return index

    for key in keys:
        holders: dict[Hashable, int] = {}
        for index, item in enumerate(items):
            if value := key(item):
                leaders[leader(index)] = leader(holders.setdefault(value, index))
    groups = defaultdict(list)
    for index, item in enumerate(items):
        groups[leader(index)].append(item)
    return list(groups.values())
