//! The field of p763 on each limb backend, beside `crypto-bigint`'s Montgomery form.
//!
//! Each operation takes the result of the one before, as in an exponentiation.

use std::hint::black_box;
use std::time::Duration;

use chacha20::ChaCha8Rng;
use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, criterion_group, criterion_main};
use crypto_bigint::modular::ConstMontyForm;
use crypto_bigint::{U768, const_monty_params};
use edwards_isogeny::Backend;
use edwards_isogeny::backend::Portable;
use edwards_isogeny::field::Field;
use edwards_isogeny::p763::{Fp, Fp2};
use edwards_isogeny::rand_core::SeedableRng;

const_monty_params!(
    P763,
    U768,
    "050f6d0ab1dad4fb9048ca2e5357e7fa140806f49f72b711a651962fd24d6ae3\
     0953eeb9cafca76f39eae708b2bfa6926d7df2937074b004fa4d966e8ecd7469\
     bc771d4dd084b5a9f358a2c83e4f67398f1b7972610af76087956accd41b0c33"
);

type Group<'a> = BenchmarkGroup<'a, WallTime>;

fn chain<T: Copy>(group: &mut Group<'_>, name: String, start: T, step: impl Fn(&T, &T) -> T) {
    group.bench_function(name, |bencher| {
        let (mut value, operand) = black_box((start, start));
        bencher.iter(|| value = step(&value, &operand));
        black_box(value);
    });
}

fn operations<F: Field>(group: &mut Group<'_>, backend: &str, x: F) {
    chain(group, format!("mul/{backend}"), x, F::times);
    chain(group, format!("square/{backend}"), x, |a, _| a.square());
    chain(group, format!("add/{backend}"), x, F::plus);
    chain(group, format!("invert/{backend}"), x, |a, _| a.invert().unwrap());
}

fn field(criterion: &mut Criterion) {
    let x = Fp2::try_random(&mut ChaCha8Rng::seed_from_u64(1)).unwrap();
    let has_adx = "adx".parse::<Backend>().is_ok();

    let mut group = criterion.benchmark_group("p763/Fp");
    let reference = ConstMontyForm::<P763, { U768::LIMBS }>::new(&x.re.to_uint());
    assert_eq!(Fp::from_uint(&(reference * reference).retrieve()), x.re * x.re);
    chain(&mut group, "mul/crypto-bigint".into(), reference, |a, b| a * b);
    operations(&mut group, "portable", x.re.with_backend::<Portable>());
    if has_adx {
        operations(&mut group, "adx", x.re);
    }
    group.finish();

    let mut group = criterion.benchmark_group("p763/Fp2");
    operations(&mut group, "portable", x.with_backend::<Portable>());
    if has_adx {
        operations(&mut group, "adx", x);
    }
    group.finish();
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1));
    targets = field
}
criterion_main!(benches);
