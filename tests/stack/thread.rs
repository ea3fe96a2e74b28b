//! Runs work on a stack of a given size.

use std::thread;

pub fn on_stack_of(kibibytes: usize, work: &mut (dyn FnMut() + Send)) {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(kibibytes << 10).spawn_scoped(scope, work);
        thread.unwrap().join().unwrap();
    });
}
