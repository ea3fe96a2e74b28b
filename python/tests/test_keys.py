"""What every kind of key does as a Python object."""

import copy
import pickle

import pytest
from support import vectors

from edwards_isogeny import csidh, errors, kem, sidh


@pytest.fixture(scope="module")
def keys():
    three, five = sidh.SecretKey3.generate("p756"), sidh.SecretKey5.generate("p756")
    seed, exponents = kem.DecapsulationKey.generate("p756"), csidh.SecretKey.generate("ctidh511")
    ciphertext, key = seed.encapsulation_key().encapsulate()
    base = csidh.PublicKey.base("ctidh511")
    return {
        "public": [
            three.public_key(),
            five.public_key(),
            seed.encapsulation_key(),
            ciphertext,
            base,
        ],
        "secret": [
            *[three, five, three.agree(five.public_key())],
            *[seed, key, exponents, exponents.agree(base)],
        ],
    }


def test_a_public_value_prints_compares_hashes_and_pickles(keys):
    for key in keys["public"]:
        assert repr(key) == f"<{type(key).__name__} of {key.params}, {bytes(key)[:8].hex()}...>"
        restored = pickle.loads(pickle.dumps(key))
        assert restored is not key
        assert {key: 1}[restored] == 1
        assert key != bytes(key)
    assert len(set(keys["public"])) == 5
    assert csidh.PublicKey.base("ctidh511") != csidh.PublicKey.base("ctidh512")


def test_a_secret_neither_prints_nor_pickles(keys):
    for secret in keys["secret"]:
        assert (
            repr(secret) == f"{secret}" == f"<{type(secret).__name__} of {secret.params}, hidden>"
        )
        for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
            with pytest.raises(TypeError, match="is secret"):
                pickle.dumps([secret], protocol)
        for leak in (bytes, hash, vars):
            with pytest.raises(TypeError):
                leak(secret)
        assert copy.deepcopy(secret) == copy.copy(secret) == secret


def test_a_pickle_is_checked(keys):
    key = keys["public"][0]
    with pytest.raises(errors.RangeError):
        pickle.loads(pickle.dumps(key).replace(bytes(key), b"\xff" * 576))


def test_any_buffer_serves_as_bytes_and_nothing_else_does():
    data = bytes.fromhex(vectors("p763")["exchanges"][0]["secret3"])
    strided = memoryview(bytes(byte for byte in data for _ in range(2)))[::2]
    for buffer in (bytearray(data), memoryview(data), strided):
        assert sidh.SecretKey3.from_bytes(buffer).to_bytes() == data
    for other in (48, data.hex(), list(data), None):
        with pytest.raises(TypeError):
            sidh.SecretKey3.from_bytes(other)


def test_a_key_has_no_constructor(keys):
    for key in keys["public"] + keys["secret"]:
        with pytest.raises(TypeError, match="no constructor"):
            type(key)(key.to_bytes())
