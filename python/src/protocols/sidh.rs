//! One side of SIDH as a [`Party`], on the library's batch functions, and the inside of its keys.

use std::marker::PhantomData;

use edwards_isogeny::Backend;
use edwards_isogeny::curve::{EdwardsCurve, EdwardsPoint};
use edwards_isogeny::field::{Field, FiniteField};
use edwards_isogeny::sidh::{
    self, Degree, OpenSet, ParameterSet, PublicKey, SecretKey, SharedSecret, batch,
};
use getrandom::SysRng;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use super::party::{OpenKeys, Party, Points};
use super::{Key, Pair, encoded, sidh_sets, typed, typed_pairs, verdict};
use crate::errors::{ParseError, curve_error, random_error};

encoded!([P: ParameterSet, D: Degree] SecretKey<P, D>, as_bytes);
encoded!([P: ParameterSet, D: Degree] PublicKey<P, D>, as_bytes);
encoded!([P: ParameterSet] SharedSecret<P>, as_bytes);

struct Side<P, D>(PhantomData<(P, D)>);

pub(super) fn parties<D: Degree>() -> Vec<&'static dyn Party> {
    sidh_sets!(|P| &Side::<P, D>(PhantomData) as &dyn Party).into()
}

impl<P: OpenSet, D: Degree> Party for Side<P, D> {
    fn name(&self) -> &'static str {
        P::NAME
    }

    fn random_secret(&self) -> PyResult<Key> {
        SecretKey::<P, D>::try_random(&mut SysRng).map(Key::new).map_err(random_error)
    }

    fn parse_secret(&self, bytes: &[u8]) -> PyResult<Key> {
        verdict(SecretKey::<P, D>::from_bytes(bytes))
    }

    fn public_keys(&self, secrets: &[Py<Key>], backend: Backend) -> PyResult<Vec<Key>> {
        Ok(batch::public_keys::<P, D>(typed(secrets)?, backend).map(Key::new).collect())
    }

    fn parse_public_keys(&self, keys: &[PyBackedBytes], backend: Backend) -> Vec<PyResult<Key>> {
        let keys = keys.iter().map(|key| &**key);
        batch::parse_public_keys::<P, D>(keys, backend).map(verdict).collect()
    }

    fn agree(&self, parties: &[Pair], backend: Backend) -> PyResult<Vec<Key>> {
        Ok(batch::agree::<P, D>(typed_pairs(parties)?, backend).map(Key::new).collect())
    }

    fn open_keys(&self) -> PyResult<&dyn OpenKeys> {
        Ok(self)
    }
}

impl<P: OpenSet, D: Degree> OpenKeys for Side<P, D> {
    fn prime(&self) -> Vec<u8> {
        P::Fp2::characteristic().as_ref().iter().flat_map(|limb| limb.to_le_bytes()).collect()
    }

    fn torsion(&self) -> (u64, u32) {
        sidh::torsion::<P, D>()
    }

    fn basis(&self) -> Points {
        written(&sidh::basis::<P, D>())
    }

    fn points(&self, key: &Key) -> PyResult<Points> {
        Ok(written(&key.typed::<PublicKey<P, D>>()?.points()))
    }

    fn key_of(&self, points: &Points) -> PyResult<Key> {
        let read = |index: usize| {
            points[index].parse::<P::Fp2>().map_err(|error| ParseError::new_err(error.to_string()))
        };
        let curve = EdwardsCurve::new(read(0)?, read(1)?).map_err(curve_error)?;
        let point = |x, y| curve.point(x, y).map_err(curve_error);
        let points = [point(read(2)?, read(3)?)?, point(read(4)?, read(5)?)?];
        verdict(PublicKey::<P, D>::from_points(&points))
    }
}

fn written<F: Field + ToString>([p, q]: &[EdwardsPoint<F>; 2]) -> Points {
    let [px, py, qx, qy] =
        [p.x(), p.y(), q.x(), q.y()].map(|value| value.expect("a point of odd order is affine"));
    [p.curve().a(), p.curve().d(), px, py, qx, qy].map(|value| value.to_string())
}
