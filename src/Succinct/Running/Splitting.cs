using Succinct.Basics;
using Succinct.Input.Reading;
using Succinct.Planning;
using Succinct.Running.Parts;
using Succinct.Text.Parsing;

namespace Succinct.Running;

/// <summary>Plans a job on sequence files that is mined part by part.</summary>
internal static class Splitting
{
    /// <summary>Unless the parts are known to be parsed, the input is first only measured. Sampled parts never hold all of it.</summary>
    public static SplitRun Plan(MiningRequest request, Job job)
    {
        var reader = new RequestReader(request, job);
        WorkFolder? folder = request.Resources.WorkFolder is { } path ? new WorkFolder(path) : null;
        var form = PartForm.Of(request.Resources, folder, reader.Limit.Bytes);
        ParsePolicy? counting = form.Form == IndexForm.Auto ? ParsingOf(form) : null;
        StagedInput Measure() => reader.Stage(new Staging(Allowance: 0, Hashes: folder is not null, OnPipe, counting));

        using StagedInput? measured = form.Form == IndexForm.Parsed ? null : Measure();
        var parsed = new Attempt<SplitRun>(long.MaxValue);
        if (measured is null || measured.Parse?.SavesWork(measured.Shape.Slots, measured.Databases.Count) == true)
        {
            measured?.Dispose();
            parsed = InParsedParts(request, reader, form, folder);
        }

        if (parsed.Run is { } run)
        {
            return run;
        }

        using StagedInput input = measured ?? Measure();
        return InSampledParts(request, reader, input, folder, parsed.Bytes);
    }

    /// <param name="request">The job.</param>
    /// <param name="reader">What read its input.</param>
    /// <param name="input">That input, of which only the measurements are kept.</param>
    /// <param name="folder">The work folder, if there is one.</param>
    /// <param name="otherBytes">What another plan would need, for a refusal to name if it is less.</param>
    public static SplitRun InSampledParts(MiningRequest request, RequestReader reader, StagedInput input, WorkFolder? folder, long otherBytes)
    {
        input.Dispose();
        return new SplitRun(new PartPlanner(request, input, folder, reader.Limit, reader.Job).Plan(otherBytes), input.Report);
    }

    private static Attempt<SplitRun> InParsedParts(MiningRequest request, RequestReader reader, PartForm form, WorkFolder? folder)
    {
        using StagedInput held = reader.Stage(new Staging(MemoryModel.StagingAllowance(reader.Limit.Bytes), OnPipe: OnPipe, Parsing: ParsingOf(form)));
        Attempt<SplitRun> attempt = held.Parse is null ? new(long.MaxValue) : reader.PlannerOf(held).PlanParts(request, form, folder);
        return attempt is { Run: null, Bytes: < long.MaxValue } && form.IsBound
            ? throw reader.Limit.Refuse(attempt.Bytes, "divide it anew with --plan")
            : attempt;
    }

    private static ParsePolicy ParsingOf(PartForm form) => new(form.Triggers, IsRequired: false);

    private static UsageException OnPipe(string file) => RunRequest.CannotSplit(RunRequest.ReadOnce(file));
}
