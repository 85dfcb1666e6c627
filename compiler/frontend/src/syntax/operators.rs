//! Operator tables, and the rules of `op/3`. ISO 6.3.4 and 8.14.3.
//!
//! Tables stack: a module's lies over `user`'s, which lies over the dialect's. For each name and
//! fixity the topmost entry decides, and an entry of priority 0 hides those below it.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Notation;
use crate::atom::Atom;

pub const MAX_PRIORITY: u16 = 1200;
/// The highest priority that an argument or list element has without brackets.
pub const ARGUMENT_PRIORITY: u16 = 999;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Specifier {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

use Specifier::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};

impl Specifier {
    pub fn from_name(name: &str) -> Option<Self> {
        [Fx, Fy, Xfx, Xfy, Yfx, Xf, Yf].into_iter().find(|specifier| specifier.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Fx => "fx",
            Fy => "fy",
            Xfx => "xfx",
            Xfy => "xfy",
            Yfx => "yfx",
            Xf => "xf",
            Yf => "yf",
        }
    }

    pub const fn fixity(self) -> Fixity {
        match self {
            Fx | Fy => Fixity::Prefix,
            Xfx | Xfy | Yfx => Fixity::Infix,
            Xf | Yf => Fixity::Postfix,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Operator {
    pub priority: u16,
    pub specifier: Specifier,
}

impl Operator {
    pub(super) const COMMA: Self = Self { priority: 1000, specifier: Xfy };

    /// The highest priority that the left operand may have.
    pub fn left_limit(self) -> u16 {
        self.priority.saturating_sub(u16::from(!matches!(self.specifier, Yfx | Yf)))
    }

    /// The highest priority that the right operand may have.
    pub fn right_limit(self) -> u16 {
        self.priority.saturating_sub(u16::from(!matches!(self.specifier, Xfy | Fy)))
    }
}

/// What one name means as an operator, by fixity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Definitions([Option<Operator>; 3]);

impl Definitions {
    pub fn get(self, fixity: Fixity) -> Option<Operator> {
        self.0[fixity as usize].filter(|operator| operator.priority > 0)
    }

    fn iter(self) -> impl Iterator<Item = Operator> {
        self.0.into_iter().flatten().filter(|operator| operator.priority > 0)
    }

    pub fn any(self) -> bool {
        self.iter().next().is_some()
    }
}

type Declarations = &'static [(u16, Specifier, &'static [&'static str])];

const COMMON: Declarations = &[
    (1200, Xfx, &[":-", "-->"]),
    (1200, Fx, &[":-", "?-"]),
    (1105, Xfy, &["|"]),
    (1100, Xfy, &[";"]),
    (1050, Xfy, &["->", "*->"]),
    (1000, Xfy, &[","]),
    (900, Fy, &["\\+"]),
    (700, Xfx, &["=", "\\=", "==", "\\==", "@<", "@>", "@=<", "@>=", "=..", "is", "=:=", "=\\=", "<", ">", "=<", ">="]),
    (600, Xfy, &[":"]),
    (500, Yfx, &["+", "-", "/\\", "\\/"]),
    (400, Yfx, &["*", "/", "//", "rem", "mod", "div", "<<", ">>"]),
    (200, Xfx, &["**"]),
    (200, Xfy, &["^"]),
    (200, Fy, &["-", "+", "\\"]),
];

/// GNU Prolog's programs use its constraint operators without declaring them.
const ISO_ONLY: Declarations = &[
    (750, Xfy, &["#<=>", "#\\<=>"]),
    (740, Xfy, &["#==>", "#\\==>"]),
    (730, Xfy, &["##"]),
    (730, Yfx, &["#\\/", "#\\\\/"]),
    (720, Yfx, &["#/\\", "#\\/\\"]),
    (710, Fy, &["#\\"]),
    (700, Xfx, &["#=", "#\\=", "#<", "#=<", "#>", "#>=", "#=#", "#\\=#", "#<#", "#=<#", "#>#", "#>=#"]),
];

const SWI_ONLY: Declarations = &[
    (1200, Xfx, &["=>"]),
    (1150, Fx, &["dynamic", "discontiguous", "initialization", "meta_predicate", "module_transparent"]),
    (1150, Fx, &["multifile", "public", "table", "thread_initialization", "thread_local", "volatile"]),
    (800, Xfx, &[":="]),
    (700, Xfx, &["=@=", "\\=@=", "as", ">:<", ":<"]),
    (400, Yfx, &["xor", "rdiv"]),
    (1, Fx, &["$"]),
];

/// A dialect's operators, by atom. It is built at compile time, so start-up pays nothing for it.
type Standard = [Definitions; Atom::PREDEFINED_COUNT];

const fn declare(mut table: Standard, mut declarations: Declarations) -> Standard {
    while let [(priority, specifier, names), rest @ ..] = declarations {
        let mut index = 0;
        while index < names.len() {
            let operator = Operator { priority: *priority, specifier: *specifier };
            table[Atom::predefined(names[index]).0 as usize].0[specifier.fixity() as usize] = Some(operator);
            index += 1;
        }
        declarations = rest;
    }
    table
}

const SHARED: Standard = declare([Definitions([None; 3]); Atom::PREDEFINED_COUNT], COMMON);
static ISO: Standard = declare(SHARED, ISO_ONLY);
static SWI: Standard = declare(SHARED, SWI_ONLY);

/// One layer of operator declarations.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct OperatorTable {
    entries: FxHashMap<Atom, Definitions>,
    /// The dialect whose operators lie under `entries`.
    dialect: Option<Notation>,
}

impl OperatorTable {
    /// The operators that a dialect starts with.
    pub fn standard(notation: Notation) -> Self {
        Self { dialect: Some(notation), ..Self::default() }
    }

    fn underlying(&self) -> &'static [Definitions] {
        match self.dialect {
            Some(Notation::Iso) => &ISO,
            Some(Notation::Swi) => &SWI,
            None => &[],
        }
    }

    /// Records a declaration that [`Operators::check`] allows. Priority 0 removes an operator.
    pub fn set(&mut self, name: Atom, operator: Operator) {
        let fixity = operator.specifier.fixity();
        self.entries.entry(name).or_default().0[fixity as usize] = Some(operator);
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty() && self.dialect.is_none()
    }

    /// Every atom that this layer mentions, in no fixed order.
    pub fn names(&self) -> impl Iterator<Item = Atom> + '_ {
        let standard = (0..).map(Atom).zip(self.underlying()).filter(|(_, meanings)| meanings.any());
        self.entries.keys().copied().chain(standard.map(|(name, _)| name))
    }
}

/// The action of the `permission_error(Action, operator, Name)` that refuses a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperatorError {
    Create,
    Modify,
}

/// The operators in force: a stack of tables, topmost first.
#[derive(Clone, Copy, Debug)]
pub struct Operators<'a>(pub &'a [&'a OperatorTable]);

impl Operators<'_> {
    pub(super) fn definitions(self, name: Atom) -> Definitions {
        let mut merged = Definitions::default();
        for layer in self
            .0
            .iter()
            .flat_map(|table| [table.entries.get(&name), table.underlying().get(name.0 as usize)])
            .flatten()
        {
            for (slot, entry) in merged.0.iter_mut().zip(layer.0) {
                *slot = slot.or(entry);
            }
        }
        merged
    }

    pub fn get(self, name: Atom, fixity: Fixity) -> Option<Operator> {
        self.definitions(name).get(fixity)
    }

    pub fn is_operator(self, name: Atom) -> bool {
        self.definitions(name).any()
    }

    /// The prefix, infix and postfix meanings of `name`, in that order.
    pub fn named(self, name: Atom) -> impl Iterator<Item = Operator> + use<> {
        self.definitions(name).iter()
    }

    /// Every operator in force, in a fixed order.
    pub fn all(self) -> Vec<(Atom, Operator)> {
        let mut names: Vec<Atom> = self.0.iter().flat_map(|table| table.names()).collect();
        names.sort_unstable();
        names.dedup();
        names.into_iter().flat_map(|name| self.named(name).map(move |op| (name, op))).collect()
    }

    /// Whether `op/3` may make this declaration.
    pub fn check(self, name: Atom, operator: Operator, notation: Notation) -> Result<(), OperatorError> {
        let fixity = operator.specifier.fixity();
        let creates = operator.priority > 0;
        let refused = match (name, fixity) {
            (Atom::COMMA, _) => return Err(OperatorError::Modify),
            (Atom::BAR, Fixity::Infix) => creates && operator.priority <= Operator::COMMA.priority,
            (Atom::BAR, _) => true,
            _ if notation == Notation::Swi => false,
            (Atom::NIL | Atom::CURLY, _) => true,
            (_, Fixity::Infix) => creates && self.get(name, Fixity::Postfix).is_some(),
            (_, Fixity::Postfix) => creates && self.get(name, Fixity::Infix).is_some(),
            (_, Fixity::Prefix) => false,
        };
        if refused { Err(OperatorError::Create) } else { Ok(()) }
    }
}
