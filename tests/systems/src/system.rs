//! The little that the program needs from its system: `write` and `exit`, as C has them.

use core::fmt::{self, Write};

#[cfg_attr(target_os = "linux", link(name = "c"))]
#[cfg_attr(windows, link(name = "msvcrt", kind = "raw-dylib"))]
#[cfg_attr(target_family = "wasm", link(wasm_import_module = "host"))]
unsafe extern "C" {
    #[cfg_attr(windows, link_name = "_write")]
    fn write(descriptor: i32, bytes: *const u8, count: usize) -> isize;
    pub safe fn exit(status: i32) -> !;
}

pub fn print(line: fmt::Arguments<'_>) {
    struct Output;
    impl Write for Output {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            // SAFETY: the pointer and the count are those of one string.
            unsafe { write(1, text.as_ptr(), text.len()) };
            Ok(())
        }
    }
    let _ = writeln!(Output, "{line}");
}

/// What a precompiled `core` names, though nothing here unwinds.
#[cfg(unix)]
mod unwinding {
    #[unsafe(no_mangle)]
    extern "C" fn rust_eh_personality() {}

    #[unsafe(export_name = "_Unwind_Resume")]
    extern "C" fn resume() -> ! {
        super::exit(1)
    }
}

/// What Microsoft's C runtime would supply. Only its own toolchain has that.
#[cfg(windows)]
mod runtime {
    #[link(name = "ntdll", kind = "raw-dylib")]
    unsafe extern "C" {
        fn __chkstk();
    }

    #[unsafe(no_mangle)]
    static _fltused: i32 = 0;

    /// Under Control Flow Guard each indirect call goes through this pointer, and Windows then
    /// jumps to `rax`. So a call that passes its target elsewhere fails here as it does there.
    #[unsafe(no_mangle)]
    static __guard_dispatch_icall_fptr: extern "C" fn() = dispatch;

    #[unsafe(naked)]
    extern "C" fn dispatch() {
        core::arch::naked_asm!("jmp rax")
    }
}
