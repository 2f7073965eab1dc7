//! How much memory the system can still give. Linux grants far more than it has and kills the
//! process later, so a large build asks first.

use std::path::Path;

/// The bytes that this process can still get, within its container's and its shell's limits.
/// Swap does not count: random access to it is far slower than blocks on disk.
pub fn available() -> Option<u64> {
    if cfg!(target_os = "linux") { available_under(Path::new("/")) } else { available_elsewhere() }
}

#[cfg(target_os = "linux")]
fn available_elsewhere() -> Option<u64> {
    None
}

#[cfg(not(target_os = "linux"))]
fn available_elsewhere() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory();
    // On macOS, "available" includes pages that other programs are using.
    let unused = system.total_memory().saturating_sub(system.used_memory());
    (system.total_memory() > 0).then(|| system.available_memory().min(unused))
}

fn available_under(root: &Path) -> Option<u64> {
    let kibibytes = |file: &str, label: &str| Some(number_in(&root.join(file), label)? * 1024);
    let system = kibibytes("proc/meminfo", "MemAvailable:")?;
    let shell = [("Max address space", "VmSize:"), ("Max data size", "VmData:")]
        .into_iter()
        .filter_map(|(limit, used)| {
            Some(
                number_in(&root.join("proc/self/limits"), limit)?
                    .saturating_sub(kibibytes("proc/self/status", used)?),
            )
        });
    shell.chain(room_in_control_groups(root)).chain([system]).min()
}

/// The least room in this process's control group and those above it, in version 2 or 1.
fn room_in_control_groups(root: &Path) -> Option<u64> {
    let groups = std::fs::read_to_string(root.join("proc/self/cgroup")).ok()?;
    let room_on_line = |line: &str| {
        let (mount, limits, used) = match line.split(':').nth(1)? {
            // Past `memory.high`, a group is swapped out or slowed to a crawl.
            "" => ("sys/fs/cgroup", &["memory.max", "memory.high"][..], ["anon ", "shmem "]),
            "memory" => (
                "sys/fs/cgroup/memory",
                &["memory.limit_in_bytes"][..],
                ["total_rss ", "total_shmem "],
            ),
            _ => return None,
        };
        let folders = Path::new(line.splitn(3, ':').nth(2)?.trim_start_matches('/'))
            .ancestors()
            .map(|group| root.join(mount).join(group));
        // Cached files do not count as used, since the kernel drops them first. It cannot drop shared
        // memory, which includes the files of a tmpfs.
        let room = |folder: &Path| {
            let held = used.map(|label| number_in(&folder.join("memory.stat"), label).unwrap_or(0));
            let limit =
                limits.iter().filter_map(|limit| number_in(&folder.join(limit), "")).min()?;
            Some(limit.saturating_sub(held.iter().sum()))
        };
        folders.filter_map(|folder| room(&folder)).min()
    };
    groups.lines().filter_map(room_on_line).min()
}

/// The number after `label` on the first line of `file` that starts with it.
pub fn number_in(file: &Path, label: &str) -> Option<u64> {
    let text = std::fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn this_system_tells() {
        assert!(available().is_some_and(|bytes| bytes > 1 << 20));
    }

    #[test]
    fn the_tightest_limit_counts() {
        let root = tempfile::tempdir().unwrap();
        let with = |files: &[(&str, &str)]| {
            for (file, contents) in files {
                std::fs::create_dir_all(root.path().join(file).parent().unwrap()).unwrap();
                std::fs::write(root.path().join(file), contents).unwrap();
            }
            available_under(root.path())
        };
        assert_eq!(with(&[]), None);
        assert_eq!(
            with(&[("proc/meminfo", "MemAvailable: 100 kB\nSwapFree: 900 kB")]),
            Some(102_400)
        );
        assert_eq!(
            with(&[
                ("proc/self/cgroup", "4:memory:/elsewhere\n0::/pod/job"),
                ("sys/fs/cgroup/pod/job/memory.max", "max")
            ]),
            Some(102_400)
        );
        assert_eq!(with(&[("sys/fs/cgroup/pod/job/memory.high", "50000")]), Some(50_000));
        assert_eq!(
            with(&[
                ("sys/fs/cgroup/pod/memory.max", "9000"),
                ("sys/fs/cgroup/pod/memory.stat", "anon 1000\nfile 7000")
            ]),
            Some(8000)
        );
        assert_eq!(with(&[("sys/fs/cgroup/memory/memory.limit_in_bytes", "7000")]), Some(7000));
        assert_eq!(
            with(&[("sys/fs/cgroup/pod/memory.stat", "anon 1000\nfile 7000\nshmem 1500")]),
            Some(6500)
        );
        assert_eq!(
            with(&[("sys/fs/cgroup/memory/memory.stat", "total_rss 100\ntotal_shmem 900")]),
            Some(6000)
        );
        assert_eq!(
            with(&[
                ("proc/self/limits", "Max data size 6024 unlimited bytes"),
                ("proc/self/status", "VmData: 1 kB")
            ]),
            Some(5000)
        );
    }
}
