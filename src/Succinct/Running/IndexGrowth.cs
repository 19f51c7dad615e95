using Succinct.Basics;
using Succinct.Index;
using Succinct.Input.Reading;
using Succinct.Text;
using Succinct.Text.Parsing;

namespace Succinct.Running;

/// <summary>Reads the input of a new index, which may include a saved index to add to.</summary>
internal static class IndexGrowth
{
    public static StagedInput Stage(string[] databases, ReadOptions reading, ResourceOptions resources, long allowance, Job job)
    {
        string[] saved = Array.FindAll(databases, SavedIndex.Is);
        if (saved.Length == 0)
        {
            return CorpusReader.Stage(databases, reading, job, new Staging(allowance, Parsing: ParsePolicy.Of(resources.Index)));
        }

        if (saved.Length > 1 || reading.Groups is not null)
        {
            throw new UsageException(saved.Length > 1
                ? $"{saved[0]} and {saved[1]} are both indexes, and only one can be added to. Name the other's sequence files."
                : $"{saved[0]} keeps its databases when it is added to. Leave out --groups here, and give it when you mine.");
        }

        var opened = IndexedCorpus.Open(saved[0]);
        try
        {
            return AddTo(opened, saved[0], Array.FindAll(databases, database => !SavedIndex.Is(database)), reading, resources, allowance, job);
        }
        finally
        {
            opened.Lifetime.End();
        }
    }

    private static StagedInput AddTo(IndexedCorpus opened, string path, string[] databases, ReadOptions reading, ResourceOptions resources, long allowance, Job job)
    {
        Corpus earlier = opened.Corpus;
        if ((reading.Alphabet ?? earlier.Alphabet) != earlier.Alphabet || (reading.Strand ?? earlier.Strand) != earlier.Strand)
        {
            throw new UsageException($"--alphabet and --strand were fixed when {path} was built. Leave them out.");
        }

        // The saved text is resident while it is read, and so are the tables that opening checks.
        long savedBytes = earlier.Text.Bytes + earlier.Catalog.Bytes + (opened.Index.Components.Sum(component => component.Bytes) / 8);
        Triggers? triggers = (opened.Index as IPhraseIndex)?.Parse.Dictionary.Triggers;
        IndexOptions options = resources.Index with { PhraseLength = resources.PhraseLength ?? triggers?.Spacing, TriggerLength = resources.TriggerLength ?? triggers?.Length };
        var staging = new Staging(allowance - savedBytes, Parsing: ParsePolicy.Of(options));

        // DNA and protein are still detected, so that files of the other kind are refused.
        reading = reading with { Alphabet = earlier.Alphabet.IsText() ? earlier.Alphabet : reading.Alphabet, Strand = earlier.Alphabet == Alphabet.Dna && earlier.Strand == Strand.Forward ? Strand.Forward : null };
        StagedInput added = databases.Length == 0 ? CorpusReader.StageAgain([], 0, earlier.Kind, reading, job, staging) : CorpusReader.Stage(databases, reading, job, staging);
        try
        {
            if (added.Kind.Alphabet != earlier.Alphabet)
            {
                throw new InputException(
                    $"{Wording.Some(added.Report.Paths)}: this looks like another alphabet than that of {path}. Keep DNA and protein apart, or choose with --alphabet.");
            }

            StagedInput joined = EarlierCorpus.Prepend(earlier, added);
            joined.SavedBytes = savedBytes;
            return joined;
        }
        catch
        {
            added.Dispose();
            throw;
        }
    }
}
