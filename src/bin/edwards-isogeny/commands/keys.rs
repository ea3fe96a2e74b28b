//! `sidh` and `kem`: the protocols on key files.

use std::path::Path;

use edwards_isogeny::Backend;

use crate::arguments::{KemCommand, SidhCommand};
use crate::failure::Failure;
use crate::input::Input;
use crate::key_text::encode;
use crate::new_file::{self, Readers};
use crate::output;
use crate::protocols::Formulas::Fast;
use crate::protocols::{Bytes, Kind, Refusal, random_block};
use crate::sets::Set;

pub fn sidh(set: &'static Set, backend: Backend, command: SidhCommand) -> Result<(), Failure> {
    let protocols = set.require_protocols()?;
    match command {
        SidhCommand::Keygen { side, secret: path } => {
            let side = protocols.side(side.degree);
            let secret = side.random_secret()?;
            let public = side.public_key(&secret, Fast, backend).map_err(Failure::new)?;
            save_and_print(&path, &secret, Readers::Owner, &public)
        }
        SidhCommand::Public { side, secret } => {
            let secret = Input::read(&secret)?;
            let public = protocols.side(side.degree).public_key(&secret.bytes, Fast, backend);
            print(public.map_err(|refusal| secret.refused(&refusal, set, backend))?)
        }
        SidhCommand::Inspect { key, form } => super::show::inspect(set, backend, &key, &form),
        SidhCommand::Agree { side, secret, peer } => {
            let inputs @ [secret, peer] = &Input::read_both(&secret, &peer)?;
            let shared =
                protocols.side(side.degree).agree(&secret.bytes, &peer.bytes, Fast, backend);
            print(
                shared
                    .map_err(|refusal| culprit(inputs, &refusal).refused(&refusal, set, backend))?,
            )
        }
    }
}

pub fn kem(set: &Set, backend: Backend, command: KemCommand) -> Result<(), Failure> {
    let protocols = set.require_protocols()?;
    match command {
        KemCommand::Keygen { secret: path } => {
            let seed = random_block()?;
            let public = protocols.encapsulation_key(&*seed, backend).map_err(Failure::new)?;
            save_and_print(&path, &*seed, Readers::Owner, &public)
        }
        KemCommand::Public { secret } => {
            let seed = Input::read(&secret)?;
            let public = protocols.encapsulation_key(&seed.bytes, backend);
            print(public.map_err(|refusal| seed.refused(&refusal, set, backend))?)
        }
        KemCommand::Encaps { peer, ciphertext: path } => {
            let peer = Input::read(&peer)?;
            let [ciphertext, key] = protocols
                .encapsulate(&peer.bytes, &random_block()?, backend)
                .map_err(|refusal| peer.refused(&refusal, set, backend))?;
            save_and_print(&path, &ciphertext, Readers::Anyone, &key)
        }
        KemCommand::Decaps { secret, ciphertext } => {
            let inputs @ [seed, ciphertext] = &Input::read_both(&secret, &ciphertext)?;
            let key = protocols.decapsulate(&seed.bytes, &ciphertext.bytes, backend);
            print(key.map_err(|refusal| culprit(inputs, &refusal).refused(&refusal, set, backend))?)
        }
    }
}

/// The input that a refusal is about.
fn culprit<'a>([own, received]: &'a [Input; 2], refusal: &Refusal) -> &'a Input {
    if matches!(refusal.0, Kind::Secret(_) | Kind::Seed) { own } else { received }
}

pub(super) fn print(key: Bytes) -> Result<(), Failure> {
    output::print(encode(&key))
}

pub(super) fn save_and_print(
    path: &Path,
    saved: &[u8],
    readers: Readers,
    printed: &[u8],
) -> Result<(), Failure> {
    new_file::create_and_print(path, &encode(saved), readers, &encode(printed))
}
