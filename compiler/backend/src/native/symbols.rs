//! The names of everything that native code refers to, declared before any of it is compiled.

use std::mem::size_of;

use cranelift_codegen::isa::CallConv;
use cranelift_module::{DataId, FuncId, Linkage, Module};
use cranelift_object::ObjectModule;
use prolift_frontend::wam::ProcedureId;
use prolift_runtime::abi::Exit;
use prolift_runtime::machine::frames::Site;
use rustc_hash::FxHashMap;
use target_lexicon::Architecture;

use super::data::Literals;
use super::ir::{Calling, Conventions, PASSED};
use super::lower::received;
use super::plan::{Plan, Start};
use super::tracing::Tracing;
use super::{representation, stubs};
use crate::program::Unit;
use crate::{Error, Options};

pub const EXITS: [Exit; 6] = [Exit::Proceed, Exit::Retry, Exit::Call, Exit::CallClosure, Exit::Resume, Exit::Raise];

pub struct Symbols {
    pub conventions: Conventions,
    /// Every procedure's functions, end to end, and where each procedure's start.
    functions: Vec<FuncId>,
    firsts: Vec<usize>,
    /// The site of a disabled choice point, and then one for each function.
    pub sites: DataId,
    pub literals: Literals,
    exits: Vec<FuncId>,
    pub enter: FuncId,
    /// What opens and what closes the frame that all functions share, if they do.
    pub shared_frame: Option<[FuncId; 2]>,
    pub tracing: Option<Tracing>,
    /// In an instrumented executable, the stub that reads the gauges and the routine that it calls.
    pub gauge: Option<[FuncId; 2]>,
    pub math: FuncId,
    pub disabled: FuncId,
    pub unify: FuncId,
    pub unify_slowly: FuncId,
    pub note_binding: FuncId,
    pub builtin: FuncId,
    pub tentative_builtin: FuncId,
    pub compare: FuncId,
    pub duplicate: FuncId,
    pub runtime_unify: FuncId,
    pub runtime_note_binding: FuncId,
}

pub fn has_pinned_register(architecture: Architecture) -> bool {
    matches!(architecture, Architecture::X86_64 | Architecture::Aarch64(_))
}

pub fn shares_frame(architecture: Architecture) -> bool {
    architecture == Architecture::X86_64
}

impl Symbols {
    pub fn declare(
        module: &mut ObjectModule,
        units: &[Unit],
        plans: &[Option<Plan>],
        options: &Options,
    ) -> Result<Symbols, Error> {
        let architecture = module.isa().triple().architecture;
        let has_pinned_register = has_pinned_register(architecture);
        let is_riscv = matches!(architecture, Architecture::Riscv64(_));
        // On RISC-V `PreserveAll` saves the vector registers, which the baseline processor lacks.
        let (has_overflow_flag, preserving) =
            (!is_riscv, if is_riscv { CallConv::Tail } else { CallConv::PreserveAll });
        let conventions = Conventions {
            variant: options.variant,
            has_pinned_register,
            has_overflow_flag,
            preserving,
            foreign: module.isa().default_call_conv(),
        };
        let literals = Literals::define(module, units, representation::named(options.variant.terms))?;
        let sites = module.declare_data("prolift_sites", Linkage::Local, false, false)?;
        let enter = module.declare_function("prolift_enter", Linkage::Local, &stubs::enter_signature(conventions))?;
        let tracing =
            options.trace.as_deref().map(|path| Tracing::declare(module, conventions, units, path)).transpose()?;
        let mut taken = FxHashMap::<String, u32>::default();
        let mut declare = |name: &str, calling: Calling| {
            let linkage = if let Calling::Runtime(_) = calling { Linkage::Import } else { Linkage::Local };
            let copies = taken.entry(name.into()).and_modify(|copies| *copies += 1).or_default();
            let name = if *copies == 0 { name.into() } else { format!("{name} ({copies})") };
            module.declare_function(&name, linkage, &conventions.signature(calling)).map_err(Box::new)
        };
        let (mut functions, mut firsts) = (Vec::new(), vec![0]);
        for (unit, plan) in units.iter().zip(plans) {
            for (plan, &(index, start)) in
                plan.iter().flat_map(|plan| plan.functions.iter().map(move |function| (plan, function)))
            {
                let name = if start == Start::Entry { unit.name.clone() } else { format!("{} .{index}", unit.name) };
                functions.push(declare(
                    &name,
                    Calling::Prolog(received(&unit.procedure, plan, (index, start)).len().min(PASSED)),
                )?);
            }
            firsts.push(functions.len());
        }
        let mut shared_frame = None;
        if shares_frame(architecture) {
            shared_frame = Some([
                declare("prolift_open_frame", Calling::Prolog(PASSED))?,
                declare("prolift_close_frame", Calling::Prolog(0))?,
            ]);
        }
        let mut gauge = None;
        if options.instrumented {
            gauge = Some([
                declare("prolift_gauge_preserving", Calling::Preserving(2))?,
                declare("prolift_native_gauge", Calling::Runtime(2))?,
            ]);
        }
        let exits =
            EXITS.iter().map(|exit| declare(&format!("prolift_exit_{exit:?}").to_lowercase(), Calling::Prolog(PASSED)));
        Ok(Symbols {
            exits: exits.collect::<Result<_, _>>()?,
            disabled: declare("prolift_disabled", Calling::Prolog(0))?,
            unify: declare("prolift_unify_natively", Calling::Preserving(4))?,
            unify_slowly: declare("prolift_unify_preserving", Calling::Preserving(3))?,
            note_binding: declare("prolift_note_binding_preserving", Calling::Preserving(1))?,
            builtin: declare("prolift_native_builtin", Calling::Runtime(2))?,
            tentative_builtin: declare("prolift_native_tentative_builtin", Calling::Runtime(2))?,
            compare: declare("prolift_native_compare", Calling::Runtime(2))?,
            duplicate: declare("prolift_native_duplicate", Calling::Runtime(1))?,
            runtime_unify: declare("prolift_native_unify", Calling::Runtime(3))?,
            runtime_note_binding: declare("prolift_native_note_binding", Calling::Runtime(1))?,
            math: declare("prolift_native_math", Calling::Runtime(3))?,
            tracing,
            gauge,
            shared_frame,
            conventions,
            functions,
            firsts,
            sites,
            literals,
            enter,
        })
    }

    pub fn is_native(&self, id: ProcedureId) -> bool {
        self.firsts[id.index()] < self.firsts[id.index() + 1]
    }

    pub fn function(&self, id: ProcedureId, number: usize) -> FuncId {
        self.functions[self.firsts[id.index()] + number]
    }

    pub fn site_offset(&self, id: ProcedureId, number: usize) -> i64 {
        ((1 + self.firsts[id.index()] + number) * size_of::<Site>()) as i64
    }

    pub fn site_count(&self) -> usize {
        1 + self.functions.len()
    }

    pub fn exit(&self, exit: Exit) -> FuncId {
        self.exits[exit as usize]
    }
}
