//! The instruction set, which the emulator and the native backend both implement.
//!
//! It departs from Warren's in four ways. A `get` or `put` carries its whole [`Pattern`], so each
//! engine can lay out separate read and write paths. An instruction that can fail names where to
//! go, so clauses are tried without a choice point. Results can come back in registers. Frame slots
//! are reached only through `load`, `store` and `put_local`.
//!
//! Invariants: every jump goes forward; arguments arrive in `x0..`, and results leave in `x0..`;
//! no register survives a `call`; a slot is stored at most once on any path.

use serde::{Deserialize, Serialize};

use crate::atom::{Atom, Functor};
use crate::term::{Line, Term};

/// The machine has this many registers.
pub const REGISTER_COUNT: usize = 1 << 16;

macro_rules! index {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
        pub struct $name(pub u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

index! {
    /// A register, `x3`.
    Reg
    /// A place in the current environment, `y3`.
    Slot
    /// A place in a procedure, `L3`.
    Label
    /// An entry of the runtime's predicate table.
    PredicateId
    /// A procedure that was compiled with the executable.
    ProcedureId
    /// A deterministic built-in.
    BuiltinId
}

/// Where control goes: to a label, or with `None` back to the newest choice point.
pub type Target = Option<Label>;

/// A term that fits in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Constant {
    Atom(Atom),
    Int(i64),
}

/// What a `switch` tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Key {
    Constant(Constant),
    Functor(Functor),
}

/// A term to match or to build. Its parts take effect depth first, from left to right. It is shallow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Pattern {
    /// Matches anything; builds a fresh variable.
    Void,
    /// As `Void`, and the register receives the term.
    New(Reg),
    /// The term in the register, which need not be dereferenced.
    Value(Reg),
    Constant(Constant),
    /// A ground term of any size that does not fit in a cell, matched by general unification.
    Literal(Term),
    Compound(Functor, Vec<Pattern>),
}

/// An arithmetic expression. It is shallow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Expr {
    /// Any term, evaluated as `is/2` would.
    Reg(Reg),
    /// An integer that fits in a cell.
    Int(i64),
    /// Any other number.
    Literal(Term),
    /// An evaluable functor, perhaps of no arguments.
    Apply(Functor, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Relation {
    Less,
    LessEqual,
    Equal,
    NotEqual,
    GreaterEqual,
    Greater,
}

impl Relation {
    pub fn holds(self, order: std::cmp::Ordering) -> bool {
        match self {
            Relation::Less => order.is_lt(),
            Relation::LessEqual => order.is_le(),
            Relation::Equal => order.is_eq(),
            Relation::NotEqual => order.is_ne(),
            Relation::GreaterEqual => order.is_ge(),
            Relation::Greater => order.is_gt(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum TypeTest {
    Var,
    Nonvar,
    /// Any atom, and also `[]`. Where `[]` is reserved the compiler excludes it separately.
    Symbol,
    Number,
    Atomic,
    Compound,
    /// An integer of any size.
    Integer,
    /// An integer that fits in a cell.
    Small,
    Float,
}

/// The in-line parts of `functor/3`, `arg/3` and `compare/3`. None binds or raises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Function {
    /// `(term)`: a compound's name, or an atomic term itself. The term is not a variable.
    Name,
    /// `(term)`: a compound's arity, or 0. The term is not a variable.
    Arity,
    /// `(n, term)`: the `n`th argument, failing if there is none. `n` is small and the term is compound.
    Argument,
    /// `(name, arity)`: a compound of fresh variables. Fails unless `name` is a symbol and `arity` is in 1..=255.
    Skeleton,
    /// `(left, right)`: the atom `<`, `=` or `>`, by the standard order.
    Order,
    /// `(term)`: the term, with no reference to an environment. A variable that lives in one moves to the heap.
    Global,
}

/// Which bindings an instruction records on the trail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Trailing {
    /// Those of variables older than the newest choice point.
    Conditional,
    /// All: the binding is tentative, and an `undo` or a later `try` may take it back.
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Callee {
    Procedure(ProcedureId),
    /// Whatever the predicate's definition is at the time of the call.
    Predicate(PredicateId),
    /// `call/N` in a module: the first argument is the closure and the others are added to it.
    Closure(Atom),
}

/// The current environment as the collector must see it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FrameMap {
    pub size: u32,
    pub live: Vec<Slot>,
}

/// What is live at a point where the machine may stop.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Live {
    pub regs: Vec<Reg>,
    /// `None` if this procedure has no environment here, so that E and CP are still its caller's.
    pub frame: Option<FrameMap>,
}

/// An instruction may write a register that it also reads: `src` is read before any `New` is written,
/// and `dst` is written last. It never writes a register that its failure target needs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Instruction {
    Label(Label),
    /// What follows is rare. Native code hands over to the emulator here.
    Cold,
    Jump(Target),

    Move {
        dst: Reg,
        src: Reg,
    },
    Load {
        dst: Reg,
        slot: Slot,
    },
    Store {
        slot: Slot,
        src: Reg,
    },

    /// Makes `slot` an unbound variable, and `dst` a reference to it. Only some representations allow that.
    PutLocal {
        dst: Reg,
        slot: Slot,
    },

    /// Builds a term. The pattern is not itself `New` or `Value`.
    Put {
        dst: Reg,
        pattern: Pattern,
    },
    /// Unifies `src` with the pattern, which is not itself `Void` or `New`. Leaves `src` as it was.
    Get {
        src: Reg,
        pattern: Pattern,
        trailing: Trailing,
        fail: Target,
    },
    /// As `Get`, where `src` is known to be a dereferenced compound with this functor.
    GetArguments {
        src: Reg,
        functor: Functor,
        args: Vec<Pattern>,
        trailing: Trailing,
        fail: Target,
    },
    /// Binds `src`, which is known to be a dereferenced, unbound variable without attributes.
    Fill {
        src: Reg,
        pattern: Pattern,
        trailing: Trailing,
    },

    /// Dereferences `src` into `dst`, and branches on it. Any other term that is not a variable goes to `default`.
    Switch {
        dst: Reg,
        src: Reg,
        cases: Vec<(Key, Target)>,
        var: Target,
        default: Target,
    },
    /// Branches on the order of two small integers, given as `Expr::Reg` or `Expr::Int`; on anything else to `other`.
    SwitchOrder {
        left: Expr,
        right: Expr,
        less: Target,
        equal: Target,
        greater: Target,
        other: Target,
    },
    Test {
        test: TypeTest,
        src: Reg,
        fail: Target,
    },
    /// Compares by the standard order of terms.
    TestOrder {
        relation: Relation,
        left: Reg,
        right: Reg,
        fail: Target,
    },
    /// Compares arithmetically.
    Compare {
        relation: Relation,
        left: Expr,
        right: Expr,
        fail: Target,
    },
    Eval {
        dst: Reg,
        expr: Expr,
    },
    Function {
        function: Function,
        dst: Reg,
        args: Vec<Reg>,
        fail: Target,
    },
    /// Runs a deterministic built-in, which keeps every register. `context` is the caller's module, if it needs one.
    Builtin {
        id: BuiltinId,
        args: Vec<Reg>,
        context: Option<Atom>,
        trailing: Trailing,
        fail: Target,
    },

    /// Pushes an environment of `size` slots that holds E and CP.
    Allocate {
        size: u32,
    },
    Deallocate,
    Call {
        callee: Callee,
        args: Vec<Reg>,
        results: Vec<Reg>,
        frame: FrameMap,
    },
    Execute {
        callee: Callee,
        args: Vec<Reg>,
    },
    Proceed {
        results: Vec<Reg>,
    },
    /// A call that keeps `live`, with its arguments in any registers. It occurs only in cold code.
    Suspend {
        callee: PredicateId,
        args: Vec<Reg>,
        live: Live,
    },

    /// The safe point: if the heap limit is tripped, collects garbage and runs woken goals, cleanup
    /// handlers and signal handlers. These may fail, raise or leave choice points.
    Poll {
        live: Live,
    },
    /// Jumps if a `poll` here would have work to do.
    IfPending {
        target: Label,
    },

    /// Notes the top of the trail, as a small integer. No `poll` comes before the mark's last use.
    Mark {
        dst: Reg,
    },
    /// Takes back the bindings made since the mark.
    Undo {
        mark: Reg,
    },
    /// Pushes a choice point that saves `live.regs`, and whose trail top is `mark` if there is one.
    Try {
        alternative: Label,
        mark: Option<Reg>,
        live: Live,
    },
    /// Follows an alternative's label, which only its one `try` names. Restores the machine and the saved
    /// registers, in order, into `regs`; then pops the choice point.
    Trust {
        regs: Vec<Reg>,
    },
    /// Notes the newest choice point, as a small integer.
    GetLevel {
        dst: Reg,
    },
    /// Removes every choice point newer than `level`, which holds what a `get_level` gave.
    Cut {
        level: Reg,
    },
    /// Disables the one choice point `level`, and keeps those above it.
    SoftCut {
        level: Reg,
    },

    /// Starts a goal of the clause at this line. It is only in code that is being compiled, and ends up in
    /// [`Procedure::goals`].
    Goal(Line),
}

/// The code of one predicate, for one way of calling it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Procedure {
    /// How many registers hold arguments on entry.
    pub inputs: u32,
    /// Whether ground compounds may be built once and shared by every call.
    pub shares_ground_terms: bool,
    pub code: Vec<Instruction>,
    /// The instruction at which each goal of a clause with a line starts, and that line.
    #[serde(skip)]
    pub goals: Vec<(u32, Line)>,
}
