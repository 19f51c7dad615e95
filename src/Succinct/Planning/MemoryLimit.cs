using System.Globalization;

namespace Succinct.Planning;

/// <summary>The memory that a run may use, and whose limit that is.</summary>
internal readonly record struct MemoryLimit(long Bytes, string Source)
{
    private const string Option = "--max-memory";

    public static MemoryLimit Of(long? given) => given is { } bytes ? new(bytes, Option) : OfMachine("/");

    /// <summary>The least of the machine's memory and the limits of this process's cgroups and their ancestors.</summary>
    /// <param name="root">Where <c>proc</c> and the mounts are found.</param>
    public static MemoryLimit OfMachine(string root)
    {
        string? total = Array.Find(Lines(root, "proc/meminfo"), line => line.StartsWith("MemTotal:", StringComparison.Ordinal));
        long machine = Number(total?.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1]) * 1024 ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        long least = machine;
        string[] mounts = Lines(root, "proc/self/mountinfo");
        foreach (string membership in Lines(root, "proc/self/cgroup"))
        {
            if (membership.Split(':', 3) is [_, string controllers, string group] && (controllers == "" || HasMemory(controllers)))
            {
                foreach (string mount in mounts)
                {
                    least = Math.Min(least, LimitUnder(root, mount, group, isVersion2: controllers == ""));
                }
            }
        }

        return new MemoryLimit(least, least < machine ? "this job's cgroup" : "this machine");
    }

    /// <summary>To whole mebibytes, as messages give sizes.</summary>
    public static long RoundUp(long bytes) => (bytes + (1 << 20) - 1) >> 20 << 20;

    /// <param name="neededBytes">The least limit under which the job runs.</param>
    /// <param name="otherMend">What else the user may do, after "or".</param>
    /// <param name="remark">A last sentence.</param>
    public MemoryLimitException Refuse(long neededBytes, string? otherMend, string remark = "") => new(
        $"This job needs {Spell(neededBytes)} of memory, but {Source} allows {Bytes >> 20}M.\n"
        + (Source == Option ? $"Give {Option} {Spell(neededBytes)} or more" : "Run it where it has that much")
        + (otherMend is null ? "." : $", or {otherMend}.") + remark,
        neededBytes);

    private static string Spell(long bytes) => $"{RoundUp(bytes) >> 20}M";

    private static long LimitUnder(string root, string mount, string group, bool isVersion2)
    {
        if (mount.Split(' ') is not [_, _, _, string mountedGroup, string mountPoint, .., string type, _, string options]
            || !(isVersion2 ? type == "cgroup2" : type == "cgroup" && HasMemory(options)))
        {
            return long.MaxValue;
        }

        // A container sees only its own part of the hierarchy. Slurm sets the limit on the job, above the task's group.
        string prefix = mountedGroup.TrimEnd('/') + "/";
        string[] steps = (group + "/").StartsWith(prefix, StringComparison.Ordinal) ? group[(prefix.Length - 1)..].Split('/', StringSplitOptions.RemoveEmptyEntries) : [];
        long least = long.MaxValue;
        for (int depth = 0; depth <= steps.Length; depth++)
        {
            string folder = Path.Join(mountPoint, string.Join('/', steps, 0, depth));
            foreach (string file in isVersion2 ? ["memory.max", "memory.high"] : (string[])["memory.limit_in_bytes"])
            {
                least = Math.Min(least, Lines(root, Path.Join(folder, file)) is [string line, ..] && Number(line) is { } limit ? limit : long.MaxValue);
            }
        }

        return least;
    }

    private static bool HasMemory(string list) => Array.IndexOf(list.Split(','), "memory") >= 0;

    private static long? Number(string? text) => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : null;

    private static string[] Lines(string root, string path)
    {
        try
        {
            return File.Exists(Path.Join(root, path)) ? File.ReadAllLines(Path.Join(root, path)) : [];
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
