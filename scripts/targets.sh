# Sourced by scripts/cross. Gets what it takes to compile for another platform, and to run the result.

tools=${XDG_CACHE_HOME:-$HOME/.cache}/suffixlab/tools
rust_version=$(rustc --version | cut -d' ' -f2)

say() { printf '%s\n' "$*" >&2; }

# `need PROGRAM PACKAGE...` installs the Debian packages if the program is missing.
need() {
    local program=$1
    shift
    command -v "$program" >/dev/null && return
    if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
        say "This needs $program (on Debian: apt-get install $*)."
        exit 2
    fi
    say "Installing $* with apt-get."
    { apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@"; } >/dev/null
}

# `from_conda_forge FOLDER PACKAGE` unpacks the package there, once.
from_conda_forge() {
    [ -d "$1/conda-meta" ] && return
    if ! command -v micromamba >/dev/null; then
        say "This needs $2. Install it, or micromamba, with which this script gets it from conda-forge."
        exit 2
    fi
    micromamba create --yes --quiet --prefix "$1" --channel conda-forge --override-channels --no-deps "$2" >&2
}

# Makes Cargo able to compile for the target $1: through rustup, or else from the standard library's source.
add_target() {
    local target=$1 sysroot=$tools/sysroot-$rust_version
    [ -d "$(rustc --print sysroot)/lib/rustlib/$target" ] && return
    if [ ! -d "$sysroot/lib/rustlib/$target" ]; then
        rustup target add "$target" 2>/dev/null && return
        build_standard_library "$target" "$sysroot/lib/rustlib/$target"
    fi
    export "$(setting_of "$target" RUSTFLAGS)=--sysroot=$sysroot"
}

setting_of() { tr 'a-z-' 'A-Z_' <<<"CARGO_TARGET_$1_$2"; }

build_standard_library() {
    local target=$1 place=$2 source empty part
    source=$(rustc --print sysroot)/lib/rustlib/src/rust/library
    if [ ! -d "$source" ]; then
        from_conda_forge "$tools/rust-src-$rust_version" "rust-src=$rust_version"
        source=$tools/rust-src-$rust_version/lib/rustlib/src/rust/library
    fi
    say "rustup cannot add $target: compiling its standard library into $place."
    empty=$(mktemp -d)
    cargo init --quiet --lib --vcs none --name empty "$empty"
    RUSTC_BOOTSTRAP=1 __CARGO_TESTS_ONLY_SRC_ROOT=$source CARGO_PROFILE_RELEASE_OPT_LEVEL=1 \
        cargo build --quiet --release -Zbuild-std=std,panic_abort,test --target "$target" \
        --manifest-path "$empty/Cargo.toml" --target-dir "$empty/target"
    mkdir -p "$empty/done/lib" "$(dirname "$place")"
    cp "$empty/target/$target"/release/deps/*.{rlib,rmeta} "$empty/done/lib"
    if [[ $target == *windows-gnu ]]; then
        for part in rsbegin rsend; do
            RUSTC_BOOTSTRAP=1 rustc --target "$target" --emit obj -Awarnings -o "$empty/done/lib/$part.o" "$source/rtstartup/$part.rs"
        done
    fi
    mv "$empty/done" "$place"
    rm -rf "$empty"
}
