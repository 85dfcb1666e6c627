//! Part of Prolift.
