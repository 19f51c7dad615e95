using Succinct.Basics;
using Succinct.Planning;
using Succinct.Running.Parts;

namespace Succinct.Running;

/// <summary>Mines one part into the work folder, as a job on a cluster does.</summary>
internal static class SinglePart
{
    /// <returns>Whether it had to be mined.</returns>
    public static bool Mine(int part, MiningRequest request, Job job)
    {
        if (SavedIndex.IsIn(request) || request.Obstacle is not null)
        {
            throw RunRequest.CannotSplit(request.Obstacle ?? "a saved index is mined as a whole");
        }

        if (TryMineAsSaved(part, request, job) is bool mined)
        {
            return mined;
        }

        using SplitRun run = Splitting.Plan(request, job);
        int parts = run.Plan.Parts.Count;
        return part < parts
            ? run.Parts.Save(part, job)
            : throw new UsageException($"--part {part + 1} does not exist: the job has {Wording.Count(parts, "part")}. --plan lists them.");
    }

    /// <summary>Whether a partition was made for a request's thresholds.</summary>
    private static bool HasBoundsOf(MiningRequest request, Partition partition)
    {
        try
        {
            return request.Criterion.Bind(partition.Databases).Bounds!.SequenceEqual(partition.Bounds);
        }
        catch (UsageException)
        {
            // The databases may have changed since, so only reading them can tell.
            return false;
        }
    }

    /// <summary>Uses the work folder's partition, and reads only this part's documents. Returns null if there is no valid partition.</summary>
    private static bool? TryMineAsSaved(int part, MiningRequest request, Job job)
    {
        var folder = new WorkFolder(request.Resources.WorkFolder ?? throw new UsageException("--part needs --work-dir, to keep the part's table in."));
        if (folder.LoadPartition() is not var (arguments, saved) || arguments != request.Arguments
            || part >= saved.Parts.Count || !HasBoundsOf(request, saved))
        {
            return null;
        }

        try
        {
            return new SampledParts(request, saved, folder, MemoryLimit.Of(request.Resources.MaxMemory), job).Save(part, job);
        }
        catch (InputException)
        {
            // The input has changed since it was partitioned. Reading all of it either gives a new partition or reports the
            // error.
            return null;
        }
    }
}
