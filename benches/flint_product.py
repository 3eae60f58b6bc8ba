"""Prints the speed of FLINT's S×K by K×L product, in millions of products a second."""

import random
import sys
import timeit

import flint


def speed(messages: int, length: int, rows: int, modulus: int, largest: int, repeats: int) -> float:
    flint.ctx.threads = 1
    # FLINT copies every entry, so repeating the list saves only Python's time.
    entries: list[int] = [random.randint(0, largest) for _ in range(length)] * messages
    database = flint.nmod_mat(length, messages, entries, modulus)
    drawn: list[int] = [random.randrange(modulus) for _ in range(messages * rows)]
    weights = flint.nmod_mat(messages, rows, drawn, modulus)
    best: float = min(timeit.repeat(lambda: database * weights, number=1, repeat=repeats))
    return messages * length * rows / best / 1e6


if __name__ == "__main__":
    print(speed(*map(int, sys.argv[1:])))
