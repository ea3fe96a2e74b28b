"""What each release promised: its public names with their parameters, and its stored pickles.

**A release's folder is never edited.** If a test here fails, the change breaks a user. A release
that promises more adds a folder of its own.
"""

import inspect
import pickle
from pathlib import Path

from support import public_items, vectors

from edwards_isogeny import EdwardsCurve, Fp, Fp2, Isogeny, csidh, kem, sidh

HERE = Path(__file__).parent


def promise(item):
    """What a caller depends on: an exception's bases, or the parameters and their defaults."""
    if inspect.isclass(item) and issubclass(item, Exception):
        return [base.__name__ for base in item.__bases__]
    if not callable(item):
        return []
    parameters = inspect.signature(item).parameters.values()
    return [
        ("*" if parameter.kind == parameter.KEYWORD_ONLY else "")
        + str(parameter.replace(annotation=parameter.empty))
        for parameter in parameters
        if parameter.name not in ("self", "_")
    ]


def current():
    return {path: promise(getattr(owner, name)) for path, owner, name in public_items()}


def promised():
    """Each line is a name and its promise. A star marks a parameter that needs its keyword."""
    pages = [path.read_text(encoding="utf-8") for path in sorted(HERE.glob("v*/names.txt"))]
    return [line.split() for page in pages for line in page.splitlines()]


def test_every_promised_name_stands():
    today = current()
    for name, *parameters in promised():
        assert today[name][: len(parameters)] == parameters, name
        assert all("=" in added for added in today[name][len(parameters) :]), name


def test_nothing_is_public_by_accident():
    assert set(current()) == {name for name, *_ in promised()}


def values_of_0_2():
    curve = EdwardsCurve(Fp(23), 1, -1)
    phi = Isogeny(curve(-10, 9), 3)
    exchange, case = vectors("p763")["exchanges"][0], vectors("p763")["kem"][0]
    return [
        *[Fp(23), Fp2(23)(3, 4), curve, curve(3, 6), EdwardsCurve(Fp(23), 1, 4)(None, 12)],
        *[phi, phi.dual() * phi],
        sidh.PublicKey3.from_bytes(bytes.fromhex(exchange["public3"])),
        sidh.PublicKey5.from_bytes(bytes.fromhex(exchange["public5"])),
        kem.EncapsulationKey.from_bytes(bytes.fromhex(case["ek"])),
        kem.Ciphertext.from_bytes(bytes.fromhex(case["ciphertext"])),
        csidh.PublicKey.base("ctidh512"),
    ]


def test_the_pickles_of_0_2_open():
    assert pickle.loads((HERE / "v0_2/values.pickle").read_bytes()) == values_of_0_2()
