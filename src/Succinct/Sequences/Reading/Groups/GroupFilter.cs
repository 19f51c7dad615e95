namespace Succinct.Sequences.Reading;

/// <summary>Applies a table of groups while files are read, so that what it leaves out is never indexed.</summary>
internal sealed class GroupFilter(GroupTable groups, bool needsPositive)
{
    private readonly SampleTable _table = SampleTable.Read(groups);
    private readonly List<string> _leftOut = [];

    public bool Keeps(string document) => _table.Find(document)?.Label is not null;

    /// <summary>The samples that are to be read.</summary>
    public List<Sample> Select(List<Sample> samples)
    {
        if (samples.TrueForAll(sample => sample.Name is not null))
        {
            // Every name is known already, so a fault of the table need not wait for the reading.
            _ = Grouping.Of(samples.ConvertAll(sample => sample.Name!), _table, needsPositive);
        }

        ILookup<bool, Sample> kept = samples.ToLookup(sample => sample.Name is null || Keeps(sample.Name));
        _leftOut.AddRange(kept[false].Select(sample => sample.Name!));
        return [.. kept[true]];
    }

    /// <summary>Overwrites each document's database with its group, and returns the groups.</summary>
    public IReadOnlyList<Database> Regroup(List<StagedSample> staged, Catalog catalog, int[] databaseOfDocument, Remarks remarks)
    {
        IEnumerable<string> leftOutRecords = staged.SelectMany(sample => sample.Files).SelectMany(file => file.LeftOut);
        var grouping = Grouping.Of([.. catalog.DecodeDocumentNames(), .. _leftOut, .. leftOutRecords], _table, needsPositive);
        Array.Copy(grouping.DatabaseOfDocument, databaseOfDocument, databaseOfDocument.Length);
        remarks.Notes.AddRange(grouping.Notes);
        remarks.Warnings.AddRange(grouping.Warnings);
        return grouping.Databases;
    }
}
