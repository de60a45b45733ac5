//! How much memory the machine has left.

/// The bytes that Linux can still back, by the machine and by each control group that the process is in.
pub(super) fn room(read: impl Fn(&str) -> Option<String>) -> Option<u64> {
    let figure = |path: &str, key: &str| {
        let text = read(path)?;
        text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse::<u64>().ok()
    };
    let kibibytes = |path: &str, key: &str| figure(path, key).map(|count| count.saturating_mul(1024));
    let machine = kibibytes("/proc/meminfo", "MemAvailable:")?
        .saturating_add(kibibytes("/proc/meminfo", "SwapFree:").unwrap_or(0));
    // Cached files count towards a group's use, but give way.
    let group = |folder: &str, limit: &str, used: &str| {
        let limit = figure(&format!("/sys/fs/cgroup{folder}/{limit}"), "")?;
        Some(limit.saturating_sub(figure(&format!("/sys/fs/cgroup{folder}/memory.stat"), used)?))
    };
    let membership = read("/proc/self/cgroup").unwrap_or_default();
    let own = membership.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or_default();
    let folders = own.match_indices('/').map(|(at, _)| &own[..at]).chain([own]);
    let groups = folders.map(|folder| group(folder, "memory.max", "anon "));
    let old_style_group = group("/memory", "memory.limit_in_bytes", "total_rss ");
    groups.chain([old_style_group, Some(machine)]).flatten().min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_limit_counts() {
        let machine = [
            ("/proc/meminfo", "MemFree: 1 kB\nMemAvailable:  900 kB\nSwapFree: 100 kB\n"),
            ("/proc/self/cgroup", "0::/jobs/one\n"),
            ("/sys/fs/cgroup/jobs/one/memory.max", "max\n"),
            ("/sys/fs/cgroup/jobs/memory.stat", "anon_thp 7\nanon 500\nfile 9000\n"),
            ("/sys/fs/cgroup/memory/memory.stat", "rss 1\ntotal_rss 300\n"),
        ];
        let cases = [
            (("", ""), 1_024_000),
            (("/sys/fs/cgroup/jobs/memory.max", "2000\n"), 1_500),
            (("/sys/fs/cgroup/memory/memory.limit_in_bytes", "2000\n"), 1_700),
        ];
        for (limit, expected) in cases {
            let read = |path: &str| {
                [limit].iter().chain(&machine).find(|file| file.0 == path).map(|file| file.1.to_owned())
            };
            assert_eq!(room(read), Some(expected), "{limit:?}");
        }
        assert_eq!(room(|_| None), None);
    }
}
