//! Compiles libsais a second time, as its author advises: with Clang, for this very CPU.
//! Without Clang there is no such peer, and the others are built as usual.
//! It has threads if Clang's OpenMP runtime is installed.
//! `SUFFIXLAB_LIBSAIS` names a source folder to compile in place of the pinned release.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(clang, clang_threads)");
    println!("cargo::rerun-if-changed=src/clang.c");
    println!("cargo::rerun-if-changed=src/clang16.c");
    println!("cargo::rerun-if-changed=src/clang_threads.c");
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
        let mut build = cc::Build::new();
        build.compiler(&clang).flag(NATIVE).define("NDEBUG", None).warnings(false);
        build.include(source.join("include")).include(source.join("src"));
        compile(build.clone().files(["src/clang.c", "src/clang16.c"]), "sais_clang")?;
        if copy_openmp_runtime(&clang).is_some() {
            build.flag("-fopenmp").file("src/clang_threads.c");
            compile(&build, "sais_clang_threads")?;
            compile(build.define("SIXTEEN_BITS", None), "sais_clang_threads16")?;
            // Clang's runtime can stand in for GCC's, and would if it came first.
            if cc::Build::new().get_compiler().is_like_gnu() {
                println!("cargo::rustc-link-lib=gomp");
            }
            println!("cargo::rustc-link-lib=omp");
            println!("cargo::rustc-cfg=clang_threads");
        }
        let level = env::var("OPT_LEVEL").unwrap_or_default();
        let build = format!("{version}{is_own}, by {name} -O{level} {NATIVE}");
        println!("cargo::rustc-env=SUFFIXLAB_CLANG_BUILD={build}");
        Ok(())
    }

    fn compile(build: &cc::Build, name: &str) -> Result<(), String> {
        build.try_compile(name).map_err(|cause| cause.to_string().replace('\n', " "))
    }

    /// Puts Clang's OpenMP runtime where the linker looks, if a program that needs it then starts. Its own
    /// folder will not do, since that has it under the name of GCC's too.
    fn copy_openmp_runtime(clang: &Path) -> Option<()> {
        let asked = Command::new(clang).arg("-print-resource-dir").output().ok()?;
        let folder = Path::new(str::from_utf8(&asked.stdout).ok()?.trim()).ancestors().nth(2)?;
        let out = PathBuf::from(env::var_os("OUT_DIR")?);
        let library = format!("libomp{}", env::consts::DLL_SUFFIX);
        std::fs::write(out.join(&library), std::fs::read(folder.join(&library)).ok()?).ok()?;

        let program = "#include <omp.h>\nint main(void) { return kmp_get_blocktime() < 0; }\n";
        std::fs::write(out.join("probe.c"), program).ok()?;
        let run = |command: &mut Command| command.output().ok()?.status.success().then_some(());
        run(Command::new(clang)
            .current_dir(&out)
            .args(["probe.c", "-L.", "-lomp", "-o", "probe"]))?;
        run(Command::new(out.join("probe")).env_remove("LD_LIBRARY_PATH"))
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
