//! The designs of machine that a runtime can be built as. A Cargo feature of the same name chooses each.

/// How terms are represented.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terms {
    HeapVars,
    WamVars,
    Parma,
    TagOnData,
    ProgramSharing,
}

/// Where environments and choice points are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frames {
    Stack,
    EnvOnHeap,
    ChoiceOnHeap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    pub terms: Terms,
    pub frames: Frames,
}

impl Variant {
    pub const DEFAULT: Variant = Variant { terms: Terms::HeapVars, frames: Frames::Stack };

    /// What this runtime was built as. The compiler's own is always the default.
    pub const BUILT: Variant = Variant {
        terms: match () {
            () if cfg!(feature = "wam-vars") => Terms::WamVars,
            () if cfg!(feature = "parma") => Terms::Parma,
            () if cfg!(feature = "tag-on-data") => Terms::TagOnData,
            () if cfg!(feature = "program-sharing") => Terms::ProgramSharing,
            () => Terms::HeapVars,
        },
        frames: match () {
            () if cfg!(feature = "env-on-heap") => Frames::EnvOnHeap,
            () if cfg!(feature = "choice-on-heap") => Frames::ChoiceOnHeap,
            () => Frames::Stack,
        },
    };
}

impl Default for Variant {
    fn default() -> Variant {
        Variant::DEFAULT
    }
}
