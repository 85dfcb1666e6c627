# What `.ci/targets` and `.ci/variants` share: a temporary folder, an empty cache of runtimes, and `prolift` on PATH.

cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export XDG_CACHE_HOME="$work/cache"

cargo test --locked --workspace --test programs --no-run
PATH=$root/target/debug:$PATH

# Runs `prolift target add`. Light optimisation takes a third of the time, and one script's runtimes share their
# dependencies.
add_runtime() {
    CARGO_PROFILE_EMBEDDED_OPT_LEVEL=1 CARGO_PROFILE_EMBEDDED_LTO=off CARGO_PROFILE_EMBEDDED_CODEGEN_UNITS=16 \
        CARGO_TARGET_DIR=$root/target/$(basename "$0") prolift target add "$@"
}

# Runs the program tests that the arguments choose.
programs_pass() {
    cargo test --locked --workspace --test programs -- --quiet "$@"
}
