"""A key encapsulation from Python. SIDH was broken in 2022: this protects nothing.

Usage: python3 kem.py PATH/TO/libedwards_isogeny.so
"""

import ctypes
import sys

# EDWARDS_ISOGENY_P763_KEM_*_BYTES of edwards_isogeny.h.
PUBLIC_KEY_BYTES = 576
SECRET_KEY_BYTES = 608
CIPHERTEXT_BYTES = 608
SHARED_SECRET_BYTES = 32


class Kem:
    """The KEM on p763. A refused or wrongly sized input raises ValueError."""

    def __init__(self, path: str) -> None:
        self._library = ctypes.CDLL(path)
        self._library.edwards_isogeny_strerror.restype = ctypes.c_char_p

    def keypair(self) -> tuple[bytes, bytes]:
        """A public key and its secret key."""
        pk, sk = self._call("keypair", [PUBLIC_KEY_BYTES, SECRET_KEY_BYTES])
        return pk, sk

    def encapsulate(self, pk: bytes) -> tuple[bytes, bytes]:
        """A ciphertext and the key that it carries."""
        ct, ss = self._call("enc", [CIPHERTEXT_BYTES, SHARED_SECRET_BYTES], (pk, PUBLIC_KEY_BYTES))
        return ct, ss

    def decapsulate(self, ct: bytes, sk: bytes) -> bytes:
        """The key that a ciphertext carries."""
        (ss,) = self._call(
            "dec", [SHARED_SECRET_BYTES], (ct, CIPHERTEXT_BYTES), (sk, SECRET_KEY_BYTES)
        )
        return ss

    def _call(self, name: str, output_sizes: list[int], *inputs: tuple[bytes, int]) -> list[bytes]:
        # C sees no lengths, and would read past the end of a short input.
        for value, size in inputs:
            if len(value) != size:
                raise ValueError(f"length: expected {size} bytes, found {len(value)}")
        outputs = [ctypes.create_string_buffer(size) for size in output_sizes]
        function = self._library[f"edwards_isogeny_p763_kem_{name}"]
        function.argtypes = [ctypes.c_char_p] * (len(outputs) + len(inputs))
        code = function(*outputs, *(value for value, _ in inputs))
        if code != 0:
            raise ValueError(self._library.edwards_isogeny_strerror(code).decode())
        return [output.raw for output in outputs]


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    kem = Kem(sys.argv[1])

    pk, sk = kem.keypair()
    ct, sent = kem.encapsulate(pk)
    if kem.decapsulate(ct, sk) != sent:
        sys.exit("the keys differ")
    print(f"both sides hold the same {len(sent)}-byte key")

    try:
        kem.encapsulate(b"\xff" * PUBLIC_KEY_BYTES)
    except ValueError as refusal:
        print(f"a malformed key is refused with: {refusal}")
    else:
        sys.exit("a malformed key was accepted")


if __name__ == "__main__":
    main()
