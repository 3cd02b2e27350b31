"""The speed benchmark: `python -m benchmarks.speed`, from the top of the checkout."""
