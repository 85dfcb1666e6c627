//! Pointers without tags: the heap holds references, and dereferencing one reads the header that it leads to.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use prolift_frontend::atom::Functor;
use prolift_runtime::term::Term;

use super::Representation;
use crate::native::cells::{LIST, REFERENCE, STRUCTURE};
use crate::native::ir::Ir;

pub struct TagOnData;

impl Representation for TagOnData {
    fn first_word(&self, functor: Functor) -> Option<i64> {
        Some(Term::functor_header(functor).bits() as i64)
    }

    fn stored_tag(&self, _: i32) -> i32 {
        REFERENCE
    }

    fn stored(&self, ir: &mut Ir, term: Value) -> Value {
        let (is_pointer, reference) = (ir.is_pointer(term), ir.reference_to(term));
        ir.ins().select(is_pointer, reference, term)
    }

    fn step(&self, ir: &mut Ir, reference: Value, content: Value) -> (Value, Value) {
        let [list, structure] = [LIST, STRUCTURE].map(|tag| ir.plus(reference, (tag - REFERENCE).into()));
        let is_list = ir.compare_to(IntCC::Equal, content, Term::LIST_HEADER.bits() as i64);
        let (pointer, is_header) = (ir.ins().select(is_list, list, structure), ir.is_header(content));
        (ir.compare(IntCC::NotEqual, content, reference), ir.ins().select(is_header, pointer, content))
    }
}
