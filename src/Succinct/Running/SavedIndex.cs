using Succinct.Index;
using Succinct.Text.Parsing;

namespace Succinct.Running;

/// <summary>A saved index among the databases of a request.</summary>
internal static class SavedIndex
{
    public static bool Is(string argument) => argument.EndsWith(".sidx", StringComparison.OrdinalIgnoreCase) && !Directory.Exists(argument);

    public static bool IsIn(RunRequest request) => Array.Exists(request.Databases, Is);

    /// <summary>Opens and regroups the index that a request names; null where it names none.</summary>
    public static IndexedCorpus? Open(RunRequest request) => Open(request.Databases, request.Reading, request.Resources);

    public static IndexedCorpus? Open(string[] databases, ReadOptions reading, ResourceOptions resources)
    {
        if (Array.Find(databases, Is) is not { } path)
        {
            return null;
        }

        if (databases.Length > 1)
        {
            throw new UsageException($"{path} holds its own databases, and must be the only one named. Regroup it with --groups.");
        }

        var opened = IndexedCorpus.Open(path);
        string? settled = OptionAgainst(opened, reading, resources);
        if (settled is null && reading.Groups is null)
        {
            return opened;
        }

        try
        {
            return settled is null
                ? opened.Regroup(reading.Groups!)
                : throw new UsageException($"{settled} was fixed when {path} was built. Leave it out, or build another index.");
        }
        finally
        {
            opened.Lifetime.End();
        }
    }

    /// <summary>The first option that asks for something other than what the index was built with.</summary>
    private static string? OptionAgainst(IndexedCorpus saved, ReadOptions reading, ResourceOptions resources)
    {
        Triggers? triggers = (saved.Index as IPhraseIndex)?.Parse.Dictionary.Triggers;
        (bool Differs, string Option)[] options =
        [
            (reading.Alphabet is { } alphabet && alphabet != saved.Corpus.Alphabet, "--alphabet"),
            (reading.Strand is { } strand && strand != saved.Corpus.Strand, "--strand"),
            (resources.SampleRate is { } rate && rate != saved.Index.SampleRate, "--sample-rate"),
            (resources.Form != IndexForm.Auto && resources.Form != saved.Form, "--index-form"),
            (triggers is not null && (resources.PhraseLength ?? triggers.Spacing) != triggers.Spacing, "--phrase-length"),
            (triggers is not null && (resources.TriggerLength ?? triggers.Length) != triggers.Length, "--trigger-length"),
            (reading.Per is not null, "--per"),
            (reading.Format is not null, "--input-format"),
            (reading.Gaps is not null, "--gaps"),
        ];
        return Array.Find(options, option => option.Differs).Option;
    }
}
