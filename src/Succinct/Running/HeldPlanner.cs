using Succinct.Basics;
using Succinct.Bits;
using Succinct.Index;
using Succinct.Index.Forms;
using Succinct.Input.Reading;
using Succinct.Planning;
using Succinct.Running.Parts;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Running;

/// <summary>The memory that the best plan needs, and its run if that fits.</summary>
internal readonly record struct Attempt<TRun>(long Bytes, TRun? Run = null)
    where TRun : PlannedRun;

/// <summary>Plans a job on input that has been read to be kept, and turns that input into the plan's form.</summary>
/// <remarks>
/// A form is first chosen from the counts of phrases. If it may be the parsed one, the parse is put together, and the choice is made
/// again from its blocks.
/// </remarks>
internal sealed class HeldPlanner(StagedInput input, MemoryModel model, ResourceOptions resources, MemoryLimit limit, Job job)
{
    private readonly TextShape _shape = input.Shape;
    private readonly ParseShape? _parse = input.Parse;
    private readonly MemoryModel _model = model with { ParsingBytes = input.Parse?.ReadingBytes ?? 0, SavedBytes = input.SavedBytes };

    private ParsedSizes? Guess => _parse is { } parse ? ParsedSizes.Guess(parse, _shape, input.Kind.Strands) : null;

    /// <summary>Plans parsed parts, and saves that choice in the work folder. The input must have been parsed.</summary>
    public Attempt<SplitRun> PlanParts(MiningRequest request, PartForm form, WorkFolder? folder)
    {
        if (!input.HoldsLetters || _model.PeakOfParsing(_shape, _parse!.Value) > limit.Bytes)
        {
            return new(AfterOverflow(InParts(Guess!)));
        }

        return WithMeasured<SplitRun>((corpus, draft, sizes) =>
        {
            if (!sizes.IsWithinLimits || (form.Form == IndexForm.Auto && !Planner.PrefersParsed(_model, _shape, sizes, resources.SampleRate)))
            {
                return new(long.MaxValue);
            }

            // A part that is too large for this machine may have been mined on another. If not, it is refused when its turn comes.
            Plan plan = InParts(sizes);
            if ((form.IsBound ? plan.Gathering!.Value.Bytes : plan.PeakBytes) > limit.Bytes)
            {
                return new(plan.PeakBytes);
            }

            if (!form.IsBound)
            {
                folder?.SavePartition(PartitionFile.Encode(new ParsedPartition(limit.Bytes, form.Triggers)));
            }

            return new(plan.PeakBytes, new SplitRun(plan, corpus, draft, request, folder, limit));
        });
    }

    public Attempt<SequenceRun> PlanUndivided()
    {
        Plan guessed = Whole(Guess);
        if (!input.HoldsLetters)
        {
            return new(AfterOverflow(guessed));
        }

        // The guess at the largest block is far too high where documents are contigs, so a parse that saves work is always measured.
        bool isWorthMeasuring = guessed.Form == IndexForm.Parsed || (_parse?.SavesWork(_shape.Slots, _model.Databases) ?? false);
        if (!isWorthMeasuring || _model.PeakOfParsing(_shape, _parse!.Value) > limit.Bytes)
        {
            return new(guessed.PeakBytes, guessed.PeakBytes <= limit.Bytes ? new SequenceRun(guessed, input.ToCorpus(), null) : null);
        }

        return WithMeasured<SequenceRun>((corpus, draft, sizes) =>
        {
            Plan plan = Whole(sizes);
            if (plan.PeakBytes > limit.Bytes)
            {
                return new(plan.PeakBytes);
            }

            if (plan.Form == IndexForm.Parsed)
            {
                return new(plan.PeakBytes, new SequenceRun(plan, corpus, draft));
            }

            draft.Dispose();
            return new(plan.PeakBytes, new SequenceRun(plan, corpus.WithText(IndexForms.Packed(corpus.Text)), null));
        });
    }

    /// <summary>Reading has passed the limit, whatever the estimate says.</summary>
    private long AfterOverflow(Plan estimated) => Math.Max(estimated.PeakBytes, limit.Bytes + (limit.Bytes / 8));

    private Plan Whole(ParsedSizes? sizes) => Planner.ForText(_model, _shape, sizes, resources, limit.Bytes);

    private Plan InParts(ParsedSizes sizes) => Planner.ForParsedParts(_model, _shape, sizes, resources, limit.Bytes);

    /// <summary>Puts the parse together and measures its blocks. Both are freed unless a run takes them over.</summary>
    private Attempt<TRun> WithMeasured<TRun>(Func<Corpus, IndexDraft, ParsedSizes, Attempt<TRun>> plan)
        where TRun : PlannedRun
    {
        var owned = new AllocationGroup();
        Attempt<TRun> planned = default;
        try
        {
            Corpus corpus = owned.Add(() => input.ToCorpus(keepsParse: true));
            IndexDraft draft = owned.Add(() => new IndexDraft((ParsedText)corpus.Text, job));
            return planned = plan(corpus, draft, draft.Measure(corpus.DatabaseOfDocument.Length, job));
        }
        finally
        {
            if (planned.Run is null)
            {
                owned.Dispose();
            }
        }
    }
}
