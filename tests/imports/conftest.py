from tests.preloaded import office, preloaded_supplier  # noqa: F401
