//! Lets all native functions on x86-64 run in one processor frame.
//!
//! Cranelift gives each function a frame and saves the registers that a caller expects back. A native function
//! is entered by a jump and left by one, so that work is for nothing, and it is about a fifth of a short
//! function. This cuts it out of the machine code. One routine saves those registers and makes a frame that is
//! large enough for any function's spills; another undoes that and returns.

use cranelift_codegen::ir::Function;

use super::Code;
use super::ir::field;

/// `push rbp; mov rbp, rsp`, and `mov rsp, rbp; pop rbp`.
const PUSH_FRAME: [u8; 4] = [0x55, 0x48, 0x89, 0xe5];
const POP_FRAME: [u8; 4] = [0x48, 0x89, 0xec, 0x5d];
const TRAP: u8 = 0xcc;
const STORE: u8 = 0x89;
const LOAD: u8 = 0x8b;

/// A function's prologue, and the epilogue that undoes it before each jump.
struct Frame {
    prologue_length: usize,
    epilogue: Vec<u8>,
    bytes: u32,
}

/// The length of `mov [rsp + offset], register` for rbx or r12 to r14, if `code` starts with one.
fn save_length(code: &[u8]) -> Option<usize> {
    let &[prefix, STORE, operands, 0x24, ..] = code else { return None };
    let is_saved = matches!((prefix, operands & 0x3f), (0x48, 0x1c) | (0x4c, 0x24 | 0x2c | 0x34));
    [4, 5, 8].get(usize::from(operands >> 6)).copied().filter(|_| is_saved)
}

fn read_frame(code: &[u8]) -> Option<Frame> {
    let mut rest = code.strip_prefix(&PUSH_FRAME)?;
    let (bytes, release) = match *rest {
        [0x48, 0x83, 0xec, size, ..] => (size.into(), vec![0x48, 0x83, 0xc4, size]),
        [0x48, 0x81, 0xec, a, b, c, d, ..] => (u32::from_le_bytes([a, b, c, d]), vec![0x48, 0x81, 0xc4, a, b, c, d]),
        _ => (0, Vec::new()),
    };
    rest = &rest[release.len()..];
    let mut epilogue = Vec::new();
    while let Some((save, after)) = save_length(rest).map(|length| rest.split_at(length)) {
        epilogue.extend([save[0], LOAD].iter().chain(&save[2..]));
        rest = after;
    }
    epilogue.extend(release.iter().chain(&POP_FRAME));
    Some(Frame { prologue_length: code.len() - rest.len(), epilogue, bytes })
}

/// The length of the jump that `code` ends with: to a symbol, or to a register.
fn jump_length(code: &[u8]) -> Option<usize> {
    match code {
        [.., 0xe9, 0, 0, 0, 0] => Some(5),
        [.., 0x41, 0xff, 0xe0..=0xe7] => Some(3),
        [.., 0xff, 0xe0..=0xe7] => Some(2),
        _ => None,
    }
}

/// Removes the frame of a function that only ever leaves by tail calls, and gives the bytes of stack that it uses.
/// `call_ends` are the offsets after its calls. `None` if the code is not as Cranelift is known to lay it out.
pub fn strip(code: &mut Code, function: &Function, call_ends: &[u32]) -> Option<u32> {
    let (frame, mut stripped) = (read_frame(&code.bytes)?, 0);
    for end in call_ends.iter().map(|&end| end as usize) {
        let Some(jump) = jump_length(&code.bytes[..end]).map(|length| end - length) else { continue };
        let start = code.bytes[..jump].strip_suffix(&frame.epilogue[..])?.len();
        code.bytes.copy_within(jump..end, start);
        code.bytes[end - frame.epilogue.len()..end].fill(TRAP);
        let moved =
            code.relocations.iter_mut().filter(|relocation| (jump..end).contains(&(relocation.offset as usize)));
        moved.for_each(|relocation| relocation.offset -= frame.epilogue.len() as u32);
        stripped += 1;
    }
    let exits = function.layout.blocks().filter_map(|block| function.layout.last_inst(block));
    (stripped == exits.filter(|&exit| function.dfg.insts[exit].opcode().is_return()).count()).then_some(())?;

    // Vector constants within the code keep their alignment.
    let misfit = if code.constant_alignment > 8 { frame.prologue_length % code.constant_alignment } else { 0 };
    let removed = frame.prologue_length - misfit;
    code.bytes.drain(..removed);
    code.bytes[..frame.prologue_length - removed].fill(0x90);
    code.relocations.iter_mut().for_each(|relocation| relocation.offset -= removed as u32);
    code.instructions.iter_mut().for_each(|(offset, _)| *offset = offset.saturating_sub(removed as u32));
    Some(frame.bytes)
}

/// Makes a frame with `bytes` for spills, and jumps to the code in `message[0]` with the arguments as they are.
pub fn open_frame(bytes: u32) -> Vec<u8> {
    let push_saved = [0x53, 0x41, 0x54, 0x41, 0x55, 0x41, 0x56];
    let (lower_stack, jump_through_r15) = ([0x48, 0x81, 0xec], [0x41, 0xff, 0xa7]);
    let size = bytes.next_multiple_of(16).to_le_bytes();
    [&PUSH_FRAME[..], &push_saved, &lower_stack, &size, &jump_through_r15, &field!(message).to_le_bytes()].concat()
}

/// Returns its first argument from the call of [`open_frame`].
pub fn close_frame() -> Vec<u8> {
    let (move_result, find_saved) = ([0x89, 0xf8], [0x48, 0x8d, 0x65, 0xe0]);
    let pop_and_return = [0x41, 0x5e, 0x41, 0x5d, 0x41, 0x5c, 0x5b, 0x5d, 0xc3];
    [&move_result[..], &find_saved, &pop_and_return].concat()
}
