"""Prints the seconds that polars takes to read a table, do the benchmark's two sums and write them."""

import sys
import time

import polars


def seconds(source: str, target: str) -> float:
    start: float = time.perf_counter()
    table = polars.read_csv(source)
    first = 0.5 * polars.col("c1") - 2 * polars.col("c7")
    second = polars.col("c3") + polars.col("c8")
    table.select(first, second).write_csv(target)
    return time.perf_counter() - start


if __name__ == "__main__":
    print(seconds(*sys.argv[1:]))
