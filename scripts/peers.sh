# Sourced by the other scripts. Sets `features` to the Cargo flags that
# add the C peers, fetching CMake first if there is none. Where the peers cannot be built it says
# why and leaves `features` empty, or fails if SUFFIXLAB_PEERS=require.

tools=${XDG_CACHE_HOME:-$HOME/.cache}/suffixlab/tools
export PATH=$PATH:$tools/cmake/data/bin

say() { printf '%s\n' "$*" >&2; }

has_cmake() { cmake --version >/dev/null 2>&1; }

has_openmp() {
    printf '#include <omp.h>\nint main(void) { return omp_get_max_threads() < 1; }\n' |
        "${CC:-cc}" -x c -fopenmp - -o /dev/null 2>/dev/null
}

get_cmake() {
    say "libdivsufsort needs CMake, which is not installed: fetching it with pip into $tools (no root needed)."
    PIP_ROOT_USER_ACTION=ignore python3 -m pip install --quiet --upgrade --only-binary :all: --target "$tools" cmake >&2 || true
    if ! has_cmake && [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
        say "pip could not: installing CMake with apt-get."
        { apt-get update -qq && apt-get install -qq -y cmake; } >&2 || true
    fi
    has_cmake
}

if ! command -v cargo >/dev/null; then
    say "Rust is not installed: get it with rustup, then run this again."
    exit 2
fi

# Cargo runs a build script in another folder.
if [ -d "${SUFFIXLAB_LIBSAIS:-}" ]; then SUFFIXLAB_LIBSAIS=$(cd "$SUFFIXLAB_LIBSAIS" && pwd); fi

features=
if [ "${SUFFIXLAB_PEERS:-}" = off ]; then
    obstacle="SUFFIXLAB_PEERS is off"
elif ! has_openmp || ! command -v make >/dev/null; then
    obstacle="they need make and a C compiler with OpenMP (on Debian: apt-get install build-essential)"
elif ! has_cmake && ! get_cmake; then
    obstacle="CMake could not be fetched (on Debian: apt-get install cmake)"
else
    features="--features suffixlab-cli/peers"
fi

if [ -z "$features" ]; then
    say "Cannot build the peers: $obstacle."
    [ "${SUFFIXLAB_PEERS:-}" != require ] || exit 2
    say "Going on without them."
fi

# For the scripts that measure.
build_peers_for_this_cpu() {
    export SUFFIXLAB_OUTER_WRAPPER=${RUSTC_WRAPPER:-} SUFFIXLAB_NATIVE_PEERS=1
    RUSTC_WRAPPER=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)/native-peers
    export RUSTC_WRAPPER
}
