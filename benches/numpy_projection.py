"""Prints the seconds that polars and numpy take to read a table and weights, multiply and write."""

import sys
import time

import numpy
import polars


def seconds(source: str, weights: str, target: str) -> float:
    start: float = time.perf_counter()
    table = polars.read_csv(source)
    matrix = polars.read_csv(weights)
    outputs: list[str] = matrix.to_series(0).to_list()
    features: list[str] = matrix.columns[1:]
    numbers = table.select(features).to_numpy().astype(numpy.float64)
    result = numbers @ matrix.select(features).to_numpy().T
    polars.DataFrame(result, schema=outputs).write_csv(target)
    return time.perf_counter() - start


if __name__ == "__main__":
    print(seconds(*sys.argv[1:]))
