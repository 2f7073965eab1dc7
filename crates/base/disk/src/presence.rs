//! Who is using a scratch folder. Locks cannot always tell: some file systems have none, and on
//! others each machine sees only its own. So each user also keeps an empty file there, its *mark*,
//! whose name says which process on which machine it is.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use suffixlab_system::processes::{start_of, whereabouts};

const ENDING: &str = ".user";

/// How long work may pause before it counts as abandoned, where nothing else shows that.
pub(crate) const LONGEST_PAUSE: Duration = Duration::from_secs(7 * 24 * 3600);

/// What the system does not tell is 0, or the hash of nothing.
#[derive(Clone, Copy)]
struct Process {
    /// A hash of the machine's name and id.
    host: u64,
    /// One of its present boot, which its containers share.
    boot: u64,
    /// One of the space in which `id` counts.
    container: u64,
    id: u64,
    /// Tells it from a later process with the same id.
    start: u64,
}

impl Process {
    fn own() -> Self {
        let [host, boot, container] = whereabouts().map(|name| crc32fast::hash(&name).into());
        let id = std::process::id().into();
        Self { host, boot, container, id, start: start_of(id).unwrap_or(0) }
    }

    fn name(self) -> String {
        let Self { host, boot, container, id, start } = self;
        format!("{host}-{boot}-{container}-{id}-{start}")
    }

    fn named(name: &str) -> Option<Self> {
        let mut numbers = name.split('-').map(|number| number.parse().ok());
        let mut next = || numbers.next()?;
        Some(Self { host: next()?, boot: next()?, container: next()?, id: next()?, start: next()? })
    }

    /// Whether `other` has surely ended. `is_unlocked` says that nobody here has the folder's lock.
    fn has_outlived(self, other: Self, is_unlocked: bool) -> bool {
        if other.boot != self.boot {
            other.host == self.host
        } else if other.container == self.container && other.start != 0 {
            start_of(other.id) != Some(other.start)
        } else {
            is_unlocked
        }
    }
}

/// One user's mark, which is removed when this is dropped.
pub(crate) struct Mark {
    folder: PathBuf,
    user: String,
}

impl Mark {
    pub(crate) fn leave_in(folder: &Path) -> io::Result<Self> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let user = format!("{}-{}", Process::own().name(), COUNT.fetch_add(1, Ordering::Relaxed));
        let mark = Self { folder: folder.into(), user };
        mark.renew().map(|()| mark)
    }

    /// Shows other machines that the work goes on.
    pub(crate) fn renew(&self) -> io::Result<()> {
        fs::write(self.own_file(ENDING), "")
    }

    /// The place for a file of this user alone, which goes if it dies. `ending` starts with a dot.
    pub(crate) fn own_file(&self, ending: &str) -> PathBuf {
        self.folder.join(format!("{}{ending}", self.user))
    }
}

impl Drop for Mark {
    fn drop(&mut self) {
        let _ = fs::remove_file(self.own_file(ENDING));
    }
}

/// How many may still be using `folder`. The files of those that have died are removed.
pub(crate) fn count_users(folder: &Path, is_unlocked: bool) -> usize {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let names: Vec<String> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    let own = Process::own();
    let mut count = 0;
    for mark in &names {
        let Some(user) = mark.strip_suffix(ENDING) else { continue };
        let has_ended =
            Process::named(user).is_some_and(|other| own.has_outlived(other, is_unlocked));
        let renewed = folder.join(mark).metadata().and_then(|found| found.modified());
        let pause = renewed.ok().and_then(|time| time.elapsed().ok()).unwrap_or_default();
        if !has_ended && pause <= LONGEST_PAUSE {
            count += 1;
            continue;
        }
        for name in &names {
            if name.split('.').next() == Some(user) {
                let _ = fs::remove_file(folder.join(name));
            }
        }
    }
    count
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::time::SystemTime;

    use super::*;

    #[test]
    fn a_user_counts_until_it_has_surely_ended_or_has_long_been_silent() {
        let own = Process::own();
        let elsewhere = Process { host: own.host + 1, boot: own.boot + 1, ..own };
        let contained = Process { container: own.container + 1, ..own };
        for (user, is_unlocked, days_ago, users) in [
            (own, true, 0, 1),
            (Process { start: own.start + 1, ..own }, false, 0, 0),
            (Process { boot: own.boot + 1, ..own }, false, 0, 0),
            (contained, false, 0, 1),
            (contained, true, 0, 0),
            (elsewhere, true, 6, 1),
            (elsewhere, true, 8, 0),
        ] {
            let folder = tempfile::tempdir().unwrap();
            let then = SystemTime::now() - Duration::from_secs(days_ago * 24 * 3600);
            for ending in [ENDING, ".plan.unfinished"] {
                let path = folder.path().join(format!("{}-0{ending}", user.name()));
                fs::File::create(path).unwrap().set_modified(then).unwrap();
            }
            assert_eq!(count_users(folder.path(), is_unlocked), users, "{}", user.name());
            assert_eq!(folder.path().read_dir().unwrap().count(), 2 * users);
        }
    }
}
