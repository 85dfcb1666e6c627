//! Orders moves that are meant to happen at once.

use rustc_hash::FxHashMap;

use crate::wam::{Instruction, Reg};

/// Emits `moves`, each a destination and a source, using `spare` to break cycles. Destinations are distinct.
pub fn sequence(mut moves: Vec<(Reg, Reg)>, spare: Reg, out: &mut Vec<Instruction>) {
    moves.retain(|(dst, src)| dst != src);
    let mut readers: FxHashMap<Reg, u32> = FxHashMap::default();
    moves.iter().for_each(|&(_, src)| *readers.entry(src).or_default() += 1);
    let mut sources: FxHashMap<Reg, Reg> = moves.iter().copied().collect();
    for &(start, _) in &moves {
        let mut dst = start;
        while readers.get(&dst).is_none_or(|&count| count == 0)
            && let Some(src) = sources.remove(&dst)
        {
            out.push(Instruction::Move { dst, src });
            readers.entry(src).and_modify(|count| *count -= 1);
            dst = src;
        }
    }
    for (start, _) in moves {
        if sources.contains_key(&start) {
            out.push(Instruction::Move { dst: spare, src: start });
            let mut dst = start;
            while let Some(src) = sources.remove(&dst) {
                out.push(Instruction::Move { dst, src: if src == start { spare } else { src } });
                dst = src;
            }
        }
    }
}
