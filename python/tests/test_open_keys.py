"""The inside of keys, against the known answers."""

import pytest
from support import prime, vectors

from edwards_isogeny import EdwardsCurve, Fp2, csidh, errors, hazmat, sidh


def elements(params, text):
    """The elements of Fp2 that some hex encodes."""
    data, size = bytes.fromhex(text), -(-prime(params).bit_length() // 64) * 8
    parts = [int.from_bytes(data[at : at + size], "little") for at in range(0, len(data), size)]
    return [Fp2(prime(params))(*pair) for pair in zip(parts[::2], parts[1::2], strict=True)]


def xs(P, Q):
    return [P.x, Q.x, (P - Q).x]


@pytest.mark.parametrize("params", ["p756", "p763", "p778"])
@pytest.mark.parametrize(("degree", "name"), [(3, "three"), (5, "five")])
def test_bases(params, degree, name):
    file = vectors(params)
    assert sidh.torsion(degree, params) == degree ** file[name]
    assert xs(*sidh.basis(degree, params)) == elements(params, file[f"basis{degree}"])
    assert sidh.starting_curve(params) == EdwardsCurve(Fp2(prime(params)), 1, -1)


def test_a_secret_isogeny_gives_the_known_key():
    case = vectors("p763")["exchanges"][0]
    phi = hazmat.isogeny(sidh.SecretKey5.from_bytes(bytes.fromhex(case["secret5"])))
    images = [phi(point) for point in sidh.basis(3)]
    assert xs(*images) == elements("p763", case["public5"])

    key = sidh.PublicKey5.from_points(*images)
    assert bytes(key).hex() == case["public5"]
    assert (key.curve(), xs(*key.points())) == (phi.codomain, xs(*images))
    shared = sidh.SecretKey3.from_bytes(bytes.fromhex(case["secret3"])).agree(key)
    assert [hazmat.j_invariant(shared)] == elements("p763", case["shared"])


def test_points_that_make_no_key():
    P, Q = sidh.basis(3)
    with pytest.raises(errors.OrderError):
        sidh.PublicKey3.from_points(P, Q)
    with pytest.raises(errors.OrderError):
        sidh.PublicKey5.from_points(P, P.curve.lift_x(None))
    with pytest.raises(errors.DependentError):
        sidh.PublicKey5.from_points(P, -P + 3 * Q)
    with pytest.raises(errors.MismatchError):
        sidh.PublicKey5.from_points(P, Q, "p756")
    with pytest.raises(errors.DegreeError):
        sidh.basis(7)


def test_the_curve_of_a_csidh_key():
    data = bytes.fromhex(vectors("ctidh-511")["exchanges"][0]["public_a"])
    curve = csidh.PublicKey.from_bytes(data, "ctidh511").curve()
    A, B = curve.to_montgomery()
    assert (int(A * 2**512), B) == (int.from_bytes(data, "little"), 1)
    assert curve.is_supersingular()
