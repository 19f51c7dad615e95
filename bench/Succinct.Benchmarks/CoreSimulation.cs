using System.Runtime.InteropServices;
using Succinct.Basics;
using Succinct.Cli;

namespace Succinct.Benchmarks;

/// <summary>Runs a command with more threads than there are cores, and works out how long it would take with a core for each.</summary>
/// <remarks>
/// Every item of a parallel loop is timed by its thread's own clock, and the items are dealt in order to the first free core.
/// All processor time outside those loops counts as serial, starting up included. Memory bandwidth is taken to be no limit.
/// </remarks>
internal sealed class CoreSimulation(int cores) : Job.IObserver
{
    /// <summary>What it is taken to cost to wake the threads for a loop, and to wait for the last.</summary>
    private const double BarrierSeconds = 50e-6;
    private const int ProcessClock = 2;
    private const int ThreadClock = 3;

    // While a thread runs an item: what the loops nested in that item would add to the thread's own clock.
    [ThreadStatic]
    private static double? s_nested;

    private readonly Dictionary<string, (double Work, double Span)> _loops = [];
    private double _lastLoopEnd;

    public static int Run(string[] arguments)
    {
        if (arguments is not [string count, .. string[] command] || !int.TryParse(count, out int cores) || !OperatingSystem.IsLinux())
        {
            Console.Error.WriteLine("usage, on Linux: cores COUNT COMMAND ARGUMENT...");
            return 2;
        }

        ThreadPool.SetMinThreads(cores, 1);
        var simulation = new CoreSimulation(cores);
        Job.Observer = simulation;
        int exitCode = Cli.CommandLine.Run([.. command, "--threads", count, "--quiet"], new Terminal(Stream.Null, Console.Error, false, CancellationToken.None));
        simulation.Print(Seconds(ProcessClock));
        return exitCode;
    }

    public void Run(int count, Action<int, int> body, Action<Action<int, int>> loop)
    {
        double[] items = new double[count];
        (double? outer, double process, double thread) = (s_nested, Seconds(ProcessClock), Seconds(ThreadClock));
        loop((item, worker) =>
        {
            (double start, s_nested) = (Seconds(ThreadClock), 0);
            body(item, worker);
            items[item] = Seconds(ThreadClock) - start + s_nested.Value;
        });

        double span = Span(items), work = Seconds(ProcessClock) - process;
        s_nested = outer + span - (Seconds(ThreadClock) - thread);
        if (outer is null)
        {
            Add($"serial, before {NameOf(body)}", process - _lastLoopEnd, process - _lastLoopEnd);
            Add(NameOf(body), work, Math.Max(span, work / cores));
            _lastLoopEnd = process + work;
        }
    }

    /// <summary>The method whose code a loop runs. The compiler nests the closures in its type, and <see cref="Job"/> wraps them in its own.</summary>
    private static string NameOf(Delegate body)
    {
        Type type = body.Method.DeclaringType!;
        if (type.DeclaringType == typeof(Job))
        {
            return NameOf(type.GetFields().Select(field => field.GetValue(body.Target)).OfType<Action<int>>().Single());
        }

        return $"{(type.DeclaringType ?? type).Name.Split('`')[0]}.{body.Method.Name.TrimStart('<').Split('>')[0]}";
    }

    private static double Seconds(int clock) => GetTime(clock, out TimeSpec time) == 0 ? time.Seconds + (time.Nanoseconds * 1e-9) : throw new NotSupportedException();

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int GetTime(int clock, out TimeSpec time);

    private void Add(string name, double work, double span)
    {
        (double Work, double Span) before = _loops.GetValueOrDefault(name);
        _loops[name] = (before.Work + work, before.Span + span);
    }

    private double Span(double[] items)
    {
        var freeAt = new PriorityQueue<int, double>(Enumerable.Range(0, cores).Select(core => (core, 0.0)));
        double end = 0;
        foreach (double seconds in items)
        {
            freeAt.TryDequeue(out int core, out double start);
            freeAt.Enqueue(core, start + seconds);
            end = Math.Max(end, start + seconds);
        }

        return end + (Math.Min(cores, items.Length) > 1 ? BarrierSeconds : 0);
    }

    private void Print(double total)
    {
        Add("serial, at the end", total - _lastLoopEnd, total - _lastLoopEnd);
        Console.WriteLine($"{"loop",-52} {"work, s",9} {"simulated, s",13}");
        foreach ((string name, (double work, double span)) in _loops.OrderByDescending(loop => loop.Value.Span).Take(24))
        {
            Console.WriteLine($"{name,-52} {work,9:F2} {span,13:F2}");
        }

        Console.WriteLine($"{$"all, on {cores} cores",-52} {total,9:F2} {_loops.Values.Sum(loop => loop.Span),13:F2}");
    }

    private readonly record struct TimeSpec(long Seconds, long Nanoseconds);
}
