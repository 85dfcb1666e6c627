//! Code that has been replaced, and is kept until nothing on the stack points into it.

use prolift_frontend::atom::Atom;

use crate::emulator::Code;
use crate::machine::Machine;

/// With this many pieces of code a walk of the stack is worth its fixed cost.
const BATCH: usize = 32;

#[derive(Default)]
pub(super) struct Retired {
    code: Vec<Code>,
    /// How many pieces beyond a batch must wait before the next walk, so that walks cost constant time a piece.
    backlog: usize,
}

impl Retired {
    #[inline]
    pub fn extend(&mut self, code: impl IntoIterator<Item = Code>) {
        self.code.extend(code);
    }

    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.code.iter().for_each(|code| code.mark_atoms(mark));
    }
}

impl Machine {
    /// Frees retired code if enough has gathered. The machine must be at a call, where it is inside no code.
    pub(super) fn free_retired_code(&mut self) {
        let retired = &self.database.retired;
        if retired.code.len() < BATCH + retired.backlog {
            return;
        }
        let mut pieces = std::mem::take(&mut self.database.retired.code);
        pieces.sort_unstable_by_key(|code| code.addresses().start);
        let (mut in_use, mut sites) = (vec![false; pieces.len()], 0);
        self.for_each_site(|address| {
            let after = pieces.partition_point(|code| code.addresses().start <= address);
            if after > 0 && pieces[after - 1].addresses().contains(&address) {
                in_use[after - 1] = true;
            }
            sites += 1;
        });
        let code: Vec<Code> = pieces.into_iter().zip(in_use).filter_map(|(code, used)| used.then_some(code)).collect();
        self.database.retired = Retired { backlog: code.len() * 2 + sites / 64, code };
    }
}
