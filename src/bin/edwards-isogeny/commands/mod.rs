//! What each command does and prints.

mod cost;
pub mod csidh;
mod exchange;
mod keys;
mod params;
mod show;
mod speed;

pub use cost::cost;
pub use exchange::exchange;
pub use keys::{kem, sidh};
pub use params::{list, search};
pub use show::show;
pub use speed::speed;
