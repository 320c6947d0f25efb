from tests.desk import demo_supplier, desk  # noqa: F401
