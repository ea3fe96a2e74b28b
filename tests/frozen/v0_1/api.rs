//! Every public item with its type. Compiling is the test: nothing here runs or becomes code.

#![allow(dead_code, clippy::type_complexity)]
#![allow(clippy::extra_unused_lifetimes, clippy::extra_unused_type_parameters)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use edwards_isogeny::backend::{self, BackendError, ByteArray, LimbBackend, Native, Portable};
use edwards_isogeny::crypto_bigint::{U768, U832};
use edwards_isogeny::curve::{
    CurveClass, CurveError, EdwardsCurve, EdwardsPoint, Isomorphism, XzCurve, XzPoint,
};
use edwards_isogeny::field::{Arithmetic, Counted, Counter, Counts, Field, Fp, Fp2, Prime};
use edwards_isogeny::isogeny::{self, EdwardsIsogeny, Isogeny3, Isogeny5, paper};
use edwards_isogeny::kem::{
    self, Ciphertext, DecapsulationKey, EncapsulationKey, SharedKey, SidhKem, hazmat,
};
use edwards_isogeny::rand_core::{TryCryptoRng, TryRng};
use edwards_isogeny::sidh::{
    self, Degree, Five, ParameterSet, PublicKey, SecretKey, SharedSecret, Three, measure,
};
use edwards_isogeny::subtle::{Choice, ConditionallySelectable, ConstantTimeEq, CtOption};
use edwards_isogeny::zeroize::{Zeroize, ZeroizeOnDrop};
use edwards_isogeny::{Backend, Error, ff, p756, p763, p778};
use serde::{Serialize, de::DeserializeOwned};

/// Each expression has its type.
macro_rules! typed {
    ($($item:expr => $type:ty;)+) => { $(let _: $type = $item;)+ };
}

/// Each type meets the bounds.
macro_rules! implements {
    ($($type:ty),+ => $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        $(check::<$type>();)+
    }};
}

trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

trait Marker: Copy + Debug + Ord + Hash + Send + Sync + 'static {}
impl<T: Copy + Debug + Ord + Hash + Send + Sync + 'static> Marker for T {}

type Checked<T> = Result<T, CurveError>;
type Parsed<T> = Result<T, Error>;

fn yields<T>(_: impl Iterator<Item = T>) {}

fn backends<A: ByteArray>() {
    typed! {
        Backend::PORTABLE => backend::Backend;
        Backend::fastest => fn() -> Backend;
        Backend::name => fn(Backend) -> &'static str;
        A::LEN => usize;
        A::ZERO => A;
    }
    yields::<Backend>(Backend::available());
    implements!(Backend => Copy + Debug + Display + Default + Eq + Hash + Auto);
    implements!(Backend => FromStr<Err = BackendError>);
    implements!(BackendError, CurveError, Error => std::error::Error + Copy + Eq + Auto);
    implements!(CurveError, Error, CurveClass, Counts, measure::Cost => Copy + Debug + Eq + Hash + Auto);
    implements!(Native, Portable => LimbBackend + Copy + Debug + Auto);
    implements!(A => AsRef<[u8]> + AsMut<[u8]> + Copy + Debug + Eq + Hash + Zeroize + Send + Sync);
    implements!([u8; 7] => ByteArray);
}

fn errors(class: CurveClass) {
    use CurveError::{EvenDegree, InvalidCurve, KernelOrder, NoSuchForm, NotOnCurve, SquareTwist};
    typed! {
        [InvalidCurve, NotOnCurve, KernelOrder, EvenDegree, SquareTwist, NoSuchForm] => [CurveError; 6];
        [Error::Range, Error::Curve, Error::Order, Error::Dependent, Error::SecretRange] => [Error; 5];
        Error::Length { expected: 1usize, found: 0usize } => sidh::Error;
    }
    let (CurveClass::Complete | CurveClass::Twisted | CurveClass::Quadratic) = class;
}

/// Implements the open traits with their required items alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Own<F>(F);

macro_rules! forward {
    ($($op:ident $f:ident $assign:ident $assign_f:ident $method:ident;)+) => {
        $(impl<F: Field> $op for Own<F> {
            type Output = Self;
            fn $f(self, other: Self) -> Self { self.$method(&other) }
        }
        impl<F: Field> $assign for Own<F> {
            fn $assign_f(&mut self, other: Self) { *self = self.$method(&other) }
        })+
        impl<F: Arithmetic> Arithmetic for Own<F> {
            $(fn $method(&self, other: &Self) -> Self { Self(self.0.$method(&other.0)) })+
            fn square(&self) -> Self { Self(self.0.square()) }
        }
    };
}

forward! {
    Add add AddAssign add_assign plus;
    Sub sub SubAssign sub_assign minus;
    Mul mul MulAssign mul_assign times;
}

impl<F: Field> Field for Own<F> {
    const ZERO: Self = Self(F::ZERO);
    const ONE: Self = Self(F::ONE);

    fn invert(&self) -> CtOption<Self> {
        CtOption::new(Self(self.0.invert().unwrap_or(F::ZERO)), !self.0.is_zero())
    }

    fn sqrt(&self) -> CtOption<Self> {
        CtOption::new(Self(self.0.sqrt().unwrap_or(F::ZERO)), self.0.is_square())
    }
}

impl<F: Field> Neg for Own<F> {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<F: Field> From<u64> for Own<F> {
    fn from(value: u64) -> Self {
        Self(value.into())
    }
}

impl<F: Field> ConstantTimeEq for Own<F> {
    fn ct_eq(&self, other: &Self) -> Choice {
        self.0.ct_eq(&other.0)
    }
}

impl<F: Field> ConditionallySelectable for Own<F> {
    fn conditional_select(a: &Self, b: &Self, choice: Choice) -> Self {
        Self(F::conditional_select(&a.0, &b.0, choice))
    }
}

fn arithmetic<F: Arithmetic>(point: XzPoint<F>, counter: &Counter) {
    let XzPoint { x, z } = point;
    typed! {
        XzPoint { x, z } => XzPoint<F>;
        [F::plus, F::minus, F::times] => [fn(&F, &F) -> F; 3];
        [F::square, F::double] => [fn(&F) -> F; 2];
        F::sum_of_products::<3>([(&x, &z); 3]) => F;
        F::difference_of_products([(&x, &z); 2]) => F;
        XzPoint::new => fn(F, F) -> XzPoint<F>;
        XzPoint::add => fn(&XzPoint<F>, &XzPoint<F>, &XzPoint<F>) -> XzPoint<F>;
        XzCurve::new => fn(F, F) -> XzCurve<F>;
        XzCurve::parameters => fn(&XzCurve<F>) -> (&F, &F);
        [XzCurve::double, XzCurve::triple, XzCurve::quintuple] => [fn(&XzCurve<F>, &XzPoint<F>) -> XzPoint<F>; 3];
        Isogeny3::new_unchecked => fn(&XzPoint<F>) -> (Isogeny3<F>, XzCurve<F>);
        Isogeny3::map => fn(&Isogeny3<F>, &XzPoint<F>) -> XzPoint<F>;
        Isogeny5::new_unchecked => fn(&XzCurve<F>, [&XzPoint<F>; 2]) -> (Isogeny5<F>, XzCurve<F>);
        Isogeny5::map => fn(&Isogeny5<F>, &XzPoint<F>) -> XzPoint<F>;
        paper::algorithm1::<F> => fn(&XzPoint<F>, &XzPoint<F>) -> (XzPoint<F>, XzCurve<F>);
        paper::algorithm2::<F> => fn(&XzPoint<F>, [&XzPoint<F>; 2], &F) -> (XzPoint<F>, XzCurve<F>);
        Counter::new => fn() -> Counter;
        Counter::wrap => fn(&Counter, F) -> Counted<'_, F>;
        Counter::take => fn(&Counter) -> Counts;
        counter.wrap(x).value() => F;
    }
    let Counts { multiplications, squarings, additions, inversions, square_roots, .. } =
        counter.take();
    let _: [u64; 5] = [multiplications, squarings, additions, inversions, square_roots];
    implements!(Counts => Default + Display);
    implements!(Counter => Default + Debug + Send);
    implements!(Counted<'_, F> => Arithmetic);
}

/// Every mix of values and references.
macro_rules! operators {
    ($($type:ty),+) => {$(
        implements!($type => Field + Default + Sum + Product + for<'a> Sum<&'a T> + for<'a> Product<&'a T>);
        let _ = |mut x: $type, y: &$type| -> [$type; 10] {
            x += y;
            x -= y;
            x *= y;
            [x + y, x - y, x * y, y + x, y - x, y * x, y + y, Sub::sub(y, y), y * y, -y]
        };
    )+};
}

fn fields<'counter, F: Field>() {
    typed! {
        [F::ZERO, F::ONE] => [F; 2];
        [F::invert, F::sqrt] => [fn(&F) -> CtOption<F>; 2];
        [F::is_zero, F::is_square] => [fn(&F) -> Choice; 2];
        F::character => fn(&F) -> i8;
        F::pow_vartime => fn(&F, &[u64]) -> F;
        F::batch_invert => fn(&mut [F]);
    }
    implements!(F => Copy + Debug + Eq + ConstantTimeEq + ConditionallySelectable + From<u64>);
    implements!(F => Neg<Output = T> + Add<Output = T> + Sub<Output = T> + Mul<Output = T>);
    implements!(F => AddAssign + SubAssign + MulAssign);
    operators!(Counted<'counter, F>);
}

fn prime_fields<P: Prime<N>, const N: usize, B: LimbBackend, R: TryRng + ?Sized>(z: Fp2<P, N, B>) {
    let Fp2 { re, im } = z;
    typed! {
        P::NAME => &'static str;
        P::BITS => u32;
        P::EXPONENTS => Option<[u32; 3]>;
        const { Fp::<P, N>::ONE.with_backend::<B>() } => Fp<P, N, B>;
        Fp::<P, N, B>::modulus => fn() -> P::Uint;
        Fp::from_uint => fn(&P::Uint) -> Fp<P, N, B>;
        Fp::to_uint => fn(&Fp<P, N, B>) -> P::Uint;
        Fp::from_bytes => fn(&P::Bytes) -> CtOption<Fp<P, N, B>>;
        Fp::to_bytes => fn(&Fp<P, N, B>) -> P::Bytes;
        Fp::try_random::<R> => fn(&mut R) -> Result<Fp<P, N, B>, R::Error>;
        Fp2 { re, im } => Fp2<P, N, B>;
        Fp2::<P, N>::I => Fp2<P, N, Native>;
        const { Fp2::<P, N>::new(Fp::ONE, Fp::ONE).with_backend::<B>() } => Fp2<P, N, B>;
        Fp2::conjugate => fn(&Fp2<P, N, B>) -> Fp2<P, N, B>;
        Fp2::norm => fn(&Fp2<P, N, B>) -> Fp<P, N, B>;
        Fp2::from_bytes => fn(&P::Fp2Bytes) -> CtOption<Fp2<P, N, B>>;
        Fp2::to_bytes => fn(&Fp2<P, N, B>) -> P::Fp2Bytes;
        Fp2::try_random::<R> => fn(&mut R) -> Result<Fp2<P, N, B>, R::Error>;
        Fp2::from(re) => Fp2<P, N, B>;
    }
    implements!(P => Marker + Default);
    implements!(P::Bytes, P::Fp2Bytes => ByteArray);
    implements!(P::Uint => Copy + Debug + Eq);
    implements!(Fp<P, N, B>, Fp2<P, N, B> => Zeroize + Hash + ff::Field + Serialize + DeserializeOwned);
    operators!(Fp<P, N, B>, Fp2<P, N, B>);
}

fn curves<F: Field>() {
    type Curve<F> = EdwardsCurve<F>;
    type Point<F> = EdwardsPoint<F>;
    typed! {
        Curve::new => fn(F, F) -> Checked<Curve<F>>;
        Curve::from_xz => fn(&XzCurve<F>) -> Checked<Curve<F>>;
        Curve::to_xz => fn(&Curve<F>) -> XzCurve<F>;
        [Curve::a, Curve::d, Curve::j_invariant] => [fn(&Curve<F>) -> F; 3];
        Curve::class => fn(&Curve<F>) -> CurveClass;
        Curve::twist => fn(&Curve<F>, F) -> Checked<Curve<F>>;
        Curve::identity => fn(&Curve<F>) -> Point<F>;
        Curve::point => fn(&Curve<F>, F, F) -> Checked<Point<F>>;
        Curve::projective_point => fn(&Curve<F>, [F; 2], [F; 2]) -> Checked<Point<F>>;
        Curve::recover_y => fn(&Curve<F>, &XzPoint<F>) -> Checked<Point<F>>;
        Curve::singular_points_of_order_2 => fn(&Curve<F>) -> CtOption<[Point<F>; 2]>;
        Curve::singular_points_of_order_4 => fn(&Curve<F>) -> CtOption<[Point<F>; 2]>;
        Curve::to_montgomery => fn(&Curve<F>) -> [F; 2];
        Curve::from_montgomery => fn([F; 2]) -> Checked<Curve<F>>;
        Curve::point_from_montgomery => fn(&Curve<F>, [F; 2]) -> Checked<Point<F>>;
        Curve::to_weierstrass => fn(&Curve<F>) -> Checked<[F; 2]>;
        Curve::from_weierstrass => fn([F; 2], F) -> Checked<Curve<F>>;
        Curve::point_from_weierstrass => fn(&Curve<F>, [F; 2]) -> Checked<Point<F>>;
        Curve::swap_parameters => fn(&Curve<F>) -> Isomorphism<F>;
        Curve::normalize => fn(&Curve<F>) -> Checked<Isomorphism<F>>;

        Point::curve => fn(&Point<F>) -> &Curve<F>;
        [Point::x, Point::y] => [fn(&Point<F>) -> CtOption<F>; 2];
        Point::to_xz => fn(&Point<F>) -> XzPoint<F>;
        [Point::is_identity, Point::is_singular] => [fn(&Point<F>) -> Choice; 2];
        Point::add => fn(&Point<F>, &Point<F>) -> Checked<Point<F>>;
        Point::double => fn(&Point<F>) -> Point<F>;
        Point::multiply => fn(&Point<F>, &[u8]) -> Point<F>;
        Point::to_montgomery => fn(&Point<F>) -> CtOption<[F; 2]>;
        Point::to_weierstrass => fn(&Point<F>) -> Checked<CtOption<[F; 2]>>;

        [Isomorphism::domain, Isomorphism::codomain] => [fn(&Isomorphism<F>) -> &Curve<F>; 2];
        Isomorphism::inverse => fn(&Isomorphism<F>) -> Isomorphism<F>;
        Isomorphism::map => fn(&Isomorphism<F>, &Point<F>) -> Checked<Point<F>>;

        const { [XzPoint::IDENTITY, XzPoint::from_x(F::ONE), XzPoint::new(F::ONE, F::ONE)] } => [XzPoint<F>; 3];
        XzPoint::to_x => fn(&XzPoint<F>) -> CtOption<F>;
        XzPoint::is_identity => fn(&XzPoint<F>) -> Choice;
        XzCurve::from_d => fn(F) -> Checked<XzCurve<F>>;
        XzCurve::from_basis => fn(&[XzPoint<F>; 3]) -> CtOption<XzCurve<F>>;
        XzCurve::is_valid => fn(&XzCurve<F>) -> Choice;
        [XzCurve::to_d, XzCurve::j_invariant] => [fn(&XzCurve<F>) -> CtOption<F>; 2];
        XzCurve::three_point_ladder => fn(&XzCurve<F>, &[XzPoint<F>; 3], &[u8]) -> XzPoint<F>;
        XzCurve::multiply => fn(&XzCurve<F>, &XzPoint<F>, &[u8]) -> XzPoint<F>;
    }
    implements!(Curve<F>, Point<F>, XzCurve<F>, XzPoint<F> => Debug + Eq + ConstantTimeEq + ConditionallySelectable);
    implements!(Point<F> => Neg<Output = T>);
    implements!(Isomorphism<F> => Copy + Debug);
}

fn isogenies<F: Field>() {
    type Isogeny<F> = EdwardsIsogeny<F>;
    typed! {
        [isogeny::chain3::<F>, isogeny::chain5::<F>] => [fn(&XzCurve<F>, &XzPoint<F>, u32, &mut [XzPoint<F>]) -> Checked<XzCurve<F>>; 2];
        isogeny::odd_isogeny::<F> => fn(&XzCurve<F>, &XzPoint<F>, u32, &mut [XzPoint<F>]) -> Checked<XzCurve<F>>;
        isogeny::odd_chain::<F> => fn(&XzCurve<F>, &XzPoint<F>, &[u32], &mut [XzPoint<F>]) -> Checked<XzCurve<F>>;
        Isogeny::new => fn(&EdwardsPoint<F>, u32) -> Checked<Isogeny<F>>;
        Isogeny::degree => fn(&Isogeny<F>) -> u32;
        [Isogeny::domain, Isogeny::codomain] => [fn(&Isogeny<F>) -> &EdwardsCurve<F>; 2];
        [Isogeny::map, Isogeny::map_by_equation_8] => [fn(&Isogeny<F>, &EdwardsPoint<F>) -> Checked<EdwardsPoint<F>>; 2];
    }
    implements!(Isogeny<F>, Isogeny3<F>, Isogeny5<F> => Copy + Debug);
    type G = p763::Fp2;
    implements!(EdwardsCurve<G>, EdwardsPoint<G>, XzCurve<G>, XzPoint<G>, Isomorphism<G> => Auto);
    implements!(Isogeny<G>, Isogeny3<G>, Isogeny5<G> => Auto);
}

fn exchange<P: ParameterSet, D: Degree, R: TryCryptoRng + ?Sized>(
    secret: &SecretKey<P, D>,
    peer: &PublicKey<P, D::Peer>,
    (bytes, backend): (&[u8], Backend),
) {
    typed! {
        P::NAME => &'static str;
        D::VALUE => u32;
        SecretKey::try_random::<R> => fn(&mut R) -> Result<SecretKey<P, D>, R::Error>;
        SecretKey::from_bytes => fn(&[u8]) -> Parsed<SecretKey<P, D>>;
        SecretKey::as_bytes => fn(&SecretKey<P, D>) -> &D::SecretBytes<P>;
        SecretKey::public_key => fn(&SecretKey<P, D>) -> PublicKey<P, D>;
        [SecretKey::public_key_on, measure::paper_public_key] => [fn(&SecretKey<P, D>, Backend) -> PublicKey<P, D>; 2];
        SecretKey::agree => fn(&SecretKey<P, D>, &PublicKey<P, D::Peer>) -> SharedSecret<P>;
        [SecretKey::agree_on, measure::paper_agree] => [fn(&SecretKey<P, D>, &PublicKey<P, D::Peer>, Backend) -> SharedSecret<P>; 2];
        PublicKey::from_bytes => fn(&[u8]) -> Parsed<PublicKey<P, D>>;
        PublicKey::from_bytes_on => fn(&[u8], Backend) -> Parsed<PublicKey<P, D>>;
        PublicKey::as_bytes => fn(&PublicKey<P, D>) -> &P::PublicKeyBytes;
        SharedSecret::as_bytes => fn(&SharedSecret<P>) -> &P::SharedSecretBytes;
        measure::count_public_key(secret).fp => Counts;
        measure::count_public_key(secret).fp2 => Counts;
        measure::count_agree(secret, peer) => measure::Cost;
    }
    yields::<PublicKey<P, D>>(sidh::batch::public_keys([secret], backend));
    yields::<Parsed<PublicKey<P, D>>>(sidh::batch::parse_public_keys::<P, D>([bytes], backend));
    yields::<SharedSecret<P>>(sidh::batch::agree([(secret, peer)], backend));
    yields::<Parsed<SharedSecret<P>>>(sidh::batch::check_and_agree([(secret, bytes)], backend));

    implements!(P => Marker + Default);
    implements!(D => Marker);
    implements!(Three => Degree<Peer = Five>);
    implements!(Five => Degree<Peer = Three>);
    implements!(P::Secret3Bytes, P::Secret5Bytes, P::PublicKeyBytes, P::SharedSecretBytes => ByteArray);
    implements!(P::CiphertextBytes, D::SecretBytes<P> => ByteArray);
    implements!(SecretKey<P, D>, SharedSecret<P>, DecapsulationKey<P>, SharedKey =>
        Clone + Debug + Eq + ConstantTimeEq + ZeroizeOnDrop + Send + Sync);
    implements!(PublicKey<P, D>, EncapsulationKey<P>, Ciphertext<P> =>
        Clone + Debug + Eq + Hash + AsRef<[u8]> + Send + Sync);
    implements!(SharedSecret<P>, SharedKey => AsRef<[u8]>);
    implements!(SecretKey<P, D>, PublicKey<P, D>, DecapsulationKey<P>, EncapsulationKey<P>, Ciphertext<P> =>
        for<'a> TryFrom<&'a [u8], Error = Error> + Serialize + DeserializeOwned);
}

fn encapsulation<P: ParameterSet, R: TryCryptoRng + ?Sized>(
    (secret, ciphertext): (&DecapsulationKey<P>, &Ciphertext<P>),
    (rng, block, backend): (&mut R, &[u8; 32], Backend),
) {
    type Sent<P> = (Ciphertext<P>, SharedKey);
    typed! {
        DecapsulationKey::try_random::<R> => fn(&mut R) -> Result<DecapsulationKey<P>, R::Error>;
        DecapsulationKey::from_bytes => fn(&[u8]) -> Parsed<DecapsulationKey<P>>;
        DecapsulationKey::from_seed => fn(&[u8; 32]) -> DecapsulationKey<P>;
        DecapsulationKey::from_seed_on => fn(&[u8; 32], Backend) -> DecapsulationKey<P>;
        DecapsulationKey::as_seed => fn(&DecapsulationKey<P>) -> &[u8; 32];
        DecapsulationKey::encapsulation_key => fn(&DecapsulationKey<P>) -> &EncapsulationKey<P>;
        DecapsulationKey::decapsulate_on => fn(&DecapsulationKey<P>, &Ciphertext<P>, Backend) -> SharedKey;
        EncapsulationKey::from_bytes => fn(&[u8]) -> Parsed<EncapsulationKey<P>>;
        EncapsulationKey::from_bytes_on => fn(&[u8], Backend) -> Parsed<EncapsulationKey<P>>;
        EncapsulationKey::as_bytes => fn(&EncapsulationKey<P>) -> &P::PublicKeyBytes;
        EncapsulationKey::encapsulate_on::<R> => fn(&EncapsulationKey<P>, &mut R, Backend) -> Result<Sent<P>, R::Error>;
        Ciphertext::from_bytes => fn(&[u8]) -> Parsed<Ciphertext<P>>;
        Ciphertext::as_bytes => fn(&Ciphertext<P>) -> &P::CiphertextBytes;
        SharedKey::as_bytes => fn(&SharedKey) -> &[u8; 32];
        hazmat::encapsulate::<P> => fn(&EncapsulationKey<P>, &[u8; 32], Backend) -> Sent<P>;
    }
    use kem::batch;
    let public = secret.encapsulation_key();
    yields::<Result<DecapsulationKey<P>, R::Error>>(batch::generate::<P, R>(1usize, rng, backend));
    yields::<DecapsulationKey<P>>(batch::from_seeds::<P>([block], backend));
    yields::<Parsed<EncapsulationKey<P>>>(batch::parse_encapsulation_keys([&block[..]], backend));
    yields::<Result<Sent<P>, R::Error>>(batch::encapsulate::<P, R>([public], rng, backend));
    yields::<SharedKey>(batch::decapsulate([(secret, ciphertext)], backend));
    yields::<Sent<P>>(hazmat::encapsulate_batch([(public, block)], backend));
    implements!(SidhKem<P> => Marker + Default);
    implements!(DecapsulationKey<P> => kem::Generate + kem::KeySizeUser + kem::KeyInit + kem::KeyExport);
}

/// A set's aliases, its sizes, and the `kem` traits.
macro_rules! set {
    ($set:ident, $marker:ident, $n:literal, $uint:ty, $secret3:literal, $secret5:literal) => {
        fn $set<Unused>() {
            type P = $set::$marker;
            type K = $set::kem::SidhKem;
            typed! {
                $set::$marker => P;
                None::<($set::Fp, $set::Fp2)> => Option<(Fp<P, $n>, Fp2<P, $n>)>;
                None::<($set::sidh::SecretKey3, $set::sidh::SecretKey5)> => Option<(SecretKey<P, Three>, SecretKey<P, Five>)>;
                None::<($set::sidh::PublicKey3, $set::sidh::PublicKey5)> => Option<(PublicKey<P, Three>, PublicKey<P, Five>)>;
                None::<($set::sidh::SharedSecret, K)> => Option<(SharedSecret<P>, SidhKem<P>)>;
                <K as kem::Kem>::generate_keypair => fn() -> (DecapsulationKey<P>, EncapsulationKey<P>);
                kem::Encapsulate::encapsulate => fn(&EncapsulationKey<P>) -> (kem::traits::Ciphertext<K>, kem::traits::SharedKey<K>);
                kem::TryKeyInit::new_from_slice(&[]) => Result<EncapsulationKey<P>, kem::InvalidKey>;
            }
            implements!(P => backend::Prime<$n, Uint = $uint, Bytes = [u8; 8 * $n], Fp2Bytes = [u8; 16 * $n]>);
            implements!(P => ParameterSet<Secret3Bytes = [u8; $secret3], Secret5Bytes = [u8; $secret5],
                PublicKeyBytes = [u8; 48 * $n], SharedSecretBytes = [u8; 16 * $n], CiphertextBytes = [u8; 48 * $n + 32]>);
            implements!(K => kem::FromSeed + kem::Kem<DecapsulationKey = $set::kem::DecapsulationKey, EncapsulationKey = $set::kem::EncapsulationKey>);
            implements!(DecapsulationKey<P> => kem::Decapsulator<Kem = K> + kem::Decapsulate + kem::TryDecapsulate + Auto);
            implements!(EncapsulationKey<P> => kem::Encapsulate<Kem = K> + kem::KeyExport + Auto);
            implements!($set::kem::Ciphertext => From<kem::traits::Ciphertext<K>> + Auto);
            implements!(kem::traits::Ciphertext<K> => From<Ciphertext<P>>);
            implements!($set::Fp, $set::Fp2, SecretKey<P, Three>, PublicKey<P, Five>, SharedSecret<P>, SharedKey => Auto);
        }
    };
}

set!(p756, P756, 12, U768, 49, 46);
set!(p763, P763, 12, U768, 48, 48);
set!(p778, P778, 13, U832, 49, 49);
