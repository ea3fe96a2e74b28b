"""Times the KEM on p763 from Python and from Rust, on one thread and on two. `run.sh` starts it.

The two languages take turns, and each ratio is taken within a round, so that a machine whose speed
drifts slows both alike. A figure is the median of the rounds, with their quartiles.
"""

import argparse
import statistics
import subprocess
import threading
import time
from collections.abc import Callable, Iterable
from functools import partial

import edwards_isogeny
from edwards_isogeny import kem

CALLS = 8
"""What each thread makes in one turn."""

Timer = Callable[[str, int], float]
Round = dict[tuple[str, int], float]

SECRET = kem.DecapsulationKey.generate()
OPERATIONS: dict[str, Callable[[], object]] = {
    "generate": kem.DecapsulationKey.generate,
    "encapsulate": SECRET.encapsulation_key().encapsulate,
    "decapsulate": partial(SECRET.decapsulate, SECRET.encapsulation_key().encapsulate()[0]),
}


def python_seconds(name: str, threads: int) -> float:
    """One turn, as `rust_side.rs` times it."""

    def work() -> None:
        for _ in range(CALLS):
            OPERATIONS[name]()

    workers = [threading.Thread(target=work) for _ in range(threads)]
    start = time.perf_counter()
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    return time.perf_counter() - start


def rust_seconds(rust: "subprocess.Popen[str]", name: str, threads: int) -> float:
    """One turn of the Rust program."""
    assert rust.stdin is not None
    assert rust.stdout is not None
    print(name, threads, CALLS, file=rust.stdin, flush=True)
    return float(rust.stdout.readline())


def measure(timers: dict[str, Timer], name: str, count: int) -> list[Round]:
    """The seconds of each language and number of threads, in each round."""
    turns = [(language, threads) for threads in (1, 2) for language in timers]
    rounds = []
    for _ in range(count):
        rounds.append({turn: timers[turn[0]](name, turn[1]) for turn in turns})
        turns.reverse()
    return rounds


def summary(values: Iterable[float]) -> str:
    """The median and the quartiles."""
    low, median, high = statistics.quantiles(values, method="inclusive")
    return f"{median:.3f} ({low:.3f} to {high:.3f})"


def main() -> None:
    """Prints the table of docs/python.md."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rust_side", help="the built Rust program")
    parser.add_argument("--rounds", type=int, default=40, help="at least 2")
    arguments = parser.parse_args()
    if arguments.rounds < 2:
        parser.error("quartiles need at least 2 rounds")

    print(f"p763 on {edwards_isogeny.backends()[-1]}, {arguments.rounds} rounds\n")
    print("| Operation | Rust, ms | Python / Rust | Two threads' gain in Rust | In Python |")
    print("|---|--:|--:|--:|--:|")
    pipe = subprocess.PIPE
    with subprocess.Popen([arguments.rust_side], stdin=pipe, stdout=pipe, text=True) as rust:
        timers: dict[str, Timer] = {"rust": partial(rust_seconds, rust), "python": python_seconds}
        for name in OPERATIONS:
            rounds = measure(timers, name, arguments.rounds)
            milliseconds = statistics.median(1000 * times["rust", 1] / CALLS for times in rounds)
            ratio = summary(times["python", 1] / times["rust", 1] for times in rounds)
            gains = [
                summary(2 * times[who, 1] / times[who, 2] for times in rounds) for who in timers
            ]
            print(f"| `{name}` | {milliseconds:.2f} | {ratio} | {' | '.join(gains)} |", flush=True)


if __name__ == "__main__":
    main()
