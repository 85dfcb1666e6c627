//! Copies of terms, and hashes that all copies of a term share.

use crate::error::{Error, Outcome};
use crate::machine::Machine;
use crate::term::{Attributes, Term};

builtins! {
    "copy_term" => copy_term, "copy_term_nat" => copy_term_nat, "duplicate_term" => duplicate_term,
    "variant_hash" => variant_hash, "variant_sha1" => variant_sha1,
}

/// `copy_term(@Term, ?Copy)`: `Term` with fresh variables, which have copies of the attributes. ISO 8.5.4.
fn copy_term(m: &mut Machine, [term, copy]: [Term; 2]) -> Outcome {
    let made = m.copy_term(term)?;
    Ok(m.unify(copy, made))
}

/// `copy_term_nat(@Term, ?Copy)`: `Term` with fresh variables, which have no attributes.
fn copy_term_nat(m: &mut Machine, [term, copy]: [Term; 2]) -> Outcome {
    let made = m.copy_term_with(term, Attributes::Drop)?;
    Ok(m.unify(copy, made))
}

/// `duplicate_term(@Term, ?Copy)`: as `copy_term/2`, but ground parts are copied too, so that `setarg/3` on
/// one term leaves the other alone.
fn duplicate_term(m: &mut Machine, [term, copy]: [Term; 2]) -> Outcome {
    let made = m.duplicate_term(term)?;
    Ok(m.unify(copy, made))
}

/// `variant_hash(@Term, ?Hash)`: an integer of 24 bits that is the same for all variants of `Term`.
fn variant_hash(m: &mut Machine, [term, hash]: [Term; 2]) -> Outcome {
    Ok(m.unify(hash, Term::count(m.variant_hash(term) as usize)))
}

/// `variant_sha1(@Term, ?Hash)`: an atom of 40 hexadecimal digits that is the same for all variants of `Term`,
/// which has no cycles and no attributed variables.
fn variant_sha1(m: &mut Machine, [term, hash]: [Term; 2]) -> Outcome {
    if !m.term_attributed_variables(term).is_empty() {
        return Err(Error::type_error("free_of_attvar", term));
    }
    if !m.is_acyclic(term) {
        return Err(Error::type_error("acyclic_term", term));
    }
    let mut sha1 = sha1_smol::Sha1::new();
    if !m.describe_variant(term, |bytes| sha1.update(bytes)) {
        return Err(Error::resource("memory"));
    }
    let digest = m.atom(&sha1.digest().to_string());
    Ok(m.unify(hash, digest))
}
