//! How much stack each scheme takes, and that it leaves no secret there.

mod csidh;
#[cfg(target_os = "linux")]
mod secrets_left;
mod sidh;
mod small;

#[cfg(target_os = "linux")]
mod residue;
mod thread;
