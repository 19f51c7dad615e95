using Succinct.Basics;
using Succinct.Bits;
using Succinct.Mining;
using Succinct.Planning;
using Succinct.Traversal;

namespace Succinct.Running.Parts;

/// <summary>Finds the table of each part of a plan in the work folder, or has it mined. Without a folder, tables are temporary files.</summary>
internal abstract class PartRunner(MiningRequest request, WorkFolder? folder, MemoryLimit limit)
{
    private const long SymbolsWorthCollecting = 1 << 16;

    public abstract Plan Plan { get; }

    protected MiningRequest Request => request;

    protected bool KeepsTables => folder is not null;

    protected MemoryLimit Limit => limit;

    /// <summary>Makes sure that the work folder has a part's table.</summary>
    /// <returns>Whether it had to be mined.</returns>
    /// <exception cref="InputException">Its documents are not as the partition says.</exception>
    public virtual bool Save(int part, Job job)
    {
        bool isMissing = !IsSaved(part, job.Cancellation);
        if (isMissing)
        {
            MineTable(part, job).Dispose();
        }

        return isMissing;
    }

    /// <summary>Mines the parts that have no table yet, and prepares to gather all the tables.</summary>
    /// <returns>The findings, the lifetime of what they read, and the number of tables that were there already.</returns>
    public (Findings Findings, Lifetime Lifetime, int Reused) MineAll(ReadReport report, IProgress<PhaseProgress>? progress, CancellationToken cancellation)
    {
        var owned = new AllocationGroup();
        var lifetime = new Lifetime(owned.Dispose, typeof(RunPlan));
        try
        {
            var tables = new Table[Plan.Parts.Count];
            int reused = 0;
            for (int part = 0; part < tables.Length; part++)
            {
                Table? saved = folder?.OpenTable(HeaderOf(part), cancellation);
                reused += saved is null ? 0 : 1;
                tables[part] = owned.Add(() => saved ?? MineTable(part, new Job(Plan.Threads, progress, cancellation).ForPart(part, tables.Length)));
            }

            return (Combine(tables, report, owned, new Job(Plan.Threads, progress, cancellation)), lifetime, reused);
        }
        catch
        {
            lifetime.End();
            throw;
        }
    }

    protected abstract TableHeader HeaderOf(int part);

    /// <summary>Indexes a part, and writes its whole table.</summary>
    protected abstract void Mine(int part, Stream stream, Job job);

    /// <summary>The lazy findings of all the tables. What they read is added to <paramref name="owned"/>.</summary>
    protected abstract Findings Combine(Table[] tables, ReadReport report, AllocationGroup owned, Job job);

    protected bool IsSaved(int part, CancellationToken cancellation)
    {
        using Table? table = folder?.OpenTable(HeaderOf(part), cancellation);
        return table is not null;
    }

    private Table MineTable(int part, Job job)
    {
        if (Plan.Parts[part].Bytes > limit.Bytes)
        {
            throw limit.Refuse(Plan.Parts[part].Bytes, "divide it anew with --plan");
        }

        void Write(Stream stream) => Mine(part, stream, job.WithThreads(Plan.Threads));
        Table table = folder?.WriteTable(HeaderOf(part), Write, job.Cancellation) ?? new Table(Spool.WriteFile(Write), HeaderOf(part));
        if (request.Resources.MayCollectGarbage && Plan.Parts[part].Symbols > SymbolsWorthCollecting)
        {
            // What this part left on the heap goes back to the system, or it would add to the next one's peak.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            Pages.TrimHeap();
        }

        return table;
    }
}
