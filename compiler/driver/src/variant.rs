//! The flags that choose a variant of the machine, and the combinations that are refused.

use clap::{Args, ValueEnum};
use prolift_runtime::variant::{self, Variant};

#[derive(Args, Clone, Copy, Default, PartialEq, Eq)]
pub struct VariantArguments {
    /// How terms are represented
    #[arg(long, value_name = "REPR", value_enum, default_value_t)]
    pub terms: Terms,

    /// Where environments and choice points are kept
    #[arg(long, value_name = "PLACE", value_enum, default_value_t)]
    pub frames: Frames,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Terms {
    /// Every variable is a cell of the heap
    #[default]
    HeapVars,
    /// Variables may also live in environments
    WamVars,
    /// Aliased variables form a cycle, and binding writes to all of them
    Parma,
    /// A pointer has no tag: the cell that it points to has
    TagOnData,
    /// A structure names a static skeleton, and has cells only for its variables
    ProgramSharing,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Frames {
    /// Both on one stack
    #[default]
    Stack,
    /// Environments on the heap
    EnvOnHeap,
    /// Choice points on the heap
    ChoiceOnHeap,
}

/// What the command line calls `value`.
pub fn name_of(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// How a variant differs from the default machine.
pub struct Difference {
    option: &'static str,
    /// The option's value, and the runtime's Cargo feature.
    pub name: String,
}

impl std::fmt::Display for Difference {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "--{}={}", self.option, self.name)
    }
}

impl VariantArguments {
    /// The default machine has none.
    pub fn difference(&self) -> Result<Option<Difference>, String> {
        let terms = (self.terms != Terms::HeapVars).then(|| Difference { option: "terms", name: name_of(&self.terms) });
        let frames =
            (self.frames != Frames::Stack).then(|| Difference { option: "frames", name: name_of(&self.frames) });
        match (terms, frames) {
            (Some(terms), Some(frames)) => Err(format!(
                "{terms} cannot be combined with {frames}\n\
                 Each variant relies on the rest of the machine being the default, so choose one"
            )),
            (terms, frames) => Ok(terms.or(frames)),
        }
    }

    /// The level to compile at, given the one that `-O` asks for.
    pub fn level(&self, asked: Option<u8>) -> Result<u8, String> {
        match (self.difference()?, asked) {
            (None, _) => Ok(asked.unwrap_or(2)),
            (Some(difference), Some(2..)) => Err(format!(
                "{difference} cannot be combined with -O2\n\
                 The whole-program passes rely on the default machine's variables and frames, so choose -O0 or -O1"
            )),
            (Some(_), _) => Ok(asked.unwrap_or(1)),
        }
    }

    pub fn variant(&self) -> Variant {
        Variant {
            terms: match self.terms {
                Terms::HeapVars => variant::Terms::HeapVars,
                Terms::WamVars => variant::Terms::WamVars,
                Terms::Parma => variant::Terms::Parma,
                Terms::TagOnData => variant::Terms::TagOnData,
                Terms::ProgramSharing => variant::Terms::ProgramSharing,
            },
            frames: match self.frames {
                Frames::Stack => variant::Frames::Stack,
                Frames::EnvOnHeap => variant::Frames::EnvOnHeap,
                Frames::ChoiceOnHeap => variant::Frames::ChoiceOnHeap,
            },
        }
    }
}
