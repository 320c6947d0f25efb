import gc
from collections.abc import Iterator
from contextlib import contextmanager


def collect_garbage_less_often() -> None:
    """A chunk of bills or a page's layout makes many objects; by default Python sifts them every 700."""
    gc.set_threshold(50_000)


@contextmanager
def garbage_collected_afterwards() -> Iterator[None]:
    """For a function whose many objects all live until it returns: sifting them earlier frees nothing."""
    gc.disable()
    try:
        yield
    finally:
        gc.collect(0)
        gc.enable()
