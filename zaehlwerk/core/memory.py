import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

FULL_EVERY = 50


def collect_garbage_less_often() -> None:
    """Tunes the garbage collector for batch work. Commands and workers call it, a web server does not.

    A chunk of bills or a page's layout makes many objects, and by default Python checks them every 700.
    """
    gc.set_threshold(50_000)
    # Sifting all modules' objects once more on the way out takes a third of a short command's time.
    atexit.register(gc.freeze)


@contextmanager
def garbage_collected_afterwards() -> Iterator[None]:
    """Pauses the garbage collector until a function returns whose many objects all live that long."""
    gc.disable()
    try:
        yield
    finally:
        # Collections by hand keep Python's own from coming due, so the older objects get their turn here.
        gc.collect(0 if gc.get_count()[1] < FULL_EVERY else 2)
        gc.enable()
