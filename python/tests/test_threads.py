import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import prime

from edwards_isogeny import EdwardsCurve, Fp, Fp2, Isogeny, csidh, kem, sidh

POINT = EdwardsCurve(Fp(23), 1, -1)(3, 6)


def test_threads_with_different_primes_at_once():
    primes = [2**127 - 1, 2**521 - 1, prime("p763"), prime("p756")]
    start = threading.Barrier(len(primes))

    def powers(p):
        start.wait()
        # A power runs without the GIL, so the threads overlap inside the library.
        return [int(Fp2(p)(base) ** 3**200 + 1) for base in range(2, 22)]

    with ThreadPoolExecutor(len(primes)) as pool:
        found = list(pool.map(powers, primes))
    assert found == [[(pow(base, 3**200, p) + 1) % p for base in range(2, 22)] for p in primes]


def test_a_value_moves_between_threads():
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(lambda k: (k * POINT).order(), [1, 2, 3, 8])) == [24, 12, 8, 3]


@pytest.mark.parametrize(
    "operation",
    [
        lambda: kem.DecapsulationKey.from_bytes(bytes(32)),
        lambda: sidh.SecretKey3.from_bytes(bytes(48)).public_key(),
        lambda: csidh.PublicKey.from_bytes(bytes(64), "ctidh511"),
        lambda: 3**200 * POINT,
    ],
    ids=["kem", "sidh", "csidh", "workbench"],
)
def test_a_long_call_releases_the_gil(operation):
    # No thread is preempted at this interval, so the other one runs only if the call lets it.
    interval = sys.getswitchinterval()
    gate, has_run = threading.Lock(), []
    gate.acquire()
    other = threading.Thread(target=lambda: gate.acquire() and has_run.append(True))
    sys.setswitchinterval(1000)
    try:
        other.start()
        gate.release()
        for _ in range(200):
            operation()
            if has_run:
                break
        assert has_run
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_the_stack_that_the_manual_asks_for():
    def deepest_operations():
        secrets = kem.DecapsulationKey.from_bytes_batch([bytes(32)] * 8, "p778")
        action = csidh.SecretKey.from_bytes(bytes(231), "ctidh2048").public_key()
        P, Q = EdwardsCurve(Fp2(prime("p104")), 1, -1).torsion_basis(3**31)
        phi = Isogeny(P, 3**31)
        return len(secrets), action.is_base(), phi.dual()(phi(Q)), (5 * P).log(P, 3**31)

    size = threading.stack_size(2**20)
    try:
        with ThreadPoolExecutor(1) as pool:
            count, is_base, multiple, log = pool.submit(deepest_operations).result()
    finally:
        threading.stack_size(size)
    assert (count, is_base, multiple.is_identity(), log) == (8, True, True, 5)
