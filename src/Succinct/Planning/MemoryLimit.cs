using System.Globalization;
using System.Text;
using Succinct.Basics;

namespace Succinct.Planning;

/// <summary>The memory that a run may use, and where that limit comes from.</summary>
internal readonly record struct MemoryLimit(long Bytes, string Source)
{
    private const string Option = "--max-memory";

    /// <summary>The limit of <c>ulimit -v</c>, where that is the source.</summary>
    private long? AddressBytes { get; init; }

    public static MemoryLimit Of(long? given) => (given is { } bytes ? new(bytes, Option) : OfMachine("/")).Within(Ulimit.AddressBytes, "/");

    /// <summary>This limit, or what a limit on address space leaves if that is less.</summary>
    public MemoryLimit Within(long? addressBytes, string root) =>
        addressBytes is { } space && AddressSpace.Usable(space, Lines(root, "proc/self/maps"), Environment.ProcessorCount) is var usable && usable < Bytes
            ? new MemoryLimit(usable, $"ulimit -v of {space >> 20}M, less the address space that the runtime reserves,") { AddressBytes = space }
            : this;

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

    /// <summary>Refuses to go on if the process cannot take some more bytes. It is for memory that no plan could foresee.</summary>
    public void Reserve(long bytes, string otherFix)
    {
        if (Environment.WorkingSet + bytes is var needed && needed > Bytes)
        {
            throw Refuse(needed + (needed / 8), otherFix);
        }
    }

    /// <param name="neededBytes">The least limit under which the job runs.</param>
    /// <param name="otherFix">What else the user may do, after "or".</param>
    /// <param name="remark">A last sentence.</param>
    public MemoryLimitException Refuse(long neededBytes, string? otherFix, string remark = "") => new(
        $"This job needs {Spell(neededBytes)} of memory, but {Source} allows {(Bytes < 1 << 20 ? Wording.Count(Bytes, "byte") : $"{Bytes >> 20}M")}.\n"
        + (Source == Option ? $"Give {Option} {Spell(neededBytes)} or more"
            : AddressBytes is { } space ? $"Raise ulimit -v (h_vmem in Grid Engine) to about {Spell(space + (2 * (neededBytes - Bytes)) + (64 << 20))}"
            : "Run it where it has that much")
        + (otherFix is null ? "." : $", or {otherFix}.") + remark,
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
        string prefix = Unescape(mountedGroup).TrimEnd('/') + "/";
        string[] steps = (group + "/").StartsWith(prefix, StringComparison.Ordinal)
            ? group[(prefix.Length - 1)..].Split('/', StringSplitOptions.RemoveEmptyEntries)
            : [];
        long least = long.MaxValue;
        for (int depth = 0; depth <= steps.Length; depth++)
        {
            string folder = Path.Join(Unescape(mountPoint), string.Join('/', steps, 0, depth));
            least = LimitsIn(root, folder, isVersion2).Select(Number).Append(least).Min()!.Value;
        }

        return least;
    }

    /// <summary>Version 1 also tells the least limit of all the ancestors, even of those that a container hides.</summary>
    private static IEnumerable<string> LimitsIn(string root, string folder, bool isVersion2)
    {
        const string Inherited = "hierarchical_memory_limit ";
        string[] Read(string file) => Lines(root, Path.Join(folder, file));
        return isVersion2
            ? [.. Read("memory.max"), .. Read("memory.high")]
            : [.. Read("memory.limit_in_bytes"),
                .. Read("memory.stat").Where(line => line.StartsWith(Inherited, StringComparison.Ordinal)).Select(line => line[Inherited.Length..])];
    }

    /// <summary>The kernel writes a space, a tab, a newline and a backslash in a mount's paths in octal.</summary>
    private static string Unescape(string path) =>
        new StringBuilder(path).Replace(@"\040", " ").Replace(@"\011", "\t").Replace(@"\012", "\n").Replace(@"\134", @"\").ToString();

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
