"""Prints the speed of FLINT's S×K by K×1 product, in millions of symbols a second."""

import random
import sys
import timeit

import flint


def speed(messages: int, length: int, modulus: int, repeats: int) -> float:
    flint.ctx.threads = 1
    # FLINT copies every entry, so repeating the list saves only Python's time.
    entries: list[int] = [random.randrange(modulus) for _ in range(length)] * messages
    database = flint.nmod_mat(length, messages, entries, modulus)
    weights = flint.nmod_mat(messages, 1, entries[:messages], modulus)
    best: float = min(timeit.repeat(lambda: database * weights, number=1, repeat=repeats))
    return messages * length / best / 1e6


if __name__ == "__main__":
    print(speed(*map(int, sys.argv[1:])))
