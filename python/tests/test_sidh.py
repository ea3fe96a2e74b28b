import pytest
from support import REFUSALS, column, encodings, vectors

from edwards_isogeny import errors, sidh

SIDES = {3: (sidh.SecretKey3, sidh.PublicKey5), 5: (sidh.SecretKey5, sidh.PublicKey3)}


def check_exchanges(params, degree, backend, cases):
    secret_kind, peer_kind = SIDES[degree]
    secrets = [secret_kind.from_bytes(data, params) for data in column(cases, f"secret{degree}")]
    keys = secret_kind.public_key_batch(secrets, backend=backend)
    assert encodings(keys) == column(cases, f"public{degree}")

    peers = peer_kind.from_bytes_batch(
        column(cases, f"public{8 - degree}"), params, backend=backend
    )
    shared = secret_kind.agree_batch(zip(secrets, peers, strict=True), backend=backend)
    assert encodings(shared) == column(cases, "shared")


@pytest.mark.parametrize("params", ["p756", "p763", "p778"])
@pytest.mark.parametrize("degree", [3, 5])
def test_known_exchanges(params, degree):
    check_exchanges(params, degree, "auto", vectors(params)["exchanges"][:2])


def test_every_backend(backend):
    case = vectors("p763")["exchanges"][0]
    secret = sidh.SecretKey3.from_bytes(bytes.fromhex(case["secret3"]))
    peer = sidh.PublicKey5.from_bytes(bytes.fromhex(case["public5"]), backend=backend)
    assert secret.public_key(backend=backend).to_bytes().hex() == case["public3"]
    assert secret.agree(peer, backend=backend).to_bytes().hex() == case["shared"]


def test_a_batch_that_fills_the_lanes():
    cases = vectors("p763")["exchanges"]
    check_exchanges("p763", 5, "auto", cases + cases[:3])


@pytest.mark.parametrize("degree", [3, 5])
def test_each_peer_gets_its_own_verdict(degree):
    cases = [case for case in vectors("p763")["peers"] if case["degree"] == degree]
    peer_kind = SIDES[degree][1]
    expected = [REFUSALS.get(case["verdict"], peer_kind) for case in cases]
    assert len(set(expected)) == 6
    assert [type(key) for key in peer_kind.from_bytes_batch(column(cases, "peer"))] == expected

    for verdict, case in {case["verdict"]: case for case in cases}.items():
        if verdict != "ok":
            with pytest.raises(REFUSALS[verdict], match=f"^{verdict}: "):
                peer_kind.from_bytes(bytes.fromhex(case["peer"]))


def test_a_long_batch_keeps_its_order():
    found = sidh.PublicKey3.from_bytes_batch(bytes(length) for length in range(150))
    assert [str(error).split()[-1] for error in found] == [str(length) for length in range(150)]


def test_an_empty_batch():
    assert sidh.SecretKey3.public_key_batch([]) == []
    assert sidh.SecretKey5.agree_batch([]) == []
    assert sidh.PublicKey3.from_bytes_batch([]) == []


def test_fresh_secrets_differ():
    assert sidh.SecretKey3.generate() != sidh.SecretKey3.generate()


def test_a_bad_secret():
    with pytest.raises(errors.LengthError, match="expected 48 bytes, found 47"):
        sidh.SecretKey3.from_bytes(bytes(47))
    with pytest.raises(errors.RangeError, match="bound"):
        sidh.SecretKey3.from_bytes(b"\xff" * 48)


def test_sides_and_sets_do_not_mix():
    secret, other = sidh.SecretKey3.generate(), sidh.SecretKey3.generate("p756")
    with pytest.raises(errors.MismatchError, match=r"sidh\.PublicKey5, found sidh\.PublicKey3"):
        secret.agree(secret.public_key())
    with pytest.raises(errors.MismatchError, match="of p763, found one of p756"):
        secret.agree(sidh.SecretKey5.generate("p756").public_key())
    with pytest.raises(errors.MismatchError, match="p756"):
        sidh.SecretKey3.public_key_batch([secret, other])
    with pytest.raises(TypeError, match="found bytes"):
        secret.agree(bytes(576))


def test_an_unknown_set_or_backend():
    with pytest.raises(errors.ParameterError, match="choose p756, p763, p778"):
        sidh.SecretKey3.generate("ctidh512")
    with pytest.raises(errors.BackendError, match="unknown backend"):
        sidh.SecretKey3.generate().public_key(backend="neon")
