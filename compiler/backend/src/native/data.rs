//! The static data that native code points to: ground terms and sites.

use std::mem::{offset_of, size_of};

use cranelift_module::{DataId, Linkage, Module};
use cranelift_object::ObjectModule;
use prolift_frontend::term::Term;
use prolift_frontend::wam::{Constant, FrameMap, Instruction, ProcedureId};
use prolift_runtime::machine::frames::Site;
use prolift_runtime::term::cell::box_words;
use rustc_hash::FxHashMap;

use super::cells::{self, WORD};
use super::plan::{Plan, Start};
use super::representation::Representation;
use super::symbols::Symbols;
use super::terms::{literals, patterns};
use crate::Error;
use crate::object::Data;
use crate::program::Unit;

/// Adds a term that does not fit in a cell, and gives it as counted from the start of the data.
fn add_term(data: &mut Data, own: DataId, terms: &dyn Representation, root: &Term) -> i64 {
    let (mut pending, mut result) = (vec![(root, None)], 0);
    while let Some((term, cell)) = pending.pop() {
        let start = data.len();
        let tag = match term {
            Term::Boxed(boxed) => {
                box_words(boxed).into_iter().for_each(|word| data.push(word));
                cells::STRUCTURE
            }
            Term::Compound(compound) => {
                terms.first_word(compound.functor()).into_iter().for_each(|header| data.push(header as u64));
                for arg in &compound.args {
                    data.push(match arg {
                        Term::Atom(atom) => cells::atom(*atom) as u64,
                        Term::Int(value) => cells::constant(Constant::Int(*value)) as u64,
                        _ => {
                            pending.push((arg, Some(data.len())));
                            0
                        }
                    });
                }
                cells::tag_of(compound.functor())
            }
            _ => unreachable!("a literal is ground and does not fit in a cell"),
        };
        match cell {
            Some(cell) => data.point_to_data(cell, own, start as i64 + i64::from(terms.stored_tag(tag))),
            None => result = start as i64 + i64::from(tag),
        }
    }
    result
}

/// The static terms. Each place counts from the start of their data.
pub struct Literals {
    pub id: DataId,
    terms: FxHashMap<Term, i64>,
    /// What the representation has added for a pattern's compound, by the address of its arguments.
    pub descriptions: FxHashMap<usize, i64>,
}

impl Literals {
    pub fn define(module: &mut ObjectModule, units: &[Unit], terms: &dyn Representation) -> Result<Literals, Error> {
        let id = module.declare_data("prolift_literals", Linkage::Local, false, false)?;
        let mut all = Literals { id, terms: FxHashMap::default(), descriptions: FxHashMap::default() };
        let (mut data, mut found) = (Data::zeroed(WORD as usize), Vec::new());
        for procedure in units.iter().map(|unit| &unit.procedure) {
            for pattern in procedure.code.iter().flat_map(patterns) {
                literals(pattern, &mut found);
                for literal in found.drain(..) {
                    all.terms.entry(literal.clone()).or_insert_with(|| add_term(&mut data, id, terms, literal));
                }
                // A program that assigns to arguments needs a cell for each.
                if procedure.shares_ground_terms {
                    terms.describe(&mut all, &mut data, pattern);
                }
            }
        }
        data.define(module, id)?;
        Ok(all)
    }

    pub fn term(&self, literal: &Term) -> i64 {
        self.terms[literal]
    }
}

fn describe(data: &mut Data, own: DataId, site: usize, saved: usize, frame: Option<&FrameMap>) {
    data.write(site + offset_of!(Site, saved), &(saved as u32).to_le_bytes());
    data.write(site + offset_of!(Site, slots), &frame.map_or(Site::NO_FRAME, |frame| frame.size).to_le_bytes());
    let Some(frame) = frame else { return };
    let mut words = vec![0u64; frame.size.div_ceil(u64::BITS) as usize];
    frame.live.iter().for_each(|slot| words[slot.index() / 64] |= 1 << (slot.0 % 64));
    match words[..] {
        [] => {}
        [word] => data.write(site + offset_of!(Site, live), &word.to_le_bytes()),
        _ => {
            data.point_to_data(site + offset_of!(Site, live), own, data.len() as i64);
            words.into_iter().for_each(|word| data.push(word));
        }
    }
}

pub fn define_sites(
    module: &mut ObjectModule,
    symbols: &Symbols,
    units: &[Unit],
    plans: &[Option<Plan>],
) -> Result<(), Error> {
    let mut data = Data::zeroed(symbols.site_count() * size_of::<Site>());
    data.point_to_function(offset_of!(Site, code), symbols.disabled);
    data.write(offset_of!(Site, slots), &Site::DISABLED.to_le_bytes());
    for ((id, unit), plan) in (0..).map(ProcedureId).zip(units).zip(plans) {
        let Some(plan) = plan else { continue };
        for (index, instruction) in unit.procedure.code.iter().enumerate() {
            let (start, kind, saved, frame) = match instruction {
                Instruction::Call { frame, .. } => (index + 1, Start::Continuation, 0, Some(frame)),
                Instruction::Try { alternative, live, .. } => {
                    (plan.index_of(*alternative), Start::Alternative, live.regs.len(), live.frame.as_ref())
                }
                _ => continue,
            };
            if let Some(number) = plan.function_at(start).filter(|&number| plan.functions[number].1 == kind) {
                let site = symbols.site_offset(id, number) as usize;
                data.point_to_function(site + offset_of!(Site, code), symbols.function(id, number));
                describe(&mut data, symbols.sites, site, saved, frame);
            }
        }
    }
    data.define(module, symbols.sites)
}
