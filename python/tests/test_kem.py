import pytest
from support import column, encodings, vectors

from edwards_isogeny import errors, hazmat, kem


@pytest.mark.parametrize("params", ["p756", "p763", "p778"])
def test_known_answers(params):
    cases = vectors(params)["kem"]
    secrets = kem.DecapsulationKey.from_bytes_batch(column(cases, "seed"), params)
    assert encodings(secrets) == column(cases, "seed")
    keys = kem.EncapsulationKey.from_bytes_batch(column(cases, "ek"), params)
    assert [secret.encapsulation_key() for secret in secrets] == keys

    ciphertexts, sent = zip(*map(hazmat.encapsulate, keys, column(cases, "message")), strict=True)
    assert encodings(ciphertexts) == column(cases, "ciphertext")
    assert encodings(sent) == column(cases, "key")
    received = kem.DecapsulationKey.decapsulate_batch(zip(secrets, ciphertexts, strict=True))
    assert encodings(received) == column(cases, "key")


def test_every_backend(backend):
    case = vectors("p763")["kem"][0]
    secret = kem.DecapsulationKey.from_bytes(bytes.fromhex(case["seed"]), backend=backend)
    ciphertext = kem.Ciphertext.from_bytes(bytes.fromhex(case["ciphertext"]))
    assert secret.decapsulate(ciphertext, backend=backend).to_bytes().hex() == case["key"]


def test_a_forgery_gives_the_known_unrelated_key():
    case = vectors("p763")["kem"][0]
    secret = kem.DecapsulationKey.from_bytes(bytes.fromhex(case["seed"]))
    forgeries = map(kem.Ciphertext.from_bytes, column(case["altered"], "ciphertext"))
    assert encodings(map(secret.decapsulate, forgeries)) == column(case["altered"], "key")


def test_each_item_of_a_batch_is_fresh():
    first, second = kem.DecapsulationKey.generate_batch(2)
    assert first != second
    results = kem.EncapsulationKey.encapsulate_batch([first.encapsulation_key()] * 2)
    assert results[0][1] != results[1][1]
    assert [first.decapsulate(ciphertext) == key for ciphertext, key in results] == [True, True]


def test_bad_input():
    secret = kem.DecapsulationKey.generate()
    with pytest.raises(errors.LengthError, match="expected 32 bytes, found 31"):
        kem.DecapsulationKey.from_bytes(bytes(31))
    with pytest.raises(errors.LengthError, match="expected 32 bytes, found 0"):
        hazmat.encapsulate(secret.encapsulation_key(), b"")
    with pytest.raises(errors.LengthError, match="expected 608 bytes, found 576"):
        kem.Ciphertext.from_bytes(bytes(576))
    with pytest.raises(errors.RangeError, match="not below p"):
        kem.EncapsulationKey.from_bytes(b"\xff" * 576)
    with pytest.raises(errors.MismatchError, match="p756"):
        secret.decapsulate(kem.Ciphertext.from_bytes(bytes(608), "p756"))
    with pytest.raises(errors.RangeError, match="at least 0"):
        kem.DecapsulationKey.generate_batch(-1)
