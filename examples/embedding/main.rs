//! Queries routes.pl from Rust. The Makefile builds it.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr;

type Machine = *mut c_void;
type Term = u64;

const ANSWER: c_int = 0;
const ERROR: c_int = 2;

// The part of prolift.h that this program uses.
#[link(name = "routes", kind = "static")]
unsafe extern "C" {
    static prolift_executable: c_void;
    fn prolift_open(program: *const c_void, argc: c_int, argv: *const *const c_char) -> Machine;
    fn prolift_close(m: Machine);
    fn prolift_begin_query(m: Machine, goal: *const c_char);
    fn prolift_named(m: Machine, name: *const c_char) -> Term;
    fn prolift_next(m: Machine) -> c_int;
    fn prolift_end_query(m: Machine);
    fn prolift_atom(m: Machine, name: *const c_char) -> Term;
    fn prolift_unify(m: Machine, left: Term, right: Term) -> bool;
    fn prolift_writeq(m: Machine, term: Term) -> *const c_char;
    fn prolift_message(m: Machine) -> *const c_char;
}

/// # Safety
/// `m` is an open machine.
unsafe fn show_routes(m: Machine, from: &CStr) {
    unsafe {
        let value = |name: &CStr| CStr::from_ptr(prolift_writeq(m, prolift_named(m, name.as_ptr()))).to_string_lossy();
        prolift_begin_query(m, c"route(From, paris, Towns, Kilometres)".as_ptr());
        prolift_unify(m, prolift_named(m, c"From".as_ptr()), prolift_atom(m, from.as_ptr()));
        loop {
            match prolift_next(m) {
                ANSWER => println!("{} km: {}", value(c"Kilometres"), value(c"Towns")),
                ERROR => break println!("error: {}", CStr::from_ptr(prolift_message(m)).to_string_lossy()),
                _ => break,
            }
        }
        prolift_end_query(m);
    }
}

fn main() {
    // SAFETY: the machine is used on one thread, between its opening and its closing.
    unsafe {
        let m = prolift_open(&raw const prolift_executable, 0, ptr::null());
        assert!(!m.is_null(), "a directive halted");
        show_routes(m, c"amsterdam");
        show_routes(m, c"atlantis");
        prolift_close(m);
    }
}
