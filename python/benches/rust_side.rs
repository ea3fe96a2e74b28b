//! The Rust side of `kem.py`, which starts it. Each line `OPERATION THREADS CALLS` on its input
//! gets a line with the seconds in which each of the threads makes that many calls.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;
use std::{io, thread};

use edwards_isogeny::Backend;
use edwards_isogeny::p763::kem::DecapsulationKey;
use getrandom::SysRng;

fn main() -> Result<(), Box<dyn Error>> {
    let backend = Backend::fastest();
    let secret = DecapsulationKey::try_random(&mut SysRng)?;
    let public = secret.encapsulation_key();
    let (ciphertext, _) = public.encapsulate_on(&mut SysRng, backend)?;

    for line in io::stdin().lines() {
        let line = line?;
        let [name, threads, calls] = line.split(' ').collect::<Vec<_>>()[..] else {
            return Err("expected OPERATION THREADS CALLS".into());
        };
        let (threads, calls): (u32, u32) = (threads.parse()?, calls.parse()?);
        let operation: &(dyn Fn() + Sync) = match name {
            "generate" => &|| drop(black_box(DecapsulationKey::try_random(&mut SysRng).unwrap())),
            "encapsulate" => {
                &|| drop(black_box(public.encapsulate_on(&mut SysRng, backend).unwrap()))
            }
            "decapsulate" => &|| drop(black_box(secret.decapsulate_on(&ciphertext, backend))),
            _ => return Err(format!("unknown operation {name}").into()),
        };

        let start = Instant::now();
        thread::scope(|scope| {
            for _ in 0..threads {
                scope.spawn(|| (0..calls).for_each(|_| operation()));
            }
        });
        println!("{}", start.elapsed().as_secs_f64());
    }
    Ok(())
}
