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

/// <summary>Plans a job on input that has been read to be kept, and turns that input into the plan's form.</summary>
/// <remarks>
/// A form is first chosen from the counts of phrases. If it may be the parsed one, the parse is put together, and the choice is made
/// again from its blocks. Each method gives the memory that its best plan needs, and that plan's pipeline if it fits.
/// </remarks>
internal sealed class HeldPlanner(StagedInput input, MemoryModel model, ResourceOptions resources, MemoryLimit limit, Job job)
{
    private readonly TextShape _shape = input.Shape;
    private readonly ParseShape? _parse = input.Parse;
    private readonly MemoryModel _model = model with { ParsingBytes = (input.Parse?.ReadingBytes ?? 0) + input.SavedBytes };

    private ParsedSizes? Guess => _parse is { } parse ? ParsedSizes.Guess(parse, _shape, input.Kind.Strands) : null;

    /// <param name="splittable">The job, if it may be mined in parsed parts where it does not fit undivided.</param>
    public (long Bytes, Pipeline? Pipeline) Plan(MiningRequest? splittable = null)
    {
        Plan plan = Best(Guess, splittable is not null);
        if (!input.HoldsLetters)
        {
            return (AfterOverflow(plan), null);
        }

        // The guess at the largest block is far too high where documents are contigs, so a parse that saves work is always measured.
        bool isWorthMeasuring = plan.Form == IndexForm.Parsed || (_parse?.SavesWork(_shape.Slots, _model.Databases) ?? false);
        if (!isWorthMeasuring || _model.PeakOfParsing(_shape, _parse!.Value) > limit.Bytes)
        {
            return (plan.PeakBytes, plan.PeakBytes <= limit.Bytes ? Pipeline.Of(plan, input.ToCorpus(), draft: null) : null);
        }

        return WithMeasured((corpus, draft, sizes) =>
        {
            plan = Best(sizes, splittable is not null);
            if (plan.PeakBytes > limit.Bytes || plan.Form == IndexForm.Parsed)
            {
                return (plan.PeakBytes, plan.PeakBytes > limit.Bytes ? null
                    : plan.Gathering is null ? Pipeline.Of(plan, corpus, draft) : Pipeline.Of(plan, corpus, draft, splittable!, folder: null, limit));
            }

            draft.Dispose();
            return (plan.PeakBytes, Pipeline.Of(plan, corpus.WithText(IndexForms.Packed(corpus.Text)), draft: null));
        });
    }

    /// <summary>Plans parsed parts, and saves that choice in the work folder. The input must have been parsed.</summary>
    public (long Bytes, Pipeline? Pipeline) PlanParts(MiningRequest request, PartForm form, WorkFolder? folder)
    {
        if (!input.HoldsLetters || _model.PeakOfParsing(_shape, _parse!.Value) > limit.Bytes)
        {
            return (AfterOverflow(InParts(Guess!)), null);
        }

        return WithMeasured((corpus, draft, sizes) =>
        {
            if (!sizes.IsWithinLimits || (form.Form == IndexForm.Auto && !Planner.PrefersParsed(_model, _shape, sizes, resources.SampleRate)))
            {
                return (long.MaxValue, null);
            }

            // A part that is too large for this machine may have been mined on another. If not, it is refused when its turn comes.
            Plan plan = InParts(sizes);
            if ((form.IsBound ? plan.Gathering!.Value.Bytes : plan.PeakBytes) > limit.Bytes)
            {
                return (plan.PeakBytes, null);
            }

            if (!form.IsBound)
            {
                folder?.SavePartition(PartitionFile.Encode(new ParsedPartition(limit.Bytes, form.Triggers)));
            }

            return (plan.PeakBytes, Pipeline.Of(plan, corpus, draft, request, folder, limit));
        });
    }

    /// <summary>Reading has passed the limit, whatever the estimate says.</summary>
    private long AfterOverflow(Plan estimated) => Math.Max(estimated.PeakBytes, limit.Bytes + (limit.Bytes / 8));

    private Plan InParts(ParsedSizes sizes) => Planner.ForParsedParts(_model, _shape, sizes, resources, limit.Bytes);

    private Plan Best(ParsedSizes? sizes, bool maySplit)
    {
        Plan whole = Planner.ForText(_model, _shape, sizes, resources, limit.Bytes);
        bool triesParts = maySplit && whole.PeakBytes > limit.Bytes && whole.Form == IndexForm.Parsed && sizes!.IsWithinLimits;
        return triesParts && InParts(sizes!) is var parts && parts.PeakBytes < whole.PeakBytes ? parts : whole;
    }

    /// <summary>Puts the parse together and measures its blocks. Both are freed unless a pipeline takes them over.</summary>
    private (long Bytes, Pipeline? Pipeline) WithMeasured(Func<Corpus, IndexDraft, ParsedSizes, (long Bytes, Pipeline? Pipeline)> plan)
    {
        var owned = new AllocationGroup();
        (long Bytes, Pipeline? Pipeline) planned = default;
        try
        {
            Corpus corpus = owned.Add(() => input.ToCorpus(keepsParse: true));
            IndexDraft draft = owned.Add(() => new IndexDraft((ParsedText)corpus.Text, job));
            return planned = plan(corpus, draft, draft.Measure(corpus.DatabaseOfDocument.Length, job));
        }
        finally
        {
            if (planned.Pipeline is null)
            {
                owned.Dispose();
            }
        }
    }
}
