//! Compiles libsais a second time, as its author advises: with Clang, for this very CPU.
//! Without Clang there is no such peer, and the others are built as usual.
//! `SUFFIXLAB_LIBSAIS` names a source folder to compile in place of the pinned release.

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
    const NO_CLANG: &str = "Clang was not found; install it, or name it in SUFFIXLAB_CLANG";

    pub(crate) fn build() {
        let default = cc::Build::new().get_compiler();
        let compiler = name_of(default.path()).unwrap_or_else(|| "the default compiler".into());
        println!("cargo::rustc-env=SUFFIXLAB_CC={compiler}");

        println!("cargo::rerun-if-env-changed=SUFFIXLAB_CLANG");
        println!("cargo::rerun-if-env-changed=SUFFIXLAB_LIBSAIS");
        let own = env::var_os("SUFFIXLAB_LIBSAIS").filter(|folder| !folder.is_empty());
        match (build_with_clang(own.clone().map(PathBuf::from)), own) {
            (Ok(()), _) => println!("cargo::rustc-cfg=clang"),
            // Racing another libsais than the one asked for would mislead.
            (Err(cause), Some(folder)) => {
                println!("cargo::error=SUFFIXLAB_LIBSAIS is {}: {cause}", folder.display())
            }
            (Err(cause), None) if cause == NO_CLANG => {}
            (Err(cause), None) => println!("cargo::warning=no Clang build of libsais: {cause}"),
        }
    }

    fn build_with_clang(own: Option<PathBuf>) -> Result<(), String> {
        let clang = PathBuf::from(env::var_os("SUFFIXLAB_CLANG").unwrap_or("clang".into()));
        let name = name_of(&clang).ok_or(NO_CLANG)?;
        if let Some(folder) = &own {
            if folder.is_relative() {
                return Err("give the whole path, since Cargo builds in another folder".into());
            }
            println!("cargo::rerun-if-changed={}", folder.join("src").display());
        }
        let is_own = if own.is_some() { " from SUFFIXLAB_LIBSAIS" } else { "" };
        let source = own.or_else(libsais_source).ok_or("its source was not found")?;
        let version = version_of(&source)?;
        cc::Build::new()
            .compiler(clang)
            .flag(NATIVE)
            .define("NDEBUG", None)
            .include(source.join("include"))
            .include(source.join("src"))
            .files(["src/clang.c", "src/clang16.c"])
            .warnings(false)
            .try_compile("sais_clang")
            .map_err(|cause| cause.to_string().replace('\n', " "))?;
        let level = env::var("OPT_LEVEL").unwrap_or_default();
        let build = format!("{version}{is_own}, by {name} -O{level} {NATIVE}");
        println!("cargo::rustc-env=SUFFIXLAB_CLANG_BUILD={build}");
        Ok(())
    }

    fn version_of(source: &Path) -> Result<String, String> {
        let header = std::fs::read_to_string(source.join("include/libsais.h"))
            .map_err(|cause| format!("cannot read include/libsais.h there: {cause}"))?;
        let line = header.lines().find(|line| line.contains("LIBSAIS_VERSION_STRING"));
        let version = line.and_then(|line| line.split('"').nth(1));
        Ok(version.unwrap_or("an unknown version").into())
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
