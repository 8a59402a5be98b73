def pytest_collectstart(collector):
    """A notebook stores only the text of each output, such as a worked step's result, so nbval compares only that."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
