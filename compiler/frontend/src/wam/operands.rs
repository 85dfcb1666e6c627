//! The registers and labels that an instruction names.

use super::{Expr, Instruction, Label, Pattern, Reg};

/// Whether an instruction reads or writes a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Use,
    Def,
}

macro_rules! visitors {
    ($regs:ident $labels:ident $iter:ident $($mutable:tt)?) => {
        impl Pattern {
            /// Visits each register, in the order in which they take effect.
            pub fn $regs(&$($mutable)? self, visit: &mut dyn FnMut(&$($mutable)? Reg, Role)) {
                match self {
                    Pattern::New(reg) => visit(reg, Role::Def),
                    Pattern::Value(reg) => visit(reg, Role::Use),
                    Pattern::Compound(_, args) => args.$iter().for_each(|arg| arg.$regs(visit)),
                    Pattern::Void | Pattern::Constant(_) | Pattern::Literal(_) => {}
                }
            }
        }

        impl Expr {
            /// Visits each register.
            pub fn $regs(&$($mutable)? self, visit: &mut dyn FnMut(&$($mutable)? Reg, Role)) {
                match self {
                    Expr::Reg(reg) => visit(reg, Role::Use),
                    Expr::Apply(_, args) => args.$iter().for_each(|arg| arg.$regs(visit)),
                    Expr::Int(_) | Expr::Literal(_) => {}
                }
            }
        }

        impl Instruction {
            /// Visits each register, in the order in which they take effect.
            pub fn $regs(&$($mutable)? self, visit: &mut dyn FnMut(&$($mutable)? Reg, Role)) {
                use Instruction::*;
                use Role::*;
                match self {
                    Label(_) | Goal(_) | Cold | Jump(_) | Allocate { .. } | Deallocate | IfPending { .. } => {}
                    Move { dst, src } | Switch { dst, src, .. } => {
                        visit(src, Use);
                        visit(dst, Def);
                    }
                    Load { dst, .. } | PutLocal { dst, .. } | Mark { dst } | GetLevel { dst } => visit(dst, Def),
                    Store { src, .. } | Test { src, .. } => visit(src, Use),
                    Undo { mark: src } | Cut { level: src } | SoftCut { level: src } => visit(src, Use),
                    Put { dst, pattern } => {
                        pattern.$regs(visit);
                        visit(dst, Def);
                    }
                    Get { src, pattern, .. } | Fill { src, pattern, .. } => {
                        visit(src, Use);
                        pattern.$regs(visit);
                    }
                    GetArguments { src, args, .. } => {
                        visit(src, Use);
                        args.$iter().for_each(|arg| arg.$regs(visit));
                    }
                    SwitchOrder { left, right, .. } | Compare { left, right, .. } => {
                        left.$regs(visit);
                        right.$regs(visit);
                    }
                    TestOrder { left, right, .. } => {
                        visit(left, Use);
                        visit(right, Use);
                    }
                    Eval { dst, expr } => {
                        expr.$regs(visit);
                        visit(dst, Def);
                    }
                    Function { dst, args, .. } => {
                        args.$iter().for_each(|arg| visit(arg, Use));
                        visit(dst, Def);
                    }
                    Builtin { args, .. } | Execute { args, .. } | Proceed { results: args } => {
                        args.$iter().for_each(|arg| visit(arg, Use));
                    }
                    Call { args, results, .. } => {
                        args.$iter().for_each(|arg| visit(arg, Use));
                        results.$iter().for_each(|result| visit(result, Def));
                    }
                    Suspend { args, live, .. } => args.$iter().chain(live.regs.$iter()).for_each(|reg| visit(reg, Use)),
                    Poll { live } => live.regs.$iter().for_each(|reg| visit(reg, Use)),
                    Try { mark, live, .. } => mark.$iter().chain(live.regs.$iter()).for_each(|reg| visit(reg, Use)),
                    Trust { regs } => regs.$iter().for_each(|reg| visit(reg, Def)),
                }
            }

            /// Visits each label to which control may go, a `try`'s alternative included.
            pub fn $labels(&$($mutable)? self, visit: &mut dyn FnMut(&$($mutable)? Label)) {
                use Instruction::*;
                match self {
                    Jump(fail)
                    | Get { fail, .. }
                    | GetArguments { fail, .. }
                    | Test { fail, .. }
                    | TestOrder { fail, .. }
                    | Compare { fail, .. }
                    | Function { fail, .. }
                    | Builtin { fail, .. } => fail.$iter().for_each(visit),
                    Switch { cases, var, default, .. } => {
                        cases.$iter().map(|(_, target)| target).chain([default, var]).flatten().for_each(visit);
                    }
                    SwitchOrder { less, equal, greater, other, .. } => {
                        [less, equal, greater, other].into_iter().flatten().for_each(visit);
                    }
                    IfPending { target } | Try { alternative: target, .. } => visit(target),
                    _ => {}
                }
            }
        }
    };
}

visitors!(for_each_reg for_each_label iter);
visitors!(for_each_reg_mut for_each_label_mut iter_mut mut);

impl Instruction {
    /// Whether control can go on to the next instruction.
    pub fn falls_through(&self) -> bool {
        use Instruction::*;
        !matches!(self, Jump(_) | Switch { .. } | SwitchOrder { .. } | Execute { .. } | Proceed { .. })
    }
}

impl Pattern {
    /// How many heap cells it takes to build the compounds in this pattern, at most.
    pub fn cells(&self) -> usize {
        match self {
            Pattern::Compound(_, args) => 1 + args.len() + args.iter().map(Pattern::cells).sum::<usize>(),
            _ => 0,
        }
    }

    /// Whether matching it neither binds nor fails.
    pub fn is_free(&self) -> bool {
        matches!(self, Pattern::Void | Pattern::New(_))
    }
}
