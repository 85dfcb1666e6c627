//! The text form of WAM code, which `--emit wam` prints.

use std::fmt::Write;

use super::*;
use crate::atom::{Atom, Functor};
use crate::term::Term;

/// How the things that code refers to are spelled.
pub trait Names {
    fn atom(&self, atom: Atom) -> String;
    fn term(&self, term: &Term) -> String;
    fn callee(&self, callee: Callee) -> String;
    fn builtin(&self, id: BuiltinId) -> String;
}

impl Procedure {
    /// One instruction a line.
    pub fn to_text(&self, names: &dyn Names) -> String {
        self.code.iter().fold(String::new(), |mut text, instruction| {
            let indent = if matches!(instruction, Instruction::Label(_)) { "" } else { "    " };
            _ = writeln!(text, "{indent}{}", instruction.to_text(names));
            text
        })
    }
}

impl Instruction {
    pub fn to_text(&self, names: &dyn Names) -> String {
        use Instruction::*;
        let p = Printer(names);
        match self {
            Label(label) => format!("L{}:", label.0),
            Cold => "cold".into(),
            Goal(line) => format!("goal {}", line.number),
            Jump(None) => "fail".into(),
            Jump(to) => format!("jump {}", target(*to)),
            Move { dst, src } => format!("move x{}, x{}", dst.0, src.0),
            Load { dst, slot } => format!("load x{}, y{}", dst.0, slot.0),
            PutLocal { dst, slot } => format!("put_local x{}, y{}", dst.0, slot.0),
            Store { slot, src } => format!("store y{}, x{}", slot.0, src.0),
            Put { dst, pattern } => format!("put x{}, {}", dst.0, p.pattern(pattern)),
            Get { src, pattern, trailing, fail } => {
                format!("get x{}, {}{}{}", src.0, p.pattern(pattern), tentative(*trailing), otherwise(*fail))
            }
            GetArguments { src, functor, args, trailing, fail } => {
                let pattern = p.compound(*functor, args);
                format!("get_arguments x{}, {pattern}{}{}", src.0, tentative(*trailing), otherwise(*fail))
            }
            Fill { src, pattern, trailing } => {
                format!("fill x{}, {}{}", src.0, p.pattern(pattern), tentative(*trailing))
            }
            Switch { dst, src, cases, var, default } => {
                let cases = list(cases, |&(key, to)| format!("{}: {}", p.key(key), target(to)));
                format!("switch x{}, x{}, [{cases}], var: {}, other: {}", dst.0, src.0, target(*var), target(*default))
            }
            SwitchOrder { left, right, less, equal, greater, other } => {
                let [less, equal, greater, other] = [less, equal, greater, other].map(|&to| target(to));
                let (left, right) = (p.expr(left), p.expr(right));
                format!("switch_order {left}, {right}, <: {less}, =: {equal}, >: {greater}, other: {other}")
            }
            Test { test, src, fail } => format!("test {}(x{}){}", lower_case(test), src.0, otherwise(*fail)),
            TestOrder { relation, left, right, fail } => {
                let symbol = ["@<", "@=<", "==", "\\==", "@>=", "@>"][*relation as usize];
                format!("test x{} {symbol} x{}{}", left.0, right.0, otherwise(*fail))
            }
            Compare { relation, left, right, fail } => {
                let symbol = ["<", "=<", "=:=", "=\\=", ">=", ">"][*relation as usize];
                format!("compare {} {symbol} {}{}", p.expr(left), p.expr(right), otherwise(*fail))
            }
            Eval { dst, expr } => format!("eval x{}, {}", dst.0, p.expr(expr)),
            Function { function, dst, args, fail } => {
                format!("{} x{}, {}{}", lower_case(function), dst.0, regs(args), otherwise(*fail))
            }
            Builtin { id, args, context, trailing, fail } => {
                let context = context.map(|module| format!(" in {}", names.atom(module))).unwrap_or_default();
                let name = names.builtin(*id);
                format!("builtin {name} ({}){context}{}{}", regs(args), tentative(*trailing), otherwise(*fail))
            }
            Allocate { size } => format!("allocate {size}"),
            Deallocate => "deallocate".into(),
            Call { callee, args, results, frame } => {
                let results = if results.is_empty() { String::new() } else { format!(" -> ({})", regs(results)) };
                format!("call {} ({}){results} live [{}]", names.callee(*callee), regs(args), slots(frame))
            }
            Execute { callee, args } => format!("execute {} ({})", names.callee(*callee), regs(args)),
            Proceed { results } if results.is_empty() => "proceed".into(),
            Proceed { results } => format!("proceed ({})", regs(results)),
            Suspend { callee, args, live } => {
                format!("suspend {} ({}) {}", names.callee(Callee::Predicate(*callee)), regs(args), alive(live))
            }
            Poll { live } => format!("poll {}", alive(live)),
            IfPending { target } => format!("if_pending L{}", target.0),
            Mark { dst } => format!("mark x{}", dst.0),
            Undo { mark } => format!("undo x{}", mark.0),
            Try { alternative, mark, live } => {
                let mark = mark.map(|mark| format!(" from x{}", mark.0)).unwrap_or_default();
                format!("try L{}{mark} {}", alternative.0, alive(live))
            }
            Trust { regs: saved } => format!("trust ({})", regs(saved)),
            GetLevel { dst } => format!("get_level x{}", dst.0),
            Cut { level } => format!("cut x{}", level.0),
            SoftCut { level } => format!("soft_cut x{}", level.0),
        }
    }
}

struct Printer<'a>(&'a dyn Names);

impl Printer<'_> {
    fn key(&self, key: Key) -> String {
        match key {
            Key::Constant(Constant::Atom(atom)) => self.0.atom(atom),
            Key::Constant(Constant::Int(value)) => value.to_string(),
            Key::Functor(functor) => format!("{}/{}", self.0.atom(functor.name), functor.arity),
        }
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Void => "_".into(),
            Pattern::New(reg) => format!("^x{}", reg.0),
            Pattern::Value(reg) => format!("x{}", reg.0),
            Pattern::Constant(constant) => format!("#{}", self.key(Key::Constant(*constant))),
            Pattern::Literal(term) => format!("#{}", self.0.term(term)),
            Pattern::Compound(functor, args) => self.compound(*functor, args),
        }
    }

    fn compound(&self, functor: Functor, args: &[Pattern]) -> String {
        match args {
            [head, tail] if functor == Functor::CONS => format!("[{}|{}]", self.pattern(head), self.pattern(tail)),
            _ => format!("{}({})", self.0.atom(functor.name), list(args, |arg| self.pattern(arg))),
        }
    }

    fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Reg(reg) => format!("x{}", reg.0),
            Expr::Int(value) => value.to_string(),
            Expr::Literal(term) => self.0.term(term),
            Expr::Apply(functor, args) => {
                format!("{}({})", self.0.atom(functor.name), list(args, |arg| self.expr(arg)))
            }
        }
    }
}

fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(", ")
}

fn regs(regs: &[Reg]) -> String {
    list(regs, |reg| format!("x{}", reg.0))
}

fn slots(frame: &FrameMap) -> String {
    list(&frame.live, |slot| format!("y{}", slot.0))
}

fn alive(live: &Live) -> String {
    let frame = live.frame.as_ref().map(|frame| format!("; {}", slots(frame))).unwrap_or_default();
    format!("live [{}{frame}]", regs(&live.regs))
}

fn target(target: Target) -> String {
    target.map_or_else(|| "fail".into(), |label| format!("L{}", label.0))
}

fn otherwise(fail: Target) -> String {
    fail.map(|label| format!(" else L{}", label.0)).unwrap_or_default()
}

fn tentative(trailing: Trailing) -> &'static str {
    if trailing == Trailing::Always { " tentative" } else { "" }
}

fn lower_case(name: &impl std::fmt::Debug) -> String {
    format!("{name:?}").to_lowercase()
}
