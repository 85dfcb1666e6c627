//! Assembles calls, returns and safe points.

use prolift_frontend::wam::{BuiltinId, Callee, FrameMap, Live, PredicateId, Reg, Slot};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Assembler, Section, registers, specialised};
use crate::builtins;
use crate::emulator::Stop;
use crate::emulator::operand::{Held, Jump, Trail, X};
use crate::emulator::ops::*;

/// The most arguments that [`RunBuiltin`] sets itself.
const DIRECT_ARGUMENTS: usize = 4;

/// With more moves than this, finding their order takes tables.
const FEW_MOVES: usize = 16;

/// Registers `x0..`, each with the one that is in the same place of `regs`.
fn numbered(regs: &[Reg]) -> impl Iterator<Item = (X, X)> {
    (0..).map(X).zip(regs.iter().map(|&reg| X::from(reg)))
}

impl Assembler<'_> {
    /// Copies each source to its destination, as if all at once.
    fn shuffle(&mut self, pairs: impl Iterator<Item = (X, X)>) {
        let mut moves: SmallVec<[(X, X); FEW_MOVES]> = pairs.filter(|(dst, src)| dst != src).collect();
        if moves.len() > FEW_MOVES {
            self.emit_unblocked(&mut moves);
        }
        while let Some(&(first, _)) = moves.first() {
            if let Some(free) = moves.iter().position(|(dst, _)| moves.iter().all(|(_, src)| src != dst)) {
                let (dst, src) = moves.remove(free);
                self.copy(dst, src);
            } else {
                self.copy(X::scratch(0), first);
                moves.iter_mut().filter(|(_, src)| *src == first).for_each(|(_, src)| *src = X::scratch(0));
                if moves.len() > FEW_MOVES {
                    self.emit_unblocked(&mut moves);
                }
            }
        }
    }

    /// Emits the moves that are on no cycle, in linear time, and leaves the others.
    fn emit_unblocked(&mut self, moves: &mut SmallVec<[(X, X); FEW_MOVES]>) {
        let mut sources: FxHashMap<X, X> = moves.iter().copied().collect();
        let mut readers = FxHashMap::<X, usize>::default();
        moves.iter().for_each(|&(_, src)| *readers.entry(src).or_default() += 1);
        for &(mut dst, _) in moves.iter() {
            while readers.get(&dst).is_none_or(|&count| count == 0)
                && let Some(src) = sources.remove(&dst)
            {
                self.copy(dst, src);
                readers.entry(src).and_modify(|count| *count -= 1);
                dst = src;
            }
        }
        moves.retain(|(dst, _)| sources.contains_key(dst));
    }

    fn enter(&mut self, callee: Callee, count: usize) {
        let (dispatch, id, stop) = match callee {
            Callee::Procedure(id) => (&raw const *self.m.procedure_dispatch(id), id.0, Stop::Procedure),
            Callee::Predicate(id) => (self.m.database.dispatch_address(id), id.0, Stop::Call),
            Callee::Closure(module) => return self.out.emit(ExecuteClosure { module, count: count as u32 }),
        };
        self.out.emit(Execute { dispatch: Held(dispatch), id, stop });
    }

    pub(super) fn execute(&mut self, callee: Callee, args: &[Reg]) {
        self.shuffle(numbered(args));
        self.enter(callee, args.len());
    }

    pub(super) fn proceed(&mut self, results: &[Reg]) {
        self.shuffle(numbered(results));
        self.out.emit(Proceed { gate: self.gates.proceed });
    }

    /// Emits the one operation that `leave` does, and makes what follows it the continuation.
    fn with_continuation(&mut self, frame: &FrameMap, leave: impl FnOnce(&mut Self)) {
        let (site, described) = (self.out.label(), self.out.describe(self.gates.proceed, 0, Some(frame)));
        self.out.emit(Link { site });
        leave(self);
        self.out.site(site, described);
    }

    pub(super) fn call(&mut self, callee: Callee, args: &[Reg], results: &[Reg], frame: &FrameMap) {
        self.shuffle(numbered(args));
        self.with_continuation(frame, |this| this.enter(callee, args.len()));
        self.shuffle(numbered(results).map(|(src, dst)| (dst, src)));
    }

    /// Keeps `live` in an environment of its own across what `emit` does, which is given its map.
    fn saving(&mut self, live: &Live, emit: impl FnOnce(&mut Self, &FrameMap)) {
        if let Some(frame) = &live.frame {
            // Nothing resumes at this site. It tells the collector about the procedure's own environment.
            let (site, described) = (self.out.label(), self.out.describe(self.gates.proceed, 0, Some(frame)));
            let section = self.out.switch_to(Section::Tables);
            self.out.site(site, described);
            self.out.switch_to(section);
            self.out.emit(Link { site });
        }
        let (saved, size) = (self.register_table(&live.regs), live.regs.len() as u32);
        self.out.emit(Save { saved });
        emit(self, &FrameMap { size, live: (0..size).map(Slot).collect() });
        self.out.emit(Restore { saved });
    }

    pub(super) fn suspend(&mut self, callee: PredicateId, args: &[Reg], live: &Live) {
        self.saving(live, |this, frame| this.call(Callee::Predicate(callee), args, &[], frame));
    }

    pub(super) fn poll(&mut self, live: &Live) {
        let next = self.out.label();
        let target = self.aside(|this| {
            this.saving(live, |this, frame| this.with_continuation(frame, |this| this.out.emit(Service {})));
            this.goto(next);
        });
        self.out.emit(IfPending { target });
        self.out.place(next);
    }

    pub(super) fn builtin(&mut self, id: BuiltinId, args: &[Reg], trail: Trail, fail: Jump) {
        for (index, &src) in args.iter().enumerate().skip(DIRECT_ARGUMENTS) {
            self.out.emit(SetArgument { src: src.into(), index: index as u8 });
        }
        let (builtin, id) = (Held(builtins::by_id(id)), id.0);
        specialised!(
            N = args.len(),
            [0, 1, 2, 3] => self.out.emit(RunBuiltin::<N> { builtin, id, fail, args: registers(args), trail }),
            _ => self.out.emit(RunBuiltin::<DIRECT_ARGUMENTS> { builtin, id, fail, args: registers(args), trail })
        );
    }
}
