"""Speed and memory against their targets. See docs/reference/benchmarks.md."""
