import gc


def collect_garbage_less_often() -> None:
    """A chunk of bills or a page's layout makes many objects; by default Python sifts them every 700."""
    gc.set_threshold(50_000)
