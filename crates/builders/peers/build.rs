//! Compiles libsais a second time, as its author advises: with Clang, for this very CPU.
//! Without Clang there is no such peer, and the others are built as usual.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(clang)");
    println!("cargo::rerun-if-changed=src/clang.c");
    println!("cargo::rerun-if-changed=src/clang16.c");
    #[cfg(feature = "link")]
    peers::build();
}

#[cfg(feature = "link")]
mod peers {
    use std::env;
    use std::path::{Path, PathBuf};
    use std::process::Command;

    const NATIVE: &str = "-march=native";

    pub(crate) fn build() {
        let default = cc::Build::new().get_compiler();
        let level = env::var("OPT_LEVEL").unwrap_or_default();
        let compiler = name_of(default.path()).unwrap_or_else(|| "the default compiler".into());
        println!("cargo::rustc-env=SUFFIXLAB_CC={compiler}");

        println!("cargo::rerun-if-env-changed=SUFFIXLAB_CLANG");
        let clang = PathBuf::from(env::var_os("SUFFIXLAB_CLANG").unwrap_or("clang".into()));
        let Some(name) = name_of(&clang) else { return };
        let Some(source) = libsais_source() else {
            return println!("cargo::warning=no Clang build of libsais: its source was not found");
        };
        let compiled = cc::Build::new()
            .compiler(clang)
            .flag(NATIVE)
            .define("NDEBUG", None)
            .include(source.join("include"))
            .include(source.join("src"))
            .files(["src/clang.c", "src/clang16.c"])
            .warnings(false)
            .try_compile("sais_clang");
        match compiled {
            Ok(()) => {
                println!("cargo::rustc-cfg=clang");
                println!("cargo::rustc-env=SUFFIXLAB_CLANG_BUILD={name} -O{level} {NATIVE}");
            }
            Err(cause) => println!("cargo::warning=no Clang build of libsais: {cause}"),
        }
    }

    /// The first line of the compiler's `--version`.
    fn name_of(compiler: &Path) -> Option<String> {
        let output = Command::new(compiler).arg("--version").output().ok()?;
        let text = String::from_utf8(output.stdout).ok()?;
        text.lines().next().filter(|_| output.status.success()).map(String::from)
    }

    /// The pinned `libsais-sys` does not export its folder, so it is looked for where Cargo unpacks it.
    fn libsais_source() -> Option<PathBuf> {
        let home = env::var_os("CARGO_HOME").map(PathBuf::from);
        let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")))?;
        let registries = home.join("registry/src").read_dir().ok()?.flatten();
        registries
            .map(|registry| registry.path().join("libsais-sys-0.2.0/libsais"))
            .find(|source| source.is_dir())
    }
}
